package sheet

import (
	"slices"

	"github.com/lastleg/lastleg/internal/formats/internal/origin"
	"github.com/lastleg/lastleg/model"
)

// previewRows is how many of a sheet's first rows a preview shows, beside those that something is said about.
const previewRows = 5

// Preview shows how spreadsheets were read, so that the user can check and change that before a solve.
type Preview struct {
	Sheets   []SheetPreview `json:"sheets"`
	Errors   []Finding      `json:"errors"`
	Warnings []Finding      `json:"warnings"`
	origins  origin.Map[place]
}

// SheetPreview is one sheet, of orders or of vehicles.
type SheetPreview struct {
	Kind     string          `json:"kind"`
	Name     string          `json:"name"`
	RowCount int             `json:"row_count"`
	Columns  []ColumnPreview `json:"columns"`
	// Rows are the first ones, and those that a finding or a correction names.
	Rows []RowPreview `json:"rows"`
	// Meanings are what its columns can be mapped to.
	Meanings []Meaning `json:"meanings"`
}

// ColumnPreview says what a column was read as.
type ColumnPreview struct {
	Letter  string `json:"letter"`
	Heading string `json:"heading"`
	// Key names it in a mapping.
	Key     string `json:"key"`
	Meaning string `json:"meaning"`
	Unit    string `json:"unit,omitempty"`
	// Unclear marks an unused column that the user is asked about.
	Unclear bool `json:"unclear,omitempty"`
}

// MeaningText is the value that a mapping would give to read the column in the same way.
func (c ColumnPreview) MeaningText() string { return meaningText(c.Meaning, c.Unit) }

// RowPreview is a row's cells, after any corrections.
type RowPreview struct {
	Number int      `json:"number"`
	Cells  []string `json:"cells"`
}

// Finding is a fault or a warning, with as much of its place as it has.
type Finding struct {
	model.Fault
	Sheet  string `json:"sheet,omitempty"`
	Row    int    `json:"row,omitempty"`
	Column string `json:"column,omitempty"`
	// Field is the form's field that is at fault.
	Field string `json:"field,omitempty"`
	Fixes []Fix  `json:"fixes,omitempty"`
}

// Inspect reads spreadsheets as Read does, and shows how far it came.
func Inspect(orders File, options Options, limits model.Limits) Preview {
	r := readSheets(orders, options, limits)
	preview := Preview{Sheets: []SheetPreview{}, Errors: located(r.faults), Warnings: located(r.warnings), origins: r.origins}
	for _, t := range slices.Backward(r.opened) { // The vehicles are opened first.
		preview.Sheets = append(preview.Sheets, r.preview(t))
	}
	return preview
}

// Locate gives each of the later findings about the problem the row that its pointer leads to, if there is one.
func (p *Preview) Locate(faults []model.Fault) []Finding {
	list := make([]*finding, len(faults))
	for i, fault := range faults {
		at, _, _ := p.origins.Find(fault.Pointer)
		list[i] = &finding{Fault: fault, at: at}
	}
	return located(list)
}

func located(list []*finding) []Finding {
	all := make([]Finding, len(list))
	for i, f := range list {
		all[i] = Finding{Fault: f.Fault, Fixes: f.fixes}
		switch at := f.at; {
		case at.table == nil:
		case at.table.fromOptions && at.column != nil:
			all[i].Field = at.column.field
		case !at.table.fromOptions:
			all[i].Sheet = at.table.headings.noun
			all[i].Row = at.row
			if at.column != nil {
				all[i].Column = columnLetter(at.column.index)
			}
		}
	}
	return all
}

func (r *reader) preview(t *table) SheetPreview {
	s := SheetPreview{
		Kind: t.headings.noun, Name: t.name, RowCount: len(t.rows), Rows: []RowPreview{}, Meanings: meanings(t.headings),
	}
	for _, c := range t.columns {
		meaning, unitName := c.meaning()
		s.Columns = append(s.Columns, ColumnPreview{
			Letter: columnLetter(c.index), Heading: c.heading, Key: t.keyOf(c), Meaning: meaning, Unit: unitName,
			Unclear: c.question != nil,
		})
	}
	named := map[int]bool{}
	for _, f := range slices.Concat(r.faults, r.warnings) {
		if f.at.table == t {
			named[f.at.row] = true
		}
	}
	for _, c := range r.options.Corrections.of(t.headings) {
		named[c.Row] = true
	}
	for i, source := range t.rows {
		if i >= previewRows && !named[source.number] {
			continue
		}
		cells := make([]string, max(min(len(source.cells), maxColumns), len(t.columns)))
		for j := range cells {
			cells[j] = source.at(j).text
		}
		s.Rows = append(s.Rows, RowPreview{source.number, cells})
	}
	return s
}
