package sheet

import (
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/lastleg/lastleg/model"
)

// pendingTime is a time that gets its number once every date in the sheets is known.
type pendingTime struct {
	moment
	target *model.Time
	place  place
	// opens is the start of the window that this time ends.
	opens *model.Time
}

var (
	numericDate = regexp.MustCompile(`^(\d{1,4})[-./] ?(\d{1,2})[-./] ?(\d{1,4})$`)
	weekday     = regexp.MustCompile(`^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? `)
	dateLayouts = []string{"2 Jan 2006", "2 January 2006", "2 Jan 06", "Jan 2 2006", "January 2 2006"}
)

// noDate is the day of a time that has none. Exports give such times a date around 1900.
const noDate = math.MinInt

// dayOf returns a date's day since 1970, reading 01/02/2027 with the day first or with the month first.
func dayOf(date string, dayFirst bool) (day int, valid bool) {
	if date = weekday.ReplaceAllString(date, ""); date == "" {
		return noDate, true
	}
	parts := numericDate.FindStringSubmatch(date)
	if parts == nil {
		spelt := strings.Join(strings.FieldsFunc(date, func(c rune) bool { return strings.ContainsRune(" ,.-", c) }), " ")
		for _, layout := range dateLayouts {
			if t, err := time.Parse(layout, spelt); err == nil {
				return int(t.Unix() / secondsPerDay), true
			}
		}
		return 0, false
	}
	year, month, dayOfMonth := whole(parts[3]), whole(parts[1]), whole(parts[2])
	if len(parts[1]) == 4 {
		year, month, dayOfMonth = whole(parts[1]), whole(parts[2]), whole(parts[3])
	} else if dayFirst || strings.Contains(date, ".") {
		month, dayOfMonth = dayOfMonth, month
	}
	if year < 100 {
		year += 2000
	}
	if year == 1899 || year == 1900 {
		return noDate, true
	}
	t := time.Date(year, time.Month(month), dayOfMonth, 0, 0, 0, 0, time.UTC)
	return int(t.Unix() / secondsPerDay), int(t.Month()) == month && t.Day() == dayOfMonth
}

// calendar is one reading of all the dates.
type calendar struct {
	days        map[string]int
	first, last int
	// invalid is a time whose date doesn't exist in this reading.
	invalid *pendingTime
}

func readCalendar(times []pendingTime, dayFirst bool) calendar {
	c := calendar{days: map[string]int{}, first: math.MaxInt, last: math.MinInt}
	for i, t := range times {
		if _, seen := c.days[t.date]; seen {
			continue
		}
		day, valid := dayOf(t.date, dayFirst)
		if c.days[t.date] = day; !valid && c.invalid == nil {
			c.invalid = &times[i]
		} else if valid && day != noDate {
			c.first, c.last = min(c.first, day), max(c.last, day)
		}
	}
	return c
}

func (c calendar) daysAfterFirst(date string) int {
	if c.days[date] == noDate {
		return 0
	}
	return c.days[date] - c.first
}

// settleTimes puts every time on one clock, which begins at midnight of the earliest date. It reports whether it could.
func (r *reader) settleTimes() bool {
	dates, other := readCalendar(r.times, true), readCalendar(r.times, false)
	if dates.invalid != nil {
		dates, other = other, dates
	}
	if t := dates.invalid; t != nil {
		r.fail(model.CodeInvalidValue, t.place, "%.40q is not a date, or has day and month in another order than the others: write it as 2027-01-31", t.date)
		return false
	}
	for _, t := range r.times {
		switch first := r.times[0]; {
		case (t.timestamp == nil) != (first.timestamp == nil):
			r.fail(model.CodeConflict, t.place, "only one of this time and that in %s has a UTC offset: give all times one, or none", first.place)
			return false
		case t.timestamp != nil:
			*t.target = *t.timestamp
			continue
		case other.invalid == nil && dates.daysAfterFirst(t.date) != other.daysAfterFirst(t.date):
			r.fail(model.CodeInvalidValue, t.place, "%.40q may have the day or the month first: write it as 2027-01-31", t.date)
			return false
		case dates.days[t.date] == noDate && dates.last > dates.first:
			r.fail(model.CodeConflict, t.place, "this time has no date, and other times are on several dates: give it one")
			return false
		}
		seconds := t.seconds + float64(dates.daysAfterFirst(t.date))*secondsPerDay
		if seconds == 0 && t.opens != nil && t.opens.Seconds > 0 {
			seconds = secondsPerDay // a window that closes at midnight
		}
		*t.target = clockTime(seconds)
	}
	if dates.last > dates.first {
		r.warn(CodeAssumed, place{table: r.times[0].place.table}, "the times span %d dates, so the plan's clock counts on from midnight of the first, and 33:00 is 09:00 on the second", dates.last-dates.first+1)
	}
	return true
}
