package solver

import (
	"context"
	"fmt"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/autonomous"
	"github.com/lastleg/lastleg/solver/internal/exact"
	"github.com/lastleg/lastleg/solver/internal/fleet"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/roadnet"
	"github.com/lastleg/lastleg/solver/internal/roadplan"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// maxRoadPlaces bounds the different locations at which vehicles stop on a road network: each pair is measured.
const maxRoadPlaces = 5000

// maxTasksLegByLeg is the size up to which the search of a standard problem chooses each leg's way as it goes, as that
// of autonomous vans does. A larger one gains more from the speed of fixed paths.
const maxTasksLegByLeg = 12

func roadPlanner() planner {
	return planner{
		methods: map[model.Method]method{
			model.MethodSearch: {solve: surveyed(searchRoads)},
			model.MethodExact:  {solve: surveyed(proveRoads), refuses: exact.TooLarge, needsHiGHS: true},
		},
		refuses: tooManyPlaces(maxRoadPlaces), locks: brokenRoadLocks, schedule: scheduleRoads,
	}
}

// tooManyPlaces returns a refusal of problems whose vehicles stop at more than limit locations.
func tooManyPlaces(limit int) func(*model.Problem) model.Faults {
	return func(problem *model.Problem) model.Faults {
		places := len(roadnet.New(problem).Places)
		if places <= limit {
			return nil
		}
		return model.Faults{unsupported("/road_network",
			"vehicles stop at %d different locations, and this variant can plan for %d on a road network",
			places, limit)}
	}
}

// roadsOf answers the table of features' questions about a problem's road network.
type roadsOf struct{ problem *model.Problem }

func (r roadsOf) OfferChoice() bool {
	network := roadnet.New(r.problem)
	return hasChoices(network) || network.Rounded
}

func (r roadsOf) LimitNeedsOtherPaths() bool {
	return slices.ContainsFunc(roadnet.New(r.problem).Classes, (*roadnet.Class).LimitNeedsOtherPaths)
}

func searchRoads(run *search.Run, network *roadnet.Network, resume *model.Solution) (*model.Solution, error) {
	problem := network.Problem
	if len(problem.Orders)+2*len(problem.Shipments) <= maxTasksLegByLeg && hasChoices(network) && !hasLocks(problem) {
		return autonomous.Search(run, network, resume)
	}
	return roadplan.Solve(run, network, resume)
}

func hasChoices(network *roadnet.Network) bool {
	return network.Choices(roadnet.Quickest, network.Problem.Vehicles) ||
		network.Choices(roadnet.Shortest, network.Problem.Vehicles)
}

// roadMethod solves on roads that have been measured.
type roadMethod func(run *search.Run, network *roadnet.Network, resume *model.Solution) (*model.Solution, error)

// surveyed returns a method that measures the roads and then solves on them.
func surveyed(solve roadMethod) func(*search.Run, *model.Problem, *model.Solution) (*model.Solution, error) {
	return func(run *search.Run, problem *model.Problem, resume *model.Solution) (*model.Solution, error) {
		if network := roadplan.Survey(run, problem); network != nil {
			return solve(run, network, resume)
		}
		if resume == nil && isCommitted(problem) {
			return nil, fmt.Errorf("measuring the roads: %w", run.Context.Err())
		}
		return roadplan.Unplanned(problem, resume), nil
	}
}

func hasLocks(problem *model.Problem) bool {
	return slices.ContainsFunc(problem.InitialRoutes, func(r model.InitialRoute) bool { return r.Locked > 0 })
}

// isCommitted reports whether the problem has stops or routes that must stay, so that no empty plan is valid.
func isCommitted(problem *model.Problem) bool {
	return hasLocks(problem) || problem.Crowd != nil && len(problem.Crowd.Planned) > 0
}

func brokenRoadLocks(problem *model.Problem) model.Faults {
	if !hasLocks(problem) {
		return nil
	}
	return roadplan.BrokenLocks(roadnet.Surveyed(problem))
}

// scheduleRoads leaves routes without times, for the checker to point out, where there are too many places to measure.
func scheduleRoads(ctx context.Context, problem *model.Problem, solution *model.Solution) *model.Solution {
	if len(roadnet.New(problem).Places) > maxRoadPlaces {
		return solution
	}
	return roadplan.Schedule(ctx, problem, solution)
}

func proveRoads(run *search.Run, network *roadnet.Network, resume *model.Solution) (*model.Solution, error) {
	reduction := roadplan.Reduce(network, roadnet.Cheapest)
	options := fleet.Options{}
	if resume != nil {
		options.Start = planio.PlanOf(reduction.Instance, resume.Routes, nil)
	}
	return exact.Solve(run, reduction.Instance, options, &exact.Ranks{}, reduction.Draft)
}
