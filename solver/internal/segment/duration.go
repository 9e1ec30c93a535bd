// Package segment sums up consecutive stops in small values that concatenate, so that a changed route is judged in
// constant time from what is cached before and after the change. The idea is that of Vidal, Crainic, Gendreau and
// Prins, "A unified solution framework for multi-attribute vehicle routing problems".
package segment

import "math"

// Duration is the timing of consecutive stops: a vehicle that arrives at a, no later than Latest, leaves at
// max(a + Busy, Ready). Ready − Busy may exceed Latest, which means forced waiting.
type Duration struct {
	Busy, Ready, Latest float64
}

// Serve returns the segment of one stop whose service starts between open and close.
func Serve(open, close, service float64) Duration {
	return Duration{Busy: service, Ready: open + service, Latest: close}
}

// Shift returns the segment of a route's beginning. Its end is Serve(-Inf, latest, 0).
func Shift(earliest, latest float64) Duration {
	return Duration{Ready: earliest, Latest: latest}
}

// Reaches reports whether next can follow in time.
func (s Duration) Reaches(travel float64, next Duration, slack float64) bool {
	return s.Ready+travel <= next.Latest+slack && travel <= math.MaxFloat64
}

// Then returns the segment of s, a leg and next, provided that s reaches it.
func (s Duration) Then(travel float64, next Duration) Duration {
	return Duration{
		Busy:   s.Busy + travel + next.Busy,
		Ready:  max(s.Ready+travel+next.Busy, next.Ready),
		Latest: min(s.Latest, next.Latest-travel-s.Busy),
	}
}

// Waiting is the least that the segment waits, which it does when it begins at Latest.
func (s Duration) Waiting() float64 { return max(0, s.Ready-s.Busy-s.Latest) }

// Duration is the least time from arriving at the segment's first stop to leaving its last.
func (s Duration) Duration() float64 { return s.Busy + s.Waiting() }
