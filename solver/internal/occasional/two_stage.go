package occasional

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	// firstStageChance is how often a change is to the first stage, and borrowChance how often one to a recourse takes
	// the tails of another.
	firstStageChance, borrowChance = 0.5, 0.1
	// The temperatures, in units of a leg's cost.
	firstStageHot, recourseHot, cold = 3, 1.5, 0.03
)

// twoStageSolution is what one thread anneals: the working solutions of some scenarios, which share a first stage.
// It implements search.WorkingSolution.
type twoStageSolution struct {
	*worker
	stage *firstStage
	// stageIsFixed limits the search to the recourse, and makes Load ignore a plan's prefixes.
	stageIsFixed bool
	solutions    []*scenarioSolution
	// perfect is the perfect-information solution in which a change to the first stage is first tried.
	perfect *scenarioSolution

	// touched holds the solutions that this change may have edited, and replaced the prefixes that it swaps.
	touched  []*scenarioSolution
	replaced []replacement
	wanted   []int32

	best plan
	// stageChanged says that the first stage differs from that of best.
	stageChanged bool
}

type replacement struct {
	unit       int32
	old, fresh *prefixRoute
}

func (t *twoStageSolution) Load(p *plan) {
	if !t.stageIsFixed {
		t.stage = t.firstStageOf(p.prefixes)
	}
	for len(t.solutions) < len(p.recourses) {
		t.solutions = append(t.solutions, t.newSolution())
	}
	for i, s := range t.solutions {
		s.load(t.stage, &p.recourses[i])
	}
	t.best = plan{recourses: make([]recourse, len(p.recourses))}
	t.stageChanged = true
}

func (t *twoStageSolution) Score() (mean search.Score) {
	for _, s := range t.solutions {
		mean.Missing += s.probability * s.Missing
		mean.Cost += s.probability * s.Cost
	}
	return mean
}

func (t *twoStageSolution) Actual() (search.Score, bool) { return t.Score(), true }

// Change gives a recourse the margin that limit gives the mean, so that each is annealed as if it were alone.
func (t *twoStageSolution) Change(rng *search.Rand, limit search.Score) bool {
	t.rng = rng
	t.touched = t.touched[:0]
	t.replaced = t.replaced[:0]
	margin := limit.Cost - t.Score().Cost
	if !t.stageIsFixed && rng.Chance(firstStageChance) {
		return t.changeFirstStage(limit, margin)
	}
	s := t.solutions[rng.IntN(len(t.solutions))]
	t.touched = append(t.touched, s)
	limit = search.Score{Missing: s.Missing, Cost: s.Cost + margin}
	if len(t.solutions) > 1 && rng.Chance(borrowChance) {
		s.borrow(t.solutions[rng.IntN(len(t.solutions))], rng.Chance(0.7))
		s.randomise()
		return s.loop.Repair(rng, limit)
	}
	return s.changeAround(s.drawSeed(), meanRemoved, limit)
}

func (t *twoStageSolution) Keep() {
	for _, s := range t.touched {
		s.Keep()
	}
	t.stageChanged = t.stageChanged || len(t.replaced) > 0
}

func (t *twoStageSolution) Undo() {
	for _, s := range t.touched {
		s.Undo()
	}
	for _, r := range t.replaced {
		t.stage.set(r.unit, r.old)
	}
}

func (t *twoStageSolution) Remember() {
	if t.stageChanged && !t.stageIsFixed {
		t.best.prefixes = make([]prefix, len(t.units))
		for u, p := range t.stage.prefixes {
			t.best.prefixes[u] = p.prefix
		}
	}
	for i, s := range t.solutions {
		changed := s.TakeChanged()
		if len(changed) > 0 || t.stageChanged {
			t.best.recourses[i] = s.recourse()
		}
	}
	t.stageChanged = false
}

func (t *twoStageSolution) Best() *plan {
	return &plan{t.best.prefixes, slices.Clone(t.best.recourses)}
}
