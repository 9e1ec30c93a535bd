package rendezvous

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/segment"
)

// evaluator prices routes. It keeps scratch space, so each thread needs its own.
type evaluator struct {
	*sortieInstance
	// spanWindows treats an order's several windows as one from the first to the last, which makes floor a true bound.
	// Otherwise each order takes the first window that it can.
	mergeWindows bool

	latestBegin float64
	priced      []pricedStart
	changes     []float64
	following   []int32
	scheduler   scheduler
}

func (d *sortieInstance) newEvaluator() *evaluator { return &evaluator{sortieInstance: d} }

// pricedStart is the start of a service whose lateness has a price.
type pricedStart struct {
	moment
	due, rate float64
}

// latestFree is the last beginning of the route that adds nothing to the lateness.
func (p pricedStart) latestFree() float64 { return segment.Max(p.due, p.ready) - p.busy }

// The tie-break on an assistant's time is small beside that on the van's driving.
const sortieTieBreak = 0.01

// evaluate derives the route's earliest times, its cost and its flaws. All else is unset when it is broken.
func (e *evaluator) evaluate(r *route) {
	r.totals = totals{release: -infinity}
	e.latestBegin = infinity
	e.priced = e.priced[:0]
	e.addStops(r)
	e.addSorties(r)
	if r.violations&infeasible != 0 {
		return
	}
	e.computeLoads(r)
	e.forward(r)
	if r.empty() {
		r.violations = 0
	}
	e.begin(r)
	if !r.van.waitsFreely {
		for i := range r.sorties {
			e.wait(r, &r.sorties[i])
		}
	}
}

// addStops measures the van's own legs and service. An empty route has no leg, since it may have no way either.
func (e *evaluator) addStops(r *route) {
	v := r.van
	from := r.van.Start
	empty := r.empty()
	limited := !math.IsInf(v.MaxDistance, 1)
	for i := range r.stops {
		st := &r.stops[i]
		st.leg = 0
		st.legCost = 0
		st.landing = none
		st.awaited = 0
		if i > 0 && !empty {
			st.leg = v.Travel.At(from, st.node)
			st.legCost = v.Cost.At(from, st.node)
			if limited {
				r.distance += v.Distance.At(from, st.node)
			}
		}
		st.worked = r.working + st.leg
		r.working = st.worked + v.Service[st.node]
		r.driving += st.leg
		r.untimed += st.legCost
		from = st.node
		if e.isOrder(from) {
			r.vanOrders++
			r.release = segment.Max(r.release, e.in.Nodes[from].Release)
		}
	}
	r.untimed += v.Rates.Fixed + v.Rates.Serving()*(r.working-r.driving)
	r.tieBreak = e.in.DrivingTieBreak * r.driving
	if math.IsInf(r.driving, 1) || r.driving > v.MaxDriving+e.in.Slack || r.distance > v.MaxDistance+1e-7 ||
		r.vanOrders > v.MaxStops {
		r.violations |= infeasible
	}
}

// addSorties measures the sorties that have changed, and links them by assistant and by the stop that recovers them.
func (e *evaluator) addSorties(r *route) {
	crew := r.van.crew
	r.duties = r.duties[:0]
	for range r.van.assistants {
		r.duties = append(r.duties, duty{none, none, 0})
	}
	for i := range int32(len(r.sorties)) {
		s := &r.sorties[i]
		if !s.measured {
			e.measure(r, s)
		}
		who := &r.duties[s.assistant]
		who.sorties++
		if who.first == none {
			who.first = i
			r.used++
			r.untimed += crew.Rates.Fixed
		} else {
			r.sorties[who.last].next = i
		}
		who.last = i
		s.next = none
		s.idle = 0
		if s.recover > s.launch {
			s.nextLanding = r.stops[s.recover].landing
			r.stops[s.recover].landing = i
		}
		if !s.valid || int(who.sorties) > crew.MaxSorties {
			r.violations |= infeasible
		}
		tieBreak := e.in.DrivingTieBreak * sortieTieBreak * s.busy
		r.untimed = r.untimed + s.cost + tieBreak
		r.tieBreak += tieBreak
	}
	for i := range r.calls {
		r.release = segment.Max(r.release, e.in.Nodes[r.calls[i].node].Release)
	}
}

