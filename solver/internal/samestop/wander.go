package samestop

// wander puts the first few pending orders in random positions of one route, which may be new. That reaches the routes
// that keep the rules only as a whole.
func (m *mode) wander() {
	slot := m.RandomSlot(m.rng)
	v := m.randomVan()
	if m.HasUnit(v.Vehicle) && (slot == none || !m.small || m.rng.Chance(0.5)) {
		slot = m.open(v)
	}
	if slot == none {
		return
	}
	r := m.edit(slot)
	for _, order := range m.Queue[:1+m.rng.IntN(min(4, len(m.Queue)))] {
		if m.rng.Chance(0.5) && m.joinRandomCall(r, order) || m.addRandomCall(r, order) {
			m.Move(order, slot)
		}
	}
	m.update(slot)
}

func (m *mode) joinRandomCall(r *route, order int32) bool {
	i := m.rng.IntN(len(r.calls))
	at := r.calls[i].visit
	atDepot := i == 0 || i == r.last()
	if atDepot && !r.van.launchesAt(at.host) || !r.van.launch(&at, order) {
		return false
	}
	m.members = append(append(m.members[:0], r.sortiesOf(i)...), order)
	r.put(i, i+1, at, m.members)
	return true
}

func (m *mode) addRandomCall(r *route, order int32) bool {
	host := order
	m.members = m.members[:0]
	if parking := m.parking[order]; len(parking) > 0 && m.rng.Chance(0.4) {
		host = parking[m.rng.IntN(len(parking))]
		m.members = append(m.members, order)
	}
	at, possible := r.van.gather(host, m.members)
	if possible {
		i := r.locked + 1 + m.rng.IntN(r.last()-r.locked)
		r.put(i, i, at, m.members)
	}
	return possible
}
