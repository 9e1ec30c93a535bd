package policy

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lastleg/lastleg/solver/internal/mip"
)

// randomProblem has two vans with a capacity, and a driver who is paid for a detour on half of all days.
func randomProblem(seed uint64, orders int) *Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &Problem{
		Reveal: 50, Parcels: seed%4 == 0, Scenarios: []Scenario{{0.5, []bool{true, false}}, {0.5, []bool{true, true}}},
	}
	var places [][2]float64
	for range orders {
		places = append(places, [2]float64{50 * random.Float64(), 50 * random.Float64()})
		p.Orders = append(p.Orders, Order{Windows: []Window{{-infinity, infinity}}, Omission: 20 + 40*random.Float64()})
	}
	fleet := func(count int, begins, rate, stops float64, end [2]float64) Fleet {
		places := append(places[:orders:orders], [2]float64{25, 25}, end)
		leg := func(from, to int) Leg {
			distance := math.Hypot(places[from][0]-places[to][0], places[from][1]-places[to][1])
			return Leg{Cost: rate * distance, Travel: distance}
		}
		legs := Limit{func(int, int) float64 { return 1 }, stops + 1}
		return Fleet{
			Count:  count,
			Leg:    leg,
			Shift:  Window{begins, 100},
			Limits: []Limit{legs},
			Fixed:  -leg(orders, orders+1).Cost,
		}
	}
	p.Fleets = []Fleet{fleet(2, 0, 1, 4, [2]float64{25, 25}), fleet(1, 50, 1.3, 3, [2]float64{40, 50})}
	return p
}

// impatient is a context that ends once it has been asked often enough.
type impatient struct {
	context.Context //nolint:containedctx // It is one.
	asks            int
}

func (c *impatient) Err() error {
	c.asks--
	if c.asks < 0 {
		return context.Canceled
	}
	return nil
}

func TestEveryBoundOnTheWayIsValid(t *testing.T) {
	if err := mip.Available(); err != nil {
		t.Skip(err)
	}
	const cutoff = 1000
	for seed := range uint64(4) {
		p := randomProblem(seed, 8)
		best, err := Solve(t.Context(), p, cutoff, 1e-7)
		if err != nil || !best.Proved || !best.Improved {
			t.Fatalf("seed %d: %+v, %v", seed, best, err)
		}
		if bound, err := arcBound(t.Context(), p, cutoff); err != nil || bound > best.Bound || bound < 0.5*best.Bound {
			t.Errorf("seed %d: the arcs give %v below %v: %v", seed, bound, best.Bound, err)
		}
		for _, asks := range []int{0, 8, 30} {
			stopped, err := Solve(&impatient{context.Background(), asks}, p, cutoff, 1e-7)
			if err != nil || stopped.Bound > best.Bound+1e-6 || stopped.Proved && stopped.Bound < best.Bound-1e-6 {
				t.Errorf("seed %d after %d: %+v below %v: %v", seed, asks, stopped, best.Bound, err)
			}
		}
	}
}
