package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/lastleg/lastleg/model"
)

const secondsPerDay = 86_400

// moment is a time as it was written: a timestamp, or seconds since midnight with or without a date.
type moment struct {
	timestamp *model.Time
	seconds   float64
	date      string
}

var (
	// timeOfDay finds the time at the end of a text, and leaves what is before it as the date.
	timeOfDay  = regexp.MustCompile(`^(?:(.*?\d)(?:,? +|t|,? at ))??(\d{1,3})(?:([:.hu]) ?(\d\d)(?::(\d\d)(?:[.,]\d+)?)?)? ?(am|pm|a\.m\.|p\.m\.|h|hrs|uhr|u|uur|heures|horas)?$`)
	namedTimes = map[string]float64{"noon": 12 * 3600, "midday": 12 * 3600, "midnight": 0}

	errNotTime  = errors.New("is not a time of day: write it as 09:30 or 9:30 AM")
	errBareTime = errors.New("is ambiguous as a time: write it as 09:30, or name the unit in the heading, as in (minutes) or (hh.mm)")
	// clockSpelling matches 9, 930, 0930 and 9.30. Of one decimal, .5 may be half an hour.
	clockSpelling = regexp.MustCompile(`^(\d{1,2}?)(?:([0-5]\d)|[.,]([0-5]\d|[0-4]))?$`)
)

// parseMoment reads a point in time. A bare number counts in the unit that the heading names, if it names one.
func parseMoment(c cell, u unit, marks decimalMarks) (moment, error) {
	text := strings.ToLower(plain(c.text))
	if seconds, named := namedTimes[text]; named {
		return moment{seconds: seconds}, nil
	}
	if value, suffix, err := parseNumber(c, marks); err == nil && suffix == "" {
		return momentOfNumber(value, text, u)
	}
	if stamp, err := model.ParseTime(text); err == nil && stamp.IsTimestamp() {
		return moment{timestamp: &stamp}, nil
	}
	parts := timeOfDay.FindStringSubmatch(text)
	if parts == nil || parts[3] == "" && parts[6] == "" || parts[3] == "." && parts[6] == "" {
		return moment{}, errNotTime
	}
	hours, minutes, seconds := whole(parts[2]), whole(parts[4]), whole(parts[5])
	if half := parts[6]; strings.HasPrefix(half, "a") || strings.HasPrefix(half, "p") {
		if hours > 12 && half[0] == 'a' || hours > 23 {
			return moment{}, errNotTime
		}
		if hours %= 12; half[0] == 'p' {
			hours += 12
		}
	}
	if minutes > 59 || seconds > 59 {
		return moment{}, errNotTime
	}
	return moment{seconds: float64(hours*3600 + minutes*60 + seconds), date: parts[1]}, nil
}

func whole(digits string) int {
	value, _ := strconv.Atoi(digits) // what is left out is 0
	return value
}

// momentOfNumber also takes Excel's own numbers, which show when a cell has lost its format.
func momentOfNumber(value float64, text string, u unit) (moment, error) {
	if u == clockDigits {
		if parts := clockSpelling.FindStringSubmatch(text); parts != nil && (value >= 1 || value == 0 || len(parts[3]) == 2) {
			minutes := (parts[2] + parts[3] + "00")[:2]
			return moment{seconds: float64(whole(parts[1])*3600 + whole(minutes)*60)}, nil
		}
		u = unit{}
	}
	const year2000, year2100 = 36_526, 73_051
	// 0.30 may be half past midnight, and 9.30 may be 09:30 or 09:18.
	_, decimals, _ := strings.Cut(strings.Replace(text, ",", ".", 1), ".")
	likeMinutes := len(decimals) == 2 && decimals < "60" && decimals != "25" && decimals != "00"
	switch days, fraction := math.Modf(value); {
	case value < 0:
		return moment{}, errNotTime
	case u != unit{} && (u.name != "hours" || !likeMinutes):
		return moment{seconds: value * u.size}, nil
	case value < 1 && !likeMinutes:
		return moment{seconds: math.Round(value * secondsPerDay)}, nil
	case fraction > 0 && days >= year2000 && days < year2100:
		return parseMoment(numberFormat{temporal: true}.spell(value, false), u, 0)
	}
	return moment{}, errBareTime
}

