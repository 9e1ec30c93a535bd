package feature

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// exception is a case in which features that a mode or method lists are refused after all.
type exception struct {
	features []Feature
	// where words the case, for messages and for the manual.
	where string
	// holds reports whether the case is at hand, so that every use of the features is refused.
	holds func(*model.Problem, Roads) bool
	// find stands in for holds where only some uses are refused, or a message has more to say.
	find func(p *model.Problem, roads Roads, who string) model.Faults
}

func (e exception) faults(problem *model.Problem, roads Roads, who string) model.Faults {
	if e.find != nil {
		return e.find(problem, roads, who)
	}
	if !e.holds(problem, roads) {
		return nil
	}
	return Refuse(problem, e.where+", "+who, e.features...)
}

var costMatrixOnRoads = exception{
	features: []Feature{CostMatrices},
	where:    "on a road network",
	holds:    func(p *model.Problem, _ Roads) bool { return p.RoadNetwork != nil },
}

// A mode that knows only matrices fixes one path between any two stops.
var distanceOnFixedPaths = exception{
	features: []Feature{MaxDistance},
	where:    "on a road network where a vehicle's path may not be its shortest",
	holds:    func(p *model.Problem, roads Roads) bool { return p.RoadNetwork != nil && roads.LimitNeedsOtherPaths() },
}

// The proof is for the cheapest paths.
var choiceOfRoads = exception{
	features: []Feature{RoadNetwork},
	where:    "where a vehicle's cheapest path may not be its quickest, or its shortest under `max_distance`",
	find: func(p *model.Problem, roads Roads, who string) model.Faults {
		if p.RoadNetwork == nil || !roads.OfferChoice() {
			return nil
		}
		return model.Faults{unsupported("/road_network", "%s can't honour a choice of roads: "+
			"a vehicle's cheapest path must also be its quickest, and its shortest under max_distance", who)}
	},
}

var durationWithWaiting = exception{
	features: []Feature{MaxDuration, DurationCost, WaitingCost},
	where:    "where windows can make a vehicle wait",
	holds:    mayWait,
}

// mayWait is false where a route's duration is just the sum of its legs and services: if no window opens after the
// shifts start it can leave at once, and if nothing closes it can leave after the last opening.
func mayWait(p *model.Problem, _ Roads) bool {
	var opens, closes bool
	firstShift := math.Inf(1)
	for _, vehicle := range p.AllVehicles() {
		start := 0.0
		if vehicle.Shift.Start != nil {
			start = vehicle.Shift.Start.Seconds
		}
		firstShift = min(firstShift, start)
		closes = closes || vehicle.Shift.End != nil
	}
	for i := range p.Orders {
		for _, window := range p.Orders[i].Windows {
			opens = opens || window.Start != nil && window.Start.Seconds > firstShift
			closes = closes || window.End != nil
		}
	}
	return opens && closes
}

// With windows, the price or the length of a route depends on when it begins, which all scenarios must agree on.
var durationWithWindows = exception{
	features: []Feature{MaxDuration, DurationCost, WaitingCost},
	where:    "where orders have windows",
	holds: func(p *model.Problem, _ Roads) bool {
		return slices.ContainsFunc(p.Orders, func(order model.Order) bool { return len(order.Windows) > 0 })
	},
}

var setupAtSharedLocation = exception{
	features: []Feature{Setup},
	where:    "where stops share a location",
	holds:    setupDependsOnSequence,
}

// setupDependsOnSequence reports whether an order with a setup time has the location of another stop, after which it
// would skip it.
func setupDependsOnSequence(p *model.Problem, _ Roads) bool {
	stopsAt := map[string]int{}
	for i := range p.Orders {
		stopsAt[p.Orders[i].Location]++
	}
	for _, vehicle := range p.AllVehicles() {
		stopsAt[vehicle.Start]++
		stopsAt[vehicle.End]++
	}
	for _, location := range p.Parking {
		stopsAt[location]++
	}
	return slices.ContainsFunc(p.Orders, func(order model.Order) bool {
		hasSetup := order.Setup > 0 || len(order.SetupByType) > 0
		return hasSetup && stopsAt[order.Location] > 1
	})
}

var mixedPickups = exception{
	features: []Feature{Pickups},
	where:    "for a limited load that is also delivered",
	find:     firstMixedPickup,
}

// firstMixedPickup names the first order that picks up a limited load of which there are deliveries too.
func firstMixedPickup(p *model.Problem, _ Roads, who string) model.Faults {
	limited := model.Load{}
	for _, vehicle := range p.AllVehicles() {
		maps.Copy(limited, vehicle.Capacity)
	}
	delivered := map[string]bool{}
	for i := range p.Orders {
		for name, amount := range p.Orders[i].Delivery {
			_, isLimited := limited[name]
			delivered[name] = delivered[name] || isLimited && amount > 0
		}
	}
	for i := range p.Orders {
		for name, amount := range p.Orders[i].Pickup {
			if amount > 0 && delivered[name] {
				pointer := fmt.Sprintf("/orders/%d/pickup", i)
				return model.Faults{
					unsupported(pointer, "%s can't honour pickups of a load that is also delivered", who),
				}
			}
		}
	}
	return nil
}

// A route begins no earlier than its releases. Such a van could send a robot out before that, to an order that is
// released sooner.
var releaseWithEarlyLaunch = exception{
	features: []Feature{Release},
	where:    "with depot_launch or an open start",
	holds: func(p *model.Problem, _ Roads) bool {
		return slices.ContainsFunc(p.Vehicles, func(v model.Vehicle) bool {
			return v.Assistants != nil && (v.Start == "" || v.Assistants.DepotLaunch)
		})
	},
}

var locksOnDrivers = exception{
	features: []Feature{Locks},
	where:    "on a driver, who may not come, and beside `committed` legs",
	find:     findLocksOnDrivers,
}

func findLocksOnDrivers(p *model.Problem, _ Roads, who string) model.Faults {
	isDriver := map[string]bool{}
	for i := range p.OccasionalDrivers.Drivers {
		isDriver[p.OccasionalDrivers.Drivers[i].Vehicle.ID] = true
	}
	var faults model.Faults
	for i, given := range p.InitialRoutes {
		if given.Locked == 0 {
			continue
		}
		pointer := fmt.Sprintf("/initial_routes/%d/locked", i)
		if isDriver[given.Vehicle] {
			faults = append(faults, unsupported(pointer, "%s can't lock stops on a driver, who may not come", who))
		} else if len(p.OccasionalDrivers.Committed) > 0 {
			faults = append(faults, unsupported(pointer,
				"%s can't honour locks beside committed legs: list the locked stops among those", who))
		}
	}
	return faults
}

var breaksWithoutDriver = exception{
	features: []Feature{Breaks},
	where:    "on an autonomous vehicle, which has no driver",
	find: func(p *model.Problem, _ Roads, _ string) model.Faults {
		var faults model.Faults
		for i := range p.Vehicles {
			if p.Vehicles[i].Autonomous != nil && len(p.Vehicles[i].Breaks) > 0 {
				pointer := fmt.Sprintf("/vehicles/%d/breaks", i)
				faults = append(faults, unsupported(pointer, "an autonomous vehicle has no driver to take breaks"))
			}
		}
		return faults
	},
}
