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
	for _, tour := range slices.SortedStableFunc(slices.Values(plan), func(a, b working.PlannedRoute) int { return a.Vehicle - b.Vehicle }) {
		route := t.classOf(&t.in.Vehicles[tour.Vehicle])
		if classes := t.problem.Fleets[route.Fleet].Classes; route.Fleet == len(t.owners) {
			route.Class, rank = min(rank, len(classes)-1), rank+1
		}
		for _, task := range tour.Stops {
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
	plan, used, rank := working.Plan{}, make([]int, len(t.in.Vehicles)), 0
	for _, route := range slices.SortedStableFunc(slices.Values(routes), func(a, b branchprice.Route) int { return a.Class - b.Class }) {
		var tour working.PlannedRoute
		if route.Fleet == len(t.owners) {
			tour.Vehicle, rank = t.ranks.Vehicles[rank], rank+1
		} else {
			owners := t.owners[route.Fleet][route.Class]
			tour.Vehicle = owners[slices.IndexFunc(owners, func(v *instance.Vehicle) bool { return used[v.Index] < v.Count })].Index
		}
		used[tour.Vehicle]++
		for _, order := range route.Orders {
			tour.Stops = append(tour.Stops, int32(order))
		}
		plan = append(plan, tour)
	}
	return plan
}
