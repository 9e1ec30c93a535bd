package solver_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/lastleg/lastleg/internal/generate"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

// ringDay has a depot and some addresses evenly on a circle, numbered out of order, and one van paid by the metre. It
// returns the length of the way round.
func ringDay(addresses int, iterations int64) (*model.Problem, float64) {
	const radius = 1000
	p := townDay(0, false, iterations)
	p.Vehicles[0].Count, p.Vehicles[0].Capacity = new(1), nil
	p.Profiles = []model.Profile{{ID: "straight", DetourFactor: new(1.0)}}
	p.Locations[0].X, p.Locations[0].Y = new(float64(radius)), new(0.0)
	step := 2 * math.Pi / float64(addresses+1)
	for i, place := range rand.New(rand.NewPCG(1, 1)).Perm(addresses) {
		y, x := math.Sincos(step * float64(place+1))
		p.Locations = append(p.Locations, model.Location{ID: strconv.Itoa(i), X: new(radius * x), Y: new(radius * y)})
	}
	return p, float64(addresses+1) * 2 * radius * math.Sin(step/2)
}

func TestTenOrdersAtEachAddressAreServedInOneVisit(t *testing.T) {
	const addresses = 12
	p := townDay(addresses, false, 4000)
	p.Vehicles[0].Count, p.Vehicles[0].Capacity = new(1), nil
	oneEach := solveDay(t, p, solver.Settings{})
	for i := addresses; i < 10*addresses; i++ {
		order := p.Orders[i%addresses]
		order.ID = strconv.Itoa(i)
		p.Orders = append(p.Orders, order)
	}
	if tenEach := solveDay(t, p, solver.Settings{}); math.Abs(tenEach.Cost-oneEach.Cost) > 1e-6 {
		t.Errorf("ten orders at each address cost %v, and one %v", tenEach.Cost, oneEach.Cost)
	}
}

func TestShipmentsFromTheDepotAreLoadedTogether(t *testing.T) {
	p, round := ringDay(30, 3000)
	for i, location := range p.Locations[1:] {
		p.Shipments = append(p.Shipments, model.Shipment{
			Job: model.Job{ID: strconv.Itoa(i)}, Pickup: model.Visit{Location: "hub"}, Delivery: model.Visit{Location: location.ID},
		})
	}
	if solution := solveDay(t, p, solver.Settings{}); math.Abs(solution.Cost-round) > 1e-6 {
		t.Errorf("the plan costs %v, and the way round %v", solution.Cost, round)
	}
}

func TestADayWithNineLegsInTenMissingIsServedInFull(t *testing.T) {
	const orders, vans = 100, 10
	for _, missing := range []float64{math.Inf(1), 1e9} {
		p, rng := townDay(orders, false, 100_000), rand.New(rand.NewPCG(3, 3))
		matrix := make(model.Matrix, orders+1)
		for from := range matrix {
			matrix[from] = slices.Repeat([]float64{missing}, orders+1)
			for range orders / 10 {
				matrix[from][rng.IntN(orders+1)] = float64(100 + rng.IntN(400))
			}
			matrix[from][from] = 0
		}
		for trip := range slices.Chunk(rng.Perm(orders), orders/vans) { // These routes are sure to exist.
			from := 0
			for _, order := range trip {
				matrix[from][order+1] = 300
				from = order + 1
			}
			matrix[from][0] = 300
		}
		p.Profiles = []model.Profile{{ID: "sparse", Distances: matrix, Durations: matrix}}
		van := &p.Vehicles[0]
		van.Count, van.Capacity["kg"], van.Shift.End = new(vans+2), 90, model.At(30_000)
		if solution := solveDay(t, p, solver.Settings{}); len(solution.Unassigned) > 0 {
			t.Errorf("with %v for a missing leg, %d orders are left out", missing, len(solution.Unassigned))
		}
	}
}

// The search passes through overloaded plans, and mustn't end on its first plan for lack of a later valid one.
func TestAShortSearchOfARealDayImprovesOnItsFirstPlan(t *testing.T) {
	for _, family := range []string{"paid", "trips", "full"} {
		for _, threads := range []int{1, 2} {
			p, err := generate.FromArgs([]string{"real", "--family=" + family, "--orders=600"}, 2)
			if err != nil {
				t.Fatal(err)
			}
			p.Options = model.Options{TimeLimit: new(600.0), MaxIterations: new(int64(0)), Threads: &threads}
			first := solveDay(t, p, solver.Settings{})
			*p.Options.MaxIterations = 2000
			if later := solveDay(t, p, solver.Settings{}); later.Cost > 0.92*first.Cost {
				t.Errorf("%s on %d threads: %v, from %v", family, threads, later.Cost, first.Cost)
			}
		}
	}
}
