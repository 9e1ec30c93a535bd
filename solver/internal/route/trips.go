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
	ways := [][]int32{tasks}
	if len(v.Reloads) > 0 {
		ways = append(ways, e.splitIntoTrips(v, tasks)...)
	}
	minCost := infinity
	for _, way := range ways {
		cost, ok := e.Price(v, slices.Concat([]int32{v.Start}, way, []int32{v.End}))
		if ok && cost < minCost {
			stops = way
			minCost = cost
		}
	}
	return stops, minCost < infinity
}

// split is a route's first tasks with reloads among them.
type split struct {
	stops []int32
	cost  float64
	// lastReload counts the tasks up to the first of the last trip.
	lastReload int
}

// splitIntoTrips grows routes a task at a time, with and without a reload before it.
func (e *Evaluator) splitIntoTrips(v *Vehicle, tasks []int32) (ways [][]int32) {
	unfinished, splits := e.Unfinished(v), []split{{}}
	for i, task := range tasks {
		var longer []split
		extend := func(s split, lastReload int, more ...int32) {
			stops := slices.Concat([]int32{v.Start}, s.stops, more, []int32{unfinished.End})
			if cost, valid := e.Price(unfinished, stops); valid {
				longer = append(longer, split{stops[1 : len(stops)-1], cost, lastReload})
			}
		}
		for _, s := range splits {
			extend(s, s.lastReload, task)
			for _, reload := range e.reloadsToTry(v, task) {
				extend(s, i+1, reload, task)
			}
		}
		splits = promisingSplits(longer, i)
	}
	for _, s := range splits {
		ways = append(ways, s.stops)
		for _, reload := range v.Reloads {
			if len(s.stops) > 0 && e.isShortcutHome(v, s.stops[len(s.stops)-1], reload) {
				ways = append(ways, append(slices.Clone(s.stops), reload))
			}
		}
	}
	return ways
}

// reloadsToTry returns all of a vehicle's reloads unless it has very many.
func (e *Evaluator) reloadsToTry(v *Vehicle, task int32) []int32 {
	const few = 32
	if len(v.Reloads) <= few {
		return v.Reloads
	}
	return e.NearReloads(v, task)
}

// promisingSplits keeps the cheapest splits, and those that reloaded last, since they have the most room.
func promisingSplits(splits []split, tasks int) (kept []split) {
	slices.SortStableFunc(splits, func(a, b split) int { return cmp.Compare(a.cost, b.cost) })
	seen := map[int]int{}
	for _, s := range splits {
		seen[s.lastReload]++
		if len(kept) < tripBeam || seen[s.lastReload] <= 2 && tasks-s.lastReload < 4*tripBeam {
			kept = append(kept, s)
		}
	}
	return kept
}

func (e *Evaluator) isShortcutHome(v *Vehicle, from, reload int32) bool {
	return v.Travel.At(from, reload)+v.Travel.At(reload, v.End) < v.Travel.At(from, v.End)-e.slack
}
