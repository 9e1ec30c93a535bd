package render

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/grid"
	"github.com/lastleg/lastleg/model"
)

// The types of entry that aren't stops of the solution.
const (
	entryLaunch     = "launch"
	entryRecover    = "recover"
	entryUnassigned = "unassigned"
)

// entry is one row of a timetable: a stop, one end of a sortie, or a job that is left out.
type entry struct {
	model.Stop
	task     task
	kind     string
	scenario int
	route    route // the zero route for a job that is left out
	// sequence indexes the route's stops, and is -1 for other entries.
	sequence int
	// sortie and assistant count from 1.
	sortie, assistant int
	// remote lists the operators who drive on the way here.
	remote []model.OperatorSpan
	reason string
}

// entries returns a route's stops, each after the assistants that rejoin there and before the sorties that leave.
func (p *plan) entries(r route) []entry {
	var entries []entry
	for i, stop := range r.Stops {
		e := entry{Stop: stop, task: p.taskAt(stop), kind: string(stop.Type), scenario: r.scenario, route: r, sequence: i}
		for _, span := range r.spans {
			if i > 0 && span.Start < stop.Arrival && span.End > r.Stops[i-1].Departure && stop.Type != model.StopBreak {
				e.remote = append(e.remote, span)
			}
		}
		for s, sortie := range r.Sorties {
			if sortie.RecoverStop == i && sortie.LaunchStop != i {
				entries = append(entries, recovery(r, s))
			}
		}
		entries = append(entries, e)
		for s, sortie := range r.Sorties {
			if sortie.LaunchStop != i {
				continue
			}
			entries = append(entries, sortieEntry(r, s, entryLaunch, untimed(stop.Location, math.NaN(), sortie.Departure)))
			for _, visit := range sortie.Stops {
				served := sortieEntry(r, s, string(visit.Type), visit)
				served.task = p.taskAt(visit)
				entries = append(entries, served)
			}
			if sortie.RecoverStop == i {
				entries = append(entries, recovery(r, s))
			}
		}
	}
	return entries
}

func untimed(location string, arrival, departure float64) model.Stop {
	return model.Stop{Location: location, Arrival: arrival, Start: math.NaN(), Departure: departure}
}

func sortieEntry(r route, sortie int, kind string, stop model.Stop) entry {
	return entry{Stop: stop, kind: kind, scenario: r.scenario, route: r, sequence: -1, sortie: sortie + 1, assistant: r.Sorties[sortie].Assistant + 1}
}

func recovery(r route, s int) entry {
	sortie := r.Sorties[s]
	return sortieEntry(r, s, entryRecover, untimed(r.Stops[sortie.RecoverStop].Location, sortie.Arrival, math.NaN()))
}

// leftOut returns an entry for each stop of the jobs that a day leaves out.
func (p *plan) leftOut(d day) []entry {
	var entries []entry
	for _, job := range d.unassigned {
		for _, stop := range p.stopsOf(job.ID) {
			stop.Arrival, stop.Start, stop.Departure = math.NaN(), math.NaN(), math.NaN()
			entries = append(entries, entry{
				Stop: stop, task: p.taskAt(stop), kind: entryUnassigned, scenario: d.scenario, route: route{Route: &model.Route{}},
				sequence: -1, reason: reasonText(job),
			})
		}
	}
	return entries
}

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
		{"stop", func(e *entry) grid.Cell { return counter(e.sequence + 1) }},
		{"sortie", func(e *entry) grid.Cell { return counter(e.sortie) }},
		{"assistant", func(e *entry) grid.Cell { return counter(e.assistant) }},
		textColumn("type", func(e *entry) string { return e.kind }),
		textColumn("id", func(e *entry) string { return e.ID }),
		textColumn("name", func(e *entry) string { return e.task.Name }),
	}
}

func (p *plan) placeColumns() []column {
	place := func(e *entry) *model.Location {
		if location := p.locations[e.Location]; location != nil {
			return location
		}
		return &model.Location{}
	}
	coordinate := func(name string, of func(*model.Location) *float64) column {
		return column{name, func(e *entry) grid.Cell {
			if value := of(place(e)); value != nil {
				return grid.Number(*value, 7)
			}
			return grid.Cell{}
		}}
	}
	return []column{
		textColumn("location", func(e *entry) string { return e.Location }),
		textColumn("location_name", func(e *entry) string { return place(e).Name }),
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
		textColumn("window", func(e *entry) string { return p.clock.windows(e.task.visit.Windows) }),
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
