package crowd_test

import (
	"encoding/json"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/mip"
	"github.com/lastleg/lastleg/solver/internal/randomday"
	"github.com/lastleg/lastleg/solver/internal/search"
)

var days = flag.Uint64("days", 30, "how many random problems each property is tried on")

// randomCrowd makes the last vehicle of a random day the crowd's, and returns each rank's chance of falling back.
func randomCrowd(t *testing.T, recipe randomday.Recipe, seed uint64) (p *model.Problem, fallback func(rank int) float64) {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 7))
	p = recipe.Draw(seed)
	car := p.Vehicles[len(p.Vehicles)-1]
	if len(p.Vehicles) > 1 {
		p.Vehicles = p.Vehicles[:len(p.Vehicles)-1]
	} else {
		// The paper's case, in which its bound may hold: cars like the vans, of which there are plenty.
		p.Vehicles[0].Count, p.Vehicles[0].Costs = new(recipe.Tasks), &model.Costs{Fixed: 20, PerKm: 2000}
		car.ID, car.Costs = "car", &model.Costs{Fixed: float64(random.IntN(30)), PerKm: float64(random.IntN(2500))}
		car.Capacity = model.Load{"kg": 6, "crates": 3}
	}
	car.Count = nil
	p.Crowd = &model.Crowd{Vehicle: car, BackupVehicle: p.Vehicles[0].ID, BackupFactor: new([]float64{0.5, 1, 1.5, 3}[random.IntN(4)])}
	var chances []float64
	switch random.IntN(3) {
	case 0:
		p.Crowd.Supply, chances = model.Supply{Pool: new(3), Probability: new(0.6)}, []float64{0.064, 0.288, 0.432, 0.216}
	case 1:
		p.Crowd.Supply, chances = model.Supply{History: []int{2, 4, 2, 2}}, []float64{0, 0, 0.75, 0, 0.25}
	default:
		none := random.Float64()
		chances = []float64{none, (1 - none) / 2, (1 - none) / 2}
		p.Crowd.Supply.Distribution = chances
	}
	p.Options = model.Options{MaxIterations: new(int64(3000)), TimeLimit: new(120.0)}
	if _, err := p.Validate(model.DefaultLimits()); err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	return p, func(rank int) (sum float64) {
		for _, chance := range chances[:min(rank, len(chances))] {
			sum += chance
		}
		return min(sum, 1)
	}
}

func solved(t *testing.T, p *model.Problem) *model.Solution {
	t.Helper()
	solution, err := solver.Solve(t.Context(), p, solver.Settings{})
	if err != nil {
		text, _ := json.Marshal(p)
		t.Fatalf("%v\n%s", err, text)
	}
	return solution
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(1, math.Abs(b)) }

func reaches(p *model.Problem, solution *model.Solution, optimum search.Score) bool {
	got := outcome(p, solution.Unassigned, solution.Cost)
	return got.Missing == optimum.Missing && near(got.Cost, optimum.Cost)
}

func noWorse(p *model.Problem, solution *model.Solution, missing, cost float64) bool {
	got := outcome(p, solution.Unassigned, solution.Cost)
	return got.Missing < missing || got.Missing == missing && (got.Cost < cost || near(got.Cost, cost))
}

func TestSearchAgreesWithExhaustiveSearch(t *testing.T) {
	// With lateness or breaks, the best timetable depends on the rates, and so on the rank.
	recipe := randomday.Recipe{Tasks: 5, Without: []feature.Feature{feature.Shipments, feature.Reloads, feature.Lateness, feature.Breaks}}
	for seed := range *days {
		p, fallback := randomCrowd(t, recipe, seed)
		if optimum, solution := exhaustive(t, p, fallback), solved(t, p); !reaches(p, solution, optimum) {
			t.Errorf("seed %d: cost %v with %d left out, want %+v", seed, solution.Cost, len(solution.Unassigned), optimum)
		}
	}
}

