package sheet

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"
)

// maxColumns bounds the width of a sheet.
const maxColumns = 1000

// cellKind says what the file itself knows about a cell.
type cellKind uint8

const (
	typed        cellKind = iota // text, to be read as a person would
	stored                       // a workbook's number, spelt with a decimal point
	uncalculated                 // a formula whose result was never saved
)

type cell struct {
	text string
	kind cellKind
}

// row is one that isn't empty. Its number is the one that a spreadsheet program shows.
type row struct {
	number int
	cells  []cell
}

func (r row) at(column int) cell {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return cell{}
}

// grid is the cells of one file or worksheet.
type grid struct {
	// name is the file's or the worksheet's, for messages.
	name string
	// worksheet is empty for a text file.
	worksheet string
	rows      []row
	// separator is 0 for a worksheet.
	separator rune
	// hidden counts the rows that a filter hides.
	hidden int
}

// add appends a row, unless it is empty.
func (g *grid) add(number int, texts []string) {
	cells := make([]cell, len(texts))
	for i, text := range texts {
		cells[i].text = tidy(text)
	}
	if slices.ContainsFunc(cells, func(c cell) bool { return c.text != "" }) {
		g.rows = append(g.rows, row{number, cells})
	}
}

// tidy drops what nobody sees: space around the text, padding NULs, and the choice between equal accents.
func tidy(text string) string {
	text = strings.TrimFunc(strings.ReplaceAll(text, "\x00", ""), func(c rune) bool {
		return unicode.IsSpace(c) || c == '\u200b' || c == '\u200e' || c == '\u200f' || c == '\ufeff'
	})
	return norm.NFC.String(text)
}

func columnLetter(index int) string {
	letter, _ := excelize.ColumnNumberToName(index + 1) // sheets are narrower than its limit
	return letter
}

// place names a cell, a row (without a column), a column (without a row) or a whole sheet.
type place struct {
	table  *table
	row    int
	column *column
}

func (p place) String() string {
	text := p.table.name
	if p.table.fromOptions && p.column != nil {
		return text + "'s " + p.column.heading
	}
	if p.row > 0 && !p.table.fromOptions {
		text += fmt.Sprintf(", row %d", p.row)
	}
	if p.column != nil {
		text += fmt.Sprintf(", column %s (%.60s)", columnLetter(p.column.index), p.column.heading)
	}
	return text
}
