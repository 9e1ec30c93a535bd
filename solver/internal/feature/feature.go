// Package feature finds where a problem uses what a variant or method can't honour, so that nothing is ignored.
package feature

import (
	"fmt"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// Feature is something that a problem may use. Its value is how a message names it.
type Feature string

// The features of the standard variant, and those that several variants share.
const (
	Shipments      Feature = "shipments"
	InitialRoutes  Feature = "initial routes"
	Parking        Feature = "parking places"
	RoadNetwork    Feature = "a road network"
	CostMatrices   Feature = "a cost matrix"
	OpenRoutes     Feature = "a route without a start or an end"
	Breaks         Feature = "breaks"
	Reloads        Feature = "reloads"
	SpeedFactor    Feature = "a speed factor"
	MaxDuration    Feature = "a longest duration"
	MaxDistance    Feature = "a longest distance"
	MaxDriving     Feature = "a limit on driving"
	MaxStops       Feature = "a limit on stops"
	DurationCost   Feature = "a price on a route's duration"
	WaitingCost    Feature = "a price on waiting"
	ServiceCost    Feature = "a price on service"
	Pickups        Feature = "an order's pickup"
	Release        Feature = "release times"
	AssistantOnly  Feature = "an order that only an assistant may serve"
	Skills         Feature = "skills"
	Pinning        Feature = "a job pinned to vehicles"
	Penalties      Feature = "optional jobs"
	Priority       Feature = "priorities"
	SeveralWindows Feature = "several windows"
	Lateness       Feature = "priced lateness"
	Setup          Feature = "setup times"
	ServiceByType  Feature = "service times by type"
)

// mostFaults bounds the places named for one feature, which every order may use.
const mostFaults = 20

// Refuse returns an unsupported fault for the places that use these features. who is the subject of its message,
// such as "the exact method".
func Refuse(problem *model.Problem, who string, features ...Feature) (faults model.Faults) {
	named := map[Feature]int{}
	walk(problem, func(used bool, feature Feature, place place, field string) {
		if used && slices.Contains(features, feature) && named[feature] < mostFaults {
			named[feature]++
			faults = append(faults, model.Fault{
				Code: model.CodeUnsupported, Pointer: place.String() + "/" + field, Message: fmt.Sprintf("%s can't honour %s", who, feature),
			})
		}
	})
	return faults
}

// Uses reports whether the problem uses any of these features.
func Uses(problem *model.Problem, features ...Feature) bool {
	return len(Refuse(problem, "", features...)) > 0
}

// place is a JSON Pointer that is formatted only when it is needed.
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

type noter func(used bool, feature Feature, place place, field string)

func walk(p *model.Problem, note noter) {
	top := place{index: -1}
	note(len(p.Shipments) > 0, Shipments, top, "shipments")
	note(len(p.InitialRoutes) > 0, InitialRoutes, top, "initial_routes")
	note(len(p.Parking) > 0, Parking, top, "parking")
	note(p.RoadNetwork != nil, RoadNetwork, top, "road_network")
	for i := range p.Profiles {
		note(len(p.Profiles[i].Costs) > 0, CostMatrices, place{"/profiles", i, ""}, "costs")
	}
	for i, v := range p.AllVehicles() {
		at := place{"/vehicles", i, ""}
		if p.Crowd != nil && v == &p.Crowd.Vehicle {
			at = place{"/crowd/vehicle", -1, ""}
		} else if i >= len(p.Vehicles) {
			at = place{"/occasional_drivers/drivers", i - len(p.Vehicles), "/vehicle"}
		}
		walkVehicle(v, at, note)
	}
	for i := range p.Orders {
		order, at := &p.Orders[i], place{"/orders", i, ""}
		walkJob(&order.Job, at, note)
		walkVisit(&order.Visit, at, note)
		note(len(order.Pickup) > 0, Pickups, at, "pickup")
		note(order.Release != nil, Release, at, "release")
		note(order.ServedBy == model.ServedByAssistant, AssistantOnly, at, "served_by")
	}
	for i := range p.Shipments {
		walkJob(&p.Shipments[i].Job, place{"/shipments", i, ""}, note)
		walkVisit(&p.Shipments[i].Pickup, place{"/shipments", i, "/pickup"}, note)
		walkVisit(&p.Shipments[i].Delivery, place{"/shipments", i, "/delivery"}, note)
	}
}

func walkVehicle(v *model.Vehicle, at place, note noter) {
	note(v.Start == "", OpenRoutes, at, "start")
	note(v.End == "", OpenRoutes, at, "end")
	note(len(v.Breaks) > 0, Breaks, at, "breaks")
	note(len(v.ReloadLocations) > 0, Reloads, at, "reload_locations")
	note(v.SpeedFactor != nil && *v.SpeedFactor != 1, SpeedFactor, at, "speed_factor")
	note(v.MaxDuration != nil, MaxDuration, at, "max_duration")
	note(v.MaxDistance != nil, MaxDistance, at, "max_distance")
	note(v.MaxDriving != nil, MaxDriving, at, "max_driving")
	note(v.MaxStops != nil, MaxStops, at, "max_stops")
	if v.Costs != nil {
		note(v.Costs.PerHour > 0, DurationCost, at, "costs/per_hour")
		note(v.Costs.PerWaitingHour > 0, WaitingCost, at, "costs/per_waiting_hour")
		note(v.Costs.PerServiceHour > 0, ServiceCost, at, "costs/per_service_hour")
	}
	if v.Assistants != nil && v.Assistants.Costs != nil {
		note(v.Assistants.Costs.PerServiceHour > 0, ServiceCost, at, "assistants/costs/per_service_hour")
	}
}

func walkJob(job *model.Job, at place, note noter) {
	note(len(job.Skills) > 0, Skills, at, "skills")
	note(len(job.Vehicles) > 0, Pinning, at, "vehicles")
	note(job.Penalty != nil, Penalties, at, "penalty")
	note(job.Priority != 0, Priority, at, "priority")
}

func walkVisit(visit *model.Visit, at place, note noter) {
	note(len(visit.Windows) > 1, SeveralWindows, at, "windows")
	note(visit.LateCostPerHour != nil, Lateness, at, "late_cost_per_hour")
	note(visit.Setup > 0, Setup, at, "setup")
	note(len(visit.SetupByType) > 0, Setup, at, "setup_by_type")
	note(len(visit.ServiceByType) > 0, ServiceByType, at, "service_by_type")
}
