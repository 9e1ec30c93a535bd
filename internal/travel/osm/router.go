package osm

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel/roads"
)

// Router finds the quickest ways between some points of a map. It is safe to share.
type Router struct {
	*cutMap
	links  []link
	metres []float64
	// The graph has a node for each end of a link, an edge for each link, and the points at targets.
	graph    *roads.Graph
	arcs     []roads.Arc
	quickest *roads.Metric
	targets  []int
}

// Router snaps the points to roads within a radius in metres. Its error is a *NoRoadError.
func (m *Map) Router(points []orb.Point, radius float64) (*Router, error) {
	snaps, err := m.snapAll(points, radius)
	if err != nil {
		return nil, err
	}
	return newRouter(m.cut(snaps)), nil
}

func newRouter(c *cutMap) *Router {
	r := &Router{cutMap: c, links: c.links(func(_, _ int32) bool { return true })}
	numbers, count := slices.Repeat([]int32{-1}, c.nodes()), int32(0)
	number := func(node int32) int32 {
		if numbers[node] < 0 {
			numbers[node] = count
			count++
		}
		return numbers[node]
	}
	for i := range r.links {
		from, to := r.links[i].ends()
		r.arcs = append(r.arcs, roads.Arc{From: number(from), To: number(to), Edge: int32(i)})
		r.metres = append(r.metres, r.links[i].metres)
	}
	for _, stop := range c.stops {
		r.targets = append(r.targets, int(number(int32(stop))))
	}
	r.graph = roads.FromArcs(int(count), r.arcs)
	r.quickest = r.graph.Weigh(r.seconds)
	return r
}

func (r *Router) seconds(link int) float64 { return r.links[link].seconds }

// Trip answers questions about a router's points, by their indices. It is for one goroutine.
type Trip struct {
	router *Router
	search *roads.Search
	metres []float64
}

// NewTrip returns working memory for searches.
func (r *Router) NewTrip() *Trip {
	return &Trip{r, r.quickest.NewSearch(), make([]float64, r.graph.Nodes())}
}

// Row fills in the quickest way from one point to each, with +Inf where there is none.
func (t *Trip) Row(from int, metres, seconds []float64) {
	t.search.Run(t.router.targets[from], t.router.targets)
	t.search.Sum(t.router.metres, t.metres)
	for to, node := range t.router.targets {
		if metres[to], seconds[to] = t.metres[node], t.search.Cost(node); math.IsInf(seconds[to], 1) {
			metres[to] = math.Inf(1)
		}
	}
}

// Shape returns the line of the quickest way between two points' places on the road, or nil if there is no way.
func (t *Trip) Shape(from, to int) []orb.Point {
	r := t.router
	if t.search.Run(r.targets[from], r.targets[to:to+1]); math.IsInf(t.search.Cost(r.targets[to]), 1) {
		return nil
	}
	shape := []orb.Point{r.point(int32(r.stops[from]))}
	for _, arc := range t.search.AppendPath(nil, r.targets[to]) {
		l := &r.links[arc.Edge]
		for i, step := range l.steps {
			if l.reversed {
				step.To = l.steps[len(l.steps)-1-i].From
			}
			shape = append(shape, r.point(step.To))
		}
	}
	return shape
}
