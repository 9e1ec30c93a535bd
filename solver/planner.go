package solver

import (
	"context"
	"fmt"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/mip"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// planner is what a variant can do. Every function but those of its methods is optional.
type planner struct {
	methods map[model.Method]method
	// refuses names the limits of size that hold for every method. Package feature says which features they honour.
	refuses func(*model.Problem) model.Faults
	// locks names the locked stops that can't be kept. It needs the travel times.
	locks func(*model.Problem) model.Faults
	// baselines prices the variant's simpler policies beside a checked solution.
	baselines func(*search.Run, *model.Problem, *model.Solution) ([]model.Baseline, error)
	// reveal returns the problem of the rest of the day.
	reveal func(*model.Problem, *model.Solution, model.Turnout) (*model.Problem, error)
	// schedule returns a copy of a solution in which each route without times has its best timetable.
	schedule func(context.Context, *model.Problem, *model.Solution) *model.Solution
}

// method is one algorithm of a variant.
type method struct {
	// refuses names the further limits of size of this method.
	refuses    func(*model.Problem) model.Faults
	needsHiGHS bool
	// solve returns a draft for the checker to complete. resume is nil, or a valid plan to go on from.
	solve func(run *search.Run, problem *model.Problem, resume *model.Solution) (*model.Solution, error)
}

func plannerOf(problem *model.Problem) planner {
	switch problem.Variant() {
	case model.VariantCrowd:
		return onAnyRoads(problem, crowdPlanner())
	case model.VariantOccasional:
		return occasionalPlanner()
	case model.VariantSameStop:
		return onAnyRoads(problem, sameStopPlanner())
	case model.VariantRendezvous:
		return onAnyRoads(problem, rendezvousPlanner())
	case model.VariantAutonomous:
		return autonomousPlanner()
	default:
		if problem.RoadNetwork != nil {
			return roadPlanner()
		}
		return standardPlanner()
	}
}

// Admit returns every reason for which Solve would refuse a valid problem: features that its variant or method can't
// honour, and locked stops that can't be kept. It skips what needs a provider's travel times.
func Admit(problem *model.Problem) model.Faults {
	p := plannerOf(problem)
	if _, faults := p.method(problem); len(faults) > 0 || p.locks == nil || len(unresolvedProviders(problem)) > 0 {
		return faults
	}
	return p.locks(problem)
}

// method returns the method that the problem asks for, and all that keeps it from running.
func (p planner) method(problem *model.Problem) (m method, faults model.Faults) {
	name := problem.Options.ChosenMethod()
	m, known := p.methods[name]
	if !known {
		faults = append(faults, unsupported("/options/method", "the %s variant has no method %q; it has %q",
			problem.Variant(), name, feature.Methods(problem.Variant())))
	}
	if m.needsHiGHS {
		if err := mip.Available(); err != nil {
			faults = append(faults, unsupported("/options/method", "%v", err))
		}
	}
	unhonoured := feature.Refusals(problem, roadsOf{problem})
	faults = slices.Concat(faults, tooManyBreaks(problem), tooManyCrowdBreaks(problem), unhonoured)
	for _, refuses := range []func(*model.Problem) model.Faults{p.refuses, m.refuses} {
		if refuses != nil {
			faults = append(faults, refuses(problem)...)
		}
	}
	return m, faults
}

func tooManyBreaks(problem *model.Problem) model.Faults {
	var faults model.Faults
	for i := range problem.Vehicles {
		if count := len(problem.Vehicles[i].Breaks); count > route.MaxBreaks {
			faults = append(faults, breaksOverLimit(fmt.Sprintf("/vehicles/%d/breaks", i), count))
		}
	}
	return faults
}

func tooManyCrowdBreaks(problem *model.Problem) model.Faults {
	if problem.Crowd == nil || len(problem.Crowd.Vehicle.Breaks) <= route.MaxBreaks {
		return nil
	}
	return model.Faults{breaksOverLimit("/crowd/vehicle/breaks", len(problem.Crowd.Vehicle.Breaks))}
}

func breaksOverLimit(pointer string, count int) model.Fault {
	return unsupported(pointer, "%d breaks are more than the %d that can be planned", count, route.MaxBreaks)
}

func unsupported(pointer, format string, values ...any) model.Fault {
	return model.Fault{Code: model.CodeUnsupported, Pointer: pointer, Message: fmt.Sprintf(format, values...)}
}

// Reveal returns the problem of the rest of the day, once it is known who turned up for a planned one.
// The error is model.Faults, with pointers into the turnout.
func Reveal(problem *model.Problem, solution *model.Solution, turnout model.Turnout) (*model.Problem, error) {
	if reveal := plannerOf(problem).reveal; reveal != nil {
		return reveal(problem, solution, turnout)
	}
	return nil, model.Faults{unsupported("", "the %s variant has no drivers to reveal", problem.Variant())}
}
