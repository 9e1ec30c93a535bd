package occasional

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/route"
)

// The times of a prefix are first-stage decisions. They are made before the rest of the route is known, so the
// scheduler, which times whole routes, can't make them.

// givenPrecision forgives the rounding of times that a problem gives.
const givenPrecision = 1e-3

// stopTimes says when a service starts and ends, and when the vehicle leaves. All are +Inf from a missed window on.
type stopTimes struct{ start, end, departure float64 }

// earliestBeginning returns when a vehicle can begin with these orders aboard.
func (s *stochasticInstance) earliestBeginning(v *route.Vehicle, stops []int32) float64 {
	begins := v.Earliest
	for _, stop := range stops {
		begins = max(begins, s.in.Nodes[stop].Release)
	}
	return begins
}

// earliestTimes times a prefix that lingers only for its given departures.
func (s *stochasticInstance) earliestTimes(v *route.Vehicle, p prefix) []stopTimes {
	times := make([]stopTimes, len(p.stops))
	from := v.Start
	now := p.begins
	for i, stop := range p.stops {
		start := s.earliestStart(stop, now+v.Travel.At(from, stop))
		end := start + s.in.SetupAfter(v.Vehicle, from, stop) + v.Service[stop]
		now = end
		if i < len(p.departures) && p.departures[i] > end+givenPrecision {
			now = p.departures[i]
		}
		times[i] = stopTimes{start, end, now}
		from = stop
	}
	return times
}

// earliestStart returns when service can start after an arrival, or +Inf.
func (s *stochasticInstance) earliestStart(stop int32, arrival float64) float64 {
	for _, window := range s.in.Nodes[stop].Windows {
		if arrival <= window.Close+s.in.Slack {
			return max(arrival, window.Open)
		}
	}
	return infinity
}

// legsBeforeReveal counts the legs of a route that begin before the reveal if it never lingers. The leg to its end
// counts too, so there may be one more than stops.
func (s *stochasticInstance) legsBeforeReveal(v *route.Vehicle, stops []int32, begins float64) int {
	if begins >= s.reveal {
		return 0
	}
	legs := 1
	for _, t := range s.earliestTimes(v, prefix{stops: stops, begins: begins}) {
		if t.departure < s.reveal {
			legs++
		}
	}
	return legs
}

// waitingPrefix returns the prefix that waits for the news after these stops. It begins no sooner than earliest, and as
// late as it can without being late anywhere or free any later.
func (s *stochasticInstance) waitingPrefix(v *route.Vehicle, stops []int32, earliest float64) prefix {
	p := prefix{stops: slices.Clone(stops), begins: earliest}
	times := s.earliestTimes(v, p)
	departure := max(times[len(times)-1].departure, s.reveal)
	if departure == infinity {
		return p
	}
	for i, stop := range slices.Backward(stops) {
		node := &s.in.Nodes[stop]
		start := times[i].start
		latest := min(departure-(times[i].end-start), node.Due)
		for _, window := range node.Windows {
			if window.Open <= latest {
				start = max(start, min(latest, window.Close))
			}
		}
		from := v.Start
		if i > 0 {
			from = stops[i-1]
		}
		departure = start - v.Travel.At(from, stop)
	}
	p.begins = max(earliest, roundedDown(departure))
	return p
}

// roundedDown returns a time that a solution shows exactly, and that misses no window that the given one meets.
func roundedDown(time float64) float64 {
	if tidy := route.Tidy(time); tidy-time < 1e-9 {
		return tidy
	}
	return route.Tidy(time - 1e-6)
}

// closedPrefix returns a whole route as a prefix, in its best timetable.
func (w *worker) closedPrefix(v *route.Vehicle, stops []int32) prefix {
	return prefix{stops: slices.Clone(stops), begins: w.bestBeginning(v, stops), closed: true}
}

// bestBeginning returns when a whole route begins in its best timetable.
func (w *worker) bestBeginning(v *route.Vehicle, stops []int32) float64 {
	timetable, _ := w.eval.Timetable(v, slices.Concat([]int32{v.Start}, stops, []int32{v.End}), nil)
	shown := timetable.Stops[0].Departure
	if v.Start == w.in.Open {
		shown = timetable.Stops[0].Arrival
	}
	earliest := w.earliestBeginning(v, stops)
	begins := max(shown, earliest)
	last := len(stops) - 1
	ends := w.earliestTimes(v, prefix{stops: stops, begins: begins})[last].departure + v.Travel.At(stops[last], v.End)
	if ends == infinity || ends > v.Latest+w.in.Slack {
		return max(route.Tidy(shown-1e-6), earliest) // The timetable's rounding went up, past a window.
	}
	return begins
}
