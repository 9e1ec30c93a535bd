package grid

import (
	"bytes"
	"encoding/csv"
	"io"
	"regexp"
	"unicode"
)

var (
	// A spreadsheet may split on semicolons or tabs, whatever the file's separator, so a formula may begin after one.
	formulaStart   = regexp.MustCompile(`(^|[;\t\r\n])([\s\p{Z}"]*[-=+@＝＋－＠])`)
	negativeNumber = regexp.MustCompile(`^-\d+(\.\d+)?$`)
)

// WriteCSV writes the header and the rows. Text that a spreadsheet would take for a formula gets an apostrophe in
// front. A file with more than ASCII begins with a byte-order mark, without which Excel misreads UTF-8.
func (t Table) WriteCSV(w io.Writer) error {
	records := make([][]string, 1, len(t.Rows)+1)
	for _, name := range t.Header {
		records[0] = append(records[0], neutralise(name))
	}
	for _, row := range t.Rows {
		record := make([]string, len(row))
		for i, cell := range row {
			record[i] = cell.Text
			if cell.Value == nil {
				record[i] = neutralise(cell.Text)
			}
		}
		records = append(records, record)
	}

	var file bytes.Buffer
	if err := csv.NewWriter(&file).WriteAll(records); err != nil {
		return err
	}
	if bytes.ContainsFunc(file.Bytes(), func(r rune) bool { return r > unicode.MaxASCII }) {
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	_, err := file.WriteTo(w)
	return err
}

func neutralise(text string) string {
	if text == "" || negativeNumber.MatchString(text) {
		return text
	}
	return formulaStart.ReplaceAllString(text, "$1'$2")
}
