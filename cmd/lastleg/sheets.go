package main

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/lastleg/lastleg/internal/formats/sheet"
)

// sheetFlags say how to read spreadsheets, and describe a simple fleet.
type sheetFlags struct {
	Vehicles      string   `group:"Spreadsheets" placeholder:"FILE" help:"The vehicles, unless they are a second sheet of the workbook."`
	Column        []string `group:"Spreadsheets" sep:"none" placeholder:"HEADING=MEANING" help:"What a column of the orders is: Masse=kg, or Menge=ignore. May be repeated."`
	VehicleColumn []string `group:"Spreadsheets" sep:"none" placeholder:"HEADING=MEANING" help:"The same for a column of the vehicles."`
	Mapping       string   `group:"Spreadsheets" placeholder:"FILE" help:"The same for many columns, in JSON as the command columns writes it."`
	Encoding      string   `group:"Spreadsheets" placeholder:"NAME" help:"The encoding of text that isn't Unicode, such as windows-1250."`
	Service       string   `group:"Spreadsheets" placeholder:"5min" help:"The time at each order that gives none."`

	Depot       string `group:"A simple fleet" placeholder:"LAT,LON" help:"Where the vans start and end, as coordinates or an address."`
	Vans        *int   `group:"A simple fleet" placeholder:"N" help:"How many vans there are. By default, as many as are needed."`
	Capacity    string `group:"A simple fleet" placeholder:"900" help:"What each van carries: 900, or kg=900,crates=40."`
	Shift       string `group:"A simple fleet" placeholder:"08:00-16:00" help:"When the vans work."`
	Break       string `group:"A simple fleet" placeholder:"30min" help:"How long each driver's break is."`
	BreakWindow string `group:"A simple fleet" placeholder:"12:00-13:30" help:"When the break may start."`
	FixedCost   string `group:"A simple fleet" placeholder:"40" help:"What it costs to use a van."`
	CostPerKm   string `group:"A simple fleet" placeholder:"0.35" help:"What a kilometre costs."`
	CostPerHour string `group:"A simple fleet" placeholder:"28" help:"What an hour of a route costs."`
}

func (f *sheetFlags) sheetOptions(ctx context.Context, con console) (options sheet.Options, err error) {
	options = sheet.Options{Service: f.Service, Encoding: f.Encoding, Fleet: sheet.Fleet{
		Depot: f.Depot, Capacity: f.Capacity, Shift: f.Shift, Break: f.Break, BreakWindow: f.BreakWindow,
		FixedCost: f.FixedCost, CostPerKm: f.CostPerKm, CostPerHour: f.CostPerHour,
	}}
	if f.Vans != nil {
		if *f.Vans < 1 {
			return options, badInput("--vans must be at least 1")
		}
		options.Fleet.Vans = *f.Vans
	}
	options.Mapping, err = f.mapping(ctx, con)
	if err != nil || f.Vehicles == "" {
		return options, err
	}
	data, err := readFile(ctx, con, f.Vehicles)
	options.Vehicles = &sheet.File{Name: filepath.Base(f.Vehicles), Data: data}
	return options, err
}

// mapping returns the file's mapping with the flags' columns over it, or nil if there is neither.
func (f *sheetFlags) mapping(ctx context.Context, con console) (mapping *sheet.Mapping, err error) {
	if f.Mapping == "" && len(f.Column)+len(f.VehicleColumn) == 0 {
		return nil, nil
	}
	mapping = &sheet.Mapping{}
	if f.Mapping != "" {
		data, err := readFile(ctx, con, f.Mapping)
		if err != nil {
			return nil, err
		}
		mapping, err = sheet.ReadMapping(data)
		if err != nil {
			return nil, badInput("--mapping %s: %w", f.Mapping, err)
		}
	}
	mapping.Orders, err = withColumns(mapping.Orders, "--column", f.Column)
	if err != nil {
		return nil, err
	}
	mapping.Vehicles, err = withColumns(mapping.Vehicles, "--vehicle-column", f.VehicleColumn)
	return mapping, err
}

func withColumns(meanings map[string]string, flag string, entries []string) (map[string]string, error) {
	if meanings == nil {
		meanings = map[string]string{}
	}
	for _, entry := range entries {
		at := strings.LastIndexByte(entry, '=') // A heading may hold one too.
		if at < 1 {
			return nil, badInput("%s: write %q as HEADING=MEANING, such as Masse=kg", flag, entry)
		}
		for key := range meanings {
			if strings.EqualFold(key, entry[:at]) {
				delete(meanings, key)
			}
		}
		meanings[entry[:at]] = entry[at+1:]
	}
	return meanings, nil
}
