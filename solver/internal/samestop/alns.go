package samestop

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// The settings of the adaptive search. The paper gives the bounds on removals; the others are tuned here.
const (
	// period is the number of iterations after which the weights move, by reaction, toward the mean reward.
	period, reaction = 100, 0.1
	// The rewards for a new best plan, a better one than the last, and another that is accepted.
	rewardBest, rewardBetter, rewardAccepted = 33, 13, 9
	// leastWeight keeps every operator in use.
	leastWeight = 0.2
	// An iteration removes between two shares of the orders. The upper one shrinks by a factor over a cooling.
	fewestRemoved, mostRemoved, shrinking = 0.06, 0.3, 0.3
	// removalsCountTo is the number of orders past which removals don't grow, since greedy insertion is quadratic.
	removalsCountTo = 300
)

// Adapt plans a problem by the adaptive large neighbourhood search of Chen, Demir and Huang.
func Adapt(run *search.Run, problem *model.Problem, resume *model.Solution) (*model.Solution, error) {
	s, err := newSolver(run, problem, resume)
	if err != nil {
		return nil, err
	}
	scales, b := newScales(s.day), s.boardOf(s.start)
	b.rehosts = false
	b.buildGreedily(run.Part(0.3), scales.sizes)
	b.fill(run.Grace())

	var chains []*adaptive
	a := search.Annealing[plan]{Hot: 7 * s.unit, Cold: 0.1 * s.unit, Round: 2000 + 250*int64(s.in.Tasks)}
	a.NewWorking = func() search.WorkingSolution[plan] {
		chains = append(chains, newAdaptive(s.day, scales))
		return chains[len(chains)-1]
	}
	a.Enough, a.Goal = math.MaxInt64, stalled(run, a.Round*3/4)
	solution := s.finish(s.anneal(run, b, a))
	for _, c := range chains {
		for i, record := range slices.Concat(c.removals.records, c.insertions.records, c.variants.records) {
			if i == len(solution.Stats.Operators) {
				solution.Stats.Operators = append(solution.Stats.Operators, model.OperatorStats{Name: record.Name})
			}
			total := &solution.Stats.Operators[i]
			total.Uses, total.Improvements, total.Gain = total.Uses+record.Uses, total.Improvements+record.Improvements, total.Gain+record.Gain
		}
	}
	return solution, nil
}

// stalled returns the goal of each thread having done some iterations without a better plan.
func stalled(run *search.Run, patience int64) func(search.Score) bool {
	best, since := search.Worst, int64(0)
	return func(score search.Score) bool {
		if score.Less(best) {
			best, since = score, run.Iterations()
		}
		return run.Iterations()-since >= patience*int64(run.Threads)
	}
}

// adaptive is the chain that draws one removal and one insertion operator for each change.
type adaptive struct {
	*board
	*scales
	removals, insertions wheel
	// variants chooses how best insertion works, with weights that stay as they are.
	variants   wheel
	cooled     float64
	iterations int
	record     search.Score
	ranking    []ranked
}

func newAdaptive(d *day, s *scales) *adaptive {
	a := &adaptive{board: d.newBoard(), scales: s, record: search.Worst}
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

func (a *adaptive) Adapt(cooled float64) { a.cooled = cooled }

func (a *adaptive) Change(rng *search.Rand, limit search.Score) bool {
	a.rng, a.manner, a.variants.drawn = rng, manner{everywhere: a.small}, none
	before := a.score
	if before.Less(a.record) {
		a.record = before
	}
	removalOperators[a.removals.draw(rng)].remove(a, a.removalSize())
	a.removePulled()
	if len(a.omitted) > 0 {
		a.retry(a.in.Near[a.omitted[rng.IntN(len(a.omitted))]])
	}
	// The paper has no fixed costs or penalties, which no single order may be worth.
	a.eager = rng.Chance(0.05)
	accepted := insertionOperators[a.insertions.draw(rng)].insert(a, limit)
	reward, gain := 0.0, 0.0
	switch {
	case !accepted:
	case a.score.Beats(a.record):
		reward, gain = rewardBest, before.Cost-a.score.Cost
	case a.score.Beats(before):
		reward, gain = rewardBetter, before.Cost-a.score.Cost
	case before.Beats(a.score):
		reward = rewardAccepted
	}
	for _, w := range [...]*wheel{&a.removals, &a.insertions, &a.variants} {
		w.credit(reward, gain)
	}
	if a.iterations++; a.iterations%period == 0 {
		a.removals.adapt()
		a.insertions.adapt()
	}
	return accepted
}

func (a *adaptive) removalSize() int {
	// On a tiny day the paper's shares would leave single orders to move.
	const leastUpperBound = 5
	orders := float64(min(a.in.Tasks, removalsCountTo))
	fewest := int(math.Ceil(fewestRemoved * orders))
	most := max(fewest, leastUpperBound, int(math.Ceil(mostRemoved*orders*math.Pow(shrinking, a.cooled))))
	return fewest + a.rng.IntN(most-fewest+1)
}

// wheel draws among operators by their weights.
type wheel struct {
	records []model.OperatorStats
	// rewards and uses are those of the present period.
	weights, rewards, uses []float64
	drawn                  int
}

func (w *wheel) add(name string, weight float64) {
	w.records = append(w.records, model.OperatorStats{Name: name})
	w.weights, w.rewards, w.uses = append(w.weights, weight), append(w.rewards, 0), append(w.uses, 0)
}

func (w *wheel) draw(rng *search.Rand) int {
	total := 0.0
	for _, weight := range w.weights {
		total += weight
	}
	left := rng.Float64() * total
	for w.drawn = 0; w.drawn < len(w.weights)-1 && left >= w.weights[w.drawn]; w.drawn++ {
		left -= w.weights[w.drawn]
	}
	return w.drawn
}

// credit notes the outcome of the operator last drawn, if any. Serving one more order is an improvement with no gain.
func (w *wheel) credit(reward, gain float64) {
	if w.drawn == none {
		return
	}
	record := &w.records[w.drawn]
	w.rewards[w.drawn], w.uses[w.drawn], record.Uses = w.rewards[w.drawn]+reward, w.uses[w.drawn]+1, record.Uses+1
	if reward > rewardAccepted {
		record.Improvements, record.Gain = record.Improvements+1, record.Gain+max(0, gain)
	}
}

func (w *wheel) adapt() {
	for i, uses := range w.uses {
		if uses > 0 {
			w.weights[i] = max(leastWeight, (1-reaction)*w.weights[i]+reaction*w.rewards[i]/uses)
		}
	}
	clear(w.rewards)
	clear(w.uses)
}
