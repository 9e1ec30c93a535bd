package rendezvous

import "slices"

// neighbour draws one of an order's nearest few, itself among them.
func (m *mode) neighbour(order int32, nearest int) int32 {
	near := m.in.Near[order]
	return near[m.rng.IntN(min(len(near), nearest))]
}

// exchange has the seed and another order trade positions, and may ruin a little after that.
func (m *mode) exchange(seed int32) {
	const nearest = 12
	other := m.neighbour(seed, nearest)
	slotA := m.SlotOf[seed]
	slotB := m.SlotOf[other]
	if slotB < 0 {
		return
	}
	a := m.edit(slotA)
	b := m.edit(slotB)
	nodeA, drivenA := a.vacate(seed)
	nodeB, drivenB := b.vacate(other)
	*nodeA = other
	*nodeB = seed
	m.Move(other, slotA)
	m.Move(seed, slotB)
	m.noteCut(slotA)
	m.noteCut(slotB)
	if drivenA && !a.van.drives(other) {
		m.pull(other)
	}
	if drivenB && !b.van.drives(seed) {
		m.pull(seed)
	}
	for m.rng.Chance(0.5) {
		m.pull(m.neighbour(seed, nearest))
	}
}

// vacate returns where the route holds an order that is about to give way to another, and whether that is a stop of the
// van's. It forgets the measures that will change.
func (r *route) vacate(order int32) (node *int32, driven bool) {
	at := r.stopOf(order)
	for i := range r.sorties {
		s := &r.sorties[i]
		s.measured = s.measured && s.launch != at && s.recover != at
	}
	if r.stops[at].node == order {
		return &r.stops[at].node, true
	}
	return &r.calls[slices.IndexFunc(r.calls, func(c call) bool { return c.node == order })].node, false
}

// stopOf returns the stop at which the van serves an order or launches its sortie.
func (r *route) stopOf(order int32) int32 {
	for i := range r.sorties {
		s := &r.sorties[i]
		if slices.ContainsFunc(r.callsOf(s), func(c call) bool { return c.node == order }) {
			return s.launch
		}
	}
	return int32(slices.IndexFunc(r.stops, func(s stop) bool { return s.node == order }))
}

// reconnect makes a neighbour follow the seed: by reordering the stops between them, or by swapping their routes'
// tails.
func (m *mode) reconnect(seed int32) {
	other := m.neighbour(seed, 25)
	slotA := m.SlotOf[seed]
	slotB := m.SlotOf[other]
	if slotB < 0 {
		return
	}
	a := m.Routes[slotA]
	b := m.Routes[slotB]
	i := min(a.stopOf(seed), a.last()-1)
	j := min(b.stopOf(other), b.last()-1)
	switch {
	case slotA != slotB:
		m.swapTails(slotA, slotB, i, max(j, 1))
	case max(i, j) > min(i, j)+1 && m.rng.Chance(0.4):
		m.swapStretches(slotA, min(i, j), max(i, j))
	default:
		m.reverse(slotA, min(i, j), max(i, j))
	}
}

// reverse turns round the stops after i up to j, or those from i on, or now and then all of them.
func (m *mode) reverse(slot, i, j int32) {
	r := m.Routes[slot]
	built := &m.spares[0]
	if i > 0 && m.rng.Chance(0.5) {
		i--
		j -= m.between(0, 1)
	}
	if m.rng.Chance(0.05) {
		i = 0
		j = r.last() - 1
	}
	if i >= j {
		return
	}
	built.reset(r.van)
	m.splice(built, r, 0, i)
	m.splice(built, r, j, i+1)
	m.splice(built, r, j+1, r.last())
	m.loosenOutliving(r, 0, i)
	m.loosenOutliving(r, i+1, j)
	m.replace(slot, built)
}

// swapStretches makes the stop j and some after it follow the stop i. Unlike a reversal, that keeps to windows.
func (m *mode) swapStretches(slot, i, j int32) {
	r := m.Routes[slot]
	built := &m.spares[0]
	k := m.between(j, r.last()-1)
	built.reset(r.van)
	for _, stretch := range [4][2]int32{{0, i}, {j, k}, {i + 1, j - 1}, {k + 1, r.last()}} {
		m.splice(built, r, stretch[0], stretch[1])
		m.loosenOutliving(r, stretch[0], stretch[1])
	}
	m.replace(slot, built)
}

// swapTails follows one route's stops up to i by another's from j, and the reverse.
func (m *mode) swapTails(slotA, slotB, i, j int32) {
	a := m.Routes[slotA]
	b := m.Routes[slotB]
	m.join(&m.spares[0], a, i, b, j)
	m.join(&m.spares[1], b, j-1, a, i+1)
	m.replace(slotA, &m.spares[0])
	m.replace(slotB, &m.spares[1])
	m.ClaimOrders(slotA)
	m.ClaimOrders(slotB)
}

// join builds a route of the head's van, from the head's stops up to last and the foot's from first on.
func (m *mode) join(into, head *route, last int32, foot *route, first int32) {
	into.reset(head.van)
	m.splice(into, head, 0, last)
	m.loosenOutliving(head, 0, last)
	if head.van.End == foot.van.End && head.van.crew.DepotLaunch == foot.van.crew.DepotLaunch {
		m.splice(into, foot, first, foot.last())
		return
	}
	if first < foot.last() {
		m.splice(into, foot, first, foot.last()-1)
		m.loosenOutliving(foot, first, foot.last()-1)
	}
	m.loosenFrom(foot, foot.last())
	into.addStop(head.van.End)
}

// changeVan gives a route to a unit of another vehicle, in exchange for its own if it has one. A unit of the same
// vehicle takes over a tail of it.
func (m *mode) changeVan(slotA int32) {
	slotB := m.RandomSlot(m.rng)
	if v := m.randomVan(); m.HasUnit(v.Vehicle) && m.rng.Chance(0.7) {
		slotB = m.open(v)
	}
	a := m.Routes[slotA]
	b := m.Routes[slotB]
	if a.van != b.van {
		m.swapTails(slotA, slotB, 0, 1)
	} else if slotA != slotB {
		m.swapTails(slotA, slotB, m.between(0, a.last()-1), b.last())
	}
}

// tradeDuties has two assistants take over each other's later sorties, from a stop at which both are aboard.
func (m *mode) tradeDuties(slot int32) {
	r := m.Routes[slot]
	if len(r.sorties) == 0 || r.van.assistants < 2 {
		return
	}
	from := m.rng.IntN(len(r.sorties))
	one := r.sorties[from].assistant
	other := (one + m.between(1, int32(r.van.assistants)-1)) % int32(r.van.assistants)
	stillOut := func(s sortie) bool { return s.assistant == other && s.recover > r.sorties[from].launch }
	if slices.ContainsFunc(r.sorties[:from], stillOut) {
		return
	}
	m.noteCut(slot)
	later := m.edit(slot).sorties[from:]
	for i := range later {
		if s := &later[i]; s.assistant == one || s.assistant == other {
			s.assistant = one + other - s.assistant
		}
	}
}
