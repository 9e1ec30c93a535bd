package solver

import (
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/fleet"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/search"
)

func standardPlanner() planner {
	methods := map[model.Method]method{model.MethodSearch: {solve: searchStandard}}
	addStandardExact(methods)
	return planner{methods: methods, refuses: needsAssistants, locks: brokenLocks, schedule: planio.Schedule}
}

func searchStandard(run *search.Run, problem *model.Problem, resume *model.Solution) (*model.Solution, error) {
	in, options := instance.New(problem), fleet.Options{}
	if resume != nil {
		options.Start = planio.PlanOf(in, resume.Routes, nil)
	}
	result, err := fleet.Solve(run, in, options, nil)
	if err != nil {
		return nil, err
	}
	return planio.Draft(in, result), nil
}

// needsAssistants refuses, for a variant without assistants, the orders that only one may serve.
func needsAssistants(problem *model.Problem) model.Faults {
	return feature.Refuse(problem, "a fleet without assistants", feature.AssistantOnly)
}

// brokenLocks names the locked stops that no route can begin with.
func brokenLocks(problem *model.Problem) model.Faults {
	for _, given := range problem.InitialRoutes {
		if given.Locked > 0 {
			_, _, faults := planio.WarmStart(instance.New(problem))
			return faults
		}
	}
	return nil
}
