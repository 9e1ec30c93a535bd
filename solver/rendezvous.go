package solver

import (
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/rendezvous"
)

func rendezvousPlanner() planner {
	return planner{
		methods: map[model.Method]method{
			model.MethodSearch:  {solve: rendezvous.Search},
			model.MethodExact:   {solve: rendezvous.Prove},
			model.MethodGenetic: {solve: rendezvous.Genetic},
		},
		baselines: assistant.Baselines,
		schedule:  rendezvous.Schedule,
	}
}
