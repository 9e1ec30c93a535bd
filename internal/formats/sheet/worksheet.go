package sheet

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// The library opens a workbook and reads its styles, but its cells are read here. The library's streaming reader
// tells neither a cell's type nor its style, and its other readers expand a sheet to its full rectangle in memory.

const (
	usualSharedStrings = "xl/sharedStrings.xml"
	// A long text counts as one more cell for every so many bytes, since any number of cells may share it.
	bytesPerCell = 64
)

// parts are what the worksheets of one workbook share.
type parts struct {
	book *excelize.File
	// paths are by the id of their relationship to the workbook.
	paths    map[string]string
	strings  []string
	formats  map[string]numberFormat
	from1904 bool
}

func openParts(book *excelize.File, mostCells int) (*parts, error) {
	properties, _ := book.GetWorkbookProps() // without them, dates count from 1900
	p := &parts{book: book, paths: map[string]string{}, formats: map[string]numberFormat{}, from1904: properties.Date1904 != nil && *properties.Date1904}
	sharedStrings := ""
	err := p.walk("xl/_rels/workbook.xml.rels", func(element xml.StartElement) error {
		target := path.Join("xl", strings.TrimPrefix(attribute(element, "Target"), "/xl/"))
		if p.paths[attribute(element, "Id")] = target; strings.HasSuffix(attribute(element, "Type"), "/sharedStrings") {
			sharedStrings = target
		}
		return nil
	}, func(string, string) error { return nil })
	if err != nil || sharedStrings == "" {
		return p, err
	}
	return p, p.walk(sharedStrings, func(xml.StartElement) error { return nil }, func(name, text string) error {
		if name == "si" {
			p.strings = append(p.strings, tidy(unescape(text)))
		}
		if len(p.strings) > mostCells {
			return errTooManyCells
		}
		return nil
	})
}

// walk reports where each element of a part begins and ends. With the end of a cell or of a shared string comes its
// text: that of its v and t elements, but for phonetic hints.
func (p *parts) walk(name string, begin func(xml.StartElement) error, end func(name, text string) error) error {
	if strings.EqualFold(name, usualSharedStrings) { // the library files it under this spelling
		name = usualSharedStrings
	}
	content, _ := p.book.Pkg.Load(name)
	data, _ := content.([]byte)
	decoder := xml.NewDecoder(bytes.NewReader(data))
	decoder.CharsetReader = p.book.CharsetReader
	var text []byte
	depth, inText, phonetic := 0, false, false
	for {
		token, err := decoder.RawToken()
		switch element := token.(type) {
		case xml.StartElement:
			local := element.Name.Local
			depth, phonetic = depth+1, phonetic || local == "rPh"
			inText, err = !phonetic && (local == "v" || local == "t"), begin(element)
		case xml.CharData:
			if inText {
				text = append(text, element...)
			}
		case xml.EndElement:
			local, whole := element.Name.Local, ""
			if depth, inText, phonetic = depth-1, false, phonetic && local != "rPh"; local == "c" || local == "si" {
				whole, text = string(text), text[:0]
			}
			if err = end(local, whole); depth == 0 {
				return err
			}
		}
		if errors.Is(err, io.EOF) && len(data) > 0 {
			return io.ErrUnexpectedEOF
		} else if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// escapedCharacter is how a workbook writes what XML can't hold, such as _x000D_.
var escapedCharacter = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedCharacter.ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16)
		return string(rune(code))
	})
}

// worksheetReader fills a grid from a worksheet's XML.
type worksheetReader struct {
	*parts
	grid     *grid
	mostRows int
	// cellBudget is how many more cells the workbook may hold.
	cellBudget *int

	row    row
	hidden bool
	// The rest describe the cell that is open.
	column            int
	valueType, style  string
	formula, hasValue bool
}

func (p *parts) readWorksheet(g *grid, mostRows int, cellBudget *int) error {
	w := worksheetReader{parts: p, grid: g, mostRows: mostRows, cellBudget: cellBudget}
	for _, sheet := range p.book.WorkBook.Sheets.Sheet {
		if sheet.Name == g.worksheet {
			return p.walk(p.paths[sheet.ID], w.begin, w.end)
		}
	}
	return nil
}

