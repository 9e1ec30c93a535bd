package solver

import (
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/crowd"
	"github.com/lastleg/lastleg/solver/internal/exact"
	"github.com/lastleg/lastleg/solver/internal/route"
)

func crowdPlanner() planner {
	return planner{
		methods: map[model.Method]method{
			model.MethodSearch: {solve: crowd.Solve},
			model.MethodExact:  {solve: crowd.Solve, refuses: exact.Refusals, needsHiGHS: true},
		},
		refuses: crowdRefusals, locks: crowd.BrokenCommitments, baselines: crowd.Baselines, reveal: crowd.Reveal, schedule: crowd.Schedule,
	}
}

func crowdRefusals(problem *model.Problem) model.Faults {
	faults := needsAssistants(problem)
	if count := len(problem.Crowd.Vehicle.Breaks); count > route.MostBreaks {
		faults = append(faults, unsupported("/crowd/vehicle/breaks", "%d breaks are more than the %d that can be planned", count, route.MostBreaks))
	}
	return faults
}
