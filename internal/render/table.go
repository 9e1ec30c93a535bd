package render

import (
	"fmt"
	"io"
	"slices"

	"github.com/lastleg/lastleg/internal/grid"
	"github.com/lastleg/lastleg/model"
)

// routeIdentity names the columns that are the same in all rows of one driver.
var routeIdentity = []string{"route", "driver", "vehicle", "unit", "crowd_rank"}

// writeTable puts the timetables first and the totals last, where a terminal leaves them in view.
// Of several scenarios it shows the common legs and the likeliest.
func writeTable(w io.Writer, p *plan) error {
	var tables []grid.Table
	for _, r := range p.days[0].routes {
		if len(p.days) > 1 {
			tables = append(tables, p.terminalTimetable(r, r.driver+", before it is known who comes"))
		} else {
			tables = append(tables, p.terminalTimetable(r, r.title()))
		}
	}
	if shown := p.likeliest(1)[0]; shown.scenario > 0 {
		for _, r := range shown.routes {
			tables = append(tables, p.terminalTimetable(r, fmt.Sprintf("%s, in scenario %d", r.driver, shown.scenario)))
		}
	}

	for _, table := range append(tables, p.overview()...) {
		if len(table.Rows) == 0 {
			continue
		}
		if err := table.WriteText(w); err != nil {
			return err
		}
		if _, err := fmt.Fprintln(w); err != nil {
			return err
		}
	}
	return p.totalsTable().WriteText(w)
}

// terminalTimetable keeps the columns that fit a terminal, and counts the junctions of longer paths.
func (p *plan) terminalTimetable(r route, title string) grid.Table {
	const mostNamed = 1
	entries := p.entries(r)
	for i := range entries {
		e := &entries[i]
		e.task.Notes = nil
		if junctions := len(e.Path) - 1; junctions > mostNamed {
			e.Path = []model.PathStep{{To: counted(junctions, "junction")}, e.Path[junctions]}
		}
		if e.Location == e.ID && p.locationOf(e).Address == nil {
			e.Location = ""
		} else if name := p.locationOf(e).Name; name != "" && name != e.task.Name && p.locationOf(e).Address == nil {
			e.Location = name
		}
	}
	table := p.timetable(entries).Without(slices.Concat(routeIdentity,
		[]string{"scenario", "sortie", "location_name", "lat", "lon", "x", "y", "to_load", "deliver", "collect", "operators"})...).Compact()
	table.Title = title
	return table
}

// writeCSV writes one row for every stop of every route and scenario, and for every job that is left out.
func writeCSV(w io.Writer, p *plan) error {
	var entries []entry
	for _, d := range p.days {
		for _, r := range d.routes {
			entries = append(entries, p.entries(r)...)
		}
		entries = append(entries, p.leftOut(d)...)
	}
	always := []string{"route", "driver", "vehicle", "unit", "stop", "type", "id", "name", "location", "arrival", "start", "departure", "reason"}
	return p.timetable(entries).Compact(always...).WriteCSV(w)
}
