package route

import "math"

// Span is the timing of consecutive stops: a vehicle that arrives at a, no later than Latest, leaves at
// max(a + Busy, Ready). Ready − Busy may exceed Latest, which means forced waiting.
type Span struct {
	Busy, Ready, Latest float64
}

// Serve returns the span of one stop whose service starts between open and close.
func Serve(open, close, service float64) Span { return Span{service, open + service, close} }

// Shift returns the span of a route's beginning. Its end is Serve(-Inf, latest, 0).
func Shift(earliest, latest float64) Span { return Span{0, earliest, latest} }

// Reaches reports whether next can follow in time.
func (s Span) Reaches(travel float64, next Span, slack float64) bool {
	return s.Ready+travel <= next.Latest+slack && travel <= math.MaxFloat64
}

// Then returns the span of s, a leg and next, provided that s reaches it.
func (s Span) Then(travel float64, next Span) Span {
	return Span{
		Busy:   s.Busy + travel + next.Busy,
		Ready:  max(s.Ready+travel+next.Busy, next.Ready),
		Latest: min(s.Latest, next.Latest-travel-s.Busy),
	}
}

// Waiting is the least that the span waits, which it does when it begins at Latest.
func (s Span) Waiting() float64 { return max(0, s.Ready-s.Busy-s.Latest) }

// Duration is the least time from arriving at the span's first stop to leaving its last.
func (s Span) Duration() float64 { return s.Busy + s.Waiting() }