// forward finds the earliest moment of every event.
func (e *evaluator) forward(r *route) {
	v := r.van
	next := 0
	previous := e.following[:0]
	for range r.duties {
		previous = append(previous, none)
	}
	e.following = previous
	now := moment{0, v.Earliest}
	gate := v.firstRealStop()
	for i := range r.stops {
		st := &r.stops[i]
		st.arrives = now.plus(st.leg)
		now = st.arrives
		if i == gate {
			now = now.notBefore(r.release)
		}
		if e.timeRules[st.node].timed {
			now = e.serve(r, st.node, now)
		}
		st.starts = now
		now = now.plus(v.Service[st.node])
		for k := st.landing; k != none; k = r.sorties[k].nextLanding {
			s := &r.sorties[k]
			s.met = s.returns.after(st.arrives)
			now = now.after(s.met.plus(v.crew.RecoveryTime))
		}
		for ; next < len(r.sorties) && int(r.sorties[next].launch) == i; next++ {
			s := &r.sorties[next]
			aboard := st.arrives
			if before := previous[s.assistant]; before != none {
				aboard = aboard.after(r.sorties[before].met.plus(v.crew.RecoveryTime))
			}
			previous[s.assistant] = int32(next)
			e.fly(r, s, aboard)
			if s.recover == s.launch {
				s.met = s.returns
				now = now.after(s.met.plus(v.crew.RecoveryTime))
			} else {
				now = now.after(s.leaves)
			}
		}
		st.leaves = now
	}
	e.latestBegin = segment.Min(e.latestBegin, v.Latest-now.busy)
	if now.ready > v.Latest+e.in.Slack {
		r.violations |= infeasible
	}
}

// firstRealStop is the stop whose start waits for every order's release. On an open route, it is the second.
func (v *van) firstRealStop() int {
	if v.Start == v.in.Open {
		return 1
	}
	return 0
}

func (e *evaluator) fly(r *route, s *sortie, aboard moment) {
	s.leaves = aboard.plus(r.van.crew.LaunchTime).notBefore(s.earliest)
	now := s.leaves
	calls := r.callsOf(s)
	for k := range calls {
		c := &calls[k]
		now = now.plus(c.leg)
		if e.timeRules[c.node].timed {
			now = e.serve(r, c.node, now)
		}
		c.starts = now
		now = now.plus(c.service)
		c.leaves = now
	}
	s.returns = now.plus(s.lastLeg)
}

// serve returns when service starts at an order, and notes what that asks of the route's beginning.
func (e *evaluator) serve(r *route, order int32, arrives moment) moment {
	window := e.window(order, arrives.ready)
	starts := arrives.notBefore(window.Open)
	e.latestBegin = segment.Min(e.latestBegin, window.Close-starts.busy)
	if starts.ready > window.Close+e.in.Slack {
		r.violations |= infeasible
	}
	if t := &e.timeRules[order]; t.lateRate > 0 {
		e.priced = append(e.priced, pricedStart{starts, t.due, t.lateRate})
	}
	return starts
}

// window returns the window in which an order is served by someone who is there at this time.
func (e *evaluator) window(order int32, time float64) instance.Window {
	if t := &e.timeRules[order]; !t.several || e.mergeWindows {
		return instance.Window{Open: t.open, Close: t.close}
	}
	return e.firstWindow(order, time)
}

func (d *sortieInstance) firstWindow(order int32, time float64) instance.Window {
	windows := d.in.Nodes[order].Windows
	for len(windows) > 1 && time > windows[0].Close+d.in.Slack {
		windows = windows[1:]
	}
	return windows[0]
}

// begin chooses when the route begins: as much later as saves more waiting than it adds lateness.
func (e *evaluator) begin(r *route) {
	v := r.van
	ends := r.stops[r.last()].leaves
	r.begins = v.Earliest
	if useful := segment.Min(e.latestBegin, ends.ready-ends.busy); useful > r.begins+e.in.Slack {
		r.begins = segment.Max(r.begins, e.worthwhileBegin(useful, v.idling))
	}
	if needed := ends.ready - v.MaxDuration; needed > r.begins {
		r.begins = segment.Max(r.begins, segment.Min(needed, e.latestBegin))
	}
	r.duration = r.at(ends) - r.begins
	if r.duration > v.MaxDuration+e.in.Slack {
		r.violations |= infeasible
	}
	r.cost = r.untimed + v.idling*segment.Max(0, r.duration-r.working)
	for _, p := range e.priced {
		r.cost += p.rate * segment.Max(0, r.at(p.moment)-p.due)
	}
	r.lowerBound = r.cost
}

