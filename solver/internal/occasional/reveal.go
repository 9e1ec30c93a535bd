package occasional

import (
	"fmt"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// Reveal returns the problem of the day once it is known who came. It has one scenario, the solution's committed legs,
// and the routes of the most similar scenario to start from.
func Reveal(problem *model.Problem, solution *model.Solution, came model.Turnout) (*model.Problem, error) {
	spec, rest := *problem.OccasionalDrivers, *problem
	if faults := unknownDrivers(&spec, came); len(faults) > 0 {
		return nil, faults
	}
	t := turnoutNamed(&spec, came.Available)
	spec.Scenarios, spec.Committed = []model.Scenario{{Probability: 1, Available: t.ids(&spec)}}, departed(problem, solution)
	rest.OccasionalDrivers, rest.InitialRoutes, rest.Options.Compare = &spec, nil, false
	if len(spec.Committed) == 0 {
		rest.Vehicles = heldBack(problem.Vehicles, spec.RevealTime) // With no leg, nothing else says that the morning is over.
	}
	var nearest []model.Route
	for least, i := len(t)*4, 0; i < len(solution.Scenarios); i++ {
		if distance := t.distanceFrom(turnoutNamed(&spec, solution.Scenarios[i].Available)); distance < least {
			nearest, least = solution.Scenarios[i].Routes, distance
		}
	}
	absent := turnoutOf(len(t), func(driver int) bool { return !t.has(driver) }).ids(&spec)
	for _, r := range nearest {
		given := model.InitialRoute{Vehicle: r.Vehicle}
		for _, stop := range r.Stops {
			if stop.Type == model.StopOrder {
				given.Stops = append(given.Stops, model.StopRef{Type: stop.Type, ID: stop.ID})
			}
		}
		if !slices.Contains(absent, r.Vehicle) {
			rest.InitialRoutes = append(rest.InitialRoutes, given)
		}
	}
	return &rest, nil
}

func unknownDrivers(spec *model.OccasionalDrivers, came model.Turnout) (faults model.Faults) {
	if came.Available == nil {
		return model.Faults{{Code: model.CodeRequired, Pointer: "/available", Message: "is required: list the ids of the drivers who came, or [] for nobody"}}
	}
	for i, id := range came.Available {
		fault := model.Fault{Pointer: fmt.Sprintf("/available/%d", i)}
		if !slices.ContainsFunc(spec.Drivers, func(d model.Driver) bool { return d.Vehicle.ID == id }) {
			fault.Code, fault.Message = model.CodeUnknownID, fmt.Sprintf("the problem has no occasional driver %.60q", id)
		} else if slices.Index(came.Available, id) < i {
			fault.Code, fault.Message = model.CodeRepeatedID, fmt.Sprintf("the driver %.60q is already listed", id)
		} else {
			continue
		}
		if faults = append(faults, fault); len(faults) == model.DefaultLimits().Faults {
			break
		}
	}
	return faults
}

// departed returns the stops that are settled at the reveal: those that a van has headed for, those that are locked,
// and with parcels all that it has aboard.
func departed(problem *model.Problem, solution *model.Solution) (settled []model.Route) {
	spec, locks := problem.OccasionalDrivers, map[string]int{}
	if len(spec.Committed) > 0 {
		return spec.Committed
	}
	for _, given := range problem.InitialRoutes {
		if given.Locked > 0 {
			locks[given.Stops[0].ID] = given.Locked
		}
	}
	for _, r := range solution.Scenarios[0].Routes {
		kept := legsBefore(r.Stops, spec.RevealTime.Seconds)
		if first := slices.IndexFunc(r.Stops, func(stop model.Stop) bool { return locks[stop.ID] > 0 }); first >= 0 {
			kept = max(kept, first+locks[r.Stops[first].ID])
		}
		if kept > 0 && spec.Goods == model.GoodsParcels {
			kept = len(r.Stops)
		}
		if kept > 0 {
			settled = append(settled, model.Route{Vehicle: r.Vehicle, Unit: r.Unit, Stops: r.Stops[:kept]})
		}
	}
	return settled
}

// heldBack returns vehicles that begin no sooner than a time.
func heldBack(vehicles []model.Vehicle, until model.Time) []model.Vehicle {
	vehicles = slices.Clone(vehicles)
	for i := range vehicles {
		if start, end := vehicles[i].Shift.Bounds(); end < until.Seconds {
			vehicles[i].Count = new(0)
		} else if start < until.Seconds {
			vehicles[i].Shift.Start = &until
		}
	}
	return vehicles
}
