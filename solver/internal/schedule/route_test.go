package schedule

import (
	"math"
	"testing"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
)

// In these tests every leg takes 10 s and every service 5 s. A second of waiting costs 1, and one of a break 2.
const legSeconds, serviceSeconds = 10, 5

// testShift lasts from 0 to 1,000.
func testShift(breaks ...instance.Break) *Shift {
	return &Shift{
		LastBeginning: 1000, Latest: 1000, MaxDuration: infinity, Idling: 1, Resting: 2, Breaks: NewBreaks(breaks),
	}
}

// stopWithin has a window for each pair of times.
func stopWithin(times ...float64) Stop {
	last := times[len(times)-1]
	node := &instance.Node{Open: times[0], Close: last, Due: last}
	for i := 0; i < len(times); i += 2 {
		node.Windows = append(node.Windows, instance.Window{Open: times[i], Close: times[i+1]})
	}
	return Stop{Node: node, Service: serviceSeconds, Release: -infinity}
}

// stopDue may be served after its window, at a price a second.
func stopDue(open, due, rate float64) Stop {
	stop := stopWithin(open, infinity)
	stop.Node.Due = due
	stop.Node.LateRate = rate
	return stop
}

func breakWithin(open, close, seconds float64, always bool) instance.Break {
	spec := &model.Break{Duration: seconds, Always: always}
	return instance.Break{Spec: spec, Windows: []instance.Window{{Open: open, Close: close}}}
}

func routeThrough(shift *Shift, stops ...Stop) (*Scheduler, *Route) {
	s := NewScheduler(false)
	s.Shift = shift
	s.Slack = 1e-9
	r := &Route{Release: -infinity, Stops: stops, Legs: make([]Leg, len(stops)+1)}
	for i := range r.Legs {
		r.Legs[i].Travel = legSeconds
		if shift.Breaks != nil {
			r.Legs[i].Pauses = shift.Breaks.Pauses
		}
	}
	return &s, r
}

// expect checks the cost, beginning and duration of a route's best timetable.
func expect(t *testing.T, s *Scheduler, r *Route, cost, begins, duration float64) {
	t.Helper()
	got := s.Shortest(r)
	if math.Abs(got.Cost-cost)+math.Abs(got.Begins-begins)+math.Abs(got.Duration-duration) > 1e-6 {
		t.Errorf("costs %v from %v for %v, not %v from %v for %v", got.Cost, got.Begins, got.Duration, cost, begins, duration)
	}
}

func expectNoTimetable(t *testing.T, s *Scheduler, r *Route) {
	t.Helper()
	if got := s.Run(r); got.Cost < infinity || s.Timetable(t.Context(), r) != nil {
		t.Errorf("has a timetable: %+v", got)
	}
}

// benchmarkRoute schedules 40 stops, of which the one at index i opens at 15 i.
func benchmarkRoute(b *testing.B, shift *Shift, stopFrom func(open float64) Stop) {
	stops := make([]Stop, 40)
	for i := range stops {
		stops[i] = stopFrom(float64(15 * i))
	}
	s, r := routeThrough(shift, stops...)
	for b.Loop() {
		if s.Run(r).Cost == infinity {
			b.Fatal("no timetable")
		}
	}
}

func wideStop(open float64) Stop { return stopWithin(open, open+200) }
