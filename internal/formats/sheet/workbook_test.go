package sheet_test

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/lastleg/lastleg/internal/formats/sheet"
	"github.com/lastleg/lastleg/model"
)

// book builds a workbook, and fails the test at any error.
type book struct {
	*excelize.File
	t testing.TB
}

func (b book) do(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

func newBook(t testing.TB, rows ...[]any) book {
	b := book{excelize.NewFile(), t}
	b.fill("Sheet1", rows...)
	return b
}

func (b book) fill(name string, rows ...[]any) {
	_, err := b.NewSheet(name)
	b.do(err)
	for i := range rows {
		b.do(b.SetSheetRow(name, fmt.Sprint("A", i+1), &rows[i]))
	}
}

func (b book) format(cell, code string) {
	style, err := b.NewStyle(&excelize.Style{CustomNumFmt: &code})
	b.do(err)
	b.do(b.SetCellStyle("Sheet1", cell, cell, style))
}

func (b book) text() string {
	data, err := b.WriteToBuffer()
	b.do(err)
	return data.String()
}

func TestTheTemplatesAgree(t *testing.T) {
	want, warnings, err := read(sheet.OrdersTemplate, withVehicles(sheet.VehiclesTemplate))
	expect(t, outcome(want, warnings, err), "{id:0001,name:Bakery,notes:{phone:020 0000001}", "id:chilled van")
	var workbook bytes.Buffer
	if err := sheet.WriteTemplate(&workbook); err != nil {
		t.Fatal(err)
	}
	if got, _, err := read(workbook.String(), sheet.Options{}); !reflect.DeepEqual(got, want) {
		t.Errorf("the workbook gives %s", outcome(got, nil, err))
	}
}

func TestExcelsOwnValues(t *testing.T) {
	for _, from1904 := range []bool{false, true} {
		b := newBook(t)
		b.do(b.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
		b.fill("Sheet1", []any{"Monday"}, nil, []any{"id", "lat", "lon", "kg", "service", "from", "to", "sent"},
			[]any{7, 43.73471, 7.4, 1.234, 5.0 / 1440, time.Date(2027, 1, 4, 9, 0, 0, 0, time.UTC), 26.0 / 24, time.Date(2027, 1, 2, 0, 0, 0, 0, time.UTC)},
			[]any{123456789012345, 43.7, 7.4, 0.1 + 0.7, nil, 9.5 / 24, "1:00 PM"})
		for cell, code := range map[string]string{"A4": `"A-"000`, "B4": "0.0", "D4": `0 "kgs"`, "E4": "mm:ss", "G4": "[h]:mm", "F5": "[$-409]h:mm AM/PM"} {
			b.format(cell, code)
		}
		expect(t, outcome(read(b.text(), vans)), "{id:A-007,lat:43.73471", "sent:2027-01-02",
			"service:300,windows:[{start:09:00,end:26:00}],delivery:{kg:1.234}", "id:123456789012345", "[{start:09:30,end:13:00}],delivery:{kg:0.8}")
	}
}

func TestWorkbooks(t *testing.T) {
	orders := [][]any{{"id", "lat", "lon", "kg", "to"}, {"a", 43, 7, 1, "9:00"}, {"b", 43, 7, 2}}
	for want, change := range map[string]func(book){
		"location:b,windows:[{end:09:00}]":            func(b book) { b.do(b.MergeCell("Sheet1", "E2", "E3")) },
		"1 hidden rows were read":                     func(b book) { b.do(b.SetRowVisible("Sheet1", 3, false)) },
		`sheet "Read me": this sheet was not read`:    func(b book) { b.fill("Read me", []any{"Hello"}) },
		`sheet "Orders": "id" is id`:                  func(b book) { b.fill("Orders", orders...) },
		"FAULT may both hold the orders":              func(b book) { b.fill("Tuesday", orders...) },
		"FAULT row 3, column E (to): holds a formula": func(b book) { b.do(b.SetCellFormula("Sheet1", "E3", "E2")) },
		"FAULT row 2, column D (kg): \"24:00:00\"":    func(b book) { b.format("D2", "d-mmm") },
		"FAULT 1000 columns":                          func(b book) { b.do(b.SetCellValue("Sheet1", "XFD2", 1)) },
	} {
		b := newBook(t, orders...)
		change(b)
		expect(t, outcome(read(b.text(), vans)), want)
	}
	whole := newBook(t, orders...).text()
	expect(t, outcome(read(whole[:len(whole)/2], vans)), "FAULT damaged or incomplete")
	expect(t, outcome(read("\xd0\xcf\x11\xe0", vans)), "FAULT old .xls")
}

func TestAWorkbookThatUnpacksTooFarIsRefused(t *testing.T) {
	data, limits := newBook(t, []any{strings.Repeat("a", 30_000)}).text(), model.Limits{SpreadsheetBytes: 25_000}
	_, _, err := sheet.Read(sheet.File{Data: []byte(data)}, vans, limits)
	if !errors.Is(err, model.ErrTooLarge) || !strings.Contains(err.Error(), "unpacks") {
		t.Errorf("%d packed bytes gave %v", len(data), err)
	}
}

func BenchmarkWorkbookOf30000Rows(b *testing.B) {
	rows := [][]any{{"id", "name", "lat", "lon", "kg", "service (min)", "from", "to", "address", "phone"}}
	for i := range 30_000 {
		rows = append(rows, []any{fmt.Sprintf("%06d", i), fmt.Sprint("Customer ", i), 43 + float64(i)/1e5, 7 + float64(i%173)/1e3,
			float64(i%400) / 8, 5, 9 * time.Hour, 12 * time.Hour, fmt.Sprint(i, " High Street"), fmt.Sprint("020 ", i)})
	}
	text := newBook(b, rows...).text()
	b.ReportAllocs()
	for b.Loop() {
		if problem, _, err := read(text, vans); err != nil || len(problem.Orders) != 30_000 {
			b.Fatal(err)
		}
	}
}