func (e *evaluator) worthwhileBegin(useful, saving float64) float64 {
	binding := 0
	for i, p := range e.priced {
		if p.latestFree() < useful {
			e.priced[i] = e.priced[binding]
			e.priced[binding] = p
			binding++
		}
	}
	for list := e.priced[:binding]; len(list) > 0; list = list[1:] {
		first := slices.MinFunc(list, func(a, b pricedStart) int { return cmp.Compare(a.latestFree(), b.latestFree()) })
		saving -= first.rate
		if saving <= 0 {
			return first.latestFree()
		}
		list[slices.Index(list, first)] = list[0]
		list[0] = first
	}
	return useful
}

// wait prices and checks an assistant's waiting, when it leaves as late as it can without delaying anything else.
func (e *evaluator) wait(r *route, s *sortie) {
	v := r.van
	launch := &r.stops[s.launch]
	calls := r.callsOf(s)
	met := r.at(s.met)
	leaves := segment.Min(r.at(launch.leaves), met-s.busy)
	// By lingering at its orders, the assistant is still busy until lingers, or for stretched after its launch.
	busy := 0.0
	stretched := 0.0
	lingers := infinity
	opens := -infinity
	for k := range calls {
		c := &calls[k]
		busy += c.leg
		stretched += c.leg
		lingers += c.leg
		if t := &e.timeRules[c.node]; t.timed {
			starts := r.at(c.starts)
			closes := segment.Min(e.window(c.node, c.starts.ready).Close, e.dueOf(c.node, starts))
			if starts > lingers+v.crew.MaxWait+e.in.Slack {
				r.violations |= waitsTooLong
			}
			leaves = segment.Min(leaves, closes-busy)
			lingers = segment.Min(lingers, closes)
			opens = segment.Max(opens, starts-stretched-v.crew.MaxWait)
		}
		busy += c.service
		stretched = stretched + c.service + v.crew.MaxWait
		lingers = lingers + c.service + v.crew.MaxWait
	}
	if leaves < opens-e.in.Slack || met > segment.Min(leaves+stretched, lingers)+s.lastLeg+v.crew.MaxWait+e.in.Slack {
		r.violations |= waitsTooLong
	}
	s.idle = segment.Max(0, met-leaves-s.busy)
	unavoidable := 0.0
	if s.recover > s.launch {
		unavoidable = segment.Max(0, r.stops[s.recover].worked-launch.worked-v.Service[launch.node]-s.busy)
	}
	if unavoidable > float64(s.count+1)*v.crew.MaxWait+e.in.Slack {
		r.violations |= infeasible
	}
	r.cost += v.crewIdling * s.idle
	r.lowerBound += v.crewIdling * unavoidable
	r.unavoidable += v.crewIdling * unavoidable
}

// dueOf returns the last start at an order that costs no more than this one.
func (d *sortieInstance) dueOf(order int32, starts float64) float64 {
	if t := &d.timeRules[order]; t.lateRate > 0 {
		return segment.Max(t.due, starts)
	}
	return infinity
}

// perfect replaces an evaluated route's cost and flaws by those of its best timetable, if that costs less than limit.
func (e *evaluator) optimiseTimes(r *route, limit float64) {
	if !e.severalWindows &&
		(r.violations&(infeasible|overloaded) != 0 || r.violations == 0 && r.cost <= r.lowerBound+1e-12*r.cost) {
		return
	}
	bound := r
	if e.severalWindows {
		bound = &e.scheduler.merged
		bound.CopyFrom(r)
		e.mergeWindows = true
		e.evaluate(bound)
		e.mergeWindows = false
	}
	if bound.violations&(infeasible|overloaded) != 0 || bound.lowerBound >= limit {
		return
	}
	if cost, found := e.schedule(r); found {
		if r.violations&infeasible != 0 {
			r.CopyFrom(bound) // Its times are sound enough to estimate insertions by.
		}
		r.cost = cost
		r.violations = 0
	}
}
