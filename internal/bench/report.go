package bench

import (
	"encoding/json"
	"fmt"
	"io"
	"math"

	"github.com/lastleg/lastleg/internal/grid"
)

// Formats lists the names that Report.Write accepts.
var Formats = []string{"table", "csv", "json"}

// Report holds the figures of the runs that finished, and the errors of those that failed.
type Report struct {
	Failures []error
	results  []result
	columns  []Column
}

// line combines the runs of an instance, a group or a set.
type line struct {
	set, name string
	runs      []result
}

// gather returns one line for each set and name, in the order of the runs. An empty name leaves a run out.
func (r *Report) gather(nameOf func(*Instance) string) []line {
	var lines []line
	index := map[[2]string]int{}
	for _, run := range r.results {
		name := nameOf(run.instance)
		if name == "" {
			continue
		}
		key := [2]string{run.set.Name, name}
		if _, seen := index[key]; !seen {
			index[key] = len(lines)
			lines = append(lines, line{set: run.set.Name, name: name})
		}
		lines[index[key]].runs = append(lines[index[key]].runs, run)
	}
	return lines
}

func (r *Report) instances() []line { return r.gather(func(i *Instance) string { return i.Name }) }

func (r *Report) means() []line {
	groups := r.gather(func(i *Instance) string { return i.Group })
	return append(groups, r.gather(func(*Instance) string { return "all" })...)
}

func (l line) figure(column Column) float64 {
	var values []float64
	for _, run := range l.runs {
		if value, ok := run.figures[column.Name]; ok {
			values = append(values, value)
		}
	}
	switch {
	case len(values) == 0:
		return math.NaN()
	case column.Combine != nil:
		return column.Combine(values)
	}
	return mean(values)
}

// Write writes a row for each instance, over its seeds, and then one for each group and set.
func (r *Report) Write(w io.Writer, format string) error {
	switch format {
	case "json":
		return r.writeJSON(w)
	case "csv":
		lines := r.instances()
		for _, group := range r.means() {
			group.name = "mean of " + group.name
			lines = append(lines, group)
		}
		return r.table("instance", lines).WriteCSV(w)
	}
	if err := r.table("instance", r.instances()).Without("runs", "worst_gap_%", "most_seconds").WriteText(
		w); err != nil {
		return err
	}
	if _, err := fmt.Fprintln(w); err != nil {
		return err
	}
	return r.table("mean of", r.means()).WriteText(w)
}

func (r *Report) table(nameColumn string, lines []line) grid.Table {
	table := grid.Table{Header: []string{"set", nameColumn}}
	for _, column := range r.columns {
		table.Header = append(table.Header, column.Name)
	}
	for _, l := range lines {
		row := []grid.Cell{grid.Text(l.set), grid.Text(l.name)}
		for _, column := range r.columns {
			row = append(row, grid.Fixed(l.figure(column), column.Decimals))
		}
		table.Add(row...)
	}
	return table.Compact("set", nameColumn)
}

func (r *Report) writeJSON(w io.Writer) error {
	object := func(nameField string, l line) map[string]any {
		fields := map[string]any{"set": l.set, nameField: l.name}
		for _, column := range r.columns {
			if value := l.figure(column); !math.IsNaN(value) {
				fields[column.Name] = value
			}
		}
		return fields
	}
	document := map[string][]map[string]any{"runs": {}, "instances": {}, "means": {}}
	for _, run := range r.results {
		fields := object("instance", line{run.set.Name, run.instance.Name, []result{run}})
		fields["seed"] = run.seed
		document["runs"] = append(document["runs"], fields)
	}
	for _, l := range r.instances() {
		document["instances"] = append(document["instances"], object("instance", l))
	}
	for _, l := range r.means() {
		document["means"] = append(document["means"], object("group", l))
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}
