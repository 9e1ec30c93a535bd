package planio

import (
	"context"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// Untimed reports whether a route gives only the order of its stops.
func Untimed(r model.Route) bool {
	return !slices.ContainsFunc(r.Stops, func(stop model.Stop) bool {
		return !math.IsNaN(stop.Arrival) || !math.IsNaN(stop.Start) || !math.IsNaN(stop.Departure)
	})
}

// Schedule returns a copy of a solution in which each untimed route has its best timetable. A route that names
// something unknown stays as it is, for the checker to point out. The copy is of no use once the context has ended.
//
// Such a plan was edited by hand, so an empty route is dropped, units that repeat are numbered afresh, and the optional
// jobs that it omits are listed as left out.
func Schedule(ctx context.Context, problem *model.Problem, solution *model.Solution) *model.Solution {
	if !slices.ContainsFunc(solution.Routes, Untimed) {
		return solution
	}
	in := instance.New(problem)
	eval, tasks, vehicles := route.NewEvaluator(in), in.TaskIndex(), vehicleIndex(in)
	scheduled, units := *solution, map[string][]int{}
	scheduled.Routes = nil
	for _, given := range solution.Routes {
		if index, known := vehicles[given.Vehicle]; known && Untimed(given) && len(given.Sorties) == 0 {
			v := &eval.Vehicles[index]
			if stops, breakBefore, known := eval.Read(v, tasks, given.Stops); known && len(stops) == 2 {
				continue
			} else if known {
				timetable, _ := eval.TimetableContext(ctx, v, stops, breakBefore)
				given.Stops = timetable.Stops
			}
			if given.Unit == 0 && slices.Contains(units[given.Vehicle], 0) {
				given.Unit = none
			}
		}
		scheduled.Routes = append(scheduled.Routes, given)
		units[given.Vehicle] = append(units[given.Vehicle], given.Unit)
	}
	NumberUnits(scheduled.Routes)
	scheduled.Unassigned = listOmitted(in, &scheduled)
	return &scheduled
}

func listOmitted(in *instance.Instance, solution *model.Solution) []model.Unassigned {
	byHand := []model.Reason{{Code: "not_planned", Message: "the plan has it on no route"}}
	unassigned, named := slices.Clone(solution.Unassigned), map[string]bool{}
	for i, job := range unassigned {
		named[job.ID] = true
		if len(job.Reasons) == 0 {
			unassigned[i].Reasons = byHand
		}
	}
	for _, r := range solution.Routes {
		for _, stop := range r.Stops {
			named[stop.ID] = named[stop.ID] || stop.Type != model.StopBreak
		}
	}
	byPosition := func(a, b instance.Job) int { return a.Position - b.Position }
	for _, job := range slices.SortedFunc(slices.Values(in.Jobs), byPosition) {
		if job.Weight == 0 && !named[job.Spec.ID] {
			unassigned = append(unassigned, model.Unassigned{ID: job.Spec.ID, Reasons: byHand})
		}
	}
	return unassigned
}
