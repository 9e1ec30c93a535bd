package branchprice

import (
	"context"
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lastleg/lastleg/solver/internal/mip"
)

var problems = flag.Int("problems", 48, "how many random problems to set against exhaustive search")

func needHiGHS(t *testing.T) {
	t.Helper()
	if err := mip.Available(); err != nil {
		t.Skip(err)
	}
}

// randomProblem has each feature with some chance, so that they also turn up alone.
func randomProblem(seed uint64, orders int) *Problem {
	random := rand.New(rand.NewPCG(seed, 4))
	sometimes := func() bool { return random.IntN(3) == 0 }
	p := &Problem{Orders: make([]Order, orders)}
	timed := !sometimes()
	optional := sometimes()
	dimensions := random.IntN(3)
	for i := range p.Orders {
		order := &p.Orders[i]
		for range dimensions {
			order.Load = append(order.Load, float64(random.IntN(6)))
		}
		for opens := 0.0; timed && !sometimes() && len(order.Windows) < 2; {
			opens += 150 * random.Float64()
			order.Windows = append(order.Windows, Window{opens, opens + 80*random.Float64()})
			opens += 80
		}
		order.Weight = 1 + 9*random.IntN(2)
		if optional && sometimes() {
			order.Weight = 0
			order.Penalty = float64(random.IntN(120))
		}
	}
	for range 1 + random.IntN(2) {
		p.Fleets = append(p.Fleets, randomFleet(random, orders, dimensions))
	}
	return p
}

func randomFleet(random *rand.Rand, orders, dimensions int) Fleet {
	sometimes := func() bool { return random.IntN(3) == 0 }
	fleet := Fleet{Shift: Window{0, inf}, Ranked: sometimes()}
	if !sometimes() {
		fleet.Shift.End = 150 + 300*random.Float64()
	}
	grid := []int{2, 50, 50}[random.IntN(3)] // On the small grid, many orders share a place.
	places := make([][2]float64, orders+1)
	for i := range places {
		places[i] = [2]float64{float64(random.IntN(grid) * 50 / grid), float64(random.IntN(grid) * 50 / grid)}
	}
	uneven := sometimes()
	whole := sometimes()
	service := float64(10 * random.IntN(2))
	extra := 3*random.Float64() - 0.8
	for _, from := range places {
		for _, to := range places {
			length := math.Hypot(from[0]-to[0], from[1]-to[1])
			cost := length
			if uneven {
				straight := length
				length = straight * 3 * random.Float64()
				cost = []float64{inf, straight, straight, straight, 4 * straight, 0}[random.IntN(6)]
			}
			if whole {
				cost = math.Round(cost)
			}
			fleet.Cost = append(fleet.Cost, cost)
			fleet.Time = append(fleet.Time, length+service)
			if fleet.Ranked {
				fleet.Extra = append(fleet.Extra, extra*min(cost, 200)*random.Float64())
			}
		}
	}
	for range dimensions {
		fleet.Capacity = append(fleet.Capacity, float64(5*(1+random.IntN(3))))
	}
	if sometimes() {
		fleet.Limits = []Limit{{Use: fleet.Time, Max: 80 + 100*random.Float64()}}
	}
	fixed := float64(40 * random.IntN(3))
	for rank := 0; fleet.Ranked && rank < 3; rank++ {
		share := float64(rank) / 3
		fleet.Classes = append(fleet.Classes, Class{Count: 1, Fixed: fixed * (1 + share*extra), ExtraShare: share})
	}
	fleet.Classes = append(fleet.Classes, Class{Count: 1 + random.IntN(orders), Fixed: fixed, ExtraShare: 1})
	return fleet
}

