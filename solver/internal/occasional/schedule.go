package occasional

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// Schedule returns a copy of a solution that gives only the order of its stops, with timetables. A van makes the stops
// of its top-level route in the morning and then waits for the news, unless that route lists its end. A solution with
// any times stays as it is, and so does a route that names something unknown, for the checker to point out.
func Schedule(problem *model.Problem, solution *model.Solution) *model.Solution {
	timed := func(routes []model.Route) bool {
		return slices.ContainsFunc(routes, func(r model.Route) bool { return !planio.Untimed(r) })
	}
	if len(solution.Scenarios) == 0 || timed(solution.Routes) || !plannable(problem) ||
		slices.ContainsFunc(solution.Scenarios, func(day model.ScenarioPlan) bool { return timed(day.Routes) }) {
		return solution
	}
	s, faults := newSetting(problem)
	if len(faults) > 0 {
		return solution
	}
	w, tasks, scheduled := s.newWorkshop(), s.in.TaskIndex(), *solution
	morning := s.orderedMorning(w.eval, solution.Routes, tasks)
	scheduled.Scenarios = slices.Clone(solution.Scenarios)
	for i := range scheduled.Scenarios {
		routes := slices.Clone(scheduled.Scenarios[i].Routes)
		for k := range routes {
			if u, stops := s.orderOf(w.eval, &routes[k], tasks); u != none {
				timetable, _ := w.eval.Timetable(w.vehicleFor(u, morning[u], stops), stops, nil)
				routes[k].Stops = timetable.Stops
			}
		}
		scheduled.Scenarios[i].Routes = routes
	}
	scheduled.Routes = s.begunLegs(slices.DeleteFunc(slices.Clone(scheduled.Scenarios[0].Routes), planio.Untimed))
	scheduled.Distance, scheduled.Duration = math.NaN(), math.NaN()
	return &scheduled
}

// plannable reports whether the search, whatever method the problem asks for, can time its routes.
func plannable(problem *model.Problem) bool {
	return len(Refusals(problem)) == 0 && !feature.Uses(problem, feature.Unhonoured(model.VariantOccasional)...)
}

// orderOf returns a route's unit and its nodes from start to end, or none if it has no order or names something unknown.
func (s *setting) orderOf(eval *route.Evaluator, r *model.Route, tasks map[model.StopRef]int32) (u int32, stops []int32) {
	if u = s.unitOf(r); u != none {
		if stops, _, known := eval.Read(s.vehicleOf(u), tasks, r.Stops); known && len(stops) > 2 {
			return u, stops
		}
	}
	return none, nil
}

func (s *setting) orderedMorning(eval *route.Evaluator, routes []model.Route, tasks map[model.StopRef]int32) []outing {
	if s.committed != nil {
		return s.committed
	}
	morning := make([]outing, len(s.units))
	for i, r := range routes {
		u, stops := s.orderOf(eval, &routes[i], tasks)
		if u == none {
			continue
		}
		v, inner := s.vehicleOf(u), stops[1:len(stops)-1]
		if morning[u] = s.waiting(v, inner, s.soonest(v, inner)); r.Stops[len(r.Stops)-1].Type == model.StopEnd {
			morning[u] = outing{stops: inner, begins: s.bestBeginning(eval, v, inner), closed: true}
		}
	}
	return morning
}

// vehicleFor returns the vehicle that times a whole route after an outing. A route that can't follow the outing is
// timed as if it were alone, which shows the checker where they differ.
func (w *workshop) vehicleFor(u int32, o outing, stops []int32) *route.Vehicle {
	inner := stops[1 : len(stops)-1]
	if len(inner) >= len(o.stops) && slices.Equal(inner[:len(o.stops)], o.stops) {
		o.closed = o.closed || len(inner) == len(o.stops) && w.vehicleOf(u).End == w.in.Open
		if p := w.postOf(w.eval, u, o); p != nil {
			return &p.vehicle
		}
	}
	return w.vehicleOf(u)
}
