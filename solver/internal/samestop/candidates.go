package samestop

import (
	"cmp"
	"math/bits"
	"slices"
)

// orderSet has a bit for each order.
type orderSet uint64

// maxEnumerated is the most orders for which partial plans are enumerated.
const maxEnumerated = 64

func (s orderSet) size() int { return bits.OnesCount64(uint64(s)) }

func (s orderSet) has(order int32) bool { return s>>order&1 != 0 }

func (s orderSet) members() (orders []int32) {
	for ; s != 0; s &= s - 1 {
		orders = append(orders, int32(bits.TrailingZeros64(uint64(s))))
	}
	return orders
}

// choice is a visit that could be in a better plan.
type candidateVisit struct {
	orders orderSet
	// reduced is its reduced cost, and serving sums its orders' prices.
	reduced, serving float64
	visit
	vehicleType, vertex int
	goods
}

// step is a leg that could be in a better plan.
type candidateLeg struct {
	leg
	reduced float64
	to      int
}

// menu is what one kind of van may do at each place and after it, the least reduced cost first.
type candidates struct {
	visits [][]candidateVisit
	legs   [][]candidateLeg
}

// menuOf lists a kind's visits and legs whose reduced cost is within a gap. Each visit that it looks at takes one from
// room, and it stops short if that runs out.
func (p *prices) candidatesOf(typeIndex int, gap float64, room *int) candidates {
	vt := &p.types[typeIndex]
	m := candidates{make([][]candidateVisit, p.end+1), make([][]candidateLeg, p.end+1)}
	for vertex := range p.end + 1 {
		if !p.stopsAt(vt.van, vertex) {
			continue
		}
		m.visits[vertex] = p.visitsAt(typeIndex, vertex, gap, room)
		for to, cheapest := range p.legs[vertex] {
			l := p.trueLeg(vt.van, p.node(vt.van, vertex), p.node(vt.van, to))
			if reduced := cheapest + l.cost - p.network.legs[vertex][to]; reduced <= gap && reduced < infinity {
				m.legs[vertex] = append(m.legs[vertex], candidateLeg{l, reduced, to})
			}
		}
		slices.SortStableFunc(m.legs[vertex], func(a, b candidateLeg) int { return cmp.Compare(a.reduced, b.reduced) })
	}
	return m
}

func (p *prices) visitsAt(typeIndex, vertex int, gap float64, room *int) (visits []candidateVisit) {
	vt := &p.types[typeIndex]
	sorties := slices.Clone(vt.reach[vertex])
	profit := func(s reachable) float64 { return p.prizes[vertex][s.order] - s.cost }
	slices.SortStableFunc(sorties, func(a, b reachable) int { return cmp.Compare(profit(b), profit(a)) })
	var grow func(c candidateVisit, rest []reachable)
	grow = func(c candidateVisit, rest []reachable) {
		*room--
		if c.reduced <= gap && (c.sorties > 0 || !p.isParking(vertex)) {
			c.sum(&p.in.Loads, c.orders.members())
			visits = append(visits, c)
		}
		free := vt.crew.Count - int(c.sorties)
		for i := 0; i < len(rest) && free > 0 && *room > 0; i++ {
			hope := c.reduced - profit(rest[i])
			for _, s := range rest[i+1 : min(len(rest), i+free)] {
				hope -= max(0, profit(s))
			}
			if hope > gap {
				return
			}
			order := rest[i].order
			larger := candidateVisit{visit: c.visit, vehicleType: typeIndex, vertex: vertex}
			vt.launch(&larger.visit, order)
			larger.orders = c.orders | 1<<order
			larger.serving = c.serving + p.serving[order]
			larger.reduced = c.reduced + larger.cost - c.cost - p.prizes[vertex][order]
			grow(larger, rest[i+1:])
		}
	}
	bare := candidateVisit{visit: vt.stopAt(p.node(vt.van, vertex)), vehicleType: typeIndex, vertex: vertex}
	_, bare.reduced = p.bare(vt.van, vertex)
	if vertex < p.orders {
		bare.orders = 1 << vertex
		bare.serving = p.serving[vertex]
	}
	grow(bare, sorties)
	slices.SortStableFunc(visits, func(a, b candidateVisit) int { return cmp.Compare(a.reduced, b.reduced) })
	return visits
}
