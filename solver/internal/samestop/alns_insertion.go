package samestop

import (
	"cmp"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
)

// insertionOperators each insert the pending orders, and report whether the score ends below the limit.
var insertionOperators = []struct {
	name   string
	insert func(a *adaptive, limit search.Score) bool
}{
	{"best_insertion", (*adaptive).insertBest},
	{"best_insertion_with_noise", withNoise((*adaptive).insertBest)},
	{"greedy_insertion", (*adaptive).insertGreedily},
	{"greedy_insertion_with_noise", withNoise((*adaptive).insertGreedily)},
	{"regret_insertion", func(a *adaptive, limit search.Score) bool { a.regret = true; return a.insertGreedily(limit) }},
}

// noiseShare is the most noise, as a share of the dearest leg.
const noiseShare = 0.05

func withNoise(insert func(*adaptive, search.Score) bool) func(*adaptive, search.Score) bool {
	return func(a *adaptive, limit search.Score) bool {
		a.noise = noiseShare * a.dearestLeg
		return insert(a, limit)
	}
}

// bestVariants are the ways in which best insertion takes the orders, which are shuffled first.
var bestVariants = []struct {
	name    string
	weight  float64
	prepare func(a *adaptive)
}{
	{"best_insertion/random", 0.4, func(*adaptive) {}},
	{"best_insertion/time_window_priority", 0.15, func(a *adaptive) {
		a.sortPending(func(order int32) float64 { return a.in.Nodes[order].Close - a.in.Nodes[order].Open })
	}},
	{"best_insertion/vehicle_visit_priority", 0.3, func(a *adaptive) {
		a.sortPending(func(order int32) float64 {
			for i := range a.vans {
				if a.vans[i].crew.Serves(order) {
					return 1
				}
			}
			return 0
		})
	}},
	{"best_insertion/robot_visit_priority", 0.15, func(a *adaptive) { a.robotsFirst = true }},
}

func (b *board) sortPending(key func(order int32) float64) {
	slices.SortStableFunc(b.pending, func(x, y int32) int { return cmp.Compare(key(x), key(y)) })
}

// insertBest gives the orders their cheapest places in turn.
func (a *adaptive) insertBest(limit search.Score) bool {
	search.Shuffle(a.rng, a.pending)
	bestVariants[a.variants.draw(a.rng)].prepare(a)
	return a.recreate(limit)
}

// insertGreedily inserts again and again the most urgent order.
func (a *adaptive) insertGreedily(limit search.Score) bool {
	for done := 0; !a.spoiled && a.insertMostUrgent(done); done++ {
		if !a.score.Less(limit) && !a.small {
			return false
		}
	}
	return a.recreate(limit)
}

// insertMostUrgent inserts, of the pending orders from an index on, the one with the cheapest place or, with regret,
// the one that loses most by its second best. It moves that order to the index, or reports that none has a place.
func (b *board) insertMostUrgent(first int) bool {
	chosen, best, mostRegret := none, place{cost: infinity}, -infinity
	for i, order := range b.pending[first:] {
		switch {
		case !b.regret && b.scan(order, anyRole, smaller(best.cost, b.worth(order))):
			chosen, best = first+i, b.best
		case b.regret && b.scan(order, anyRole, b.worth(order)):
			if regret := smaller(b.second, b.worth(order)) - b.best.cost; regret > mostRegret || regret == mostRegret && b.best.cost < best.cost {
				chosen, best, mostRegret = first+i, b.best, regret
			}
		}
	}
	if chosen == none {
		return false
	}
	b.pending[first], b.pending[chosen] = b.pending[chosen], b.pending[first]
	b.occupy(best, b.pending[first])
	return true
}

// buildGreedily makes the paper's first plan: the largest order opens a tour, and the cheapest insertion follows until
// none is left. That is quadratic, so it stops when the run ends.
func (b *board) buildGreedily(run *search.Run, sizes []float64) {
	b.pending = append(b.pending, b.omitted...)
	b.sortPending(func(order int32) float64 { return -sizes[order] })
	done := 0
	if b.tourCount() == 0 && len(b.pending) > 0 && b.scan(b.pending[0], asStop, b.worth(b.pending[0])) {
		b.occupy(b.best, b.pending[0])
		done++
	}
	for !b.spoiled && !run.Expired() && b.insertMostUrgent(done) {
		done++
	}
	if b.spoiled {
		b.Undo()
	}
	b.Keep()
}
