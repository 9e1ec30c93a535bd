package render

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/lastleg/lastleg/internal/grid"
)

// writeXLSX writes a summary, a sheet for each driver and remote operator, and one of the jobs left out.
func writeXLSX(w io.Writer, p *plan) (err error) {
	book, err := newWorkbook()
	if err != nil {
		return err
	}
	book.title = strings.TrimSuffix(p.title()+" · "+p.caseTitle(), " · ")
	defer func() { err = errors.Join(err, book.file.Close()) }()

	if err := book.addSheet("Summary", append([]grid.Table{p.totalsTable()}, p.overview()...)...); err != nil {
		return err
	}
	var drivers []route
	var leftOut []entry
	entries := map[unit][]entry{}
	for _, d := range p.days {
		for _, r := range d.routes {
			key := unitOf(r.Route)
			if _, seen := entries[key]; !seen {
				drivers = append(drivers, r)
			}
			entries[key] = append(entries[key], p.entries(r)...)
		}
		leftOut = append(leftOut, p.leftOut(d)...)
	}
	for _, r := range drivers {
		if err := book.addSheet(r.title(), p.timetable(entries[unitOf(r.Route)]).Without(routeIdentity...).Compact()); err != nil {
			return err
		}
	}
	for _, table := range p.operatorTables() {
		name := table.Title
		table.Title = ""
		if err := book.addSheet(name, table); err != nil {
			return err
		}
	}
	if len(leftOut) > 0 {
		if err := book.addSheet("Unassigned", p.timetable(leftOut).Without("type").Compact()); err != nil {
			return err
		}
	}
	return book.file.Write(w)
}

type workbook struct {
	file *excelize.File
	// title heads every printed page, beside the sheet's own name.
	title string
	// taken holds the sheets' names in lower case.
	taken                            map[string]bool
	heading, text, clockTime, moment int
}

func newWorkbook() (*workbook, error) {
	book := &workbook{file: excelize.NewFile(), taken: map[string]bool{"history": true}} // Excel reserves that name.
	// A cell formatted as text stays text even when someone edits it, so nothing that a user wrote becomes a formula.
	const textFormat = 49
	for _, style := range []struct {
		id *int
		excelize.Style
	}{
		{&book.heading, excelize.Style{NumFmt: textFormat, Font: &excelize.Font{Bold: true}}},
		{&book.text, excelize.Style{NumFmt: textFormat}},
		{&book.clockTime, excelize.Style{CustomNumFmt: new("[hh]:mm:ss")}},
		{&book.moment, excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm:ss")}},
	} {
		var err error
		if *style.id, err = book.file.NewStyle(&style.Style); err != nil {
			return nil, err
		}
	}
	return book, nil
}

// addSheet writes tables one below the other, leaving out those without rows.
func (b *workbook) addSheet(wanted string, tables ...grid.Table) error {
	name, err := b.newSheet(wanted)
	if err != nil {
		return err
	}
	var rows [][]any
	for _, table := range tables {
		rows = append(rows, b.rows(table)...)
	}
	if len(rows) == 0 {
		return nil
	}
	widths := columnWidths(tables)
	if err := b.setUp(name, len(widths), len(rows)-1); err != nil { // The last row is empty.
		return err
	}
	if err := b.headPages(name, wanted, len(tables) == 1); err != nil {
		return err
	}
	sheet, err := b.file.NewStreamWriter(name)
	if err != nil {
		return err
	}
	if len(tables) == 1 {
		if err := sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
			return err
		}
	}
	for i, width := range slices.Backward(widths) { // The writer puts each before the others, and Excel wants them in order.
		if err := sheet.SetColWidth(i+1, i+1, float64(width)); err != nil {
			return err
		}
	}
	for i, row := range rows[:len(rows)-1] {
		if err := sheet.SetRow(fmt.Sprintf("A%d", i+1), row); err != nil {
			return err
		}
	}
	return sheet.Flush()
}

