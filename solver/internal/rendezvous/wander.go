package rendezvous

import (
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// wander moves a few orders to random positions, whatever they cost and though the steps between break rules. On small
// problems it reaches the plans that no sequence of valid, cheapest insertions leads to.
func (m *mode) wander() {
	for range 1 + m.rng.IntN(4) {
		order := int32(m.rng.IntN(m.in.Tasks))
		m.pull(order)
		m.Move(order, working.Pending)
	}
	m.removePulled()
	search.Shuffle(m.rng, m.Queue)
	slot := int32(none)
	for _, order := range m.Queue {
		if slot == none || m.rng.Chance(0.3) {
			slot = m.randomTarget()
		}
		m.Move(order, working.Unassigned)
		if m.rng.Chance(0.9) && m.insertAtRandom(m.edit(slot), order) {
			m.Move(order, slot)
		}
		if m.IsTouched(slot) {
			m.update(slot)
		}
	}
}

// randomTarget returns a slot with a route, which may be new.
func (m *mode) randomTarget() int32 {
	if len(m.Touched) > 0 && m.rng.Chance(0.4) {
		slot := m.Touched[m.rng.IntN(len(m.Touched))]
		if m.mayFill(slot) {
			return slot
		}
	}
	v := m.randomVan()
	if m.HasUnit(v.Vehicle) && m.rng.IntN(m.UnitsUsed[v.Index]+1) == 0 {
		return m.open(v)
	}
	return m.RandomSlot(m.rng)
}

// mayFill reports whether a slot that this change has touched is in use, or its van has a unit for it.
func (m *mode) mayFill(slot int32) bool {
	return m.Summaries[slot].Used || m.HasUnit(m.Routes[slot].van.Vehicle)
}

func (m *mode) insertAtRandom(r *route, order int32) bool {
	flies := r.van.crew.Serves(order)
	switch {
	case r.van.drives(order) && (!flies || m.rng.Chance(0.4)):
		r.insertStop(m.between(1, r.last()), order)
	case flies && len(r.sorties) > 0 && r.van.crew.MaxStops > 1 && m.rng.Chance(0.3):
		index := int32(m.rng.IntN(len(r.sorties)))
		r.insertCall(index, m.between(0, r.sorties[index].count), order)
	default:
		return flies && m.launchAtRandom(r, order)
	}
	return true
}

func (m *mode) launchAtRandom(r *route, order int32) bool {
	for parks := m.parksNear[order]; len(parks) > 0 && m.rng.Chance(0.4); {
		r.insertStop(m.between(1, r.last()), parks[m.rng.IntN(len(parks))])
	}
	who := int32(m.rng.IntN(r.van.assistants))
	first, last := r.anchors()
	next := r.duties[who].first
	for range m.between(0, r.duties[who].sorties) {
		first = r.sorties[next].recover
		next = r.sorties[next].next
	}
	if next != none {
		last = r.sorties[next].launch
	}
	if first > last {
		return false
	}
	one := m.between(first, last)
	other := m.between(first, last)
	r.insertSortie(sortieEnds{who, min(one, other), max(one, other)}, next, []int32{order})
	return true
}
