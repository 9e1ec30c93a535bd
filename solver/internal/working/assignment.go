package working

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// Where a job is when it is on no route. Both are negative, and slots are not.
const (
	// Unassigned jobs are left out, and count against the score.
	Unassigned = instance.None
	// Pending jobs wait to be inserted, and count as neither served nor left out.
	Pending = -2
)

// Totals sum over a working solution.
type Totals struct {
	// Score has the routes' costs, and the weights and penalties of the unassigned jobs.
	search.Score
	// Surcharge sums the routes' surcharges and the AbsencePrices of the unassigned jobs.
	Surcharge float64
	// Overload sums the routes' overloads, and Overloaded counts those that have one.
	Overload   float64
	Overloaded int
	// UsedRoutes counts the routes that aren't empty, and Infeasible those that break a rule.
	UsedRoutes, Infeasible int
	// Served counts the jobs on routes, and LeftOut the unassigned ones.
	Served, LeftOut int
}

// Assignment is the part of a working solution that doesn't depend on the shape of its routes: where each job is.
type Assignment struct {
	Instance *instance.Instance
	Totals
	// SlotOf holds each task's slot, or Unassigned or Pending.
	SlotOf []int32
	// Queue lists the jobs that this change has made pending, including those that have been placed since.
	Queue []int32
	// Wanted holds the required jobs that were unassigned at the last Keep, less those that Servable rules out.
	Wanted JobSet
	// Servable, if any, reports whether a job is worth trying again and again.
	Servable func(job int32) bool
	// AbsencePrices, if any, add to the Surcharge for each job left out. Recount after changing them.
	AbsencePrices []float64

	moves []move
}

// move notes where a job was.
type move struct{ job, from int32 }

func newAssignment(in *instance.Instance) Assignment {
	return Assignment{
		Instance: in,
		SlotOf:   slices.Repeat([]int32{Unassigned}, len(in.Nodes)),
		Wanted:   JobSet{position: make([]int32, len(in.Jobs))},
	}
}

// SlotOfJob returns a job's slot, or Unassigned or Pending.
func (a *Assignment) SlotOfJob(job int32) int32 { return a.SlotOf[a.Instance.Jobs[job].First] }

// Move notes that a job is now in a slot's route, or Unassigned or Pending. A job that becomes pending joins the Queue.
func (a *Assignment) Move(job, to int32) {
	j := &a.Instance.Jobs[job]
	from := a.SlotOf[j.First]
	if from == to {
		return
	}
	a.moves = append(a.moves, move{job, from})
	a.locate(j, to)
	a.countJob(job, from, -1)
	a.countJob(job, to, 1)
	if to == Pending {
		a.Queue = append(a.Queue, job)
	}
}

// Claim moves the jobs of these stops to a slot. It passes over stops that belong to no job.
func (a *Assignment) Claim(slot int32, stops []int32) {
	for _, stop := range stops {
		if int(stop) < a.Instance.Tasks && a.SlotOf[stop] != slot {
			a.Move(a.Instance.Nodes[stop].Job, slot)
		}
	}
}

func (a *Assignment) locate(job *instance.Job, slot int32) {
	a.SlotOf[job.First] = slot
	if job.Second != instance.None {
		a.SlotOf[job.Second] = slot
	}
}

// countJob adds a job at some place to the totals, or with a sign of -1 takes it out.
func (a *Assignment) countJob(job, slot int32, sign int) {
	if slot >= 0 {
		a.Served += sign
	} else if slot == Unassigned {
		a.countLeftOut(job, sign)
	}
}

func (a *Assignment) countLeftOut(job int32, sign int) {
	j := &a.Instance.Jobs[job]
	a.LeftOut += sign
	a.Missing += float64(sign) * j.Weight
	a.Cost += float64(sign) * j.Penalty
	if a.AbsencePrices != nil {
		a.Surcharge += float64(sign) * a.AbsencePrices[job]
	}
}

// NoteWanted brings one job's membership of Wanted up to date. Keep does so for the jobs that have moved.
func (a *Assignment) NoteWanted(job int32) {
	j := &a.Instance.Jobs[job]
	missing := j.Weight > 0 && a.SlotOf[j.First] == Unassigned
	a.Wanted.set(job, missing && (a.Servable == nil || a.Servable(job)))
}
