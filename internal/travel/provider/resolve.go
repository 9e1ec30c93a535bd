package provider

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/internal/travel/osm"
	"github.com/lastleg/lastleg/model"
)

// Resolve is Fetch without the warnings.
func (s *Set) Resolve(ctx context.Context, problem *model.Problem) (*model.Problem, error) {
	resolved, _, err := s.Fetch(ctx, problem)
	return resolved, err
}

// Fetch returns a copy of a valid problem in which matrices have taken the place of providers, or the problem itself if
// it names none. A matrix that a profile gives is kept, and so is its speed_kmh in place of the provider's durations. A
// location with no road has no way to or from it, and a warning.
//
// The error is model.Faults when the problem is to blame, the context's when that ends, and otherwise an *Error.
func (s *Set) Fetch(ctx context.Context, problem *model.Problem) (*model.Problem, []model.Fault, error) {
	if !Needed(problem) {
		return problem, nil, nil
	}
	if faults := s.Admit(problem); faults != nil {
		return nil, nil, faults
	}
	resolved := *problem
	resolved.Profiles = slices.Clone(problem.Profiles)
	places := placesOf(problem)
	tables := map[asker]table{}
	var warnings []model.Fault
	for i := range resolved.Profiles {
		profile := &resolved.Profiles[i]
		a := s.askerOf(profile)
		profile.Provider = ""
		if a.provider == nil || !lacksMatrices(problem, profile) {
			continue
		}
		t, fetched := tables[a]
		if !fetched {
			var err error
			if t, err = a.source.table(ctx, a.trip, places.points); err != nil {
				return nil, nil, a.explain(ctx, err, problem, places)
			}
			t.distances = places.spread(t.distances)
			t.durations = places.spread(t.durations)
			tables[a] = t
			warnings = append(warnings, a.warnings(problem, places, t, i)...)
		}
		if faults := a.strandedBases(problem, places, t, i); faults != nil {
			return nil, nil, faults
		}
		if len(profile.Distances) == 0 {
			profile.Distances = t.distances
		}
		if len(profile.Durations) == 0 && profile.SpeedKmh == nil {
			profile.Durations = t.durations
		}
	}
	return &resolved, warnings, nil
}

// trip is what a profile asks of a provider, beside the points.
type trip struct {
	size osm.Size
	// radius is how many metres a location may lie from a road.
	radius float64
}

// asker is a provider as one profile uses it. Profiles with equal askers share their answers.
type asker struct {
	*provider
	trip trip
}

// askerOf has no provider for a profile that names none.
func (s *Set) askerOf(profile *model.Profile) asker {
	p := s.find(profile.Provider)
	if p == nil {
		return asker{}
	}
	t := trip{size: p.size, radius: *cmp.Or(profile.SnapRadius, new(float64(p.radius)))}
	for measure, given := range []*float64{
		osm.Height: profile.HeightM, osm.Width: profile.WidthM, osm.Length: profile.LengthM, osm.Weight: profile.WeightT,
	} {
		if given != nil {
			t.size[measure] = float32(*given)
		}
	}
	return asker{p, t}
}

// lacksMatrices reports whether a profile needs anything from its provider. On a road network only assistants could.
func lacksMatrices(problem *model.Problem, profile *model.Profile) bool {
	if problem.RoadNetwork != nil &&
		!slices.ContainsFunc(problem.Vehicles, func(v model.Vehicle) bool { return v.Assistants != nil }) {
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
	if wide, ok := errors.AsType[*tooWideError](err); ok {
		near, far := slices.Index(places.of, wide.from), slices.Index(places.of, wide.to)
		return model.Faults{{Code: model.CodeOutOfRange, Pointer: fmt.Sprintf("/locations/%d", far), Message: fmt.Sprintf(
			"location %.60q is %.0f km from %.60q, which is further than the provider %q goes: %v",
			problem.Locations[far].ID, wide.metres/1000, problem.Locations[near].ID, p.name, wide.cause)}}
	}
	return &Error{Provider: p.name, Cause: err}
}
