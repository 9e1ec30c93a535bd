package provider

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/internal/travel/osm"
	"github.com/lastleg/lastleg/model"
)

// Resolve returns a copy of a valid problem in which matrices have taken the place of providers, or the problem itself
// if it names none. A matrix that a profile gives is kept, and so is its speed_kmh in place of the provider's durations.
// The error is model.Faults when the problem is to blame, the context's when that ends, and otherwise an *Error.
func (s *Set) Resolve(ctx context.Context, problem *model.Problem) (*model.Problem, error) {
	if !Needed(problem) {
		return problem, nil
	}
	if faults := s.Admit(problem); faults != nil {
		return nil, faults
	}
	resolved, places, tables := *problem, placesOf(problem), map[string]table{}
	resolved.Profiles = slices.Clone(problem.Profiles)
	for i := range resolved.Profiles {
		profile := &resolved.Profiles[i]
		p := s.find(profile.Provider)
		if profile.Provider = ""; p == nil || !lacksMatrices(problem, profile) {
			continue
		}
		t, fetched := tables[p.name]
		if !fetched {
			var err error
			if t, err = p.source.table(ctx, places.points); err != nil {
				return nil, p.explain(ctx, err, problem, places)
			}
			t = table{places.spread(t.distances), places.spread(t.durations)}
			tables[p.name] = t
		}
		if len(profile.Distances) == 0 {
			profile.Distances = t.distances
		}
		if len(profile.Durations) == 0 && profile.SpeedKmh == nil {
			profile.Durations = t.durations
		}
	}
	return &resolved, nil
}

// lacksMatrices reports whether a profile needs anything from its provider. On a road network only assistants could.
func lacksMatrices(problem *model.Problem, profile *model.Profile) bool {
	if problem.RoadNetwork != nil && !slices.ContainsFunc(problem.Vehicles, func(v model.Vehicle) bool { return v.Assistants != nil }) {
		return false
	}
	return len(profile.Distances) == 0 || len(profile.Durations) == 0 && profile.SpeedKmh == nil
}

// places holds a problem's different coordinates. Many orders often share an address.
type places struct {
	points []orb.Point
	// of gives each location's point.
	of []int
}

func placesOf(problem *model.Problem) places {
	var p places
	seen := map[orb.Point]int{}
	for _, location := range problem.Locations {
		point := orb.Point{*location.Lon, *location.Lat}
		if _, known := seen[point]; !known {
			seen[point], p.points = len(p.points), append(p.points, point)
		}
		p.of = append(p.of, seen[point])
	}
	return p
}

// spread turns a matrix over the points into one over the locations.
func (p places) spread(byPoint model.Matrix) model.Matrix {
	for i := range byPoint {
		byPoint[i][i] = 0
	}
	if len(p.of) == len(p.points) {
		return byPoint
	}
	return travel.Between(byPoint, p.of)
}

func (p *provider) explain(ctx context.Context, err error, problem *model.Problem, places places) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if stranded, ok := errors.AsType[*osm.NoRoadError](err); ok {
		var locations []int
		for location, point := range places.of {
			if _, found := slices.BinarySearch(stranded.Points, point); found {
				locations = append(locations, location)
			}
		}
		return travel.NoRoadFaults(problem, locations, float64(p.radius), fmt.Sprintf("the provider %q", p.name))
	}
	if wide, ok := errors.AsType[*tooWideError](err); ok {
		near, far := slices.Index(places.of, wide.from), slices.Index(places.of, wide.to)
		return model.Faults{{Code: model.CodeOutOfRange, Pointer: fmt.Sprintf("/locations/%d", far), Message: fmt.Sprintf(
			"location %.60q is %.0f km from %.60q, which is further than the provider %q goes: %v",
			problem.Locations[far].ID, wide.metres/1000, problem.Locations[near].ID, p.name, wide.cause)}}
	}
	return &Error{Provider: p.name, Cause: err}
}
