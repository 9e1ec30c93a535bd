package working

import "slices"

// Plan is a copy of a solution's valid routes, which nothing changes. The jobs on none of them are left out.
type Plan []PlannedRoute

// PlannedRoute is one route of a plan.
type PlannedRoute struct {
	Vehicle int
	// Stops are the nodes between the vehicle's start and end.
	Stops []int32
	// Locked counts the tasks at the front that stay there, on this vehicle.
	Locked int
}

// Clone returns a copy that shares no memory with the route.
func (r PlannedRoute) Clone() PlannedRoute {
	r.Stops = slices.Clone(r.Stops)
	return r
}