func checkPlan(t *testing.T, p *Problem, routes []Route) {
	t.Helper()
	var served []int
	used := map[[2]int]int{}
	for _, route := range routes {
		if !drivable(p, &p.Fleets[route.Fleet], route.Orders) {
			t.Fatalf("%v can't be driven", route)
		}
		served = append(served, route.Orders...)
		used[[2]int{route.Fleet, route.Class}]++
	}
	for key, count := range used {
		fleet := &p.Fleets[key[0]]
		if count > fleet.Classes[key[1]].Count || fleet.Ranked && key[1] > 0 && used[[2]int{key[0], key[1] - 1}] == 0 {
			t.Fatalf("the classes are used %v times", used)
		}
	}
	slices.Sort(served)
	if len(slices.Compact(slices.Clone(served))) != len(served) {
		t.Fatalf("an order is served twice in %v", routes)
	}
}

func TestAgreesWithExhaustiveSearch(t *testing.T) {
	needHiGHS(t)
	tunings := []tuning{
		usualTuning,
		{firstMemory: 2, maxMemory: 4, labelLimit: 1e6, cuttingWork: 1e9},                  // never lists routes
		{firstMemory: 1, maxMemory: 1, labelLimit: 1e6, cuttingWork: -1},                   // only branches
		{firstMemory: 1, maxMemory: 2, labelLimit: 1e6, listingLimit: 40, cuttingWork: -1}, // lists below branches
	}
	var effort Effort
	for seed := range uint64(*problems) {
		p := randomProblem(seed, []int{1, 5, 7, 7, 8}[seed%5])
		wantOmitted, wantCost := exhaustive(p)
		result, err := solve(t.Context(), p, nil, func(routes []Route) { checkPlan(t, p, routes) }, tunings[seed%4])
		cost, omitted := p.Judge(result.Routes)
		if err != nil || !result.Proved || omitted != wantOmitted || math.Abs(cost-wantCost) > 1e-5 ||
			result.Cost != cost || result.Bound != cost {
			t.Fatalf("seed %d: got %+v leaving out %d, %v; want %v leaving out %d", seed, result, omitted, err,
				wantCost, wantOmitted)
		}
		effort.Nodes += max(0, result.Effort.Nodes-1)
		effort.Cuts += result.Effort.Cuts
	}
	if effort.Nodes < 20 || effort.Cuts < 20 {
		t.Errorf("the problems are too easy to test branching and cuts: %+v", effort)
	}
}

// endsAfter is a context that ends once it has been asked a number of times.
type endsAfter struct {
	context.Context
	asks int
}

func (c *endsAfter) Err() error {
	c.asks--
	if c.asks < 0 {
		return errors.New("ended")
	}
	return nil
}

// allOptional makes the empty plan a valid start that leaves out no weight.
func allOptional(p *Problem) *Problem {
	for i := range p.Orders {
		p.Orders[i].Weight = 0
		p.Orders[i].Penalty = 500
	}
	return p
}

func TestBoundHoldsWheneverItIsStopped(t *testing.T) {
	needHiGHS(t)
	useful := 0
	for seed := range uint64(8) {
		p := allOptional(randomProblem(seed, 7))
		_, optimum := exhaustive(p)
		for asks, proved := 0, false; !proved; asks = 3*asks/2 + 20 {
			result, err := Solve(&endsAfter{t.Context(), asks}, p, nil, nil)
			if err != nil || result.Bound > optimum+1e-5 || result.Cost < optimum-1e-5 {
				t.Fatalf("seed %d after %d asks: %+v, %v; the optimum is %v", seed, asks, result, err, optimum)
			}
			proved = result.Proved
			if !proved && result.Bound > p.simpleBound(0)+1 {
				useful++
			}
		}
	}
	if useful == 0 {
		t.Error("no stopped run had a bound from pricing")
	}
}

func TestGivesUpWhenLabelsOutgrowTheirRoom(t *testing.T) {
	needHiGHS(t)
	p := allOptional(randomProblem(3, 8))
	limits := usualTuning
	limits.labelLimit = 2
	_, optimum := exhaustive(p)
	result, err := solve(t.Context(), p, nil, nil, limits)
	if err != nil || result.Proved || !result.OutOfRoom || result.Bound > optimum {
		t.Fatalf("got %+v, %v", result, err)
	}
}
