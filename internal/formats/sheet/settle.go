package sheet

import (
	"slices"
	"strings"

	"github.com/lastleg/lastleg/model"
)

var loadRoles = []role{roleDelivery, rolePickup, roleCapacity}

// commonWords are roles whose headings also serve for text, as "Service" does for "Express".
var commonWords = []role{roleService, rolePriority, roleWindow, roleShift, roleDelivery, rolePickup}

// purpose is what no two columns may share.
type purpose struct {
	role role
	slot string
	load dimension
}

// settleColumns leaves at most one column in each role, and none whose cells belie its heading.
func (r *reader) settleColumns(t *table, headerRow int) {
	t.findHouseNumbers()
	var misfits []*column
	for _, c := range t.columns {
		c.inWords = c.role == rolePriority && t.anyCell(c, isPriorityWord)
		if c.role != "" && !c.mapped && !t.fits(c) {
			misfits = append(misfits, c)
		}
	}
	for _, c := range misfits {
		c.putAside()
		if c.setAside == roleCount && folded(c.heading) == "nombre" { // A number in French, and a name in Spanish.
			c.synonym = synonym{role: roleID, rank: 2 * looseRank, loose: true}
		}
	}
	taken := map[purpose]*column{}
	for _, c := range t.columns {
		if c.noted() {
			continue
		}
		key := purpose{c.role, c.slot, c.load}
		if first := taken[key]; first != nil {
			c = r.settleRivals(t, first, c, headerRow)
		}
		taken[key] = c
	}
	for _, c := range t.all(roleShift) {
		if c.loose && len(t.all(roleShiftStart, roleShiftEnd)) > 0 {
			c.role = ""
		}
	}
}

func (c *column) putAside() {
	c.setAside = c.role
	c.role = ""
}

// settleRivals returns the one of two columns that keeps their role.
func (r *reader) settleRivals(t *table, first, second *column, headerRow int) *column {
	keep := func(winner, loser *column) *column {
		isName := t.headings == vehicleHeadings && loser.role == roleID && nameHeadings[folded(loser.heading)]
		loser.role = ""
		if isName && t.find(roleDisplayName) == nil {
			loser.role = roleDisplayName
		}
		return winner
	}
	named := first.role == roleID || first.role == roleName || first.role == roleDisplayName
	differs := func(source row) bool { return source.at(first.index).text != source.at(second.index).text }
	switch {
	case !t.filled(second):
		return keep(first, second)
	case !t.filled(first):
		return keep(second, first)
	case first.mapped && second.mapped:
	case named && (second.mapped || !first.mapped && second.rank < first.rank):
		return keep(second, first)
	case named, first.unit == second.unit && !slices.ContainsFunc(t.rows, differs):
		return keep(first, second)
	case first.role == roleCapacity: // One may be what the vehicle itself weighs.
	case second.loose && !first.loose:
		second.putAside()
		return first
	case first.loose && !second.loose:
		first.putAside()
		return second
	}
	fault := r.fail(model.CodeConflict, place{t, headerRow, second},
		"column %s (%.60s) gives the %s too: remove or rename one of the two, or map it to %s",
		columnLetter(first.index), first.heading, second.role, Ignore)
	fault.fixes = []Fix{
		t.remap("Use "+first.heading, map[*column]string{second: Ignore}),
		t.remap("Use "+second.heading, map[*column]string{first: Ignore}),
	}
	return first
}

// fits reports whether a column's cells bear out its heading.
func (t *table) fits(c *column) bool {
	switch {
	case !t.filled(c):
		return c.role != roleID && !c.loose
	case c.inWords:
		return t.mostly(c, func(v cell) bool { return isPriorityWord(v) || hasDigits(v) })
	case !c.loose:
		return !slices.Contains(commonWords, c.role) || c.unit != unit{} || t.anyCell(c, hasDigits)
	case c.role == roleID:
		return t.identifies(c)
	case c.role == roleReturns:
		return t.mostly(c, isAnswer)
	case c.role == roleWindow || c.role == roleShift:
		return t.mostly(c, isTimeSpan)
	case slices.Contains(clockRoles, c.role):
		return t.mostly(c, isTimeOfDay) || t.mostly(c, isNumber) && (c.unit != unit{} || t.hasOtherEnd(c))
	case slices.Contains(textRoles, c.role):
		return true
	case unitDimensions[c.role] == duration:
		return t.mostly(c, func(v cell) bool { return isNumber(v) || isTimeOfDay(v) })
	case c.role == roleLat || c.role == roleLon:
		return t.anyCell(c, hasDigits)
	}
	return t.mostly(c, isNumber)
}

// identifies reports whether a column's values differ, and few rows lack one.
func (t *table) identifies(c *column) bool {
	seen := map[string]bool{}
	for _, v := range t.values(c) {
		if seen[v.text] {
			return false
		}
		seen[v.text] = true
	}
	const footers = 1 // A row of totals has no id.
	return len(seen) >= len(t.rows)-footers
}

var otherEnds = map[role]role{
	roleOpens: roleCloses, roleCloses: roleOpens,
	roleShiftStart: roleShiftEnd, roleShiftEnd: roleShiftStart,
	roleBreakOpens: roleBreakCloses, roleBreakCloses: roleBreakOpens,
}

func (t *table) hasOtherEnd(c *column) bool {
	other := t.find(otherEnds[c.role])
	return otherEnds[c.role] != "" && other != nil && t.anyCell(other, hasDigits)
}

func hasDigits(v cell) bool {
	return v.kind == uncalculated || strings.ContainsAny(v.text, "0123456789")
}

// isNumber allows a unit, and a decimal mark that the column has yet to settle.
func isNumber(v cell) bool {
	_, _, err := parseNumber(v, decimalPoint)
	return err == nil
}

func isAnswer(v cell) bool {
	_, known := answers[folded(v.text)]
	return known
}

func isPriorityWord(v cell) bool {
	_, known := priorityWords[folded(v.text)]
	return known
}
