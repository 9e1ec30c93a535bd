package model

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Time is a point in time: a number, a clock time ("09:30") or an RFC 3339 timestamp.
type Time struct {
	// Seconds counts from midnight for a clock time and from the Unix epoch for a timestamp.
	Seconds float64
	// Text is the clock time or timestamp as written. It is empty for a number.
	Text string
}

// At returns the point in time with this number.
func At(seconds float64) *Time { return &Time{Seconds: seconds} }

var clockTime = regexp.MustCompile(`^(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d{1,9})?))?$`)

// ParseTime reads a clock time, whose hours may pass 24, or an RFC 3339 timestamp with an offset.
func ParseTime(text string) (Time, error) {
	if parts := clockTime.FindStringSubmatch(text); parts != nil {
		seconds := 0.0
		for _, part := range parts[1:] {
			amount, _ := strconv.ParseFloat(part, 64) // left-out seconds are 0
			seconds = seconds*60 + amount
		}
		return Time{Seconds: seconds, Text: text}, nil
	}
	// RFC 3339 allows lower-case letters, and a space for the T.
	stamp := strings.Replace(strings.ToUpper(text), " ", "T", 1)
	if moment, err := time.Parse(time.RFC3339Nano, stamp); err == nil {
		return Time{Seconds: float64(moment.Unix()) + float64(moment.Nanosecond())/1e9, Text: stamp}, nil
	}
	if _, err := time.Parse(time.RFC3339Nano, stamp+"Z"); err == nil {
		return Time{}, fmt.Errorf("the timestamp %.60q needs an offset, such as Z or +01:00", text)
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		return Time{}, fmt.Errorf(`%.60q is not a time: write seconds without quotes, or a clock time such as "09:30"`, text)
	}
	return Time{}, fmt.Errorf(`%.60q is not a time: write seconds, a clock time such as "09:30", or a timestamp such as "2027-01-04T09:30:00Z"`, text)
}

// IsTimestamp reports whether the time was written with a date.
func (t Time) IsTimestamp() bool { return strings.Contains(t.Text, "T") }

// IsClock reports whether the time was written as a clock time.
func (t Time) IsClock() bool { return t.Text != "" && !t.IsTimestamp() }

// String returns the time as it was written.
func (t Time) String() string {
	if t.Text != "" {
		return t.Text
	}
	return strconv.FormatFloat(t.Seconds, 'f', -1, 64)
}

// MarshalJSON writes the time as it was written.
func (t Time) MarshalJSON() ([]byte, error) {
	if t.Text != "" {
		return json.Marshal(t.Text)
	}
	return json.Marshal(t.Seconds)
}

// UnmarshalJSON reads a number, a clock time or a timestamp.
func (t *Time) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	if seconds, err := strconv.ParseFloat(string(data), 64); err == nil {
		*t = Time{Seconds: seconds}
		return nil
	}
	var text string
	if json.Unmarshal(data, &text) != nil {
		return errors.New(`must be a finite number of seconds, a clock time such as "09:30", or a timestamp`)
	}
	parsed, err := ParseTime(text)
	*t = parsed
	return err
}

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
