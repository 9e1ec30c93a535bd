package sheet

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// dropRemarks drops the rows that have nothing but unused columns filled in.
func (r *reader) dropRemarks(t *table) {
	if !slices.ContainsFunc(t.columns, func(c *column) bool { return c.role != "" }) {
		return
	}
	var dropped []int
	t.rows = slices.DeleteFunc(t.rows, func(source row) bool {
		for i, c := range source.cells {
			if c.text != "" && (i >= len(t.columns) || t.columns[i].role != "") {
				return false
			}
		}
		dropped = append(dropped, source.number)
		return true
	})
	if dropped != nil {
		r.warn(CodeAssumed, place{t, dropped[0], nil},
			"skipped, because only unused columns are filled in (%d such rows in all)", len(dropped))
	}
}

var totalLabel = regexp.MustCompile(
	`(?i)^(grand |sub)?(totals?|sum|summe|gesamt(summe)?|insgesamt|totale|totaal|somme|suma|soma)\b` +
		`( (général|general|generale|geral))?`)

// dropTotals drops a last row that is a sum.
func (r *reader) dropTotals(t *table) {
	if len(t.rows) < 2 || !t.endsInTotal() {
		return
	}
	last := t.rows[len(t.rows)-1]
	t.rows = t.rows[:len(t.rows)-1]
	r.warn(CodeAssumed, place{t, last.number, nil}, "this row was taken for a total, and skipped")
}

// endsInTotal tells a row of totals from a customer called "Total Station", who may lack coordinates by mistake.
func (t *table) endsInTotal() bool {
	last := t.rows[len(t.rows)-1]
	first := slices.IndexFunc(last.cells, func(c cell) bool { return c.text != "" })
	if first < 0 || !totalLabel.MatchString(last.cells[first].text) {
		return false
	}
	label := last.cells[first].text
	given := func(roles ...role) bool {
		return slices.ContainsFunc(t.all(roles...), func(c *column) bool {
			return last.at(c.index).text != "" && last.at(c.index).text != label
		})
	}
	bare := totalLabel.FindString(label) == strings.TrimRight(label, ": ")
	id := t.find(roleID)
	switch {
	case bare && id != nil && last.at(id.index).text == label:
		return true
	case bare && len(t.rows) > 2 && t.find(roleLat) != nil && t.endsInSum(t.find(roleLat), false):
		return true // Every column of numbers was added up.
	case given(placeRoles...) || given(addressRoles...) || given(clockRoles...):
		return false
	case !given(loadRoles...):
		return bare || hasDigits(cell{text: label}) // as in "Total: 30 orders"
	}
	return slices.ContainsFunc(t.all(loadRoles...), func(c *column) bool { return t.endsInSum(c, bare) })
}

// endsInSum reports whether a column's last number adds up those above. Under a plain label it may be any sum, such
// as that of a filter, which is no less than the largest.
func (t *table) endsInSum(c *column, anySum bool) bool {
	sum, largest := 0.0, 0.0
	for _, source := range t.rows[:len(t.rows)-1] {
		value, _, _ := parseNumber(source.at(c.index), t.marksOf(c)) // What can't be read adds nothing.
		sum += value
		largest = max(largest, value)
	}
	total, _, err := parseNumber(t.rows[len(t.rows)-1].at(c.index), t.marksOf(c))
	const rounding = 0.005
	return err == nil && (math.Abs(total-sum) <= rounding*math.Abs(sum) || anySum && total >= largest)
}
