package sheet

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/model"
)

// headerSearchRows is how far down the header may be.
const headerSearchRows = 50

// table is a grid whose header has been understood. Its rows are those below the header.
type table struct {
	grid
	headings *headings
	columns  []*column
	// fromOptions marks the table that stands for a simple fleet.
	fromOptions bool
	marks       decimalMarks
}

// findHeader returns the index of the first row with the most known headings, and their number.
func findHeader(g *grid, h *headings) (index, known int) {
	for i, r := range g.rows[:min(len(g.rows), headerSearchRows)] {
		roles := map[role]bool{}
		for _, c := range r.cells[:min(len(r.cells), maxColumns)] {
			roles[h.understand(c.text, nil).role] = true
		}
		if delete(roles, ""); len(roles) > known {
			index, known = i, len(roles)
		}
	}
	return index, known
}

// newTable returns nil after a fault that leaves the rows unreadable.
func (r *reader) newTable(g *grid, h *headings, fleetLoads []dimension) *table {
	t := &table{grid: *g, headings: h}
	index, known := findHeader(g, h)
	switch {
	case len(g.rows) == 0:
		r.stop(model.CodeUnreadable, "%s is empty", g.name)
		return nil
	case known == 0 || known == 1 && len(g.rows[index].cells) == 1:
		r.stop(model.CodeUnreadable, "%s has no header: a sheet of %s needs a row that names its columns, such as id, lat and lon", g.name, h.noun)
		return nil
	}
	header := g.rows[index]
	if t.rows = g.rows[index+1:]; len(header.cells) > maxColumns {
		r.stop(model.CodeTooLarge, "%s has more columns than the limit of %d", g.name, maxColumns)
		return nil
	}
	var unitsRow row
	if len(t.rows) > 0 && holdsUnits(header, t.rows[0]) {
		unitsRow, t.rows = t.rows[0], t.rows[1:]
	}
	t.rows = slices.DeleteFunc(t.rows, func(r row) bool { return slices.Equal(r.cells, header.cells) })
	width, faults := len(header.cells), len(r.report.Faults)
	for _, below := range t.rows {
		if t.separator == 0 {
			width = max(width, len(below.cells))
		}
	}
	for i := range width {
		heading := strings.Join(strings.Fields(header.at(i).text), " ")
		c := h.understand(heading, fleetLoads)
		if u := unitsRow.at(i).text; slices.ContainsFunc(words(u), func(word string) bool { return !slices.Contains(words(heading), word) }) {
			without := c
			if c = h.understand(heading+" ("+strings.Trim(u, "()[]")+")", fleetLoads); c.unused() && !without.unused() {
				without.index = i
				r.fail(model.CodeInvalidValue, place{t, unitsRow.number, &without}, "%.40q is not a unit of the %s", u, without.role)
			}
		}
		c.index = i
		t.columns = append(t.columns, &c)
	}
	r.settleColumns(t, header.number)
	if len(r.report.Faults) > faults {
		return nil
	}
	r.dropRemarks(t)
	r.dropTotals(t)
	t.learnDecimalMarks()
	if t.hidden > 0 {
		r.warn(CodeAssumed, t.name, "%d hidden rows were read like the others", t.hidden)
	}
	return t
}

func isUnit(word string) bool { return units[word] != unit{} }

// holdsUnits reports whether the row below a header only continues it.
func holdsUnits(header, below row) bool {
	found := false
	for i, c := range below.cells {
		named := words(c.text)
		switch {
		case c.text == header.at(i).text:
		case slices.ContainsFunc(named, func(word string) bool { return !isUnit(word) }):
			return false
		default:
			found = found || c.text != ""
		}
	}
	return found
}

func (t *table) anyCell(c *column, test func(cell) bool) bool {
	return slices.ContainsFunc(t.rows, func(r row) bool { return test(r.at(c.index)) })
}

func (t *table) filled(c *column) bool { return t.anyCell(c, func(v cell) bool { return v != cell{} }) }

// commonWords are roles whose headings also serve for text, as "Service" does for "Express".
var commonWords = []role{roleService, rolePriority, roleWindow, roleShift, roleDelivery, rolePickup}

