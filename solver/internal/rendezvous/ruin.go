package rendezvous

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
)

// ruin takes orders out of the plan around a seed, or reshapes its route. It reports whether the rest can be built on.
func (c *chain) ruin(seed int32) bool {
	c.mark++
	c.loose.together = c.rng.Float64() * tune.together
	index, draw := c.slotOf[seed], c.rng.Float64()
	switch {
	case index == none || draw >= tune.reshape:
		c.markAround(seed)
	case draw < 0.5*tune.reshape:
		c.reconnect(seed)
	case draw < 0.8*tune.reshape:
		c.tradeDuties(index)
		c.markAround(seed)
	case draw < 0.9*tune.reshape:
		c.changeVan(index)
	default:
		c.retire(index)
	}
	for _, index := range c.touched {
		r := c.slots[index].now
		c.spare.reset(r.van)
		c.splice(&c.spare, r, 0, r.last())
		if c.replace(index, &c.spare); c.slots[index].now.flaws&broken != 0 {
			return false
		}
	}
	return true
}

// replace swaps a newly built route into a touched slot.
func (c *chain) replace(index int32, built *route) {
	r := c.slots[index].now
	c.count(r, -1)
	*r, *built = *built, *r
	c.refresh(r)
	c.count(r, 1)
}

func (c *chain) markOrder(order int32) {
	if index := c.slotOf[order]; index != none {
		c.marked[order] = c.mark
		c.touch(index)
	}
}

// markAround marks strings of orders near the seed, or simply its nearest neighbours.
func (c *chain) markAround(seed int32) {
	near := c.in.Near[seed]
	if c.rng.Chance(tune.radial) {
		for _, order := range near[:1+c.rng.IntN(min(len(near), int(1.5*c.strings.MeanRemoved)))] {
			c.markOrder(order)
		}
	} else {
		routes := 0
		for i := range c.slots {
			if !c.slots[i].now.empty() {
				routes++
			}
		}
		c.strings.Ruin(c.rng, c, near, float64(c.in.Tasks)/float64(max(1, routes)))
	}
	if parks := c.parksNear[seed]; len(parks) > 0 && c.rng.Chance(0.3) {
		c.marked[parks[c.rng.IntN(len(parks))]] = c.mark
	}
}

// TourOf implements search.Tours.
func (c *chain) TourOf(order int32) int32 { return c.slotOf[order] }

// Removable implements search.Tours.
func (c *chain) Removable(index int32) []int32 {
	c.listed = c.slots[index].now.orders(c.day, c.listed[:0])
	return c.listed
}

// Cut implements search.Tours.
func (c *chain) Cut(_ int32, cut search.Cut) {
	for at := cut.First; at < cut.Last; at++ {
		if cut.Holds(at) {
			c.markOrder(c.listed[at])
		}
	}
}

// stopOf returns the stop at which the van serves an order or launches its sortie.
func (r *route) stopOf(order int32) int32 {
	for i := range r.sorties {
		if s := &r.sorties[i]; slices.ContainsFunc(r.callsOf(s), func(c call) bool { return c.node == order }) {
			return s.launch
		}
	}
	return int32(slices.IndexFunc(r.stops, func(s stop) bool { return s.node == order }))
}

// reconnect makes a neighbour follow the seed: by reversing the stops between them, or by trading their routes' ends.
func (c *chain) reconnect(seed int32) {
	near := c.in.Near[seed]
	other := near[c.rng.IntN(min(len(near), 25))]
	one, two := c.slotOf[seed], c.slotOf[other]
	if two == none {
		return
	}
	a, b := c.touch(one), c.touch(two)
	i, j := min(a.stopOf(seed), a.last()-1), min(b.stopOf(other), b.last()-1)
	c.spare.reset(a.van)
	if one != two {
		c.tradeEnds(one, two, i, max(j, 1))
		return
	}
	if i, j = min(i, j), max(i, j); i > 0 && c.rng.Chance(0.5) {
		i, j = i-1, j-c.coin()
	}
	if c.rng.Chance(0.05) {
		i, j = 0, a.last()-1
	}
	if i >= j {
		return
	}
	c.splice(&c.spare, a, 0, i)
	c.splice(&c.spare, a, j, i+1)
	c.splice(&c.spare, a, j+1, a.last())
	c.loosenAcross(a, i)
	c.loosenBetween(a, i+1, j)
	c.replace(one, &c.spare)
}

func (c *chain) coin() int32 { return int32(c.rng.IntN(2)) }

// tradeEnds follows one route's stops up to i by another's from j, and the reverse.
func (c *chain) tradeEnds(one, two, i, j int32) {
	a, b := c.slots[one].now, c.slots[two].now
	join := func(into, head, foot *route, last, first int32) {
		into.reset(head.van)
		c.splice(into, head, 0, last)
		c.loosenAcross(head, last)
		if head.van.End == foot.van.End && head.van.crew.DepotLaunch == foot.van.crew.DepotLaunch {
			c.splice(into, foot, first, foot.last())
			return
		}
		if first < foot.last() {
			c.splice(into, foot, first, foot.last()-1)
			c.loosenBetween(foot, first, foot.last()-1)
		}
		c.loosenFrom(foot, foot.last())
		into.addStop(head.van.End)
	}
	join(&c.spare, a, b, i, j)
	join(&c.other, b, a, j-1, i+1)
	c.replace(one, &c.spare)
	c.replace(two, &c.other)
	c.claim(one)
	c.claim(two)
}

// changeVan gives a route to a unit of another vehicle, in exchange for its own if it has one.
func (c *chain) changeVan(one int32) {
	v := c.vans[c.rng.IntN(len(c.vans))]
	two := c.freeSlot(v)
	if slots := c.slotsOf[v.index]; two == none || c.rng.Chance(0.3) {
		two = slots[c.rng.IntN(len(slots))]
	}
	if a, b := c.touch(one), c.touch(two); a.van != b.van {
		c.tradeEnds(one, two, 0, 1)
	} else if one != two {
		c.tradeEnds(one, two, int32(c.rng.IntN(int(a.last()))), b.last())
	}
}

// retire marks all that one assistant serves, if it has a fixed cost, or else a whole short route.
func (c *chain) retire(index int32) {
	const longestRetired = 30
	r := c.touch(index)
	if r.used > 0 && r.van.crew.Rates.Fixed > 0 && c.rng.Chance(0.7) {
		who := r.sorties[c.rng.IntN(len(r.sorties))].assistant
		for i := r.duties[who].first; i != none; i = r.sorties[i].next {
			for _, call := range r.callsOf(&r.sorties[i]) {
				c.markOrder(call.node)
			}
		}
	} else if orders := c.Removable(index); len(orders) <= longestRetired {
		for _, order := range orders {
			c.markOrder(order)
		}
	}
}

// tradeDuties has two assistants take over each other's later sorties, from a stop at which both are aboard.
func (c *chain) tradeDuties(index int32) {
	r := c.touch(index)
	if len(r.sorties) == 0 || r.van.assistants < 2 {
		return
	}
	from := c.rng.IntN(len(r.sorties))
	one := r.sorties[from].assistant
	two := (one + 1 + int32(c.rng.IntN(r.van.assistants-1))) % int32(r.van.assistants)
	if slices.ContainsFunc(r.sorties[:from], func(s sortie) bool { return s.assistant == two && s.recover > r.sorties[from].launch }) {
		return
	}
	for i := from; i < len(r.sorties); i++ {
		if s := &r.sorties[i]; s.assistant == one || s.assistant == two {
			s.assistant = one + two - s.assistant
		}
	}
}
