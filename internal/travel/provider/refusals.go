package provider

// A server refuses a whole request for one bad location, and says which at best in prose. Halving finds them.

import (
	"context"
	"errors"
	"slices"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/internal/travel/osm"
)

// mostBlamed bounds the requests spent on naming locations when, say, every one has its coordinates swapped.
const mostBlamed = 20

// tooWideError names the points that lie furthest apart; to is the one further from the rest.
type tooWideError struct {
	leg
	metres float64
	cause  error
}

func (e *tooWideError) Error() string { return e.cause.Error() }

// sift appends the points that are rejected alone, up to most of them. It asks about groups, and halves those rejected.
func (s *server) sift(found, group []int, most int, rejects func(group []int) (bool, error)) ([]int, error) {
	if len(found) >= most || len(group) == 0 {
		return found, nil
	}
	if len(group) <= int(s.side.Load()) {
		if rejected, err := rejects(group); err != nil || !rejected {
			return found, err
		} else if len(group) == 1 {
			return append(found, group[0]), nil
		}
	}
	found, err := s.sift(found, group[:len(group)/2], most, rejects)
	if err != nil {
		return nil, err
	}
	return s.sift(found, group[len(group)/2:], most, rejects)
}

// blame turns a refusal into an error that names points. Swapped coordinates are also far from the rest, and a server
// may say that first, so points without a road are looked for in both cases.
func (s *server) blame(ctx context.Context, refusal error, points []orb.Point, all []int) error {
	stranded, err := s.sift(nil, all, mostBlamed, func(group []int) (bool, error) {
		switch _, err := s.tile(ctx, pick(points, group[:1]), pick(points, group)); {
		case errors.Is(err, errUnconnected):
			return false, nil
		case errors.Is(err, errNoRoad), len(group) > 1 && (errors.Is(err, errTooWide) || errors.Is(err, errTooBig)):
			return true, nil
		default:
			return false, err
		}
	})
	switch {
	case err != nil:
		return err
	case len(stranded) > 0:
		return &osm.NoRoadError{Points: stranded}
	case errors.Is(refusal, errTooWide):
		return widest(points, refusal)
	}
	return refusal
}

func widest(points []orb.Point, refusal error) *tooWideError {
	globe := make([][3]float64, len(points))
	for i, p := range points {
		globe[i] = travel.GlobePoint(p.Lat(), p.Lon())
	}
	result, remoteness := &tooWideError{cause: refusal}, make([]float64, len(points))
	for i := range globe {
		for j := range i {
			metres := travel.GreatCircle(&globe[i], &globe[j])
			remoteness[i], remoteness[j] = remoteness[i]+metres, remoteness[j]+metres
			if metres > result.metres {
				result.leg, result.metres = leg{j, i}, metres
			}
		}
	}
	if remoteness[result.from] > remoteness[result.to] {
		result.from, result.to = result.to, result.from
	}
	return result
}

// fillRegions fetches each connected region's table, where the server refuses a request that spans two. The cells
// between regions stay without a way.
func (s *server) fillRegions(ctx context.Context, t table, points []orb.Point, rest []int) error {
	for len(rest) > 0 {
		elsewhere, err := s.sift(nil, rest[1:], len(rest), func(group []int) (bool, error) {
			_, err := s.tile(ctx, pick(points, rest[:1]), pick(points, group))
			if errors.Is(err, errUnconnected) || errors.Is(err, errTooBig) && len(group) > 1 {
				return true, nil
			}
			return false, err
		})
		if err != nil {
			return err
		}
		region := slices.DeleteFunc(slices.Clone(rest), func(i int) bool {
			_, found := slices.BinarySearch(elsewhere, i)
			return found
		})
		if len(region) > 1 {
			if err := s.fill(ctx, t, points, region); err != nil {
				return err
			}
		}
		rest = elsewhere
	}
	return nil
}
