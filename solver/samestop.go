package solver

import (
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/samestop"
)

func sameStopPlanner() planner {
	return planner{
		methods: map[model.Method]method{
			model.MethodSearch: {solve: samestop.Search},
			model.MethodALNS:   {solve: samestop.Adapt},
			model.MethodExact:  {solve: samestop.Prove, refuses: samestop.Unprovable, needsHiGHS: true},
		},
		refuses: func(problem *model.Problem) model.Faults {
			return feature.Refuse(problem, "the same_stop_assistants variant", samestop.Refused...)
		},
		locks: samestop.BrokenLocks, baselines: assistant.Baselines, schedule: samestop.Schedule,
	}
}
