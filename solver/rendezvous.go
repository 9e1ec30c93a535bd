package solver

import (
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/rendezvous"
)

func rendezvousPlanner() planner {
	return planner{
		methods: map[model.Method]method{
			model.MethodSearch: {solve: rendezvous.Search},
			model.MethodExact: {solve: rendezvous.Prove, refuses: func(problem *model.Problem) model.Faults {
				return feature.Refuse(problem, "the exact method", feature.SeveralWindows)
			}},
			model.MethodGenetic: {solve: rendezvous.Genetic, refuses: func(problem *model.Problem) model.Faults {
				return feature.Refuse(problem, "the genetic method", feature.Parking, feature.AssistantOnly, feature.Penalties, feature.Release)
			}},
		},
		refuses: func(problem *model.Problem) model.Faults {
			return feature.Refuse(problem, "the rendezvous variant",
				feature.Shipments, feature.Breaks, feature.Reloads, feature.Setup, feature.InitialRoutes)
		},
		baselines: assistant.Baselines,
		schedule:  rendezvous.Schedule,
	}
}
