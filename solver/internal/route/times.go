package route

// stopTimes times one stop in the relaxation, which knows releases, the shift and the hull of each stop's windows, and
// neither breaks nor setup. No valid timetable leaves before departure, or arrives after latest.
type stopTimes struct {
	// travel is the leg into the stop.
	travel, departure, latest float64
}

// propagate sets the times of the stops from first to last, and of those around them as far as they change. It reports
// whether the route is in time.
func (e *Evaluator) propagate(r *Route, first, last int) bool {
	if !r.Vehicle.Timed {
		return true
	}
	e.propagateLatest(r, first, last)
	return e.propagateDepartures(r, first, last) || r.Empty()
}

func (e *Evaluator) propagateLatest(r *Route, first, last int) {
	stops, service, windows := r.Stops, r.Vehicle.Service, e.windows
	times := r.times[:len(stops)]
	if last == len(stops)-1 {
		times[last].latest = r.Vehicle.Latest + e.slack
		last--
	}
	latest := times[last+1].latest
	for i := last; i >= 0; i-- {
		stop := stops[i]
		latest = min(latest-(times[i+1].travel+service[stop]), windows[stop].Close+e.slack)
		if i < first && latest == times[i].latest {
			return
		}
		times[i].latest = latest
	}
}

func (e *Evaluator) propagateDepartures(r *Route, first, last int) bool {
	stops, service, windows := r.Stops, r.Vehicle.Service, e.windows
	times := r.times[:len(stops)]
	if first == 0 {
		times[0].departure = max(r.Vehicle.Earliest, r.trips[0].release)
		first++
	}
	departure := times[first-1].departure
	for i := first; i < len(stops); i++ {
		stop := stops[i]
		start := max(departure+times[i].travel, windows[stop].Open)
		if start > times[i].latest+routeSlack*e.slack && !r.Empty() {
			return false
		}
		departure = start + service[stop]
		if stop >= e.tasks && e.traits.release && i < len(stops)-1 {
			departure = max(departure, r.trips[r.tripAfter(i)].release)
		}
		if i > last && departure == times[i].departure {
			break
		}
		times[i].departure = departure
	}
	return true
}

// departureIfReleased returns when the relaxation leaves a stop if its trip has another release, or +Inf if that makes
// it miss a window on the way.
func (e *Evaluator) departureIfReleased(r *Route, opener, at int, release float64) float64 {
	v := r.Vehicle
	departure := v.Earliest
	if opener > 0 {
		departure = r.times[opener-1].departure + r.times[opener].travel + v.Service[r.Stops[opener]]
	}
	departure = max(departure, release)
	for i := opener + 1; i <= at && departure < infinity; i++ {
		departure = e.serve(v, r.Stops[i], departure+r.times[i].travel)
	}
	return departure
}

// serve returns when the relaxation leaves a node after an arrival, or +Inf if it comes too late.
func (e *Evaluator) serve(v *Vehicle, node int32, arrival float64) float64 {
	window := &e.windows[node]
	if arrival > window.Close+e.slack {
		return infinity
	}
	return max(arrival, window.Open) + v.Service[node]
}

// positionsInTime narrows a range of indices to those before which a task's window lets it go. Both times rise along
// a route, so they are a range too.
func (e *Evaluator) positionsInTime(r *Route, task int32, first, end int) (int, int) {
	if !r.Vehicle.Timed {
		return first, end
	}
	window := &e.windows[task]
	soonest, closes := window.Open+r.Vehicle.Service[task], window.Close+e.slack
	for first < end && r.times[first].latest < soonest {
		first++
	}
	for first < end && r.times[end-2].departure > closes {
		end--
	}
	return first, end
}

// Joins reports whether, as far as the relaxation shows, the stops of head before one index can be followed by those of
// tail from another.
func (e *Evaluator) Joins(head *Route, before int, tail *Route, from int) bool {
	if !head.Vehicle.Timed || !tail.Vehicle.Timed {
		return true
	}
	travel := head.Vehicle.Travel.At(head.Stops[before-1], tail.Stops[from])
	return head.times[before-1].departure+travel <= tail.times[from].latest
}

// TripsBefore counts the route's trips that, in the relaxation, are over by the middle of another route's trip.
func (r *Route) TripsBefore(other *Route, trip int) int {
	if !r.Vehicle.Timed || !other.Vehicle.Timed {
		return min(trip, len(r.trips))
	}
	opener, closer := other.Trip(trip)
	middle := other.times[(opener+closer+1)/2].departure
	count := 0
	for count < len(r.trips) && r.times[r.tripEnd(count)].departure < middle {
		count++
	}
	return count
}
