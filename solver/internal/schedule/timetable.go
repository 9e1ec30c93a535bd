package schedule

import (
	"context"
	"slices"
)

// Event is a stop or a break in a timetable.
type Event struct {
	// Stop counts from 0 at the route's start to its end. For a break it is the stop that comes next.
	Stop int
	// Break is the break's number, or negative for a stop.
	Break                     int
	Arrival, Start, Departure float64
}

// choice is a pause in a leg, after the choice of this number.
type choice struct {
	previous int32
	leg      int
	pause    *Pause
}

func (s *Scheduler) choose(l *Label, pause *Pause) {
	s.choices = append(s.choices, choice{l.trace, s.leg, pause})
	l.trace = int32(len(s.choices))
}

// Timetable returns the events of the schedule that costs least and, among equals, is shortest and begins earliest.
// It returns nil if no schedule keeps the rules, or if the context ends.
func (s *Scheduler) Timetable(ctx context.Context, r *Route) []Event {
	s.thorough = s.Shift.MaxDuration < infinity
	return s.timetable(ctx, r, s.Shift.End())
}

// timetable first finds the best beginning. Merged labels don't say where their breaks are, so it then labels the route
// again for that beginning alone.
func (s *Scheduler) timetable(ctx context.Context, r *Route, end Label) []Event {
	shift, slack := s.Shift, s.Slack
	defer func() {
		s.mode = searching
		s.Shift = shift
		s.Slack = slack
	}()
	s.maxLabels = maxTimetableLabels
	s.breaksTies = true
	best := s.run(ctx, r, end)
	if best.Cost == infinity {
		return nil
	}
	s.choices = s.choices[:0]
	if shift.Breaks != nil {
		fixed := *shift
		fixed.Earliest = best.Begins
		fixed.LastBeginning = best.Begins
		s.Shift = &fixed
		s.Slack *= 2
		s.tracing = true
		best = s.run(ctx, r, end)
	}
	if best.Cost == infinity {
		return nil
	}
	return s.follow(r, best)
}

// follow writes out the times that a beginning and its pauses lead to. Everything happens as early as it can.
func (s *Scheduler) follow(r *Route, outcome Outcome) []Event {
	var pauses []choice
	for at := outcome.trace; at > 0; at = s.choices[at-1].previous {
		pauses = append(pauses, s.choices[at-1])
	}
	slices.Reverse(pauses)
	now := released(outcome.Begins, r.Release)
	events := make([]Event, 1, len(r.Legs)+len(pauses)+1)
	events[0] = Event{Break: -1, Arrival: outcome.Begins, Start: outcome.Begins, Departure: now}
	for i := range r.Legs {
		leg := &r.Legs[i]
		arrival := now + leg.Travel
		if len(pauses) > 0 && pauses[0].leg == i {
			events, arrival = s.followPause(events, i+1, leg, pauses[0].pause)
			pauses = pauses[1:]
		}
		start := arrival
		now = arrival
		if i < len(r.Stops) {
			stop := &r.Stops[i]
			start = startAfter(arrival, stop.Node.Windows, s.Slack)
			now = released(start+stop.Service, stop.Release)
		}
		events = append(events, Event{Stop: i + 1, Break: -1, Arrival: arrival, Start: start, Departure: now})
	}
	return events
}

// followPause appends the breaks of the leg to a stop, and returns the arrival there.
func (s *Scheduler) followPause(events []Event, stop int, leg *Leg, pause *Pause) ([]Event, float64) {
	departure := events[len(events)-1].Departure
	now := departure
	for _, index := range pause.order {
		rule := &s.Shift.Breaks.list[index]
		start := startAfter(now, rule.Windows, s.Slack)
		now = start + rule.Spec.Duration
		events = append(events, Event{Stop: stop, Break: index, Arrival: start, Start: start, Departure: now})
	}
	if s.BreaksAtStops {
		return events, now + leg.Travel
	}
	return events, max(now, departure+pause.Busy+leg.Travel)
}

// Earliest returns the events of a route that begins with its shift and takes no break, whatever windows it misses.
func (s *Scheduler) Earliest(r *Route) []Event {
	return s.follow(r, Outcome{Begins: s.Shift.Earliest})
}
