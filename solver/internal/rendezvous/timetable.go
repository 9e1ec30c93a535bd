package rendezvous

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/segment"
)

// scheduler finds the best timetable of a route.
type scheduler struct {
	network
	// stops, calls and sorties hold the instants of the route's own.
	stops, calls []stay
	sorties      []flight
	// choices are the orders with several windows, and windows holds the one that each is confined to for now.
	choices []choice
	windows map[int32]instance.Window
	// best is the cheapest timetable so far, in seconds from the start of the shift, and cost is its cost.
	best   []float64
	cost   float64
	merged route
}

type stay struct{ arrives, starts, leaves instant }

type flight struct{ leaves, returns, met instant }

type choice struct {
	order  int32
	starts instant
}

// time returns an instant of the best timetable.
func (s *scheduler) time(v *van, i instant) float64 { return v.Earliest + (s.best[i.event] + i.offset) }

// schedule finds the best timetable of an evaluated route, and returns its cost. Among several windows it branches,
// for as long as the route's size allows, beginning with those that evaluate chose.
func (e *evaluator) schedule(r *route) (cost float64, found bool) {
	const maxEvents = 20_000
	s := &e.scheduler
	s.cost = infinity
	if e.severalWindows && r.violations&infeasible == 0 {
		s.windows = map[int32]instance.Window{}
		for i := range r.stops {
			s.windows[r.stops[i].node] = e.firstWindow(r.stops[i].node, r.stops[i].starts.ready)
		}
		for i := range r.calls {
			s.windows[r.calls[i].node] = e.firstWindow(r.calls[i].node, r.calls[i].starts.ready)
		}
		e.branch(r, new(1))
	}
	clear(s.windows)
	e.branch(r, new(1+maxEvents/(len(r.stops)+len(r.calls))))
	return s.cost, !math.IsInf(s.cost, 1)
}

// branch solves the timetable, and again with each window of an order whose service then falls between two.
func (e *evaluator) branch(r *route, tries *int) {
	s := &e.scheduler
	*tries--
	if *tries < 0 {
		return
	}
	cost := e.solveTimes(r)
	if cost >= s.cost {
		return
	}
	stray := slices.IndexFunc(s.choices, func(c choice) bool {
		starts := r.van.Earliest + s.at(c.starts)
		return starts < e.firstWindow(c.order, starts-2*e.in.Slack).Open-3*e.in.Slack
	})
	if stray < 0 {
		s.cost = cost
		s.best = s.best[:0]
		for i := range s.events {
			s.best = append(s.best, s.events[i].time)
		}
		return
	}
	order := s.choices[stray].order
	if s.windows == nil {
		s.windows = map[int32]instance.Window{}
	}
	for _, window := range e.in.Nodes[order].Windows {
		s.windows[order] = window
		e.branch(r, tries)
	}
	delete(s.windows, order)
}

// solveTimes returns the least cost of the route under the present choice of windows, or +Inf.
func (e *evaluator) solveTimes(r *route) float64 {
	s := &e.scheduler
	v := r.van
	e.stateRules(r)
	begins := s.stops[0].arrives
	ends := s.stops[r.last()].leaves
	minRate := infinity
	for i := range s.events {
		if weight := s.events[i].weight; weight > 0 {
			minRate = min(minRate, weight)
		}
	}
	if v.idling > 0 {
		minRate = min(minRate, v.idling)
	} else if math.IsInf(minRate, 1) {
		minRate = 1
	}
	// The tiny further price on the duration makes the shortest of equal timetables win.
	s.charge(begins, ends, v.idling+1e-7*minRate)
	if !s.solve(2*e.in.Slack, 1e-9*minRate) {
		return infinity
	}
	cost := r.untimed + v.idling*segment.Max(0, s.at(ends)-s.at(begins)-r.working)
	lateness := func(order int32, starts instant) {
		if t := &e.timeRules[order]; t.lateRate > 0 {
			cost += t.lateRate * segment.Max(0, s.at(starts)-(t.due-v.Earliest))
		}
	}
	for i := range r.stops {
		lateness(r.stops[i].node, s.stops[i].starts)
	}
	for i := range r.calls {
		lateness(r.calls[i].node, s.calls[i].starts)
	}
	for i, f := range s.sorties {
		cost += v.crewIdling * segment.Max(0, s.at(f.met)-s.at(f.leaves)-r.sorties[i].busy)
	}
	return cost
}

