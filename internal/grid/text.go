package grid

import (
	"bufio"
	"io"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// widestColumn keeps one long cell from padding every other row. Such a cell is written whole and pushes its row out.
const widestColumn = 48

// WriteText writes the table in aligned columns, with numbers to the right. A header of empty names is left out.
func (t Table) WriteText(w io.Writer) error {
	widths := make([]int, len(t.Header))
	numeric := make([]bool, len(t.Header))
	rows := t.Rows
	if strings.Join(t.Header, "") != "" {
		header := make([]Cell, len(t.Header))
		for i, name := range t.Header {
			header[i] = Text(name)
		}
		rows = append([][]Cell{header}, rows...)
	}
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], min(widestColumn, Width(Printable(cell.Text))))
			numeric[i] = numeric[i] || cell.Value != nil
		}
	}

	out := bufio.NewWriter(w)
	if t.Title != "" {
		_, _ = out.WriteString(Printable(t.Title) + "\n") // Flush reports the error.
	}
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			text := Printable(cell.Text)
			padding := strings.Repeat(" ", max(0, widths[i]-Width(text)))
			if numeric[i] {
				line.WriteString("  " + padding + text)
			} else {
				line.WriteString("  " + text + padding)
			}
		}
		_, _ = out.WriteString(strings.TrimRight(line.String(), " ") + "\n")
	}
	return out.Flush()
}

// Printable spells out the characters that a terminal would act on, such as escapes, line ends and changes of direction.
func Printable(text string) string {
	var safe strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			safe.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

// Width returns how many columns of a terminal the text takes.
func Width(text string) int {
	columns := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case r > unicode.MaxASCII && unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}
