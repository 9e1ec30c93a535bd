package route

import (
	"cmp"
	"slices"
)

// tripBeam is how many ways of splitting a route's first tasks into trips WithReloads keeps, by each of its measures.
const tripBeam = 8

// WithReloads returns the cheapest valid way that it finds to drive these tasks in this order, with reloads between
// them where the vehicle has any. The result lacks the start and the end.
func (e *Evaluator) WithReloads(v *Vehicle, tasks []int32) (stops []int32, valid bool) {
	ways, least := [][]int32{tasks}, infinity
	if len(v.Reloads) > 0 {
		ways = append(ways, e.splitIntoTrips(v, tasks)...)
	}
	var r Route
	for _, way := range ways {
		if r.Assign(v, way); e.Refresh(&r) && r.Overload == 0 && r.Cost < least {
			stops, least, valid = way, r.Cost, true
		}
	}
	return stops, valid
}

// Unfinished returns the vehicle that judges the beginning of a route: an open one without breaks. What it refuses, no
// later stop can make valid again.
func (e *Evaluator) Unfinished(v *Vehicle) *Vehicle {
	unfinished, base := *v, *v.Vehicle
	base.End, base.Breaks, unfinished.Vehicle, unfinished.rest = e.Instance.Open, nil, &base, nil
	return &unfinished
}

// splitIntoTrips grows routes a task at a time, with and without a reload before it. It keeps the cheapest of those
// that are valid so far, and those that reloaded last, since they have the most room.
func (e *Evaluator) splitIntoTrips(v *Vehicle, tasks []int32) [][]int32 {
	type way struct {
		stops      []int32
		cost       float64
		lastReload int
	}
	unfinished, ways := e.Unfinished(v), []way{{}}
	for i, task := range tasks {
		var longer []way
		extend := func(w way, lastReload int, more ...int32) {
			stops := slices.Concat([]int32{v.Start}, w.stops, more, []int32{unfinished.End})
			if cost, valid := e.Price(unfinished, stops); valid {
				longer = append(longer, way{stops[1 : len(stops)-1], cost, lastReload})
			}
		}
		for _, w := range ways {
			extend(w, w.lastReload, task)
			for _, reload := range v.Reloads {
				extend(w, i+1, reload, task)
			}
		}
		slices.SortStableFunc(longer, func(a, b way) int { return cmp.Compare(a.cost, b.cost) })
		ways = ways[:0]
		kept := map[int]int{}
		for _, w := range longer {
			if kept[w.lastReload]++; len(ways) < tripBeam || kept[w.lastReload] <= 2 && i-w.lastReload < 4*tripBeam {
				ways = append(ways, w)
			}
		}
	}
	var split [][]int32
	for _, w := range ways {
		split = append(split, w.stops)
		for _, reload := range v.Reloads {
			if last := len(w.stops) - 1; last >= 0 && v.Travel.At(w.stops[last], reload)+v.Travel.At(reload, v.End) < v.Travel.At(w.stops[last], v.End)-e.slack {
				split = append(split, append(slices.Clone(w.stops), reload)) // It is a shortcut home.
			}
		}
	}
	return split
}