// clock returns a point in time as an instant.
func (v *van) instantAt(time float64) instant { return instant{offset: time - v.Earliest} }

// stateRules puts the route into the network, with every price but that of the van's waiting.
func (e *evaluator) stateRules(r *route) {
	s := &e.scheduler
	v := r.van
	next := 0
	s.reset()
	s.choices = s.choices[:0]
	s.stops = s.stops[:0]
	s.sorties = s.sorties[:0]
	s.calls = slices.Grow(s.calls[:0], len(r.calls))[:len(r.calls)]
	previous := slices.Repeat([]int{none}, v.assistants)
	now := s.add()
	s.order(v.instantAt(v.Earliest), now)
	for i := range r.stops {
		st := &r.stops[i]
		here := e.stay(v, st.node, now.plus(st.leg), v.Service[st.node])
		if i == v.firstRealStop() {
			s.order(v.instantAt(r.release), here.starts)
		}
		for k := st.landing; k != none; k = r.sorties[k].nextLanding {
			s.meet(v, s.sorties[k], here)
		}
		for ; next < len(r.sorties) && int(r.sorties[next].launch) == i; next++ {
			out := &r.sorties[next]
			leaves := s.add()
			s.order(here.arrives.plus(v.crew.LaunchTime), leaves)
			if before := previous[out.assistant]; before != none {
				s.order(s.sorties[before].met.plus(v.crew.RecoveryTime+v.crew.LaunchTime), leaves)
			}
			s.order(v.instantAt(out.earliest), leaves)
			s.order(leaves, here.leaves)
			s.sorties = append(s.sorties, e.stateFlight(r, out, leaves))
			previous[out.assistant] = next
			if out.recover == out.launch {
				s.meet(v, s.sorties[next], here)
			}
		}
		s.stops = append(s.stops, here)
		now = here.leaves
	}
	s.order(now, v.instantAt(v.Latest))
	s.order(now, s.stops[0].arrives.plus(v.MaxDuration))
}

func (e *evaluator) stateFlight(r *route, out *sortie, leaves instant) flight {
	s := &e.scheduler
	v := r.van
	now := leaves
	for k := out.first; k < out.first+out.count; k++ {
		c := &r.calls[k]
		s.calls[k] = e.stay(v, c.node, now.plus(c.leg), c.service)
		now = s.calls[k].leaves
		s.order(now, s.calls[k].arrives.plus(c.service+v.crew.MaxWait))
	}
	f := flight{leaves, now.plus(out.lastLeg), s.add()}
	s.order(f.returns, f.met)
	s.charge(f.leaves, f.met, v.crewIdling)
	return f
}

func (s *scheduler) meet(v *van, f flight, at stay) {
	s.order(at.arrives, f.met)
	s.order(f.met, f.returns.plus(v.crew.MaxWait))
	s.order(f.met.plus(v.crew.RecoveryTime), at.leaves)
}

// stay states the rules of the van's or an assistant's time at a node.
func (e *evaluator) stay(v *van, node int32, arrives instant, service float64) stay {
	s := &e.scheduler
	t := &e.timeRules[node]
	here := stay{arrives, s.add(), s.add()}
	s.order(arrives, here.starts)
	window, chosen := s.windows[node]
	if !chosen {
		window = (instance.Window{Open: t.open, Close: t.close})
		if t.several {
			s.choices = append(s.choices, choice{node, here.starts})
		}
	}
	s.order(v.instantAt(window.Open), here.starts)
	s.order(here.starts, v.instantAt(window.Close))
	s.order(here.starts.plus(service), here.leaves)
	if t.lateRate > 0 {
		dueOrStart := s.add()
		s.order(here.starts, dueOrStart)
		s.order(v.instantAt(t.due), dueOrStart)
		s.charge(v.instantAt(t.due), dueOrStart, t.lateRate)
	}
	return here
}
