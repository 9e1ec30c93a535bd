package provider

import (
	"context"
	"slices"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel/roadmap"
)

// ImportDefaults opens each map that problems use unasked, with its vehicle's router, so that no job waits for that.
func (s *Set) ImportDefaults(ctx context.Context) error {
	for _, p := range s.all() {
		if !p.isDefault {
			continue
		}
		if _, err := p.source.(*extract).router(ctx, p.size); err != nil {
			return &Error{Provider: p.name, Cause: err}
		}
	}
	return nil
}

// HasGeocoder reports whether any provider looks addresses up.
func (s *Set) HasGeocoder() bool {
	return slices.ContainsFunc(s.all(), func(p *provider) bool { return p.geocoder != nil })
}

// maps opens the providers' maps, each file once.
func (s *Set) maps(ctx context.Context) (maps []*roadmap.Map, _ error) {
	seen := map[string]bool{}
	for _, p := range s.all() {
		e, isMap := p.source.(*extract)
		if !isMap || seen[e.path] {
			continue
		}
		seen[e.path] = true
		opened, err := e.open(ctx)
		if err != nil {
			return nil, &Error{Provider: p.name, Cause: err}
		}
		maps = append(maps, opened)
	}
	return maps, nil
}

// Bounds returns the box around the roads of all maps, and whether there is any map.
func (s *Set) Bounds(ctx context.Context) (orb.Bound, bool, error) {
	maps, err := s.maps(ctx)
	if len(maps) == 0 {
		return orb.Bound{}, false, err
	}
	box := maps[0].Box()
	for _, other := range maps[1:] {
		box = box.Union(other.Box())
	}
	return orb.Bound{Min: box.Min.Point(), Max: box.Max.Point()}, true, nil
}

// Backdrop is Streets for a picture, which is worth having without them: a failure goes to a listener.
func (s *Set) Backdrop(ctx context.Context, failed func(error)) func(orb.Bound, float64) []roadmap.Feature {
	return func(area orb.Bound, pixels float64) []roadmap.Feature {
		features, err := s.Streets(ctx, area, pixels)
		if err != nil {
			failed(err)
		}
		return features
	}
}

// Streets returns what the maps show of an area, as roadmap.Map.Streets does.
func (s *Set) Streets(ctx context.Context, area orb.Bound, pixels float64) (features []roadmap.Feature, _ error) {
	maps, err := s.maps(ctx)
	for _, opened := range maps {
		features = append(features, opened.Streets(area, pixels)...)
	}
	slices.SortStableFunc(features, roadmap.InDrawingOrder)
	return features, err
}
