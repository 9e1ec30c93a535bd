package feature

import (
	"fmt"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// Uses reports whether the problem uses any of these features.
func Uses(problem *model.Problem, features ...Feature) bool {
	found := false
	walk(problem, func(used bool, feature Feature, _ place, _ string) {
		found = found || used && slices.Contains(features, feature)
	})
	return found
}

// place is a JSON Pointer that is formatted only when it is needed. Its index is negative if it has none.
type place struct {
	prefix string
	index  int
	suffix string
}

func (p place) String() string {
	if p.index < 0 {
		return p.prefix
	}
	return fmt.Sprintf("%s/%d%s", p.prefix, p.index, p.suffix)
}

// visitor hears whether one field at one place uses a feature.
type visitor func(used bool, feature Feature, at place, field string)

// walk is the one place that derives features from the model.
func walk(p *model.Problem, visit visitor) {
	top := place{index: -1}
	visit(len(p.Shipments) > 0, Shipments, top, "shipments")
	visit(len(p.InitialRoutes) > 0, InitialRoutes, top, "initial_routes")
	visit(len(p.Parking) > 0, Parking, top, "parking")
	visit(p.RoadNetwork != nil, RoadNetwork, top, "road_network")
	visit(p.Crowd != nil, Crowd, top, "crowd")
	hasDrivers := p.OccasionalDrivers != nil && len(p.OccasionalDrivers.Drivers) > 0
	visit(hasDrivers, OccasionalDrivers, top, "occasional_drivers")
	for i := range p.Profiles {
		visit(len(p.Profiles[i].Costs) > 0, CostMatrices, place{"/profiles", i, ""}, "costs")
	}
	for i, vehicle := range p.AllVehicles() {
		walkVehicle(vehicle, placeOfVehicle(p, i, vehicle), visit)
	}
	for i := range p.Orders {
		walkOrder(&p.Orders[i], place{"/orders", i, ""}, visit)
	}
	for i := range p.Shipments {
		shipment := &p.Shipments[i]
		walkJob(&shipment.Job, place{"/shipments", i, ""}, visit)
		walkVisit(&shipment.Pickup, place{"/shipments", i, "/pickup"}, visit)
		walkVisit(&shipment.Delivery, place{"/shipments", i, "/delivery"}, visit)
	}
	for i := range p.InitialRoutes {
		visit(p.InitialRoutes[i].Locked > 0, Locks, place{"/initial_routes", i, ""}, "locked")
	}
}

// placeOfVehicle returns where the vehicle with this index among AllVehicles stands.
func placeOfVehicle(p *model.Problem, index int, vehicle *model.Vehicle) place {
	switch {
	case index < len(p.Vehicles):
		return place{"/vehicles", index, ""}
	case p.Crowd != nil && vehicle == &p.Crowd.Vehicle:
		return place{"/crowd/vehicle", -1, ""}
	default:
		return place{"/occasional_drivers/drivers", index - len(p.Vehicles), "/vehicle"}
	}
}

func walkVehicle(v *model.Vehicle, at place, visit visitor) {
	visit(v.Start == "", OpenRoutes, at, "start")
	visit(v.End == "", OpenRoutes, at, "end")
	visit(len(v.Breaks) > 0, Breaks, at, "breaks")
	visit(len(v.ReloadLocations) > 0, Reloads, at, "reload_locations")
	visit(v.SpeedFactor != nil && *v.SpeedFactor != 1, SpeedFactor, at, "speed_factor")
	visit(v.MaxDuration != nil, MaxDuration, at, "max_duration")
	visit(v.MaxDistance != nil, MaxDistance, at, "max_distance")
	visit(v.MaxDriving != nil, MaxDriving, at, "max_driving")
	visit(v.MaxStops != nil, MaxStops, at, "max_stops")
	visit(v.Assistants != nil, Assistants, at, "assistants")
	visit(v.Autonomous != nil, Autonomous, at, "autonomous")
	if v.Costs != nil {
		visit(v.Costs.PerHour > 0, DurationCost, at, "costs/per_hour")
		visit(v.Costs.PerWaitingHour > 0, WaitingCost, at, "costs/per_waiting_hour")
		visit(v.Costs.PerServiceHour > 0, ServiceCost, at, "costs/per_service_hour")
	}
	if v.Assistants != nil && v.Assistants.Costs != nil {
		visit(v.Assistants.Costs.PerServiceHour > 0, ServiceCost, at, "assistants/costs/per_service_hour")
	}
}

func walkOrder(order *model.Order, at place, visit visitor) {
	walkJob(&order.Job, at, visit)
	walkVisit(&order.Visit, at, visit)
	visit(len(order.Pickup) > 0, Pickups, at, "pickup")
	visit(order.Release != nil, Release, at, "release")
	visit(order.ServedBy == model.ServedByAssistant, AssistantOnly, at, "served_by")
}

func walkJob(job *model.Job, at place, visit visitor) {
	visit(len(job.Skills) > 0, Skills, at, "skills")
	visit(len(job.Vehicles) > 0, Pinning, at, "vehicles")
	visit(job.Penalty != nil, Penalties, at, "penalty")
	visit(job.Priority != 0, Priority, at, "priority")
}

func walkVisit(work *model.Visit, at place, visit visitor) {
	visit(len(work.Windows) > 1, SeveralWindows, at, "windows")
	visit(work.LateCostPerHour != nil, Lateness, at, "late_cost_per_hour")
	visit(work.Setup > 0, Setup, at, "setup")
	visit(len(work.SetupByType) > 0, Setup, at, "setup_by_type")
	visit(len(work.ServiceByType) > 0, ServiceByType, at, "service_by_type")
}
