package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// decimalMarks is a set of the marks seen before decimals.
type decimalMarks uint8

const (
	decimalPoint decimalMarks = 1 << iota
	decimalComma
)

var (
	// A number is digits with marks among them, between an optional currency and an optional unit.
	numberWithUnit = regexp.MustCompile(
		`^([€$£¥₹]|R\$|Rs\.?|EUR|USD|GBP|CHF)? ?([-+]?[\d.,' ]*\d[.,]?(?:[eE][-+]?\d+)?) ?([€$£¥₹]|\pL[\pL/3]*)?\.?$`)
	// spellings are by the mark before the decimals. Thousands may be grouped by the other, a space or an apostrophe.
	spellings = map[decimalMarks]*regexp.Regexp{
		decimalPoint: regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}([,' ]\d{3})+)(\.\d*)?([eE][-+]?\d+)?$`),
		decimalComma: regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d*)?([eE][-+]?\d+)?$`),
	}
	digitsOnly = map[decimalMarks]*strings.Replacer{
		decimalPoint: strings.NewReplacer(",", "", "'", "", " ", ""),
		decimalComma: strings.NewReplacer(".", "", "'", "", " ", "", ",", "."),
	}
	typography = strings.NewReplacer("−", "-", "–", "-", "—", "-", "’", "'", "′′", `"`, "′", "'", "”", `"`)

	errNotNumber = errors.New("is not a number")
)

// plain turns full-width digits, no-break spaces and typographic signs into ASCII.
func plain(text string) string { return typography.Replace(norm.NFKC.String(text)) }

// readings returns the decimal marks under which some digits are a number.
func readings(digits string) (marks decimalMarks) {
	for mark, spelling := range spellings {
		if spelling.MatchString(digits) {
			marks |= mark
		}
	}
	return marks
}

func valueUnder(mark decimalMarks, digits string) (float64, error) {
	value, err := strconv.ParseFloat(digitsOnly[mark].Replace(digits), 64)
	if err != nil {
		return 0, errNotNumber
	}
	return value, nil
}

// parseNumber returns a number and the unit or currency written with it. Where a mark may be for decimals or for
// thousands, the usual marks must decide.
func parseNumber(c cell, usual decimalMarks) (value float64, suffix string, err error) {
	if c.kind == stored || strings.Trim(c.text, "0123456789") == "" {
		if value, err = strconv.ParseFloat(c.text, 64); err != nil {
			return 0, "", errNotNumber
		}
		return value, "", nil
	}
	parts := numberWithUnit.FindStringSubmatch(plain(c.text))
	if parts == nil {
		return 0, "", errNotNumber
	}
	digits, suffix := parts[2], strings.ToLower(cmp.Or(parts[3], strings.TrimSuffix(parts[1], ".")))
	switch marks := readings(digits); {
	case marks == 0:
		return 0, "", errNotNumber
	case marks != decimalPoint|decimalComma:
		usual = marks
	case !strings.ContainsAny(digits, ".,"):
		usual = decimalPoint
	case usual != decimalPoint && usual != decimalComma:
		return 0, "", fmt.Errorf("is ambiguous: write %s if the mark is for thousands, or %s0 if it is for decimals", strings.NewReplacer(",", "", ".", "").Replace(digits), digits)
	}
	value, err = valueUnder(usual, digits)
	return value, suffix, err
}

var textRoles = slices.Concat(addressRoles, []role{
	"", roleID, roleName, roleDisplayName, roleEndAddress, roleDate, roleSkills, roleVehicles, roleReturns, roleLatLon,
	roleLonLat,
})

// clockRoles say nothing about the other columns: the point in 9.30 is no decimal point.
var clockRoles = []role{roleOpens, roleCloses, roleWindow, roleRelease, roleShiftStart, roleShiftEnd, roleShift, roleBreakOpens, roleBreakCloses}

func (t *table) marksOf(c *column) decimalMarks { return cmp.Or(c.marks, t.marks) }

// learnDecimalMarks notes the marks of the numbers that can be read in one way only.
func (t *table) learnDecimalMarks() {
	var ofCoordinates decimalMarks
	for _, c := range t.columns {
		if slices.Contains(textRoles, c.role) {
			continue
		}
		for _, r := range t.rows {
			if v := r.at(c.index); v.kind == typed && strings.ContainsAny(v.text, ".,") {
				if parts := numberWithUnit.FindStringSubmatch(plain(v.text)); parts != nil && readings(parts[2]) != decimalPoint|decimalComma {
					c.marks |= readings(parts[2])
				}
			}
		}
		if slices.Contains([]role{roleLat, roleLon, roleEndLat, roleEndLon}, c.role) {
			ofCoordinates |= c.marks
		} else if !slices.Contains(clockRoles, c.role) {
			t.marks |= c.marks
		}
	}
	// Coordinates are often pasted in with points, also where every other number has a comma.
	if t.separator == ';' {
		ofCoordinates &^= decimalPoint
	}
	if t.marks = cmp.Or(t.marks, ofCoordinates); t.marks == 0 && t.separator == ',' {
		t.marks = decimalPoint
	}
}

var degreesSpelling = regexp.MustCompile(`^([NSEW])? ?([-+]?[\d.,]+(?:E[-+]?\d+)?) ?(?:° ?(?:([\d.,]+) ?' ?(?:([\d.,]+) ?(?:"|''))?)?)? ?([NSEW])?$`)

// parseDegrees reads a latitude or longitude, in decimals or in degrees, minutes and seconds. The hemispheres are
// "NS" or "EW".
func parseDegrees(text, hemispheres string) (float64, error) {
	if degrees, err := strconv.ParseFloat(text, 64); err == nil && math.Abs(degrees) < math.MaxFloat64 && !strings.ContainsAny(text, "xX_") {
		return degrees, nil
	}
	parts := degreesSpelling.FindStringSubmatch(strings.ToUpper(plain(strings.ReplaceAll(text, "º", "°"))))
	if parts == nil {
		return 0, errors.New("is not a number of degrees")
	}
	degrees := 0.0
	for i, size := range []float64{1, 60, 3600} {
		amount, err := strconv.ParseFloat(strings.Replace(cmp.Or(parts[2+i], "0"), ",", ".", 1), 64)
		if err != nil || i > 0 && amount >= 60 {
			return 0, errors.New("is not a number of degrees")
		}
		degrees += math.Abs(amount) / size
	}
	negative := strings.HasPrefix(parts[2], "-")
	switch side := parts[1] + parts[5]; {
	case side != "" && (len(side) > 1 || negative || !strings.Contains(hemispheres, side)):
		return 0, fmt.Errorf("must have a sign or one of %c and %c", hemispheres[0], hemispheres[1])
	case negative || side == hemispheres[1:]:
		return -degrees, nil
	}
	return degrees, nil
}

// splitPair parts two numbers, such as "43.7, 7.4" or "43,7; 7,4".
func splitPair(text string) (first, second string, found bool) {
	text = strings.Trim(plain(text), "()[] ")
	for _, separator := range []string{";", ", ", " ", ","} {
		if parts := strings.Split(text, separator); len(parts) == 2 {
			return strings.TrimSpace(parts[0]), strings.TrimSpace(parts[1]), true
		}
	}
	return "", "", false
}
