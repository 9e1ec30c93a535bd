package route

import (
	"cmp"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/schedule"
)

// Reloads: a vehicle may end a trip at a reload location and begin another. An order that its trip has no room for, or
// whose release would hold that back, may go in together with a reload just before or just after it.

// maxNearReloads is how many of a vehicle's reload locations are tried for one order.
const maxNearReloads = 4

// NearReloads returns the vehicle's reloads that are worth trying beside a task: the nearest few.
func (e *Evaluator) NearReloads(v *Vehicle, task int32) []int32 {
	if len(v.Reloads) <= maxNearReloads {
		return v.Reloads
	}
	key := [2]int32{int32(v.Index), task}
	if near, known := e.nearReloads[key]; known {
		return near
	}
	near := make([]int32, 0, maxNearReloads+1)
	byCost := func(reload int32, cost float64) int { return cmp.Compare(v.Cost.Raw(reload, task), cost) }
	farthest := infinity
	for _, reload := range v.Reloads {
		cost := v.Cost.Raw(reload, task)
		if len(near) == maxNearReloads && cost >= farthest {
			continue
		}
		at, _ := slices.BinarySearchFunc(near, cost, byCost)
		near = slices.Insert(near, at, reload)
		near = near[:min(len(near), maxNearReloads)]
		farthest = v.Cost.Raw(near[len(near)-1], task)
	}
	if e.nearReloads == nil {
		e.nearReloads = map[[2]int32][]int32{}
	}
	e.nearReloads[key] = near
	return near
}

// scanNewTrips is the first stage for an order with a reload, before the stops from index first up to end.
func (e *Evaluator) scanNewTrips(r *Route, number int32, first, end int) {
	s, v, task := &e.scan, r.Vehicle, e.scan.job.First
	stops := r.Stops
	first, timelyEnd := e.positionsInTime(r, task, first, end)
	if !e.traits.release { // Otherwise a trip that is cut may leave sooner.
		end = timelyEnd
	}
	if first >= end {
		return
	}
	for _, reload := range e.NearReloads(v, task) {
		surcharge := v.Rates.Serving()*v.Service[task] + v.Rates.Resting()*v.Service[reload] + r.opening()
		floor := surcharge - r.maxSaving() + e.overloadCost(-r.Overload)
		if floor >= s.best.Cost && r.Overload == 0 && e.traits.metric {
			continue
		}
		maxDetour := (s.best.Cost - floor) / v.Cost.Scale
		outward, homeward := v.Cost.Raw(reload, task), v.Cost.Raw(task, reload)
		for at := first; at < end; at++ {
			before, after := stops[at-1], stops[at]
			detour := v.Cost.RawInto(reload, before) + outward + v.Cost.Raw(task, after) - r.legs[at]
			if detour < maxDetour && (before < e.tasks || at == 1 && e.mayDriveAhead(before, reload)) {
				e.boundNewTrip(r, number, at, reload, task, surcharge+detour*v.Cost.Scale)
			}
			detour = v.Cost.RawInto(task, before) + homeward + v.Cost.Raw(reload, after) - r.legs[at]
			if detour < maxDetour && after < e.tasks {
				e.boundNewTrip(r, number, at, task, reload, surcharge+detour*v.Cost.Scale)
			}
		}
	}
}

// mayDriveAhead reports whether a reload at a route's very start can help, by letting it drive there before a release.
func (e *Evaluator) mayDriveAhead(start, reload int32) bool {
	return e.traits.release && start != e.traits.openEnd && e.nodes[start].Location != e.nodes[reload].Location
}

// boundNewTrip finishes the first stage for an order and a reload, in either order, before the stop at an index.
func (e *Evaluator) boundNewTrip(r *Route, number int32, at int, first, second int32, cost float64) {
	v := r.Vehicle
	if e.OverloadPrice == infinity && e.loads.OnlyFalls && !e.newTripHasRoom(r, at, first >= e.tasks) {
		return
	}
	if v.Timed && !e.newTripIsInTime(r, at, first, second) {
		return
	}
	f := e.scan.finalists.add(cost - r.maxSaving() + e.overloadCost(-r.Overload))
	f.Insertion = Insertion{
		Cost: cost, Route: number, First: first, FirstAt: int32(at), Second: second, SecondAt: int32(at),
		known: !e.isScheduled(r) && !e.needsScheduler(v, e.scan.job.First),
	}
	f.route = r
}

// newTripHasRoom reports whether the order fits into its part of a trip that is cut before the stop at an index.
func (e *Evaluator) newTripHasRoom(r *Route, at int, reloadsFirst bool) bool {
	aboard := e.profile(r)
	if reloadsFirst {
		return hasRoom(r.Vehicle, aboard, at-1, e.scan.drop)
	}
	loads := r.TripLoad(r.tripAfter(at - 1))
	for d, amount := range e.scan.drop {
		if loads[d].Delivery-aboard[(at-1)*len(loads)+d]+amount > r.Vehicle.Capacity[d] {
			return false
		}
	}
	return true
}

// newTripIsInTime times the relaxation. Each part of the trip that is cut waits only for its own releases.
func (e *Evaluator) newTripIsInTime(r *Route, at int, first, second int32) bool {
	v, own := r.Vehicle, &r.trips[r.tripAfter(at-1)]
	leaves, release := r.times[at-1].departure, -infinity
	if e.traits.release {
		front, _ := schedule.TripRelease(e.nodes, r.Stops[own.opener+1:at])
		front = max(front, e.nodes[first].Release)
		if front != own.release {
			leaves = e.departureIfReleased(r, own.opener, at-1, front)
		}
		release, _ = schedule.TripRelease(e.nodes, r.Stops[at:])
		release = max(release, e.nodes[second].Release)
	}
	from, added := r.Stops[at-1], -r.times[at].travel
	for _, node := range [2]int32{first, second} {
		travel := v.Travel.At(from, node)
		leaves = e.serve(v, node, leaves+travel)
		if node >= e.tasks {
			leaves = max(leaves, release)
		}
		added += travel + v.Service[node]
		from = node
	}
	onward := v.Travel.At(from, r.Stops[at])
	return leaves < infinity && leaves+onward <= r.times[at].latest && added+onward <= e.spareSeconds(r)
}

// profile returns what is aboard on leaving each stop of a route that is being scanned.
func (e *Evaluator) profile(r *Route) []float64 {
	s := &e.scan
	if s.profiled != r {
		s.profiled = r
		s.aboard = e.Aboard(r.Stops, s.aboard)
	}
	return s.aboard
}
