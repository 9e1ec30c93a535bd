package solver

import (
	"fmt"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/fleet"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
)

func standardPlanner() planner {
	methods := map[model.Method]method{model.MethodSearch: {solve: searchStandard}}
	addStandardExact(methods)
	return planner{methods: methods, refuses: needsAssistants, locks: brokenLocks, schedule: fleet.Schedule}
}

func searchStandard(run *search.Run, problem *model.Problem, resume *model.Solution) (*model.Solution, error) {
	in, options := instance.New(problem), fleet.Options{}
	if resume != nil {
		options.Start = fleet.PlanOf(in, resume.Routes, nil)
	}
	result, err := fleet.Solve(run, in, options, nil)
	if err != nil {
		return nil, err
	}
	return fleet.Draft(in, result), nil
}

// needsAssistants refuses, for a variant without assistants, the orders that only one may serve.
func needsAssistants(problem *model.Problem) (faults model.Faults) {
	for i := range problem.Orders {
		if problem.Orders[i].ServedBy == model.ServedByAssistant {
			faults = append(faults, unsupported(fmt.Sprintf("/orders/%d/served_by", i), "no vehicle has assistants to serve this order"))
		}
	}
	return faults
}

// brokenLocks names the locked stops that no route can begin with.
func brokenLocks(problem *model.Problem) model.Faults {
	for _, given := range problem.InitialRoutes {
		if given.Locked > 0 {
			_, _, faults := fleet.WarmStart(instance.New(problem))
			return faults
		}
	}
	return nil
}
