package main

import (
	"context"
	"strings"

	"github.com/lastleg/lastleg/internal/formats/sheet"
	"github.com/lastleg/lastleg/internal/grid"
	"github.com/lastleg/lastleg/internal/travel/geocode"
	"github.com/lastleg/lastleg/model"
)

type geocodeCommand struct {
	File     string `arg:"" help:"A sheet with a column address, or with columns for its parts, or - for standard input."`
	Format   string `short:"f" help:"One of json, csv and table. By default it follows the output file's name; otherwise it is table on a terminal and json elsewhere."`
	Encoding string `placeholder:"NAME" help:"The encoding of text that isn't Unicode, such as windows-1250."`
	outputFlag
	providerFlags
}

func (c *geocodeCommand) Run(ctx context.Context, con console) error {
	format, err := c.chooseFormat(con, c.Format, "json", []string{"json", "csv", "table"})
	if err != nil {
		return err
	}
	if err := c.openProviders(con); err != nil {
		return err
	}
	rows, err := readAddresses(ctx, con, c.File, sheet.Options{Encoding: c.Encoding})
	if err != nil {
		return err
	}
	corrections, err := c.corrections(ctx, con)
	if err != nil {
		return err
	}
	addresses := make([]model.Address, len(rows))
	for i, row := range rows {
		addresses[i] = *row.Address
	}
	results, err := c.providers.Geocode(ctx, c.Geocoder, addresses, corrections)
	if err != nil {
		return err
	}
	doubtful := 0
	for _, result := range results {
		if result.Doubtful {
			doubtful++
		}
	}
	if doubtful > 0 {
		con.say("warning: %d of %d addresses are doubtful or unknown", doubtful, len(results))
	}
	switch format {
	case "csv":
		return c.write(con, resultTable(results).WriteCSV)
	case "table":
		return c.write(con, resultTable(results).WriteText)
	}
	return c.writeJSON(con, results)
}

// resultTable leaves a doubtful address's coordinates empty, so that the sheet can't pass for a checked one.
func resultTable(results []geocode.Result) grid.Table {
	table := grid.Table{Header: []string{"address", "lat", "lon", "precision", "doubtful", "candidates"}}
	for _, result := range results {
		var lat, lon grid.Cell
		var candidates []string
		if result.Doubtful {
			for _, candidate := range result.Candidates {
				candidates = append(candidates, candidate.String())
			}
		} else {
			lat = grid.Number(*result.Lat, 7)
			lon = grid.Number(*result.Lon, 7)
		}
		table.Add(grid.Text(result.Address), lat, lon, grid.Text(string(result.Precision)), grid.Text(result.Reason),
			grid.Text(strings.Join(candidates, "; ")))
	}
	return table
}
