package solver

import (
	"fmt"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/autonomous"
)

// mostAutonomousPlaces is below mostRoadPlaces because an autonomous vehicle takes several times the matrices.
const mostAutonomousPlaces = 2500

func autonomousPlanner() planner {
	return planner{
		methods: map[model.Method]method{
			model.MethodSearch:   {solve: surveyed(autonomous.Search)},
			model.MethodTwoPhase: {solve: surveyed(autonomous.TwoPhase), needsHiGHS: true},
			model.MethodExact:    {solve: surveyed(autonomous.Prove), refuses: autonomous.Unprovable, needsHiGHS: true},
		},
		refuses: autonomousRefusals, baselines: autonomous.Baselines, schedule: scheduleRoads,
	}
}

func autonomousRefusals(problem *model.Problem) model.Faults {
	faults := refuseOnRoads(problem, mostAutonomousPlaces)
	for i := range problem.Vehicles {
		if v := &problem.Vehicles[i]; v.Autonomous != nil && len(v.Breaks) > 0 {
			faults = append(faults, unsupported(fmt.Sprintf("/vehicles/%d/breaks", i), "an autonomous vehicle has no driver to take breaks"))
		}
	}
	for i, given := range problem.InitialRoutes {
		if given.Locked > 0 {
			faults = append(faults, unsupported(fmt.Sprintf("/initial_routes/%d/locked", i), "the autonomous variant can't honour locked stops"))
		}
	}
	return faults
}
