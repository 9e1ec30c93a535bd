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
	if r != source {
		r.copyPlain(source)
	}
	v, cost, overload := r.Vehicle, r.Cost, r.Overload
	if v.Plain && c.Second == instance.None {
		e.insertPlain(r, c.First, int(c.FirstAt))
		return
	}
	if c.Second != instance.None {
		r.splice(c.Second, int(c.SecondAt))
	}
	r.splice(c.First, int(c.FirstAt))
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

// splice puts a node before the stop at an index, with its two legs.
func (r *Route) splice(node int32, at int) {
	into, outOf := r.Vehicle.Cost.RawInto(node, r.Stops[at-1]), r.Vehicle.Cost.Raw(node, r.Stops[at])
	r.Stops, r.legs = insertAt(r.Stops, at, node), insertAt(r.legs, at, into)
	r.legs[at+1] = outOf
}

// insertPlain updates only what the new stop changes.
func (e *Evaluator) insertPlain(r *Route, task int32, at int) {
	v, before, after := r.Vehicle, r.Stops[at-1], r.Stops[at]
	into, outOf := v.Cost.RawInto(task, before), v.Cost.Raw(task, after)
	if r.Empty() {
		r.Cost = v.Rates.Fixed
	}
	r.Cost += (into+outOf-r.legs[at])*v.Cost.Scale + v.Rates.Serving()*v.Service[task]
	r.Stops, r.legs = insertAt(r.Stops, at, task), insertAt(r.legs, at, into)
	r.legs[at+1] = outOf
	for kind, amount := range e.loads.Of(e.loads.Drop, task) {
		r.Load[kind] += amount
	}
	r.Overload = e.Overload(v, r.Load, nil)
	if !v.Timed {
		return
	}
	if !v.Travel.Shares(v.Cost) {
		into, outOf = v.Travel.RawInto(task, before), v.Travel.Raw(task, after)
	}
	r.clock = insertAt(r.clock, at, moment{travel: into * v.Travel.Scale})
	stops, clock := r.Stops, r.clock
	clock[at+1].travel = outOf * v.Travel.Scale
	for i := at; i < len(stops); i++ {
		departure := max(clock[i-1].departure+clock[i].travel, e.nodes[stops[i]].Open) + v.Service[stops[i]]
		if departure == clock[i].departure && i > at {
			break
		}
		clock[i].departure = departure
	}
	for i := at; i >= 0; i-- {
		latest := min(clock[i+1].latest-clock[i+1].travel-v.Service[stops[i]], e.nodes[stops[i]].Close+e.slack)
		if latest == clock[i].latest && i < at {
			break
		}
		clock[i].latest = latest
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
