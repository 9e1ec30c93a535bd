package lns

import (
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// The focus spans focusWidth tasks, and moves on by one every focusDwell iterations.
const focusWidth, focusDwell = 32, 4

// Seed returns the task around which to ruin: half the time one that lacks room, if any does.
func (l *Loop) Seed(rng *search.Rand) int32 {
	in := l.Solution.Instance
	wanted := l.Solution.Wanted.Jobs
	if len(wanted) > 0 && rng.Chance(0.5) {
		return in.Jobs[wanted[rng.IntN(len(wanted))]].First
	}
	// Tasks are in spatial order, so a focus that sweeps through them keeps the legs in use in the cache.
	l.focus++
	if l.focus >= in.Tasks*focusDwell {
		l.focus = 0
	}
	seed := l.focus/focusDwell + rng.IntN(min(in.Tasks, focusWidth))
	if seed >= in.Tasks {
		seed -= in.Tasks
	}
	return int32(seed)
}

// MaxRetried bounds the jobs that were left out and are tried again in one iteration.
const MaxRetried = 15

// Retry makes some of the jobs that are left out pending: all the wanted ones if they are few, and some near a task.
func (l *Loop) Retry(rng *search.Rand, seed int32) {
	s := l.Solution
	if s.LeftOut == 0 {
		return
	}
	if len(s.Wanted.Jobs) <= MaxRetried {
		for _, job := range s.Wanted.Jobs {
			if s.SlotOfJob(job) == working.Unassigned {
				s.Move(job, working.Pending)
			}
		}
	}
	near := s.Instance.Near[seed]
	l.RetryAmong(near[:min(len(near), 3*MaxRetried)], len(s.Queue)+1+rng.IntN(MaxRetried))
}

// RetryAmong makes the jobs of these tasks pending if they are left out, until the Queue is this long.
func (l *Loop) RetryAmong(tasks []int32, maxQueue int) {
	s := l.Solution
	for _, task := range tasks {
		if s.SlotOf[task] == working.Unassigned && len(s.Queue) < maxQueue {
			s.Move(s.Instance.Nodes[task].Job, working.Pending)
		}
	}
}
