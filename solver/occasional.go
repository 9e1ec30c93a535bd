package solver

import (
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/occasional"
)

func occasionalPlanner() planner {
	return planner{
		methods: map[model.Method]method{
			model.MethodSearch: {solve: occasional.Solve},
			model.MethodExact:  {solve: occasional.Solve, refuses: occasional.ExactRefusals, needsHiGHS: true},
		},
		refuses:   occasional.Refusals,
		locks:     occasional.BrokenCommitments,
		baselines: occasional.Baselines,
		reveal:    occasional.Reveal,
		schedule:  occasional.Schedule,
	}
}
