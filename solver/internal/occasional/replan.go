package occasional

import (
	"slices"
	"sync"

	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	// mostStarts is how many known afternoons are tried as the start of another, out of the mostRecalled last planned.
	mostStarts   = 3
	mostRecalled = 256
)

// replan plans each scenario's afternoon after a settled morning. known holds at least one afternoon that is valid after it.
func (s *setting) replan(run *search.Run, morning []outing, scenarios []scenario, known []afternoon) *plan {
	return &plan{morning, s.planEach(run, s.lineupOf(s.newWorkshop(), morning), scenarios, known)}
}

// planEach anneals the scenarios one by one, a thread each. Those with few drivers come first, because their plans
// are valid for those with more.
func (s *setting) planEach(run *search.Run, l *lineup, scenarios []scenario, known []afternoon) []afternoon {
	order := make([]int, len(scenarios))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return bySize(scenarios[a], scenarios[b]) })
	chains, same := make([]*chain, min(run.Threads, len(scenarios))), map[turnout]*afternoon{}
	for i := range chains {
		chains[i] = &chain{workshop: s.newWorkshop(), settled: l}
	}
	var recalled []*afternoon
	for i := range known {
		recalled, same[known[i].turnout] = append(recalled, &known[i]), &known[i]
	}
	budget, planned := *run.Quiet(), make([]afternoon, len(scenarios))
	budget.Threads = max(1, run.Threads/len(scenarios))
	for batch := range slices.Chunk(order, len(chains)) {
		part := budget.Spend(float64(len(batch)) / float64(len(order)))
		recalled, order = recalled[max(0, len(recalled)-mostRecalled):], order[len(batch):]
		var threads sync.WaitGroup
		for thread, i := range batch {
			own := *part
			own.Seed += uint64(i) << 32
			work := func() { planned[i] = chains[thread].planOne(&own, scenarios[i], recalled, same[scenarios[i].turnout]) }
			if thread < len(batch)-1 {
				threads.Go(work)
			} else {
				work()
			}
		}
		threads.Wait()
		for _, i := range batch {
			recalled = append(recalled, &planned[i])
		}
	}
	return planned
}

// planOne anneals a scenario from the best of its own afternoon, if it has one, and those of the nearest turnouts.
func (c *chain) planOne(run *search.Run, s scenario, recalled []*afternoon, own *afternoon) afternoon {
	hurried, count := run.Expired() || run.MaxIterations == 0, mostStarts
	var starts []*afternoon
	if own != nil {
		starts = append(starts, own)
	}
	if hurried {
		count = 1 - len(starts)
	}
	c.rng = search.NewRand(run.Seed, 1<<32)
	var best *plan
	for _, start := range append(starts, nearest(s.turnout, recalled, count)...) {
		c.Load(&plan{afternoons: []afternoon{{scenario: scenario{s.turnout, 1}, tails: start.tails}}})
		if hurried {
			c.fillInHaste(c.days[0])
		} else {
			c.fill(c.days[0])
		}
		if c.Remember(); c.days[0].stranded == 0 {
			best = better(best, c.Best())
		}
	}
	if free := int64(c.days[0].tailStops + c.days[0].absent); !hurried && free > 0 {
		a := search.Annealing[*plan]{Start: best, Hot: afternoonHot * c.legCost, Cold: cold * c.legCost, Round: 100 + 20*free*free}
		a.Enough = 100 + 3*min(free, 1000)*free*free
		first := true
		a.NewWorking = func() search.WorkingSolution[*plan] {
			if first {
				first = false
				return c
			}
			return &chain{workshop: c.newWorkshop(), settled: c.settled}
		}
		best, _ = search.Anneal(run, a)
		c.Load(best)
		c.fill(c.days[0])
		c.Remember()
		best = c.Best()
	}
	planned := best.afternoons[0]
	planned.scenario = s
	return planned
}

// nearest returns the few afternoons whose turnouts are most like this one, and the latest among equals.
func nearest(t turnout, afternoons []*afternoon, count int) []*afternoon {
	var found []*afternoon
	var distances []int
	for i := len(afternoons) - 1; i >= 0 && count > 0; i-- {
		distance := t.distanceFrom(afternoons[i].turnout)
		if at, _ := slices.BinarySearch(distances, distance+1); at < count {
			found, distances = slices.Insert(found, at, afternoons[i]), slices.Insert(distances, at, distance)
		}
	}
	return found[:min(count, len(found))]
}

// atOnce returns a run with no iterations, in which replanning only mends.
func atOnce(run *search.Run) *search.Run {
	instant := *run.Quiet()
	instant.MaxIterations, instant.Threads = 0, 1
	return &instant
}
