package planio

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/reason"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// Draft returns a result as a solution for the checker to complete, with its routes by vehicle and then by when they
// begin. A vehicle's locked routes have the unit of their entry among the initial routes.
func Draft(in *instance.Instance, result Result) *model.Solution {
	solution := &model.Solution{Distance: math.NaN(), Duration: math.NaN(), Warnings: result.Warnings}
	eval, served := route.NewEvaluator(in), make([]bool, len(in.Jobs))
	type timed struct {
		model.Route
		vehicle int
	}
	routes, entries := make([]timed, len(result.Plan)), initialUnits(in)
	for i, planned := range result.Plan {
		var r route.Route
		r.Assign(&eval.Vehicles[planned.Vehicle], planned.Stops)
		timetable, _ := eval.Timetable(r.Vehicle, r.Stops, nil)
		timetable.Unit = none
		for _, stop := range planned.Stops {
			if job := in.Nodes[stop].Job; job != none {
				if unit, ok := entries[stop]; ok && planned.Locked > 0 {
					timetable.Unit = unit
				}
				served[job] = true
			}
		}
		routes[i] = timed{timetable, planned.Vehicle}
		solution.Cost += timetable.Cost
	}
	slices.SortStableFunc(routes, func(a, b timed) int {
		return cmp.Or(a.vehicle-b.vehicle, cmp.Compare(a.Stops[0].Arrival, b.Stops[0].Arrival))
	})
	for _, r := range routes {
		solution.Routes = append(solution.Routes, r.Route)
	}
	NumberUnits(solution.Routes)
	var penalties float64
	solution.Unassigned, penalties = reason.LeftOut(eval, served, result.InsertionCosts)
	solution.Cost += penalties
	return solution
}

// initialUnits maps the first stop of each locked initial route to its unit.
func initialUnits(in *instance.Instance) map[int32]int {
	if len(in.Problem.InitialRoutes) == 0 {
		return nil
	}
	units, entries, tasks := map[int32]int{}, map[string]int{}, in.TaskIndex()
	for _, given := range in.Problem.InitialRoutes {
		if given.Locked > 0 {
			units[tasks[given.Stops[0]]] = entries[given.Vehicle]
		}
		entries[given.Vehicle]++
	}
	return units
}

// NumberUnits gives each route whose Unit is negative the lowest one that its vehicle has free.
func NumberUnits(routes []model.Route) {
	type unit struct {
		vehicle string
		number  int
	}
	taken, next := map[unit]bool{}, map[string]int{}
	for _, r := range routes {
		taken[unit{r.Vehicle, r.Unit}] = true
	}
	for i := range routes {
		for r := &routes[i]; r.Unit < 0; next[r.Vehicle]++ {
			if !taken[unit{r.Vehicle, next[r.Vehicle]}] {
				r.Unit = next[r.Vehicle]
			}
		}
	}
}
