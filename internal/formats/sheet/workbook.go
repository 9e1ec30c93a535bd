package sheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/lastleg/lastleg/model"
)

const (
	zipSignature = "PK\x03\x04"
	// Both an .xls file and a workbook with a password begin so.
	compoundSignature = "\xd0\xcf\x11\xe0"
)

// IsWorkbook reports whether the data begins as a spreadsheet program's own file does.
func IsWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, []byte(zipSignature)) || bytes.HasPrefix(data, []byte(compoundSignature))
}

var errTooManyCells = errors.New("too many cells")

// readWorkbook returns the visible worksheets.
func (r *reader) readWorkbook(name string, data []byte) (grids []*grid) {
	if !r.admitWorkbook(name, data) {
		return nil
	}
	defer func() {
		// The library indexes by numbers in the file, and a damaged one can make it panic.
		if cause := recover(); cause != nil {
			r.stop(model.CodeUnreadable, "%s is a damaged workbook: %v", name, cause)
		}
	}()
	most := r.limits.SpreadsheetBytes // for both limits, so that nothing goes to a temporary file
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: most, UnzipXMLSizeLimit: most})
	if err != nil {
		r.stop(model.CodeUnreadable, "%s is a damaged workbook: %s", name, err)
		return nil
	}
	defer book.Close()
	parts, err := openParts(book, r.limits.SpreadsheetCells)
	cellBudget := r.limits.SpreadsheetCells
	for _, worksheet := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(worksheet); visible && err == nil {
			g := &grid{name: fmt.Sprintf("%s, sheet %q", name, worksheet), worksheet: worksheet}
			grids, err = append(grids, g), parts.readWorksheet(g, r.mostRows(), &cellBudget)
		}
	}
	if errors.Is(err, errTooManyCells) {
		r.stop(model.CodeTooLarge, "%s is over the limit of %d rows, %d columns or %d cells", name, r.limits.Jobs, maxColumns, r.limits.SpreadsheetCells)
	} else if err != nil {
		r.stop(model.CodeUnreadable, "%s is a damaged workbook: %s", name, err)
	}
	return grids
}

// admitWorkbook goes by the archive's directory alone. Package zip refuses an entry that outgrows its stated size.
func (r *reader) admitWorkbook(name string, data []byte) bool {
	if !bytes.HasPrefix(data, []byte(zipSignature)) {
		r.stop(model.CodeUnreadable, "%s is an old .xls workbook or has a password: save it as .xlsx or CSV, without one", name)
		return false
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		r.stop(model.CodeUnreadable, "%s is a damaged or incomplete workbook: %s", name, err)
		return false
	}
	room := uint64(r.limits.SpreadsheetBytes)
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			r.stop(model.CodeTooLarge, "%s unpacks to more than the limit of %d bytes", name, r.limits.SpreadsheetBytes)
			return false
		}
		room -= part.UncompressedSize64
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return part.Name == "xl/workbook.xml" || part.Name == `xl\workbook.xml` }) {
		r.stop(model.CodeUnreadable, "%s is an archive, but not an .xlsx workbook: save it as .xlsx or CSV", name)
		return false
	}
	return true
}
