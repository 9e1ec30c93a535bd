package assistant

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// Fill inserts the orders that are left out, wherever that makes the plan better, until none goes in or the run ends.
// insert gives a pending order its cheapest position at any price, if it has one.
//
// It returns what that position would cost for each order that stays out: +Inf without one, and NaN if it wasn't tried.
func (s *Solution[R, P]) Fill(run *search.Run, rng *search.Rand, insert func(order int32) bool) []float64 {
	costs := slices.Repeat([]float64{math.NaN()}, s.Instance.Tasks)
	for leftOut := s.LeftOut + 1; s.LeftOut < leftOut; {
		leftOut = s.LeftOut
		for _, order := range s.leftOutByUrgency(rng) {
			if run.Expired() {
				return costs
			}
			if s.SlotOf[order] == working.Unassigned {
				costs[order] = s.keepIfBetter(order, insert)
			}
		}
	}
	return costs
}

// keepIfBetter tries one insertion, and returns its cost.
func (s *Solution[R, P]) keepIfBetter(order int32, insert func(order int32) bool) float64 {
	s.Move(order, working.Pending)
	before := s.Cost
	if !insert(order) || s.Infeasible > 0 {
		s.Undo()
		return math.Inf(1)
	}
	cost := s.Cost - before
	if s.Score().Less(s.Before().Score) {
		s.Keep()
	} else {
		s.Undo()
	}
	return cost
}

// leftOutByUrgency puts required orders first, and among equals those that need a stop to launch from, while there
// are stops to choose from.
func (s *Solution[R, P]) leftOutByUrgency(rng *search.Rand) (orders []int32) {
	jobs := s.Instance.Jobs
	for order := range int32(len(jobs)) {
		if s.SlotOf[order] == working.Unassigned {
			orders = append(orders, order)
		}
	}
	urgency := func(order int32) float64 {
		if OnlyByAssistant(&jobs[order]) {
			return jobs[order].Weight + 0.5
		}
		return jobs[order].Weight
	}
	search.Shuffle(rng, orders)
	slices.SortStableFunc(orders, func(a, b int32) int { return cmp.Compare(urgency(b), urgency(a)) })
	return orders
}
