package fleet

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/lastleg/lastleg/model"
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

func TestAbsencesEndWithTheCooling(t *testing.T) {
	strayed := 0
	for seed := range uint64(30) {
		c, rng := chainOfDay(seed)
		run := search.NewRun(t.Context(), model.Options{}, time.Now().Add(time.Hour))
		c.rng = rng
		if c.construct(run); c.optional {
			continue
		}
		// Only the jobs that have a place are kept, so that the plan is complete.
		var jobs []int32
		for job := range int32(len(c.in.Jobs)) {
			if c.routeOf[c.in.Jobs[job].First] != none {
				jobs = append(jobs, job)
			}
		}
		part, nodes := c.in.Subset(jobs, c.used)
		plan := renumber(c.current(), func(node int32) int32 { return int32(slices.Index(nodes, node)) })
		c = newFleet(part, nil).newChain()
		c.allowAbsences(len(plan))
		c.Load(plan)
		ends := 0
		for step := range 150 {
			c.Adapt(float64(step) / 75)
			for range 10 {
				iterate(c, rng)
			}
			if c.missing > 0 {
				strayed++
			} else if step > 75 {
				ends++
			}
		}
		if ends == 0 {
			t.Errorf("day %d: the plan was never complete again", seed)
		}
	}
	if strayed == 0 {
		t.Error("no job was ever left out")
	}
}

func TestATollSteersOnlyTheFirstHalfOfACooling(t *testing.T) {
	problem := randomday.Recipe{Tasks: 40, Metric: true}.Draw(1)
	van := problem.Vehicles[0]
	van.Count, van.Costs = new(6), &model.Costs{Fixed: 10, PerKm: 1000}
	car := van
	car.ID, car.Count = "car", new(1)
	problem.Vehicles = []model.Vehicle{van, car}
	c, rng, tolled := newFleet(instance.New(problem), []int{1}).newChain(), search.NewRand(1, 0), 0
	c.Load(nil)
	for range 200 {
		iterate(c, rng)
	}
	actual, _ := c.Actual()
	for range 20 {
		if c.adaptToll(0.9); c.Score() != actual {
			t.Fatalf("late in a cooling it steers by %v, not %v", c.Score(), actual)
		}
		if c.adaptToll(0); c.toll > 0 && math.Abs(c.Score().Cost-actual.Cost-c.toll*10*float64(c.used[0])) < 1e-9 && c.used[0] > 0 {
			tolled++
		}
	}
	if tolled < 5 || tolled == 20 {
		t.Errorf("%d of 20 coolings had a toll on each van", tolled)
	}
}
