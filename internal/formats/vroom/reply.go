package vroom

import (
	"fmt"
	"math"
	"slices"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/model"
)

// Reply is VROOM's answer to a request that has a plan. Its times, distances and costs are whole numbers.
type Reply struct {
	Code       Code         `json:"code"`
	Summary    Summary      `json:"summary"`
	Unassigned []Unassigned `json:"unassigned"`
	Routes     []Route      `json:"routes"`
}

// Totals are the sums over a route, or over all routes.
type Totals struct {
	Cost     int64   `json:"cost"`
	Delivery amounts `json:"delivery,omitempty"`
	// Amount is the older name of Delivery.
	Amount  amounts `json:"amount,omitempty"`
	Pickup  amounts `json:"pickup,omitempty"`
	Setup   int64   `json:"setup"`
	Service int64   `json:"service"`
	// Duration is the time driven.
	Duration    int64       `json:"duration"`
	WaitingTime int64       `json:"waiting_time"`
	Priority    int         `json:"priority"`
	Distance    *int64      `json:"distance,omitempty"`
	Violations  []Violation `json:"violations"`
}

// Summary describes the whole plan. Unassigned counts tasks.
type Summary struct {
	Routes     int `json:"routes"`
	Unassigned int `json:"unassigned"`
	Totals
	ComputingTimes ComputingTimes `json:"computing_times"`
}

// ComputingTimes are in milliseconds. Reply knows only that of solving.
type ComputingTimes struct {
	Loading int64 `json:"loading"`
	Solving int64 `json:"solving"`
	Routing int64 `json:"routing"`
}

// Subject is what a step is about, and where, as the request gave it.
type Subject struct {
	Type          string      `json:"type"`
	ID            *uint64     `json:"id,omitempty"`
	Description   string      `json:"description,omitempty"`
	Location      coordinates `json:"location,omitempty"`
	LocationIndex *int        `json:"location_index,omitempty"`
}

// Unassigned is a task that no route serves.
type Unassigned = Subject

// Route is one vehicle's day.
type Route struct {
	Vehicle     uint64 `json:"vehicle"`
	Description string `json:"description,omitempty"`
	Totals
	Steps    []Step `json:"steps"`
	Geometry string `json:"geometry,omitempty"`
}

// Step is one entry of a route. Its Duration and Distance are running totals of driving.
type Step struct {
	Subject
	Setup       int64 `json:"setup"`
	Service     int64 `json:"service"`
	WaitingTime int64 `json:"waiting_time"`
	// Job is the older name of a task's ID.
	Job        *uint64     `json:"job,omitempty"`
	Load       amounts     `json:"load,omitempty"`
	Arrival    int64       `json:"arrival"`
	Duration   int64       `json:"duration"`
	Distance   *int64      `json:"distance,omitempty"`
	Violations []Violation `json:"violations"`
}

// Reply returns VROOM's reply. The problem is the request's own, with any provider resolved into matrices.
// In plan mode the solution only lends its geometry, and may be nil. The error is model.Faults if the request is to blame.
func (r *Request) Reply(resolved *model.Problem, solution *model.Solution) (*Reply, error) {
	tours, err := r.tours(travel.New(resolved), valueOr(solution, model.Solution{}).Routes)
	if err != nil {
		return nil, err
	}
	reply := &Reply{Unassigned: []Unassigned{}, Routes: []Route{}, Summary: Summary{Totals: r.newTotals()}}
	served := map[*call]bool{}
	for _, t := range tours {
		route := r.route(t)
		if r.PlanMode {
			t.findViolations(&route)
		}
		reply.Routes = append(reply.Routes, route)
		reply.Summary.add(route.Totals)
		for _, s := range t.stages {
			served[s.call] = true
		}
	}
	for _, c := range r.calls {
		if !served[c] {
			reply.Unassigned = append(reply.Unassigned, c.subject())
		}
	}
	reply.Summary.Routes, reply.Summary.Unassigned = len(reply.Routes), len(reply.Unassigned)
	if solution != nil && solution.Stats != nil {
		reply.Summary.ComputingTimes.Solving = whole(solution.Stats.Seconds * 1000)
	}
	return reply, nil
}

// tours returns the routes in the order of their vehicles.
func (r *Request) tours(network *travel.Network, solved []model.Route) (tours []*tour, err error) {
	routes, calls := map[string]*model.Route{}, map[model.StopRef]*call{}
	for i := range solved {
		routes[solved[i].Vehicle] = &solved[i]
	}
	for _, c := range r.calls {
		calls[c.stop()] = c
	}
	for i, vehicle := range r.Problem.Vehicles {
		var t *tour
		route := routes[vehicle.ID]
		switch delete(routes, vehicle.ID); {
		case r.PlanMode && len(r.Vehicles[i].Steps) > 0:
			if t, err = r.newTour(i, r.routes[i], network); err == nil {
				err = t.schedule()
			}
		case !r.PlanMode && route != nil:
			t, err = r.solvedTour(i, route, calls, network)
		default:
			continue
		}
		if err != nil {
			return nil, err
		}
		if route != nil {
			t.geometry = geometryOf(route)
		}
		tours = append(tours, t)
	}
	if len(routes) > 0 {
		return nil, fmt.Errorf("the solution has %d routes of vehicles that are not in the request", len(routes))
	}
	return tours, nil
}