func (w *worksheetReader) begin(element xml.StartElement) error {
	switch element.Name.Local {
	case "row":
		w.row, w.column = row{number: w.row.number + 1}, -1
		if number, err := strconv.Atoi(attribute(element, "r")); err == nil {
			w.row.number = number
		}
		w.hidden, _ = strconv.ParseBool(attribute(element, "hidden"))
	case "c":
		w.column++
		if column, err := excelize.ColumnNameToNumber(strings.TrimRight(attribute(element, "r"), "0123456789")); err == nil {
			w.column = column - 1
		}
		w.valueType, w.style, w.formula, w.hasValue = attribute(element, "t"), attribute(element, "s"), false, false
	case "f":
		w.formula = true
	case "v":
		w.hasValue = true
	case "mergeCell":
		return w.merge(attribute(element, "ref"))
	}
	return nil
}

func (w *worksheetReader) end(name, text string) error {
	switch {
	case name == "c":
		value, err := w.value(text)
		if err != nil || value == (cell{}) {
			return err
		}
		return w.put(&w.row, w.column, value)
	case name == "row" && slices.ContainsFunc(w.row.cells, func(c cell) bool { return c.text != "" }):
		if w.grid.rows = append(w.grid.rows, w.row); len(w.grid.rows) > w.mostRows {
			return errTooManyCells
		}
		if w.hidden {
			w.grid.hidden++
		}
	}
	return nil
}

func (w *worksheetReader) put(r *row, column int, value cell) error {
	missing := max(column+1-len(r.cells), 0)
	if *w.cellBudget -= max(missing, 1) + len(value.text)/bytesPerCell; *w.cellBudget < 0 || column >= maxColumns || column < 0 {
		return errTooManyCells
	}
	r.cells = append(r.cells, make([]cell, missing)...)
	r.cells[column] = value
	return nil
}

func (w *worksheetReader) value(text string) (cell, error) {
	switch {
	case text == "" && w.formula && (w.valueType != "str" || !w.hasValue): // a formula's result may be the empty text
		return cell{kind: uncalculated}, nil
	case text == "":
		return cell{}, nil
	case w.valueType == "s":
		index, err := strconv.Atoi(strings.TrimSpace(text))
		if err != nil || index < 0 || index >= len(w.strings) {
			return cell{}, errors.New("a cell refers to a text that is missing")
		}
		return cell{text: w.strings[index]}, nil
	case w.valueType == "b":
		return cell{text: strings.ToUpper(strconv.FormatBool(text != "0"))}, nil
	case w.valueType == "" || w.valueType == "n":
		if number, err := strconv.ParseFloat(text, 64); err == nil {
			return w.format().spell(number, w.from1904), nil
		}
	}
	return cell{text: tidy(unescape(text))}, nil
}

func (w *worksheetReader) format() numberFormat {
	format, known := w.formats[w.style]
	if !known {
		id, _ := strconv.Atoi(w.style) // none is style 0
		format = formatOf(w.book, id)
		w.formats[w.style] = format
	}
	return format
}

// merge repeats a value down the rows that its cell spans, as a reader of the sheet would.
func (w *worksheetReader) merge(reference string) error {
	from, to, _ := strings.Cut(reference, ":")
	column, top, errFrom := excelize.CellNameToCoordinates(from)
	_, bottom, errTo := excelize.CellNameToCoordinates(to)
	rows := w.grid.rows
	first, found := slices.BinarySearchFunc(rows, top, func(r row, number int) int { return r.number - number })
	if errFrom != nil || errTo != nil || !found || rows[first].at(column-1).text == "" {
		return nil
	}
	for i := first + 1; i < len(rows) && rows[i].number <= bottom; i++ {
		if err := w.put(&rows[i], column-1, rows[first].cells[column-1]); err != nil {
			return err
		}
	}
	return nil
}