var (
	rangeDash    = regexp.MustCompile(`(?i) +(?:-|to|until|bis|à|a|hasta|tot|alle|até|às) +|\.\.`)
	rangeLead    = regexp.MustCompile(`(?i)^ *(?:from|von|de|desde|van|dalle|das) +`)
	halfOfTheDay = regexp.MustCompile(`(?i)[ap]\.?m\.?$`)
)

// splitRange parts a window such as "09:00-11:00". Either end may be empty.
func splitRange(text string) (from, to string, err error) {
	text = rangeLead.ReplaceAllString(plain(text), "")
	parts := rangeDash.Split(text, -1)
	if len(parts) != 2 {
		parts = strings.Split(text, "-")
	}
	if len(parts) != 2 {
		return "", "", errors.New("is not a span of time: write it as 09:00-11:00")
	}
	from, to = strings.TrimSpace(parts[0]), strings.TrimSpace(parts[1])
	if from != "" && to != "" && halfOfTheDay.MatchString(from) != halfOfTheDay.MatchString(to) {
		return "", "", errors.New("is ambiguous: write AM or PM at both ends, or at neither")
	}
	return from, to, nil
}

var (
	hoursMinutesSeconds = regexp.MustCompile(`^(\d{1,4}):([0-5]\d)(?::([0-5]\d))?$`)
	hoursAndMinutes     = regexp.MustCompile(`^(\d{1,4}) ?(?:h|hrs?|hours?) ?([0-5]?\d) ?(?:m|mins?|minutes?)?$`)
	errNoUnit           = errors.New("has no unit")
)

// parseDuration returns seconds.
func parseDuration(c cell, u unit, marks decimalMarks) (float64, error) {
	text := strings.ToLower(plain(c.text))
	if !strings.ContainsAny(text, ":h") {
		return parseMeasure(c, duration, u, marks)
	}
	if parts := hoursAndMinutes.FindStringSubmatch(text); parts != nil {
		return float64(whole(parts[1])*3600 + whole(parts[2])*60), nil
	}
	parts := hoursMinutesSeconds.FindStringSubmatch(text)
	if parts == nil {
		return parseMeasure(c, duration, u, marks)
	}
	if parts[3] == "" && u.name != "hours" && text != "0:00" && text != "00:00" {
		return 0, errors.New("may be hours and minutes, or minutes and seconds: write all three, as in 0:05:00, or a number with its unit")
	}
	return float64(whole(parts[1])*3600 + whole(parts[2])*60 + whole(parts[3])), nil
}

// parseMeasure returns a number in the base unit of its dimension. A unit in the cell overrides the heading's.
func parseMeasure(c cell, of dimension, u unit, marks decimalMarks) (float64, error) {
	value, suffix, err := parseNumber(c, marks)
	if suffix == "m" && of == duration {
		suffix = "min"
	}
	switch u = cmp.Or(units[strings.ReplaceAll(suffix, "/", "")], u); {
	case err != nil:
		return 0, err
	case suffix != "" && units[strings.ReplaceAll(suffix, "/", "")].dimension != of:
		return 0, fmt.Errorf("is not a %s", of)
	case u == unit{} && value != 0:
		return 0, errNoUnit
	}
	return value * u.size, nil
}

// clockTime spells seconds since midnight as a problem does.
func clockTime(seconds float64) model.Time {
	if seconds != math.Trunc(seconds) || seconds < 0 || seconds >= 10_000*3600 {
		return model.Time{Seconds: seconds}
	}
	s := int(seconds)
	text := fmt.Sprintf("%02d:%02d", s/3600, s/60%60)
	if s%60 > 0 {
		text += fmt.Sprintf(":%02d", s%60)
	}
	return model.Time{Seconds: seconds, Text: text}
}
