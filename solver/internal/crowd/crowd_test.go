package crowd_test

import (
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
	"github.com/lastleg/lastleg/solver/internal/mip"
)

// spokes has three orders that each fill a vehicle, on round trips of 60, 40 and 20. A van costs 10 + 2 a unit: 130, 90
// and 50. A driver costs half of that, and a backup van double. None comes with chance 0.1, one with 0.2, two with 0.7.
//
// Rank 1 falls back with 0.1, and costs 0.9 × 0.5 + 0.1 × 2 = 0.65 of a van. Rank 2 falls back with 0.3, and costs 0.95.
// So the best plan costs 0.65 × 130 + 0.95 × 90 + 50 = 220.
const spokes = `{
	"locations": [{"id": "depot", "x": 0, "y": 0}, {"id": "near", "x": 10, "y": 0}, {"id": "mid", "x": 0, "y": 20}, {"id": "far", "x": -30, "y": 0}],
	"vehicles": [{"id": "van", "count": 3, "start": "depot", "end": "depot", "capacity": {"kg": 1}, "costs": {"fixed": 10, "per_km": 2000}}],
	"orders": [
		{"id": "near", "location": "near", "delivery": {"kg": 1}},
		{"id": "mid", "location": "mid", "delivery": {"kg": 1}},
		{"id": "far", "location": "far", "delivery": {"kg": 1}}],
	"crowd": {
		"vehicle": {"id": "car", "start": "depot", "end": "depot", "capacity": {"kg": 1}, "costs": {"fixed": 5, "per_km": 1000}},
		"backup_vehicle": "van", "backup_factor": 2, "supply": {"distribution": [0.1, 0.2, 0.7]}},
	"options": {"max_iterations": 500, "time_limit": 120}
}`

