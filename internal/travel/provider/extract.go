package provider

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/paulmach/orb"
	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/lastleg/lastleg/internal/travel/osm"
)

// extract answers from a map on disk, which it reads at the first question and then keeps.
type extract struct {
	path string
	settings
	searches *semaphore.Weighted
	// reading guards roads. Unlike a mutex, waiting for it ends with the context.
	reading *semaphore.Weighted
	roads   *osm.Map
}

func newExtract(path string, s settings) *extract {
	return &extract{path: path, settings: s, searches: semaphore.NewWeighted(int64(s.concurrency)), reading: semaphore.NewWeighted(1)}
}

func (e *extract) router(ctx context.Context, points []orb.Point) (*osm.Router, error) {
	err := holding(ctx, e.reading, func() (err error) {
		if e.roads == nil {
			e.roads, err = osm.Read(ctx, e.path, osm.Mode(e.mode))
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return e.roads.Router(points, float64(e.radius))
}

func holding(ctx context.Context, slots *semaphore.Weighted, work func() error) error {
	if err := slots.Acquire(ctx, 1); err != nil {
		return err
	}
	defer slots.Release(1)
	return work()
}

// inParallel does the work for each index below count, and stops at the first error. Each goroutine makes its own worker.
func inParallel(ctx context.Context, count, goroutines int, newWorker func() func(context.Context, int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var taken atomic.Int64
	for range min(count, goroutines) {
		group.Go(func() error {
			work := newWorker()
			for i := int(taken.Add(1)) - 1; i < count; i = int(taken.Add(1)) - 1 {
				if err := work(ctx, i); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

func (e *extract) search(ctx context.Context, count int, newSearch func() func(int)) error {
	return inParallel(ctx, count, e.concurrency, func() func(context.Context, int) error {
		search := newSearch()
		return func(ctx context.Context, i int) error {
			return holding(ctx, e.searches, func() error {
				search(i)
				return nil
			})
		}
	})
}

func (e *extract) table(ctx context.Context, points []orb.Point) (table, error) {
	router, err := e.router(ctx, points)
	if err != nil {
		return table{}, err
	}
	ways, err := router.Table(ctx)
	if err != nil {
		return table{}, err
	}
	t := newTable(len(points))
	return t, e.search(ctx, len(points), func() func(int) {
		row := ways.NewRows()
		return func(from int) {
			metres, seconds := t.distances[from], t.durations[from]
			row(from, metres, seconds)
			for to := range points { // Tenths keep the stored problem small.
				metres[to], seconds[to] = roundTo(metres[to], 10), roundTo(seconds[to], 10)
			}
		}
	})
}

func (e *extract) shapes(ctx context.Context, points []orb.Point, legs []leg) ([][]orb.Point, error) {
	router, err := e.router(ctx, points)
	if err != nil {
		return nil, err
	}
	shapes := make([][]orb.Point, len(legs))
	return shapes, e.search(ctx, len(legs), func() func(int) {
		shape := router.NewShapes()
		return func(i int) { shapes[i] = shape(legs[i].from, legs[i].to) }
	})
}

func roundTo(value, stepsAUnit float64) float64 { return math.Round(value*stepsAUnit) / stepsAUnit }
