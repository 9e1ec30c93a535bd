package provider

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/model"
)

// The refusals that routing servers have in common.
var (
	errTooBig      = errors.New("the request is too big for it")
	errNoRoad      = errors.New("it has no road near a location")
	errTooWide     = errors.New("the locations are too far apart")
	errUnconnected = errors.New("it finds no way between the locations")
)

// dialect makes single requests to one kind of server.
type dialect interface {
	tile(ctx context.Context, sources, targets []orb.Point) (tile, error)
	shape(ctx context.Context, from, to orb.Point) ([]orb.Point, error)
}

// tile is part of a table as servers send it, with nil for no way.
type tile struct {
	Distances [][]*float64 `json:"distances"`
	Durations [][]*float64 `json:"durations"`
	// metresAUnit is the unit of the distances.
	metresAUnit float64
}

// server builds whole tables from a dialect's tiles.
type server struct {
	dialect
	concurrency int
	// side is the most sources, and targets, of a tile. It shrinks when the server's limit proves lower than we were told.
	side atomic.Int64
}

func newServer(d dialect, s settings) *server {
	result := &server{dialect: d, concurrency: s.concurrency}
	result.side.Store(int64(math.Sqrt(float64(s.pairs))))
	return result
}

func (s *server) table(ctx context.Context, points []orb.Point) (table, error) {
	t, all := newTable(len(points)), make([]int, len(points))
	for i := range all {
		all[i] = i
		for j := range all {
			t.distances[i][j], t.durations[i][j] = math.Inf(1), math.Inf(1)
		}
	}
	err := s.fill(ctx, t, points, all)
	if errors.Is(err, errUnconnected) {
		err = s.fillRegions(ctx, t, points, all)
	}
	if errors.Is(err, errNoRoad) || errors.Is(err, errTooWide) {
		err = s.blame(ctx, err, points, all)
	}
	return t, err
}

// fill fetches the cells between some of the points.
func (s *server) fill(ctx context.Context, t table, points []orb.Point, some []int) error {
	groups := slices.Collect(slices.Chunk(some, int(s.side.Load())))
	return inParallel(ctx, len(groups)*len(groups), s.concurrency, func() func(context.Context, int) error {
		return func(ctx context.Context, i int) error {
			return s.fillTile(ctx, t, points, groups[i/len(groups)], groups[i%len(groups)])
		}
	})
}

func (s *server) fillTile(ctx context.Context, t table, points []orb.Point, sources, targets []int) error {
	longest := max(len(sources), len(targets))
	if longest <= int(s.side.Load()) {
		answer, err := s.tile(ctx, pick(points, sources), pick(points, targets))
		if err == nil {
			return answer.copyTo(t, sources, targets)
		} else if !errors.Is(err, errTooBig) || longest == 1 {
			return err
		}
		if half := int64(longest+1) / 2; half < s.side.Load() {
			s.side.Store(half)
		}
	}
	half := (longest + 1) / 2
	for someSources := range slices.Chunk(sources, half) {
		for someTargets := range slices.Chunk(targets, half) {
			if err := s.fillTile(ctx, t, points, someSources, someTargets); err != nil {
				return err
			}
		}
	}
	return nil
}

func pick(points []orb.Point, indices []int) []orb.Point {
	picked := make([]orb.Point, len(indices))
	for k, i := range indices {
		picked[k] = points[i]
	}
	return picked
}

func (part tile) copyTo(t table, sources, targets []int) error {
	for _, rows := range [][][]*float64{part.Distances, part.Durations} {
		if len(rows) != len(sources) || slices.ContainsFunc(rows, func(row []*float64) bool { return len(row) != len(targets) }) {
			return fmt.Errorf("its reply lacks the %d by %d distances and durations asked for", len(sources), len(targets))
		}
	}
	for i, from := range sources {
		for j, to := range targets {
			if part.Distances[i][j] == nil || part.Durations[i][j] == nil {
				continue
			}
			// Rounding can leave two points on one stretch of road a little below zero apart. More than that is nonsense.
			const roundingError = -10
			metres, seconds := *part.Distances[i][j]*part.metresAUnit, *part.Durations[i][j]
			if min(metres, seconds) < roundingError || max(metres, seconds) > model.MaxNumber {
				return fmt.Errorf("its reply has a leg of %v m and %v s", metres, seconds)
			}
			t.distances[from][to], t.durations[from][to] = max(0, roundTo(metres, 1000)), max(0, seconds)
		}
	}
	return nil
}

// shapes asks for each leg alone. On a route through many stops a server may avoid turning round at them, and then
// draw other roads than the table measured.
func (s *server) shapes(ctx context.Context, points []orb.Point, legs []leg) ([][]orb.Point, error) {
	shapes := make([][]orb.Point, len(legs))
	return shapes, inParallel(ctx, len(legs), s.concurrency, func() func(context.Context, int) error {
		return func(ctx context.Context, i int) (err error) {
			if shapes[i], err = s.shape(ctx, points[legs[i].from], points[legs[i].to]); errors.Is(err, errUnconnected) {
				return nil
			}
			return err
		}
	})
}
