package samestop

import (
	"cmp"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// insertionOperators each insert pending orders or sort them for the loop to insert. They report false to give up.
var insertionOperators = []struct {
	name   string
	insert func(a *adaptive) bool
}{
	{"best_insertion", (*adaptive).sortForBest},
	{"best_insertion_with_noise", withNoise((*adaptive).sortForBest)},
	{"greedy_insertion", (*adaptive).insertGreedily},
	{"greedy_insertion_with_noise", withNoise((*adaptive).insertGreedily)},
	{"regret_insertion", (*adaptive).insertByRegret},
}

// noiseShare is the most noise, as a share of the dearest leg.
const noiseShare = 0.05

func withNoise(insert func(*adaptive) bool) func(*adaptive) bool {
	return func(a *adaptive) bool {
		a.noise = noiseShare * a.dearestLeg
		return insert(a)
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
		a.sortQueue(func(order int32) float64 { return a.in.Nodes[order].Close - a.in.Nodes[order].Open })
	}},
	{"best_insertion/vehicle_visit_priority", 0.3, func(a *adaptive) {
		a.sortQueue(func(order int32) float64 {
			for i := range a.crews {
				if a.crews[i].Serves(order) {
					return 1
				}
			}
			return 0
		})
	}},
	{"best_insertion/robot_visit_priority", 0.15, func(a *adaptive) { a.robotsFirst = true }},
}

func (s *workingSolution) sortQueue(key func(order int32) float64) {
	slices.SortStableFunc(s.Queue, func(a, b int32) int { return cmp.Compare(key(a), key(b)) })
}

// sortForBest prepares best insertion, which gives the orders their cheapest positions in turn, as the loop does.
func (a *adaptive) sortForBest() bool {
	search.Shuffle(a.rng, a.Queue)
	bestVariants[a.variants.draw(a.rng)].prepare(a)
	return true
}

func (a *adaptive) insertByRegret() bool {
	a.regret = true
	return a.insertGreedily()
}

// insertGreedily inserts again and again the most urgent order.
func (a *adaptive) insertGreedily() bool {
	for a.insertMostUrgent() {
		if a.Infeasible > 0 || !a.small && !a.Score().Less(a.limit) {
			return false
		}
	}
	return true
}

// insertMostUrgent inserts the pending order with the cheapest position or, with regret, the one that loses most by its
// second best. It reports false if none has a position that is worth it.
func (s *workingSolution) insertMostUrgent() bool {
	var chosen int32
	best := position{cost: infinity}
	maxRegret := -infinity
	for _, order := range s.Queue {
		bound := assistant.Worth(&s.in.Jobs[order])
		if !s.regret {
			bound = min(bound, best.cost)
		}
		if s.SlotOf[order] != working.Pending || !s.scan(order, anyRole, bound) {
			continue
		}
		regret := min(s.second, bound) - s.best.cost
		if !s.regret || regret > maxRegret || regret == maxRegret && s.best.cost < best.cost {
			chosen = order
			best = s.best
			maxRegret = regret
		}
	}
	if best.cost == infinity {
		return false
	}
	s.occupy(best, chosen)
	return true
}

// buildGreedily makes the paper's first plan: the largest order opens a route, and the cheapest insertion follows until
// none is left. That is quadratic, so it stops when the run ends.
func (s *workingSolution) buildGreedily(run *search.Run, sizes []float64) {
	for order := range int32(s.in.Tasks) {
		if s.SlotOf[order] == working.Unassigned {
			s.Move(order, working.Pending)
		}
	}
	s.sortQueue(func(order int32) float64 { return -sizes[order] })
	if s.UsedRoutes == 0 && len(s.Queue) > 0 && s.scan(s.Queue[0], asStop, assistant.Worth(&s.in.Jobs[s.Queue[0]])) {
		s.occupy(s.best, s.Queue[0])
	}
	for inserted := true; inserted && s.Infeasible == 0 && !run.Expired(); {
		inserted = s.insertMostUrgent()
	}
	if s.Infeasible > 0 {
		s.Undo()
	}
	for _, order := range s.Queue {
		if s.SlotOf[order] == working.Pending {
			s.Move(order, working.Unassigned)
		}
	}
	s.Keep()
}
