package fleet

import (
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// planned returns a route as part of a plan. It shares the route's memory.
func planned(r *route.Route) working.PlannedRoute {
	return working.PlannedRoute{Vehicle: r.Vehicle.Index, Stops: r.Inner(), Locked: r.Locked}
}

// Remember copies only the routes that have changed since it was last called.
func (w *Worker) Remember() {
	for len(w.best) < len(w.Routes) {
		w.best = append(w.best, working.PlannedRoute{})
	}
	for _, slot := range w.TakeChanged() {
		best := &w.best[slot]
		stops := best.Stops[:0]
		if w.Summaries[slot].Used {
			*best = planned(w.Routes[slot])
			stops = append(stops, best.Stops...)
		}
		best.Stops = stops
	}
}

// Best returns the plan last remembered.
func (w *Worker) Best() working.Plan {
	plan := make(working.Plan, 0, len(w.best))
	for _, r := range w.best {
		if len(r.Stops) > 0 {
			plan = append(plan, r.Clone())
		}
	}
	return plan
}

// Current returns a copy of the working solution, and leaves the plan remembered as it is.
func (w *Worker) Current() working.Plan {
	plan := make(working.Plan, 0, w.UsedRoutes)
	for slot, r := range w.Routes {
		if w.Summaries[slot].Used {
			plan = append(plan, planned(r).Clone())
		}
	}
	return plan
}

// Load replaces the working solution with a valid plan.
func (w *Worker) Load(plan working.Plan) {
	w.Clear()
	for _, r := range plan {
		w.write(w.FreeSlot(), &w.Eval.Vehicles[r.Vehicle], r.Stops, r.Locked)
	}
	w.Keep()
	w.Recount()
	// A solution without routes is about to be built, which notes what is wanted as it goes.
	for job := 0; job < len(w.in.Jobs) && w.Missing > 0 && len(plan) > 0; job++ {
		w.NoteWanted(int32(job))
	}
}
