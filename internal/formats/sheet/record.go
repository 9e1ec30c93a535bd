package sheet

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/model"
)

// record reads the values of one row, which becomes the order or vehicle at a pointer.
// Each method takes a column that may be nil, and returns nothing for an empty cell or after a fault.
type record struct {
	*reader
	table   *table
	row     row
	pointer string
	failed  bool
}

// newRecord reports a row of a text file whose cells can't be under their headings.
func (r *reader) newRecord(t *table, source row, pointer string) *record {
	rec := &record{reader: r, table: t, row: source, pointer: pointer}
	r.origins[pointer] = rec.place(nil)
	if beyond := source.cells[min(len(source.cells), len(t.columns)):]; slices.ContainsFunc(beyond, func(c cell) bool { return c.text != "" }) {
		rec.reject(model.CodeInvalidValue, nil, "has %d cells, but the header has %d: put quotes around a value that contains %q", len(source.cells), len(t.columns), t.separator)
	}
	return rec
}

func (rec *record) place(c *column) place { return place{rec.table, rec.row.number, c} }

func (rec *record) reject(code string, c *column, format string, args ...any) *finding {
	rec.failed = true
	return rec.fail(code, rec.place(c), format, args...)
}

// check reports the error of reading a cell, and whether there was none. What the column's heading could settle for
// all its cells is reported once.
func (rec *record) check(c *column, err error) bool {
	if err == nil {
		c.sound = true
		return true
	}
	habitual := errors.Is(err, errNoUnit) || errors.Is(err, errBareTime)
	if habitual && c.habit != nil {
		rec.failed = true
		rec.failures++
		c.habit.alike++
		return false
	}
	if errors.Is(err, errNoUnit) {
		err = fmt.Errorf("%w: name it in the heading, as in \"%.60s (%s)\"", err, c.heading, unitsOf(c.role)[0])
	}
	fault := rec.reject(model.CodeInvalidValue, c, "%.60q %s", rec.row.at(c.index).text, err)
	fault.ofValue = true
	if habitual {
		c.habit = fault
		fault.fixes = rec.table.unitFixes(c)
	}
	if errors.Is(err, errSwapped) && c.role != roleEndLat {
		fault.fixes = slices.CompactFunc([]Fix{rec.table.swapCells(rec.row), rec.table.swapColumns()},
			func(a, b Fix) bool { return a.Label == b.Label })
	}
	return false
}

// unitFixes offers each unit that a column's numbers may be in.
func (t *table) unitFixes(c *column) (fixes []Fix) {
	if t.fromOptions {
		return nil
	}
	name, _ := c.meaning()
	for _, unitName := range unitsOf(c.role) {
		fixes = append(fixes, t.remap("It is in "+unitName, map[*column]string{c: name + " (" + unitName + ")"}))
	}
	return fixes
}

// cell returns a cell that has a value, and notes it as the origin of a field.
func (rec *record) cell(c *column, field string) (value cell, given bool) {
	if c == nil {
		return cell{}, false
	}
	if value = rec.row.at(c.index); value.kind == uncalculated {
		rec.reject(model.CodeInvalidValue, c, "holds a formula without its result: open the workbook in a spreadsheet program and save it")
	}
	if value.text == "" || value.text == "-" && c.role != roleID {
		return cell{}, false
	}
	if field != "" {
		rec.origins[rec.pointer+field] = rec.place(c)
	}
	return value, true
}

func (rec *record) text(of role, field string) string {
	value, _ := rec.cell(rec.table.find(of), field)
	return value.text
}

// id returns the row's id, which is its number where the sheet has no ids.
func (rec *record) id(rows map[string]int) string {
	c := rec.table.find(roleID)
	id := rec.text(roleID, "/id")
	switch first, repeated := rows[id]; {
	case c == nil:
		return fmt.Sprint("row ", rec.row.number)
	case id == "" && c.loose:
		return fmt.Sprint("row ", rec.row.number)
	case id == "":
		rec.reject(model.CodeRequired, c, "is empty, but every row needs an id")
	case repeated:
		rec.reject(model.CodeRepeatedID, c, "the id %.60q is already in row %d", id, first)
	default:
		rows[id] = rec.row.number
	}
	return id
}

func partsList(c rune) bool { return strings.ContainsRune(",;|\n", c) }

func (rec *record) list(of role, field string) (items []string) {
	for item := range strings.FieldsFuncSeq(rec.text(of, field), partsList) {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// skillList reads skills in any letter case, and spells each as it was first written.
func (rec *record) skillList() (skills []string) {
	for _, skill := range rec.list(roleSkills, "/skills") {
		key := strings.ToLower(strings.Join(strings.Fields(skill), " "))
		if rec.skills[key] == "" {
			rec.skills[key] = skill
		}
		if !slices.Contains(skills, rec.skills[key]) {
			skills = append(skills, rec.skills[key])
		}
	}
	return skills
}

// amount reads a plain number or a sum of money.
func (rec *record) amount(of role, field string) *float64 {
	c := rec.table.find(of)
	v, given := rec.cell(c, field)
	if !given {
		return nil
	}
	value, suffix, err := parseNumber(v, rec.table.marksOf(c))
	if err == nil && suffix != "" && !currencies[suffix] {
		err = errNotNumber
	}
	if !rec.check(c, err) {
		return nil
	}
	return &value
}

func (rec *record) integer(of role, field string) *int {
	value := rec.amount(of, field)
	if value == nil {
		return nil
	}
	if *value != math.Trunc(*value) || math.Abs(*value) > math.MaxInt32 {
		rec.check(rec.table.find(of), errors.New("is not a whole number up to 2147483647"))
		return nil
	}
	return new(int(*value))
}

// measure reads seconds, metres or km/h.
func (rec *record) measure(of role, field string) *float64 {
	c := rec.table.find(of)
	v, given := rec.cell(c, field)
	if !given {
		return nil
	}
	value, err := parseMeasure(v, unitDimensions[of], c.unit, rec.table.marksOf(c))
	if unitDimensions[of] == duration {
		value, err = parseDuration(v, c.unit, rec.table.marksOf(c))
	}
	if !rec.check(c, err) {
		return nil
	}
	return &value
}

// answer reads yes or no.
func (rec *record) answer(of role, fallback bool) bool {
	text := rec.text(of, "")
	answer, known := answers[folded(text)]
	if text != "" && !known {
		rec.check(rec.table.find(of), errors.New("is neither yes nor no"))
	}
	return answer || !known && fallback
}

func (rec *record) time(c *column, v cell, opens *model.Time) *model.Time {
	if v.text == "" {
		return nil
	}
	m, known := c.moments[v]
	if !known {
		var err error
		if m, err = parseMoment(v, c.unit, rec.table.marksOf(c)); !rec.check(c, err) {
			return nil
		}
		if c.moments == nil {
			c.moments = map[cell]moment{}
		}
		c.moments[v] = m
	}
	target := new(model.Time)
	rec.times = append(rec.times, pendingTime{m, target, rec.place(c), opens})
	return target
}

// window reads two columns of times.
func (rec *record) window(opens, closes *column, field string) model.Window {
	from, _ := rec.cell(opens, field)
	to, _ := rec.cell(closes, field)
	start := rec.time(opens, from, nil)
	return model.Window{Start: start, End: rec.time(closes, to, start)}
}

// span reads one window that is written as a range.
func (rec *record) span(c *column, text string) model.Window {
	from, to, err := splitRange(text)
	if !rec.check(c, err) {
		return model.Window{}
	}
	start := rec.time(c, cell{text: from}, nil)
	return model.Window{Start: start, End: rec.time(c, cell{text: to}, start)}
}