func readSpokes(t *testing.T) *model.Problem {
	t.Helper()
	p, _, err := model.ReadProblem([]byte(spokes), model.DefaultLimits())
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func describe(solution *model.Solution) string {
	var routes []string
	for _, r := range solution.Routes {
		text := r.Vehicle
		if r.CrowdRank > 0 {
			text += fmt.Sprintf(" %d at %.2f", r.CrowdRank, *r.FallbackProbability)
		}
		for _, stop := range r.Stops[1 : len(r.Stops)-1] {
			text += " " + stop.ID
		}
		routes = append(routes, text)
	}
	return fmt.Sprintf("%.2f: %s", solution.Cost, strings.Join(routes, ", "))
}

func want[T comparable](t *testing.T, what string, got, wanted T) {
	t.Helper()
	if got != wanted {
		t.Errorf("%s: got %v, want %v", what, got, wanted)
	}
}

func TestRanksOutlookAndBaselines(t *testing.T) {
	p := readSpokes(t)
	p.Options.Compare = true
	plan := solved(t, p)
	want(t, "plan", describe(plan), "220.00: van near, car 1 at 0.10 far, car 2 at 0.30 mid")
	want(t, "most paying routes", *plan.Crowd.MostPayingRoutes, 2)
	// Nobody: 50 + 260 + 180. One driver: 50 + 65 + 180. Two: 50 + 65 + 45.
	want(t, "distribution", fmt.Sprintf("%.5v", plan.Crowd.CostDistribution), fmt.Sprintf("%.5v", []model.CostOutcome{
		{AvailableCount: 0, Probability: 0.1, Cost: 490}, {AvailableCount: 1, Probability: 0.2, Cost: 295}, {AvailableCount: 2, Probability: 0.7, Cost: 160},
	}))
	// The mean of 1.6 drivers rounds to 2.
	want(t, "baselines", describeBaselines(plan), "without_crowd 270.00 270.00 0, expected_supply 220.00 160.00 0")
}

func describeBaselines(solution *model.Solution) string {
	var texts []string
	for _, b := range solution.Baselines {
		texts = append(texts, fmt.Sprintf("%s %.2f %.2f %v", b.Name, b.Cost, b.PlannedCost, b.Unassigned))
	}
	return strings.Join(texts, ", ")
}

func TestExpectedSupplyIsNotCappedByTheBound(t *testing.T) {
	p := readSpokes(t)
	// Every rank falls back with 0.5 and costs 1.25 of a van, so none pays. The mean is 3: it hopes for 135 and pays 337.5.
	p.Crowd.Supply, p.Options.Compare = model.Supply{History: []int{0, 6}}, true
	plan := solved(t, p)
	want(t, "most paying routes", *plan.Crowd.MostPayingRoutes, 0)
	want(t, "baselines", describeBaselines(plan), "without_crowd 270.00 270.00 0, expected_supply 337.50 135.00 0")
}

func TestBoundIsLeftOutWhereItDoesNotHold(t *testing.T) {
	for name, test := range map[string]struct {
		change func(*model.Problem)
		cost   string
	}{
		// The third route is sure to fall back, at twice 50.
		"no vans":           {func(p *model.Problem) { p.Vehicles[0].Count = new(0) }, "270.00"},
		"vans can't do it":  {func(p *model.Problem) { p.Vehicles[0].MaxDistance = new(10.0) }, "270.00"},
		"vans mayn't do it": {func(p *model.Problem) { p.Orders[0].Vehicles = []string{"car"} }, "222.00"}, // 0.65 × 130 + 0.95 × 50 + 90
		// At 0.5 a van, every route costs half.
		"cheap backup": {func(p *model.Problem) { p.Crowd.BackupFactor = new(0.5) }, "135.00"},
		"paid by time": {func(p *model.Problem) { p.Crowd.Vehicle.Costs = &model.Costs{Fixed: 5, PerHour: 3600} }, "220.00"},
	} {
		p := readSpokes(t)
		test.change(p)
		plan := solved(t, p)
		want(t, name+": bound", plan.Crowd.MostPayingRoutes, nil)
		want(t, name+": cost", fmt.Sprintf("%.2f", plan.Cost), test.cost)
	}
}

func TestBoundOfThePaper(t *testing.T) {
	for flags, most := range map[string]int{
		"":                                 4, // The base case.
		"--backup-factor=1":                100,
		"--probability=0":                  0,
		"--probability=1":                  100,
		"--car-fixed=100 --car-rate=2":     0,
		"--car-fixed=100":                  4,
		"--pool=1000000 --probability=0.5": 499_785, // 0.4307 standard deviations of 500 below the mean, where P = 1/3.
		"--van-fixed=0 --car-fixed=0":      4,
		"--car-fixed=0 --car-rate=0 --pool=7 --probability=0.7": 5,
	} {
		p, err := generate.FromArgs(append([]string{"crowd", "--customers=3"}, strings.Fields(flags)...), 1)
		if err != nil {
			t.Fatal(err)
		}
		p.Options.MaxIterations = new(int64(0))
		want(t, flags, *solved(t, p).Crowd.MostPayingRoutes, most)
	}
}

func TestBackupVanMustFitTheRoute(t *testing.T) {
	p := readSpokes(t)
	p.Crowd.Vehicle.Capacity, p.Crowd.Vehicle.Skills, p.Orders[0].Skills = nil, []string{"cold"}, []string{"cold"}
	want(t, "plan", describe(solved(t, p)), "170.00: car 1 at 0.10 far, car 2 at 0.30 mid")
}

func TestManyRanksShareRungsAndArePricedOneByOne(t *testing.T) {
	p, err := generate.FromArgs([]string{"crowd", "--customers=150", "--car-capacity=30", "--van-fixed=1000", "--pool=400", "--probability=0.2"}, 1)
	if err != nil {
		t.Fatal(err)
	}
	p.Vehicles[0].Count, p.Options = new(0), model.Options{MaxIterations: new(int64(300)), TimeLimit: new(120.0)}
	plan := solved(t, p)
	if len(plan.Routes) < 70 || !slices.IsSortedFunc(plan.Routes, func(a, b model.Route) int { return int(math.Round(1e6 * (b.Distance - a.Distance))) }) {
		t.Errorf("the %d routes are not longest first: %s", len(plan.Routes), describe(plan))
	}
}

func TestRevealRegroupsTheRoutesThatFallBack(t *testing.T) {
	p := readSpokes(t)
	plan := solved(t, p)
	p.Options.Compare = true
	want(t, "one driver", describe(solved(t, reveal(t, p, plan, 1))), "295.00: van near, car 1 at 0.00 far, car 2 at 1.00 mid")
	want(t, "too many", describe(solved(t, reveal(t, p, plan, 9))), "160.00: van near, car 1 at 0.00 far, car 2 at 0.00 mid")

	// With room for two, one backup van takes both: 50 + 2 × (10 + 2 × (20 + 36.06 + 30)).
	p.Vehicles[0].Capacity["kg"], p.Crowd.Vehicle.Capacity["kg"] = 2, 2
	day := solved(t, reveal(t, p, plan, 0))
	want(t, "nobody", fmt.Sprintf("%.2f in %d", day.Cost, len(day.Routes)), "414.22 in 2")
	want(t, "baselines", describeBaselines(day), "as_planned 490.00 490.00 0")
}

func wantFault(t *testing.T, err error, pointer string) {
	t.Helper()
	var faults model.Faults
	if !errors.As(err, &faults) || !slices.ContainsFunc(faults, func(f model.Fault) bool { return strings.HasPrefix(f.Pointer, pointer) }) {
		t.Errorf("got %v, want a fault at %s", err, pointer)
	}
}

func TestRevealRefusesWhatItCannotUse(t *testing.T) {
	p := readSpokes(t)
	plan := solved(t, p)
	for _, turnout := range []model.Turnout{{Available: []string{"ann"}}, {AvailableCount: new(-1)}, {AvailableCount: new(math.MaxInt)}} {
		_, err := solver.Reveal(p, plan, turnout)
		wantFault(t, err, "/available_count")
	}
	revealed := reveal(t, p, plan, 1)
	revealed.Crowd.Planned[0].Stops[1].Arrival = 1
	wantFault(t, solver.Admit(revealed), "/crowd/planned/0/stops/1")
	_, err := solver.Solve(t.Context(), revealed, solver.Settings{})
	wantFault(t, err, "/crowd/planned/0/stops/1")
}

func TestEvaluateRanksRoutesEditedByHand(t *testing.T) {
	edited, err := model.ReadSolution([]byte(`{"routes": [
		{"vehicle": "car", "stops": [{"type": "order", "id": "near"}]},
		{"vehicle": "van", "stops": [{"type": "order", "id": "mid"}]},
		{"vehicle": "car", "stops": [{"type": "order", "id": "far"}]}]}`), model.DefaultLimits())
	if err != nil {
		t.Fatal(err)
	}
	verdict, err := solver.Evaluate(t.Context(), readSpokes(t), edited)
	if err != nil || !verdict.Valid {
		t.Fatal(verdict, err)
	}
	want(t, "plan", describe(verdict.Solution), "222.00: car 2 at 0.30 near, van mid, car 1 at 0.10 far")
}

func TestResumeGoesOnFromThePlan(t *testing.T) {
	p, err := generate.FromArgs([]string{"crowd"}, 1)
	if err != nil {
		t.Fatal(err)
	}
	p.Options = model.Options{MaxIterations: new(int64(2000)), TimeLimit: new(120.0)}
	plan := solved(t, p)
	p.Options.MaxIterations = new(int64(0))
	resumed, err := solver.Solve(t.Context(), p, solver.Settings{Resume: plan})
	if err != nil || describe(resumed) != describe(plan) {
		t.Errorf("got %v, %v; want %s", resumed, err, describe(plan))
	}
}

func TestExactProvesAndRefuses(t *testing.T) {
	if err := mip.Available(); err != nil {
		t.Skip(err)
	}
	p := readSpokes(t)
	p.Options.Method = model.MethodExact
	plan := solved(t, p)
	want(t, "proof", fmt.Sprintf("%s %.2f", plan.Status, *plan.LowerBound), "optimal 220.00")
	day := solved(t, reveal(t, p, plan, 1))
	want(t, "proof of the day", fmt.Sprintf("%s %.2f", day.Status, *day.LowerBound), "optimal 295.00")

	window := []model.Window{{Start: model.At(50), End: model.At(90)}}
	for pointer, change := range map[string]func(*model.Problem){
		"/crowd/vehicle/breaks": func(p *model.Problem) { p.Crowd.Vehicle.Breaks = []model.Break{{ID: "rest", Always: true}} },
		"/vehicles/0/costs/per_hour": func(p *model.Problem) {
			p.Orders[0].Windows, p.Vehicles[0].Costs.PerHour = window, 1
		},
		"/orders/1/pickup":         func(p *model.Problem) { p.Orders[1].Pickup = model.Load{"kg": 1} },
		"/orders/1/setup":          func(p *model.Problem) { p.Orders[1].Setup, p.Orders[1].Location = 5, "far" },
		"/initial_routes/0/locked": func(p *model.Problem) { p.InitialRoutes = []model.InitialRoute{{Vehicle: "van", Locked: 1}} },
		"/orders":                  func(p *model.Problem) { p.Orders = slices.Repeat(p.Orders, 86) },
	} {
		p := readSpokes(t)
		p.Options.Method = model.MethodExact
		change(p)
		wantFault(t, solver.Admit(p), pointer)
	}
}

func TestPublishedOptima(t *testing.T) {
	folder := os.Getenv("LASTLEG_TESTDATA")
	if folder == "" || mip.Available() != nil {
		t.Skip("needs HiGHS, and the Solomon files under LASTLEG_TESTDATA")
	}
	for name, optimum := range map[string]string{"C101": "617.18", "R105": "1134.28", "RC101": "1038.62"} {
		p, err := generate.FromArgs([]string{"crowd", filepath.Join(folder, "benchmarks", "solomon", name+".txt")}, 1)
		if err != nil {
			t.Fatal(err)
		}
		p.Options = model.Options{Method: model.MethodExact, MaxIterations: new(int64(2000)), TimeLimit: new(300.0)}
		plan := solved(t, p)
		want(t, name, fmt.Sprintf("%s %.2f", plan.Status, plan.Cost), "optimal "+optimum)
	}
}
