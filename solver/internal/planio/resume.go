package planio

import (
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// PlanOf returns the plan of routes that have passed the check against this instance's problem, or nil if the search
// couldn't go on from them. vehicleOf gives a route's vehicle; nil goes by its id.
func PlanOf(in *instance.Instance, routes []model.Route, vehicleOf func(*model.Route) int) working.Plan {
	if vehicleOf == nil {
		index := vehicleIndex(in)
		vehicleOf = func(r *model.Route) int { return index[r.Vehicle] }
	}
	eval, tasks, locks := route.NewEvaluator(in), in.TaskIndex(), map[int32]int{}
	for _, given := range in.Problem.InitialRoutes {
		if given.Locked > 0 {
			locks[tasks[given.Stops[0]]] = given.Locked
		}
	}
	var plan working.Plan
	for i := range routes {
		v := &eval.Vehicles[vehicleOf(&routes[i])]
		stops, _, known := eval.Read(v, tasks, routes[i].Stops)
		r := route.Route{Vehicle: v, Stops: stops}
		if !known || !eval.Refresh(&r) || r.Overload > 0 {
			return nil
		}
		planned := working.PlannedRoute{Vehicle: v.Index, Stops: r.Inner()}
		for _, stop := range planned.Stops {
			planned.Locked = max(planned.Locked, locks[stop])
		}
		if !r.Empty() {
			plan = append(plan, planned)
		}
	}
	return plan
}
