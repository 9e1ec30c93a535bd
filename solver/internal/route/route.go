package route

import (
	"github.com/lastleg/lastleg/solver/internal/reuse"
	"github.com/lastleg/lastleg/solver/internal/rule"
	"github.com/lastleg/lastleg/solver/internal/schedule"
	"github.com/lastleg/lastleg/solver/internal/segment"
)

// Route is one vehicle's stops with what is needed to judge a change quickly. After changing Vehicle or Stops,
// call Evaluator.Refresh. Scanning a route fills its caches, so threads may share only one that is fresh from Refresh.
type Route struct {
	Vehicle *Vehicle
	// Stops are nodes, from the vehicle's Start to its End.
	Stops []int32
	// Locked counts the tasks at the front that stay there, in order.
	Locked int
	// Cost is 0 for an empty route, and +Inf for one that breaks a rule other than capacity. It includes the tie-break,
	// and not the price of Overload.
	Cost float64
	// Overload is in mean orders.
	Overload float64

	sums
	// legs[i] is the unscaled cost of the leg into stop i.
	legs []float64
	// times is empty unless the vehicle is Timed.
	times []stopTimes
	trips []trip
	// loads has each trip's segments, by dimension. A Peak that is within the capacity may be only an upper bound.
	loads []segment.Load
	// usage follows the vehicle's rules.
	usage []rule.Usage
	// Level i of heads has the labels of the stops up to i, and level i of tails those of the last i+1 stops.
	heads, tails schedule.Cache
}

// sums are a route's figures that need no memory of their own.
type sums struct {
	// free is the index of the first stop that isn't the start or held by a lock.
	free int
	// length sums the legs, and serviceCost is the price of the time at stops.
	length, serviceCost float64
	// busy is the seconds of driving and service, if the vehicle is Timed.
	busy float64
	// timing is the price of waiting, breaks, setup and lateness. More stops can save up to avoidable of it, if they
	// take time and the vehicle is monotone.
	timing, avoidable float64
	// choosy counts the stops that need the scheduler.
	choosy int
}

// Empty reports whether the route has only its start and end.
func (r *Route) Empty() bool { return len(r.Stops) == 2 }

// opening returns the fixed cost that a first stop brings.
func (r *Route) opening() float64 {
	if r.Empty() {
		return r.Vehicle.Rates.Fixed
	}
	return 0
}

// Free returns the index in Stops of the first one that may move.
func (r *Route) Free() int { return r.free }

// Inner returns the stops between the start and the end.
func (r *Route) Inner() []int32 { return r.Stops[1 : len(r.Stops)-1] }

// Avoidable returns the part of the cost that more stops might save: waiting, lateness and breaks that aren't owed.
func (r *Route) Avoidable() float64 { return max(0, r.avoidable) }

// Assign gives the route a vehicle and the stops between its start and end.
func (r *Route) Assign(v *Vehicle, inner []int32) {
	r.Vehicle = v
	r.Stops = append(r.Stops[:0], v.Start)
	r.Stops = append(r.Stops, inner...)
	r.Stops = append(r.Stops, v.End)
}

// Copy makes r a copy of other, reusing its memory.
func (e *Evaluator) Copy(r, other *Route) {
	r.copyFigures(other)
	r.Stops = append(r.Stops[:0], other.Stops...)
	r.legs = append(r.legs[:0], other.legs...)
	r.times = append(r.times[:0], other.times...)
	r.heads.Cut(&other.heads, len(other.Stops))
	r.tails.Cut(&other.tails, len(other.Stops))
}

// copyFigures copies all that isn't kept stop by stop.
func (r *Route) copyFigures(other *Route) {
	r.Vehicle = other.Vehicle
	r.Locked = other.Locked
	r.Cost = other.Cost
	r.Overload = other.Overload
	r.sums = other.sums
	r.trips = append(r.trips[:0], other.trips...)
	r.loads = append(r.loads[:0], other.loads...)
	r.usage = append(r.usage[:0], other.usage...)
}

// Refresh recomputes a route from its Vehicle, Stops and Locked, and reports whether it keeps every rule but its
// capacity, for which there is Overload. Skills and the order of shipments are the caller's to keep.
func (e *Evaluator) Refresh(r *Route) bool {
	if !e.Rebuild(r) {
		return false
	}
	if r.Vehicle.Timed {
		e.fillCaches(r)
	}
	return true
}

// Rebuild is Refresh for a route that one thread keeps to itself. It leaves the caches to be filled as needed.
func (e *Evaluator) Rebuild(r *Route) bool {
	v, last := r.Vehicle, len(r.Stops)-1
	r.sums = sums{}
	r.legs = reuse.Resize(r.legs, last+1)
	r.legs[0] = 0
	r.times = r.times[:0]
	if v.Timed {
		r.times = reuse.Resize(r.times, last+1)
		r.times[0] = stopTimes{}
	}
	r.heads.Cut(&r.heads, 0)
	r.tails.Cut(&r.tails, 0)
	e.countStops(r, r.Inner(), 1)
	e.measureLegs(r, 1, last)
	e.measureTrips(r)
	e.findFree(r)
	valid := r.length < infinity && e.propagate(r, 0, last) && e.checkRules(r)
	return r.settle(valid && e.schedule(r, routeSlack))
}

func (e *Evaluator) findFree(r *Route) {
	r.free = 1
	for left := r.Locked; left > 0; r.free++ {
		if r.Stops[r.free] < e.tasks {
			left--
		}
	}
}

// settle sets the cost of a route whose sums are up to date, and returns valid.
func (r *Route) settle(valid bool) bool {
	v := r.Vehicle
	switch {
	case !valid:
		r.Cost = infinity
	case r.Empty():
		r.Cost = 0
	default:
		r.Cost = v.Rates.Fixed + r.length*v.Cost.Scale + r.serviceCost + r.timing
	}
	return valid
}

// checkRules asks the vehicle's rules, and keeps their usage.
func (e *Evaluator) checkRules(r *Route) bool {
	v := r.Vehicle
	r.usage = reuse.Resize(r.usage, len(v.rules))
	if r.Empty() {
		clear(r.usage)
		return true
	}
	for i, each := range v.rules {
		var ok bool
		r.usage[i], ok = each.Check(e.ruleRoute(v, r.Stops))
		if !ok {
			return false
		}
	}
	return !e.reloadsAtOpenEnd(r.Stops)
}

func (e *Evaluator) ruleRoute(v *Vehicle, stops []int32) rule.Route {
	return rule.Route{Instance: e.Instance, Vehicle: v.Vehicle, Stops: stops}
}
