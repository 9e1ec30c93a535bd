package provider

// A server refuses a whole request for one bad location, and says which at best in prose. So we ask how far each point
// is from a road, and halve what is still refused.

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel"
)

// tooWideError names the points that lie furthest apart; to is the one further from the rest.
type tooWideError struct {
	leg
	metres float64
	cause  error
}

func (e *tooWideError) Error() string { return e.cause.Error() }

// blamesPoints reports whether a refusal is about where some of the points are. Valhalla calls a point without a road
// unconnected, or too far from the others.
func blamesPoints(err error) bool {
	return errors.Is(err, errNoRoad) || errors.Is(err, errUnconnected) || errors.Is(err, errTooWide)
}

// measureGaps asks how far the points are from a road. A proxy may not offer that, and then they stay unknown.
func (f *fetch) measureGaps(ctx context.Context) {
	groups := slices.Collect(slices.Chunk(f.onRoads(), int(f.side.Load())))
	_ = forEach(ctx, len(groups), f.concurrency, func(ctx context.Context, i int) error {
		gaps, err := f.gaps(ctx, f.trip, pick(f.points, groups[i]))
		if err == nil && len(gaps) == len(groups[i]) {
			for k, point := range groups[i] {
				f.table.gaps[point] = gaps[k]
			}
		}
		return err
	})
}

// onRoads returns the points that aren't known to lack a road.
func (f *fetch) onRoads() (points []int) {
	for point, gap := range f.table.gaps {
		if gap <= f.trip.radius {
			points = append(points, point)
		}
	}
	return points
}

// apartFrom returns those of a group that the server refuses to join with an anchor. It halves the groups refused.
func (f *fetch) apartFrom(ctx context.Context, anchor int, group []int) ([]int, error) {
	if len(group) == 0 {
		return nil, nil
	}
	if len(group) <= int(f.side.Load()) {
		_, err := f.tile(ctx, f.trip, pick(f.points, []int{anchor}), pick(f.points, group))
		if errors.Is(err, errTooWide) {
			f.tooWide = err
		}
		switch {
		case blamesPoints(err) && len(group) == 1:
			return group, nil
		case !blamesPoints(err) && (!errors.Is(err, errTooBig) || len(group) == 1):
			return nil, err
		}
	}
	first, err := f.apartFrom(ctx, anchor, group[:len(group)/2])
	if err != nil {
		return nil, err
	}
	second, err := f.apartFrom(ctx, anchor, group[len(group)/2:])
	return slices.Concat(first, second), err
}

// fillRegions fetches each connected region's table, where the server refuses a request that spans two. The cells
// between regions stay without a way. A point that is refused even on its own has no road.
func (f *fetch) fillRegions(ctx context.Context) error {
	var regions [][]int
	for rest := f.onRoads(); len(rest) > 0; {
		anchor := rest[0]
		alone, err := f.apartFrom(ctx, anchor, rest[:1])
		if err != nil {
			return err
		}
		if len(alone) > 0 {
			f.table.gaps[anchor] = math.Inf(1)
			rest = rest[1:]
			continue
		}
		if len(regions) > 0 {
			// Two points with roads, of which the server won't even say whether they are connected, are a fault.
			f.tooWide = nil
			if _, err := f.apartFrom(ctx, regions[0][0], rest[:1]); err != nil || f.tooWide != nil {
				return errors.Join(err, f.tooWide)
			}
		}
		elsewhere, err := f.apartFrom(ctx, anchor, rest[1:])
		if err != nil {
			return err
		}
		regions = append(regions, slices.DeleteFunc(slices.Clone(rest), func(point int) bool {
			_, found := slices.BinarySearch(elsewhere, point)
			return found
		}))
		rest = elsewhere
	}
	for _, region := range regions {
		if err := f.fill(ctx, region); err != nil {
			return err
		}
	}
	return nil
}

func widest(points []orb.Point, some []int, refusal error) *tooWideError {
	globe := make([][3]float64, len(points))
	for i, p := range points {
		globe[i] = travel.GlobePoint(p.Lat(), p.Lon())
	}
	result := &tooWideError{cause: refusal}
	remoteness := make([]float64, len(points))
	for k, i := range some {
		for _, j := range some[:k] {
			metres := travel.GreatCircle(&globe[i], &globe[j])
			remoteness[i] += metres
			remoteness[j] += metres
			if metres > result.metres {
				result.leg = leg{j, i}
				result.metres = metres
			}
		}
	}
	if remoteness[result.from] > remoteness[result.to] {
		result.leg = leg{result.to, result.from}
	}
	return result
}
