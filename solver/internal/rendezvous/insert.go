package rendezvous

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// Reshape implements lns.Mode. It draws how this repair judges positions, and begins it.
//
// The cheapest position seldom opens a stop for the sake of the sorties that could then leave from it. So a random
// share of the orders goes to the van first, and the rest may be offered to the assistants first.
func (m *mode) Reshape(rng *search.Rand) (refund float64, ok bool) {
	// relief is the most, in legs, that an insertion is expected to save by filling a wait.
	const relief = 0.03
	m.assistantsFirst = m.sometimes(0.2, 1)
	m.rent = m.sometimes(0.8, 0.5)
	m.noise = m.sometimes(min(0.4, 3/float64(m.in.Tasks)), m.legCost)
	m.tryPark()
	vanFirst := m.sometimes(0.6, 0.6)
	for i, order := range m.Queue {
		if rng.Chance(vanFirst) && !slices.Contains(m.groups.orders, order) {
			m.insert(m.Queue[i:i+1], byVan, assistant.Worth(&m.in.Jobs[order]))
		}
	}
	for _, orders := range m.groups.lists {
		m.insert(orders, byAssistant, infinity)
	}
	m.postponeAssistantsOrders()
	return relief * m.legCost * float64(len(m.Queue)), true
}

// sometimes returns a number up to high with this chance, and otherwise 0.
func (m *mode) sometimes(chance, high float64) float64 {
	if m.rng.Chance(chance) {
		return high * m.rng.Float64()
	}
	return 0
}

// postponeAssistantsOrders puts the orders that need a stop to launch from behind those that may bring one.
func (m *mode) postponeAssistantsOrders() {
	m.listed = m.listed[:0]
	others := m.Queue[:0]
	for _, order := range m.Queue {
		if assistant.OnlyByAssistant(&m.in.Jobs[order]) {
			m.listed = append(m.listed, order)
		} else {
			others = append(others, order)
		}
	}
	copy(m.Queue[len(others):], m.listed)
}

// tryPark sometimes adds a stop at a parking place near a pending order, which no single sortie might pay for.
func (m *mode) tryPark() {
	if len(m.in.Parking) == 0 || len(m.Touched) == 0 || len(m.Queue) == 0 || !m.rng.Chance(0.3) {
		return
	}
	slot := m.Touched[m.rng.IntN(len(m.Touched))]
	r := m.Routes[slot]
	if r.van.assistants == 0 || !m.mayFill(slot) {
		return
	}
	parks := m.parksNear[m.Queue[m.rng.IntN(len(m.Queue))]]
	park := parks[m.rng.IntN(len(parks))]
	best := position{role: asStop, cost: infinity, slot: slot}
	for at := int32(1); at <= r.last(); at++ {
		if cost := r.legsCost(at, park); cost < best.cost && m.rng.Chance(0.9) {
			best.cost = cost
			best.at = at
		}
	}
	if best.at > 0 {
		m.occupy(&best, []int32{park}, infinity)
	}
}

// Insert implements lns.Mode.
func (m *mode) Insert(order int32, bound float64) (added float64, found bool) {
	if m.in.Jobs[order].Weight > 0 {
		bound = infinity // Estimates have rent and noise in them, so the limit would cut off positions that keep it.
	}
	before := m.Cost
	m.listed = append(m.listed[:0], order)
	found = m.rng.Chance(m.assistantsFirst) && m.insert(m.listed, byAssistant, bound) ||
		m.insert(m.listed, byVan|byAssistant, bound)
	return m.Cost - before, found
}

// insert puts orders in the first of their cheapest positions that proves valid and costs less than bound.
// A few are tried, since their validity is only estimated.
func (m *mode) insert(orders []int32, by servers, bound float64) bool {
	const fewRoutes, neighbours, maxVans = 4, 24, 12
	tries := 2
	if m.thorough {
		tries = 24
	}
	m.beginScan(by, tries, bound)
	everywhere := m.thorough || m.UsedRoutes <= fewRoutes
	if !everywhere {
		m.scanSlots(m.SlotsNear(orders[0], neighbours), orders)
	}
	if everywhere || len(m.positions) == 0 && by == byVan|byAssistant && bound == infinity {
		m.scanSlots(m.UsedSlots(), orders)
	}
	first := m.rng.IntN(len(m.vans))
	for i := 0; i < len(m.vans) && (i < maxVans || len(m.positions) == 0 && by&byVan != 0); i++ {
		if v := m.vans[(first+i)%len(m.vans)]; m.HasUnit(v.Vehicle) {
			m.scan(&v.emptyRoute, none, orders)
		}
	}
	for i := range m.positions {
		if m.occupy(&m.positions[i], orders, bound) {
			return true
		}
	}
	return false
}

func (m *mode) scanSlots(slots, orders []int32) {
	for _, slot := range slots {
		m.scan(m.Routes[slot], slot, orders)
	}
}

// occupy makes an insertion, unless it gives the route a new violation or costs bound or more.
func (m *mode) occupy(p *position, orders []int32, bound float64) bool {
	savepoint := m.Savepoint()
	slot := p.slot
	if slot == none {
		slot = m.open(p.van)
	}
	r := m.edit(slot)
	tolerated := r.violations
	r.insert(p, orders)
	m.evaluate(r)
	if m.thorough && r.violations == waitsTooLong {
		m.optimiseTimes(r, infinity)
	}
	if r.violations&^tolerated != 0 || !(r.cost-m.Summaries[slot].Cost < bound) {
		m.Rollback(savepoint)
		return false
	}
	m.backward(r)
	m.Commit(slot, r.Summary())
	m.Claim(slot, orders)
	return true
}

// fill is assistant.Solution.Fill with this mode's insertion, for work outside the annealing.
func (m *mode) fill(run *search.Run) (insertionCosts []float64) {
	m.rng = search.NewRand(run.Seed, 1<<32)
	m.thorough = true
	return m.Fill(run.Grace(), m.rng, func(order int32) bool {
		return len(m.vans) > 0 && m.insert([]int32{order}, byVan|byAssistant, infinity)
	})
}
