package occasional

import (
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// read returns a valid solution of the same problem as a plan. It returns nil for nil, and for a solution that the
// search could not have made.
func (s *stochasticInstance) read(solution *model.Solution) *plan {
	if solution == nil {
		return nil
	}
	eval := route.NewEvaluator(s.in)
	tasks := s.in.TaskIndex()
	found := &plan{prefixes: make([]prefix, len(s.units))}
	for _, r := range committedLegs(s.in.Problem, solution) {
		u := s.unitOf(&r)
		if u == none {
			return nil
		}
		p, err := s.readPrefix(eval, u, r.Stops, tasks)
		if err != nil {
			return nil
		}
		found.prefixes[u] = p
	}
	for u := range s.units {
		if len(found.prefixes[u].stops) < len(s.units[u].locked) {
			return nil
		}
	}
	for _, given := range solution.Scenarios {
		whole := recourse{scenario: scenario{turnoutNamed(s.spec, given.Available), given.Probability}}
		for _, r := range given.Routes {
			u := s.unitOf(&r)
			if u == none {
				return nil
			}
			if stops, _, known := eval.Read(s.vehicleOf(u), tasks, r.Stops); known {
				whole.tails = append(whole.tails, tail{u, stops[1 : len(stops)-1]})
			}
		}
		found.recourses = append(found.recourses, whole)
	}
	return found
}
