package route

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/rule"
)

// Change replaces a route's Stops[From:To] by Nodes, which mustn't be part of the route that is written.
type Change = rule.Change

// Apply makes r the route source with a change, and reports what Refresh would. The two may be the same route.
func (e *Evaluator) Apply(r, source *Route, c Change) bool {
	if source.Cost == infinity {
		stops := e.stopsWith(source, c)
		r.Locked = source.Locked
		r.Assign(source.Vehicle, stops[1:len(stops)-1])
		return e.Rebuild(r)
	}
	if r != source && e.isScheduled(source) {
		// The labels up to the change stay with source too, for the next change if this one is undone.
		e.reach(source, c.From-1, c.To)
	}
	return r.settle(e.splice(r, source, c) && e.schedule(r, changeSlack))
}

// Without makes r the route source less the stops that gone marks, and reports what Refresh would.
func (e *Evaluator) Without(r, source *Route, gone []bool) bool {
	stops := source.Stops
	from, to := 1, len(stops)-1
	for from < to && !gone[stops[from]] {
		from++
	}
	for from < to && !gone[stops[to-1]] {
		to--
	}
	kept := e.changed[:0]
	for _, stop := range stops[from:to] {
		if !gone[stop] {
			kept = append(kept, stop)
		}
	}
	e.changed = kept
	return e.Apply(r, source, Change{From: from, To: to, Nodes: kept})
}

// stopsWith returns a route's stops after a change, in scratch space.
func (e *Evaluator) stopsWith(r *Route, c Change) []int32 {
	e.trial = append(e.trial[:0], r.Stops[:c.From]...)
	e.trial = append(e.trial, c.Nodes...)
	e.trial = append(e.trial, r.Stops[c.To:]...)
	return e.trial
}

// splice makes a change to a valid route in all but its timing and cost, and reports whether the relaxation and the
// vehicle's rules allow it.
func (e *Evaluator) splice(r, source *Route, c Change) bool {
	v, length := source.Vehicle, source.length
	keptHead, keptTail := e.untouched(source, c)
	r.heads.Cut(&source.heads, keptHead+1)
	r.tails.Cut(&source.tails, len(source.Stops)-keptTail)
	if r != source {
		r.copyFigures(source)
	}
	e.countStops(r, source.Stops[c.From:c.To], -1)
	e.countStops(r, c.Nodes, 1)
	for i := c.From; i <= c.To; i++ {
		r.length -= source.legs[i]
	}
	for i := c.From; i <= c.To && v.Timed; i++ {
		r.busy -= source.times[i].travel
	}
	r.Stops = makeRoom(r.Stops, source.Stops, c)
	r.legs = makeRoom(r.legs, source.legs, c)
	if v.Timed {
		r.times = makeRoom(r.times, source.times, c)
	} else {
		r.times = r.times[:0]
	}
	next := c.From + copy(r.Stops[c.From:], c.Nodes)
	e.measureLegs(r, c.From, next)
	if r.Empty() || length > 16*r.length {
		e.resum(r) // What has gone would leave its rounding error behind.
	}
	if !e.loadInPlace(r, c) {
		e.measureTrips(r)
	}
	if c.From < r.free {
		e.findFree(r)
	}
	return r.length < infinity && e.propagate(r, min(keptHead+1, c.From), next) && e.checkRules(r)
}

// makeRoom returns source's items in target's memory, with room for a change's nodes in place of the stops that it
// removes. The two may be the same.
func makeRoom[T any](target, source []T, c Change) []T {
	next := c.From + len(c.Nodes)
	length := next + len(source) - c.To
	if length > cap(target) {
		target = slices.Grow([]T(nil), length+length/4+4)
	}
	target = target[:length]
	copy(target[next:], source[c.To:])
	if &target[0] != &source[0] {
		copy(target, source[:c.From])
	}
	return target
}

// countStops adds what some stops bring to a route's sums, or with a sign of -1 takes it out.
func (e *Evaluator) countStops(r *Route, stops []int32, sign int) {
	v := r.Vehicle
	serving, reloading := 0.0, 0.0
	for _, stop := range stops {
		if stop < e.tasks {
			serving += v.Service[stop]
		} else {
			reloading += v.Service[stop]
		}
		if e.needsScheduler(v, stop) {
			r.choosy += sign
		}
	}
	r.busy += float64(sign) * (serving + reloading)
	r.serviceCost += float64(sign) * (serving*v.Rates.Serving() + reloading*v.Rates.Resting())
}

// measureLegs looks up the legs into the stops from first to last, and adds them to the sums. An empty route has none.
func (e *Evaluator) measureLegs(r *Route, first, last int) {
	v, stops := r.Vehicle, r.Stops
	for i := first; i <= last; i++ {
		leg := 0.0
		if !r.Empty() {
			leg = v.Cost.Raw(stops[i-1], stops[i])
		}
		r.legs[i] = leg
		r.length += leg
		if !v.Timed {
			continue
		}
		if !v.sharesTable && !r.Empty() {
			leg = v.Travel.Raw(stops[i-1], stops[i])
		}
		r.times[i].travel = leg * v.Travel.Scale
		r.busy += r.times[i].travel
	}
}

// resum adds up a route's sums afresh.
func (e *Evaluator) resum(r *Route) {
	r.sums = sums{free: r.free}
	e.countStops(r, r.Inner(), 1)
	e.measureLegs(r, 1, len(r.Stops)-1)
}

// reloadsAtOpenEnd reports whether an open route begins or ends at a reload, and not at a job.
func (e *Evaluator) reloadsAtOpenEnd(stops []int32) bool {
	open, last := e.Instance.Open, len(stops)-1
	return stops[0] == open && e.nodes[stops[1]].Kind == instance.Reload ||
		stops[last] == open && e.nodes[stops[last-1]].Kind == instance.Reload
}
