package occasional_test

import (
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
)

func asJSON(value any) []byte {
	text, _ := json.Marshal(value)
	return text
}

func scoreOf(p *model.Problem, solution *model.Solution) search.Score {
	score := search.Score{Cost: solution.Cost}
	for _, scenario := range solution.Scenarios {
		score.Missing += scenario.Probability * instance.CountRequired(p, scenario.Unassigned)
	}
	return score
}

func same(a, b search.Score) bool {
	return math.Abs(a.Missing-b.Missing) < 1e-9 && math.Abs(a.Cost-b.Cost) < 1e-4
}

func proved(solution *model.Solution) bool {
	return math.Abs(*solution.LowerBound-solution.Cost) < 1e-9
}

func noWorse(a, b search.Score) bool { return a.Less(b) || same(a, b) }

// forSeeds runs a subtest for each of this many seeds, or as many as LASTLEG_SEEDS says.
func forSeeds(t *testing.T, seeds int, test func(t *testing.T, seed uint64)) {
	if given, err := strconv.Atoi(os.Getenv("LASTLEG_SEEDS")); err == nil {
		seeds = given
	}
	for seed := range seeds {
		t.Run(strconv.Itoa(seed), func(t *testing.T) { test(t, uint64(seed)) })
	}
}

func TestSearchFindsTheOptimumOfTinyDays(t *testing.T) {
	forSeeds(t, 30, func(t *testing.T, seed uint64) {
		p := tinyDay(seed)
		found := scoreOf(p, solve(t, p, 6000))
		best := optimum(p)
		if !same(found, best) {
			t.Errorf("found %v, but the optimum is %v\n%s", found, best, asJSON(p))
		}
	})
}

// The search gets no iterations, so that it is the proof that finds the optimum.
func TestExactProvesTheOptimumOfTinyDays(t *testing.T) {
	needHiGHS(t)
	forSeeds(t, 30, func(t *testing.T, seed uint64) {
		p := exactDay(seed)
		solution := solve(t, p, 0)
		best := optimum(p)
		found := scoreOf(p, solution)
		if !same(found, best) || !proved(solution) || (solution.Status == model.StatusOptimal) != (best.Missing == 0) {
			t.Fatalf("found %v, %s above %v, but the optimum is %v\n%s", found, solution.Status, *solution.LowerBound,
				best, asJSON(p))
		}
		// No afternoon of a best plan can be bettered, so a proof of the revealed day must come to the same.
		for _, scenario := range solution.Scenarios {
			rest := reveal(t, p, solution, scenario.Available)
			rest.InitialRoutes = nil
			if again := solve(t, rest, 0); math.Abs(again.Cost-scenario.Cost) > 1e-4 || !proved(again) {
				t.Errorf("with %v the day costs %v above %v, not %v\n%s", scenario.Available, again.Cost,
					*again.LowerBound, scenario.Cost, asJSON(rest))
			}
		}
	})
}

func TestExactAgreesWithSearchOnSmallDays(t *testing.T) {
	needHiGHS(t)
	forSeeds(t, 8, func(t *testing.T, seed uint64) {
		p := randomDay(seed, 8, 3, feature.Pickups, feature.Release, feature.Lateness, feature.Priority,
			feature.DurationCost, feature.WaitingCost, feature.MaxDuration)
		searched := scoreOf(p, solve(t, p, 8000))
		p.Options.Method = model.MethodExact
		if solution := solve(t, p, 0); !noWorse(scoreOf(p, solution), searched) || !proved(solution) {
			t.Errorf("exact has %v above %v, but the search found %v\n%s", scoreOf(p, solution), *solution.LowerBound,
				searched, asJSON(p))
		}
	})
}

func TestThePlanLiesBetweenItsBaselines(t *testing.T) {
	forSeeds(t, 24, func(t *testing.T, seed uint64) {
		p := randomDay(seed, 5+int(seed%25), []int{1, 3, 5, 9}[seed%4])
		for i := range p.Orders {
			p.Orders[i].Priority = 0 // A baseline tells only how many orders it leaves out.
		}
		p.Options.Compare = true
		solution := solve(t, p, []int64{0, 30, 1000}[seed%3])
		var names []string
		for _, b := range solution.Baselines {
			low := scoreOf(p, solution)
			high := search.Score{Missing: b.Unassigned, Cost: b.Cost}
			names = append(names, b.Name)
			if b.Name == "perfect_information" {
				low, high = high, low
			}
			if !noWorse(low, high) {
				t.Errorf("the plan has %v beside %+v\n%s", scoreOf(p, solution), b, asJSON(p))
			}
		}
		want := []string{"no_risk", "medium_risk", "high_risk", "without_drivers", "perfect_information"}
		if !slices.Equal(names, want) {
			t.Errorf("the baselines are %v", names)
		}
	})
}

// reveal returns the problem of the rest of the day, as it is after being stored.
func reveal(t *testing.T, p *model.Problem, solution *model.Solution, available []string) *model.Problem {
	t.Helper()
	rest, err := solver.Reveal(p, solution, model.Turnout{Available: available})
	if err == nil {
		rest, _, err = model.ReadProblem(asJSON(rest), model.DefaultLimits())
	}
	if err != nil {
		t.Fatal(err)
	}
	if faults := solver.Admit(rest); len(faults) > 0 {
		t.Fatalf("%v\n%s", faults, asJSON(rest))
	}
	return rest
}

