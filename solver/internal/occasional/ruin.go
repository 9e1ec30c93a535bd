package occasional

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// meanRemoved is how many stops a ruin usually removes on average.
const meanRemoved = 10

// changeAround ruins and recreates the tails near an order, and reports whether the solution is then valid and better
// than limit.
func (s *scenarioSolution) changeAround(seed int32, removed float64, limit search.Score) bool {
	s.strings.MeanRemoved = removed
	s.randomise()
	return s.loop.ChangeAround(s.rng, seed, limit)
}

// drawSeed draws an order to ruin around: one that is in no prefix, and often one that lacks room.
func (s *scenarioSolution) drawSeed() int32 {
	if wanted := s.Wanted.Jobs; len(wanted) > 0 && s.rng.Chance(0.3) {
		return wanted[s.rng.IntN(len(wanted))]
	}
	seed := s.rng.IntN(s.in.Tasks)
	for tries := 0; s.stage.owner[seed] != none && tries < 16; tries++ {
		seed = s.rng.IntN(s.in.Tasks)
	}
	return int32(seed)
}

// Ruin implements lns.Mode.
func (s *scenarioSolution) Ruin(rng *search.Rand, seed int32) bool {
	near := s.in.Near[seed]
	if s.Missing > s.Before().Missing {
		// An earlier step of this change left them out, so they aren't Wanted yet.
		s.loop.RetryAmong(near, lns.MaxRetried)
	}
	if s.UsedRoutes > 0 {
		s.strings.Ruin(rng, s, near, float64(s.tailStops())/float64(s.UsedRoutes))
	}
	return true
}

// RouteOf implements lns.Routes.
func (s *scenarioSolution) RouteOf(order int32) int32 {
	if s.stage.owner[order] != none {
		return none
	}
	return s.SlotOf[order]
}

// Removable implements lns.Routes.
func (s *scenarioSolution) Removable(u int32) []int32 { return s.tail(u) }

// Cut implements lns.Routes.
func (s *scenarioSolution) Cut(u int32, cut lns.Cut) {
	first := len(s.Queue)
	for i, order := range s.tail(u) {
		if cut.Holds(i) {
			s.gone[order] = true
			s.Move(order, working.Pending)
		}
	}
	old, fresh := s.Edit(u)
	feasible := s.eval.Without(fresh, old, s.gone)
	for _, order := range s.Queue[first:] {
		s.gone[order] = false
	}
	if !feasible {
		// Without the triangle inequality a removal can break a route. The rest may then be rebuilt in another order.
		fixed := s.stage.prefixes[u].stops
		for _, order := range fresh.Inner()[len(fixed):] {
			s.Move(order, working.Pending)
		}
		fresh.Assign(fresh.Vehicle, fixed)
	}
	s.commit(u)
}

// Reshape implements lns.Mode. It may put the first few pending orders, as one string, at a random position: greedy
// insertion reaches few of a small problem's plans, and a stranded unit may need several orders to get home by.
func (s *scenarioSolution) Reshape(rng *search.Rand) (refund float64, ok bool) {
	wished := s.small && rng.Chance(0.1) || s.Infeasible > 0 && rng.Chance(0.5)
	if !wished || len(s.Queue) == 0 || len(s.available) == 0 {
		return 0, true
	}
	u := s.available[rng.IntN(len(s.available))]
	orders := s.Queue[:1+rng.IntN(min(4, len(s.Queue)))]
	s.insertString(u, rng.IntN(len(s.tail(u))+1), orders...)
	return 0, true
}

// insertString puts orders before an index of a unit's tail if that keeps the rules, and reports whether it did.
func (s *scenarioSolution) insertString(u int32, at int, orders ...int32) bool {
	p := s.stage.prefixes[u]
	if slices.ContainsFunc(orders, func(order int32) bool { return !s.mayCarry(p, order) }) {
		return false
	}
	s.stops = append(s.stops[:0], s.route(u).Inner()...)
	s.stops = slices.Insert(s.stops, len(p.stops)+at, orders...)
	if !s.allows(p, s.stops) {
		return false
	}
	s.assign(u, s.stops)
	s.Claim(u, orders)
	return true
}

// Settle implements lns.Mode.
func (s *scenarioSolution) Settle(search.Score) bool { return s.Infeasible == 0 }
