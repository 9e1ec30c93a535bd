package occasional

import "github.com/lastleg/lastleg/solver/internal/working"

const (
	// maxExhaustiveWork bounds the stops that complete may price from scratch in one scenario.
	maxExhaustiveWork = 20_000
	// maxHurriedWork bounds the positions that a worker tries when it has no time of its own: about a fifth of a
	// second.
	maxHurriedWork = 10_000_000
)

// complete tries every order that is left out at every position, until none goes in. It returns what the cheapest
// insertion would cost for each that stays out, or +Inf.
func (s *scenarioSolution) complete() []float64 {
	s.derandomise()
	s.eval.Exhaustive = s.LeftOut*s.tailStops()*s.in.Tasks < maxExhaustiveWork*max(1, s.UsedRoutes)
	costs := make([]float64, s.in.Tasks)
	for again := s.LeftOut > 0; again; {
		again = false
		for order := range int32(s.in.Tasks) {
			if s.SlotOf[order] == working.Unassigned {
				costs[order] = s.insertIfBetter(order)
				again = again || s.SlotOf[order] >= 0
			}
		}
	}
	return costs
}

// insertIfBetter returns the cost of an order's cheapest insertion, or +Inf, and makes it if that improves the score.
func (s *scenarioSolution) insertIfBetter(order int32) float64 {
	insertion, found := s.cheapestInsertion(order, infinity, false)
	if !found {
		return infinity
	}
	before := s.Score()
	s.apply(insertion)
	cost := s.Cost - before.Cost + s.in.Jobs[order].Penalty
	if s.Beats(before) {
		s.Keep()
	} else {
		s.Undo()
	}
	return cost
}

// completeInHaste is complete until the worker has done maxHurriedWork, and then returns nil.
func (s *scenarioSolution) completeInHaste() []float64 {
	if s.hurriedWork > maxHurriedWork {
		return nil
	}
	s.hurriedWork += s.LeftOut * (s.tailStops() + len(s.available))
	return s.complete()
}
