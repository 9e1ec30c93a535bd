package occasional_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/internal/generate"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// street is a line with the depot at 0, orders at -30 and 20, and a driver who lives at 25 and comes half the time.
// The one van has 100 seconds, so it must leave before the reveal to serve the west, and can't then wait to serve the
// east.
const street = `{
	"locations": [{"id": "depot", "x": 0, "y": 0}, {"id": "west", "x": -30, "y": 0}, {"id": "east", "x": 20, "y": 0}, {"id": "home", "x": 25, "y": 0}],
	"vehicles": [{"id": "van", "start": "depot", "end": "depot", "shift": {"end": 100}}],
	"orders": [{"id": "west", "location": "west"}, {"id": "east", "location": "east", "penalty": 100}],
	"occasional_drivers": {"reveal_time": 30, %s
		"drivers": [{"vehicle": {"id": "od", "start": "depot", "end": "home", "costs": {"fixed": 4, "per_km": 1000}}, "probability": 0.5}]}
}`

func streetWith(t *testing.T, fields string) *model.Problem {
	t.Helper()
	p, _, err := model.ReadProblem(fmt.Appendf(nil, street, fields), model.DefaultLimits())
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func generated(t *testing.T, seed int64, arguments string) *model.Problem {
	t.Helper()
	p, err := generate.FromArgs(strings.Fields(arguments), seed)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-4 }

func TestBaselinesOnAStreet(t *testing.T) {
	p := streetWith(t, "")
	p.Options.Compare = true
	solution := solve(t, p, 500)
	// The van is in the west at the reveal. It then drives 100 in all, or 60 while the driver gets 4 for no detour.
	if !near(solution.Cost, (100+64)/2.0) || len(solution.Routes) != 1 || solution.Routes[0].Stops[1].ID != "west" {
		t.Errorf("the plan is %s", asJSON(solution))
	}
	// no_risk gets the direction that goes west first: the other has served the east by the reveal.
	want := map[string][2]float64{
		"no_risk":             {82, 100},
		"medium_risk":         {82, 64},
		"high_risk":           {82, 64},
		"without_drivers":     {100, 100},
		"perfect_information": {82, 82},
	}
	for _, b := range solution.Baselines {
		if !near(b.Cost, want[b.Name][0]) || !near(b.PlannedCost, want[b.Name][1]) || b.Unassigned != 0 {
			t.Errorf("%+v, want %v", b, want[b.Name])
		}
	}
}

func TestParcelsStayAboard(t *testing.T) {
	// With the east aboard the van drives 100 every day. Without, it is 60 + (4 + the penalty of 100) / 2 = 112.
	if solution := solve(t, streetWith(t, `"goods": "parcels",`), 500); !near(solution.Cost, 100) {
		t.Errorf("the plan is %s", asJSON(solution))
	}
}

func TestEvaluatingAnOrderOfStops(t *testing.T) {
	const west, east = `{"type": "order", "id": "west"}`, `{"type": "order", "id": "east"}`
	edited, err := model.ReadSolution([]byte(`{"routes": [{"vehicle": "van", "stops": [`+west+`]}], "scenarios": [
		{"probability": 0.5, "routes": [{"vehicle": "van", "stops": [`+west+`,`+east+`]}]},
		{"probability": 0.5, "available": ["od"], "routes": [{"vehicle": "van", "stops": [`+west+
		`]}, {"vehicle": "od", "stops": [`+east+`]}]}]}`), model.DefaultLimits())
	if err != nil {
		t.Fatal(err)
	}
	p := streetWith(t, "")
	if verdict, err := solver.Evaluate(t.Context(), p, edited); err != nil || !verdict.Valid ||
		!near(verdict.Solution.Cost, 82) {
		t.Fatalf("%v %s", err, asJSON(verdict))
	}
	slices.Reverse(edited.Scenarios[0].Routes[0].Stops)
	if verdict, err := solver.Evaluate(t.Context(), p, edited); err != nil || verdict.Valid {
		t.Errorf("a morning that depends on who comes is accepted: %v", err)
	}
}

func TestRefusals(t *testing.T) {
	committed := func(stops ...string) string {
		return `"committed": [{"vehicle": "van", "cost": 0, "distance": 0, "duration": 0, "stops": [` +
			strings.Join(stops, ",") + `]}],`
	}
	order := func(id string, time int) string {
		return fmt.Sprintf(
			`{"type": "order", "id": %q, "location": %[1]q, "arrival": %d, "start": %[2]d, "departure": %[2]d}`, id,
			time)
	}
	const start = `{"type": "start", "location": "depot", "arrival": 0, "start": 0, "departure": 0}`
	for _, test := range []struct {
		name, fields string
		change       func(p *model.Problem)
		pointer      string
	}{
		{
			"a break", "", func(p *model.Problem) { p.Vehicles[0].Breaks = []model.Break{{ID: "lunch", Always: true}} },
			"/vehicles/0/breaks",
		},
		{"a driver's reload", "", func(p *model.Problem) {
			p.OccasionalDrivers.Drivers[0].Vehicle.ReloadLocations = []string{"depot"}
		}, "/occasional_drivers/drivers/0/vehicle/reload_locations"},
		{"a lock on a driver", "", func(p *model.Problem) {
			p.InitialRoutes = []model.InitialRoute{
				{Vehicle: "od", Stops: []model.StopRef{{Type: model.StopOrder, ID: "east"}}, Locked: 1},
			}
		}, "/initial_routes/0/locked"},
		{"a proof from a sample", "", func(p *model.Problem) {
			*p = *generated(t, 1, "occasional --drivers=9")
			p.Options.Method = model.MethodExact
		}, "/occasional_drivers/drivers"},
		{
			"too large a solution", "",
			func(p *model.Problem) { *p = *generated(t, 1, "occasional --drivers=8 --customers=4000") }, "/orders",
		},
		{"no leg", committed(start), nil, "/occasional_drivers/committed/0"},
		{"no start", committed(order("west", 30)), nil, "/occasional_drivers/committed/0"},
		{"too fast", committed(start, order("west", 10), order("east", 60)), nil, "/occasional_drivers/committed/0"},
		{
			"an order twice", committed(start, order("east", 20), order("east", 20)), nil,
			"/occasional_drivers/committed/0",
		},
	} {
		p := streetWith(t, test.fields)
		if test.change != nil {
			test.change(p)
		}
		faults := solver.Admit(p)
		if !slices.ContainsFunc(faults, func(f model.Fault) bool { return f.Pointer == test.pointer }) {
			t.Errorf("%s: %v", test.name, faults)
		}
	}
}

func TestRevealNamesUnknownDrivers(t *testing.T) {
	p := streetWith(t, "")
	solution := solve(t, p, 0)
	for pointer, came := range map[string]model.Turnout{
		"/available":   {AvailableCount: new(1)},
		"/available/0": {Available: []string{"van"}},
		"/available/1": {Available: []string{"od", "od"}},
	} {
		var faults model.Faults
		if _, err := solver.Reveal(p, solution, came); !errors.As(err, &faults) || faults[0].Pointer != pointer {
			t.Errorf("%+v: %v", came, err)
		}
	}
}

func TestRevealOfATurnoutThatWasNotSampled(t *testing.T) {
	p := generated(t, 1, "occasional-shop --orders=50 --drivers=12")
	solution := solve(t, p, 3000)
	if e := solution.Estimate; e == nil || e.StandardError <= 0 || math.Abs(e.Cost-solution.Cost) > 0.05*solution.Cost {
		t.Fatalf("the estimate of a cost of %v is %+v", solution.Cost, e)
	}
	came := []string{"customer-2", "customer-11"}
	if slices.ContainsFunc(solution.Scenarios, func(s model.ScenarioPlan) bool {
		return slices.Equal(s.Available, came)
	}) {
		t.Fatal("the turnout was sampled")
	}
	day := solve(t, reveal(t, p, solution, came), 1000)
	if len(day.Scenarios) != 1 || !slices.Equal(day.Scenarios[0].Available, came) || day.Estimate != nil ||
		day.Status != model.StatusFeasible {
		t.Errorf("the day is %s", asJSON(day))
	}
	if len(solution.Routes) == 0 || !bytes.Equal(asJSON(day.Routes), asJSON(solution.Routes)) {
		t.Errorf("the morning was %s and is %s", asJSON(solution.Routes), asJSON(day.Routes))
	}
}

func TestAStoppedPlanIsNoWorseThanItsBaselines(t *testing.T) {
	p := generated(t, 1, "occasional --customers=60 --drivers=10")
	p.Options.Compare = true
	p.Options.TimeLimit = new(600.0)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	solution, err := solver.Solve(ctx, p, solver.Settings{OnPlan: func(*model.Solution) { stop() }})
	if err != nil || len(solution.Baselines) != 5 {
		t.Fatal(err)
	}
	for _, b := range solution.Baselines[:4] {
		if (search.Score{Missing: b.Unassigned, Cost: b.Cost}).Less(scoreOf(p, solution)) {
			t.Errorf("the plan costs %v beside %+v", solution.Cost, b)
		}
	}
}

func TestThreadsAreRepeatable(t *testing.T) {
	p := generated(t, 2, "occasional --customers=30 --drivers=5")
	p.Options.Threads = new(3)
	first := solve(t, p, 1500)
	second := solve(t, p, 1500)
	if !bytes.Equal(asJSON(first.Scenarios), asJSON(second.Scenarios)) {
		t.Errorf("one seed gave %v and %v", first.Cost, second.Cost)
	}
}

func TestDaysWithNothingToPlan(t *testing.T) {
	for name, test := range map[string]struct {
		change func(p *model.Problem)
		cost   float64
	}{
		"no orders": {func(p *model.Problem) { p.Orders = nil }, 0},
		// The driver goes 60 out of their way for the west.
		"no vans":              {func(p *model.Problem) { p.Vehicles = nil }, (100 + 64) / 2},
		"a driver who's never": {func(p *model.Problem) { p.OccasionalDrivers.Drivers[0].Probability = new(0.0) }, 100},
		"a reveal at night":    {func(p *model.Problem) { p.OccasionalDrivers.RevealTime = *model.At(1e6) }, 100},
		"a million vans":       {func(p *model.Problem) { p.Vehicles[0].Count = new(1_000_000) }, 82},
	} {
		for _, method := range []model.Method{model.MethodSearch, model.MethodExact} {
			t.Run(name+"/"+string(method), func(t *testing.T) {
				if method == model.MethodExact {
					needHiGHS(t)
				}
				p := streetWith(t, "")
				test.change(p)
				p.Options.Method = method
				p.Options.Compare = true
				if name == "a reveal at night" {
					p.OccasionalDrivers.Drivers[0].Vehicle.Shift.End = model.At(100)
				}
				if solution := solve(t, p, 300); !near(solution.Cost, test.cost) {
					t.Errorf("the plan is %s", asJSON(solution))
				}
			})
		}
	}
}

func TestAShiftThatEndsBeforeTheReveal(t *testing.T) {
	for name, test := range map[string]struct {
		change func(p *model.Problem)
		cost   float64
	}{
		// The van drives 60 to the west and 40 to the east.
		"a driver's": {func(p *model.Problem) { p.OccasionalDrivers.Drivers[0].Vehicle.Shift.End = model.At(29) }, 100},
		// The van can't wait to see whether the driver comes, so it does all that it may need to.
		"a van's": {func(p *model.Problem) { p.OccasionalDrivers.RevealTime = *model.At(101) }, 100},
	} {
		for _, release := range []*model.Time{nil, model.At(0)} {
			p := streetWith(t, "")
			p.Orders[1].Release = release
			p.Options.Compare = true
			test.change(p)
			if solution := solve(t, p, 300); !near(solution.Cost, test.cost) {
				t.Errorf("%s: the plan is %s", name, asJSON(solution))
			}
		}
	}
}

func TestPublishedOptima(t *testing.T) {
	folder := os.Getenv("LASTLEG_TESTDATA")
	if folder == "" {
		t.Skip("LASTLEG_TESTDATA is unset")
	}
	needHiGHS(t)
	table, err := os.ReadFile(filepath.Join(folder, "benchmarks", "occasional.csv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Fields(string(table))[1:] {
		var customers, drivers, seed int64
		var best float64
		if _, err := fmt.Sscanf(line, "%d,%d,%d,%g", &customers, &drivers, &seed, &best); err != nil {
			t.Fatal(err)
		}
		p := generated(t, seed, fmt.Sprintf("occasional --customers=%d --drivers=%d", customers, drivers))
		p.Options.Method = model.MethodExact
		if solution := solve(t, p, 0); !near(solution.Cost, best) || solution.Status != model.StatusOptimal {
			t.Errorf("%s: %v, %s", line, solution.Cost, solution.Status)
		}
	}
}
