package route

import (
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/reuse"
	"github.com/lastleg/lastleg/solver/internal/schedule"
	"github.com/lastleg/lastleg/solver/internal/segment"
)

// Capacity: an order's delivery is aboard from its trip's beginning and its pickup until the trip's end. A shipment is
// aboard between its stops, also across reloads. No load may exceed the vehicle's capacity, but a search may pass
// through routes in which one does, at a price.

// trip is the stops from a start or reload up to the next reload or the end.
type trip struct {
	// opener is the index of that start or reload, and release when it may be left.
	opener  int
	release float64
}

// tripAfter returns the trip in which the vehicle leaves the stop at this index.
func (r *Route) tripAfter(at int) int {
	t := len(r.trips) - 1
	for r.trips[t].opener > at {
		t--
	}
	return t
}

// tripEnd returns the index of the reload or end that closes a trip.
func (r *Route) tripEnd(t int) int {
	if t+1 < len(r.trips) {
		return r.trips[t+1].opener
	}
	return len(r.Stops) - 1
}

// Trips returns the number of trips, which is one more than the reloads.
func (r *Route) Trips() int { return len(r.trips) }

// Trip returns the indices of the stop that opens a trip and of the one that closes it.
func (r *Route) Trip(t int) (opener, closer int) { return r.trips[t].opener, r.tripEnd(t) }

// TripLoad returns a trip's load in each dimension.
func (r *Route) TripLoad(t int) []segment.Load {
	dimensions := len(r.Vehicle.Capacity)
	return r.loads[t*dimensions : (t+1)*dimensions]
}

func overloadWeights(in *instance.Instance) []float64 {
	l := &in.Loads
	weights := make([]float64, l.Dimensions)
	for i, amount := range l.Drop {
		weights[i%l.Dimensions] += max(amount, l.Gain[i], l.Carry[i])
	}
	for d, total := range weights {
		weights[d] = float64(len(in.Jobs)) / max(total, 1e-300)
	}
	return weights
}

// measureTrips sets a route's trips, their loads and its overload from scratch.
func (e *Evaluator) measureTrips(r *Route) {
	r.trips = e.tripsOf(r.trips, r.Vehicle, r.Stops)
	r.loads = e.loadsOf(r.loads, r.trips, r.Stops)
	r.Overload = e.overloadOf(r.Vehicle, r.loads)
}

// tripsOf writes the trips of some stops into memory.
func (e *Evaluator) tripsOf(memory []trip, v *Vehicle, stops []int32) []trip {
	trips := memory[:0]
	trips = append(trips, trip{release: -infinity})
	for i := 1; i < len(stops)-1 && len(v.Reloads) > 0; i++ {
		if stops[i] >= e.tasks {
			trips = append(trips, trip{opener: i, release: -infinity})
		}
	}
	for t := 0; t < len(trips) && e.traits.release; t++ {
		trips[t].release, _ = schedule.TripRelease(e.nodes, stops[trips[t].opener+1:])
	}
	return trips
}

// loadsOf writes the load segments of some trips into memory.
func (e *Evaluator) loadsOf(memory []segment.Load, trips []trip, stops []int32) []segment.Load {
	dimensions := e.loads.Dimensions
	loads := reuse.Resize(memory, len(trips)*dimensions)
	for d := range dimensions {
		carried := 0.0
		for t := range trips {
			end := len(stops) - 1
			if t+1 < len(trips) {
				end = trips[t+1].opener
			}
			loads[t*dimensions+d], carried = e.tripLoad(stops[trips[t].opener+1:end], d, carried)
		}
	}
	return loads
}

// tripLoad returns the segment of a trip's tasks in one dimension, and the shipments aboard after it, given those
// before.
func (e *Evaluator) tripLoad(tasks []int32, d int, carried float64) (segment.Load, float64) {
	l := e.loads
	if l.OnlyFalls {
		delivery := 0.0
		for _, task := range tasks {
			delivery += l.Drop[int(task)*l.Dimensions+d]
		}
		return segment.Handle(delivery, 0), 0
	}
	load := segment.Handle(0, carried)
	for _, task := range tasks {
		at := int(task)*l.Dimensions + d
		load = load.Then(segment.Handle(l.Drop[at], l.Gain[at]+l.Carry[at]))
		carried += l.Carry[at]
	}
	return load, carried
}

func (e *Evaluator) overloadOf(v *Vehicle, loads []segment.Load) (overload float64) {
	for first := 0; first < len(loads); first += len(v.Capacity) {
		for d, room := range v.Capacity {
			if excess := loads[first+d].Peak - room; excess > 0 {
				overload += excess * e.OverloadWeights[d]
			}
		}
	}
	return overload
}

