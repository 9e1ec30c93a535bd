package samestop

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/internal/generate"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// street returns a day on a line, with a van at 10 m/s whose every second costs 1 and robots at 1 m/s. The places are
// the depot at 0, "a" at 1000, "bay" at 1010, "b" at 1020, "c" at 1030 and "far" at 5000.
func street(t *testing.T, van, robots, rest string) *model.Problem {
	t.Helper()
	p, _, err := model.ReadProblem(fmt.Appendf(nil, `{
		"locations": [{"id": "depot", "x": 0, "y": 0}, {"id": "a", "x": 1000, "y": 0}, {"id": "bay", "x": 1010, "y": 0},
			{"id": "b", "x": 1020, "y": 0}, {"id": "c", "x": 1030, "y": 0}, {"id": "far", "x": 5000, "y": 0}],
		"profiles": [{"id": "van", "speed_kmh": 36}, {"id": "robot"}],
		"vehicles": [{"id": "van", "start": "depot", "end": "depot", "costs": {"per_hour": 3600}, %s
			"assistants": {%s "mode": "same_stop", "profile": "robot", "radius": 50}}],
		%s}`, van, robots, rest), model.DefaultLimits())
	if err != nil {
		t.Fatal(err)
	}
	return p
}

const threeOrders = `"orders": [
	{"id": "a", "location": "a", "service": 100, "assistant_service": 70, "delivery": {"kg": 4}},
	{"id": "b", "location": "b", "service": 100, "assistant_service": 70, "delivery": {"kg": 4}},
	{"id": "c", "location": "c", "service": 100, "assistant_service": 70, "delivery": {"kg": 4}}]`

func TestWorkedExamples(t *testing.T) {
	for _, c := range []struct {
		name, van, robots, rest string
		cost, sorties           float64
	}{
		// From b the slower robot takes 20 + 70 + 20 s, against 130 s from either end. The van drives 204 s.
		{"the middle order is the stop", "", `"count": 2,`, threeOrders, 204 + 110, 2},
		// One robot goes from b to c in 90 s while the driver serves b, and a takes a stop of its own.
		{"one robot", "", "", threeOrders, 204 + 200, 1},
		// The van parks at 1010, and the robot for c takes 20 + 70 + 20 s.
		{"parking", "", `"count": 3,`, `"parking": ["bay"],` + threeOrders, 202 + 110, 3},
		{
			"launch and recovery hold the van up", "", `"count": 2, "launch_time": 3, "recovery_time": 4,`,
			threeOrders, 204 + 117, 2,
		},
		// The second robot would save 90 s and the first 102 s.
		{"a robot's fixed cost", "", `"count": 2, "costs": {"fixed": 95},`, threeOrders, 404 + 95, 1},
		// Both must go out for the 12 kg to fit, whatever they cost.
		{
			"extra capacity", `"capacity": {"kg": 6},`,
			`"count": 2, "extra_capacity": {"kg": 3}, "costs": {"fixed": 500},`, threeOrders, 314 + 1000, 2,
		},
		// The robot must leave a by 180 to be at b by 200, and the driver can't start before 500: 100 + 320 + 10 + 100.
		{"a robot leaves before the van's window opens", "", "", `"orders": [
			{"id": "a", "location": "a", "service": 10, "windows": [{"start": 500}]},
			{"id": "b", "location": "b", "served_by": "assistant", "windows": [{"end": 200}]}]`, 530, 1},
		// The driver must start at 100. The robot stays aboard until 480, and is back at 520.
		{"a robot that would be early leaves later", "", `"max_wait": 0,`, `"orders": [
			{"id": "a", "location": "a", "windows": [{"end": 100}]},
			{"id": "b", "location": "b", "served_by": "assistant", "windows": [{"start": 500}]}]`, 620, 1},
	} {
		for name, m := range map[string]method{"search": Search, "exact": Prove} {
			t.Run(c.name+"/"+name, func(t *testing.T) {
				if name == "exact" {
					needHiGHS(t)
				}
				solution := solve(t, m, street(t, c.van, c.robots, c.rest), 500, nil)
				sorties := solution.Stats.Counts["served_by_assistants"]
				if math.Abs(solution.Cost-c.cost) > 1e-6 || sorties != c.sorties {
					t.Errorf("the plan costs %v with %v sorties, not %v with %v", solution.Cost, sorties,
						c.cost, c.sorties)
				}
			})
		}
	}
}

func TestReasons(t *testing.T) {
	for want, order := range map[string]string{
		"unreachable":  `"location": "far"`,
		"capacity":     `"location": "b", "delivery": {"kg": 11}`,
		"time_window":  `"location": "b", "windows": [{"end": 110}]`,
		"skills":       `"location": "b", "skills": ["cold"]`,
		"not_worth_it": `"location": "b", "penalty": 1`,
		"no_room":      `"location": "b", "priority": 0`,
	} {
		rival := ""
		if want == "no_room" {
			rival = `{"id": "c", "location": "c", "served_by": "assistant", "priority": 1},`
		}
		p := street(t, "", `"capacity": {"kg": 10},`,
			`"orders": [{"id": "a", "location": "a"}, `+rival+`{"id": "x", "served_by": "assistant", `+order+`}]`)
		left := solve(t, Search, p, 100, nil).Unassigned
		if len(left) != 1 || left[0].ID != "x" || left[0].Reasons[0].Code != want {
			t.Errorf("got %v, not %s", left, want)
		}
	}
}

