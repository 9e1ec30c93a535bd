package model

import (
	"cmp"
	"math"

	"github.com/lastleg/lastleg/internal/document"
)

// placedVehicle is a vehicle with its place in the document.
type placedVehicle struct {
	*Vehicle
	pointer string
	mover   mover
}

func (v *validator) checkFleet() {
	p := v.problem
	all := p.AllVehicles()
	pointerOf := func(i int) string {
		switch {
		case i < len(p.Vehicles):
			return v.at("/vehicles/%d", i)
		case p.Crowd != nil && i == len(all)-1:
			return v.at("/crowd/vehicle")
		}
		return v.at("/occasional_drivers/drivers/%d/vehicle", i-len(p.Vehicles))
	}
	v.vehicles = v.newRegistry("vehicle", len(all), pointerOf, v.at("/vehicles"), v.at("/crowd"), v.at("/occasional_drivers/drivers"))
	warned := map[string]bool{}
	for i, vehicle := range all {
		pointer := pointerOf(i)
		placed := placedVehicle{vehicle, pointer, v.moverOf(vehicle.Profile, pointer+"/profile", p.RoadNetwork != nil)}
		v.fleet = append(v.fleet, placed)
		v.vehicles.add(vehicle.ID, i)
		v.checkVehicle(placed)
		v.warnOfTravel(placed.mover, warned)
		if vehicle.Assistants != nil {
			v.warnOfTravel(v.checkAssistants(placed), warned)
		}
	}
	if len(all) == 0 && len(p.Orders)+len(p.Shipments) > 0 {
		v.warn(CodeNoVehicles, v.at("/vehicles"), "there are no vehicles, so nothing can be served")
	}
}

func (v *validator) checkVehicle(vehicle placedVehicle) {
	pointer := vehicle.pointer
	v.locations.find(vehicle.Start, pointer+"/start")
	v.locations.find(vehicle.End, pointer+"/end")
	v.locations.findAll(vehicle.ReloadLocations, pointer+"/reload_locations")
	if vehicle.ReloadService > 0 && len(vehicle.ReloadLocations) == 0 && v.Intact(pointer+"/reload_locations") {
		v.warn(CodeNoEffect, pointer+"/reload_service", "the vehicle has no reload_locations")
	}
	v.checkUnitNames(vehicle)
	v.checkShift(vehicle.Shift, pointer+"/shift")
	v.needDistances(vehicle.mover, vehicle.Costs != nil && vehicle.Costs.PerKm > 0, pointer+"/costs/per_km")
	v.needDistances(vehicle.mover, vehicle.MaxDistance != nil, pointer+"/max_distance")

	pointerOf := func(i int) string { return document.Element(pointer+"/breaks", i) }
	breaks := v.newRegistry("break", len(vehicle.Breaks), pointerOf)
	for i := range vehicle.Breaks {
		breaks.add(vehicle.Breaks[i].ID, i)
		v.checkBreak(&vehicle.Breaks[i], pointerOf(i))
	}
}

func (v *validator) checkUnitNames(vehicle placedVehicle) {
	names := len(vehicle.UnitNames)
	unlimited := v.problem.Crowd != nil && vehicle.Vehicle == &v.problem.Crowd.Vehicle
	// Only a warning, so that a smaller fleet can be tried without touching its names.
	if names > vehicle.Units() && !unlimited && v.Intact(vehicle.pointer+"/count") {
		v.warn(CodeNoEffect, vehicle.pointer+"/unit_names", "has %d names, but the count is %d", names, vehicle.Units())
	}
}

func (v *validator) checkShift(shift Window, pointer string) {
	switch _, end := shift.Bounds(); {
	case shift.Start != nil:
		v.checkWindow(shift, pointer)
	case v.firstTimestamp != "":
		v.Add(CodeRequired, pointer+"/start", "is required, because the problem has timestamps (as at %s)", v.firstTimestamp)
	case end < 0 && v.Intact(pointer):
		v.Add(CodeConflict, pointer, "ends at %s, before its default start of 0", shift.End)
	}
}

func (v *validator) checkBreak(rest *Break, pointer string) {
	v.checkWindow(rest.Window, pointer+"/window")
	v.checkWindows(rest.Windows, pointer)
	if len(rest.Windows) > 0 && rest.Window != (Window{}) {
		v.Add(CodeConflict, pointer+"/windows", "give window or windows, not both")
		return
	}
	_, closes := rest.Window.Bounds()
	field := "/window/end"
	for i, w := range rest.Windows {
		if _, end := w.Bounds(); i == 0 || end > closes {
			closes, field = end, document.Element("/windows", i)+"/end"
		}
	}
	if math.IsInf(closes, 1) && !rest.Always && v.Intact(pointer+"/window", pointer+"/windows", pointer+"/always") {
		v.Add(CodeRequired, pointer+field, "is required: a break whose window never closes is never owed, unless it has always: true")
	}
}

func (v *validator) checkAssistants(vehicle placedVehicle) mover {
	assistants, pointer := vehicle.Assistants, vehicle.pointer+"/assistants"
	m := vehicle.mover
	if m.onRoads = false; assistants.Profile != "" || v.Spoilt(pointer+"/profile") {
		m = v.moverOf(assistants.Profile, pointer+"/profile", false)
	}
	if m.profile != nil {
		v.checkCanTravel(m.profile, m.pointer)
	}
	if assistants.Units() > v.limits.Assistants {
		v.Add(CodeOutOfRange, pointer+"/count", "is %d, over the limit of %d", assistants.Units(), v.limits.Assistants)
	}
	v.needDistances(m, assistants.Radius != nil, pointer+"/radius")
	v.needDistances(m, assistants.Range != nil, pointer+"/range")
	v.needDistances(m, assistants.Costs != nil && assistants.Costs.PerKm > 0, pointer+"/costs/per_km")
	return m
}

func (v *validator) warnOfCosts() {
	var priced, unpriced *placedVehicle
	for i := range v.fleet {
		vehicle := &v.fleet[i]
		if vehicle.mover.profile == nil || !v.Intact(vehicle.pointer+"/costs", vehicle.mover.pointer) {
			continue
		}
		costs, pricedLegs := vehicle.Costs, len(vehicle.mover.profile.Costs) > 0
		if costs == nil && !pricedLegs {
			unpriced = cmp.Or(unpriced, vehicle)
			continue
		}
		priced = cmp.Or(priced, vehicle)
		if !pricedLegs && costs.PerKm == 0 && costs.PerHour == 0 && costs.PerDrivingHour == 0 {
			v.warn(CodeNoTravelCost, vehicle.pointer+"/costs", "travel is free for this vehicle: costs replace the whole default, so add per_km, per_hour or per_driving_hour")
		}
	}
	if priced != nil && unpriced != nil {
		v.warn(CodeMixedCosts, unpriced.pointer+"/costs", "vehicle %.60q has no costs, so it costs 3600 for an hour of driving, while %.60q has prices of its own: give costs to all vehicles or to none",
			unpriced.ID, priced.ID)
	}
}
