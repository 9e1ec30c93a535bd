// Package working is the one working solution: routes in numbered slots, where each job is, how many units of each
// vehicle are out, and a journal that undoes a change.
//
// It is generic in the route, so each mode brings its own shape. To change a route, call Edit, write the new form, and
// call Commit with its Summary. Move says where its jobs went. Keep or Undo ends the change.
package working

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
)

// Summary is what a solution counts of a route. The zero Summary is an empty route.
type Summary struct {
	// Used says that the route takes a unit of its Vehicle.
	Used    bool
	Vehicle int32
	// Cost is +Inf for a route that breaks a rule.
	Cost float64
	// Overload and Surcharge steer a search, and are no part of the true cost.
	Overload, Surcharge float64
}

// Solution is one thread's working solution over routes of type R.
type Solution[R any] struct {
	Assignment
	// Routes holds each slot's route. That of a slot whose Summary isn't Used may be stale.
	Routes    []*R
	Summaries []Summary
	// UnitsUsed counts each vehicle's routes.
	UnitsUsed []int
	// Touched lists the slots that this change has edited.
	Touched []int32

	slots []slot
	// free holds every free slot, and some that have been filled since.
	free []int32
	// changed lists the slots that differ from when TakeChanged was last called.
	changed []int32
	// spare holds routes whose memory can be used again.
	spare []*R

	// step numbers the savepoints. A slot's first edit in each goes into the journal.
	step    uint64
	journal []edit[R]
	// before is the totals at the last Keep.
	before Totals
}

type slot struct {
	step                       uint64
	touched, listedFree, stale bool
}

// edit notes what a slot held.
type edit[R any] struct {
	slot    int32
	route   *R
	summary Summary
}

// New returns a solution without routes, in which every job is unassigned. Wanted stays empty until jobs move or
// NoteWanted is called, so that making one costs little.
func New[R any](in *instance.Instance) *Solution[R] {
	s := &Solution[R]{Assignment: newAssignment(in), UnitsUsed: make([]int, len(in.Vehicles)), step: 1}
	s.Recount()
	return s
}

// AddSlot returns a new slot, with a zero route. It is for modes that give each unit a slot of its own.
func (s *Solution[R]) AddSlot() int32 {
	s.Routes = append(s.Routes, new(R))
	s.Summaries = append(s.Summaries, Summary{})
	s.slots = append(s.slots, slot{})
	slot := int32(len(s.slots) - 1)
	s.listIfFree(slot)
	return slot
}

// FreeSlot returns a slot whose route isn't used.
func (s *Solution[R]) FreeSlot() int32 {
	for len(s.free) > 0 {
		slot := s.free[len(s.free)-1]
		if !s.Summaries[slot].Used {
			return slot
		}
		s.slots[slot].listedFree = false
		s.free = s.free[:len(s.free)-1]
	}
	return s.AddSlot()
}

func (s *Solution[R]) listIfFree(slot int32) {
	if !s.Summaries[slot].Used && !s.slots[slot].listedFree {
		s.slots[slot].listedFree = true
		s.free = append(s.free, slot)
	}
}

// IsTouched reports whether this change has edited a slot.
func (s *Solution[R]) IsTouched(slot int32) bool { return s.slots[slot].touched }

// Edit returns a slot's route, and the one to write its new form into, which takes its place. They are the same unless
// this is the slot's first edit since the last Keep, Undo or Savepoint. Then fresh holds only memory to use again, and
// old must stay as it is.
func (s *Solution[R]) Edit(slot int32) (old, fresh *R) {
	old = s.Routes[slot]
	state := &s.slots[slot]
	if state.step == s.step {
		return old, old
	}
	state.step = s.step
	if !state.touched {
		state.touched = true
		s.Touched = append(s.Touched, slot)
	}
	s.journal = append(s.journal, edit[R]{slot, old, s.Summaries[slot]})
	s.Routes[slot] = s.spareRoute()
	return old, s.Routes[slot]
}

func (s *Solution[R]) spareRoute() *R {
	last := len(s.spare) - 1
	if last < 0 {
		return new(R)
	}
	route := s.spare[last]
	s.spare = s.spare[:last]
	return route
}

// Commit counts a slot's route in its new form, after Edit.
func (s *Solution[R]) Commit(slot int32, summary Summary) {
	s.countRoute(&s.Summaries[slot], -1)
	s.Summaries[slot] = summary
	s.countRoute(&summary, 1)
	s.listIfFree(slot)
}

// countRoute adds a route to the totals, or with a sign of -1 takes it out.
func (s *Solution[R]) countRoute(route *Summary, sign int) {
	if route.Used {
		s.UsedRoutes += sign
		s.UnitsUsed[route.Vehicle] += sign
	}
	if route.Cost > math.MaxFloat64 {
		s.Infeasible += sign // Its cost would leave NaN behind.
		return
	}
	s.Cost += float64(sign) * route.Cost
	s.Surcharge += float64(sign) * route.Surcharge
	if route.Overload > 0 {
		s.Overload += float64(sign) * route.Overload
		s.Overloaded += sign
	}
}

// Recount sums the totals afresh, which sheds rounding error. No change may be under way.
func (s *Solution[R]) Recount() {
	s.Totals = Totals{}
	clear(s.UnitsUsed)
	for slot := range s.Summaries {
		s.countRoute(&s.Summaries[slot], 1)
	}
	for job := range int32(len(s.Instance.Jobs)) {
		s.countJob(job, s.SlotOfJob(job), 1)
	}
	s.before = s.Totals
}

// Clear empties every route and leaves every job out, as a change that Keep must follow. It is the first step of
// loading a plan.
func (s *Solution[R]) Clear() {
	for slot := range int32(len(s.slots)) {
		if s.Summaries[slot] != (Summary{}) {
			s.Edit(slot)
			s.Commit(slot, Summary{})
		}
	}
	for job := range int32(len(s.Instance.Jobs)) {
		s.Move(job, Unassigned)
	}
}

// TakeChanged returns the slots that kept changes have edited since it was last called, so that remembering the best
// solution copies only those. The result is valid until the next Keep.
func (s *Solution[R]) TakeChanged() []int32 {
	changed := s.changed
	for _, slot := range changed {
		s.slots[slot].stale = false
	}
	s.changed = changed[:0]
	return slices.Clip(changed)
}
