package rendezvous

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	meanRemoved  = 6
	blinkChance  = 0.03
	wanderChance = 0.25
)

// mode is one thread's working solution, with what the shared loop needs of routes with sorties.
type mode struct {
	assistant.Solution[route, *route]
	scanner
	loop    lns.Loop
	strings lns.Strings

	// cut lists the slots whose routes are yet to be rebuilt without their pending orders and the droppedPark.
	cut         []int32
	droppedPark int32
	groups      groups
	// assistantsFirst is the chance that an order is offered to the assistants alone at first.
	assistantsFirst float64
	// thorough insertions scan every route, try many positions, and try the best timetable before refusing a long wait.
	thorough bool

	// spares are routes under construction.
	spares          [2]route
	listed, indices []int32
}

func (d *sortieInstance) newMode() *mode {
	m := &mode{
		Solution: assistant.NewSolution[route](d.in, d.crews),
		scanner:  scanner{evaluator: d.newEvaluator(), fixedShare: 1},
		strings:  lns.DefaultStrings(),
	}
	m.strings.MeanRemoved = meanRemoved
	m.loop = lns.Loop{
		Mode:        m,
		Solution:    &m.Assignment,
		Sorter:      d.sorter,
		LegCost:     d.legCost,
		Patient:     d.small,
		ForceChance: 0.2,
	}
	return m
}

// Load implements search.WorkingSolution.
func (m *mode) Load(p plan) {
	m.Solution.Load(p)
	for _, slot := range m.UsedSlots() {
		m.backward(m.Routes[slot])
	}
}

// Score implements search.WorkingSolution and lns.Mode. It has only a share of the assistants' fixed costs.
func (m *mode) Score() search.Score {
	return search.Score{Missing: m.Missing, Cost: m.Cost - (1-m.fixedShare)*m.Surcharge}
}

// Adapt implements search.Adapter. One sortie seldom repays an assistant's fixed cost, so that comes in by degrees.
func (m *mode) Adapt(cooled float64) {
	if !m.small {
		m.fixedShare = min(1, max(0, 4*cooled-0.6))
	}
	m.Recount()
}

// Change implements search.WorkingSolution.
func (m *mode) Change(rng *search.Rand, limit search.Score) bool {
	m.rng = rng
	m.blink = blinkChance
	m.droppedPark = none
	m.groups.reset(rng.Float64())
	if m.small && rng.Chance(wanderChance) {
		m.wander()
		return m.Settle(limit) && m.Score().Less(limit)
	}
	return m.loop.Change(rng, limit)
}

// edit returns a slot's route, ready to be changed. Commit it afterwards.
func (m *mode) edit(slot int32) *route {
	old, fresh := m.Edit(slot)
	if fresh != old {
		fresh.CopyFrom(old)
	}
	return fresh
}

// open is edit for a new, empty route of a van.
func (m *mode) open(v *van) (slot int32) {
	slot = m.FreeSlot()
	_, fresh := m.Edit(slot)
	fresh.CopyFrom(&v.emptyRoute)
	return slot
}

// update refreshes an edited route and commits it.
func (m *mode) update(slot int32) {
	m.refresh(m.Routes[slot])
	m.Commit(slot, m.Routes[slot].Summary())
}

// replace swaps a newly built route into a slot.
func (m *mode) replace(slot int32, built *route) {
	_, fresh := m.Edit(slot)
	*fresh, *built = *built, *fresh
	m.update(slot)
}

// Settle implements lns.Mode. It drops the parking places that nothing uses, and on a small problem gives each changed
// route its best timetable.
func (m *mode) Settle(limit search.Score) bool {
	for _, slot := range m.Touched {
		if r := m.Routes[slot]; r.hasIdlePark(r.last()) {
			m.edit(slot).dropIdleParks()
			m.update(slot)
		}
		if m.small && m.Summaries[slot].Used && m.Missing <= limit.Missing {
			m.retime(slot, limit)
		}
		if m.Routes[slot].violations != 0 {
			return false
		}
	}
	return true
}

// retime gives a route its best timetable, unless even that can't bring the plan below the limit.
func (m *mode) retime(slot int32, limit search.Score) {
	maxCost := infinity
	if m.Missing >= limit.Missing && len(m.Touched) == 1 {
		maxCost = limit.Cost - m.Cost + m.Summaries[slot].Cost
	}
	r := m.edit(slot)
	m.optimiseTimes(r, maxCost)
	m.Commit(slot, r.Summary())
	if r.violations == 0 {
		m.backward(r)
	}
}

func (m *mode) randomVan() *van { return m.vans[m.rng.IntN(len(m.vans))] }

// between draws a number from low to high.
func (m *mode) between(low, high int32) int32 { return low + int32(m.rng.IntN(int(high-low+1))) }

func (m *mode) noteCut(slot int32) {
	if !slices.Contains(m.cut, slot) {
		m.cut = append(m.cut, slot)
	}
}
