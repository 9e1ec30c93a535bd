package provider

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/model"
)

// AddGeometry gives each stop the shape of the leg that ends there, if the problem's options ask for it. The problem
// is the one that still names its providers; legs on other profiles get no shape. After an error, which is as
// Resolve's, the solution is unchanged.
func (s *Set) AddGeometry(ctx context.Context, problem *model.Problem, solution *model.Solution) error {
	if !problem.Options.Geometry {
		return nil
	}
	if !Needed(problem) || problem.RoadNetwork != nil {
		solution.Warnings = append(solution.Warnings, model.Fault{Code: model.CodeNoEffect, Pointer: "/options/geometry",
			Message: "the shapes of legs come from a provider, and no vehicle travels by one"})
		return nil
	}
	if faults := s.Admit(problem); faults != nil {
		return faults
	}
	wanted := s.newWantedShapes(problem)
	wanted.addRoutes(solution.Routes)
	for i := range solution.Scenarios {
		wanted.addRoutes(solution.Scenarios[i].Routes)
	}

	found := map[*model.Stop][][2]float64{}
	for a, stops := range wanted.stops {
		legs := slices.Collect(maps.Keys(stops))
		shapes, err := a.source.shapes(ctx, a.trip, wanted.places.points, legs)
		if err != nil {
			return a.explain(ctx, err, problem, wanted.places)
		}
		for i, shape := range shapes {
			drawn := line(shape)
			for _, stop := range stops[legs[i]] {
				found[stop] = drawn
			}
		}
	}
	for stop, shape := range found {
		stop.Geometry = shape
	}
	return nil
}

// line drops repeated points, and a shape that is then no line at all.
func line(shape []orb.Point) (points [][2]float64) {
	for _, p := range shape {
		point := [2]float64{roundTo(p.Lon(), 1e6), roundTo(p.Lat(), 1e6)}
		if len(points) == 0 || point != points[len(points)-1] {
			points = append(points, point)
		}
	}
	if len(points) < 2 {
		return nil
	}
	return points
}

// wantedShapes gathers the legs of a plan, so that one driven in many scenarios is fetched once.
type wantedShapes struct {
	network  *travel.Network
	places   places
	vehicles map[string]*model.Vehicle
	// askers gives each profile's provider, and stops lists by provider the stops at which each leg ends.
	askers map[string]asker
	stops  map[asker]map[leg][]*model.Stop
}

func (s *Set) newWantedShapes(problem *model.Problem) *wantedShapes {
	w := &wantedShapes{
		network:  travel.New(problem),
		places:   placesOf(problem),
		vehicles: map[string]*model.Vehicle{},
		askers:   map[string]asker{"": s.askerOf(&problem.Profiles[0])},
		stops:    map[asker]map[leg][]*model.Stop{},
	}
	for _, vehicle := range problem.AllVehicles() {
		w.vehicles[vehicle.ID] = vehicle
	}
	for _, profile := range problem.Profiles {
		w.askers[profile.ID] = s.askerOf(&profile)
	}
	return w
}

func (w *wantedShapes) addRoutes(routes []model.Route) {
	for i := range routes {
		route, vehicle := &routes[i], w.vehicles[routes[i].Vehicle]
		if vehicle == nil {
			continue
		}
		w.addStops(vehicle.Profile, "", route.Stops)
		for _, sortie := range route.Sorties {
			if vehicle.Assistants != nil && sortie.LaunchStop >= 0 && sortie.LaunchStop < len(route.Stops) {
				w.addStops(
					cmp.Or(vehicle.Assistants.Profile, vehicle.Profile),
					route.Stops[sortie.LaunchStop].Location,
					sortie.Stops,
				)
			}
		}
	}
}

func (w *wantedShapes) addStops(profile, origin string, stops []model.Stop) {
	a := w.askers[profile]
	if a.provider == nil {
		return
	}
	from, underWay := w.network.Index(origin)
	for i := range stops {
		to, located := w.network.Index(stops[i].Location)
		if !located {
			continue
		}
		if l := (leg{w.places.of[from], w.places.of[to]}); underWay && l.from != l.to {
			if w.stops[a] == nil {
				w.stops[a] = map[leg][]*model.Stop{}
			}
			w.stops[a][l] = append(w.stops[a][l], &stops[i])
		}
		from, underWay = to, true
	}
}
