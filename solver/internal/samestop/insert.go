package samestop

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// Insert implements lns.Mode.
func (s *workingSolution) Insert(order int32, bound float64) (added float64, found bool) {
	if s.Infeasible > 0 {
		return 0, false
	}
	found = s.scan(order, anyRole, bound)
	if !found && bound == infinity && !s.everywhere {
		s.everywhere = true
		found = s.scan(order, anyRole, bound)
		s.everywhere = false
	}
	if found {
		s.occupy(s.best, order)
		return s.best.cost, true
	}
	if bound == infinity || assistant.OnlyByAssistant(&s.in.Jobs[order]) {
		return s.insertWithHost(order, bound)
	}
	return 0, false
}

// insertWithHost sends a robot to an order from a new stop at another one, which is on no route either.
func (s *workingSolution) insertWithHost(order int32, bound float64) (added float64, found bool) {
	const neighbours = 20
	best := position{cost: bound}
	near := s.in.Near[order]
	for _, host := range near[1:min(len(near), neighbours)] {
		if s.SlotOf[host] < 0 && s.scanVisit(host, []int32{order, host}, best.cost) {
			best = s.best
			found = true
		}
	}
	if found {
		s.occupy(best, order, best.host)
	}
	return best.cost, found
}

// occupy puts orders in a position that a scan found for them.
func (s *workingSolution) occupy(p position, orders ...int32) {
	slot := p.slot
	if slot == none {
		slot = s.open(&s.vans[p.van])
	}
	r := s.edit(slot)
	last := p.at
	s.members = s.members[:0]
	if p.joins {
		s.members = r.appendOrdersOf(p.at, s.members)
		last++
	}
	s.members = append(s.members, orders...)
	s.members = slices.DeleteFunc(s.members, func(order int32) bool { return order == p.host })
	at, _ := r.van.gather(p.host, s.members)
	r.put(p.at, last, at, s.members)
	s.Claim(slot, orders)
	s.update(slot)
}

// fill is assistant.Solution.Fill with this mode's insertion.
func (s *workingSolution) fill(run *search.Run) (insertionCosts []float64) {
	return s.Fill(run, s.rng, func(order int32) bool {
		_, found := s.Insert(order, infinity)
		return found
	})
}
