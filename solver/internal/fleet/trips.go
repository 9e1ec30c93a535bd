package fleet

import "github.com/lastleg/lastleg/solver/internal/route"

// tripRun is a route's trips from first up to end.
type tripRun struct {
	route      *route.Route
	first, end int
}

// exchangeTrips has a ruined route and another one trade whole trips of about the same time of day: one each, all their
// later ones, or one for none. That seldom changes the distance, but it can save a vehicle or make time for other
// moves.
func (w *Worker) exchangeTrips() {
	slotA, slotB := w.someTouched(), int32(w.Rand.IntN(len(w.Routes)))
	if slotA == slotB || !w.mayChangeVehicle(slotA) || !w.mayChangeVehicle(slotB) {
		return
	}
	a, b := w.Routes[slotA], w.Routes[slotB]
	if len(a.Vehicle.Reloads) == 0 || len(b.Vehicle.Reloads) == 0 {
		return
	}
	given := tripRun{route: a, first: w.Rand.IntN(a.Trips())}
	taken := tripRun{route: b, first: b.TripsBefore(a, given.first)}
	if w.Rand.Chance(0.3) {
		taken.first = w.Rand.IntN(b.Trips() + 1)
	}
	switch w.Rand.IntN(3) {
	case 0:
		given.end = a.Trips()
		taken.end = b.Trips()
	case 1:
		given.end = given.first + 1
		taken.end = min(taken.first+1, b.Trips())
	default:
		given.end = given.first + 1
		taken.end = taken.first
	}
	if w.composeTrips(1, taken, given) && w.composeTrips(0, given, taken) {
		w.replace(slotA, a.Vehicle, inner(w.stops[0]))
		w.replace(slotB, b.Vehicle, inner(w.stops[1]))
	}
}

// composeTrips writes a route with other trips in place of some of its own into one of the scratch lists, and reports
// whether its vehicle can drive that.
func (w *Worker) composeTrips(list int, own, other tripRun) bool {
	r, v := own.route, own.route.Vehicle
	stops := w.stops[list][:0]
	stops = append(stops, v.Start)
	for _, run := range [3]tripRun{{r, 0, own.first}, other, {r, own.end, r.Trips()}} {
		for t := run.first; t < run.end; t++ {
			stops = w.appendTrip(stops, v, run.route, t)
		}
	}
	stops = append(stops, v.End)
	w.stops[list] = stops
	return w.tolerates(v, stops) && w.Eval.CostOf(v, stops) < infinity
}

// appendTrip appends a route's trip to a vehicle's stops, after a reload unless it is their first.
func (w *Worker) appendTrip(stops []int32, v *route.Vehicle, r *route.Route, trip int) []int32 {
	opener, closer := r.Trip(trip)
	tasks := r.Stops[opener+1 : closer]
	switch {
	case len(tasks) == 0 || len(stops) == 1:
	case trip > 0:
		stops = append(stops, r.Stops[opener])
	default:
		stops = append(stops, w.someReload(v, tasks[0]))
	}
	return append(stops, tasks...)
}

// inner returns stops without their start and end.
func inner(stops []int32) []int32 { return stops[1 : len(stops)-1] }
