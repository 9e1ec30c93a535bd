package route

import "github.com/lastleg/lastleg/solver/internal/instance"

// scanOrder is the first stage for an order, before the stops from index first up to end.
func (e *Evaluator) scanOrder(r *Route, number int32, first, end int) {
	if len(r.Vehicle.Reloads) == 0 {
		e.scanTrip(r, number, 0, first, end)
		return
	}
	for t := range r.trips {
		from, to := max(first, r.trips[t].opener+1), min(end, r.tripEnd(t)+1)
		if from < to {
			e.scanTrip(r, number, t, from, to)
		}
	}
	e.scanNewTrips(r, number, first, end)
}

// orderScan is what all of an order's positions in one trip share.
type orderScan struct {
	route  *Route
	number int32
	trip   *trip
	// surcharge is what each adds beside its legs, timing and overload. overloading is the least price of that.
	surcharge, overloading float64
	loadKnown              bool
	// scheduled says that the relaxation isn't exact.
	scheduled bool
}

// scanTrip is the position scan: the loop in which a search spends most of its looks.
func (e *Evaluator) scanTrip(r *Route, number int32, t, first, end int) {
	s, v, task := &e.scan, r.Vehicle, e.scan.job.First
	overload, loadKnown := e.addedOverload(r, t, s.drop, s.gain)
	overloading := e.overloadCost(overload)
	surcharge := v.Rates.Serving()*v.Service[task] + r.opening()
	// floor is what a position adds at least, beside its legs.
	floor := surcharge + overloading - r.maxSaving()
	if overloading > 0 && floor >= s.best.Cost {
		return
	}
	first, end = e.positionsInTime(r, task, first, end)
	if first >= end {
		return
	}
	o := orderScan{
		route: r, number: number, trip: &r.trips[t], surcharge: surcharge, overloading: overloading,
		loadKnown: loadKnown, scheduled: e.isScheduled(r) || e.needsScheduler(v, task),
	}
	stops, legs := r.Stops[:end], r.legs[:end]
	into, outOf := e.rows(v, task, stops[first-1:], 0)
	maxDetour := (s.best.Cost - floor) / v.Cost.Scale
	for i := first; i < end; i++ {
		there, onward := into[stops[i-1]], outOf[stops[i]]
		if there+onward-legs[i] < maxDetour && e.boundOrder(&o, i, there, onward) {
			maxDetour = (s.best.Cost - floor) / v.Cost.Scale
		}
	}
}

// boundOrder finishes the first stage for the position before the stop at an index, given the unscaled costs of its two
// legs. It reports whether that may have made it the best.
func (e *Evaluator) boundOrder(o *orderScan, at int, there, onward float64) bool {
	s, r, task := &e.scan, o.route, e.scan.job.First
	v := r.Vehicle
	cost := o.surcharge + (there+onward-r.legs[at])*v.Cost.Scale
	bound := cost + o.overloading
	if v.Timed {
		if !v.sharesTable {
			there = v.Travel.RawInto(task, r.Stops[at-1])
			onward = v.Travel.Raw(task, r.Stops[at])
		}
		there *= v.Travel.Scale
		onward *= v.Travel.Scale
		leaves := r.times[at-1].departure
		if s.release > o.trip.release {
			leaves = e.departureIfReleased(r, o.trip.opener, at-1, s.release)
		}
		arrival := leaves + there
		leaves = e.serve(v, task, arrival)
		if leaves+onward > r.times[at].latest || leaves == infinity {
			return false
		}
		if o.scheduled {
			added := there + v.Service[task] + onward - r.times[at].travel
			bound += e.lateness(task, arrival) - r.saving(added)
			if bound >= s.best.Cost || added > e.spareSeconds(r) {
				return false
			}
		}
	}
	if o.loadKnown {
		cost += o.overloading
	}
	in := Insertion{
		Cost: cost, Route: o.number, First: task, FirstAt: int32(at), Second: instance.None, known: !o.scheduled,
	}
	if in.known && o.loadKnown && len(v.rules) == 0 {
		e.take(&in)
		return true
	}
	f := s.finalists.add(bound)
	f.Insertion = in
	f.route = r
	f.loadKnown = o.loadKnown
	return false
}
