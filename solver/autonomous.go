package solver

import (
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/autonomous"
)

// maxAutonomousPlaces is below maxRoadPlaces because an autonomous vehicle takes several times the matrices.
const maxAutonomousPlaces = 2500

func autonomousPlanner() planner {
	return planner{
		methods: map[model.Method]method{
			model.MethodSearch:   {solve: surveyed(autonomous.Search)},
			model.MethodTwoPhase: {solve: surveyed(autonomous.TwoPhase), needsHiGHS: true},
			model.MethodExact:    {solve: surveyed(autonomous.Prove), refuses: autonomous.Unprovable, needsHiGHS: true},
		},
		refuses: tooManyPlaces(maxAutonomousPlaces), baselines: autonomous.Baselines, schedule: scheduleRoads,
	}
}
