package samestop

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// The settings of the adaptive search. The paper gives the bounds on removals; the others are tuned here.
const (
	// period is the number of iterations after which the weights move, by reaction, toward the mean reward.
	period, reaction = 100, 0.1
	// The rewards for a new best plan, a better one than the last, and another that is accepted.
	rewardBest, rewardBetter, rewardAccepted = 33, 13, 9
	// minWeight keeps every operator in use.
	minWeight = 0.2
	// An iteration removes between two shares of the orders. The upper one shrinks by a factor over an annealing run.
	minRemovedShare, maxRemovedShare, shrinking = 0.06, 0.3, 0.3
	// removalsCountTo is the number of orders past which removals don't grow, since greedy insertion is quadratic.
	removalsCountTo = 300
)

// Adapt plans a problem by the adaptive large neighbourhood search of Chen, Demir and Huang.
func Adapt(run *search.Run, problem *model.Problem, resume *model.Solution) (*model.Solution, error) {
	p, err := newPlanner(run, problem, resume)
	if err != nil {
		return nil, err
	}
	scales := newScales(p.robotInstance)
	first := p.load(p.start)
	first.rehosts = false
	first.buildGreedily(run.Part(0.3), scales.sizes)
	first.fill(run.Grace())

	var threads []*adaptive
	round := 2000 + 250*int64(p.in.Tasks)
	best := p.anneal(run, search.Annealing[plan]{
		Start: p.offer(first),
		NewWorking: func() search.WorkingSolution[plan] {
			threads = append(threads, newAdaptive(p.robotInstance, scales))
			return threads[len(threads)-1]
		},
		Hot:    7 * p.moveCost,
		Cold:   0.1 * p.moveCost,
		Round:  round,
		Enough: math.MaxInt64,
		Goal:   stalled(run, round*3/4),
	})
	solution := p.finish(best)
	solution.Stats.Operators = sumRecords(threads)
	return solution, nil
}

func sumRecords(threads []*adaptive) (totals []model.OperatorStats) {
	for _, a := range threads {
		for i, record := range slices.Concat(a.removals.records, a.insertions.records, a.variants.records) {
			if i == len(totals) {
				totals = append(totals, model.OperatorStats{Name: record.Name})
			}
			totals[i].Uses += record.Uses
			totals[i].Improvements += record.Improvements
			totals[i].Gain += record.Gain
		}
	}
	return totals
}

// stalled returns the goal of each thread having done some iterations without a better plan.
func stalled(run *search.Run, patience int64) func(search.Score) bool {
	best := search.Worst
	var since int64
	return func(score search.Score) bool {
		if score.Less(best) {
			best = score
			since = run.Iterations()
		}
		return run.Iterations()-since >= patience*int64(run.Threads)
	}
}

// adaptive draws one removal and one insertion operator for each change.
type adaptive struct {
	*workingSolution
	*scales
	loop                 lns.Loop
	removals, insertions wheel
	// variants chooses how best insertion works, with weights that stay as they are.
	variants   wheel
	cooled     float64
	iterations int
	record     search.Score
	ranking    []ranked
}

func newAdaptive(d *robotInstance, s *scales) *adaptive {
	a := &adaptive{workingSolution: d.newWorkingSolution(), scales: s, record: search.Worst}
	a.loop = a.newLoop(a)
	for _, operator := range removalOperators {
		a.removals.add(operator.name, 1)
	}
	for _, operator := range insertionOperators {
		a.insertions.add(operator.name, 1)
	}
	for _, variant := range bestVariants {
		a.variants.add(variant.name, variant.weight)
	}
	return a
}

// Adapt implements search.Adapter.
func (a *adaptive) Adapt(cooled float64) {
	a.cooled = cooled
	a.Recount()
}

// Ruin implements lns.Mode. The paper's removals choose their own seeds.
func (a *adaptive) Ruin(rng *search.Rand, _ int32) bool {
	removalOperators[a.removals.draw(rng)].remove(a, len(a.Queue)+a.removalSize())
	return a.removePulled()
}

// Reshape implements lns.Mode. The insertion operator sorts the queue, or empties it.
func (a *adaptive) Reshape(rng *search.Rand) (refund float64, ok bool) {
	// The paper has no fixed costs, which no single order may be worth.
	a.waivesFixed = rng.Chance(0.05)
	return 0, insertionOperators[a.insertions.draw(rng)].insert(a)
}

// Change implements search.WorkingSolution.
func (a *adaptive) Change(rng *search.Rand, limit search.Score) bool {
	a.rng = rng
	a.limit = limit
	a.scanOptions = scanOptions{everywhere: a.small}
	before := a.Score()
	if before.Less(a.record) {
		a.record = before
	}
	accepted := a.loop.Change(rng, limit)
	reward := 0.0
	if accepted {
		reward = a.reward(before)
	}
	for _, w := range [...]*wheel{&a.removals, &a.insertions, &a.variants} {
		w.credit(reward, before.Cost-a.Cost)
	}
	a.iterations++
	if a.iterations%period == 0 {
		a.removals.adapt()
		a.insertions.adapt()
	}
	return accepted
}

// reward judges a change that is accepted.
func (a *adaptive) reward(before search.Score) float64 {
	switch score := a.Score(); {
	case score.Beats(a.record):
		return rewardBest
	case score.Beats(before):
		return rewardBetter
	case before.Beats(score):
		return rewardAccepted
	}
	return 0
}

func (a *adaptive) removalSize() int {
	// On a tiny problem the paper's shares would leave single orders to move.
	const minUpperBound = 5
	orders := float64(min(a.in.Tasks, removalsCountTo))
	lower := int(math.Ceil(minRemovedShare * orders))
	upper := max(lower, minUpperBound, int(math.Ceil(maxRemovedShare*orders*math.Pow(shrinking, a.cooled))))
	return lower + a.rng.IntN(upper-lower+1)
}
