package occasional

import (
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/fleet"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// planAsCertain plans a turnout that is sure to come with the standard search, from routes that may have other drivers.
// The result has whole routes for tails. draft is needed if the run has a watcher.
func (s *setting) planAsCertain(run *search.Run, t turnout, start working.Plan, draft func(afternoon) *model.Solution) (afternoon, working.Plan, error) {
	in := s.withOnly(t)
	start = slices.DeleteFunc(append(working.Plan{}, start...), func(tour working.PlannedRoute) bool { return in.Vehicles[tour.Vehicle].Count == 0 })
	result, err := fleet.Solve(run, in, fleet.Options{Start: start}, func(result planio.Result) *model.Solution {
		return draft(s.wholeDay(t, result.Plan))
	})
	return s.wholeDay(t, result.Plan), result.Plan, err
}

// wholeDay gives each tour a unit: the one whose locked or committed stops it begins with, or else one that has none.
func (s *setting) wholeDay(t turnout, tours working.Plan) afternoon {
	bound, free := map[int32]int32{}, map[int][]int32{}
	for i, u := range s.units {
		first := u.locked
		if s.committed != nil {
			first = s.committed[i].stops
		}
		if len(first) > 0 {
			bound[first[0]] = int32(i)
		} else {
			free[u.vehicle] = append(free[u.vehicle], int32(i))
		}
	}
	day := afternoon{scenario: scenario{t, 1}}
	for _, tour := range tours {
		if u, known := bound[tour.Stops[0]]; known {
			day.tails = append(day.tails, tail{u, tour.Stops})
		} else if units := free[tour.Vehicle]; len(units) > 0 {
			day.tails, free[tour.Vehicle] = append(day.tails, tail{units[0], tour.Stops}), units[1:]
		}
	}
	return day
}

// morningOf returns what the vans do before the reveal when they follow the best timetables of whole routes.
func (s *setting) morningOf(eval *route.Evaluator, day afternoon) []outing {
	if s.committed != nil {
		return s.committed
	}
	morning := make([]outing, len(s.units))
	for _, t := range day.tails {
		if t.unit >= s.firstDriver {
			continue
		}
		v := s.vehicleOf(t.unit)
		begins := s.bestBeginning(eval, v, t.stops)
		_, legs := s.starts(v, t.stops, begins)
		early, _ := slices.BinarySearch(legs, s.reveal)
		switch kept := max(early, len(s.units[t.unit].locked)); {
		case kept == 0:
		case s.parcels || kept > len(t.stops) && v.End != s.in.Open:
			morning[t.unit] = outing{stops: t.stops, begins: begins, closed: true}
		case kept > len(t.stops):
			morning[t.unit] = outing{stops: t.stops, begins: begins}
		default:
			morning[t.unit] = s.waiting(v, t.stops[:kept], begins)
		}
	}
	return morning
}

// unchanged returns the plan that follows a day without drivers whoever comes.
func (s *setting) unchanged(day afternoon, scenarios []scenario) *plan {
	w := s.newWorkshop()
	p := &plan{morning: s.morningOf(w.eval, day)}
	day = w.open(nil, s.lineupOf(w, p.morning), &day).afternoon()
	for _, day.scenario = range scenarios {
		p.afternoons = append(p.afternoons, day)
	}
	return p
}

// whole returns an afternoon of a plan with its units' whole routes for tails.
func (p *plan) whole(a afternoon) afternoon {
	routes := make([][]int32, len(p.morning))
	for u := range p.morning {
		routes[u] = p.morning[u].stops
	}
	for _, t := range a.tails {
		routes[t.unit] = slices.Concat(routes[t.unit], t.stops)
	}
	a.tails = nil
	for u, stops := range routes {
		if len(stops) > 0 {
			a.tails = append(a.tails, tail{int32(u), stops})
		}
	}
	return a
}
