package rendezvous

import "github.com/lastleg/lastleg/solver/internal/lns"

// ruin takes orders out of the plan around a seed, or reshapes its route. It reports whether the rest can be built on.
func (c *chain) ruin(seed int32) bool {
	c.mark++
	c.loose.together = c.rng.Float64()
	index, draw := c.slotOf[seed], c.rng.Float64()
	switch {
	case index == none || draw < 0.65:
		c.markAround(seed)
	case draw < 0.77:
		c.exchange(seed)
	case draw < 0.92:
		c.reconnect(seed)
	case draw < 0.97:
		c.tradeDuties(index)
		c.markAround(seed)
	case draw < 0.985:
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
	if c.rng.Chance(0.4) {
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

// RouteOf implements lns.Tours.
func (c *chain) RouteOf(order int32) int32 { return c.slotOf[order] }

// Removable implements lns.Tours.
func (c *chain) Removable(index int32) []int32 {
	c.listed = c.slots[index].now.orders(c.day, c.listed[:0])
	return c.listed
}

// Cut implements lns.Tours.
func (c *chain) Cut(_ int32, cut lns.Cut) {
	for at := cut.First; at < cut.Last; at++ {
		if cut.Holds(at) {
			c.markOrder(c.listed[at])
		}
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
