package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/lastleg/lastleg/internal/formats/sheet"
	"github.com/lastleg/lastleg/internal/grid"
	"github.com/lastleg/lastleg/model"
)

type columnsCommand struct {
	File   string `arg:"" help:"A spreadsheet of orders, or - for standard input."`
	Format string `short:"f" help:"table, or json for a mapping that --mapping takes. By default it follows the output file's name."`
	outputFlag
	sheetFlags
}

// Run shows the columns even of sheets that have faults, which is when a mapping is most needed.
func (c *columnsCommand) Run(ctx context.Context, con console) error {
	format, err := c.chooseFormat(con, c.Format, "table", []string{"table", "json"})
	if err != nil {
		return err
	}
	options, err := c.sheetOptions(ctx, con)
	if err != nil {
		return err
	}
	data, err := readFile(ctx, con, c.File)
	if err != nil {
		return err
	}
	preview := sheet.Inspect(sheet.File{Name: filepath.Base(c.File), Data: data}, options, model.Limits{})
	var faults, doubts model.Faults
	for _, found := range preview.Errors {
		if found.Field != "depot" || c.Depot != "" { // The columns can be shown without a fleet.
			faults = append(faults, found.Fault)
		}
	}
	for _, found := range preview.Warnings {
		if found.Column != "" {
			doubts = append(doubts, found.Fault)
		}
	}
	if len(preview.Sheets) == 0 {
		return faults
	}
	if format == "json" {
		err = c.writeJSON(con, mappingOf(preview))
	} else {
		err = c.write(con, func(w io.Writer) error { return writeColumns(w, preview) })
	}
	con.warn(doubts)
	if err == nil && len(faults) > 0 {
		return faults
	}
	return err
}

// mappingOf leaves out a column that has an open question, so that the mapping doesn't answer it unseen.
func mappingOf(preview sheet.Preview) sheet.Mapping {
	byKind := map[string]map[string]string{}
	for _, s := range preview.Sheets {
		byKind[s.Kind] = map[string]string{}
		for _, column := range s.Columns {
			if !column.Unclear {
				byKind[s.Kind][column.Key] = column.MeaningText()
			}
		}
	}
	return sheet.Mapping{Orders: byKind["orders"], Vehicles: byKind["vehicles"]}
}

func writeColumns(w io.Writer, preview sheet.Preview) error {
	const shownRows = 3
	for _, s := range preview.Sheets {
		table := grid.Table{
			Title:  fmt.Sprintf("%s: %s of %s", s.Name, counted(s.RowCount, "row"), s.Kind),
			Header: []string{"column", "heading", "read as", "first values"},
		}
		for i, column := range s.Columns {
			var values []string
			for _, row := range s.Rows[:min(len(s.Rows), shownRows)] {
				values = append(values, fmt.Sprintf("%.20s", row.Cells[i]))
			}
			meaning := column.MeaningText()
			if column.Unclear {
				meaning = "?"
			}
			table.Add(grid.Text(column.Letter), grid.Text(column.Heading), grid.Text(meaning), grid.Text(strings.Join(values, " | ")))
		}
		if err := table.WriteText(w); err != nil {
			return err
		}
		if _, err := fmt.Fprintln(w); err != nil {
			return err
		}
	}
	return nil
}
