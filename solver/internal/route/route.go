package route

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
)

// Route is one vehicle's stops with what is needed to judge a change quickly. After changing Vehicle or Stops,
// call Evaluator.Refresh.
type Route struct {
	Vehicle *Vehicle
	// Stops are nodes, from the vehicle's Start to its End.
	Stops []int32
	// Locked counts the tasks at the front that stay there, in order.
	Locked int
	// Cost is 0 for an empty route. It includes the tie-break, and not the price of Overload.
	Cost float64
	// Overload is in mean orders, and always 0 unless the vehicle is Flat.
	Overload float64
	// Load is what a route without reloads carries from its start.
	Load []float64

	// free is the index of the first stop that isn't the start or held by a lock.
	free int
	// legs[i] is the unscaled cost of the leg into stop i.
	legs []float64
	// length is their sum. serving is the seconds of service at tasks, or fewer where they have no price.
	length, serving float64
	clock           []moment
	// A spanned route drives and serves for busy seconds, and pays timing for its waits and, unless it is rich, its rest.
	// More stops can save up to idle of that.
	busy, timing, idle float64
	// detail is nil until the route first has a vehicle that isn't Plain.
	*detail
}

type detail struct {
	// before[i] spans the stops up to i, and after[i] those from i on.
	before, after []Span
	// rise bounds how far each load rises above Load, without reloads. With them, there is stowage.
	rise []float64
	stowage
	distance, driving float64
	tasks             int
	trips             []tripMark
	rested            []restMoment
	// due[i] is the last arrival at stop i that adds no lateness.
	due []float64
}

// tripMark places a stop in its trip.
type tripMark struct {
	// opener indexes the start or reload that begins the trip, and busy is the time spent since leaving it.
	opener int
	busy   float64
	// release is the latest among the trip's stops after this one.
	release float64
}

// Empty reports whether the route has only its start and end.
func (r *Route) Empty() bool { return len(r.Stops) == 2 }

// Free returns the index in Stops of the first one that may move.
func (r *Route) Free() int { return r.free }

// Room returns how much more of the first kind of load the route can leave with, for a quick look at many routes.
func (r *Route) Room() float64 {
	if len(r.Load) == 0 || len(r.Vehicle.Reloads) > 0 {
		return infinity
	}
	return max(0, r.Vehicle.Capacity[0]-r.Load[0])
}

// Inner returns the stops between the start and the end.
func (r *Route) Inner() []int32 { return r.Stops[1 : len(r.Stops)-1] }

// Assign gives the route a vehicle and the stops between its start and end.
func (r *Route) Assign(v *Vehicle, inner []int32) {
	r.Vehicle = v
	r.Stops = append(append(append(r.Stops[:0], v.Start), inner...), v.End)
}

// copyFrom makes r a copy of another route, reusing its memory. The detail of a rich one is left to describe.
func (r *Route) copyFrom(other *Route) {
	r.Vehicle, r.Locked, r.Cost, r.Overload, r.free = other.Vehicle, other.Locked, other.Cost, other.Overload, other.free
	r.Stops, r.legs, r.Load = append(r.Stops[:0], other.Stops...), append(r.legs[:0], other.legs...), append(r.Load[:0], other.Load...)
	r.clock, r.length, r.serving = append(r.clock[:0], other.clock...), other.length, other.serving
	if r.Vehicle.Plain || r.Vehicle.rich {
		return
	}
	if r.detail == nil {
		r.detail = &detail{}
	}
	r.busy, r.timing, r.idle, r.distance, r.driving, r.tasks = other.busy, other.timing, other.idle, other.distance, other.driving, other.tasks
	r.before, r.after, r.rise = append(r.before[:0], other.before...), append(r.after[:0], other.after...), append(r.rise[:0], other.rise...)
}

// Copy makes r a copy of other, reusing its memory.
func (e *Evaluator) Copy(r, other *Route) {
	if r.copyFrom(other); r.Vehicle.rich {
		e.describe(r)
	}
}

// Refresh recomputes a route from its Vehicle, Stops and Locked, and reports whether it keeps every rule but, if it
// is Flat, its capacity. Skills and the order of shipments are the caller's to keep.
func (e *Evaluator) Refresh(r *Route) bool {
	v, stops := r.Vehicle, r.Stops
	r.legs = resize(r.legs, len(stops))
	clear(r.legs)
	total := 0.0
	for i := 1; i < len(stops) && !r.Empty(); i++ {
		r.legs[i] = v.Cost.Raw(stops[i-1], stops[i])
		total += r.legs[i]
	}
	return e.measure(r, total) && (v.Plain || e.judge(r))
}

// judge finishes a measured route that isn't Plain, and reports whether it keeps the further rules.
func (e *Evaluator) judge(r *Route) (valid bool) {
	v := r.Vehicle
	if valid = e.describe(r); v.rich {
		r.Cost, valid = e.Price(v, r.Stops)
		return valid
	}
	r.Cost += r.timing
	for kind := 0; kind < len(v.Capacity) && !v.Flat; kind++ {
		if r.Load[kind]+r.rise[kind] > v.Capacity[kind] {
			return false
		}
	}
	return valid && (!v.limited || v.within(r.distance, r.driving, r.tasks, 2*limitMargin))
}

// measure fills in what every route has from its legs and their total, and reports whether there is a way and time.
func (e *Evaluator) measure(r *Route, total float64) bool {
	v, stops := r.Vehicle, r.Stops
	r.Cost, r.clock, r.length, r.serving = 0, r.clock[:0], total, 0
	if !r.Empty() {
		r.Cost = v.Rates.Fixed + total*v.Cost.Scale
	}
	if rate := v.Rates.Serving(); rate > 0 {
		for _, stop := range r.Inner() {
			if int(stop) < e.Instance.Tasks {
				r.serving += v.Service[stop]
			}
		}
		r.Cost += rate * r.serving
	}
	r.Load, r.Overload = e.LoadOf(r.Load, stops), 0
	if v.Flat {
		r.Overload = e.Overload(v, r.Load, nil)
	}
	r.free = 1
	for left := r.Locked; left > 0; r.free++ {
		if e.nodes[stops[r.free]].Job != instance.None {
			left--
		}
	}
	return total < infinity && (!v.Timed || e.wind(r))
}

func resize[T any](items []T, length int) []T { return slices.Grow(items[:0], length)[:length] }