func whole(value float64) int64 { return int64(math.Round(value)) }

func (c *call) subject() Subject {
	return Subject{Type: c.kind, ID: c.ID, Description: c.Description, Location: c.Location[:min(len(c.Location), 2)], LocationIndex: c.LocationIndex}
}

func (r *Request) newTotals() Totals {
	totals := Totals{Delivery: make(amounts, r.dimensions), Pickup: make(amounts, r.dimensions), Violations: []Violation{}}
	if totals.Amount = totals.Delivery; r.reportsDistances {
		totals.Distance = new(int64)
	}
	return totals
}

func (a amounts) add(other amounts, sign float64) {
	for i, amount := range other {
		a[i] += sign * amount
	}
}

func (t *Totals) add(other Totals) {
	t.Cost += other.Cost
	t.Delivery.add(other.Delivery, 1)
	t.Pickup.add(other.Pickup, 1)
	t.Setup += other.Setup
	t.Service += other.Service
	t.Duration += other.Duration
	t.WaitingTime += other.WaitingTime
	t.Priority += other.Priority
	if t.Distance != nil {
		*t.Distance += *other.Distance
	}
	t.Violations = joined(t.Violations, other.Violations...)
}

// terminal is the subject of a start or end. An open one is at the first or last task.
func (t *tour) terminal(kind string) Subject {
	subject, stages := Subject{Location: t.Start, LocationIndex: t.StartIndex}, slices.All(t.stages)
	if kind == stepEnd {
		subject, stages = Subject{Location: t.End, LocationIndex: t.EndIndex}, slices.Backward(t.stages)
	}
	for _, s := range stages {
		if s.call != nil && subject.Location == nil && subject.LocationIndex == nil {
			subject = s.call.subject()
		}
	}
	return Subject{Type: kind, Location: subject.Location[:min(len(subject.Location), 2)], LocationIndex: subject.LocationIndex}
}

// route rounds times and not their differences, so that the parts of a day add up to it.
func (r *Request) route(t *tour) Route {
	route := Route{Vehicle: *t.ID, Description: t.Description, Totals: r.newTotals(), Geometry: polyline(t.geometry)}
	load := make(amounts, r.dimensions)
	for _, s := range t.stages {
		if s.Type == stepJob {
			load.add(s.call.unloaded, 1)
		}
	}
	// free is when the step before ended, and driven how much of the present leg is behind.
	free, driven, distance := t.stages[0].begins, 0.0, 0.0
	for _, s := range t.stages {
		step, drive, covered := Step{Violations: []Violation{}}, s.driving-driven, distance+s.distance
		switch {
		case s.rest != nil:
			step.Subject = Subject{Type: stepBreak, ID: s.rest.ID, Description: s.rest.Description}
			drive = min(drive, max(s.begins-free, 0))
			if driven, covered = driven+drive, distance; s.driving > 0 {
				covered += s.distance * driven / s.driving
			}
		case s.call != nil:
			step.Subject, step.Job, driven, distance = s.call.subject(), s.call.ID, 0, covered
			load.add(s.call.loaded, 1)
			load.add(s.call.unloaded, -1)
			route.Pickup.add(s.call.loaded, 1)
			route.Delivery.add(s.call.unloaded, 1)
			route.Priority += s.call.Priority
		default:
			step.Subject, distance = t.terminal(s.Type), covered
		}
		begins := max(s.begins, free+drive)
		step.Arrival, step.Load = whole(free+drive), slices.Clone(load)
		route.Duration += step.Arrival - whole(free)
		free = begins + s.setup + s.service
		step.WaitingTime, step.Setup, step.Duration = whole(begins)-step.Arrival, whole(begins+s.setup)-whole(begins), route.Duration
		step.Service = whole(free) - whole(begins+s.setup)
		if route.Distance != nil {
			step.Distance, *route.Distance = new(whole(covered)), whole(covered)
		}
		route.Setup, route.Service, route.WaitingTime = route.Setup+step.Setup, route.Service+step.Service, route.WaitingTime+step.WaitingTime
		route.Steps = append(route.Steps, step)
	}
	travelCost := t.legCosts
	if r.matricesOf(t.profile()).Costs == nil {
		travelCost = float64(route.Duration)*valueOr(t.Costs.PerHour, defaultPerHour)/3600 + math.Round(distance)*t.Costs.PerKm/1000
	}
	route.Cost = whole(t.Costs.Fixed) + whole(travelCost) + whole(float64(route.Setup+route.Service)*t.Costs.PerTaskHour/3600)
	return route
}
