package samestop

import (
	"bytes"
	"encoding/json"
	"flag"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/mip"
	"github.com/lastleg/lastleg/solver/internal/randomday"
	"github.com/lastleg/lastleg/solver/internal/search"
)

var effort = flag.Int("effort", 1, "multiplies the number of random problems")

type method func(*search.Run, *model.Problem, *model.Solution) (*model.Solution, error)

// drawDay returns a random problem with any of the features that the variant honours.
func drawProblem(seed uint64, orders int, without ...feature.Feature) *model.Problem {
	p := randomday.Recipe{
		Tasks: orders, Without: slices.Concat(feature.Unhonoured(model.VariantSameStop), without),
	}.Draw(seed)
	random := rand.New(rand.NewPCG(seed, 1))
	oneIn := func(n int) bool { return random.IntN(n) == 0 }
	between := func(low, high int) float64 { return float64(low + random.IntN(high-low+1)) }
	maybe := func(n, low, high int) *float64 {
		if oneIn(n) {
			return new(between(low, high))
		}
		return nil
	}
	for i := range p.Vehicles {
		if i > 0 && oneIn(3) {
			continue
		}
		robots := &model.Assistants{
			Mode:        model.ModeSameStop,
			Count:       new(1 + random.IntN(3)),
			Profile:     p.Profiles[random.IntN(len(p.Profiles))].ID,
			Radius:      maybe(2, 6, 22),
			Range:       maybe(4, 15, 45),
			MaxWait:     maybe(3, 0, 3),
			DepotLaunch: oneIn(4),
		}
		if oneIn(3) {
			robots.Capacity = model.Load{"kg": between(2, 5), "crates": 1}
		}
		if oneIn(3) {
			robots.ExtraCapacity = model.Load{"kg": between(1, 4)}
		}
		if oneIn(3) {
			robots.MaxSorties = new(1 + random.IntN(2))
		}
		if oneIn(8) {
			robots.MaxStops = new(random.IntN(3))
		}
		if oneIn(2) {
			robots.LaunchTime, robots.RecoveryTime = between(0, 2), between(0, 2)
		}
		if oneIn(2) {
			robots.Costs = &model.Costs{
				Fixed: between(0, 8), PerKm: 100 * between(0, 2), PerHour: 360 * between(0, 1), PerWaitingHour: 3600,
			}
		}
		p.Vehicles[i].Assistants = robots
	}
	if oneIn(5) {
		twin := p.Vehicles[0]
		twin.ID = "twin"
		p.Vehicles = append(p.Vehicles, twin)
	}
	for i, restricted := 0, oneIn(2); i < len(p.Orders); i++ {
		p.Orders[i].AssistantService = maybe(2, 0, 4)
		if restricted && oneIn(2) {
			p.Orders[i].ServedBy = []model.ServedBy{model.ServedByVehicle, model.ServedByAssistant}[random.IntN(2)]
		}
	}
	for i := range random.IntN(3) {
		p.Parking = append(p.Parking, p.Locations[len(p.Locations)-1-i].ID)
	}
	return p
}

// solve runs a method for some iterations, and returns its plan as the checker completes it.
func solve(t *testing.T, m method, p *model.Problem, iterations int64, resume *model.Solution) *model.Solution {
	t.Helper()
	if _, err := p.Validate(model.DefaultLimits()); err != nil {
		t.Fatal(err)
	}
	p.Options.MaxIterations = &iterations
	draft, err := m(search.NewRun(t.Context(), p.Options, time.Now().Add(time.Hour)), p, resume)
	if err != nil {
		t.Fatal(err)
	}
	verdict := check.Judge(p, draft)
	if !verdict.Valid {
		t.Fatalf("%v\n%s", model.Faults(verdict.Violations), asJSON(t, p))
	}
	verdict.Solution.Stats = draft.Stats
	verdict.Solution.Warnings = draft.Warnings
	return verdict.Solution
}

