package rendezvous_test

import (
	"context"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/internal/generate"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/rendezvous"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// kite has the depot, a and b on a line, 40 apart, and c 30 to the side of a. The van goes 1 a second and costs 1 a
// second. The drone goes 2 a second.
func kite(t *testing.T, crew, c string) *model.Problem {
	t.Helper()
	problem, _, err := model.ReadProblem([]byte(`{
		"locations": [{"id": "depot", "x": 0, "y": 0}, {"id": "a", "x": 40, "y": 0}, {"id": "b", "x": 80, "y": 0}, {"id": "c", "x": 40, "y": 30}],
		"profiles": [{"id": "road"}, {"id": "air", "speed_kmh": 7.2}],
		"vehicles": [{"id": "van", "start": "depot", "end": "depot", "capacity": {"kg": 10}, "costs": {"per_hour": 3600},
			"assistants": {"mode": "rendezvous", "profile": "air"`+crew+`}}],
		"orders": [{"id": "a", "location": "a", "served_by": "vehicle"}, {"id": "b", "location": "b", "served_by": "vehicle"},
			{"id": "c", "location": "c"`+c+`}]}`), model.DefaultLimits())
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func TestWorkedExamples(t *testing.T) {
	for _, c := range []struct {
		name, crew, order string
		cost              float64
		reason            string
	}{
		// From a by c to b is 30 + 50, which takes the drone as long as the van needs: 160 in all.
		{name: "the drone keeps pace", cost: 160},
		// Driving to c makes it 40 + 40 + 50 + 50.
		{name: "a dear drone stays aboard", crew: `, "costs": {"fixed": 21}`, cost: 180},
		{name: "launch and recovery hold the van", crew: `, "launch_time": 3, "recovery_time": 4`, cost: 167},
		// Only a to c and back is in range, and the van waits 30 for that.
		{name: "range", crew: `, "range": 70`, order: `, "served_by": "assistant"`, cost: 190},
		{
			name:  "extra capacity",
			crew:  `, "extra_capacity": {"kg": 2}, "costs": {"fixed": 50}`,
			order: `, "delivery": {"kg": 12}`,
			cost:  210,
		},
		{
			name:   "too heavy",
			crew:   `, "capacity": {"kg": 1}`,
			order:  `, "served_by": "assistant", "delivery": {"kg": 2}`,
			cost:   160,
			reason: "capacity",
		},
		{
			name:   "too far",
			crew:   `, "radius": 29`,
			order:  `, "served_by": "assistant"`,
			cost:   160,
			reason: "unreachable",
		},
		{
			name:   "too late",
			order:  `, "served_by": "assistant", "windows": [{"end": 54}]`,
			cost:   160,
			reason: "time_window",
		},
		{name: "no drone", crew: `, "count": 0`, order: `, "served_by": "assistant"`, cost: 160, reason: "no_vehicle"},
		{
			name:   "not worth it",
			crew:   `, "costs": {"fixed": 9}`,
			order:  `, "penalty": 8`,
			cost:   168,
			reason: "not_worth_it",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			for _, m := range []method{rendezvous.Search, rendezvous.Prove} {
				solution := solve(t, m, kite(t, c.crew, c.order), 1000, nil)
				reason := ""
				if len(solution.Unassigned) > 0 {
					reason = solution.Unassigned[0].Reasons[0].Code
				}
				if math.Abs(solution.Cost-c.cost) > 1e-6 || reason != c.reason {
					t.Errorf("cost %v and reason %q, want %v and %q", solution.Cost, reason, c.cost, c.reason)
				}
			}
		})
	}
}

func TestSchedulesARouteWithoutTimes(t *testing.T) {
	problem := kite(t, "", `, "windows": [{"start": 100}]`)
	given, err := model.ReadSolution(
		[]byte(`{"routes": [{"vehicle": "van", "stops": [{"type": "order", "id": "a"}, {"type": "order", "id": "b"}],
		"sorties": [{"launch_stop": 0, "recover_stop": 1, "stops": [{"type": "order", "id": "c"}]}]}]}`),
		model.DefaultLimits())
	if err != nil {
		t.Fatal(err)
	}
	// The drone is at c 40 + 15 after the start, so starting at 45 spares all waiting.
	verdict := check.Judge(problem, rendezvous.Schedule(t.Context(), problem, given))
	if !verdict.Valid || verdict.Solution.Cost != 160 || verdict.Solution.Routes[0].Stops[0].Arrival != 45 {
		t.Errorf("got %s", text(verdict))
	}
}

func generated(t *testing.T, flags string) *model.Problem {
	t.Helper()
	problem, err := generate.FromArgs(strings.Fields("rendezvous "+flags), 1)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func TestSearchBeatsGeneticAndVansAlone(t *testing.T) {
	const flags = "--customers=20 --pieces=1 "
	searched := solve(t, rendezvous.Search, generated(t, flags), 3000, nil)
	alone := solve(t, rendezvous.Search, generated(t, flags+"--assistants=0"), 1000, nil)
	first := solve(t, rendezvous.Genetic, generated(t, flags), 2, nil)
	evolved := solve(t, rendezvous.Genetic, generated(t, flags), 80, nil)
	if searched.Cost >= alone.Cost || searched.Cost >= evolved.Cost || evolved.Cost >= first.Cost ||
		evolved.Stats.Counts["served_by_assistants"] == 0 {
		t.Errorf("search %v, vans alone %v, genetic from %v to %v with %v", searched.Cost, alone.Cost, first.Cost,
			evolved.Cost, evolved.Stats.Counts)
	}
}

func TestThreadsRepeat(t *testing.T) {
	problem := generated(t, "--customers=30 --preset=walker")
	problem.Options.Threads = new(2)
	one := solve(t, rendezvous.Search, problem, 1000, nil)
	two := solve(t, rendezvous.Search, problem, 1000, nil)
	if text(one.Routes) != text(two.Routes) {
		t.Errorf("costs %v and %v", one.Cost, two.Cost)
	}
}

// countdown is cancelled once it has been asked so many times.
type countdown struct {
	context.Context //nolint:containedctx // It is one.
	left            *int
}

func (c countdown) Err() error {
	*c.left--
	if *c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestBoundHoldsWheneverTheProofIsCutShort(t *testing.T) {
	problem := generated(t, "--customers=8 --preset=drone --pieces=1")
	optimum := solve(t, rendezvous.Prove, problem, 0, nil).Cost
	useful := false
	for looks := 1; ; looks += 1 + looks/6 {
		run := search.NewRun(countdown{context.Background(), new(looks)}, model.Options{MaxIterations: new(int64(0))},
			time.Now().Add(time.Minute))
		draft, err := rendezvous.Prove(run, problem, nil)
		if err != nil {
			t.Fatal(err)
		}
		verdict := check.Judge(problem, draft)
		bound := valueOr(draft.LowerBound, 0)
		if !verdict.Valid || bound > optimum+1e-9 {
			t.Fatalf("after %d looks the bound is %v and the optimum %v; violations: %v", looks, bound, optimum,
				verdict.Violations)
		}
		if draft.Status == model.StatusOptimal {
			break
		}
		useful = useful || bound > 0.7*optimum
	}
	if !useful {
		t.Error("no unfinished proof came near the optimum")
	}
}
