// Package render writes a plan for people and for other programs, in every variant.
//
// A plan is worked out once: its drivers' names and colours (drivers.go), the numbered entries of each route
// (entries.go), and the lanes of the timeline (lanes.go). The page gets these as a View. The table, CSV and XLSX formats
// lay them out by timetable.go and summary.go, and GeoJSON and SVG by shapes.go. Whatever a user wrote stays text.
package render

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/lastleg/lastleg/model"
)

type format struct {
	name, contentType, extension string
	write                        func(io.Writer, *plan) error
}

var formats = []format{
	{"json", "application/json", ".json", writeJSON},
	{"table", "text/plain; charset=utf-8", ".txt", writeTable},
	{"csv", "text/csv; charset=utf-8", ".csv", writeCSV},
	{"xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", ".xlsx", writeXLSX},
	{"geojson", "application/geo+json", ".geojson", writeGeoJSON},
	{"svg", "image/svg+xml", ".svg", writeSVG},
}

// Formats lists the names that Write accepts.
var Formats = func() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	return names
}()

func lookup(name string) format {
	for _, f := range formats {
		if f.name == name {
			return f
		}
	}
	return format{}
}

// Write writes a checked solution of problem in the named format.
func Write(w io.Writer, format string, problem *model.Problem, solution *model.Solution) error {
	return WriteCase(w, format, problem, solution, Case{})
}

// WriteCase writes the plan of the day on which a case comes about. An error in the case is model.Faults.
func WriteCase(w io.Writer, format string, problem *model.Problem, solution *model.Solution, shown Case) error {
	return WriteOnMap(w, format, problem, solution, shown, nil)
}

// WriteOnMap is WriteCase with streets, unless those are nil, under the routes of a picture.
func WriteOnMap(
	w io.Writer, format string, problem *model.Problem, solution *model.Solution, shown Case, streets Streets,
) error {
	write := lookup(format).write
	if write == nil {
		return fmt.Errorf("unknown format %q: choose from %s", format, strings.Join(Formats, ", "))
	}
	if format == "json" && shown != (Case{}) {
		return model.Faults{{Code: model.CodeConflict, Message: "the format json holds every case: choose another for just one"}}
	}
	if err := shown.check(problem, solution); err != nil {
		return err
	}
	p := newPlan(problem, solution, shown)
	p.streets = streets
	return write(w, p)
}

// ContentType returns a format's media type, or "" for an unknown format.
func ContentType(format string) string { return lookup(format).contentType }

// Extension returns the usual ending of a file in this format, such as ".csv", or "" for an unknown format.
func Extension(format string) string { return lookup(format).extension }

func writeJSON(w io.Writer, p *plan) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(p.whole)
}
