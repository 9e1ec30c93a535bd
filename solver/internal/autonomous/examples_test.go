package autonomous_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/internal/generate"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

func read(t *testing.T, text string) *model.Problem {
	t.Helper()
	p, _, err := model.ReadProblem([]byte(text), model.DefaultLimits())
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// twoLanes has two orders, each 100 s down an enabled road and then 20 s down a lane. An autonomous van takes
// 2 × (0.5 + 1.2 × 0.2) = 1.48 for one, and holds an operator for 40 s. A driver takes 2.4.
func twoLanes(t *testing.T, operators, closes, drivers int) *model.Problem {
	t.Helper()
	return read(t, fmt.Sprintf(`{
		"locations": [{"id": "hub"}, {"id": "east"}, {"id": "west"}, {"id": "a"}, {"id": "b"}],
		"road_network": {"remote_operators": %d, "edges": [
			{"from": "hub", "to": "east", "length": 1000, "duration": 100, "av_enabled": true, "two_way": true},
			{"from": "hub", "to": "west", "length": 1000, "duration": 100, "av_enabled": true, "two_way": true},
			{"from": "east", "to": "a", "length": 200, "duration": 20, "two_way": true},
			{"from": "west", "to": "b", "length": 200, "duration": 20, "two_way": true}]},
		"vehicles": [
			{"id": "av", "count": 2, "start": "hub", "end": "hub", "shift": {"end": %d}, "costs": {"per_km": 1},
				"autonomous": {"enabled_cost_factor": 0.5, "ordinary_cost_factor": 1.2}},
			{"id": "human", "count": %d, "start": "hub", "end": "hub", "shift": {"end": 280}, "costs": {"per_km": 1}}],
		"orders": [{"id": "a", "location": "a"}, {"id": "b", "location": "b"}]}`, operators, closes, drivers))
}

func TestEveryMethodStaggersVansThatShareAnOperator(t *testing.T) {
	for _, method := range []model.Method{model.MethodSearch, model.MethodTwoPhase, model.MethodExact} {
		for _, c := range []struct {
			operators, closes int
			cost              float64
		}{{1, 280, 2.96}, {1, 279, 3.88}, {2, 240, 2.96}, {0, 280, 4.8}} {
			s, err := solve(t, twoLanes(t, c.operators, c.closes, 2), method, 300)
			if err != nil {
				t.Fatal(err)
			}
			if math.Abs(s.Cost-c.cost) > 1e-6 || (s.Status == model.StatusOptimal) != (method == model.MethodExact) {
				t.Errorf("%s with %+v: %s at %v", method, c, s.Status, s.Cost)
			}
		}
	}
}

func TestBaselinesAndRoster(t *testing.T) {
	p := twoLanes(t, 1, 279, 2)
	p.Options.Compare = true
	s, err := solve(t, p, model.MethodSearch, 300)
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprintf("%.2f %.2f", s.Baselines[0].Cost, s.Baselines[1].Cost); got != "4.80 2.96" {
		t.Errorf("the baselines are %+v", s.Baselines)
	}
	if want := []model.OperatorSpan{{Start: 100, End: 140}}; !slices.Equal(s.OperatorSpans, want) {
		t.Errorf("the roster is %+v", s.OperatorSpans)
	}
}

func TestAnOrderThatLacksOnlyAnOperatorSaysSo(t *testing.T) {
	for operators := range 2 {
		s, err := solve(t, twoLanes(t, operators, 279, 0), model.MethodSearch, 300)
		if err != nil {
			t.Fatal(err)
		}
		if len(s.Unassigned) != 2-operators || len(s.Unassigned[0].Reasons) != 2 || s.Unassigned[0].Reasons[1].Code != "remote_operators" {
			t.Errorf("with %d operators: %+v", operators, s.Unassigned)
		}
	}
}

func TestRefusalsPointAtTheFeature(t *testing.T) {
	p := twoLanes(t, 1, 280, 1)
	p.Vehicles[0].Breaks = []model.Break{{ID: "lunch", Always: true}}
	p.InitialRoutes = []model.InitialRoute{{Vehicle: "av", Stops: []model.StopRef{{Type: model.StopOrder, ID: "a"}}, Locked: 1}}
	faults := solver.Admit(p)
	if len(faults) != 2 || faults[0].Pointer != "/vehicles/0/breaks" || faults[1].Pointer != "/initial_routes/0/locked" {
		t.Errorf("got %v", faults)
	}
}

// The lane costs 1 and takes 100 s, and the motorway costs 3 and takes 20 s. Only the way there is in a hurry.
func TestADriverTakesTheQuickRoadOnlyWhereItIsNeeded(t *testing.T) {
	for _, orders := range []int{1, 20} {
		var list []string
		for i := range orders {
			list = append(list, fmt.Sprintf(`{"id": "%d", "location": "a", "windows": [{"end": 50}]}`, i))
		}
		s, err := solve(t, read(t, `{
			"locations": [{"id": "hub"}, {"id": "a"}],
			"road_network": {"edges": [
				{"from": "hub", "to": "a", "length": 1000, "duration": 100, "two_way": true},
				{"from": "hub", "to": "a", "length": 3000, "duration": 20, "two_way": true}]},
			"vehicles": [{"id": "van", "start": "hub", "end": "hub", "costs": {"per_km": 1}}],
			"orders": [`+strings.Join(list, ",")+`]}`), model.MethodSearch, 300)
		if err != nil {
			t.Fatal(err)
		}
		if s.Status != model.StatusFeasible || math.Abs(s.Cost-4) > 1e-6 {
			t.Errorf("%d orders: %s at %v", orders, s.Status, s.Cost)
		}
	}
}

func TestARunIsRepeatableAndAStoppedOneHasAPlan(t *testing.T) {
	p, err := generate.FromArgs([]string{"autonomous-town", "--orders=30", "--blocks=6"}, 1)
	if err != nil {
		t.Fatal(err)
	}
	p.Options.Threads = new(2)
	var costs [2]float64
	for i := range costs {
		s, err := solve(t, p, model.MethodSearch, 300)
		if err != nil {
			t.Fatal(err)
		}
		costs[i] = s.Cost
	}
	if costs[0] != costs[1] {
		t.Errorf("two runs cost %v", costs)
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := solver.Solve(stopped, p, solver.Settings{}); err != nil {
		t.Error(err)
	}
}
