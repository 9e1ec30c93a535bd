package model

import "math"

// Time is a point in time: a number, a clock time ("09:30") or an RFC 3339 timestamp.
type Time struct {
	// Seconds counts from midnight for a clock time and from the Unix epoch for a timestamp.
	Seconds float64
	// Text is the clock time or timestamp as written. It is empty for a number.
	Text string
}

// At returns the point in time with this number.
func At(seconds float64) *Time { return &Time{Seconds: seconds} }

// Window is a span of time. Both ends are inclusive and optional.
type Window struct {
	Start *Time `json:"start,omitempty"`
	End   *Time `json:"end,omitempty"`
}

// Bounds returns the window's ends in seconds, infinite where they are left out.
func (w Window) Bounds() (start, end float64) {
	start, end = math.Inf(-1), math.Inf(1)
	if w.Start != nil {
		start = w.Start.Seconds
	}
	if w.End != nil {
		end = w.End.Seconds
	}
	return start, end
}
