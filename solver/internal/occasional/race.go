package occasional

import (
	"slices"
	"time"

	"github.com/lastleg/lastleg/solver/internal/search"
)

// One annealing run seldom changes which way round a van drives or which part of town it takes, however long it lasts.
// So several first stages are annealed briefly, and the better ones go on.
const (
	maxEntrants = 24
	// The temperatures at which an entrant begins, a finalist and the winner, in units of a leg's cost.
	entrantHot, finalistHot, winnerHot = 1.2, 0.8, 0.5
)

// entrants returns how many first stages a run can afford to try.
func (p *planner) entrants(run *search.Run) int {
	if p.small {
		return 1 // One annealing run reaches every first stage.
	}
	return min(maxEntrants, int(run.Expected()/float64(5*p.in.Tasks*p.in.Tasks)))
}

// race returns the best first stage that it can make from start or from others, with the recourses of some scenarios.
func (p *planner) race(run *search.Run, start *plan) *plan {
	count := p.entrants(run)
	switch {
	case p.small && len(p.few) < len(p.scenarios):
		return p.refine(run, p.anneal(run.Spend(0.4), start, firstStageHot))
	case count < 2:
		return p.anneal(run, start, firstStageHot)
	}
	// Each annealing run knows when it has had enough, but the race as a whole needs a bound to return early.
	_, enough := search.Effort(p.in.Tasks)
	run = run.Within(time.Duration(enough) * 20 * time.Microsecond)
	ranked := p.runHeats(run.Spend(0.5).Quiet(), start, count)
	finalists := ranked[:min(len(ranked), (count+3)/4)]
	ranked = p.runFinals(run.Spend(0.55).Quiet(), finalists)
	return p.anneal(run, ranked[0], winnerHot)
}

// runHeats anneals start and new entrants, this many in all, and ranks them.
func (p *planner) runHeats(run *search.Run, start *plan, count int) []*plan {
	ranked := []*plan{start}
	for i := 0; i < count && !run.Expired(); i++ {
		heat := run.Spend(1 / float64(count-i))
		heat.Seed += uint64(i) << 40
		entrant := start
		if i > 0 {
			entrant = p.newEntrant(heat.Spend(0.45), (float64(i)-0.5)/float64(count-1))
		}
		ranked = p.rank(ranked, p.anneal(heat, entrant, entrantHot))
	}
	return ranked
}

// runFinals refines at least the first of the finalists, and ranks those that it had time for.
func (p *planner) runFinals(run *search.Run, finalists []*plan) (ranked []*plan) {
	for i, finalist := range finalists {
		ranked = p.rank(ranked, p.refine(run.Spend(1/float64(len(finalists)-i)), finalist))
		if run.Expired() {
			break
		}
	}
	return ranked
}

// refine anneals a plan for more scenarios, since its first stage may suit the few by luck.
func (p *planner) refine(run *search.Run, found *plan) *plan {
	start := p.replan(run.Spend(0.2), found, representatives(p.scenarios, manyScenarios))
	return p.anneal(run, start, finalistHot)
}

// newEntrant starts from the deterministic plan for the turnout at a quantile of size. Routes that cost the same in
// both directions get either.
func (p *planner) newEntrant(run *search.Run, quantile float64) *plan {
	t := turnoutAt(p.few, quantile)
	// The only errors are those of locks, which the construction has shown can be kept.
	routes, _ := p.solveDeterministic(run.Spend(0.85), t, p.initial, nil)
	whole := p.assignUnits(t, routes)
	rng := search.NewRand(run.Seed, 0)
	backward := slices.DeleteFunc(p.reversible(whole), func(int) bool { return rng.Chance(0.5) })
	return p.withRecourse(run, reversed(whole, backward))
}

// rank adds a plan to those that are in order of merit. The watcher hears of a new leader.
func (p *planner) rank(ranked []*plan, entrant *plan) []*plan {
	at := slices.IndexFunc(ranked, func(other *plan) bool { return entrant.score().Beats(other.score()) })
	if at < 0 {
		return append(ranked, entrant)
	}
	if at == 0 && p.wholeRun.Watcher != nil {
		p.offer(entrant)
	}
	return slices.Insert(ranked, at, entrant)
}