func TestExactAgreesWithExhaustiveSearch(t *testing.T) {
	if err := mip.Available(); err != nil {
		t.Skip(err)
	}
	recipe := randomday.Recipe{Tasks: 5, Without: []feature.Feature{feature.Shipments, feature.Reloads, feature.Lateness, feature.Breaks, feature.Release}}
	for seed, tried := uint64(0), uint64(0); tried < *days; seed++ {
		p, fallback := randomCrowd(t, recipe, seed)
		if seed%3 == 0 {
			p = recipe.Draw(seed)
		}
		if seed%4 == 0 {
			for i := range p.Orders {
				p.Orders[i].Windows = nil // Without waiting, durations can be priced and limited.
			}
		}
		// With no iterations, it is the proof that has to find the plan.
		p.Options = model.Options{Method: model.MethodExact, MaxIterations: new(int64(0)), TimeLimit: new(120.0)}
		if len(solver.Admit(p)) > 0 {
			continue
		}
		tried++
		optimum, solution := exhaustive(t, p, fallback), solved(t, p)
		if !reaches(p, solution, optimum) || !near(*solution.LowerBound, optimum.Cost) || solution.Status == model.StatusFeasible {
			t.Errorf("seed %d: %s at %v over %v with %d left out, want %+v", seed, solution.Status, solution.Cost, *solution.LowerBound, len(solution.Unassigned), optimum)
		}
	}
}

// Every plan has passed the checker, so this covers the rules of every feature, before and after a reveal.
func TestEveryFeatureThroughBaselinesAndReveal(t *testing.T) {
	for seed := range *days {
		p, _ := randomCrowd(t, randomday.Recipe{Tasks: 9}, seed)
		p.Options.MaxIterations, p.Options.Compare = new(int64(300)), true
		plan := solved(t, p)
		mean := 0.0
		for _, day := range plan.Crowd.CostDistribution {
			mean += day.Probability * day.Cost
		}
		if !near(mean, plan.Cost) {
			t.Errorf("seed %d: the distribution's mean is %v, but the cost %v", seed, mean, plan.Cost)
		}
		drivers, outcomes := int(seed%4), plan.Crowd.CostDistribution
		revealed := reveal(t, p, plan, drivers)
		day, unchanged := solved(t, revealed), outcomes[min(drivers, len(outcomes)-1)].Cost
		if len(plan.Routes) > 0 && !near(day.Baselines[0].Cost, unchanged) {
			t.Errorf("seed %d: as planned costs %v, but the distribution says %v", seed, day.Baselines[0].Cost, unchanged)
		}
		if len(day.Unassigned) >= len(plan.Unassigned) && !noWorse(p, day, outcome(p, plan.Unassigned, 0).Missing, unchanged) {
			t.Errorf("seed %d: the day costs %v, but unchanged %v", seed, day.Cost, unchanged)
		}
	}
}

// reveal returns the revealed problem as a server would read it back.
func reveal(t *testing.T, p *model.Problem, plan *model.Solution, drivers int) *model.Problem {
	t.Helper()
	revealed, err := solver.Reveal(p, plan, model.Turnout{AvailableCount: &drivers})
	if err != nil {
		t.Fatal(err)
	}
	text, err := json.Marshal(revealed)
	if err != nil {
		t.Fatal(err)
	}
	if revealed, _, err = model.ReadProblem(text, model.DefaultLimits()); err != nil {
		t.Fatal(err)
	}
	return revealed
}

func TestLockedStopsStayWithTheCrowd(t *testing.T) {
	locked := 0
	for seed := range *days {
		p, _ := randomCrowd(t, randomday.Recipe{Tasks: 7, Metric: true, Without: []feature.Feature{feature.Shipments}}, seed)
		p.Options.MaxIterations, p.Options.Compare = new(int64(200)), true
		for _, route := range solved(t, p).Routes {
			stops := slices.DeleteFunc(slices.Clone(route.Stops), func(s model.Stop) bool { return s.Type != model.StopOrder })
			p.InitialRoutes = append(p.InitialRoutes, model.InitialRoute{Vehicle: route.Vehicle, Locked: 1, Stops: []model.StopRef{{Type: model.StopOrder, ID: stops[0].ID}}})
			locked += min(1, route.CrowdRank)
		}
		if len(solver.Admit(p)) == 0 {
			p.Crowd.BackupFactor = new(10.0) // The crowd no longer pays, but the checker holds the plan to its locks.
			solved(t, reveal(t, p, solved(t, p), 1))
		}
	}
	if locked < 5 {
		t.Errorf("only %d crowd routes were locked", locked)
	}
}
