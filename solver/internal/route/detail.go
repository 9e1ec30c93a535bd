package route

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/instance"
)

var infinity = math.Inf(1)

// describe fills in the detail that the route's vehicle needs, after measure.
func (e *Evaluator) describe(r *Route) {
	if r.detail == nil {
		r.detail = &detail{}
	}
	v := r.Vehicle
	if r.waiting = 0; v.spanned {
		e.describeSpans(r)
	}
	if !v.Flat {
		e.describeLoads(r)
	}
	if v.limited {
		r.distance, r.driving, r.tasks = e.usage(v, r.Stops)
	}
	if e.released || len(v.Reloads) > 0 {
		e.describeTrips(r)
	}
	if v.rest != nil {
		e.describeRest(r)
	}
	if e.lateRate > 0 {
		e.describeLateness(r)
	}
}

// spanAt returns the span of one stop, with the release that holds back its trip.
func (e *Evaluator) spanAt(v *Vehicle, stops []int32, i int) Span {
	span := e.spanOf(v, stops[i])
	switch i {
	case 0:
		if span = Shift(v.Earliest, v.Latest); v.pinned {
			span.Latest = v.Earliest
		}
	case len(stops) - 1:
		return Serve(-infinity, v.Latest, 0)
	}
	if e.released && e.nodes[stops[i]].Job == instance.None {
		span.Ready = max(span.Ready, tripRelease(e.Instance, stops, i))
	}
	return span
}

func (e *Evaluator) spanOf(v *Vehicle, node int32) Span {
	return Serve(e.nodes[node].Open, e.nodes[node].Close, v.Service[node])
}

// describeSpans adds to the clock, which has the Ready of each span before a stop and the Latest of each after it.
func (e *Evaluator) describeSpans(r *Route) {
	v, stops, clock, last := r.Vehicle, r.Stops, r.clock, len(r.Stops)-1
	r.before, r.after = resize(r.before, last+1), resize(r.after, last+1)
	busy, latest := 0.0, e.spanAt(v, stops, 0).Latest
	for i, stop := range stops {
		busy += clock[i].travel
		latest = min(latest, e.nodes[stop].Close-busy)
		busy += v.Service[stop]
		r.before[i] = Span{busy, clock[i].departure, latest}
	}
	ready := -infinity
	for i := last; i >= 0; i-- {
		own := e.nodes[stops[i]].Open + v.Service[stops[i]]
		if int(stops[i]) >= e.Instance.Tasks {
			own = e.spanAt(v, stops, i).Ready
		}
		rest := busy - r.before[i].Busy
		ready = max(ready, own+rest)
		r.after[i] = Span{rest + v.Service[stops[i]], ready, clock[i].latest - e.slack}
	}
	r.before[last].Latest = min(latest, v.Latest-busy)
	r.waiting = r.before[last].Waiting()
}

// loadsAlong writes the load on leaving each stop into aboard, kind by kind within a stop.
func (e *Evaluator) loadsAlong(stops []int32, aboard []float64) []float64 {
	l, kinds, tasks := e.loads, e.loads.Kinds, int32(e.Instance.Tasks)
	aboard = resize(aboard, len(stops)*kinds)
	for kind := range kinds {
		// Going backward gathers the deliveries still to be made, and going forward what has been picked up.
		pending, gained, carried := 0.0, 0.0, 0.0
		for i := len(stops) - 1; i >= 0; i-- {
			aboard[i*kinds+kind] = pending
			if pending += l.Drop[int(stops[i])*kinds+kind]; stops[i] >= tasks {
				pending = 0
			}
		}
		for i := 0; i < len(stops) && !l.OnlyFalls; i++ {
			at := int(stops[i])*kinds + kind
			if gained, carried = gained+l.Gain[at], carried+l.Carry[at]; stops[i] >= tasks {
				gained = 0
			}
			aboard[i*kinds+kind] += gained + carried
		}
	}
	return aboard
}

func (e *Evaluator) describeLoads(r *Route) {
	kinds, tasks := e.loads.Kinds, int32(e.Instance.Tasks)
	r.aboard = e.loadsAlong(r.Stops, r.aboard)
	r.peakBefore, r.peakAfter = append(r.peakBefore[:0], r.aboard...), append(r.peakAfter[:0], r.aboard...)
	for i, j := 1, len(r.Stops)-1; j > 0; i, j = i+1, j-1 {
		for kind := range kinds {
			if at := i*kinds + kind; r.Stops[i] < tasks {
				r.peakBefore[at] = max(r.peakBefore[at], r.peakBefore[at-kinds])
			}
			if at := j*kinds + kind; r.Stops[j] < tasks {
				r.peakAfter[at-kinds] = max(r.peakAfter[at-kinds], r.peakAfter[at])
			}
		}
	}
}

// usage sums what the vehicle has a limit on.
func (e *Evaluator) usage(v *Vehicle, stops []int32) (distance, driving float64, tasks int) {
	for i := 1; i < len(stops) && len(stops) > 2; i++ {
		if v.MaxDistance < infinity {
			distance += v.Distance.At(stops[i-1], stops[i])
		}
		if v.MaxDriving < infinity {
			driving += v.Travel.At(stops[i-1], stops[i])
		}
		if e.nodes[stops[i]].Job != instance.None {
			tasks++
		}
	}
	return distance, driving, tasks
}

func (e *Evaluator) describeTrips(r *Route) {
	r.trips = resize(r.trips, len(r.Stops))
	for i, stop := range r.Stops {
		if r.trips[i] = (tripMark{opener: i, release: -infinity}); e.nodes[stop].Job != instance.None {
			r.trips[i].opener = r.trips[i-1].opener
			r.trips[i].busy = r.trips[i-1].busy + r.clock[i].travel + r.Vehicle.Service[stop]
		}
	}
	for i := len(r.Stops) - 2; i > 0; i-- {
		if node := &e.nodes[r.Stops[i]]; node.Job != instance.None {
			r.trips[i-1].release = max(r.trips[i].release, node.Release)
		}
	}
}

func (e *Evaluator) describeLateness(r *Route) {
	last := len(r.Stops) - 1
	r.due = resize(r.due, last+1)
	r.due[last] = infinity
	for i := last - 1; i >= 0; i-- {
		service := r.Vehicle.Service[r.Stops[i]]
		own := max(e.nodes[r.Stops[i]].Due, r.clock[i].departure-service)
		r.due[i] = min(own, r.due[i+1]-r.clock[i+1].travel-service)
	}
}