func TestLockedStopsStayAndLaunchRobots(t *testing.T) {
	const lock = `"initial_routes": [{"vehicle": "van", "stops": [{"type": "order", "id": "c"}], "locked": 1}],`
	// From c the robot for a takes 30 + 70 + 30 s.
	cost := solve(t, Search, street(t, "", `"count": 2,`, lock+threeOrders), 500, nil).Cost
	if math.Abs(cost-(206+130)) > 1e-6 {
		t.Errorf("the plan costs %v", cost)
	}
	faults := BrokenLocks(street(t, "", "", lock+`"orders": [{"id": "c", "location": "c", "served_by": "assistant"}]`))
	if len(faults) != 1 || faults[0].Pointer != "/initial_routes/0/stops/0" ||
		!strings.Contains(faults[0].Message, "only an assistant") {
		t.Errorf("got %v", faults)
	}
}

func TestScheduleTimesSorties(t *testing.T) {
	p := street(t, "", `"count": 2,`, strings.Replace(threeOrders, `"id": "a",`, `"id": "a", "penalty": 9,`, 1))
	given, err := model.ReadSolution(
		[]byte(`{"routes": [{"vehicle": "van", "stops": [{"type": "order", "id": "b"}], "sorties": [
		{"launch_stop": 0, "recover_stop": 0, "stops": [{"type": "order", "id": "a"}]},
		{"launch_stop": 0, "recover_stop": 0, "stops": [{"type": "order", "id": "c"}]}]}]}`), model.DefaultLimits())
	if err != nil {
		t.Fatal(err)
	}
	if verdict := check.Judge(p, Schedule(t.Context(), p, given)); !verdict.Valid || math.Abs(verdict.Solution.Cost-314) > 1e-6 {
		t.Errorf("it costs %v, with %v", verdict.Solution.Cost, verdict.Violations)
	}
	// A problem that can't be solved can still be judged, but its sorties need their times.
	p.Shipments = []model.Shipment{
		{Job: model.Job{ID: "s"}, Pickup: model.Visit{Location: "a"}, Delivery: model.Visit{Location: "b"}},
	}
	if check.Judge(p, Schedule(t.Context(), p, given)).Valid {
		t.Error("a plan without times or the shipment is valid")
	}
}

func generated(t *testing.T, flags ...string) *model.Problem {
	t.Helper()
	p, err := generate.FromArgs(append([]string{"robots"}, flags...), 1)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestAdaptUsesEveryOperatorAndStopsWhenStalled(t *testing.T) {
	const iterations = 1_000_000
	p := generated(t, "--customers=15")
	solution := solve(t, Adapt, p, iterations, nil)
	removals := int64(0)
	for _, operator := range solution.Stats.Operators {
		if strings.HasSuffix(operator.Name, "_removal") {
			removals += operator.Uses
		}
		if operator.Uses == 0 || operator.Improvements > operator.Uses ||
			(operator.Gain > 0) != (operator.Improvements > 0) {
			t.Errorf("%+v", operator)
		}
	}
	if operators := len(solution.Stats.Operators); operators != 7+5+4 || removals >= iterations/10 {
		t.Errorf("%d operators made %d removals", operators, removals)
	}
	if best := solve(t, Search, p, 3000, nil).Cost; solution.Cost > 1.01*best {
		t.Errorf("it costs %v, and the search's plan %v", solution.Cost, best)
	}
}

func TestProofPastItsSizeGivesABound(t *testing.T) {
	needHiGHS(t)
	solution := solve(t, Prove, generated(t, "--customers=65"), 2000, nil)
	abandoned := slices.ContainsFunc(solution.Warnings, func(f model.Fault) bool { return f.Code == "proof_abandoned" })
	bound := *solution.LowerBound
	if !abandoned || solution.Status != model.StatusFeasible || bound < 0.7*solution.Cost || bound >= solution.Cost {
		t.Errorf("%s at %v, with a bound of %v and %v", solution.Status, solution.Cost, bound, solution.Warnings)
	}
}

func TestAStoppedRunStillHasAPlan(t *testing.T) {
	needHiGHS(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := generated(t, "--customers=20")
	for _, m := range []method{Search, Adapt, Prove} {
		draft, err := m(search.NewRun(ctx, p.Options, time.Now().Add(time.Hour)), p, nil)
		if err != nil {
			t.Fatal(err)
		}
		if verdict := check.Judge(p, draft); !verdict.Valid || draft.Status == model.StatusOptimal {
			t.Errorf("%s, with %v", draft.Status, verdict.Violations)
		}
	}
}

func TestEmptyDays(t *testing.T) {
	needHiGHS(t)
	for _, m := range []method{Search, Adapt, Prove} {
		if solution := solve(t, m, street(t, "", "", `"orders": []`), 10, nil); len(solution.Routes) > 0 ||
			solution.Cost != 0 {
			t.Errorf("with no orders: %+v", solution)
		}
		if solution := solve(t, m, street(t, `"count": 0,`, "", threeOrders), 10, nil); len(solution.Unassigned) != 3 {
			t.Errorf("with no vans: %+v", solution)
		}
	}
}
