package occasional

import (
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// With more than manyTails, only those that serve one of an order's nearNeighbours are scanned at first.
const manyTails, nearNeighbours = 12, 30

// randomise makes insertion overlook some positions and some penalties, and on a small problem many.
func (s *scenarioSolution) randomise() {
	s.loop.ForceChance = 0.1
	s.eval.Rand = s.rng
	s.eval.Blink = 0.01
	s.eval.Exhaustive = false
	if s.small {
		s.eval.Blink = 0.4 * s.rng.Float64() * s.rng.Float64()
		s.eval.Exhaustive = s.rng.Chance(0.03)
	}
}

// derandomise makes insertion greedy.
func (s *scenarioSolution) derandomise() {
	s.loop.ForceChance = 0
	s.eval.Blink = 0
	s.eval.Exhaustive = false
}

// recreateGreedily inserts each pending order that has a position worth its price, and leaves out the others.
func (s *scenarioSolution) recreateGreedily() {
	s.derandomise()
	s.sorter.Sort(s.rng, s.Queue)
	s.loop.Recreate(s.rng, search.Worst)
}

// Insert implements lns.Mode.
func (s *scenarioSolution) Insert(order int32, bound float64) (added float64, found bool) {
	if s.Infeasible > 0 && s.rescue(order) {
		return 0, true
	}
	nearOnly := s.UsedRoutes > manyTails
	insertion, found := s.cheapestInsertion(order, bound, nearOnly)
	if !found && nearOnly && bound >= 10*s.legCost {
		insertion, found = s.cheapestInsertion(order, bound, false)
	}
	if found {
		s.apply(insertion)
	}
	return insertion.Cost, found
}

// rescue gives an order to a stranded unit that can finish by way of it.
func (s *scenarioSolution) rescue(order int32) bool {
	for _, u := range s.available {
		if s.Summaries[u].Cost == infinity && s.insertString(u, 0, order) {
			return true
		}
	}
	return false
}

func (s *scenarioSolution) cheapestInsertion(order int32, bound float64, nearOnly bool) (route.Insertion, bool) {
	if nearOnly {
		s.markUnitsNear(order)
	}
	release := s.in.Nodes[order].Release
	var scanned *prefixRoute // Units of one vehicle that stay share a prefix, and one scan is enough for them.
	s.eval.Begin(&s.in.Jobs[order], bound)
	for _, u := range s.available {
		p := s.stage.prefixes[u]
		switch {
		case !p.extendable || release > p.maxRelease:
		case s.Summaries[u].Used:
			if !nearOnly || s.marks[u] == s.mark || s.IsTouched(u) {
				s.eval.Scan(s.Routes[u], u)
			}
		case p.feasible && p != scanned:
			scanned = p
			s.eval.Scan(&p.route, u)
		}
	}
	return s.eval.Best()
}

func (s *scenarioSolution) markUnitsNear(order int32) {
	s.mark++
	near := s.in.Near[order]
	for _, other := range near[:min(nearNeighbours, len(near))] {
		if u := s.SlotOf[other]; u >= 0 {
			s.marks[u] = s.mark
		}
	}
}

func (s *scenarioSolution) apply(insertion route.Insertion) {
	u := insertion.Route
	source := s.route(u)
	_, fresh := s.Edit(u)
	s.eval.With(fresh, source, insertion)
	s.commit(u)
	s.Move(insertion.First, u)
}
