package occasional

import (
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/fleet"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// A deterministic plan is made for a turnout that is sure to come. It is kept as a recourse whose tails are whole
// routes.

// solveDeterministic plans for one turnout with the standard search, from routes that may have other drivers. draft is
// needed if the run has a watcher.
func (s *stochasticInstance) solveDeterministic(
	run *search.Run, t turnout, start working.Plan, draft func(working.Plan) *model.Solution,
) (working.Plan, error) {
	in := s.deterministic(t)
	options := fleet.Options{Start: working.Plan{}}
	for _, r := range start {
		if in.Vehicles[r.Vehicle].Count > 0 {
			options.Start = append(options.Start, r)
		}
	}
	result, err := fleet.Solve(run, in, options, func(result planio.Result) *model.Solution {
		return draft(result.Plan)
	})
	return result.Plan, err
}

// assignUnits gives each route a unit: the one whose locked or committed stops it begins with, or else one with none.
func (s *stochasticInstance) assignUnits(t turnout, routes working.Plan) recourse {
	byFirstStop := map[int32]int32{}
	free := map[int][]int32{}
	for i, u := range s.units {
		fixed := u.locked
		if s.committed != nil {
			fixed = s.committed[i].stops
		}
		if len(fixed) > 0 {
			byFirstStop[fixed[0]] = int32(i)
		} else {
			free[u.vehicle] = append(free[u.vehicle], int32(i))
		}
	}
	whole := recourse{scenario: scenario{t, 1}}
	for _, r := range routes {
		if u, bound := byFirstStop[r.Stops[0]]; bound {
			whole.tails = append(whole.tails, tail{u, r.Stops})
		} else if units := free[r.Vehicle]; len(units) > 0 {
			whole.tails = append(whole.tails, tail{units[0], r.Stops})
			free[r.Vehicle] = units[1:]
		}
	}
	return whole
}

// prefixesOf returns what the vans do before the reveal when they follow the best timetables of whole routes.
func (w *worker) prefixesOf(whole recourse) []prefix {
	if w.committed != nil {
		return w.committed
	}
	prefixes := make([]prefix, len(w.units))
	for _, t := range whole.tails {
		if t.unit >= w.firstDriver {
			continue
		}
		v := w.vehicleOf(t.unit)
		begins := w.bestBeginning(v, t.stops)
		legs := max(w.legsBeforeReveal(v, t.stops, begins), len(w.units[t.unit].locked))
		switch {
		case legs == 0:
		case w.parcels || legs > len(t.stops):
			prefixes[t.unit] = prefix{stops: t.stops, begins: begins, closed: w.parcels || v.End != w.in.Open}
		default:
			prefixes[t.unit] = w.waitingPrefix(v, t.stops[:legs], begins)
		}
	}
	return prefixes
}

// withoutRecourse returns the plan that follows whole routes whoever comes.
func (s *stochasticInstance) withoutRecourse(whole recourse, scenarios []scenario) *plan {
	w := s.newWorker()
	p := &plan{prefixes: w.prefixesOf(whole)}
	solution := w.newSolution()
	solution.load(w.firstStageOf(p.prefixes), &whole)
	same := solution.recourse()
	for _, each := range scenarios {
		same.scenario = each
		p.recourses = append(p.recourses, same)
	}
	return p
}

// withRecourse returns the plan that follows whole routes until the reveal, and then replans each of the few scenarios.
func (p *planner) withRecourse(run *search.Run, whole recourse) *plan {
	return p.replan(run, &plan{p.newWorker().prefixesOf(whole), []recourse{whole}}, p.few)
}

// reversible indexes the vans' whole routes that are valid backward at the same cost, where that can matter.
func (s *stochasticInstance) reversible(whole recourse) (indices []int) {
	if s.parcels || s.committed != nil {
		return nil
	}
	eval := s.newWorker().eval
	for i, t := range whole.tails {
		if t.unit >= s.firstDriver || len(t.stops) < 2 || len(s.units[t.unit].locked) > 0 {
			continue
		}
		v := s.vehicleOf(t.unit)
		stops := slices.Concat([]int32{v.Start}, t.stops, []int32{v.End})
		forward, _ := eval.Price(v, stops)
		slices.Reverse(stops[1 : len(stops)-1])
		backward, valid := eval.Price(v, stops)
		if valid && sameCost(forward, backward) {
			indices = append(indices, i)
		}
	}
	return indices
}

// reversed returns a copy in which the routes at these indices are driven backward.
func reversed(whole recourse, indices []int) recourse {
	whole.tails = slices.Clone(whole.tails)
	for _, i := range indices {
		whole.tails[i].stops = slices.Clone(whole.tails[i].stops)
		slices.Reverse(whole.tails[i].stops)
	}
	return whole
}
