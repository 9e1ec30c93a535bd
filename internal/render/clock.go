package render

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/lastleg/lastleg/internal/grid"
	"github.com/lastleg/lastleg/model"
)

// clock shows times as the problem wrote them, and distances in units that go with those.
type clock struct {
	kind clockKind
	zone *time.Location // of timestamps
	// today is the date of the earliest shift, which timestamps in a sentence leave out.
	today string
}

type clockKind int

const (
	plainNumbers clockKind = iota // and distances as they are
	clockTimes
	timestamps
)

// newClock follows the first point in time that is written as text. With numbers alone, a problem on the globe
// still gets clock times, or timestamps in UTC if the numbers can only be Unix seconds.
func newClock(problem *model.Problem, geographic bool) clock {
	const unixSecondsFrom = 1e8 // 1973
	earliest := math.Inf(1)
	for _, moment := range pointsInTime(problem) {
		if moment == nil {
			continue
		} else if moment.Text == "" {
			if moment.Seconds > 0 {
				earliest = min(earliest, moment.Seconds)
			}
			continue
		}
		if stamp, err := time.Parse(time.RFC3339, strings.ToUpper(strings.Replace(moment.Text, " ", "T", 1))); err == nil {
			_, offset := stamp.Zone()
			return datedClock(problem, time.FixedZone("", offset), moment.Seconds)
		}
		return clock{kind: clockTimes}
	}
	switch {
	case !geographic:
		return clock{kind: plainNumbers}
	case earliest >= unixSecondsFrom && !math.IsInf(earliest, 1):
		return datedClock(problem, time.UTC, earliest)
	}
	return clock{kind: clockTimes}
}

func datedClock(problem *model.Problem, zone *time.Location, fallback float64) clock {
	earliest := math.Inf(1)
	for _, vehicle := range problem.AllVehicles() {
		if start := vehicle.Shift.Start; start != nil {
			earliest = min(earliest, start.Seconds)
		}
	}
	if math.IsInf(earliest, 1) {
		earliest = fallback
	}
	c := clock{kind: timestamps, zone: zone}
	c.today = c.stamp(earliest).Format(dateLayout)
	return c
}

const dateLayout = "Mon 2 Jan 2006"

func (c clock) stamp(seconds float64) time.Time {
	return time.Unix(int64(math.Round(seconds)), 0).In(c.zone)
}

// onAnotherDay reports whether a point in time needs its date.
func (c clock) onAnotherDay(seconds float64) bool {
	return c.kind == timestamps && c.stamp(seconds).Format(dateLayout) != c.today
}

func pointsInTime(problem *model.Problem) []*model.Time {
	var moments []*model.Time
	add := func(windows ...model.Window) {
		for _, window := range windows {
			moments = append(moments, window.Start, window.End)
		}
	}
	for _, vehicle := range problem.AllVehicles() {
		add(vehicle.Shift)
		for _, rest := range vehicle.Breaks {
			add(rest.Window)
			add(rest.Windows...)
		}
	}
	for i := range problem.Orders {
		add(problem.Orders[i].Windows...)
		moments = append(moments, problem.Orders[i].Release)
	}
	for i := range problem.Shipments {
		add(problem.Shipments[i].Pickup.Windows...)
		add(problem.Shipments[i].Delivery.Windows...)
	}
	if problem.OccasionalDrivers != nil {
		moments = append(moments, &problem.OccasionalDrivers.RevealTime)
	}
	return moments
}

// at shows a point in time.
func (c clock) at(seconds float64) grid.Cell {
	if c.kind != timestamps || math.IsNaN(seconds) {
		return c.span(seconds)
	}
	stamp := c.stamp(seconds)
	return grid.Cell{Text: stamp.Format(time.RFC3339), Value: stamp}
}

// span shows a length of time.
func (c clock) span(seconds float64) grid.Cell {
	const longest = 1e9 // A time.Duration ends soon after.
	if c.kind == plainNumbers || math.IsNaN(seconds) || seconds < 0 || seconds > longest {
		return grid.Fixed(seconds, 2)
	}
	whole := int64(math.Round(seconds))
	return grid.Cell{Text: fmt.Sprintf("%02d:%02d:%02d", whole/3600, whole/60%60, whole%60), Value: time.Duration(whole) * time.Second}
}

// timeOfDay shows a point in time without a date or seconds of zero.
func (c clock) timeOfDay(seconds float64) string {
	cell := c.at(seconds)
	switch value := cell.Value.(type) {
	case time.Time:
		return strings.TrimSuffix(value.Format(time.TimeOnly), ":00")
	case time.Duration:
		return strings.TrimSuffix(cell.Text, ":00")
	}
	return grid.Number(seconds, 2).Text
}

func (c clock) withDate(seconds float64) string {
	return c.stamp(seconds).Format("2 Jan ") + c.timeOfDay(seconds)
}

// brief shows a point in time within a sentence, with its date if that isn't the day's own.
func (c clock) brief(seconds float64) string {
	if !math.IsNaN(seconds) && c.onAnotherDay(seconds) {
		return c.withDate(seconds)
	}
	return c.timeOfDay(seconds)
}

// minute is brief as a clock on the wall shows it.
func (c clock) minute(seconds float64) string {
	if c.kind != plainNumbers {
		seconds = 60 * math.Floor(math.Round(seconds)/60)
	}
	return c.brief(seconds)
}

// length shows a length of time within a sentence.
func (c clock) length(seconds float64) string {
	minutes := int64(math.Round(seconds / 60))
	switch {
	case c.kind == plainNumbers:
		return grid.Number(seconds, 2).Text
	case seconds < 59.5:
		return fmt.Sprintf("%.0f s", max(seconds, 1))
	case minutes < 60:
		return fmt.Sprintf("%d min", minutes)
	}
	return fmt.Sprintf("%d h %02d", minutes/60, minutes%60)
}

// windows dates both ends of a window if either is on another day.
func (c clock) windows(windows []model.Window) string {
	parts := make([]string, 0, len(windows))
	for _, window := range windows {
		start, end := window.Bounds()
		switch {
		case window.Start == nil && window.End == nil:
		case window.End == nil:
			parts = append(parts, "from "+c.brief(start))
		case window.Start == nil:
			parts = append(parts, "by "+c.brief(end))
		case c.onAnotherDay(start) || c.onAnotherDay(end):
			parts = append(parts, c.withDate(start)+" to "+c.withDate(end))
		default:
			parts = append(parts, c.brief(start)+" to "+c.brief(end))
		}
	}
	return strings.Join(parts, ", ")
}

// distanceName heads a column of distances.
func (c clock) distanceName() string {
	if c.kind == plainNumbers {
		return "distance"
	}
	return "km"
}

func (c clock) distance(metres float64) grid.Cell {
	if c.kind == plainNumbers {
		return grid.Fixed(metres, 2)
	}
	return grid.Fixed(metres/1000, 2)
}

// distanceText shows a distance within a sentence.
func (c clock) distanceText(metres float64) string {
	if c.kind == plainNumbers {
		return "distance " + c.distance(metres).Text
	}
	return c.distance(metres).Text + " km"
}
