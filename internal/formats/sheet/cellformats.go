package sheet

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// The library's streaming reader gives a cell's value but not its type or style, and its other readers expand a
// sheet to its full rectangle in memory. So a second pass over the sheet's XML reads those, and the merged ranges.

// numberFormat is what a cell's style says about the meaning of its number.
type numberFormat struct {
	temporal bool
	// mask is a format such as 000 or "A-"0000, which makes a number an id.
	mask string
}

var (
	formatLiterals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]hms][^\]]*\]|general`)
	idMask         = regexp.MustCompile(`^(?:"[^"0]*"|\\[^0]|[- ])*0(?:0|"[^"0]*"|\\[^0]|[- ])*0$`)
)

func formatOf(book *excelize.File, styleID int) numberFormat {
	style, err := book.GetStyle(styleID)
	switch {
	case err != nil:
		return numberFormat{}
	case style.CustomNumFmt == nil:
		id := style.NumFmt // the built-in dates and times, with those of East Asia and Thailand
		return numberFormat{temporal: id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 45 && id <= 47 || id >= 50 && id <= 58 || id >= 71 && id <= 81}
	case idMask.MatchString(*style.CustomNumFmt):
		return numberFormat{mask: strings.NewReplacer(`"`, "", `\`, "").Replace(*style.CustomNumFmt)}
	}
	return numberFormat{temporal: strings.ContainsAny(formatLiterals.ReplaceAllString(strings.ToLower(*style.CustomNumFmt), ""), "ymdhs")}
}

// spell returns a stored number as unambiguous text.
func (f numberFormat) spell(value float64, from1904 bool) cell {
	const firstDate, lastDate = 366, 2_958_465 // below the first it is a time or a duration; the last is in 9999
	seconds := math.Round(value * secondsPerDay)
	switch {
	case f.temporal && value >= 0 && value < firstDate:
		return cell{text: fmt.Sprintf("%02d:%02d:%02d", int(seconds)/3600, int(seconds)/60%60, int(seconds)%60)}
	case f.temporal && value >= firstDate && value < lastDate:
		epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
		if from1904 {
			epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		}
		return cell{text: time.Unix(epoch.Unix()+int64(seconds), 0).UTC().Format(time.DateTime)}
	case f.mask != "" && value >= 0 && value < 1e15 && value == math.Trunc(value):
		return cell{text: fillMask(f.mask, strconv.FormatInt(int64(value), 10))}
	}
	// Excel keeps 15 digits, and saves the noise beyond them.
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 15, 64), 64)
	return cell{strconv.FormatFloat(value, 'f', -1, 64), stored}
}

func fillMask(mask, digits string) string {
	filled, first := []byte(mask), strings.IndexByte(mask, '0')
	for i := len(filled) - 1; i >= 0 && digits != ""; i-- {
		if filled[i] == '0' {
			filled[i], digits = digits[len(digits)-1], digits[:len(digits)-1]
		}
	}
	return string(filled[:first]) + digits + string(filled[first:])
}

func part(book *excelize.File, path string) []byte {
	content, _ := book.Pkg.Load(path)
	data, _ := content.([]byte)
	return data
}