// Overload returns how far some stops, with their start and end, would exceed a vehicle's capacity, in mean orders.
func (e *Evaluator) Overload(v *Vehicle, stops []int32) float64 {
	e.trips = e.tripsOf(e.trips, v, stops)
	e.tripLoads = e.loadsOf(e.tripLoads, e.trips, stops)
	return e.overloadOf(v, e.tripLoads)
}

// MayCarry reports whether a vehicle has room for what each of a route's trips leaves with.
func (r *Route) MayCarry(v *Vehicle) bool {
	for first := 0; first < len(r.loads); first += len(v.Capacity) {
		for d, room := range v.Capacity {
			if r.loads[first+d].Delivery > room {
				return false
			}
		}
	}
	return true
}

// loadInPlace adds a newly inserted order to its trip in constant time, and reports whether the change was that simple.
// Sums that only grow build up no rounding error worth the name.
func (e *Evaluator) loadInPlace(r *Route, c Change) bool {
	if c.From != c.To || len(c.Nodes) != 1 || e.nodes[c.Nodes[0]].Kind != instance.Order {
		return false
	}
	task, t := c.Nodes[0], r.tripAfter(c.From-1)
	loads, drop, gain := r.TripLoad(t), e.loads.Of(e.loads.Drop, task), e.loads.Of(e.loads.Gain, task)
	for d := range loads {
		load := &loads[d]
		load.Delivery += drop[d]
		load.Pickup += gain[d]
		load.Peak += max(drop[d], gain[d])
		if load.Peak > r.Vehicle.Capacity[d] && !e.loads.OnlyFalls {
			return false
		}
	}
	r.trips[t].release = max(r.trips[t].release, e.nodes[task].Release)
	for later := t + 1; later < len(r.trips); later++ {
		r.trips[later].opener++
	}
	r.Overload = e.overloadOf(r.Vehicle, r.loads)
	return true
}

// addedOverload returns the least overload that an order adds to a trip, and whether it adds that at every position.
func (e *Evaluator) addedOverload(r *Route, t int, drop, gain []float64) (added float64, certain bool) {
	loads, capacity := r.TripLoad(t), r.Vehicle.Capacity
	certain = true
	for d := range loads {
		load, room := &loads[d], capacity[d]
		if load.Peak+drop[d] <= room && load.Peak+gain[d] <= room {
			continue
		}
		certain = e.loads.OnlyFalls
		excess := max(load.Delivery+drop[d], load.Pickup+gain[d]) - max(room, load.Peak)
		if excess > 0 {
			added += excess * e.OverloadWeights[d]
		}
	}
	return added, certain
}

// overloadCost returns the price of a change in overload.
func (e *Evaluator) overloadCost(change float64) float64 {
	if change == 0 || change < 0 && e.OverloadPrice == infinity {
		return 0
	}
	return change * e.OverloadPrice
}

// Aboard returns the load in each dimension on leaving each of the stops, in the memory of into.
func (e *Evaluator) Aboard(stops []int32, into []float64) []float64 {
	l, dimensions := e.loads, e.loads.Dimensions
	aboard := reuse.Resize(into, len(stops)*dimensions)
	for d := range dimensions {
		// Going backward gathers the deliveries still to be made, and going forward what has been picked up.
		pending := 0.0
		for i := len(stops) - 1; i >= 0; i-- {
			aboard[i*dimensions+d] = pending
			pending += l.Drop[int(stops[i])*dimensions+d]
			if stops[i] >= e.tasks {
				pending = 0
			}
		}
		gained, carried := 0.0, 0.0
		for i := 0; i < len(stops) && !l.OnlyFalls; i++ {
			at := int(stops[i])*dimensions + d
			gained += l.Gain[at]
			carried += l.Carry[at]
			if stops[i] >= e.tasks {
				gained = 0
			}
			aboard[i*dimensions+d] += gained + carried
		}
	}
	return aboard
}

// hasRoom reports whether what is aboard on leaving one stop leaves room for more.
func hasRoom(v *Vehicle, aboard []float64, at int, more []float64) bool {
	for d, amount := range more {
		if aboard[at*len(more)+d]+amount > v.Capacity[d] {
			return false
		}
	}
	return true
}

// MayMergeTrips reports whether the vehicle has room for what a trip and the one before it leave with.
func (r *Route) MayMergeTrips(t int) bool {
	earlier, later := r.TripLoad(t-1), r.TripLoad(t)
	for d, room := range r.Vehicle.Capacity {
		if earlier[d].Delivery+later[d].Delivery > room {
			return false
		}
	}
	return true
}

// OverloadedTrip returns the first trip that exceeds the capacity, or else the last one.
func (r *Route) OverloadedTrip() int {
	for t := range r.trips {
		for d, load := range r.TripLoad(t) {
			if load.Peak > r.Vehicle.Capacity[d] {
				return t
			}
		}
	}
	return len(r.trips) - 1
}
