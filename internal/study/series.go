package study

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/svg"
)

// chart is one pair of axes. Figures share a chart when they have the same unit.
type chart struct {
	unit   string
	series []series
}

type series struct {
	name, colour, dash string
	points             []point
}

type point struct {
	// x is the value of the first axis, or its index where the values aren't all numbers.
	x, y    float64
	partial bool
}

func (r *Result) isBaseline(name string) bool { return slices.Contains(r.names, "unassigned/"+name) }

func (r *Result) unit(name string) string {
	switch {
	case r.isBaseline(name) || name == "lower_bound":
		return figureCost
	case strings.HasPrefix(name, savingPrefix):
		return "saving, %"
	case name == "crowd_routes":
		return "routes"
	}
	family, _, _ := strings.Cut(name, "/")
	return strings.ReplaceAll(family, "_", " ")
}

func (r *Result) charts(figures []string) []chart {
	if len(figures) == 0 {
		figures = slices.DeleteFunc(slices.Clone(r.names), func(name string) bool {
			return name != figureCost && (len(r.axes) > 1 || !r.isBaseline(name))
		})
	}
	var units []string
	byUnit := map[string][]string{}
	for _, name := range figures {
		unit := r.unit(name)
		if byUnit[unit] == nil {
			units = append(units, unit)
		}
		byUnit[unit] = append(byUnit[unit], name)
	}
	charts := make([]chart, len(units))
	for i, unit := range units {
		charts[i] = chart{unit, r.series(byUnit[unit])}
		if names := byUnit[unit]; len(names) == 1 && len(r.axes) > 1 && r.figureLabel(names[0]) != "plan" && names[0] != strings.ReplaceAll(unit, " ", "_") {
			charts[i].unit += " (" + r.figureLabel(names[0]) + ")"
		}
	}
	return charts
}

func (r *Result) figureLabel(name string) string {
	if name == figureCost {
		return "plan"
	} else if baseline, ok := strings.CutPrefix(name, savingPrefix); ok {
		name = "over " + baseline
	} else if _, part, ok := strings.Cut(name, "/"); ok {
		name = part
	}
	return strings.ReplaceAll(name, "_", " ")
}

// series tells the second axis's values apart by colour and figures by dashes; with one axis, figures by colour.
func (r *Result) series(figures []string) []series {
	dashes := []string{"", "6 4", "2 3", "10 3 2 3"}
	lines := len(r.rows) / len(r.axes[0].Values)
	xs, _ := r.positions()
	var all []series
	for f, name := range figures {
		for line := range lines {
			s := series{name: r.figureLabel(name), colour: svg.Colour(f)}
			if len(r.axes) > 1 {
				s.name, s.colour, s.dash = r.axes[1].Values[line].Label, svg.Colour(line), dashes[f%len(dashes)]
				if len(figures) > 1 {
					s.name += ": " + r.figureLabel(name)
				}
			}
			for i, x := range xs {
				row := r.rows[i*lines+line]
				partial := row.means[figurePartial] > 0
				if r.isBaseline(name) {
					partial = row.means["unassigned/"+name] > 0
				}
				if y := row.mean(name); !math.IsNaN(y) {
					s.points = append(s.points, point{x, y, partial})
				}
			}
			slices.SortStableFunc(s.points, func(a, b point) int { return cmp.Compare(a.x, b.x) })
			all = append(all, s)
		}
	}
	return all
}

// positions returns where the first axis's values lie, and whether they are all numbers.
func (r *Result) positions() (xs []float64, numeric bool) {
	values := r.axes[0].Values
	numeric = !slices.ContainsFunc(values, func(v Value) bool { _, ok := v.number(); return !ok })
	for i, value := range values {
		x, _ := value.number()
		if !numeric {
			x = float64(i)
		}
		xs = append(xs, x)
	}
	return xs, numeric
}
