package occasional

import (
	"fmt"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// Reveal returns the problem once it is known who came. It has one scenario, the solution's committed legs, and the
// routes of the most similar scenario to start from.
func Reveal(problem *model.Problem, solution *model.Solution, came model.Turnout) (*model.Problem, error) {
	spec := *problem.OccasionalDrivers
	if faults := unknownDrivers(&spec, came); len(faults) > 0 {
		return nil, faults
	}
	t := turnoutNamed(&spec, came.Available)
	spec.Scenarios = []model.Scenario{{Probability: 1, Available: t.ids(&spec)}}
	spec.Committed = committedLegs(problem, solution)
	revealed := *problem
	revealed.OccasionalDrivers = &spec
	revealed.InitialRoutes = similarRoutes(&spec, solution, t)
	revealed.Options.Compare = false
	if len(spec.Committed) == 0 {
		// With no leg, nothing else says that the first stage is over.
		revealed.Vehicles = heldBack(problem.Vehicles, spec.RevealTime)
	}
	return &revealed, nil
}

func unknownDrivers(spec *model.OccasionalDrivers, came model.Turnout) (faults model.Faults) {
	if came.Available == nil {
		const message = "is required: list the ids of the drivers who came, or [] for nobody"
		return model.Faults{{Code: model.CodeRequired, Pointer: "/available", Message: message}}
	}
	for i, id := range came.Available {
		fault := model.Fault{Pointer: fmt.Sprintf("/available/%d", i)}
		switch {
		case !slices.ContainsFunc(spec.Drivers, func(d model.Driver) bool { return d.Vehicle.ID == id }):
			fault.Code = model.CodeUnknownID
			fault.Message = fmt.Sprintf("the problem has no occasional driver %.60q", id)
		case slices.Index(came.Available, id) < i:
			fault.Code = model.CodeRepeatedID
			fault.Message = fmt.Sprintf("the driver %.60q is already listed", id)
		default:
			continue
		}
		faults = append(faults, fault)
		if len(faults) == model.DefaultLimits().Faults {
			break
		}
	}
	return faults
}

// similarRoutes returns the routes of the scenario that is most like a turnout, less those of drivers who aren't in it.
func similarRoutes(spec *model.OccasionalDrivers, solution *model.Solution, t turnout) (routes []model.InitialRoute) {
	var similar []model.Route
	minDistance := math.MaxInt
	for _, s := range solution.Scenarios {
		if distance := t.distanceFrom(turnoutNamed(spec, s.Available)); distance < minDistance {
			similar = s.Routes
			minDistance = distance
		}
	}
	absent := turnoutOf(len(t), func(driver int) bool { return !t.has(driver) }).ids(spec)
	for _, r := range similar {
		if slices.Contains(absent, r.Vehicle) {
			continue
		}
		initial := model.InitialRoute{Vehicle: r.Vehicle}
		for _, stop := range r.Stops {
			if stop.Type == model.StopOrder {
				initial.Stops = append(initial.Stops, model.StopRef{Type: stop.Type, ID: stop.ID})
			}
		}
		routes = append(routes, initial)
	}
	return routes
}

// committedLegs returns the stops that are fixed at the reveal: those that a van has headed for, those that are locked,
// and with parcels all that it has aboard.
func committedLegs(problem *model.Problem, solution *model.Solution) (committed []model.Route) {
	spec := problem.OccasionalDrivers
	if len(spec.Committed) > 0 {
		return spec.Committed
	}
	locks := map[string]int{}
	for _, given := range problem.InitialRoutes {
		if given.Locked > 0 {
			locks[given.Stops[0].ID] = given.Locked
		}
	}
	for _, r := range solution.Scenarios[0].Routes {
		kept := stopsBefore(r.Stops, spec.RevealTime.Seconds)
		firstLocked := slices.IndexFunc(r.Stops, func(stop model.Stop) bool { return locks[stop.ID] > 0 })
		if firstLocked >= 0 {
			kept = max(kept, firstLocked+locks[r.Stops[firstLocked].ID])
		}
		if kept > 0 && spec.Goods == model.GoodsParcels {
			kept = len(r.Stops)
		}
		if kept > 0 {
			committed = append(committed, model.Route{Vehicle: r.Vehicle, Unit: r.Unit, Stops: r.Stops[:kept]})
		}
	}
	return committed
}

// heldBack returns vehicles that begin no sooner than a time.
func heldBack(vehicles []model.Vehicle, until model.Time) []model.Vehicle {
	vehicles = slices.Clone(vehicles)
	for i := range vehicles {
		start, end := vehicles[i].Shift.Bounds()
		if end < until.Seconds {
			vehicles[i].Count = new(0)
		} else if start < until.Seconds {
			vehicles[i].Shift.Start = &until
		}
	}
	return vehicles
}