func asJSON(t *testing.T, value any) []byte {
	t.Helper()
	data, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func scoreOf(p *model.Problem, solution *model.Solution) search.Score {
	score := search.Score{Cost: solution.Cost}
	for i := range p.Orders {
		if slices.ContainsFunc(solution.Unassigned, func(left model.Unassigned) bool {
			return left.ID == p.Orders[i].ID
		}) {
			score.Missing = withOmission(p, score, &p.Orders[i]).Missing
		}
	}
	return score
}

func same(a, b search.Score) bool { return a.Missing == b.Missing && math.Abs(a.Cost-b.Cost) < 1e-4 }

func needHiGHS(t *testing.T) {
	t.Helper()
	if err := mip.Available(); err != nil {
		t.Skip(err)
	}
}

func drawProvable(seed uint64, orders int) *model.Problem {
	p := drawProblem(seed, orders)
	exact := *p
	exact.Options.Method = model.MethodExact
	if len(feature.Refusals(&exact, nil)) == 0 {
		return p
	}
	return drawProblem(seed, orders, feature.Release)
}

func TestTinyDaysMatchExhaustiveSearch(t *testing.T) {
	problems := uint64(150 * *effort)
	withSorties := uint64(0)
	for seed := range problems {
		p := drawProvable(seed, 2+int(seed%3))
		best := exhaustive(p)
		solution := solve(t, Search, p, 3000, nil)
		if got := scoreOf(p, solution); !same(got, best) {
			t.Errorf("seed %d: the search gives %v, and the best is %v", seed, got, best)
		}
		if solution.Stats.Counts["served_by_assistants"] > 0 {
			withSorties++
		}
		if got := scoreOf(p, solve(t, Adapt, p, 100, nil)); got.Less(best) && !same(got, best) {
			t.Errorf("seed %d: the adaptive search gives %v, which beats the best, %v", seed, got, best)
		}
		if mip.Available() != nil {
			continue
		}
		// With no iterations, the proof has to find the best plan itself.
		proved := solve(t, Prove, p, 0, nil)
		got := scoreOf(p, proved)
		if !same(got, best) || (proved.Status == model.StatusOptimal) != (best.Missing == 0) ||
			proved.Stats.Counts["relaxation"] > best.Cost+1e-6 {
			t.Errorf("seed %d: the proof gives %v, %s, from a bound of %v; the best is %v", seed, got, proved.Status,
				proved.Stats.Counts["relaxation"], best)
		}
	}
	if withSorties < problems/3 {
		t.Errorf("only %d of %d plans have a sortie", withSorties, problems)
	}
}

// Dominance and cuts hardly come into play on days that can be searched exhaustively.
func TestSearchNeverBeatsAProof(t *testing.T) {
	needHiGHS(t)
	problems := 25 * *effort
	matched := 0
	for seed := range uint64(problems) {
		p := drawProvable(1000+seed, 7)
		proved := solve(t, Prove, p, 0, nil)
		searched := scoreOf(p, solve(t, Search, p, 6000, nil))
		best := scoreOf(p, proved)
		if same(searched, best) {
			matched++
		} else if searched.Less(best) || proved.Cost-*proved.LowerBound > 1e-4 {
			t.Errorf("seed %d: the search gives %v, and the proof %v with a bound of %v", 1000+seed, searched, best,
				*proved.LowerBound)
		}
	}
	t.Logf("the search reached %d of %d optima", matched, problems)
	if matched < problems*9/10 {
		t.Fail()
	}
}

func TestLargerDaysKeepEveryRule(t *testing.T) {
	for seed := range uint64(40 * *effort) {
		p := drawProblem(seed, 8+int(seed%40))
		for i := range p.Vehicles {
			*p.Vehicles[i].Count += int(seed % 4)
		}
		p.Options.Threads = new(1 + int(seed%2))
		solve(t, Adapt, p, 60, nil)
		solution := solve(t, Search, p, 400, nil)
		if again := solve(t, Search, p, 400, nil); !reflect.DeepEqual(solution.Routes, again.Routes) {
			t.Errorf("seed %d: two runs differ", seed)
		}
		before := scoreOf(p, solution)
		after := scoreOf(p, solve(t, Search, p, 0, solution))
		if before.Less(after) && !same(before, after) {
			t.Errorf("seed %d: resuming from %v gives %v", seed, before, after)
		}
		// The drivers' stops make a warm start whose first stops stay.
		for _, r := range solution.Routes {
			given := model.InitialRoute{Vehicle: r.Vehicle}
			for _, s := range r.Stops {
				if s.Type == model.StopOrder {
					given.Stops = append(given.Stops, model.StopRef{Type: s.Type, ID: s.ID})
				}
			}
			given.Locked = min(len(given.Stops), int(seed%3))
			p.InitialRoutes = append(p.InitialRoutes, given)
		}
		if len(BrokenLocks(p)) == 0 {
			solve(t, Adapt, p, 60, solve(t, Search, p, 400, nil))
		}
	}
}

func TestPlansPassTheReferenceChecker(t *testing.T) {
	script := filepath.Join(os.Getenv("LASTLEG_TESTDATA"), "tools", "check.py")
	if _, err := os.Stat(script); err != nil {
		t.Skip("LASTLEG_TESTDATA doesn't name the folder with the reference checker")
	}
	beyondContract := []feature.Feature{
		feature.CostMatrices, feature.SpeedFactor, feature.MaxDriving, feature.ServiceCost, feature.ServiceByType,
		feature.Priority,
	}
	var pairs [][2]any
	for seed := range uint64(60 * *effort) {
		p := drawProblem(seed, 3+int(seed%15), beyondContract...)
		pairs = append(pairs, [2]any{p, solve(t, []method{Search, Adapt}[seed%2], p, 150, nil)})
	}
	const program = `import json, os, runpy, sys
sys.path.insert(0, os.path.dirname(sys.argv[1]))
check = runpy.run_path(sys.argv[1])["check"]
for seed, pair in enumerate(json.load(sys.stdin)):
    for fault in check(*pair)[1]: print(seed, fault)`
	python := exec.CommandContext(t.Context(), "python3", "-c", program, script)
	python.Stdin = bytes.NewReader(asJSON(t, pairs))
	if faults, err := python.CombinedOutput(); err != nil || len(faults) > 0 {
		t.Errorf("%v\n%s", err, faults)
	}
}
