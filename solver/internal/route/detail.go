package route

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/instance"
)

var infinity = math.Inf(1)

// describe fills in the detail that the route's vehicle needs, after measure. It reports whether the route keeps its
// longest duration and has time for its rest.
func (e *Evaluator) describe(r *Route) bool {
	if r.detail == nil {
		r.detail = &detail{}
	}
	v := r.Vehicle
	if len(v.Reloads) > 0 {
		e.stow(&r.stowage, r.Stops)
	} else if !v.Flat {
		e.measureRise(r)
	}
	if v.limited {
		r.distance, r.driving, r.tasks = e.usage(v, r.Stops)
	}
	if e.released || len(v.Reloads) > 0 {
		e.describeTrips(r)
	}
	if v.rest != nil && v.rich {
		e.describeRest(r)
	}
	if e.lateRate > 0 {
		e.describeLateness(r)
	}
	if r.timing, r.idle = 0, 0; !v.spanned {
		return true
	}
	e.describeSpans(r, 1, len(r.Stops)-2)
	return e.describeTiming(r)
}

// describeTiming prices the waits and the rest of a route that has its spans, and reports whether it has a timetable.
func (e *Evaluator) describeTiming(r *Route) bool {
	v, whole := r.Vehicle, r.before[len(r.Stops)-1]
	if !v.restsBetweenSpans() || r.Empty() {
		r.timing = v.Rates.Idling() * whole.Waiting()
		r.idle = r.timing
		return whole.Duration() <= v.MaxDuration+4*e.slack
	}
	c := e.chooseRest(v, whole, 4*e.slack)
	for i := len(r.Stops) - 1; i > 0 && c.mayImprove(r.after[i]); i-- {
		c.tryLeg(r.before[i-1], r.Stops[i-1], r.clock[i].travel, r.Stops[i], r.after[i])
	}
	if r.timing, r.idle = c.least, c.least; c.owed {
		r.idle -= c.paid
	}
	if c.least == infinity {
		r.timing, r.idle = 0, 0
	}
	return c.least < infinity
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