// setUp fits a sheet to the width of a page, and states its size, which some readers take on trust.
func (b *workbook) setUp(name string, columns, rows int) error {
	corner, err := excelize.CoordinatesToCellName(columns, rows)
	return errors.Join(err,
		b.file.SetSheetDimension(name, "A1:"+corner),
		b.file.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		b.file.SetPageLayout(name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}))
}

// headPages has every printed page of a sheet say whose it is, and repeat the header of its one table.
func (b *workbook) headPages(name, whose string, oneTable bool) error {
	// An ampersand begins a code there, and Excel allows 255 characters in all.
	text := func(text string) string {
		return strings.ReplaceAll(fmt.Sprintf("%.50s", strings.Map(printable, text)), "&", "&&")
	}
	err := b.file.SetHeaderFooter(name, &excelize.HeaderFooterOptions{
		OddHeader: "&L&B" + text(whose) + "&R" + text(b.title), OddFooter: "&RPage &P of &N",
	})
	if err != nil || !oneTable {
		return err
	}
	return b.file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", Scope: name, RefersTo: "'" + name + "'!$1:$1"})
}

func printable(r rune) rune {
	if unicode.IsGraphic(r) {
		return r
	}
	return ' '
}

func (b *workbook) newSheet(wanted string) (string, error) {
	first := len(b.taken) == 1
	name := sheetName(wanted, "")
	for n := 2; b.taken[strings.ToLower(name)]; n++ {
		name = sheetName(wanted, fmt.Sprintf(" (%d)", n))
	}
	b.taken[strings.ToLower(name)] = true
	if first {
		return name, b.file.SetSheetName(b.file.GetSheetName(0), name)
	}
	_, err := b.file.NewSheet(name)
	return name, err
}

// sheetName keeps to Excel's rules for names. A long one loses its middle, since drivers' names differ at the end.
func sheetName(wanted, suffix string) string {
	name := []rune(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`[]:*?/\'`, r) || !unicode.IsGraphic(r) {
			return '_'
		}
		return r
	}, wanted) + suffix)
	const tail = 10
	if len(utf16.Encode(name)) <= excelize.MaxSheetNameLength {
		return string(name)
	}
	head, end := name[:min(len(name)-tail, excelize.MaxSheetNameLength)], "…"+string(name[len(name)-tail:])
	for len(utf16.Encode([]rune(string(head)+end))) > excelize.MaxSheetNameLength {
		head = head[:len(head)-1]
	}
	return string(head) + end
}

func columnWidths(tables []grid.Table) []int {
	const margin, widest = 2, 40
	var widths []int
	for _, table := range tables {
		for i, name := range table.Header {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			for _, row := range table.Rows {
				widths[i] = min(widest, max(widths[i], grid.Width(name)+margin, grid.Width(row[i].Text)+margin))
			}
		}
	}
	return widths
}

// rows returns a table's title, header and rows, and an empty row after them.
func (b *workbook) rows(table grid.Table) [][]any {
	if len(table.Rows) == 0 {
		return nil
	}
	var rows [][]any
	for _, headings := range [][]string{{table.Title}, table.Header} {
		if strings.Join(headings, "") == "" {
			continue
		}
		row := make([]any, len(headings))
		for i, heading := range headings {
			row[i] = excelize.Cell{StyleID: b.heading, Value: heading}
		}
		rows = append(rows, row)
	}
	for _, cells := range table.Rows {
		row := make([]any, len(cells))
		for i, cell := range cells {
			row[i] = b.cell(cell)
		}
		rows = append(rows, row)
	}
	return append(rows, nil)
}

func (b *workbook) cell(cell grid.Cell) any {
	const secondsADay, unixEpochDay = 86400, 25569 // Excel counts days from 1899-12-30, and has no time zones.
	switch value := cell.Value.(type) {
	case float64:
		return value
	case time.Duration:
		return excelize.Cell{StyleID: b.clockTime, Value: value.Seconds() / secondsADay}
	case time.Time:
		_, offset := value.Zone()
		return excelize.Cell{StyleID: b.moment, Value: unixEpochDay + float64(value.Unix()+int64(offset))/secondsADay}
	}
	if cell.Text == "" {
		return nil
	}
	return excelize.Cell{StyleID: b.text, Value: cell.Text}
}
