package model

import (
	"maps"
	"slices"

	"github.com/lastleg/lastleg/internal/document"
)

func (v *validator) checkJobs() {
	orders, shipments := v.problem.Orders, v.problem.Shipments
	if total := len(orders) + len(shipments); total > v.limits.Jobs {
		v.Close(CodeTooLarge, v.at("/shipments"), "there are %d orders and shipments, over the limit of %d", total, v.limits.Jobs)
		return
	}
	pointerOf := func(i int) string {
		if i < len(orders) {
			return document.Element(v.root+"/orders", i)
		}
		return document.Element(v.root+"/shipments", i-len(orders))
	}
	v.jobs = v.newRegistry("order or shipment", len(orders)+len(shipments), pointerOf, v.at("/orders"), v.at("/shipments"))
	types := map[string]bool{}
	for _, vehicle := range v.fleet {
		types[vehicle.Type] = true
	}
	for i := range orders {
		pointer := pointerOf(i)
		v.checkJob(&orders[i].Job, i, pointer)
		v.checkVisit(&orders[i].Visit, types, pointer)
	}
	for i := range shipments {
		pointer := pointerOf(len(orders) + i)
		v.checkJob(&shipments[i].Job, len(orders)+i, pointer)
		v.checkVisit(&shipments[i].Pickup, types, pointer+"/pickup")
		v.checkVisit(&shipments[i].Delivery, types, pointer+"/delivery")
	}
}

func (v *validator) checkJob(job *Job, index int, pointer string) {
	v.jobs.add(job.ID, index)
	v.vehicles.findAll(job.Vehicles, pointer+"/vehicles")
	if job.Priority > 0 && job.Penalty != nil {
		v.Add(CodeConflict, pointer+"/priority", "ranks required jobs, but the penalty makes this one optional: give one of the two")
	}
}

// checkVisit adds each vehicle type that it warns of to the known ones, so as to warn once.
func (v *validator) checkVisit(visit *Visit, types map[string]bool, pointer string) {
	v.checkVisitPlace(visit, pointer)
	v.checkWindows(visit.Windows, pointer)
	neverLate := len(visit.Windows) == 0 || slices.ContainsFunc(visit.Windows, func(w Window) bool { return w.End == nil })
	if visit.LateCostPerHour != nil && neverLate && v.Intact(pointer+"/windows") {
		v.warn(CodeNoEffect, pointer+"/late_cost_per_hour", "service can't be late, because there is no last window that ends")
	}
	for i, byType := range []map[string]float64{visit.ServiceByType, visit.SetupByType} {
		for _, name := range unknownKeys(byType, types) {
			v.warn(CodeNoEffect, document.Member(pointer+either(i == 0, "/service_by_type", "/setup_by_type"), name), "no vehicle has the type %.60q", name)
			types[name] = true
		}
	}
}

