package occasional

import (
	"slices"
	"time"

	"github.com/lastleg/lastleg/solver/internal/search"
)

// One cooling seldom changes which way round a van drives or which part of town it takes, however long it lasts. So
// several mornings are annealed briefly, and the better ones go on.
const (
	mostEntrants = 24
	// The temperatures at which an entrant begins, a finalist and the winner, in units of a leg's cost.
	entrantHot, finalistHot, winnerHot = 1.2, 0.8, 0.5
)

// entrants returns how many mornings a run can afford to try.
func (p *planner) entrants(run *search.Run) int {
	if p.small {
		return 1 // Its chain reaches every morning.
	}
	return min(mostEntrants, int(run.Expected()/float64(5*p.in.Tasks*p.in.Tasks)))
}

// race returns the best morning that it can make from start or from others, with the afternoons of some scenarios.
func (p *planner) race(run *search.Run, start *plan) *plan {
	count := p.entrants(run)
	switch {
	case p.small && len(p.few) < len(p.scenarios):
		return p.refine(run, p.anneal(run.Spend(0.4), start, morningHot))
	case count < 2:
		return p.anneal(run, start, morningHot)
	}
	// Each cooling knows when it has had enough, but the race as a whole needs a bound of its own to return early.
	_, enough := search.Effort(p.in.Tasks)
	run = run.Within(time.Duration(enough) * 20 * time.Microsecond)
	field, heats := []*plan{start}, run.Spend(0.5).Quiet()
	for i := 0; i < count && !heats.Expired(); i++ {
		heat, entrant := heats.Spend(1/float64(count-i)), start
		if heat.Seed += uint64(i) << 40; i > 0 {
			entrant = p.newEntrant(heat.Spend(0.45), (float64(i)-0.5)/float64(count-1))
		}
		field = p.enter(field, p.anneal(heat, entrant, entrantHot))
	}
	finalists, finals := field[:min(len(field), (count+3)/4)], run.Spend(0.55).Quiet()
	field = nil
	for i, finalist := range finalists {
		field = p.enter(field, p.refine(finals.Spend(1/float64(len(finalists)-i)), finalist))
		if finals.Expired() {
			break
		}
	}
	return p.anneal(run, field[0], winnerHot)
}

// refine anneals a plan for more scenarios, since its morning may suit the few by luck.
func (p *planner) refine(run *search.Run, found *plan) *plan {
	many := representatives(p.scenarios, manyScenarios)
	return p.anneal(run, p.replan(run.Spend(0.2), found.morning, many, found.afternoons), finalistHot)
}

// newEntrant plans for the turnout at a quantile of size as if it were certain.
// Routes that cost the same in both directions get either.
func (p *planner) newEntrant(run *search.Run, quantile float64) *plan {
	// The only errors are those of locks, which the first morning has shown can be kept.
	day, _, _ := p.planAsCertain(run.Spend(0.85), p.turnoutAt(quantile), p.initial, nil)
	eval, rng := p.newWorkshop().eval, search.NewRand(run.Seed, 0)
	day = reversed(day, slices.DeleteFunc(p.reversible(eval, day), func(int) bool { return rng.Chance(0.5) }))
	return p.replan(run, p.morningOf(eval, day), p.few, []afternoon{day})
}

// enter adds a plan to a field that is in order of merit. The watcher hears of a new leader.
func (p *planner) enter(field []*plan, entrant *plan) []*plan {
	at := slices.IndexFunc(field, func(other *plan) bool { return entrant.score().Beats(other.score()) })
	if at < 0 {
		return append(field, entrant)
	}
	if at == 0 && p.whole.Watcher != nil {
		p.offer(entrant)
	}
	return slices.Insert(field, at, entrant)
}
