package route

import "github.com/lastleg/lastleg/solver/internal/instance"

// detourBound is the unscaled detour below which a place in this route may beat the best. It allows for the waiting
// that a detour can replace.
func (e *Evaluator) detourBound(r *Route) float64 {
	v, bound := r.Vehicle, e.scan.best.Cost-e.scan.surcharge
	if !v.spanned {
		return bound / v.Cost.Scale
	}
	bound = (bound + r.idle) / v.Cost.Scale
	if v.MaxDuration < infinity && v.Travel.Shares(v.Cost) {
		spare := v.MaxDuration + 2*e.slack - r.busy - v.Service[e.scan.job.First]
		return min(bound, spare/v.Travel.Scale)
	}
	return bound
}

// scanOrder tries an order in a route that isn't Plain. It begins with the least detour, which mostly rules out the rest.
func (e *Evaluator) scanOrder(r *Route) {
	v, task, bound := r.Vehicle, e.scan.job.First, e.detourBound(r)
	if v.limited && r.tasks >= v.MaxStops || bound < 0 && e.metric {
		return
	}
	first, end := e.placesInTime(r, task)
	if first == end {
		return
	}
	stops, legs := r.Stops[first-1:end], r.legs[first-1:end]
	into, outOf := e.rows(v, task, stops, 0)
	nearest := leastDetour(into, outOf, stops, legs)
	least := into[stops[nearest-1]] + outOf[stops[nearest]] - legs[nearest]
	if least < bound {
		bound = e.tryOrder(r, first-1+nearest, least, bound)
	}
	if least >= 0 && least*(1+1e-9) >= bound {
		return
	}
	for i := 1; i < len(stops); i++ {
		if detour := into[stops[i-1]] + outOf[stops[i]] - legs[i]; detour < bound && i != nearest {
			bound = e.tryOrder(r, first-1+i, detour, bound)
		}
	}
}

// tryOrder tries the job's order before the stop at this index, and returns the new bound on detours.
func (e *Evaluator) tryOrder(r *Route, at int, detour, bound float64) float64 {
	if late, inTime := e.reachesInTrip(r, at); inTime && (e.scan.roomy || e.orderFits(r, at)) {
		e.consider(r, e.single(r.Vehicle, at, detour), late)
		bound = e.detourBound(r)
	}
	for _, reload := range r.Vehicle.Reloads {
		e.scanSplits(r, at, reload, bound)
	}
	return bound
}

// pass returns when a vehicle that leaves one node at a time leaves the next, or +Inf if it comes too late,
// and what its lateness there costs.
func (e *Evaluator) pass(v *Vehicle, leaves float64, from, to int32) (departure, late float64) {
	node := &e.nodes[to]
	start := max(leaves+v.Travel.Into(to, from), node.Open)
	if start > node.Close+e.slack || start == infinity {
		return infinity, 0
	}
	if start > node.Due {
		late = node.LateRate * (start - node.Due)
	}
	return start + v.Service[to], late
}

// rejoins reports whether a vehicle that leaves a node at a time can still do the route from this index on,
// and estimates the lateness that it adds there.
func (e *Evaluator) rejoins(r *Route, leaves float64, from int32, at int) (late float64, inTime bool) {
	arrival := leaves + r.Vehicle.Travel.At(from, r.Stops[at])
	if e.lateRate > 0 && arrival > r.due[at] {
		late = e.lateRate * (arrival - r.due[at])
	}
	return late, arrival <= r.clock[at].latest && arrival < infinity
}

// leavesReleased returns when the vehicle leaves the stop at this index if its trip waits for the job's release.
func (e *Evaluator) leavesReleased(r *Route, at int) float64 {
	leaves := r.clock[at].departure
	if !e.released {
		return leaves
	}
	release, mark := e.nodes[e.scan.job.First].Release, r.trips[at]
	if at > mark.opener && release > r.clock[mark.opener].latest+r.Vehicle.Service[r.Stops[mark.opener]] {
		return infinity
	}
	return max(leaves, release+mark.busy)
}

// reachesInTrip times the job's order before the stop at this index.
func (e *Evaluator) reachesInTrip(r *Route, at int) (late float64, inTime bool) {
	if !r.Vehicle.Timed {
		return 0, true
	}
	task := e.scan.job.First
	leaves, own := e.pass(r.Vehicle, e.leavesReleased(r, at-1), r.Stops[at-1], task)
	late, inTime = e.rejoins(r, leaves, task, at)
	return own + late, inTime
}

// scanSplits tries the job's order with a new reload just before it and just after it.
func (e *Evaluator) scanSplits(r *Route, at int, reload int32, bound float64) {
	s, v, task := &e.scan, r.Vehicle, e.scan.job.First
	before, after := r.Stops[at-1], r.Stops[at]
	try := func(first, second int32, detour, leaves, own float64) {
		if late, inTime := e.rejoins(r, leaves, second, at); inTime {
			cost := s.surcharge + detour*v.Cost.Scale + v.Rates.Resting()*v.Service[reload]
			e.consider(r, Insertion{cost, s.route, first, int32(at), second, int32(at)}, own+late)
		}
	}
	detour := func(first, second int32) float64 {
		return v.Cost.Raw(before, first) + v.Cost.Raw(first, second) + v.Cost.Raw(second, after) - r.legs[at]
	}
	// Reloading first helps at the very start only where the vehicle can drive there before the release.
	opensTrip := e.nodes[before].Job != instance.None || at == 1 && e.released && e.nodes[before].Location != e.nodes[reload].Location
	if extra := detour(reload, task); opensTrip && extra < bound && (!e.loads.OnlyFalls || e.fits(v, r.aboard, at-1, s.drop)) {
		leaves, _ := e.pass(v, r.clock[at-1].departure, before, reload)
		leaves, own := e.pass(v, max(leaves, e.nodes[task].Release, r.trips[at-1].release), reload, task)
		try(reload, task, extra, leaves, own)
	}
	if extra := detour(task, reload); e.nodes[after].Job != instance.None && extra < bound && e.frontFits(r, at) {
		leaves, own := e.pass(v, e.leavesReleased(r, at-1), before, task)
		if r.trips[at-1].opener == 0 && at == 1 {
			leaves, own = e.pass(v, max(v.Earliest, e.nodes[task].Release), before, task)
		}
		leaves, _ = e.pass(v, leaves, task, reload)
		try(task, reload, extra, max(leaves, r.trips[at-1].release), own)
	}
}

// frontFits reports whether the trip, cut before the stop at this index, may have room for the job's order.
func (e *Evaluator) frontFits(r *Route, at int) bool {
	kinds, opener := e.loads.Dimensions, r.trips[at-1].opener
	for kind := 0; kind < kinds && e.loads.OnlyFalls; kind++ {
		if r.aboard[opener*kinds+kind]-r.aboard[(at-1)*kinds+kind]+e.scan.drop[kind] > r.Vehicle.Capacity[kind] {
			return false
		}
	}
	return true
}
