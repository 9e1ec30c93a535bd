package fleet

import (
	"math"
	"testing"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/randomday"
	"github.com/lastleg/lastleg/solver/internal/search"
)

func chainOfDay(seed uint64) (*chain, *search.Rand) {
	problem := randomday.Recipe{Tasks: 40}.Draw(seed)
	for i := range problem.Vehicles {
		problem.Vehicles[i].Count = new(6)
	}
	c := newFleet(instance.New(problem), nil).newChain()
	c.Load(nil)
	return c, search.NewRand(seed, 0)
}

func iterate(c *chain, rng *search.Rand) {
	limit := c.Score()
	if limit.Cost += c.legCost; c.Change(rng, limit) {
		c.Keep()
	} else {
		c.Undo()
	}
}

func TestTheRunningTallyMatchesAPlanLoadedAfresh(t *testing.T) {
	for seed := range uint64(30) {
		c, rng := chainOfDay(seed)
		for range 500 {
			iterate(c, rng)
		}
		fresh := c.newChain()
		if fresh.Load(c.current()); fresh.missing != c.missing || fresh.served != c.served || !(math.Abs(fresh.cost-c.cost) < 1e-6) {
			t.Errorf("day %d: the tally is %+v, but afresh %+v", seed, c.tally, fresh.tally)
		}
	}
}

func TestIterationsAllocateNothingOnceWarm(t *testing.T) {
	for seed := range uint64(6) {
		c, rng := chainOfDay(seed)
		for range 3000 {
			iterate(c, rng)
		}
		// A buffer may still grow now and then, which the mean over a hundred iterations rounds away.
		if allocations := testing.AllocsPerRun(20, func() {
			for range 100 {
				iterate(c, rng)
			}
		}); allocations > 2 {
			t.Errorf("day %d: a hundred iterations allocate %v times", seed, allocations)
		}
	}
}
