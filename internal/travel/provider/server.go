package provider

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel/roadmap"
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
	tile(ctx context.Context, trip trip, sources, targets []orb.Point) (tile, error)
	route(ctx context.Context, trip trip, from, to orb.Point) (route, error)
	// gaps returns each point's metres from a road, or +Inf.
	gaps(ctx context.Context, trip trip, points []orb.Point) ([]float64, error)
}

// route is one leg.
type route struct {
	shape           []orb.Point
	metres, seconds *float64
}

// tile is part of a table as servers send it, with nil for no way.
type tile struct {
	Distances [][]*float64 `json:"distances"`
	Durations [][]*float64 `json:"durations"`
	// Destinations, which only OSRM sends, has the metres from each to its road.
	Destinations []struct{ Distance float64 } `json:"destinations"`
	// metresAUnit is the unit of the distances.
	metresAUnit float64
}

// server builds whole tables from a dialect's tiles.
type server struct {
	dialect
	concurrency int
	// missesLegs says that its tables may lack legs that it can route.
	missesLegs bool
	// tilesHaveGaps says that its tables tell how far each point is from a road.
	tilesHaveGaps bool
	// side is the most sources, and targets, of a tile. It shrinks when the server's limit proves lower than we were told.
	side atomic.Int64
}

func newServer(d dialect, s settings) *server {
	result := &server{
		dialect:       d,
		concurrency:   s.concurrency,
		missesLegs:    s.kind == "valhalla",
		tilesHaveGaps: s.kind == "osrm",
	}
	result.side.Store(int64(math.Sqrt(float64(s.pairs))))
	return result
}

// fetch is one table being fetched.
type fetch struct {
	*server
	trip   trip
	points []orb.Point
	table  table
	// tooWide is the last such refusal met in looking for regions.
	tooWide error
}

func (s *server) table(ctx context.Context, trip trip, points []orb.Point) (table, error) {
	f := &fetch{server: s, trip: trip, points: points, table: newTable(len(points))}
	for i := range points {
		for j := range points {
			f.table.distances[i][j] = math.Inf(1)
			f.table.durations[i][j] = math.Inf(1)
		}
	}
	// With a wide radius a place far from its road is not refused, and only measuring shows it.
	measured := trip.radius > roadmap.DefaultSnapRadius && !s.tilesHaveGaps
	if measured {
		f.measureGaps(ctx)
	}
	err := f.fill(ctx, f.onRoads())
	if blamesPoints(err) && !measured {
		f.measureGaps(ctx)
		if rest := f.onRoads(); len(rest) < len(points) {
			err = f.fill(ctx, rest)
		}
	}
	if blamesPoints(err) {
		err = f.fillRegions(ctx)
	}
	if errors.Is(err, errTooWide) {
		err = widest(points, f.onRoads(), err)
	}
	return f.table, err
}

// fill fetches the cells between some of the points.
func (f *fetch) fill(ctx context.Context, some []int) error {
	if len(some) == 0 {
		return nil
	}
	groups := slices.Collect(slices.Chunk(some, int(f.side.Load())))
	err := forEach(ctx, len(groups)*len(groups), f.concurrency, func(ctx context.Context, i int) error {
		return f.fillTile(ctx, groups[i/len(groups)], groups[i%len(groups)])
	})
	if err != nil || !f.missesLegs {
		return err
	}
	return f.askAlone(ctx, some)
}

func (f *fetch) fillTile(ctx context.Context, sources, targets []int) error {
	longest := max(len(sources), len(targets))
	if longest <= int(f.side.Load()) {
		answer, err := f.tile(ctx, f.trip, pick(f.points, sources), pick(f.points, targets))
		if err == nil {
			return answer.copyTo(f.table, sources, targets)
		} else if !errors.Is(err, errTooBig) || longest == 1 {
			return err
		}
		if half := int64(longest+1) / 2; half < f.side.Load() {
			f.side.Store(half)
		}
	}
	half := (longest + 1) / 2
	for someSources := range slices.Chunk(sources, half) {
		for someTargets := range slices.Chunk(targets, half) {
			if err := f.fillTile(ctx, someSources, someTargets); err != nil {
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
		if len(rows) != len(sources) ||
			slices.ContainsFunc(rows, func(row []*float64) bool { return len(row) != len(targets) }) {
			return fmt.Errorf("its reply lacks the %d by %d distances and durations asked for", len(sources), len(targets))
		}
	}
	for i, from := range sources {
		for j, to := range targets {
			if from == to && j < len(part.Destinations) { // Only one tile has that cell.
				t.gaps[to] = part.Destinations[j].Distance
			}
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
func (s *server) shapes(ctx context.Context, trip trip, points []orb.Point, legs []leg) ([][]orb.Point, error) {
	shapes := make([][]orb.Point, len(legs))
	return shapes, forEach(ctx, len(legs), s.concurrency, func(ctx context.Context, i int) error {
		way, err := s.route(ctx, trip, points[legs[i].from], points[legs[i].to])
		shapes[i] = way.shape
		if errors.Is(err, errUnconnected) {
			return nil
		}
		return err
	})
}
