package samestop

import (
	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// workingSolution is one thread's plan, with the steps that both searches are made of.
type workingSolution struct {
	assistant.Solution[route, *route]
	*robotInstance
	scanner
	rng *search.Rand
	// limit is what the present change must beat.
	limit search.Score
	// cut lists the slots whose routes still hold orders that are pending, and origin is each such order's slot.
	cut, origin []int32
}

func (d *robotInstance) newWorkingSolution() *workingSolution {
	return &workingSolution{
		Solution:      assistant.NewSolution[route](d.in, d.crews),
		robotInstance: d,
		origin:        make([]int32, d.in.Tasks),
	}
}

func (s *workingSolution) newLoop(mode lns.Mode) lns.Loop {
	return lns.Loop{
		Mode:        mode,
		Solution:    &s.Assignment,
		Sorter:      s.sorter,
		LegCost:     s.moveCost,
		Patient:     s.small,
		ForceChance: 0.1,
	}
}

// edit returns a slot's route, ready to be changed. Call update afterwards.
func (s *workingSolution) edit(slot int32) *route {
	old, fresh := s.Edit(slot)
	if fresh != old {
		fresh.copyCalls(old)
	}
	return fresh
}

// open is edit for a new, empty route of a van.
func (s *workingSolution) open(v *van) (slot int32) {
	slot = s.FreeSlot()
	_, fresh := s.Edit(slot)
	fresh.clear(v)
	return slot
}

// update counts an edited route, and reports whether it keeps every rule.
func (s *workingSolution) update(slot int32) bool {
	r := s.Routes[slot]
	feasible := r.refresh()
	s.Commit(slot, r.Summary())
	return feasible
}

// Settle implements lns.Mode.
func (s *workingSolution) Settle(search.Score) bool { return s.Infeasible == 0 }

func (s *workingSolution) randomVan() *van { return &s.vans[s.rng.IntN(len(s.vans))] }
