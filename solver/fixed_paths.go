package solver

import (
	"context"
	"slices"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/roadnet"
	"github.com/lastleg/lastleg/solver/internal/roadplan"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// fixedPathPlanner runs the planner of a variant that knows only matrices on one problem's road network.
type fixedPathPlanner struct {
	inner planner
	// paths is nil until a solve has measured the roads.
	paths *roadplan.FixedPaths
}

// onAnyRoads returns a planner as it is, or for a problem with a road network one that plans on fixed paths.
func onAnyRoads(problem *model.Problem, inner planner) planner {
	if problem.RoadNetwork == nil {
		return inner
	}
	f := &fixedPathPlanner{inner: inner}
	outer := planner{
		methods:   map[model.Method]method{},
		refuses:   f.refuses,
		locks:     f.locks,
		baselines: f.baselines,
		reveal:    inner.reveal,
		schedule:  f.schedule,
	}
	for name, m := range inner.methods {
		m.solve = surveyed(f.solver(m))
		if name == model.MethodExact {
			m.refuses = nil // Its proof would hold for these paths alone, so it refuses the roads whatever their size.
		}
		outer.methods[name] = m
	}
	return outer
}

func (f *fixedPathPlanner) refuses(problem *model.Problem) model.Faults {
	faults := tooManyPlaces(maxRoadPlaces)(problem)
	if f.inner.refuses != nil {
		faults = append(faults, f.inner.refuses(problem)...)
	}
	return faults
}

func (f *fixedPathPlanner) solver(m method) roadMethod {
	return func(run *search.Run, network *roadnet.Network, resume *model.Solution) (*model.Solution, error) {
		f.paths = roadplan.FixPaths(network)
		onMatrices := *run
		onMatrices.Watcher = func(score search.Score, draft func() *model.Solution) {
			run.Offer(score, func() *model.Solution { return f.paths.WithPaths(draft()) })
		}
		solution, err := m.solve(&onMatrices, f.paths.Problem, roadplan.WithoutPaths(resume))
		return f.paths.WithPaths(solution), err
	}
}

func (f *fixedPathPlanner) locks(problem *model.Problem) model.Faults {
	if f.inner.locks == nil || !isCommitted(problem) {
		return nil
	}
	return f.inner.locks(roadplan.FixPaths(roadnet.Surveyed(problem)).Problem)
}

func (f *fixedPathPlanner) baselines(
	run *search.Run, problem *model.Problem, solution *model.Solution,
) ([]model.Baseline, error) {
	if f.paths == nil { // The solve was stopped while it measured the roads.
		return nil, nil
	}
	onMatrices := roadplan.WithoutPaths(solution)
	baselines, err := f.inner.baselines(run, f.paths.Problem, onMatrices)
	// A baseline's plan may have taken the solution's place.
	if onRoads := f.paths.WithPaths(onMatrices); check.Judge(problem, onRoads).Valid {
		*solution = *onRoads
	}
	return baselines, err
}

func (f *fixedPathPlanner) schedule(
	ctx context.Context, problem *model.Problem, solution *model.Solution,
) *model.Solution {
	if !slices.ContainsFunc(solution.Routes, planio.Untimed) || len(roadnet.New(problem).Places) > maxRoadPlaces {
		return solution
	}
	paths := roadplan.FixPaths(roadnet.Surveyed(problem))
	return paths.WithPaths(f.inner.schedule(ctx, paths.Problem, solution))
}
