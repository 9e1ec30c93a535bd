package exact

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/branchprice"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// routes returns a plan of the search as one of branch-and-price.
func (t *translation) routes(plan working.Plan) (routes []branchprice.Route) {
	rank := 0
	byVehicle := func(a, b working.PlannedRoute) int { return a.Vehicle - b.Vehicle }
	for _, planned := range slices.SortedStableFunc(slices.Values(plan), byVehicle) {
		route := t.classOf(&t.in.Vehicles[planned.Vehicle])
		if classes := t.problem.Fleets[route.Fleet].Classes; route.Fleet == len(t.owners) {
			route.Class = min(rank, len(classes)-1)
			rank++
		}
		for _, task := range planned.Stops {
			route.Orders = append(route.Orders, int(task))
		}
		routes = append(routes, route)
	}
	return routes
}

// classOf returns an empty route of a vehicle's fleet and class, or of the crowd's fleet.
func (t *translation) classOf(v *instance.Vehicle) branchprice.Route {
	for f, classes := range t.owners {
		for c, vehicles := range classes {
			if slices.Contains(vehicles, v) {
				return branchprice.Route{Fleet: f, Class: c}
			}
		}
	}
	return branchprice.Route{Fleet: len(t.owners)}
}

// plan is the way back from routes. It is never nil.
func (t *translation) plan(routes []branchprice.Route) working.Plan {
	plan := working.Plan{}
	used := make([]int, len(t.in.Vehicles))
	rank := 0
	byClass := func(a, b branchprice.Route) int { return a.Class - b.Class }
	for _, route := range slices.SortedStableFunc(slices.Values(routes), byClass) {
		var planned working.PlannedRoute
		if route.Fleet == len(t.owners) {
			planned.Vehicle = t.ranks.Vehicles[rank]
			rank++
		} else {
			owners := t.owners[route.Fleet][route.Class]
			hasUnit := func(v *instance.Vehicle) bool { return used[v.Index] < v.Count }
			planned.Vehicle = owners[slices.IndexFunc(owners, hasUnit)].Index
		}
		used[planned.Vehicle]++
		for _, order := range route.Orders {
			planned.Stops = append(planned.Stops, int32(order))
		}
		plan = append(plan, planned)
	}
	return plan
}
