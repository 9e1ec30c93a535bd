package sheet

import (
	_ "embed"
	"encoding/csv"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// The templates are a small day to type over.
var (
	//go:embed template/orders.csv
	OrdersTemplate string
	//go:embed template/vehicles.csv
	VehiclesTemplate string
)

// WriteTemplate writes both templates as the two sheets of a workbook.
func WriteTemplate(w io.Writer) error {
	book := excelize.NewFile()
	defer book.Close()
	_, err := book.NewSheet("Vehicles")
	if err = errors.Join(err, book.SetSheetName("Sheet1", "Orders")); err != nil {
		return err
	}
	if err = errors.Join(fillTemplate(book, "Orders", OrdersTemplate), fillTemplate(book, "Vehicles", VehiclesTemplate)); err != nil {
		return err
	}
	return book.Write(w)
}

func fillTemplate(book *excelize.File, name, template string) error {
	const textFormat, clockFormat = 49, 20
	records, readErr := csv.NewReader(strings.NewReader(template)).ReadAll()
	text, textErr := book.NewStyle(&excelize.Style{NumFmt: textFormat})
	clock, clockErr := book.NewStyle(&excelize.Style{NumFmt: clockFormat})
	bold, boldErr := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	err := errors.Join(readErr, textErr, clockErr, boldErr)
	if err != nil {
		return err
	}
	for j, heading := range records[0] {
		letter := columnLetter(j)
		isText, isClock := heading == "id" || heading == "phone", strings.HasSuffix(heading, " start") || strings.HasSuffix(heading, " end")
		if isText { // so that typed ids keep their leading zeros
			err = errors.Join(err, book.SetColStyle(name, letter, text))
		} else if isClock {
			err = errors.Join(err, book.SetColStyle(name, letter, clock))
		}
		for i, record := range records {
			var value any = record[j]
			if number, notNumber := strconv.ParseFloat(record[j], 64); notNumber == nil && !isText {
				value = number
			} else if at, notTime := parseMoment(cell{text: record[j]}, unit{}, 0); notTime == nil && isClock {
				value = at.seconds / secondsPerDay
			}
			err = errors.Join(err, book.SetCellValue(name, letter+strconv.Itoa(i+1), value))
		}
	}
	return errors.Join(err, book.SetRowStyle(name, 1, 1, bold), book.SetColWidth(name, "A", columnLetter(len(records[0])-1), 16),
		book.SetPanes(name, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
}
