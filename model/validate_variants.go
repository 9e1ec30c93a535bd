package model

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/internal/document"
)

// probabilityTolerance is how far from 1 a set of probabilities may add up.
const probabilityTolerance = 1e-6

// checkOneVariant refuses the first sign of each delivery mode beyond the first.
func (v *validator) checkOneVariant() {
	var found []Variant
	var first string
	note := func(variant Variant, pointer string) {
		if slices.Contains(found, variant) || v.Spoilt(pointer) {
			return
		}
		if found = append(found, variant); len(found) == 1 {
			first = pointer
		} else {
			v.Add(CodeUnsupported, pointer, "belongs to the variant %s, but %s belongs to %s: a problem has one variant", variant, first, found[0])
		}
	}
	if v.problem.Crowd != nil {
		note(VariantCrowd, v.at("/crowd"))
	}
	if drivers := v.problem.OccasionalDrivers; drivers != nil && len(drivers.Drivers) > 0 {
		note(VariantOccasional, v.at("/occasional_drivers"))
	}
	for _, vehicle := range v.fleet {
		switch valueOr(vehicle.Assistants, Assistants{}).Mode {
		case ModeSameStop:
			note(VariantSameStop, vehicle.pointer+"/assistants")
		case ModeRendezvous:
			note(VariantRendezvous, vehicle.pointer+"/assistants")
		}
		if vehicle.Autonomous != nil {
			note(VariantAutonomous, vehicle.pointer+"/autonomous")
		}
	}
}

func (v *validator) checkParking() {
	v.locations.findAll(v.problem.Parking, v.at("/parking"))
	if len(v.problem.Parking) > 0 && !slices.ContainsFunc(v.fleet, func(vehicle placedVehicle) bool { return vehicle.Assistants != nil }) {
		v.warn(CodeNoEffect, v.at("/parking"), "no vehicle has assistants to launch there")
	}
}

func (v *validator) checkCrowd() {
	crowd := v.problem.Crowd
	if crowd == nil {
		return
	}
	if crowd.Vehicle.Count != nil {
		v.Add(CodeConflict, v.at("/crowd/vehicle/count"), "the crowd's vehicle has no count: supply says how many drivers come")
	}
	switch backup := v.vehicles.find(crowd.BackupVehicle, v.at("/crowd/backup_vehicle")); {
	case backup >= len(v.problem.Vehicles):
		v.Add(CodeConflict, v.at("/crowd/backup_vehicle"), "must be one of the company's vehicles")
	case backup >= 0:
		// The backup van is priced on the crowd route's own distances.
		van := v.fleet[backup]
		v.needDistances(v.fleet[len(v.fleet)-1].mover, van.mover.measured() && van.Costs != nil && van.Costs.PerKm > 0, v.at("/crowd/backup_vehicle"))
	}
	v.checkSupply(crowd.Supply, v.at("/crowd/supply"))
	v.checkPlannedRoutes(crowd.Planned, v.at("/crowd/planned"))
}

func (v *validator) checkSupply(supply Supply, pointer string) {
	binomial, forms := supply.Pool != nil || supply.Probability != nil, 0
	for _, given := range []bool{binomial, len(supply.Distribution) > 0, len(supply.History) > 0} {
		if given {
			forms++
		}
	}
	switch {
	case forms != 1 && v.Intact(pointer):
		v.Add(either(forms == 0, CodeRequired, CodeConflict), pointer, "give exactly one of: pool with probability, distribution, or history")
	case binomial && (supply.Pool == nil || supply.Probability == nil):
		v.Add(CodeRequired, pointer+either(supply.Pool == nil, "/pool", "/probability"), "is required: pool and probability go together")
	case len(supply.Distribution) > 0:
		v.checkAddsUpToOne(supply.Distribution, pointer+"/distribution")
	}
	bound := func(drivers int, pointer string) {
		if drivers > v.limits.CrowdSupply {
			v.Add(CodeOutOfRange, pointer, "is %d drivers, over the limit of %d", drivers, v.limits.CrowdSupply)
		}
	}
	bound(valueOr(supply.Pool, 0), pointer+"/pool")
	for i, drivers := range supply.History {
		bound(drivers, document.Element(pointer+"/history", i))
	}
}

