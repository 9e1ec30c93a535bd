package rendezvous

import "slices"

// exchange has the seed and another order trade places, and may ruin a little after that.
func (c *chain) exchange(seed int32) {
	near := c.in.Near[seed]
	other := near[c.rng.IntN(min(len(near), 12))]
	one, two := c.slotOf[seed], c.slotOf[other]
	if two == none {
		return
	}
	a, b := c.touch(one), c.touch(two)
	first, second := c.vacate(a, seed, other), c.vacate(b, other, seed)
	*first, *second = other, seed
	c.put(seed, two)
	c.put(other, one)
	for c.rng.Chance(0.5) {
		c.markOrder(near[c.rng.IntN(min(len(near), 12))])
	}
}

// vacate returns where a route holds an order that is about to give way to a successor. It forgets the measures that
// will change, and marks the successor for removal if the van may not serve it there.
func (c *chain) vacate(r *route, order, successor int32) *int32 {
	at := r.stopOf(order)
	for i := range r.sorties {
		s := &r.sorties[i]
		s.measured = s.measured && s.launch != at && s.recover != at
	}
	if r.stops[at].node != order {
		return &r.calls[slices.IndexFunc(r.calls, func(c call) bool { return c.node == order })].node
	}
	if !c.drives(r.van, successor) {
		c.marked[successor] = c.mark
	}
	return &r.stops[at].node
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

// reconnect makes a neighbour follow the seed: by reordering the stops between them, or by trading their routes' ends.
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
	if i, j = min(i, j), max(i, j); j > i+1 && c.rng.Chance(0.4) {
		c.swapStretches(one, i, j)
		return
	}
	if i > 0 && c.rng.Chance(0.5) {
		i, j = i-1, j-c.between(0, 1)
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

// swapStretches makes the stop j and some after it follow the stop i. Unlike a reversal, that keeps to windows.
func (c *chain) swapStretches(index, i, j int32) {
	r := c.slots[index].now
	k := c.between(j, r.last()-1)
	for _, stretch := range [4][2]int32{{0, i}, {j, k}, {i + 1, j - 1}, {k + 1, r.last()}} {
		c.splice(&c.spare, r, stretch[0], stretch[1])
		c.loosenBetween(r, stretch[0], stretch[1])
	}
	c.replace(index, &c.spare)
}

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