// unknownKeys returns them in order, so that faults don't change from run to run.
func unknownKeys(values map[string]float64, known map[string]bool) (keys []string) {
	for key := range values {
		if !known[key] {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	return keys
}

// checkLoadNames bounds the number of load names, and warns once of each that no capacity lists.
func (v *validator) checkLoadNames() {
	listed, sure := map[string]bool{}, !v.vehicles.incomplete
	for _, vehicle := range v.fleet {
		sure = sure && v.Intact(vehicle.pointer+"/capacity", vehicle.pointer+"/assistants")
		for _, capacity := range []Load{vehicle.Capacity, valueOr(vehicle.Assistants, Assistants{}).Capacity} {
			for name := range capacity {
				listed[name] = true
			}
		}
	}
	seen := maps.Clone(listed)
	bound := func(pointer string) {
		if len(seen) > v.limits.Loads {
			v.Close(CodeTooLarge, pointer, "the problem has more load names than the limit of %d", v.limits.Loads)
		}
	}
	bound(v.at("/vehicles"))
	note := func(load Load, owner func() string, field string) {
		for _, name := range unknownKeys(load, seen) {
			seen[name] = true
			if bound(owner() + field); sure && !v.Closed() {
				v.warn(CodeUnlistedLoad, document.Member(owner()+field, name), "no vehicle's capacity lists %.60q, so any amount of it fits%s", name, suggestion(name, listed))
			}
		}
	}
	for i := range v.problem.Orders {
		owner := func() string { return v.jobs.pointerOf(i) }
		note(v.problem.Orders[i].Delivery, owner, "/delivery")
		note(v.problem.Orders[i].Pickup, owner, "/pickup")
	}
	for i := range v.problem.Shipments {
		note(v.problem.Shipments[i].Load, func() string { return v.at("/shipments/%d", i) }, "/load")
	}
	for _, vehicle := range v.fleet {
		note(valueOr(vehicle.Assistants, Assistants{}).ExtraCapacity, func() string { return vehicle.pointer }, "/assistants/extra_capacity")
		for i, rest := range vehicle.Breaks {
			for _, name := range unknownKeys(rest.MaxLoad, seen) {
				seen[name] = true
				bound(document.Element(vehicle.pointer+"/breaks", i) + "/max_load")
				v.warn(CodeNoEffect, document.Member(document.Element(vehicle.pointer+"/breaks", i)+"/max_load", name), "nothing carries %.60q", name)
			}
		}
	}
}

// checkInitialRoutes checks what the routes refer to. Repairing one that breaks a rule is the solver's work.
func (v *validator) checkInitialRoutes() {
	entries, listedAt := map[int]int{}, map[StopRef]string{}
	for i, route := range v.problem.InitialRoutes {
		pointer := v.at("/initial_routes/%d", i)
		if index := v.vehicles.find(route.Vehicle, pointer+"/vehicle"); index >= 0 {
			vehicle := v.fleet[index]
			unlimited := v.problem.Crowd != nil && vehicle.Vehicle == &v.problem.Crowd.Vehicle
			if entries[index]++; entries[index] > vehicle.Units() && !unlimited && v.Intact(vehicle.pointer+"/count") {
				v.Add(CodeConflict, pointer+"/vehicle", "this is route %d of vehicle %.60q, whose count is %d", entries[index], route.Vehicle, vehicle.Units())
			}
		}
		if route.Locked > len(route.Stops) && v.Intact(pointer+"/stops") {
			v.Add(CodeOutOfRange, pointer+"/locked", "is %d, but the route has %d stops", route.Locked, len(route.Stops))
		}
		for j, stop := range route.Stops {
			place := document.Element(pointer+"/stops", j)
			if !v.checkStopRef(stop, place) {
				continue
			}
			if first, repeated := listedAt[stop]; repeated {
				v.Add(CodeConflict, place, "%s %.60q is already listed at %s", stop.Type, stop.ID, first)
			} else {
				listedAt[stop] = place
			}
		}
	}
}

// checkStopRef reports whether the stop names a job of its type.
func (v *validator) checkStopRef(stop StopRef, pointer string) bool {
	switch index := v.jobs.find(stop.ID, pointer+"/id"); {
	case index < 0 || !v.Intact(pointer):
	case index < len(v.problem.Orders) && stop.Type != StopOrder:
		v.Add(CodeConflict, pointer+"/type", "%.60q is an order, so its type is order", stop.ID)
	case index >= len(v.problem.Orders) && stop.Type == StopOrder:
		v.Add(CodeConflict, pointer+"/type", "%.60q is a shipment, so its type is pickup or delivery", stop.ID)
	default:
		return true
	}
	return false
}

// checkPlannedRoutes checks what the routes of an earlier plan refer to.
func (v *validator) checkPlannedRoutes(routes []Route, list string) {
	for i, route := range routes {
		pointer := document.Element(list, i)
		v.vehicles.find(route.Vehicle, pointer+"/vehicle")
		for j, stop := range route.Stops {
			place := document.Element(pointer+"/stops", j)
			v.locations.find(stop.Location, place+"/location")
			switch {
			case stop.Type != StopOrder && stop.Type != StopPickup && stop.Type != StopDelivery:
			case stop.ID == "":
				v.Add(CodeRequired, place+"/id", "is required")
			default:
				v.checkStopRef(StopRef{stop.Type, stop.ID}, place)
			}
		}
	}
}
