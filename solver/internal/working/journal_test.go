package working

import (
	"slices"
	"testing"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// threeJobs has two required jobs, and an optional one with a penalty of 7. A route is the list of its jobs.
func threeJobs() *Solution[[]int32] {
	in := &instance.Instance{Tasks: 3, Vehicles: make([]instance.Vehicle, 1)}
	for job := range int32(3) {
		in.Jobs = append(in.Jobs, instance.Job{First: job, Second: instance.None, Weight: 1})
		in.Nodes = append(in.Nodes, instance.Node{Job: job})
	}
	in.Jobs[2].Weight = 0
	in.Jobs[2].Penalty = 7
	return New[[]int32](in)
}

// add appends a job to a slot's route, which costs 10 a job.
func add(s *Solution[[]int32], slot, job int32) {
	old, fresh := s.Edit(slot)
	*fresh = append(slices.Clone(*old), job)
	s.Commit(slot, Summary{Used: true, Cost: 10 * float64(len(*fresh))})
	s.Move(job, slot)
}

func expect(t *testing.T, s *Solution[[]int32], score search.Score, slotOf []int32, units int) {
	t.Helper()
	if s.Score != score || !slices.Equal(s.SlotOf, slotOf) || s.UnitsUsed[0] != units {
		t.Errorf("%+v with the slots %v and %d units", s.Score, s.SlotOf, s.UnitsUsed[0])
	}
}

func TestUndoReturnsToTheLastKeep(t *testing.T) {
	s := threeJobs()
	add(s, s.FreeSlot(), 0)
	s.Keep()
	add(s, 0, 1)
	add(s, s.FreeSlot(), 2)
	expect(t, s, search.Score{Cost: 30}, []int32{0, 0, 1}, 2)
	s.Undo()
	expect(t, s, search.Score{Missing: 1, Cost: 17}, []int32{0, Unassigned, Unassigned}, 1)
	if !slices.Equal(*s.Routes[0], []int32{0}) || s.FreeSlot() != 1 {
		t.Errorf("the route is %v, and the free slot %d", *s.Routes[0], s.FreeSlot())
	}
}

func TestRollbackUndoesOnlyWhatFollowedItsSavepoint(t *testing.T) {
	s := threeJobs()
	add(s, s.FreeSlot(), 0)
	savepoint := s.Savepoint()
	add(s, 0, 2)
	s.Rollback(savepoint)
	expect(t, s, search.Score{Missing: 1, Cost: 17}, []int32{0, Unassigned, Unassigned}, 1)
	s.Undo()
	expect(t, s, search.Score{Missing: 2, Cost: 7}, []int32{Unassigned, Unassigned, Unassigned}, 0)
}

func TestOnlyRequiredJobsThatStayOutAreWanted(t *testing.T) {
	s := threeJobs()
	for job := range int32(3) {
		s.Move(job, Pending)
	}
	add(s, s.FreeSlot(), 0)
	s.Move(1, Unassigned)
	s.Move(2, Unassigned)
	s.Keep()
	if !slices.Equal(s.Wanted.Jobs, []int32{1}) {
		t.Errorf("wanted: %v", s.Wanted.Jobs)
	}
}
