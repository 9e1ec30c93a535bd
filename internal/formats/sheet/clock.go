package sheet

import (
	"math"
	"slices"
	"strings"
)

// isTimeOfDay reports whether a cell is a time that no bare number could be taken for.
func isTimeOfDay(v cell) bool {
	if _, suffix, err := parseNumber(v, decimalPoint); err == nil && suffix == "" {
		return false
	}
	_, err := parseMoment(v, unit{}, decimalPoint)
	return err == nil
}

// spanEnds returns the times in a cell of one or more spans, or nil if it holds something else.
func spanEnds(v cell) (ends []cell) {
	for span := range strings.FieldsFuncSeq(v.text, partsList) {
		from, to, err := splitRange(span)
		if err != nil {
			return nil
		}
		ends = append(ends, cell{text: from}, cell{text: to})
	}
	return slices.DeleteFunc(ends, func(end cell) bool { return end.text == "" })
}

// isTimeSpan reports whether a cell may be a window, such as "9-11".
func isTimeSpan(v cell) bool {
	ends := spanEnds(v)
	return len(ends) > 0 && !slices.ContainsFunc(ends, func(end cell) bool { return !isTimeOfDay(end) && !isNumber(end) })
}

// isClockSpan reports whether a cell can only be a window, such as "9:00-11:00".
func isClockSpan(v cell) bool { return isTimeSpan(v) && slices.ContainsFunc(spanEnds(v), isTimeOfDay) }

// learnClock settles what the bare numbers among a table's times are, where all of them together leave no doubt:
// whole hours such as 9 and 17, or digits such as 0900 and 1730.
func (r *reader) learnClock(t *table) {
	var columns []*column
	hours, digits := true, true
	latest, padded := 0.0, false
	for _, c := range t.all(clockRoles...) {
		bare := t.bareTimes(c)
		if len(bare) > 0 {
			columns = append(columns, c)
		}
		for text, value := range bare {
			hours = hours && value == math.Trunc(value) && value >= 0 && value <= 24
			digits = digits && len(text) == 4 && strings.Trim(text, "0123456789") == "" && value <= 2400 && int(value)%100 < 60
			latest = max(latest, value)
			padded = padded || text[0] == '0'
		}
	}
	for _, c := range columns {
		switch {
		case hours && latest > 1: // To Excel, 0 and 1 are the two ends of a day.
			c.unit = units["h"]
		case digits && padded:
			c.unit = clockDigits
		}
	}
	if len(columns) > 0 && columns[0].unit == units["h"] && !t.fromOptions {
		r.warn(CodeAssumed, place{t, 0, columns[0]}, "whole numbers among the times were read as hours of the day: 14 is 14:00")
	}
}

// bareTimes returns the different numbers in a column of times that has no unit, by their spelling.
func (t *table) bareTimes(c *column) map[string]float64 {
	if c.unit != (unit{}) {
		return nil
	}
	bare, seen := map[string]float64{}, map[cell]bool{}
	for _, v := range t.values(c) {
		if seen[v] {
			continue
		}
		seen[v] = true
		times := []cell{v}
		if c.role == roleWindow || c.role == roleShift {
			times = spanEnds(v)
		}
		for _, time := range times {
			if value, suffix, err := parseNumber(time, decimalPoint); err == nil && suffix == "" {
				bare[time.text] = value
			}
		}
	}
	return bare
}
