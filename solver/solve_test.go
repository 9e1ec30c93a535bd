package solver_test

import (
	"context"
	"encoding/json"
	"math"
	"math/rand/v2"
	"reflect"
	"strconv"
	"testing"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

func readDay(t *testing.T, text string) *model.Problem {
	t.Helper()
	p, _, err := model.ReadProblem([]byte(text), model.DefaultLimits())
	if err != nil {
		t.Fatal(err)
	}
	p.Options.TimeLimit, p.Options.MaxIterations = new(600.0), new(int64(500))
	return p
}

func solveDay(t *testing.T, p *model.Problem, settings solver.Settings) *model.Solution {
	t.Helper()
	solution, err := solver.Solve(t.Context(), p, settings)
	if err != nil {
		t.Fatal(err)
	}
	return solution
}

// townDay scatters orders of 1 to 9 kg over a square, with vans of 60 kg. A third of them have a window, if asked.
func townDay(orders int, windows bool, iterations int64) *model.Problem {
	rng := rand.New(rand.NewPCG(7, 7))
	p := &model.Problem{
		Locations: []model.Location{{ID: "hub", X: new(500.0), Y: new(500.0)}},
		Vehicles: []model.Vehicle{{
			ID: "van", Count: &orders, Start: "hub", End: "hub", Capacity: model.Load{"kg": 60}, Costs: &model.Costs{PerKm: 1000},
		}},
		Options: model.Options{TimeLimit: new(600.0), MaxIterations: &iterations},
	}
	for i := range orders {
		id := strconv.Itoa(i)
		p.Locations = append(p.Locations, model.Location{ID: id, X: new(1000 * rng.Float64()), Y: new(1000 * rng.Float64())})
		order := model.Order{Job: model.Job{ID: id}, Visit: model.Visit{Location: id, Service: 30}, Delivery: model.Load{"kg": float64(1 + rng.IntN(9))}}
		if opens := float64(800 + rng.IntN(2000)); windows && i%3 == 0 {
			order.Windows = []model.Window{{Start: model.At(opens), End: model.At(opens + 400)}}
		}
		p.Orders = append(p.Orders, order)
	}
	return p
}

// addDepots gives the first orders' locations a few smaller vans each, which have a longest day and lack a skill.
func addDepots(p *model.Problem, count int) {
	for i := range count {
		van := p.Vehicles[0]
		van.ID, van.Start, van.End, van.Count = "van"+strconv.Itoa(i), strconv.Itoa(i), strconv.Itoa(i), new(len(p.Orders)/30)
		van.Capacity, van.MaxDuration, van.Skills = model.Load{"kg": 45}, new(1200.0), nil
		p.Vehicles = append(p.Vehicles, van)
		p.Vehicles[0].Skills = []string{"lift"}
		for j := i; j < len(p.Orders); j += 9 {
			p.Orders[j].Skills = []string{"lift"}
		}
	}
}

func TestOrdersThatCostNothingToReachShareAVan(t *testing.T) {
	p := townDay(20, false, 100)
	for i := range p.Orders {
		p.Orders[i].Location, p.Orders[i].Delivery["kg"] = "hub", 1
	}
	if plan := solveDay(t, p, solver.Settings{}); len(plan.Routes) != 1 {
		t.Errorf("they take %d vans", len(plan.Routes))
	}
}

func TestTheSameSeedThreadsAndIterationsGiveTheSamePlan(t *testing.T) {
	// One chain, chains that share their best, regions side by side, and regions without a stored matrix.
	for _, c := range []struct{ orders, threads, depots int }{{60, 1, 1}, {60, 3, 1}, {500, 2, 1}, {2100, 2, 1}, {60, 2, 3}, {500, 2, 3}, {2100, 2, 3}} {
		p := townDay(c.orders, c.orders < 2000, 4000)
		addDepots(p, c.depots-1)
		p.Options.Threads = &c.threads
		first, second := solveDay(t, p, solver.Settings{}), solveDay(t, p, solver.Settings{})
		if !reflect.DeepEqual(first.Routes, second.Routes) || first.Status != model.StatusFeasible {
			t.Errorf("%+v: the plans differ, at %v and %v, or are %s", c, first.Cost, second.Cost, first.Status)
		}
		if start := first.Stats.History[0].Cost; first.Cost > 0.999*start {
			t.Errorf("%+v: the search went only from %v to %v", c, start, first.Cost)
		}
		p.Options.Seed = new(int64(2))
		if other := solveDay(t, p, solver.Settings{}); c.orders > 100 && other.Cost == first.Cost {
			t.Errorf("%+v: the seed changes nothing", c)
		}
	}
}

func TestQualityDoesNotDependOnTheScaleOfCostsOrTheClock(t *testing.T) {
	day := func() *model.Problem {
		p := townDay(25, true, 30_000)
		p.Vehicles[0].Costs = &model.Costs{Fixed: 300, PerKm: 1000, PerHour: 1800}
		return p
	}
	plain, dear, unix := day(), day(), day()
	dear.Vehicles[0].Costs = &model.Costs{Fixed: 300e6, PerKm: 1000e6, PerHour: 1800e6}
	const midnight = 1_800_000_000
	unix.Vehicles[0].Shift.Start = model.At(midnight)
	for _, order := range unix.Orders {
		for _, window := range order.Windows {
			window.Start.Seconds, window.End.Seconds = window.Start.Seconds+midnight, window.End.Seconds+midnight
		}
	}
	want := solveDay(t, plain, solver.Settings{}).Cost
	for name, cost := range map[string]float64{"costs": solveDay(t, dear, solver.Settings{}).Cost / 1e6, "clock": solveDay(t, unix, solver.Settings{}).Cost} {
		if math.Abs(cost/want-1) > 1e-6 {
			t.Errorf("with the %s moved the plan costs %v, want %v", name, cost, want)
		}
	}
}

func TestCancellingKeepsTheBestPlanAndASolveCanResumeFromIt(t *testing.T) {
	p := townDay(150, true, math.MaxInt64/2)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var heard []*model.Solution
	stopped, err := solver.Solve(ctx, p, solver.Settings{PlanInterval: 1, OnPlan: func(plan *model.Solution) {
		if heard = append(heard, plan); len(heard) == 1 {
			cancel()
		}
	}})
	if err != nil || stopped.Status != model.StatusFeasible || stopped.Cost > heard[0].Cost+1e-6 {
		t.Fatalf("after hearing of a plan of %v, stopping gives %+v, %v", heard[0].Cost, stopped, err)
	}
	p.Options.MaxIterations = new(int64(5000))
	better := solveDay(t, p, solver.Settings{})
	p.Options.MaxIterations = new(int64(0))
	if resumed := solveDay(t, p, solver.Settings{Resume: better}); math.Abs(resumed.Cost-better.Cost) > 1e-6 {
		t.Errorf("resuming from a plan of %v gives %v", better.Cost, resumed.Cost)
	}
}

func TestATightFleetServesEveryOrderThatFits(t *testing.T) {
	p, total := townDay(120, false, 20_000), 0.0
	for _, order := range p.Orders {
		total += order.Delivery["kg"]
	}
	// Twelve vans with less than a kilogram to spare each.
	p.Vehicles[0].Count, p.Vehicles[0].Capacity["kg"] = new(12), math.Ceil(total/12)
	if solution := solveDay(t, p, solver.Settings{}); solution.Status != model.StatusFeasible {
		t.Errorf("%d orders are left out", len(solution.Unassigned))
	}
}

func TestOrdersOnAOneWayRingAreServedThroughEachOther(t *testing.T) {
	const orders = 25
	p := townDay(orders, false, 3000)
	matrix := make(model.Matrix, orders+1)
	for i := range matrix {
		for range matrix {
			matrix[i] = append(matrix[i], math.Inf(1))
		}
		matrix[i][(i+1)%len(matrix)] = 10
	}
	p.Profiles, p.Vehicles[0].Capacity = []model.Profile{{ID: "ring", Distances: matrix}}, nil
	if solution := solveDay(t, p, solver.Settings{}); solution.Status != model.StatusFeasible || math.Abs(solution.Cost-260) > 1e-6 {
		t.Errorf("the plan is %s at %v, want the whole ring at 260", solution.Status, solution.Cost)
	}
}

func TestTheTimetableIsCheapestThenShortestThenEarliest(t *testing.T) {
	// The stop is 100 s away and opens at 1000. Leaving at 900 is the earliest that doesn't wait.
	solution := solveDay(t, readDay(t, `{
		"locations": [{"id": "hub", "x": 0, "y": 0}, {"id": "a", "x": 100, "y": 0}],
		"vehicles": [{"id": "van", "start": "hub", "end": "hub"}],
		"orders": [{"id": "a", "location": "a", "service": 50, "windows": [{"start": 1000, "end": 2000}]}]}`), solver.Settings{})
	var times [][3]float64
	for _, stop := range solution.Routes[0].Stops {
		times = append(times, [3]float64{stop.Arrival, stop.Start, stop.Departure})
	}
	if want := [][3]float64{{900, 900, 900}, {1000, 1000, 1050}, {1150, 1150, 1150}}; !reflect.DeepEqual(times, want) {
		text, _ := json.Marshal(times)
		t.Errorf("the times are %s, want %v", text, want)
	}
}
