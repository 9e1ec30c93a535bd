package solver

import (
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/crowd"
	"github.com/lastleg/lastleg/solver/internal/exact"
)

func crowdPlanner() planner {
	return planner{
		methods: map[model.Method]method{
			model.MethodSearch: {solve: crowd.Solve},
			model.MethodExact:  {solve: crowd.Solve, refuses: exact.TooLarge, needsHiGHS: true},
		},
		locks: crowd.BrokenCommitments, baselines: crowd.Baselines, reveal: crowd.Reveal, schedule: crowd.Schedule,
	}
}
