// Package grid holds tables of typed cells and writes them as aligned text or as CSV.
// A cell's text can't act on a terminal or become a formula in a spreadsheet.
package grid

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// Cell is one value as it is shown. The zero Cell is empty.
type Cell struct {
	Text string
	// Value is nil for free text. Otherwise it is what Text spells: a float64, time.Duration or time.Time.
	Value any
}

// Text returns a cell of free text.
func Text(text string) Cell { return Cell{Text: text} }

// Int returns a cell with a whole number.
func Int(n int) Cell { return Cell{Text: strconv.Itoa(n), Value: float64(n)} }

// Fixed returns a cell with exactly this many decimals, or an empty one for NaN or an infinity.
func Fixed(value float64, decimals int) Cell {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return Cell{}
	}
	text := strconv.FormatFloat(value, 'f', decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		text = strings.TrimPrefix(text, "-")
	}
	rounded, _ := strconv.ParseFloat(text, 64)
	return Cell{Text: text, Value: rounded}
}

// Number is Fixed without trailing zeros.
func Number(value float64, decimals int) Cell {
	cell := Fixed(value, decimals)
	if strings.Contains(cell.Text, ".") {
		cell.Text = strings.TrimSuffix(strings.TrimRight(cell.Text, "0"), ".")
	}
	return cell
}

// Table is rows of cells under a header. Every row is as long as the header.
type Table struct {
	Title  string
	Header []string
	Rows   [][]Cell
}

// Add appends a row, and fills it up with empty cells.
func (t *Table) Add(cells ...Cell) {
	t.Rows = append(t.Rows, append(cells, make([]Cell, len(t.Header)-len(cells))...))
}

// Compact returns the table without its empty columns, but for those named in keep.
func (t Table) Compact(keep ...string) Table {
	return t.filter(func(column int) bool {
		return slices.Contains(keep, t.Header[column]) ||
			slices.ContainsFunc(t.Rows, func(row []Cell) bool { return row[column].Text != "" })
	})
}

// Without returns the table without the named columns.
func (t Table) Without(names ...string) Table {
	return t.filter(func(column int) bool { return !slices.Contains(names, t.Header[column]) })
}

func (t Table) filter(keep func(column int) bool) Table {
	kept := Table{Title: t.Title, Rows: make([][]Cell, len(t.Rows))}
	for column, name := range t.Header {
		if !keep(column) {
			continue
		}
		kept.Header = append(kept.Header, name)
		for i, row := range t.Rows {
			kept.Rows[i] = append(kept.Rows[i], row[column])
		}
	}
	return kept
}
