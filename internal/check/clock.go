package check

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/lastleg/lastleg/model"
)

// clock writes points in time as a problem does. The zero value is for a problem that has only numbers.
type clock struct {
	fromMidnight bool
	// zone has the offset of the problem's first timestamp.
	zone *time.Location
}

// moment marks a point in time among the arguments of a violation's message.
type moment float64

func clockOf(problem *model.Problem) clock {
	written := firstWrittenTime(problem)
	if written == nil {
		return clock{}
	}
	stamp, err := time.Parse(time.RFC3339Nano, written.Text)
	if err != nil {
		return clock{fromMidnight: true}
	}
	_, offset := stamp.Zone()
	return clock{zone: time.FixedZone("", offset)}
}

// firstWrittenTime returns the first clock time or timestamp, looking at the shifts first, or nil if there is none.
func firstWrittenTime(problem *model.Problem) (first *model.Time) {
	note := func(t *model.Time) {
		if t != nil && t.Text != "" {
			first = cmp.Or(first, t)
		}
	}
	noteWindows := func(windows ...model.Window) {
		for _, window := range windows {
			note(window.Start)
			note(window.End)
		}
	}
	for _, vehicle := range problem.AllVehicles() {
		noteWindows(vehicle.Shift)
		for _, rest := range vehicle.Breaks {
			noteWindows(rest.Window)
			noteWindows(rest.Windows...)
		}
	}
	for i := range problem.Orders {
		noteWindows(problem.Orders[i].Windows...)
		note(problem.Orders[i].Release)
	}
	for i := range problem.Shipments {
		noteWindows(problem.Shipments[i].Pickup.Windows...)
		noteWindows(problem.Shipments[i].Delivery.Windows...)
	}
	if problem.OccasionalDrivers != nil {
		note(&problem.OccasionalDrivers.RevealTime)
	}
	return first
}

// The latest times that a problem could hold in each form: 9999:59:59, and the year 9999 in any zone.
const (
	lastClockTime = 10_000*secondsAnHour - 1
	lastTimestamp = 253_402_000_000
)

// show returns a time to the nearest second, or nothing if the problem's form can't hold it.
func (c clock) show(seconds float64) string {
	seconds = math.Round(seconds)
	switch {
	case c.fromMidnight && seconds >= 0 && seconds <= lastClockTime:
		whole := int64(seconds)
		return fmt.Sprintf("%02d:%02d:%02d", whole/secondsAnHour, whole/60%60, whole%60)
	case c.zone != nil && seconds >= 0 && seconds <= lastTimestamp:
		return time.Unix(int64(seconds), 0).In(c.zone).Format(time.RFC3339)
	}
	return ""
}

// inMessage returns the number, and after it the time as the problem would write it.
func (c clock) inMessage(at moment) string {
	number := decimal(float64(at))
	if written := c.show(float64(at)); written != "" {
		return number + " (" + written + ")"
	}
	return number
}
