package provider

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/paulmach/orb"
	"golang.org/x/sync/semaphore"

	"github.com/lastleg/lastleg/internal/travel/geocode"
	"github.com/lastleg/lastleg/internal/travel/osm"
	"github.com/lastleg/lastleg/internal/travel/roadmap"
	"github.com/lastleg/lastleg/model"
)

// extract answers from a map on disk, which it opens at the first question and then keeps.
type extract struct {
	path string
	settings
	library  *roadmap.Library
	searches *semaphore.Weighted
	// opening guards opened. Unlike a mutex, waiting for it ends with the context.
	opening *semaphore.Weighted
	opened  *roadmap.Map
}

func newExtract(path string, s settings, library *roadmap.Library) *extract {
	return &extract{
		path:     path,
		settings: s,
		library:  library,
		searches: semaphore.NewWeighted(int64(s.concurrency)),
		opening:  semaphore.NewWeighted(1),
	}
}

func (e *extract) open(ctx context.Context) (opened *roadmap.Map, err error) {
	err = holding(ctx, e.opening, func() (err error) {
		if e.opened == nil {
			e.opened, err = e.library.Open(ctx, e.path)
		}
		opened = e.opened
		return err
	})
	return opened, err
}

func (e *extract) router(ctx context.Context, size osm.Size) (*roadmap.Router, error) {
	opened, err := e.open(ctx)
	if err != nil {
		return nil, err
	}
	mode := osm.Mode(slices.Index(osm.ModeNames[:], e.mode))
	return opened.Router(ctx, roadmap.Vehicle{Mode: mode, Size: size})
}

// searchers are one router's searches, as many as may run at once. Each has memory for the whole map.
type searchers struct {
	all   []*roadmap.Search
	slots *semaphore.Weighted
}

func (e *extract) searchersOf(router *roadmap.Router, tasks int) searchers {
	s := searchers{slots: e.searches}
	for range min(tasks, e.concurrency) {
		s.all = append(s.all, router.NewSearch())
	}
	return s
}

// each does the work for each index below count, within the provider's bound on concurrency.
func (s searchers) each(ctx context.Context, count int, work func(*roadmap.Search, int)) error {
	var started atomic.Int32
	return inParallel(ctx, count, len(s.all), func() func(context.Context, int) error {
		search := s.all[started.Add(1)-1]
		return func(ctx context.Context, i int) error {
			return holding(ctx, s.slots, func() error {
				work(search, i)
				return nil
			})
		}
	})
}

func (e *extract) table(ctx context.Context, trip trip, points []orb.Point) (table, error) {
	router, err := e.router(ctx, trip.size)
	if err != nil {
		return table{}, err
	}
	t := newTable(len(points))
	places := make([]roadmap.Place, len(points))
	targets := make([]roadmap.Target, len(points))
	order := roadmap.NeighboursTogether(points)
	searchers := e.searchersOf(router, len(points))
	err = searchers.each(ctx, len(points), func(search *roadmap.Search, k int) {
		i := order[k]
		places[i] = router.Snap(points[i], trip.radius, osm.Private)
		targets[i] = search.Target(places[i])
		t.gaps[i] = places[i].Metres
	})
	if err != nil {
		return table{}, err
	}
	columns := roadmap.NewTable(targets)
	t.classes = make([][]roadmap.TrafficClass, len(points))
	return t, searchers.each(ctx, len(points), func(search *roadmap.Search, k int) {
		i := order[k]
		t.classes[i] = make([]roadmap.TrafficClass, len(points))
		search.Fill(roadmap.Row{Metres: t.distances[i], Seconds: t.durations[i], Classes: t.classes[i]}, places[i], columns)
	})
}

func (e *extract) shapes(ctx context.Context, trip trip, points []orb.Point, legs []leg) ([][]orb.Point, error) {
	router, err := e.router(ctx, trip.size)
	if err != nil {
		return nil, err
	}
	shapes := make([][]orb.Point, len(legs))
	return shapes, e.searchersOf(router, len(legs)).each(ctx, len(legs), func(search *roadmap.Search, i int) {
		from := router.Snap(points[legs[i].from], trip.radius, osm.Private)
		to := router.Snap(points[legs[i].to], trip.radius, osm.Private)
		for _, coord := range search.Shape(from, to) {
			shapes[i] = append(shapes[i], coord.Point())
		}
	})
}

func (e *extract) find(ctx context.Context, address model.Address) (geocode.Result, error) {
	opened, err := e.open(ctx)
	if err != nil {
		return geocode.Result{}, err
	}
	return opened.Geocoder().Find(address), ctx.Err()
}

func roundTo(value, stepsAUnit float64) float64 { return math.Round(value*stepsAUnit) / stepsAUnit }
