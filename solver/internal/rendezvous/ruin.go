package rendezvous

import (
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// Ruin implements lns.Mode. It takes orders out around a seed, or reshapes the seed's route.
func (m *mode) Ruin(rng *search.Rand, seed int32) bool {
	slot := m.SlotOf[seed]
	draw := rng.Float64()
	switch {
	case slot < 0 || draw < 0.65:
		m.pullAround(seed)
	case draw < 0.77:
		m.exchange(seed)
	case draw < 0.92:
		m.reconnect(seed)
	case draw < 0.97:
		m.tradeDuties(slot)
		m.pullAround(seed)
	case draw < 0.985:
		m.changeVan(slot)
	default:
		m.retire(slot)
	}
	m.removePulled()
	return m.Infeasible == 0
}

// pull makes an order pending, for removePulled to take out.
func (m *mode) pull(order int32) {
	if slot := m.SlotOf[order]; slot >= 0 {
		m.noteCut(slot)
		m.Move(order, working.Pending)
	}
}

func (m *mode) removePulled() {
	for _, slot := range m.cut {
		r := m.Routes[slot]
		rebuilt := &m.spares[0]
		rebuilt.reset(r.van)
		m.splice(rebuilt, r, 0, r.last())
		m.replace(slot, rebuilt)
	}
	m.cut = m.cut[:0]
}

// pullAround pulls strings of orders near the seed, or simply its nearest neighbours, and sometimes a parking place.
func (m *mode) pullAround(seed int32) {
	near := m.in.Near[seed]
	if m.rng.Chance(0.4) {
		for _, order := range near[:1+m.rng.IntN(min(len(near), 3*meanRemoved/2))] {
			m.pull(order)
		}
	} else {
		m.strings.Ruin(m.rng, m, near, float64(m.in.Tasks)/float64(max(1, m.UsedRoutes)))
	}
	if parks := m.parksNear[seed]; len(parks) > 0 && m.rng.Chance(0.3) {
		m.droppedPark = parks[m.rng.IntN(len(parks))]
	}
}

// Removable implements lns.Routes.
func (m *mode) Removable(slot int32) []int32 {
	m.listed = m.Routes[slot].AppendOrders(m.listed[:0])
	return m.listed
}

// Cut implements lns.Routes.
func (m *mode) Cut(_ int32, cut lns.Cut) {
	for at := cut.First; at < cut.Last; at++ {
		if cut.Holds(at) {
			m.pull(m.listed[at])
		}
	}
}

// retire pulls all that one assistant serves, if it has a fixed cost, or else a whole short route.
func (m *mode) retire(slot int32) {
	const maxRetired = 30
	r := m.Routes[slot]
	if r.used > 0 && r.van.crew.Rates.Fixed > 0 && m.rng.Chance(0.7) {
		who := r.sorties[m.rng.IntN(len(r.sorties))].assistant
		for i := r.duties[who].first; i != none; i = r.sorties[i].next {
			for _, c := range r.callsOf(&r.sorties[i]) {
				m.pull(c.node)
			}
		}
		return
	}
	if orders := m.Removable(slot); len(orders) <= maxRetired {
		for _, order := range orders {
			m.pull(order)
		}
	}
}
