package occasional

import (
	"context"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// Schedule returns a copy of a solution that gives only the order of its stops, with timetables. A van makes the stops
// of its top-level route and then waits for the news, unless that route lists its end. A solution with any times stays
// as it is, and so does a route that names something unknown, for the checker to point out.
func Schedule(ctx context.Context, problem *model.Problem, solution *model.Solution) *model.Solution {
	if len(solution.Scenarios) == 0 || hasTimes(solution) || !plannable(problem) {
		return solution
	}
	s, faults := compile(problem)
	if len(faults) > 0 {
		return solution
	}
	w := s.newWorker()
	tasks := s.in.TaskIndex()
	prefixes := w.untimedPrefixes(solution.Routes, tasks)
	scheduled := *solution
	scheduled.Scenarios = slices.Clone(solution.Scenarios)
	for i := range scheduled.Scenarios {
		routes := slices.Clone(scheduled.Scenarios[i].Routes)
		for k := range routes {
			if u, stops := w.readUntimed(&routes[k], tasks); u != none {
				v := w.vehicleAfter(u, prefixes[u], stops[1:len(stops)-1])
				timetable, _ := w.eval.TimetableContext(ctx, v, stops, nil)
				routes[k].Stops = timetable.Stops
			}
		}
		scheduled.Scenarios[i].Routes = routes
	}
	scheduled.Routes = s.begunLegs(slices.DeleteFunc(slices.Clone(scheduled.Scenarios[0].Routes), planio.Untimed))
	scheduled.Distance = math.NaN()
	scheduled.Duration = math.NaN()
	return &scheduled
}

func hasTimes(solution *model.Solution) bool {
	timed := func(r model.Route) bool { return !planio.Untimed(r) }
	return slices.ContainsFunc(solution.Routes, timed) ||
		slices.ContainsFunc(solution.Scenarios, func(s model.ScenarioPlan) bool {
			return slices.ContainsFunc(s.Routes, timed)
		})
}

// plannable reports whether the search, whatever method the problem asks for, can time its routes.
func plannable(problem *model.Problem) bool {
	return len(Refusals(problem)) == 0 && !feature.Uses(problem, feature.Unhonoured(model.VariantOccasional)...)
}

// readUntimed returns a route's unit and its nodes from start to end, or none if it has no order or names something
// unknown.
func (w *worker) readUntimed(r *model.Route, tasks map[model.StopRef]int32) (u int32, stops []int32) {
	u = w.unitOf(r)
	if u == none {
		return none, nil
	}
	stops, _, known := w.eval.Read(w.vehicleOf(u), tasks, r.Stops)
	if !known || len(stops) == 2 {
		return none, nil
	}
	return u, stops
}

// untimedPrefixes times a solution's top-level routes.
func (w *worker) untimedPrefixes(routes []model.Route, tasks map[model.StopRef]int32) []prefix {
	if w.committed != nil {
		return w.committed
	}
	prefixes := make([]prefix, len(w.units))
	for _, r := range routes {
		u, stops := w.readUntimed(&r, tasks)
		if u == none {
			continue
		}
		v := w.vehicleOf(u)
		inner := stops[1 : len(stops)-1]
		if r.Stops[len(r.Stops)-1].Type == model.StopEnd {
			prefixes[u] = w.closedPrefix(v, inner)
		} else {
			prefixes[u] = w.waitingPrefix(v, inner, w.earliestBeginning(v, inner))
		}
	}
	return prefixes
}

// vehicleAfter returns the vehicle that times a unit's stops after a prefix. Stops that can't follow the prefix are
// timed as if they were alone, which shows the checker where they differ.
func (w *worker) vehicleAfter(u int32, p prefix, stops []int32) *route.Vehicle {
	v := w.vehicleOf(u)
	if len(stops) < len(p.stops) || !slices.Equal(stops[:len(p.stops)], p.stops) {
		return v
	}
	p.closed = p.closed || len(stops) == len(p.stops) && v.End == w.in.Open
	if r := w.routeOf(w.eval, u, p); r != nil {
		return &r.vehicle
	}
	return v
}
