package rendezvous_test

import (
	"context"
	"encoding/json"
	"flag"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/rendezvous"
	"github.com/lastleg/lastleg/solver/internal/search"
)

var cases = flag.Uint64("cases", 36, "random problems for each property")

type method func(*search.Run, *model.Problem, *model.Solution) (*model.Solution, error)

// solve returns a checked plan. It checks the plans that are offered on the way too.
func solve(t *testing.T, m method, problem *model.Problem, iterations int64, resume *model.Solution) *model.Solution {
	t.Helper()
	if _, err := problem.Validate(model.DefaultLimits()); err != nil {
		t.Fatal(err)
	}
	checked := func(draft *model.Solution) *model.Solution {
		verdict := check.Judge(problem, draft)
		if !verdict.Valid {
			t.Fatalf("%v\n%s", model.Faults(verdict.Violations), text(problem))
		}
		verdict.Solution.Stats = draft.Stats
		return verdict.Solution
	}
	run := search.NewRun(context.Background(),
		model.Options{MaxIterations: &iterations, Threads: problem.Options.Threads}, time.Now().Add(time.Minute))
	run.Watcher = func(_ search.Score, draft func() *model.Solution) { checked(draft()) }
	draft, err := m(run, problem, resume)
	if err != nil {
		t.Fatal(err)
	}
	return checked(draft)
}

func text(value any) string {
	data, _ := json.Marshal(value)
	return string(data)
}

func outcomeOf(problem *model.Problem, solution *model.Solution) outcome {
	o := outcome{cost: solution.Cost}
	for _, order := range problem.Orders {
		if slices.ContainsFunc(solution.Unassigned, func(u model.Unassigned) bool { return u.ID == order.ID }) {
			o.missing += weight(order)
		}
	}
	return o
}

func (o outcome) beats(other outcome) bool {
	return o.missing < other.missing || o.missing == other.missing && o.cost < other.cost-1e-4
}

func parksOften(r model.Route) bool {
	return len(slices.DeleteFunc(slices.Clone(r.Stops), func(s model.Stop) bool {
		return s.Type != model.StopPark
	})) > maxParkStops
}

func expectBest(
	t *testing.T, seed uint64, name string, problem *model.Problem, solution *model.Solution, best outcome,
) {
	t.Helper()
	got := outcomeOf(problem, solution)
	if best.beats(got) || got.beats(best) && !slices.ContainsFunc(solution.Routes, parksOften) {
		t.Errorf("seed %d: %s gives %v, and trying everything %v", seed, name, got, best)
	}
}

// The proof starts from no search at all, so that it has to find the best plan itself.
func expectAgreement(t *testing.T, seed uint64, problem *model.Problem) (sorties int) {
	t.Helper()
	best := bestOfAll(problem)
	searched := solve(t, rendezvous.Search, problem, 8000, nil)
	expectBest(t, seed, "the search", problem, searched, best)
	if !feature.Uses(problem, feature.SeveralWindows) {
		proved := solve(t, rendezvous.Prove, problem, 0, nil)
		expectBest(t, seed, "the proof", problem, proved, best)
		if math.Abs(valueOr(proved.LowerBound, -1)-proved.Cost) > 1e-6 || proved.Status == model.StatusFeasible {
			t.Errorf("seed %d: the plan is %s, and not proved", seed, proved.Status)
		}
	}
	return int(searched.Stats.Counts["served_by_assistants"])
}

func TestMethodsAgreeWithTryingEverything(t *testing.T) {
	flown := 0
	for seed := range *cases {
		problem := randomProblem(seed, 3)
		if seed%2 == 0 {
			problem = randomProblem(seed, 4, feature.Parking)
		}
		flown += expectAgreement(t, seed, problem)
	}
	if flown < int(*cases)/2 {
		t.Errorf("assistants served only %d orders", flown)
	}
}

func TestTwoVansWithTwoAssistantsAndWindows(t *testing.T) {
	for seed := range *cases / 6 {
		problem := randomProblem(seed, 5, feature.Parking, feature.SeveralWindows, feature.Skills, feature.Pinning,
			feature.OpenRoutes)
		problem.Vehicles = problem.Vehicles[:1]
		van := &problem.Vehicles[0]
		van.Count = new(2)
		van.Assistants.Count = new(2)
		van.Assistants.DepotLaunch = false
		expectAgreement(t, seed, problem)
	}
}

func TestEveryPlanIsValid(t *testing.T) {
	for seed := range *cases {
		orders := 6 + int(seed%30)
		problem := randomProblem(seed, orders)
		for i := range problem.Vehicles {
			problem.Vehicles[i].Count = new(orders / 5)
		}
		first := solve(t, rendezvous.Search, problem, 300, nil)
		resumed := solve(t, rendezvous.Search, problem, 0, first)
		if outcomeOf(problem, first).beats(outcomeOf(problem, resumed)) {
			t.Errorf("seed %d: resuming turns %v into %v", seed, outcomeOf(problem, first), outcomeOf(problem, resumed))
		}
		solve(t, rendezvous.Genetic, randomProblem(seed, orders, feature.Parking, feature.AssistantOnly,
			feature.Penalties, feature.Release), 4, nil)
	}
}
