package study

import (
	"encoding/json"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/grid"
)

// Formats lists the forms of a result.
var Formats = []string{"json", "table", "csv", "svg"}

// Result holds the means of every cell, and the errors of the runs that failed.
type Result struct {
	Failures []error
	axes     []Axis
	rows     []row
	// names lists the figures in the order in which they first came.
	names []string
}

type row struct {
	cell cell
	runs int
	// means has each figure's mean over the runs that have it.
	means map[string]float64
}

func (r *Result) add(c cell, runs [][]figure) {
	samples := map[string][]float64{}
	for _, figures := range runs {
		for _, f := range figures {
			samples[f.name] = append(samples[f.name], f.value)
			if !slices.Contains(r.names, f.name) {
				r.names = append(r.names, f.name)
			}
		}
	}
	means := map[string]float64{}
	for name, values := range samples {
		total := 0.0
		for _, value := range values {
			total += value
		}
		means[name] = total / float64(len(values))
	}
	r.rows = append(r.rows, row{cell: c, runs: len(runs), means: means})
}

// mean returns NaN for a figure that no run has.
func (r row) mean(name string) float64 {
	if value, ok := r.means[name]; ok {
		return value
	}
	return math.NaN()
}

// WriteJSON writes one object a cell, with the axes' values by their targets, and every figure.
func (r *Result) WriteJSON(w io.Writer) error {
	objects := make([]map[string]any, len(r.rows))
	for i, row := range r.rows {
		values := map[string]json.RawMessage{}
		for a, axis := range r.axes {
			values[axis.Target] = row.cell[a].JSON
		}
		objects[i] = map[string]any{}
		for name, mean := range row.means {
			objects[i][name] = mean
		}
		objects[i]["values"], objects[i]["runs"] = values, row.runs
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(objects)
}

// WriteCSV writes one row a cell, with every figure.
func (r *Result) WriteCSV(w io.Writer) error { return r.table(r.names, 4).WriteCSV(w) }

// WriteTable writes the named figures. With none named, it leaves out those that say nothing.
func (r *Result) WriteTable(w io.Writer, title string, figures []string) error {
	if len(figures) == 0 {
		figures = slices.DeleteFunc(slices.Clone(r.names), func(name string) bool {
			zero := !slices.ContainsFunc(r.rows, func(row row) bool { return row.means[name] != 0 })
			allRoutes := strings.HasPrefix(name, "routes/") && !slices.ContainsFunc(r.rows, func(row row) bool { return row.means[name] != row.means["routes"] })
			return name != figureCost && (zero || allRoutes)
		})
	}
	table := r.table(figures, 2)
	table.Title = title
	return table.WriteText(w)
}

func (r *Result) table(figures []string, decimals int) grid.Table {
	var table grid.Table
	for _, axis := range r.axes {
		table.Header = append(table.Header, strings.TrimPrefix(axis.Target, "--"))
	}
	table.Header = slices.Concat(table.Header, []string{"runs"}, figures)
	for _, row := range r.rows {
		var cells []grid.Cell
		for _, value := range row.cell {
			cells = append(cells, grid.Text(value.Label))
		}
		cells = append(cells, grid.Int(row.runs))
		for _, name := range figures {
			cells = append(cells, grid.Fixed(row.mean(name), decimals))
		}
		table.Add(cells...)
	}
	return table
}

// Unknown returns those of the figures that no run has, and those that there are.
func (r *Result) Unknown(figures []string) (unknown, known []string) {
	return slices.DeleteFunc(slices.Clone(figures), func(name string) bool { return slices.Contains(r.names, name) }), r.names
}
