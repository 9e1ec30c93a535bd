package sheet

import (
	"fmt"
	"slices"
	"strings"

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
			// "A" and "De" head a column only beside other headings, and are often values.
			if meant := h.understand(c.text, nil); !meant.loose || len(c.text) > 3 {
				roles[meant.role] = true
			}
		}
		if delete(roles, ""); len(roles) > known {
			index, known = i, len(roles)
		}
	}
	return index, known
}

// findUnknownHeader returns the index of the first of the widest rows that have no number, or -1. A mapping can make
// sense of its headings.
func findUnknownHeader(g *grid) int {
	index, widest := -1, 1
	for i, r := range g.rows[:min(len(g.rows), headerSearchRows)] {
		if slices.ContainsFunc(r.cells, isNumber) {
			break
		}
		if width := len(slices.DeleteFunc(slices.Clone(r.cells), func(c cell) bool { return c.text == "" })); width > widest {
			index, widest = i, width
		}
	}
	return index
}

// header returns the index of a grid's header, or -1 after a fault.
func (r *reader) header(g *grid, h *headings) int {
	if len(g.rows) == 0 {
		r.stop(model.CodeUnreadable, "%s is empty", g.name)
		return -1
	}
	index, known := findHeader(g, h)
	if known == 1 && isListOfAddresses(g) {
		return 0
	}
	if known == 0 || known == 1 && (len(g.rows[index].cells) == 1 || slices.ContainsFunc(g.rows[index].cells, isNumber)) {
		index = findUnknownHeader(g)
	}
	switch {
	case index < 0:
		r.stop(model.CodeUnreadable, "%s has no header: a sheet of %s needs a row that names its columns, such as id, lat and lon",
			g.name, h.noun)
	case len(g.rows[index].cells) > maxColumns:
		r.stop(model.CodeTooLarge, "%s has more columns than the limit of %d", g.name, maxColumns)
		return -1
	}
	return index
}

// newTable returns nil after a fault that leaves the rows unreadable.
func (r *reader) newTable(g *grid, h *headings, fleetLoads []dimension) *table {
	index := r.header(g, h)
	if index < 0 {
		return nil
	}
	t := &table{grid: *g, headings: h}
	r.opened = append(r.opened, t)
	header := g.rows[index]
	t.rows = g.rows[index+1:]
	var unitsRow row
	if len(t.rows) > 0 && holdsUnits(header, t.rows[0]) {
		unitsRow, t.rows = t.rows[0], t.rows[1:]
	}
	t.rows = slices.DeleteFunc(t.rows, func(r row) bool { return slices.Equal(r.cells, header.cells) })

	failures := r.failures
	r.correct(t)
	t.addColumns(header, fleetLoads)
	r.applyMapping(t, fleetLoads)
	r.applyUnitsRow(t, unitsRow, fleetLoads)
	r.settleColumns(t, header.number)
	if r.failures > failures {
		return nil
	}
	r.dropRemarks(t)
	t.learnDecimalMarks()
	r.dropTotals(t)
	t.learnLoadUnits()
	r.learnClock(t)
	if t.hidden > 0 {
		r.warn(CodeAssumed, place{table: t}, "%d hidden rows were read like the others", t.hidden)
	}
	return t
}

func (t *table) addColumns(header row, fleetLoads []dimension) {
	width := len(header.cells)
	for _, below := range t.rows {
		if t.separator == 0 {
			width = max(width, len(below.cells))
		}
	}
	for i := range width {
		c := t.headings.understand(strings.Join(strings.Fields(header.at(i).text), " "), fleetLoads)
		c.index = i
		if c.heading == "" {
			c.heading = letterKey(&c)
		}
		t.columns = append(t.columns, &c)
	}
}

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

// applyUnitsRow reads each heading again, with the unit that stands below it.
func (r *reader) applyUnitsRow(t *table, unitsRow row, fleetLoads []dimension) {
	for _, c := range t.columns {
		below := unitsRow.at(c.index).text
		isNew := func(word string) bool { return !slices.Contains(words(c.heading), word) }
		if !slices.ContainsFunc(words(below), isNew) || c.mapped && (c.role == "" || c.unit != unit{}) {
			continue
		}
		heading := c.heading
		if c.mapped {
			heading = c.meaningText()
		} else if heading == letterKey(c) {
			heading = ""
		}
		with := t.headings.understand(heading+" ("+strings.Trim(below, "()[]")+")", fleetLoads)
		if with.unused() && !c.noted() && !c.loose {
			r.fail(model.CodeInvalidValue, place{t, unitsRow.number, c}, "%.40q is not a unit of the %s", below, c.role)
			continue
		}
		with.index = c.index
		with.heading = c.heading
		with.mapped = c.mapped
		with.loose = with.loose && !c.mapped
		*c = with
	}
}

func (t *table) anyCell(c *column, test func(cell) bool) bool {
	return slices.ContainsFunc(t.rows, func(r row) bool { return test(r.at(c.index)) })
}

func (t *table) filled(c *column) bool { return t.anyCell(c, func(v cell) bool { return v != cell{} }) }

// values returns a column's cells that say something.
func (t *table) values(c *column) (cells []cell) {
	for _, source := range t.rows {
		if v := source.at(c.index); v.text != "" && v.text != "-" {
			cells = append(cells, v)
		}
	}
	return cells
}

// mostly reports whether more than half of a column's first values pass a test.
func (t *table) mostly(c *column, test func(cell) bool) bool {
	const sample = 200
	seen, passed := 0, 0
	for _, source := range t.rows {
		v := source.at(c.index)
		if v.text == "" || v.text == "-" {
			continue
		}
		if test(v) {
			passed++
		}
		if seen++; seen == sample {
			break
		}
	}
	return 2*passed > seen
}

func (t *table) find(wanted role) *column {
	if i := slices.IndexFunc(t.columns, func(c *column) bool { return c.role == wanted }); i >= 0 {
		return t.columns[i]
	}
	return nil
}

func (t *table) where(test func(*column) bool) []*column {
	return slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool { return !test(c) })
}

func (t *table) all(wanted ...role) []*column {
	return t.where(func(c *column) bool { return slices.Contains(wanted, c.role) })
}

// describe reports how each column was understood, and which were not.
func (r *reader) describe(t *table) {
	var used, unused []string
	for _, c := range t.columns {
		meaning := string(c.role)
		switch {
		case c.unused() && t.filled(c):
			unused = append(unused, fmt.Sprintf("%.60q%s", c.heading, c.question.hint()))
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
	if used != nil {
		r.warn(CodeColumns, place{table: t}, "%s", strings.Join(used, "; "))
	}
	if unused == nil {
		return
	}
	fate := "kept as notes, but not used in planning"
	if t.headings == vehicleHeadings {
		fate = "not used"
	}
	r.warn(CodeUnusedColumns, place{table: t}, "%s: %s", fate, strings.Join(unused, ", "))
}
