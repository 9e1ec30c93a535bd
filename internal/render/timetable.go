package render

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/grid"
	"github.com/lastleg/lastleg/model"
)

type column struct {
	name string
	cell func(e *entry) grid.Cell
}

func textColumn(name string, text func(e *entry) string) column {
	return column{name, func(e *entry) grid.Cell { return grid.Text(text(e)) }}
}

// timetable returns the entries with every column. Each format drops those that it has no use for.
func (p *plan) timetable(entries []entry) grid.Table {
	columns := slices.Concat(p.routeColumns(), p.placeColumns(), p.workColumns())
	loads, notes := map[string]bool{}, map[string]bool{}
	for i := range entries {
		for name := range entries[i].Load {
			loads[name] = true
		}
		for name := range entries[i].task.Notes {
			notes[name] = true
		}
	}
	for _, name := range slices.Sorted(maps.Keys(loads)) {
		columns = append(columns, column{"load_" + name, func(e *entry) grid.Cell {
			if e.sequence < 0 && e.Load == nil {
				return grid.Cell{}
			}
			return grid.Number(e.Load[name], 3)
		}})
	}
	for _, name := range slices.Sorted(maps.Keys(notes)) {
		heading := name
		for slices.ContainsFunc(columns, func(c column) bool { return strings.EqualFold(c.name, heading) }) {
			heading = "note_" + heading
		}
		columns = append(columns, textColumn(heading, func(e *entry) string { return e.task.Notes[name] }))
	}

	var table grid.Table
	for _, c := range columns {
		table.Header = append(table.Header, c.name)
	}
	for i := range entries {
		row := make([]grid.Cell, len(columns))
		for j, c := range columns {
			row[j] = c.cell(&entries[i])
		}
		table.Add(row...)
	}
	return table
}

func (p *plan) routeColumns() []column {
	return []column{
		{"scenario", func(e *entry) grid.Cell {
			if e.scenario == 0 && len(p.days) > 1 {
				return grid.Text("all")
			}
			return counter(e.scenario)
		}},
		{"route", func(e *entry) grid.Cell { return counter(e.route.number) }},
		textColumn("driver", func(e *entry) string { return e.route.driver }),
		textColumn("vehicle", func(e *entry) string { return e.route.Vehicle }),
		{"unit", func(e *entry) grid.Cell {
			if e.route.number == 0 {
				return grid.Cell{}
			}
			return grid.Int(e.route.Unit)
		}},
		{"crowd_rank", func(e *entry) grid.Cell { return counter(e.route.CrowdRank) }},
		{"stop", func(e *entry) grid.Cell { return counter(e.number()) }},
		{"sortie", func(e *entry) grid.Cell { return counter(e.sortie) }},
		{"assistant", func(e *entry) grid.Cell { return counter(e.assistant) }},
		textColumn("type", func(e *entry) string { return e.kind }),
		textColumn("id", func(e *entry) string { return e.ID }),
		textColumn("name", func(e *entry) string { return e.task.Name }),
	}
}

func (p *plan) placeColumns() []column {
	coordinate := func(name string, of func(*model.Location) *float64) column {
		return column{name, func(e *entry) grid.Cell {
			if value := of(p.locationOf(e)); value != nil {
				return grid.Number(*value, 7)
			}
			return grid.Cell{}
		}}
	}
	return []column{
		textColumn("location", func(e *entry) string { return e.Location }),
		textColumn("location_name", func(e *entry) string { return p.locationOf(e).Name }),
		textColumn("location_address", func(e *entry) string { return cmp.Or(p.locationOf(e).Address, &model.Address{}).String() }),
		coordinate("lat", func(l *model.Location) *float64 { return l.Lat }),
		coordinate("lon", func(l *model.Location) *float64 { return l.Lon }),
		coordinate("x", func(l *model.Location) *float64 { return l.X }),
		coordinate("y", func(l *model.Location) *float64 { return l.Y }),
	}
}

func (p *plan) workColumns() []column {
	return []column{
		{"arrival", func(e *entry) grid.Cell { return p.clock.at(e.Arrival) }},
		{"start", func(e *entry) grid.Cell { return p.clock.at(e.Start) }},
		{"departure", func(e *entry) grid.Cell { return p.clock.at(e.Departure) }},
		textColumn("window", func(e *entry) string { return p.windowOf(e) }),
		{"late_by", func(e *entry) grid.Cell {
			if e.late == 0 {
				return grid.Cell{}
			}
			return p.clock.span(e.late)
		}},
		textColumn("to_load", func(e *entry) string { return loadText(e.loads) }),
		textColumn("spare_orders", func(e *entry) string { return strings.Join(e.spare, ", ") }),
		textColumn("deliver", func(e *entry) string { return loadText(e.task.delivers) }),
		textColumn("collect", func(e *entry) string { return loadText(e.task.gets) }),
		textColumn("operators", func(e *entry) string {
			parts := make([]string, len(e.remote))
			for i, span := range e.remote {
				parts[i] = fmt.Sprintf("%d (%s to %s)", span.Operator+1, p.clock.brief(span.Start), p.clock.brief(span.End))
			}
			return strings.Join(parts, ", ")
		}),
		textColumn("via", func(e *entry) string {
			var places []string
			for _, step := range e.Path[:max(0, len(e.Path)-1)] {
				places = append(places, step.To)
			}
			return strings.Join(places, " > ")
		}),
		textColumn("reason", func(e *entry) string { return e.reason }),
	}
}
