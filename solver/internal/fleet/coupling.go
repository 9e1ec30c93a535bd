package fleet

import (
	"github.com/lastleg/lastleg/solver/internal/partition"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// CoupledType is the vehicle type of a coupling's vehicles.
const CoupledType = 0

// Coupling ties the routes of some vehicles to each other: which of those drives a route depends on all the others.
// Threads share one.
type Coupling interface {
	// Vehicles lists them in the order in which new routes take them. They may differ only in their rates.
	Vehicles() []int
	// Tune may change the search's parameters.
	Tune(parameters *Parameters)
	// Attach returns the coupling's state for one worker.
	Attach(w *Worker) Attachment

	// PooledCost compares two orders of the same stops, whichever of the vehicles drive them.
	PooledCost(eval *route.Evaluator, r *route.Route) float64
	// Columns offers a pooled route to set partitioning, on each vehicle that is worth a column.
	Columns(eval *route.Evaluator, r working.PlannedRoute, offer func(r working.PlannedRoute, cost float64))
	// Constrain adds the coupling to a set partitioning problem whose columns have these routes. It returns the routes
	// with one, which may be empty, for each column that it has added.
	Constrain(problem *partition.Problem, routes []working.PlannedRoute) []working.PlannedRoute
	// Repair makes a plan of such columns keep the coupling.
	Repair(plan working.Plan)
}

// Attachment is a coupling at work on one worker's solution.
type Attachment interface {
	// Repair makes the routes keep the coupling again, after some have been opened or emptied.
	Repair()
	// Improve may trade vehicles among the routes of a repaired solution, which is to end below limit.
	Improve(limit search.Score)
	// Adapt is called between changes with the share of the annealing run that is done.
	Adapt(progress float64)
	// Surcharge is added to the cost that the search steers by.
	Surcharge() float64
}
