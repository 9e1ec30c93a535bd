package samestop

import (
	"cmp"
	"math/bits"
	"slices"
)

// orderSet has a bit for each order.
type orderSet uint64

// mostEnumerated is the most orders for which partial plans are enumerated.
const mostEnumerated = 64

func (s orderSet) size() int { return bits.OnesCount64(uint64(s)) }

func (s orderSet) has(order int32) bool { return s>>order&1 != 0 }

func (s orderSet) members() (orders []int32) {
	for ; s != 0; s &= s - 1 {
		orders = append(orders, int32(bits.TrailingZeros64(uint64(s))))
	}
	return orders
}

// choice is a visit that could be in a better plan.
type choice struct {
	orders orderSet
	// reduced is its reduced cost, and serving sums its orders' prices.
	reduced, serving float64
	visit
	kind, place int
	goods
}

// step is a leg that could be in a better plan.
type step struct {
	leg
	reduced float64
	to      int
}

// menu is what one kind of van may do at each place and after it, the least reduced cost first.
type menu struct {
	choices [][]choice
	steps   [][]step
}

// menuOf lists a kind's visits and legs whose reduced cost is within a gap. Each visit that it looks at takes one from
// room, and it stops short if that runs out.
func (p *prices) menuOf(kind int, gap float64, room *int) menu {
	k, m := &p.kinds[kind], menu{make([][]choice, p.end+1), make([][]step, p.end+1)}
	for place := range p.end + 1 {
		if !p.stopsAt(k.van, place) {
			continue
		}
		m.choices[place] = p.choicesAt(kind, place, gap, room)
		for to, least := range p.legs[place] {
			l := p.trueLeg(k.van, p.node(k.van, place), p.node(k.van, to))
			if reduced := least + l.cost - p.network.legs[place][to]; reduced <= gap && reduced < infinity {
				m.steps[place] = append(m.steps[place], step{l, reduced, to})
			}
		}
		slices.SortStableFunc(m.steps[place], func(a, b step) int { return cmp.Compare(a.reduced, b.reduced) })
	}
	return m
}

func (p *prices) choicesAt(kind, place int, gap float64, room *int) (choices []choice) {
	k := &p.kinds[kind]
	sorties := slices.Clone(k.reach[place])
	profit := func(s reachable) float64 { return p.prizes[place][s.order] - s.cost }
	slices.SortStableFunc(sorties, func(a, b reachable) int { return cmp.Compare(profit(b), profit(a)) })
	var grow func(c choice, rest []reachable)
	grow = func(c choice, rest []reachable) {
		if *room--; c.reduced <= gap && (c.sorties > 0 || !p.isParking(place)) {
			c.sum(&p.in.Loads, c.orders.members())
			choices = append(choices, c)
		}
		free := k.crew.Count - int(c.sorties)
		for i := 0; i < len(rest) && free > 0 && *room > 0; i++ {
			hope := c.reduced - profit(rest[i])
			for _, s := range rest[i+1 : min(len(rest), i+free)] {
				hope -= max(0, profit(s))
			}
			if hope > gap {
				return
			}
			order, larger := rest[i].order, choice{visit: c.visit, kind: kind, place: place}
			k.launch(&larger.visit, order)
			larger.orders, larger.serving = c.orders|1<<order, c.serving+p.serving[order]
			larger.reduced = c.reduced + larger.cost - c.cost - p.prizes[place][order]
			grow(larger, rest[i+1:])
		}
	}
	bare := choice{visit: k.stopAt(p.node(k.van, place)), kind: kind, place: place}
	if _, bare.reduced = p.bare(k.van, place); place < p.orders {
		bare.orders, bare.serving = 1<<place, p.serving[place]
	}
	grow(bare, sorties)
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(a.reduced, b.reduced) })
	return choices
}
