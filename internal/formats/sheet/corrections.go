package sheet

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/model"
)

// maxCorrections is far more than anyone mends by hand.
const maxCorrections = 10_000

// Correction replaces one cell, or leaves a row out, without a change to the file.
type Correction struct {
	// Sheet is "orders" or "vehicles".
	Sheet string `json:"sheet"`
	// Row and Column are as a spreadsheet program shows them: 5 and "C".
	Row    int    `json:"row"`
	Column string `json:"column,omitempty"`
	Value  string `json:"value,omitempty"`
	Skip   bool   `json:"skip,omitempty"`
}

// Corrections apply in their order.
type Corrections []Correction

// ReadCorrections decodes a list of corrections in JSON.
func ReadCorrections(data []byte) (*Corrections, error) {
	var list Corrections
	if err := decodeStrictly(data, &list); err != nil {
		return nil, fmt.Errorf(`it must be JSON such as [{"sheet": "orders", "row": 5, "column": "C", "value": "7"}]: %w`, err)
	}
	if len(list) > maxCorrections {
		return nil, fmt.Errorf("it has more corrections than the limit of %d", maxCorrections)
	}
	for i, c := range list {
		number, err := excelize.ColumnNameToNumber(c.Column)
		switch {
		case c.Sheet != orderHeadings.noun && c.Sheet != vehicleHeadings.noun:
			return nil, fmt.Errorf("correction %d needs the sheet orders or vehicles", i+1)
		case c.Skip && (c.Column != "" || c.Value != ""):
			return nil, fmt.Errorf("correction %d skips its row, so it can't have a column or a value", i+1)
		case !c.Skip && (err != nil || number > maxColumns):
			return nil, fmt.Errorf("correction %d needs a column's letter, such as C", i+1)
		}
	}
	return &list, nil
}

// maxSettingBytes bounds a mapping or a list of corrections.
const maxSettingBytes = 2 << 20

func decodeStrictly(data []byte, value any) error {
	if len(data) > maxSettingBytes {
		return fmt.Errorf("it is larger than the limit of %d bytes", maxSettingBytes)
	}
	decoder := json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(document.UTF8(data), []byte("\ufeff"))))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(value); err != nil {
		return err
	}
	if decoder.More() {
		return errors.New("something follows its end")
	}
	return nil
}

func (list *Corrections) of(h *headings) (own []Correction) {
	for _, c := range orZero(list) {
		if c.Sheet == h.noun {
			own = append(own, c)
		}
	}
	return own
}

// correct makes the user's corrections in the rows below a header.
func (r *reader) correct(t *table) {
	skipped := map[int]bool{}
	for _, c := range r.options.Corrections.of(t.headings) {
		i, found := slices.BinarySearchFunc(t.rows, c.Row, func(source row, number int) int { return source.number - number })
		switch {
		case !found:
			r.fail(model.CodeInvalidValue, place{table: t}, "a correction names row %d, which is not a filled row below the header", c.Row)
		case c.Skip:
			skipped[c.Row] = true
			r.warn(CodeSkippedRow, place{t, c.Row, nil}, "left out of the day, as you asked")
		default:
			number, _ := excelize.ColumnNameToNumber(c.Column) // ReadCorrections has checked it
			cells := make([]cell, max(number, len(t.rows[i].cells)))
			copy(cells, t.rows[i].cells)
			cells[number-1] = cell{text: tidy(c.Value)}
			t.rows[i].cells = cells
		}
	}
	t.rows = slices.DeleteFunc(t.rows, func(source row) bool { return skipped[source.number] })
}

// rewrite returns the correction that puts a text into a cell.
func rewrite(at place, text string) Correction {
	return Correction{Sheet: at.table.headings.noun, Row: at.row, Column: columnLetter(at.column.index), Value: text}
}