func (v *validator) checkAddsUpToOne(probabilities []float64, pointer string) {
	total := 0.0
	for _, probability := range probabilities {
		total += probability
	}
	if math.Abs(total-1) >= probabilityTolerance && v.Intact(pointer) {
		v.Add(CodeConflict, pointer, "the probabilities add up to %.9g, not 1", total)
	}
}

func (v *validator) checkOccasionalDrivers() {
	spec, pointer := v.problem.OccasionalDrivers, v.at("/occasional_drivers")
	if spec == nil {
		return
	}
	pointerOf := func(i int) string { return document.Element(pointer+"/drivers", i) }
	drivers := v.newRegistry("occasional driver", len(spec.Drivers), pointerOf, pointer+"/drivers")
	for i := range spec.Drivers {
		driver := &spec.Drivers[i]
		if !drivers.has(driver.Vehicle.ID) { // a repeat is reported with the fleet
			drivers.add(driver.Vehicle.ID, i)
		}
		if driver.Vehicle.Units() != 1 {
			v.Add(CodeConflict, pointerOf(i)+"/vehicle/count", "a driver has one vehicle: list each driver separately")
		}
		if driver.Probability == nil && len(spec.Scenarios) == 0 && v.Intact(pointer+"/scenarios") {
			v.Add(CodeRequired, pointerOf(i)+"/probability", "is required when there are no scenarios")
		}
	}
	var probabilities []float64
	for i, scenario := range spec.Scenarios {
		probabilities = append(probabilities, scenario.Probability)
		list, seen := document.Element(pointer+"/scenarios", i)+"/available", map[string]bool{}
		drivers.findAll(scenario.Available, list)
		for j, id := range scenario.Available {
			if seen[id] {
				v.Add(CodeRepeatedID, document.Element(list, j), "the driver %.60q is already listed", id)
			}
			seen[id] = true
		}
	}
	if len(probabilities) > 0 {
		v.checkAddsUpToOne(probabilities, pointer+"/scenarios")
	}
	v.checkPlannedRoutes(spec.Committed, pointer+"/committed")
}

func (v *validator) checkRoads() {
	// An edge that gives one time factor takes the other from each autonomous vehicle.
	highestMin, lowestMax := 0.0, math.Inf(1)
	for _, vehicle := range v.fleet {
		pointer := vehicle.pointer + "/autonomous"
		if vehicle.Autonomous == nil {
			continue
		}
		if v.problem.RoadNetwork == nil && v.Intact(v.at("/road_network")) {
			v.Add(CodeConflict, pointer, "an autonomous vehicle needs a road_network")
		}
		least, most := valueOr(vehicle.Autonomous.MinTimeFactor, 1), valueOr(vehicle.Autonomous.MaxTimeFactor, 1)
		if v.checkTimeFactors(least, most, pointer) {
			highestMin, lowestMax = max(highestMin, least), min(lowestMax, most)
		}
	}
	if v.problem.RoadNetwork == nil {
		return
	}
	for i := range v.problem.RoadNetwork.Edges {
		edge := &v.problem.RoadNetwork.Edges[i]
		least, most := valueOr(edge.MinTimeFactor, highestMin), valueOr(edge.MaxTimeFactor, lowestMax)
		ownFactors := edge.MinTimeFactor != nil || edge.MaxTimeFactor != nil
		if v.Closed() || v.locations.has(edge.From) && v.locations.has(edge.To) && (!ownFactors || least <= most) {
			continue
		}
		pointer := v.at("/road_network/edges/%d", i)
		v.locations.find(edge.From, pointer+"/from")
		v.locations.find(edge.To, pointer+"/to")
		if ownFactors {
			v.checkTimeFactors(least, most, pointer)
		}
	}
}

func (v *validator) checkTimeFactors(least, most float64, pointer string) bool {
	if !v.Intact(pointer+"/min_time_factor", pointer+"/max_time_factor") {
		return false
	}
	if least > most {
		v.Add(CodeConflict, pointer, "min_time_factor comes to %s, above the max_time_factor of %s", document.Number(least), document.Number(most))
	}
	return least <= most
}
