package occasional

import (
	"slices"
	"sync"

	"github.com/lastleg/lastleg/solver/internal/search"
)

// maxStarts is how many known recourses are tried as the start of another, out of the maxRecalled last planned.
const maxStarts, maxRecalled = 3, 256

// replan keeps a plan's first stage, and plans the recourse of these scenarios. At least one of the plan's own must be
// valid.
func (s *stochasticInstance) replan(run *search.Run, start *plan, scenarios []scenario) *plan {
	stage := s.newWorker().firstStageOf(start.prefixes)
	return &plan{start.prefixes, s.planRecourses(run, stage, scenarios, start.recourses)}
}

// planRecourses anneals the scenarios one by one, a thread each. Those with few drivers come first, because their plans
// are valid for those with more.
func (s *stochasticInstance) planRecourses(
	run *search.Run, stage *firstStage, scenarios []scenario, known []recourse,
) []recourse {
	order := make([]int, len(scenarios))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return bySize(scenarios[a], scenarios[b]) })
	solutions := make([]*twoStageSolution, min(run.Threads, len(scenarios)))
	for i := range solutions {
		solutions[i] = s.withFixedStage(stage)
	}
	var recalled []*recourse
	byTurnout := map[turnout]*recourse{}
	for i := range known {
		recalled = append(recalled, &known[i])
		byTurnout[known[i].turnout] = &known[i]
	}
	budget := run.Quiet()
	budget.Threads = max(1, run.Threads/len(scenarios))
	planned := make([]recourse, len(scenarios))
	left := len(order)
	for batch := range slices.Chunk(order, len(solutions)) {
		part := budget.Spend(float64(len(batch)) / float64(left))
		left -= len(batch)
		recalled = recalled[max(0, len(recalled)-maxRecalled):]
		planOne := func(thread int) {
			i := batch[thread]
			own := *part
			own.Seed += uint64(i) << 32
			planned[i] = solutions[thread].planRecourse(&own, scenarios[i], byTurnout[scenarios[i].turnout], recalled)
		}
		var threads sync.WaitGroup
		for thread := 1; thread < len(batch); thread++ {
			threads.Go(func() { planOne(thread) })
		}
		planOne(0)
		threads.Wait()
		for _, i := range batch {
			recalled = append(recalled, &planned[i])
		}
	}
	return planned
}

func (s *stochasticInstance) withFixedStage(stage *firstStage) *twoStageSolution {
	return &twoStageSolution{worker: s.newWorker(), stage: stage, stageIsFixed: true}
}

// planRecourse anneals a scenario from the best of its own recourse, unless that is nil, and those of the nearest
// turnouts.
func (t *twoStageSolution) planRecourse(run *search.Run, s scenario, own *recourse, recalled []*recourse) recourse {
	hurried := run.Expired() || run.MaxIterations == 0
	var starts []*recourse
	if own != nil {
		starts = append(starts, own)
	}
	if !hurried {
		starts = append(starts, nearest(s.turnout, recalled, maxStarts)...)
	} else if own == nil {
		starts = nearest(s.turnout, recalled, 1)
	}
	t.rng = search.NewRand(run.Seed, 1<<32)
	var best *plan
	for _, start := range starts {
		completed := t.completed(&plan{
			recourses: []recourse{{scenario: scenario{s.turnout, 1}, tails: start.tails}},
		}, hurried)
		if t.solutions[0].Infeasible == 0 {
			best = better(best, completed)
		}
	}
	if free := t.in.Tasks - t.stage.size; !hurried && free > 0 {
		best = t.completed(t.annealRecourse(run, best, int64(free)), false)
	}
	planned := best.recourses[0]
	planned.scenario = s
	return planned
}

// completed loads a plan of one scenario, and returns it with all the orders that are worth adding.
func (t *twoStageSolution) completed(p *plan, hurried bool) *plan {
	t.Load(p)
	s := t.solutions[0]
	if hurried {
		s.completeInHaste()
	} else {
		s.complete()
	}
	return &plan{recourses: []recourse{s.recourse()}}
}

// annealRecourse improves a plan of one scenario, in which this many orders are free to move.
func (t *twoStageSolution) annealRecourse(run *search.Run, start *plan, free int64) *plan {
	inUse := false
	best, _ := search.Anneal(run, search.Annealing[*plan]{
		Start: start,
		NewWorking: func() search.WorkingSolution[*plan] {
			if inUse {
				return t.withFixedStage(t.stage)
			}
			inUse = true
			return t
		},
		Hot:    recourseHot * t.legCost,
		Cold:   cold * t.legCost,
		Round:  100 + 20*free*free,
		Enough: 100 + 3*min(free, 1000)*free*free,
	})
	return best
}

// nearest returns the few recourses whose turnouts are most like this one, and the latest among equals.
func nearest(t turnout, recourses []*recourse, count int) []*recourse {
	var found []*recourse
	var distances []int
	for _, r := range slices.Backward(recourses) {
		distance := t.distanceFrom(r.turnout)
		if at, _ := slices.BinarySearch(distances, distance+1); at < count {
			found = slices.Insert(found, at, r)
			distances = slices.Insert(distances, at, distance)
		}
	}
	return found[:min(count, len(found))]
}

// atOnce returns a run with no iterations, in which replanning only repairs.
func atOnce(run *search.Run) *search.Run {
	instant := run.Quiet()
	instant.MaxIterations = 0
	instant.Threads = 1
	return instant
}
