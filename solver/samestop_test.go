package solver_test

import (
	"testing"

	"github.com/lastleg/lastleg/internal/generate"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

func robotDay(t *testing.T) *model.Problem {
	t.Helper()
	p, err := generate.FromArgs([]string{"robots", "--customers=20"}, 1)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestRobotsSaveOnTheirBaseline(t *testing.T) {
	p := robotDay(t)
	p.Options = model.Options{MaxIterations: new(int64(500)), TimeLimit: new(600.0), Compare: true}
	solution, err := solver.Solve(t.Context(), p, solver.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	if b := solution.Baselines; len(b) != 1 || b[0].Name != "without_assistants" || b[0].Cost <= solution.Cost {
		t.Errorf("the plan costs %v, against %+v", solution.Cost, b)
	}
}

func TestRobotsRefuseWhatTheyCannotHonour(t *testing.T) {
	p := robotDay(t)
	p.Vehicles[0].Breaks = []model.Break{{ID: "lunch", Duration: 1800, Always: true}}
	p.Orders[3].LateCostPerHour = new(10.0)
	faults := solver.Admit(p)
	if len(faults) != 2 || faults[0].Pointer != "/vehicles/0/breaks" || faults[1].Pointer != "/orders/3/late_cost_per_hour" || faults[0].Code != model.CodeUnsupported {
		t.Errorf("got %v", faults)
	}
}
