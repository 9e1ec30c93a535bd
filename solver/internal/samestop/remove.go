package samestop

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/working"
)

// pull makes an order pending, for removePulled to take out. Its sorties go with a host. A locked host stays.
func (s *workingSolution) pull(order int32) {
	slot := s.SlotOf[order]
	if slot < 0 {
		return
	}
	if i := slices.Index(s.Routes[slot].hosts, order); i >= 0 {
		s.pullCall(slot, i)
	} else {
		s.pullOne(order)
	}
}

// pullCall pulls all the orders of a call, but for a host that is locked.
func (s *workingSolution) pullCall(slot int32, i int) {
	r := s.Routes[slot]
	if s.isOrder(r.hosts[i]) && r.movable(i) {
		s.pullOne(r.hosts[i])
	}
	for _, order := range r.sortiesOf(i) {
		s.pullOne(order)
	}
}

func (s *workingSolution) pullRoute(slot int32) {
	for i := range s.Routes[slot].calls {
		s.pullCall(slot, i)
	}
}

func (s *workingSolution) pullOne(order int32) {
	slot := s.SlotOf[order]
	if slot < 0 {
		return
	}
	s.origin[order] = slot
	s.Move(order, working.Pending)
	if !slices.Contains(s.cut, slot) {
		s.cut = append(s.cut, slot)
	}
}

// removePulled takes the pulled orders out of their routes, and reports whether those keep the rules. They may not,
// where a detour is quicker than the direct way or a robot's extra capacity is lost. A short route is then taken apart.
func (s *workingSolution) removePulled() bool {
	const maxRebuilt = 3 * maxSmallOrders
	for _, slot := range s.cut {
		feasible := s.removeFrom(slot)
		if !feasible && s.Routes[slot].size() <= maxRebuilt {
			s.pullRoute(slot)
			s.removeFrom(slot)
		}
	}
	s.cut = s.cut[:0]
	return s.Infeasible == 0
}

func (s *workingSolution) removeFrom(slot int32) (feasible bool) {
	r := s.edit(slot)
	calls := r.calls[:0]
	launched := r.launched[:0]
	for i := range r.calls {
		c := &r.calls[i]
		first := len(launched)
		for _, order := range r.sortiesOf(i) {
			if s.SlotOf[order] == slot {
				launched = append(launched, order)
			}
		}
		sorties := launched[first:]
		hostPulled := s.isOrder(c.host) && s.SlotOf[c.host] != slot
		idleParking := !s.isOrder(c.host) && len(sorties) == 0 && r.movable(i)
		if hostPulled || idleParking {
			continue
		}
		c.first = int32(first)
		if len(sorties) != int(c.sorties) {
			c.visit, _ = r.van.gather(c.host, sorties)
		}
		calls = append(calls, *c)
	}
	r.calls = calls
	r.launched = launched
	return s.update(slot)
}
