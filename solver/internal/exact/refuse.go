package exact

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/branchprice"
	"github.com/lastleg/lastleg/solver/internal/feature"
)

// maxVehicles bounds the entries of a problem's vehicles, each of which takes its own matrices.
const maxVehicles = 100

const who = "the exact method"

// Refusals returns all that keeps a standard or crowd problem from being proved.
func Refusals(p *model.Problem) model.Faults {
	faults := feature.Refuse(p, who, feature.Shipments, feature.Breaks, feature.Reloads, feature.Release, feature.Lateness)
	if mayWait(p) {
		faults = append(faults, feature.Refuse(p, "where windows can make a vehicle wait, "+who, feature.MaxDuration, feature.DurationCost, feature.WaitingCost)...)
	}
	if setupDependsOnSequence(p) {
		faults = append(faults, feature.Refuse(p, "where stops share a location, "+who, feature.Setup)...)
	}
	refuse := func(when bool, pointer, what string) {
		if when {
			faults = append(faults, model.Fault{Code: model.CodeUnsupported, Pointer: pointer, Message: who + " can't honour " + what})
		}
	}
	refuse(len(p.Orders) > branchprice.MaxOrders, "/orders", fmt.Sprintf("more than %d orders", branchprice.MaxOrders))
	refuse(len(p.Vehicles) > maxVehicles, "/vehicles", fmt.Sprintf("more than %d kinds of vehicle; give like ones a count", maxVehicles))
	for i, route := range p.InitialRoutes {
		refuse(route.Locked > 0, fmt.Sprintf("/initial_routes/%d/locked", i), "locked stops")
	}
	mixed := firstMixedPickup(p)
	refuse(mixed >= 0, fmt.Sprintf("/orders/%d/pickup", mixed), "pickups of a load that is also delivered")
	return faults
}

// firstMixedPickup returns the first order that picks up a limited load of which there are deliveries too, or -1.
func firstMixedPickup(p *model.Problem) int {
	limited, delivered := model.Load{}, map[string]bool{}
	for _, vehicle := range p.AllVehicles() {
		maps.Copy(limited, vehicle.Capacity)
	}
	for _, order := range p.Orders {
		for name, amount := range order.Delivery {
			_, isLimited := limited[name]
			delivered[name] = delivered[name] || isLimited && amount > 0
		}
	}
	for i, order := range p.Orders {
		for name, amount := range order.Pickup {
			if amount > 0 && delivered[name] {
				return i
			}
		}
	}
	return -1
}

// mayWait is false where a route's duration is just the sum of its legs and services: if no window opens after the
// shifts start it can leave at once, and if nothing closes it can leave after the last opening.
func mayWait(p *model.Problem) bool {
	opens, closes, firstShift := false, false, math.Inf(1)
	for _, vehicle := range p.AllVehicles() {
		start, _ := vehicle.Shift.Bounds()
		if vehicle.Shift.Start == nil {
			start = 0
		}
		firstShift, closes = min(firstShift, start), closes || vehicle.Shift.End != nil
	}
	for _, order := range p.Orders {
		opens = opens || slices.ContainsFunc(order.Windows, func(w model.Window) bool { return w.Start != nil && w.Start.Seconds > firstShift })
		closes = closes || slices.ContainsFunc(order.Windows, func(w model.Window) bool { return w.End != nil })
	}
	return opens && closes
}

// setupDependsOnSequence reports whether an order with a setup time has the location of another stop, after which it
// would skip it.
func setupDependsOnSequence(p *model.Problem) bool {
	stopsAt := map[string]int{}
	for _, order := range p.Orders {
		stopsAt[order.Location]++
	}
	for _, vehicle := range p.AllVehicles() {
		stopsAt[vehicle.Start]++
		stopsAt[vehicle.End]++
	}
	return slices.ContainsFunc(p.Orders, func(o model.Order) bool {
		return (o.Setup > 0 || len(o.SetupByType) > 0) && (stopsAt[o.Location] > 1 || slices.Contains(p.Parking, o.Location))
	})
}
