package samestop

import (
	"context"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/planio"
)

// routeOf returns a given route, or nil if it has no same-stop shape, and whether it keeps every rule.
func (d *robotInstance) routeOf(given assistant.GivenRoute) (r *route, feasible bool) {
	r = &route{van: &d.vans[given.Vehicle]}
	sorties := make([][]int32, len(given.Stops))
	for _, sortie := range given.Sorties {
		if r.van.crew.Count == 0 || len(sortie.Orders) != 1 || sortie.Launch != sortie.Recover {
			return nil, false
		}
		sorties[sortie.Launch] = append(sorties[sortie.Launch], sortie.Orders[0])
	}
	feasible = true
	for i, host := range given.Stops {
		feasible = r.pushHost(host, sorties[i]) && feasible
	}
	return r, r.refresh() && feasible
}

// resumed returns the plan of a solution that an earlier solve made.
func (d *robotInstance) resumed(solution *model.Solution) (routes plan, valid bool) {
	reader := assistant.NewReader(d.in)
	for _, written := range solution.Routes {
		given, known := reader.Read(written)
		if !known {
			return nil, false
		}
		r, feasible := d.routeOf(given)
		if !feasible {
			return nil, false
		}
		r.locked, _ = d.lockAt(r.hosts[1])
		if !r.empty() {
			routes = append(routes, r)
		}
	}
	return routes, true
}

// Schedule returns a copy of a solution in which each route without times has its best timetable, and its robots their
// numbers. A route that names something unknown stays as it is, for the checker to point out.
func Schedule(ctx context.Context, problem *model.Problem, solution *model.Solution) *model.Solution {
	unhonoured := feature.Unhonoured(model.VariantSameStop)
	if !slices.ContainsFunc(solution.Routes, planio.Untimed) || feature.Uses(problem, unhonoured...) {
		return planio.Schedule(ctx, problem, solution)
	}
	d := newRobotInstance(problem)
	return assistant.Schedule(ctx, d.in, solution, func(given assistant.GivenRoute) (model.Route, bool) {
		r, _ := d.routeOf(given)
		if r == nil {
			return model.Route{}, false
		}
		return r.timetable(), true
	})
}
