package solver

import (
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/exact"
	"github.com/lastleg/lastleg/solver/internal/fleet"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/search"
)

func addStandardExact(methods map[model.Method]method) {
	methods[model.MethodExact] = method{solve: proveStandard, refuses: exact.TooLarge, needsHiGHS: true}
}

func proveStandard(run *search.Run, problem *model.Problem, resume *model.Solution) (*model.Solution, error) {
	in := instance.New(problem)
	options := fleet.Options{}
	if resume != nil {
		options.Start = planio.PlanOf(in, resume.Routes, nil)
	}
	return exact.Solve(run, in, options, &exact.Ranks{}, func(result planio.Result) *model.Solution {
		return planio.Draft(in, result)
	})
}
