// Package render writes a plan for people and for other programs, in every variant.
//
// The table, CSV and XLSX formats share the tables of timetable.go and summary.go; GeoJSON and SVG share the shapes
// of shapes.go. Whatever a user wrote stays text in each of them.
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
	write                        func(io.Writer, *model.Problem, *model.Solution) error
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
	write := lookup(format).write
	if write == nil {
		return fmt.Errorf("unknown format %q: choose from %s", format, strings.Join(Formats, ", "))
	}
	return write(w, problem, solution)
}

// ContentType returns a format's media type, or "" for an unknown format.
func ContentType(format string) string { return lookup(format).contentType }

// Extension returns the usual ending of a file in this format, such as ".csv", or "" for an unknown format.
func Extension(format string) string { return lookup(format).extension }

func writeJSON(w io.Writer, _ *model.Problem, solution *model.Solution) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(solution)
}
