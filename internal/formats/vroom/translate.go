package vroom

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/model"
)

func (t *translator) translate() {
	t.addTravel()
	p, taken := t.Problem, map[string]bool{}
	for i := range t.Vehicles {
		vehicle := t.vehicle(&t.Vehicles[i])
		if taken[vehicle.ID] { // VROOM lets vehicles share an id
			vehicle.ID = fmt.Sprintf("%s#%d", vehicle.ID, i)
		}
		taken[vehicle.ID] = true
		p.Vehicles = append(p.Vehicles, vehicle)
		if !t.PlanMode {
			t.addWarmStart(i)
		}
	}
	for _, c := range t.calls {
		switch c.kind {
		case stepJob:
			p.Orders = append(p.Orders, model.Order{Job: t.job(c), Visit: t.visit(c), Delivery: c.unloaded.load(), Pickup: c.loaded.load()})
		case stepPickup:
			p.Shipments = append(p.Shipments, model.Shipment{Job: t.job(c), Load: c.loaded.load(), Pickup: t.visit(c), Delivery: t.visit(c.partner)})
		}
	}
	t.reportsDistances = p.Options.Geometry || slices.ContainsFunc(t.Vehicles, func(v vehicle) bool {
		given := t.matricesOf(v.profile())
		return given.Distances != nil || v.pricesDistance(given) || v.MaxDistance != nil
	})
}

// load names each amount by its position.
func (a amounts) load() model.Load {
	if len(a) == 0 {
		return nil
	}
	load := make(model.Load, len(a))
	for i, amount := range a {
		load[strconv.Itoa(i)] = amount
	}
	return load
}

func names(skills []uint64) (names []string) {
	for _, skill := range skills {
		names = append(names, decimal(skill))
	}
	return names
}

func (w window) inModel() model.Window {
	return model.Window{Start: model.At(w[0]), End: model.At(w[1])}
}

func windowsInModel(windows []window) (converted []model.Window) {
	for _, w := range windows {
		converted = append(converted, w.inModel())
	}
	return converted
}

func (r *Request) locationID(place int) string {
	if place == nowhere {
		return ""
	}
	return r.Problem.Locations[place].ID
}

func (t *translator) job(c *call) model.Job {
	job := model.Job{ID: c.jobID, Name: c.Description, Skills: names(c.Skills), Priority: c.Priority}
	// VROOM ranks by the sum of priorities and then by the number of tasks, and a shipment is two tasks in both.
	// Where jobs and shipments compete, a point of priority must therefore outweigh all the tasks together.
	if len(t.Jobs) > 0 && len(t.Shipments) > 0 {
		if job.Priority = c.Priority*(len(t.calls)+1) + 1; c.partner != nil {
			job.Priority *= 2
		}
	}
	return job
}

func (t *translator) visit(c *call) model.Visit {
	return model.Visit{Location: t.locationID(c.place), Service: c.Service, Setup: c.Setup,
		ServiceByType: c.ServicePerType, SetupByType: c.SetupPerType, Windows: windowsInModel(c.TimeWindows)}
}

// pace is what the vehicle's travel times are multiplied by. VROOM keeps two decimals of it.
func (v *vehicle) pace() float64 { return math.Round(100/valueOr(v.SpeedFactor, 1)) / 100 }

func (t *translator) vehicle(v *vehicle) model.Vehicle {
	vehicle := model.Vehicle{
		ID: decimal(*v.ID), Type: v.Type, Profile: v.profile(), Start: t.locationID(v.startPlace), End: t.locationID(v.endPlace),
		Skills: names(v.Skills), MaxStops: v.MaxTasks, MaxDriving: v.MaxTravelTime, MaxDistance: v.MaxDistance,
		Costs: &model.Costs{Fixed: v.Costs.Fixed, PerServiceHour: v.Costs.PerTaskHour}}
	if vehicle.Capacity = v.Capacity.load(); v.Capacity == nil {
		vehicle.Capacity = make(amounts, t.dimensions).load()
	}
	if v.TimeWindow != nil {
		vehicle.Shift = v.TimeWindow.inModel()
	}
	if v.pace() != 1 {
		vehicle.SpeedFactor = new(1 / v.pace())
	}
	if t.matricesOf(v.profile()).Costs == nil {
		vehicle.Costs.PerDrivingHour, vehicle.Costs.PerKm = valueOr(v.Costs.PerHour, defaultPerHour), v.Costs.PerKm
	}
	for _, b := range v.Breaks {
		vehicle.Breaks = append(vehicle.Breaks, model.Break{
			ID: decimal(*b.ID), Duration: b.Service, Windows: windowsInModel(b.TimeWindows), Always: true, MaxLoad: b.MaxLoad.load()})
		// VROOM counts breaks as task time, and every route takes them all.
		vehicle.Costs.Fixed += b.Service * v.Costs.PerTaskHour / 3600
	}
	return vehicle
}

func (c *call) stop() model.StopRef {
	if c.kind == stepJob {
		return model.StopRef{Type: model.StopOrder, ID: c.jobID}
	}
	return model.StopRef{Type: model.StopType(c.kind), ID: c.jobID}
}

func hasTasks(route []leg) bool {
	return slices.ContainsFunc(route, func(l leg) bool { return l.call != nil })
}

func (t *translator) addWarmStart(vehicle int) {
	if !hasTasks(t.routes[vehicle]) {
		return
	}
	route := model.InitialRoute{Vehicle: t.Problem.Vehicles[vehicle].ID}
	for _, step := range t.routes[vehicle] {
		if step.call != nil {
			route.Stops = append(route.Stops, step.call.stop())
		}
	}
	t.origins[document.Element("/initial_routes", len(t.Problem.InitialRoutes))] = document.Element("/vehicles", vehicle) + "/steps"
	t.Problem.InitialRoutes = append(t.Problem.InitialRoutes, route)
}

// Routes returns the request's own steps as routes that have only their places. In plan mode, a provider gives them
// the geometry that Reply can pass on.
func (r *Request) Routes() *model.Solution {
	solution := &model.Solution{}
	for i, steps := range r.routes {
		if len(r.Vehicles[i].Steps) == 0 {
			continue
		}
		vehicle := r.Problem.Vehicles[i]
		stops := []model.Stop{{Type: model.StopStart, Location: vehicle.Start}}
		for _, step := range steps {
			if step.call != nil {
				ref := step.call.stop()
				stops = append(stops, model.Stop{Type: ref.Type, ID: ref.ID, Location: r.locationID(step.call.place)})
			}
		}
		stops = append(stops, model.Stop{Type: model.StopEnd, Location: vehicle.End})
		solution.Routes = append(solution.Routes, model.Route{Vehicle: vehicle.ID, Stops: stops})
	}
	return solution
}
