package route

import "github.com/lastleg/lastleg/solver/internal/instance"

// Insertion is a place for a job. Indices refer to the route before it changes.
type Insertion struct {
	// Cost is what it adds, with the fixed cost of an empty route and the price of overload.
	Cost float64
	// Route is the caller's number for the route.
	Route int32
	// First goes before the stop at FirstAt. Second, unless None, goes before the stop at SecondAt, and after First.
	// They are an order, a pickup and its delivery, or an order and a reload in either order.
	First, FirstAt, Second, SecondAt int32
}

// with returns the route's stops with the insertion made, in scratch space.
func (e *Evaluator) with(r *Route, c Insertion) []int32 {
	trial := append(append(e.trial[:0], r.Stops[:c.FirstAt]...), c.First)
	rest := c.FirstAt
	if c.Second != instance.None {
		trial, rest = append(append(trial, r.Stops[c.FirstAt:c.SecondAt]...), c.Second), c.SecondAt
	}
	trial = append(trial, r.Stops[rest:]...)
	e.trial = trial
	return trial
}

// Insert makes an insertion that Scan found for this route, or for an equal one.
func (e *Evaluator) Insert(r *Route, c Insertion) { e.With(r, r, c) }

// With makes r the route source with an insertion that Scan found for it. The two may be the same route.
func (e *Evaluator) With(r, source *Route, c Insertion) {
	v, cost, overload := source.Vehicle, source.Cost, source.Overload
	if r != source {
		r.copyFrom(source)
	}
	first, last := int(c.FirstAt), int(c.FirstAt)
	if c.Second != instance.None {
		e.splice(r, c.Second, int(c.SecondAt))
		last = int(c.SecondAt) + 1
	}
	// On its own, a shipment's delivery may have had no way, which spoils the running cost.
	if e.splice(r, c.First, first); !v.rich && r.Cost < infinity {
		e.mend(r, first, last)
		return
	}
	total := 0.0
	for _, leg := range r.legs {
		total += leg
	}
	if e.measure(r, total); v.rich && r.Overload == overload {
		e.describe(r)
		r.Cost = cost + c.Cost
	} else if !v.Plain {
		e.judge(r)
	}
}

// splice puts a node before the stop at an index, with its legs, their cost and its load. It leaves the times to mend.
func (e *Evaluator) splice(r *Route, node int32, at int) {
	v, before, after := r.Vehicle, r.Stops[at-1], r.Stops[at]
	into, outOf := v.Cost.RawInto(node, before), v.Cost.Raw(node, after)
	if r.Empty() {
		r.Cost, r.timing = v.Rates.Fixed, 0
	}
	detour := into + outOf - r.legs[at]
	r.Cost, r.length, r.serving = r.Cost+detour*v.Cost.Scale+v.Rates.Serving()*v.Service[node], r.length+detour, r.serving+v.Service[node]
	r.Stops, r.legs = insertAt(r.Stops, at, node), insertAt(r.legs, at, into)
	r.legs[at+1] = outOf
	for kind, amount := range e.loads.Of(e.loads.Drop, node) {
		r.Load[kind] += amount
	}
	if !v.Timed || v.rich {
		return
	}
	if !v.Travel.Shares(v.Cost) {
		into, outOf = v.Travel.RawInto(node, before), v.Travel.Raw(node, after)
	}
	r.clock = insertAt(r.clock, at, moment{travel: into * v.Travel.Scale})
	if r.clock[at+1].travel = outOf * v.Travel.Scale; v.spanned {
		r.after = insertAt(r.after, at, Span{})
	}
}

// mend updates only what new stops at these two indices change, in a route that isn't rich. They may be one.
func (e *Evaluator) mend(r *Route, first, last int) {
	v := r.Vehicle
	switch {
	case v.Flat:
		r.Overload = e.Overload(v, r.Load, nil)
	case first == last:
		for kind, gain := range e.loads.Of(e.loads.Gain, r.Stops[first]) {
			r.rise[kind] += max(0, gain-e.loads.Of(e.loads.Drop, r.Stops[first])[kind])
		}
	default:
		e.measureRise(r)
	}
	if v.Timed && first == last {
		e.rewindAround(r, first)
	} else if v.Timed {
		e.rewind(r, first, last)
	}
	if v.limited {
		r.distance, r.driving, r.tasks = e.usage(v, r.Stops)
	}
	if paid := r.timing; v.spanned {
		e.describeSpans(r, first, last)
		e.describeTiming(r)
		r.Cost += r.timing - paid
	}
}

func insertAt[T any](items []T, at int, item T) []T {
	items = append(items, item)
	copy(items[at+1:], items[at:])
	items[at] = item
	return items
}

// Without makes r the route source less the stops that gone marks, and reports what Refresh would.
// It reuses the legs that remain. The two may be the same route.
func (e *Evaluator) Without(r, source *Route, gone []bool) bool {
	v, from, legs := source.Vehicle, source.Stops, source.legs
	r.Vehicle, r.Locked = v, source.Locked
	r.Stops, r.legs = resize(r.Stops, len(from)), resize(r.legs, len(from))
	kept, total, joined := 0, 0.0, true
	for i, stop := range from {
		if gone[stop] {
			joined = false
			continue
		}
		leg := legs[i]
		if !joined {
			leg, joined = v.Cost.Raw(r.Stops[kept-1], stop), true
		}
		r.Stops[kept], r.legs[kept] = stop, leg
		kept, total = kept+1, total+leg
	}
	if r.Stops, r.legs = r.Stops[:kept], r.legs[:kept]; r.Empty() {
		r.legs[1], total = 0, 0
	}
	return e.measure(r, total) && (v.Plain || e.judge(r))
}
