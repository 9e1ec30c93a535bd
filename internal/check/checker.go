// Package check judges a plan of any variant from scratch. It shares no code with the solver, so that a mistake in one
// shows up in the other.
//
// It follows the times that the plan gives and never schedules anything. Every other figure is optional: one that is
// NaN, an empty status, variant or location, a breakdown of zeros, and a missing load or roster are not claimed, and
// are filled in. A claimed figure that differs from the true one is a violation. The work is linear in the plan's size
// but for sorting, and no solution, however malformed, makes it panic. The problem must be valid.
package check

import (
	"context"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/model"
)

// Checker judges plans of one problem. It is safe for concurrent use.
type Checker struct {
	problem  *model.Problem
	network  *travel.Network
	variant  model.Variant
	vehicles map[string]*model.Vehicle
	drivers  map[string]bool
	// jobs numbers the orders, and after them the shipments.
	jobs map[string]int
	// limited holds the loads that some capacity lists. All others are unlimited.
	limited map[string]bool
	parking map[string]bool
	// breaksAtStops says that a leg begins only after the breaks before it, as on a road network.
	breaksAtStops bool
	clock         clock
}

// New indexes a valid problem whose providers have been resolved.
func New(problem *model.Problem) *Checker {
	c := &Checker{
		problem:  problem,
		network:  travel.New(problem),
		variant:  problem.Variant(),
		vehicles: map[string]*model.Vehicle{},
		drivers:  map[string]bool{},
		jobs:     make(map[string]int, len(problem.Orders)+len(problem.Shipments)),
		limited:  map[string]bool{},
		parking:  map[string]bool{},
		clock:    clockOf(problem),
	}
	for _, vehicle := range problem.AllVehicles() {
		c.vehicles[vehicle.ID] = vehicle
		for name := range vehicle.Capacity {
			c.limited[name] = true
		}
		if vehicle.Assistants != nil {
			for name := range vehicle.Assistants.Capacity {
				c.limited[name] = true
			}
		}
	}
	if problem.OccasionalDrivers != nil {
		for i := range problem.OccasionalDrivers.Drivers {
			c.drivers[problem.OccasionalDrivers.Drivers[i].Vehicle.ID] = true
		}
	}
	for i := range len(problem.Orders) + len(problem.Shipments) {
		c.jobs[c.job(i).ID] = i
	}
	for _, location := range problem.Parking {
		c.parking[location] = true
	}
	return c
}

// WithoutPaths is New for a problem whose road network, if any, has been measured into its matrices. Plans have no
// paths.
func WithoutPaths(problem *model.Problem) *Checker {
	onMatrices := *problem
	onMatrices.RoadNetwork = nil
	c := New(&onMatrices)
	c.breaksAtStops = problem.RoadNetwork != nil
	return c
}

// Judge judges one plan. To judge many of the same problem, use New.
func Judge(problem *model.Problem, solution *model.Solution) *model.Evaluation {
	return New(problem).Judge(solution)
}

// Judge returns every rule that the solution breaks, and a copy of it with the true figures. It always runs to its end,
// as the check of a solve's own plan must: a cancelled solve still returns its best one.
func (c *Checker) Judge(solution *model.Solution) *model.Evaluation {
	evaluation, _ := c.JudgeContext(context.Background(), solution) // Only the context's end is an error.
	return evaluation
}

// JudgeContext is Judge for a plan that comes from outside. Once ctx ends it stops, within one route, and returns the
// context's error and no verdict.
func (c *Checker) JudgeContext(ctx context.Context, solution *model.Solution) (*model.Evaluation, error) {
	j := &judgement{Checker: c, ctx: ctx, violations: []model.Fault{}}
	s := copySolution(solution)
	var result outcome
	if len(c.drivers) > 0 {
		result = j.scenarios(s)
	} else {
		result = j.singleDay(s)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	j.totals(s, result)
	c.annotate(s)
	return &model.Evaluation{Valid: len(j.violations) == 0, Violations: j.violations, Solution: s}, nil
}

func (c *Checker) job(number int) *model.Job {
	if orders := c.problem.Orders; number < len(orders) {
		return &orders[number].Job
	}
	return &c.problem.Shipments[number-len(c.problem.Orders)].Job
}

// task is what a stop serves: an order, or one end of a shipment. It is the zero value for any other stop.
type task struct {
	number   int
	job      *model.Job
	visit    *model.Visit
	order    *model.Order
	shipment *model.Shipment
}

func (c *Checker) task(stop *model.Stop) task {
	if !servesJob(stop) {
		return task{}
	}
	number, known := c.jobs[stop.ID]
	if isOrder := number < len(c.problem.Orders); !known || isOrder != (stop.Type == model.StopOrder) {
		return task{}
	}
	if stop.Type == model.StopOrder {
		order := &c.problem.Orders[number]
		return task{number: number, job: &order.Job, visit: &order.Visit, order: order}
	}
	shipment := &c.problem.Shipments[number-len(c.problem.Orders)]
	t := task{number: number, job: &shipment.Job, visit: &shipment.Pickup, shipment: shipment}
	if stop.Type == model.StopDelivery {
		t.visit = &shipment.Delivery
	}
	return t
}

func servesJob(stop *model.Stop) bool {
	return stop.Type == model.StopOrder || stop.Type == model.StopPickup || stop.Type == model.StopDelivery
}

func (c *Checker) isCrowd(vehicleID string) bool {
	return c.problem.Crowd != nil && c.problem.Crowd.Vehicle.ID == vehicleID
}

func valueOr[T any](given *T, fallback T) T {
	if given == nil {
		return fallback
	}
	return *given
}
