package crowd

import (
	"testing"

	"github.com/lastleg/lastleg/solver/internal/fleet"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

func TestThePenaltyOnVansSteersOnlyTheFirstHalfOfAnAnnealingRun(t *testing.T) {
	van, car := instance.Vehicle{Rates: instance.Rates{Fixed: 10}}, instance.Vehicle{Rates: instance.Rates{Fixed: 4}}
	in := &instance.Instance{Vehicles: []instance.Vehicle{van, car}}
	w := &fleet.Worker{Solution: working.New[route.Route](in), Rand: search.NewRand(1, 0)}
	w.UnitsUsed = []int{3, 2}
	r, penalised := newRanking(in, []int{1}).Attach(w).(*ranker), 0
	for range 20 {
		r.Adapt(0.9)
		if r.Surcharge() != 0 {
			t.Fatalf("late in a run the surcharge is %v", r.Surcharge())
		}
		r.Adapt(0)
		// Three vans at 10 each. The cars are the crowd's.
		if want := 30 * r.factor; r.Surcharge() != want {
			t.Fatalf("the surcharge is %v, want %v", r.Surcharge(), want)
		}
		if r.factor > 0 {
			penalised++
		}
	}
	if penalised < 5 || penalised == 20 {
		t.Errorf("%d of 20 runs had a penalty", penalised)
	}
}