// lockFirstStops makes a plan's first van begin as it does there.
func lockFirstStops(p *model.Problem, solution *model.Solution) {
	for _, r := range solution.Scenarios[0].Routes[:min(1, len(solution.Scenarios[0].Routes))] {
		given := model.InitialRoute{Vehicle: r.Vehicle}
		for _, stop := range r.Stops {
			if stop.Type == model.StopOrder {
				given.Stops = append(given.Stops, model.StopRef{Type: stop.Type, ID: stop.ID})
			}
		}
		given.Locked = min(2, len(given.Stops))
		if r.Vehicle == "v0" {
			p.InitialRoutes = []model.InitialRoute{given}
		}
	}
}

// A revealed day must be one that could stand in the plan in place of that scenario's, and be no worse.
func TestRevealKeepsTheMorning(t *testing.T) {
	forSeeds(t, 30, func(t *testing.T, seed uint64) {
		p := randomDay(seed, 4+int(seed%20), 3)
		if seed%3 == 0 {
			lockFirstStops(p, solve(t, p, 0))
		}
		solution := solve(t, p, 500)
		scenario := &solution.Scenarios[int(seed)%len(solution.Scenarios)]
		rest := reveal(t, p, solution, scenario.Available)
		day := solve(t, rest, []int64{0, 300}[seed%2])
		before := search.Score{Missing: instance.CountRequired(p, scenario.Unassigned), Cost: scenario.Cost}
		if after := scoreOf(rest, day); !noWorse(after, before) && !feature.Uses(p, feature.Priority) {
			t.Errorf("the day was planned at %v, and revealed at %v\n%s", before, after, asJSON(rest))
		}
		scenario.Routes = day.Scenarios[0].Routes
		scenario.Unassigned = day.Scenarios[0].Unassigned
		scenario.Cost = day.Cost
		solution.Cost = math.NaN()
		solution.CostBreakdown = model.CostBreakdown{}
		solution.Status = ""
		for _, fault := range check.Judge(p, solution).Violations {
			t.Errorf("%v\n%s", fault, asJSON(rest))
		}
	})
}

func TestResumingLosesNothing(t *testing.T) {
	forSeeds(t, 8, func(t *testing.T, seed uint64) {
		p := randomDay(seed, 15, []int{2, 9}[seed%2], feature.Priority)
		first := solve(t, p, 1500)
		*p.Options.MaxIterations = 0
		second, err := solver.Solve(t.Context(), p, solver.Settings{Resume: first})
		if err != nil {
			t.Fatal(err)
		}
		if !noWorse(scoreOf(p, second), scoreOf(p, first)) {
			t.Errorf("went from %v to %v\n%s", scoreOf(p, first), scoreOf(p, second), asJSON(p))
		}
	})
}

func TestPlansPassTheReferenceChecker(t *testing.T) {
	folder := os.Getenv("LASTLEG_TESTDATA")
	if folder == "" {
		t.Skip("LASTLEG_TESTDATA is unset")
	}
	const script = `
import json, sys, check
for line in sys.stdin:
    problem, solution = json.loads(line)
    for fault in check.check(problem, solution)[1]:
        print(problem["name"], fault)`
	var pairs strings.Builder
	forSeeds(t, 30, func(t *testing.T, seed uint64) {
		// These are additions that the reference doesn't know.
		p := randomDay(seed, 3+int(seed%30), []int{1, 2, 3, 4, 2, 9}[seed%6],
			feature.Setup, feature.ServiceByType, feature.SpeedFactor, feature.CostMatrices, feature.ServiceCost,
			feature.MaxDriving, feature.Priority)
		p.Name = t.Name()
		solution := solve(t, p, 600)
		rest := reveal(t, p, solution, solution.Scenarios[0].Available)
		pairs.WriteString(string(asJSON([]any{p, solution})) + "\n" +
			string(asJSON([]any{rest, solve(t, rest, 50)})) + "\n")
	})
	command := exec.CommandContext(t.Context(), "python3", "-B", "-c", script)
	command.Dir = filepath.Join(folder, "tools")
	command.Stdin = strings.NewReader(pairs.String())
	if output, err := command.CombinedOutput(); err != nil || len(output) > 0 {
		t.Errorf("%v\n%s", err, output)
	}
}

// Only days of over 25 orders with many iterations have a race of mornings.
func TestARaceOfMorningsKeepsLocksAndIsRepeatable(t *testing.T) {
	forSeeds(t, 4, func(t *testing.T, seed uint64) {
		p := randomDay(seed, 26, []int{3, 5}[seed%2], feature.Priority)
		first := solve(t, p, 0)
		lockFirstStops(p, first)
		raced := solve(t, p, 16_000)
		if !scoreOf(p, raced).Beats(scoreOf(p, first)) {
			t.Errorf("went from %v to %v\n%s", scoreOf(p, first), scoreOf(p, raced), asJSON(p))
		}
		watched, err := solver.Solve(t.Context(), p, solver.Settings{OnPlan: func(*model.Solution) {}})
		if err != nil || watched.Cost != raced.Cost {
			t.Errorf("a watched run doesn't end at %v: %v", raced.Cost, err)
		}
	})
}
