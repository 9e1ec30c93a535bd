package samestop

// The moves in this file rearrange whole calls.

// stretch is a route's calls from first up to last.
type stretch struct {
	route       *route
	first, last int
	backward    bool
}

func (r *route) stretch(first, last int) stretch { return stretch{route: r, first: first, last: last} }

// head is the calls before an index, and tail those from an index on.
func (r *route) head(last int) stretch  { return r.stretch(0, last) }
func (r *route) tail(first int) stretch { return r.stretch(first, len(r.calls)) }

func (s stretch) reversedIf(backward bool) stretch {
	s.backward = backward
	return s
}

// join makes the route of stretches of calls, and reports whether the van can make each visit.
// The first stretch has the van's start, and any locks.
func (r *route) join(stretches ...stretch) bool {
	r.reset(stretches[0].route.van, stretches[0].route.locked)
	for _, s := range stretches {
		for step := range s.last - s.first {
			i := s.first + step
			if s.backward {
				i = s.last - 1 - step
			}
			at := s.route.calls[i].visit
			sorties := s.route.sortiesOf(i)
			if s.route.van == r.van {
				r.push(at, sorties)
			} else if !r.pushHost(at.host, sorties) {
				return false
			}
		}
	}
	return true
}

// install swaps a spare route into a slot, and reports whether it keeps every rule.
func (m *mode) install(slot int32, spare *route) bool {
	_, fresh := m.Edit(slot)
	*fresh, *spare = *spare, *fresh
	m.ClaimOrders(slot)
	return m.update(slot)
}

// rebuild gives a slot the route that join makes, and reports whether it keeps every rule.
func (m *mode) rebuild(slot int32, stretches ...stretch) bool {
	return m.spares[0].join(stretches...) && m.install(slot, &m.spares[0])
}

// reconnect makes the calls of an order and a neighbour consecutive. Within a route it reverses the calls between them
// or moves a stretch of calls, and two routes swap their tails.
func (m *mode) reconnect(order int32) bool {
	const neighbours = 30
	near := m.in.Near[order]
	neighbour := near[m.rng.IntN(min(len(near), neighbours))]
	slot := m.SlotOf[order]
	otherSlot := m.SlotOf[neighbour]
	if slot < 0 || otherSlot < 0 {
		return false
	}
	r := m.Routes[slot]
	other := m.Routes[otherSlot]
	i := r.callOf(order)
	j := other.callOf(neighbour)
	switch {
	case !r.movable(i) || !other.movable(j):
		return false
	case slot != otherSlot:
		return m.swapTails(slot, otherSlot, i+1, j)
	case max(i, j)-min(i, j) < 2:
		return m.split(slot, max(i, j))
	}
	return m.reorder(slot, min(i, j), max(i, j))
}

// reorder brings two calls of a route together, by a 2-opt or an or-opt move.
func (m *mode) reorder(slot int32, i, j int) bool {
	r := m.Routes[slot]
	if m.rng.Chance(0.5) {
		shift := m.rng.IntN(2)
		return m.rebuild(slot, r.head(i+shift), r.stretch(i+shift, j+shift).reversedIf(true), r.tail(j+shift))
	}
	between := r.stretch(i+1, j).reversedIf(m.rng.Chance(0.5))
	if m.rng.Chance(0.5) {
		last := j + 1 + m.rng.IntN(r.last()-j)
		return m.rebuild(slot, r.head(i+1), r.stretch(j, last), between, r.tail(last))
	}
	first := i - m.rng.IntN(i-r.locked)
	return m.rebuild(slot, r.head(first), between, r.stretch(first, i+1), r.tail(j))
}

// swapTails gives each of two routes the other's calls from an index on. Either may be turned round first, and now and
// then the first takes in all of the second.
func (m *mode) swapTails(slotA, slotB int32, i, j int) bool {
	a := m.Routes[slotA]
	b := m.Routes[slotB]
	restOfA := a.stretch(i, a.last())
	firstOfB := b.locked + 1
	var forA, forB [2]stretch
	draw := m.rng.Float64()
	switch {
	case draw < 0.4:
		forA[0] = b.stretch(firstOfB, j+1).reversedIf(true)
		forB = [2]stretch{restOfA.reversedIf(true), b.stretch(j+1, b.last())}
	case draw < 0.5:
		forA = [2]stretch{b.stretch(firstOfB, b.last()).reversedIf(m.rng.Chance(0.5)), restOfA}
	default:
		forA[0] = b.stretch(j, b.last())
		forB = [2]stretch{b.stretch(firstOfB, j), restOfA}
	}
	newA := &m.spares[0]
	newB := &m.spares[1]
	return newA.join(a.head(i), forA[0], forA[1], a.tail(a.last())) &&
		newB.join(b.head(firstOfB), forB[0], forB[1], b.tail(b.last())) &&
		m.install(slotA, newA) &&
		m.install(slotB, newB)
}

// split hands a route's calls from an index on to a van that is free.
func (m *mode) split(slot int32, i int) bool {
	r := m.Routes[slot]
	v := m.randomVan()
	empty := &m.emptyRoutes[v.Index]
	rest := r.stretch(i, r.last()).reversedIf(m.rng.Chance(0.5))
	return m.HasUnit(v.Vehicle) &&
		m.rebuild(m.FreeSlot(), empty.head(1), rest, empty.tail(1)) &&
		m.rebuild(slot, r.head(i), r.tail(r.last()))
}

// changeVan gives a route to a van that is free, or else trades vans with another route. It may leave orders pending.
func (m *mode) changeVan() bool {
	slot := m.RandomSlot(m.rng)
	otherSlot := m.RandomSlot(m.rng)
	own := m.Routes[slot].van
	others := m.Routes[otherSlot].van
	v := m.randomVan()
	if v == own || m.HasUnit(v.Vehicle) && m.rng.Chance(0.7) {
		return m.handOver(slot, v)
	}
	return own != others && m.handOver(slot, others) && m.handOver(otherSlot, own)
}

// handOver gives a slot's calls to another van. Where that van's robots may do better or worse than those before, the
// orders that they could serve are made pending.
func (m *mode) handOver(slot int32, v *van) bool {
	r := m.Routes[slot]
	if r.locked > 0 {
		return false
	}
	regroups := v != r.van && m.rng.Chance(0.7)
	for i, host := range r.hosts {
		suitsRobot := m.isOrder(host) && v.crew.Serves(host)
		if !r.movable(i) || regroups && (r.calls[i].sorties > 0 || suitsRobot && m.rng.Chance(0.7)) {
			m.pullCall(slot, i)
		}
	}
	if !m.removePulled() {
		return false
	}
	m.waivesFixed = regroups && m.rng.Chance(0.5)
	r = m.Routes[slot]
	empty := &m.emptyRoutes[v.Index]
	return m.rebuild(slot, empty.head(1), r.stretch(1, r.last()).reversedIf(m.rng.Chance(0.2)), empty.tail(1))
}