func worksheetXML(book *excelize.File, name string) ([]byte, error) {
	var relationships struct {
		List []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	if err := xml.Unmarshal(part(book, "xl/_rels/workbook.xml.rels"), &relationships); err != nil {
		return nil, err
	}
	for _, sheet := range book.WorkBook.Sheets.Sheet {
		for _, related := range relationships.List {
			if sheet.Name == name && related.ID == sheet.ID {
				return part(book, "xl/"+strings.TrimPrefix(strings.TrimPrefix(related.Target, "/"), "xl/")), nil
			}
		}
	}
	return nil, errors.New("its part is missing")
}

// formatter walks a worksheet's XML beside the grid of its values.
type formatter struct {
	book     *excelize.File
	grid     *grid
	from1904 bool
	formats  map[string]numberFormat

	rowNumber, column int
	// current is nil in a row without values.
	current           *row
	valueType         string
	formula, hasValue bool
	// mergeBudget bounds the cells that merged ranges may fill.
	mergeBudget int
}

func applyFormats(book *excelize.File, g *grid) error {
	data, err := worksheetXML(book, g.worksheet)
	if err != nil {
		return err
	}
	properties, _ := book.GetWorkbookProps() // without them, dates count from 1900
	f := formatter{book: book, grid: g, from1904: properties.Date1904 != nil && *properties.Date1904, formats: map[string]numberFormat{}, mergeBudget: len(data)}
	for decoder, closed := xml.NewDecoder(bytes.NewReader(data)), false; ; {
		token, err := decoder.RawToken()
		switch element := token.(type) {
		case xml.StartElement:
			f.begin(&element)
		case xml.EndElement:
			if closed = closed || element.Name.Local == "sheetData"; element.Name.Local == "c" {
				f.endCell()
			}
		}
		switch {
		case errors.Is(err, io.EOF) && closed:
			return nil
		case errors.Is(err, io.EOF):
			return io.ErrUnexpectedEOF
		case err != nil:
			return err
		case f.mergeBudget < 0:
			return errTooManyCells
		}
	}
}

func attribute(element *xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (g *grid) indexOfRow(number int) (index int, found bool) {
	return slices.BinarySearchFunc(g.rows, number, func(r row, number int) int { return r.number - number })
}

func (f *formatter) begin(element *xml.StartElement) {
	switch element.Name.Local {
	case "row":
		f.rowNumber, f.column, f.current = f.rowNumber+1, -1, nil
		if number, err := strconv.Atoi(attribute(element, "r")); err == nil {
			f.rowNumber = number
		}
		if i, found := f.grid.indexOfRow(f.rowNumber); found {
			f.current = &f.grid.rows[i]
		}
	case "c":
		f.column++
		if column, _, err := excelize.CellNameToCoordinates(attribute(element, "r")); err == nil {
			f.column = column - 1
		}
		f.valueType, f.formula, f.hasValue = attribute(element, "t"), false, false
		f.formatCell(attribute(element, "s"))
	case "f":
		f.formula = true
	case "v":
		f.hasValue = true
	case "mergeCell":
		f.merge(attribute(element, "ref"))
	}
}

func (f *formatter) cell() *cell {
	if f.current == nil || f.column < 0 || f.column >= len(f.current.cells) {
		return nil
	}
	return &f.current.cells[f.column]
}

func (f *formatter) formatCell(style string) {
	c := f.cell()
	if c == nil || f.valueType != "" && f.valueType != "n" {
		return
	}
	format, known := f.formats[style]
	if !known {
		id, _ := strconv.Atoi(style) // none is style 0
		format = formatOf(f.book, id)
		f.formats[style] = format
	}
	if value, err := strconv.ParseFloat(c.text, 64); err == nil {
		*c = format.spell(value, f.from1904)
	}
}

// endCell tells a formula that was never calculated from one whose result is the empty text.
func (f *formatter) endCell() {
	if c := f.cell(); c != nil && f.formula && c.text == "" && (f.valueType != "str" || !f.hasValue) {
		c.kind = uncalculated
	}
}

// merge repeats a value down the rows that its cell spans, as a reader of the sheet would.
func (f *formatter) merge(reference string) {
	from, to, _ := strings.Cut(reference, ":")
	column, top, errFrom := excelize.CellNameToCoordinates(from)
	_, bottom, errTo := excelize.CellNameToCoordinates(to)
	first, found := f.grid.indexOfRow(top)
	if errFrom != nil || errTo != nil || !found || f.grid.rows[first].at(column-1).text == "" {
		return
	}
	for i := first + 1; i < len(f.grid.rows) && f.grid.rows[i].number <= bottom && f.mergeBudget >= 0; i++ {
		r := &f.grid.rows[i]
		missing := max(column-len(r.cells), 0)
		r.cells = append(r.cells, make([]cell, missing)...)
		r.cells[column-1] = f.grid.rows[first].cells[column-1]
		f.mergeBudget -= 1 + missing
	}
}
