package schedule

import (
	"math"
	"math/bits"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/segment"
)

// The shift: a route begins no earlier than the shift and finishes within it, lasts no longer than the longest
// duration, and pays for waiting. When it begins is free, and a later beginning trades waiting for lateness.

// Shift is what the clock needs of a vehicle.
type Shift struct {
	// A route begins between Earliest and LastBeginning, and finishes by Latest.
	Earliest, LastBeginning, Latest float64
	MaxDuration                     float64
	// Idling and Resting are the prices of a second of waiting and of a break.
	Idling, Resting float64
	// Breaks is nil without any.
	Breaks *Breaks
}

// ShiftOf returns the shift of a vehicle with these breaks.
func ShiftOf(v *instance.Vehicle, breaks *Breaks) Shift {
	return Shift{
		Earliest:      v.Earliest,
		LastBeginning: v.Latest,
		Latest:        v.Latest,
		MaxDuration:   v.MaxDuration,
		Idling:        v.Rates.Idling(),
		Resting:       v.Rates.Resting(),
		Breaks:        breaks,
	}
}

// Start returns the label of a route's start, which it may leave once its first trip is released.
func (s *Shift) Start(release float64) Label {
	return Label{Duration: segment.Shift(released(s.Earliest, release), s.LastBeginning)}
}

// End returns the label of a route's end.
func (s *Shift) End() Label {
	return Label{Duration: segment.Serve(-infinity, s.Latest, 0)}
}

// Outcome is the best timetable of a whole route.
type Outcome struct {
	// Cost is that of waiting, breaks, setup and lateness. It is +Inf if no timetable keeps the rules.
	Cost             float64
	Begins, Duration float64
	// unlimited is the least that the cost could be without a longest duration.
	unlimited float64
	breaks    int
	trace     int32
}

// Limited reports whether the longest duration raised the cost. A route with priced lateness must then be scheduled
// again by Run, since Forward leaves out the beginnings that only this makes worth while.
func (o *Outcome) Limited() bool { return o.unlimited < o.Cost }

// finish picks the best beginning for the label of a whole route, and makes that the outcome if it is better.
func (s *Scheduler) finish(l *Label, best *Outcome) {
	shift := s.Shift
	latest, fine := l.Latest, 0.0
	if breaks := shift.Breaks; breaks != nil && l.Breaks != breaks.all {
		deadline := breaks.deadline(l.Breaks)
		switch {
		case breaks.always&^l.Breaks == 0 && l.Ready <= deadline+s.Slack:
			latest = min(latest, deadline-l.Busy)
		case s.lenient:
			fine = faultCost * float64(bits.OnesCount64(breaks.all&^l.Breaks))
		default:
			return
		}
	}
	maxDuration := shift.MaxDuration
	if s.lenient {
		maxDuration = max(maxDuration, l.Busy, l.Ready-latest)
	}
	if l.Busy > maxDuration+s.Slack {
		return
	}
	// Beginning at unhurried or later, the route never waits.
	unhurried := l.Ready - l.Busy
	begins := min(unhurried, latest)
	if l.Slope > shift.Idling {
		begins = min(begins, l.Kink)
	}
	cost := fine + l.costAt(begins) + (unhurried-begins)*shift.Idling
	if soonest := l.Ready - maxDuration; soonest > begins+s.Slack {
		best.unlimited = min(best.unlimited, cost)
		if soonest > latest+s.Slack {
			return
		}
		begins = min(soonest, latest)
		cost = fine + l.costAt(begins) + (unhurried-begins)*shift.Idling
	}
	if s.breaksTies {
		best.breakTie(l, cost, max(begins, shift.Earliest))
	} else if cost < best.Cost {
		best.Cost = cost
	}
}

// breakTie ranks timetables by cost, then duration, then beginning, and then by the breaks taken.
func (o *Outcome) breakTie(l *Label, cost, begins float64) {
	const instant = 1e-6
	duration := max(l.Busy, l.Ready-begins)
	breaks := bits.OnesCount64(l.Breaks)
	better := breaks < o.breaks
	switch {
	case o.Cost == infinity || math.Abs(cost-o.Cost) > 1e-12*max(cost, o.Cost):
		better = cost < o.Cost
	case math.Abs(duration-o.Duration) > instant:
		better = duration < o.Duration
	case math.Abs(begins-o.Begins) > instant:
		better = begins < o.Begins
	}
	if better {
		*o = Outcome{cost, begins, duration, o.unlimited, breaks, l.trace}
	}
}
