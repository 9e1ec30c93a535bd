package occasional

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/working"
)

// load makes the solution as like a recourse as a first stage and the scenario's drivers allow, and inserts the
// recourse's other orders where it can.
func (s *scenarioSolution) load(stage *firstStage, r *recourse) {
	s.stage = stage
	s.setScenario(r.scenario)
	clear(s.tails)
	for _, t := range r.tails {
		s.tails[t.unit] = t.stops
	}
	s.install(func(u int32) []int32 { return s.tails[u] })
	s.leaveOutPending()
	for _, t := range r.tails {
		for _, order := range t.stops {
			if s.SlotOf[order] == working.Unassigned {
				s.Move(order, working.Pending)
			}
		}
	}
	s.recreateGreedily()
	s.Keep()
	s.Recount()
	for order := range int32(s.in.Tasks) {
		s.NoteWanted(order)
	}
}

// setScenario empties the routes of the drivers who don't come. Call install next, which sees to their orders.
func (s *scenarioSolution) setScenario(next scenario) {
	s.scenario = next
	s.available = s.available[:0]
	for u := s.firstDriver; int(u) < len(s.units); u++ {
		if s.comes(u, s.turnout) && s.vehicleOf(u).Count > 0 {
			s.available = append(s.available, u)
		} else if s.Summaries[u].Used {
			s.assign(u, nil)
		}
	}
	for u := range s.firstDriver {
		s.available = append(s.available, u)
	}
}

// install gives each available unit its present prefix and the tail that it wants, or as much of that as keeps the
// rules. An order that several want goes to the first, and none gets one that is in a prefix. The orders that were
// served and now are not become pending.
func (s *scenarioSolution) install(wanted func(u int32) []int32) {
	s.mark++
	for _, u := range s.available {
		p := s.stage.prefixes[u]
		s.stops = append(s.stops[:0], p.stops...)
		for _, order := range wanted(u) {
			if s.stage.owner[order] == none && s.marks[order] != s.mark && s.mayCarry(p, order) {
				s.stops = append(s.stops, order)
			}
		}
		if !s.holds(u, s.stops) {
			s.assign(u, s.stops)
		}
		stops := s.route(u).Inner()
		s.Claim(u, stops)
		for _, order := range stops {
			s.marks[order] = s.mark
		}
	}
	for order := range int32(s.in.Tasks) {
		if s.SlotOf[order] >= 0 && s.marks[order] != s.mark {
			s.Move(order, working.Pending)
		}
	}
}

// holds reports whether a unit has these stops already, after its present prefix.
func (s *scenarioSolution) holds(u int32, stops []int32) bool {
	p := s.stage.prefixes[u]
	if !s.Summaries[u].Used {
		return len(stops) == len(p.stops) && s.Summaries[u].Cost == p.cost
	}
	return s.Routes[u].Vehicle == &p.vehicle && slices.Equal(s.Routes[u].Inner(), stops)
}

// assign gives a unit stops that begin with its prefix. While they break a rule, it drops one from either end of the
// tail. The caller notes where the orders are.
func (s *scenarioSolution) assign(u int32, stops []int32) {
	p := s.stage.prefixes[u]
	_, r := s.Edit(u)
	for len(stops) > len(p.stops) && !p.begin(s.eval, r, stops) {
		dropped := len(p.stops)
		if s.rng.Chance(0.5) {
			dropped = len(stops) - 1
		}
		stops = slices.Delete(stops, dropped, dropped+1)
	}
	if len(stops) == len(p.stops) {
		r.Assign(&p.vehicle, stops)
	}
	s.commit(u)
}

// borrow takes the tails that the vans have in another scenario, and if wished those of the drivers who come in both.
func (s *scenarioSolution) borrow(lender *scenarioSolution, driversToo bool) {
	s.install(func(u int32) []int32 {
		if u < s.firstDriver || driversToo && s.comes(u, lender.turnout) {
			return lender.tail(u)
		}
		return s.tail(u)
	})
}

func (s *scenarioSolution) leaveOutPending() {
	for _, order := range s.Queue {
		s.Move(order, working.Unassigned)
	}
	s.Queue = s.Queue[:0]
}
