package solver

import (
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/samestop"
)

func sameStopPlanner() planner {
	return planner{
		methods: map[model.Method]method{
			model.MethodSearch: {solve: samestop.Search},
			model.MethodALNS:   {solve: samestop.Adapt},
			model.MethodExact:  {solve: samestop.Prove, refuses: samestop.Unprovable, needsHiGHS: true},
		},
		locks: samestop.BrokenLocks, baselines: assistant.Baselines, schedule: samestop.Schedule,
	}
}
