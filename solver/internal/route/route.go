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
	// Load is what a flat route carries from its start.
	Load []float64

	// free is the index of the first stop that isn't the start or held by a lock.
	free int
	// legs[i] is the unscaled cost of the leg into stop i.
	legs  []float64
	clock []moment
	// detail is nil until the route first has a vehicle that isn't Plain.
	*detail
}

// moment times one stop. travel is the leg into it, and latest the last arrival that keeps the rest of the route.
type moment struct {
	travel, departure, latest float64
}

type detail struct {
	// before[i] spans the stops up to i, and after[i] those from i on.
	before, after []Span
	waiting       float64
	// aboard is the load on leaving each stop. The peaks are its maxima within the trip, up to and from that stop.
	aboard, peakBefore, peakAfter []float64
	distance, driving             float64
	tasks                         int
	trips                         []tripMark
	rested                        []restMoment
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

// Room returns how much more of the first kind of load a flat route can take, for a quick look at many routes.
func (r *Route) Room() float64 {
	if len(r.Load) == 0 || !r.Vehicle.Flat {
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

// copyPlain makes r a copy of a Plain route, reusing its memory.
func (r *Route) copyPlain(other *Route) {
	r.Vehicle, r.Locked, r.Cost, r.Overload, r.free = other.Vehicle, other.Locked, other.Cost, other.Overload, other.free
	r.Stops, r.legs, r.Load = append(r.Stops[:0], other.Stops...), append(r.legs[:0], other.legs...), append(r.Load[:0], other.Load...)
	r.clock = append(r.clock[:0], other.clock...)
}

// Copy makes r a copy of other, reusing its memory.
func (e *Evaluator) Copy(r, other *Route) {
	if r.copyPlain(other); !r.Vehicle.Plain {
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
	if e.describe(r); v.rich {
		r.Cost, valid = e.Price(v, r.Stops)
		return valid
	}
	r.Cost += v.Rates.Idling() * r.waiting
	for kind := 0; kind < len(v.Capacity) && !v.Flat; kind++ {
		if r.peakAfter[kind] > v.Capacity[kind] {
			return false
		}
	}
	return (!v.spanned || r.before[len(r.Stops)-1].Duration() <= v.MaxDuration+4*e.slack) &&
		(!v.limited || v.within(r.distance, r.driving, r.tasks, 2*limitMargin))
}

// measure fills in what every route has from its legs and their total, and reports whether there is a way and time.
func (e *Evaluator) measure(r *Route, total float64) bool {
	v, stops := r.Vehicle, r.Stops
	r.Cost, r.clock = 0, r.clock[:0]
	if !r.Empty() {
		r.Cost = v.Rates.Fixed + total*v.Cost.Scale
	}
	if serving := v.Rates.Serving(); serving > 0 {
		for _, stop := range r.Inner() {
			r.Cost += serving * v.Service[stop]
		}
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

// wind sets the route's clock, and reports whether it is in time.
func (e *Evaluator) wind(r *Route) bool {
	v, stops, last := r.Vehicle, r.Stops, len(r.Stops)-1
	r.clock = resize(r.clock, len(stops))
	clock, shared := r.clock, v.Travel.Shares(v.Cost) || r.Empty()
	clock[0].travel, clock[last].latest = 0, v.Latest+e.slack
	for i := last; i > 0; i-- {
		if clock[i].travel = r.legs[i] * v.Travel.Scale; !shared {
			clock[i].travel = v.Travel.At(stops[i-1], stops[i])
		}
		clock[i-1].latest = min(clock[i].latest-clock[i].travel-v.Service[stops[i-1]], e.nodes[stops[i-1]].Close+e.slack)
	}
	inTime, departure := true, v.Earliest
	for i, stop := range stops {
		if i > 0 {
			start := max(departure+clock[i].travel, e.nodes[stop].Open)
			inTime = inTime && start <= clock[i].latest+e.slack
			departure = start + v.Service[stop]
		}
		if e.released && (i == 0 || e.nodes[stop].Kind == instance.Reload) {
			departure = max(departure, tripRelease(e.Instance, stops, i))
		}
		clock[i].departure = departure
	}
	return inTime
}

// tripRelease returns when the vehicle may leave the start or reload at this index.
func tripRelease(in *instance.Instance, stops []int32, opener int) float64 {
	release := -infinity
	for i := opener + 1; in.Nodes[stops[i]].Job != instance.None; i++ {
		release = max(release, in.Nodes[stops[i]].Release)
	}
	return release
}

func resize[T any](items []T, length int) []T { return slices.Grow(items[:0], length)[:length] }