// settleColumns leaves at most one column in each role.
func (r *reader) settleColumns(t *table, headerRow int) {
	type purpose struct {
		role role
		slot string
		load dimension
	}
	taken := map[purpose]*column{}
	for _, c := range t.columns {
		if c.heading == "" {
			c.heading = "column " + columnLetter(c.index)
		}
		numeric := func(v cell) bool { return v.kind == uncalculated || strings.ContainsAny(v.text, "0123456789") }
		if slices.Contains(commonWords, c.role) && c.unit == (unit{}) && t.filled(c) && !t.anyCell(c, numeric) || c.role == roleID && !t.filled(c) {
			c.role = ""
		}
		key := purpose{c.role, c.slot, c.load}
		switch first := taken[key]; {
		case c.role == "" || c.role == roleAddress || c.role == roleDate:
		case first == nil:
			taken[key] = c
		case !t.filled(c):
			c.role = ""
		case !t.filled(first):
			first.role, taken[key] = "", c
		case c.role != roleID && c.role != roleName:
			r.fail(model.CodeConflict, place{t, headerRow, c}, "column %s (%.60s) gives the %s too: remove or rename one of the two", columnLetter(first.index), first.heading, c.role)
		case c.rank < first.rank:
			first.role, taken[key] = "", c
		default:
			c.role = ""
		}
	}
}

func (t *table) find(wanted role) *column {
	if i := slices.IndexFunc(t.columns, func(c *column) bool { return c.role == wanted }); i >= 0 {
		return t.columns[i]
	}
	return nil
}

func (t *table) all(wanted ...role) []*column {
	return slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool { return !slices.Contains(wanted, c.role) })
}

// dropRemarks drops the rows that have nothing but unused columns filled in.
func (r *reader) dropRemarks(t *table) {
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
		r.warn(CodeAssumed, place{t, dropped[0], nil}.String(), "skipped, because only unused columns are filled in (%d such rows in all)", len(dropped))
	}
}

var totalLabel = regexp.MustCompile(`(?i)^(grand |sub)?(totals?|sum|summe|gesamt|totale|totaal)\b`)

// dropTotals drops a last row that is labelled as a sum. One with an id and coordinates is a customer of that name.
func (r *reader) dropTotals(t *table) {
	if len(t.rows) < 2 {
		return
	}
	last := t.rows[len(t.rows)-1]
	label := last.cells[slices.IndexFunc(last.cells, func(c cell) bool { return c.text != "" })].text
	located := func(c *column) bool { return last.at(c.index).text != "" && last.at(c.index).text != label }
	inPlaceOfID := totalLabel.FindString(label) == strings.TrimRight(label, ": ") && t.find(roleID) != nil && last.at(t.find(roleID).index).text == label
	if inPlaceOfID || totalLabel.MatchString(label) && !slices.ContainsFunc(t.all(roleLat, roleLon, roleLatLon, roleLonLat, roleX, roleY), located) {
		t.rows = t.rows[:len(t.rows)-1]
		r.warn(CodeAssumed, place{t, last.number, nil}.String(), "this row was taken for a total, and skipped")
	}
}

// unused reports whether the column has no bearing on the plan.
func (c *column) unused() bool { return c.role == "" || c.role == roleAddress || c.role == roleDate }

// describe reports how each column was understood, and which were not.
func (r *reader) describe(t *table) {
	var used, unused []string
	for _, c := range t.columns {
		meaning := string(c.role)
		switch {
		case c.unused() && t.filled(c):
			unused = append(unused, fmt.Sprintf("%.60q%s", c.heading, t.suggestion(c)))
			continue
		case c.unused():
			continue
		case c.loadName != "" && c.scale != 1:
			meaning += fmt.Sprintf(" in %s, converted to %s", c.unit.name, c.loadName)
		case c.loadName != "":
			meaning += " in " + c.loadName
		case c.unit != unit{}:
			meaning += " in " + c.unit.name
		}
		used = append(used, fmt.Sprintf("%.60q is %s", c.heading, strings.TrimSpace(meaning+" "+c.slot)))
	}
	r.warn(CodeColumns, t.name, "%s", strings.Join(used, "; "))
	if unused != nil {
		fate := map[*headings]string{orderHeadings: "kept as notes, but not used in planning", vehicleHeadings: "not used"}[t.headings]
		r.warn(CodeUnusedColumns, t.name, "%s: %s", fate, strings.Join(unused, ", "))
	}
}

// suggestion proposes the heading that an unknown one may be a misspelling of.
func (t *table) suggestion(c *column) string {
	known := slices.Concat(slices.Sorted(maps.Keys(t.headings.synonyms)), slices.Sorted(maps.Keys(quantities)))
	name := strings.Join(slices.DeleteFunc(words(c.heading), isUnit), "")
	nearest, near := document.Nearest(name, known)
	meant := t.headings.understand(nearest, nil)
	if !near || len(name) < 6 || nearest == name || meant.unused() || t.find(meant.role) != nil {
		return ""
	}
	return fmt.Sprintf(" (did you mean %q?)", cmp.Or(string(meant.load), string(meant.role)))
}
