package osm

import (
	"context"
	"math"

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
	var numbers roads.Numbering
	for i := range r.links {
		from, to := r.links[i].ends()
		r.arcs = append(r.arcs, roads.Arc{From: numbers.Of(from), To: numbers.Of(to), Edge: int32(i)})
		r.metres = append(r.metres, r.links[i].metres)
	}
	for _, stop := range c.stops {
		r.targets = append(r.targets, int(numbers.Of(int32(stop))))
	}
	r.graph = roads.FromArcs(numbers.Count(), r.arcs)
	r.quickest = r.graph.Weigh(r.seconds)
	return r
}

func (r *Router) seconds(link int) float64 { return r.links[link].seconds }

// Table gives the quickest ways between all of a router's points. It is safe to share.
type Table struct{ network roads.Condensed }

// Table prepares for a search from every point.
func (r *Router) Table(ctx context.Context) (*Table, error) {
	const worthCondensing = 100
	if len(r.targets) < worthCondensing {
		return &Table{roads.Condensed{Metric: r.quickest, PerEdge: r.metres, Kept: r.targets}}, nil
	}
	network, err := r.quickest.Condense(ctx, r.targets, r.metres)
	return &Table{network}, err
}

// NewRows returns a function, for one goroutine, that fills in the ways from one point to each, +Inf where there is none.
func (t *Table) NewRows() func(from int, metres, seconds []float64) {
	search, sums, points := t.network.Metric.NewSearch(), make([]float64, t.network.Metric.Nodes()), t.network.Kept
	return func(from int, metres, seconds []float64) {
		search.Run(points[from], points)
		search.Sum(t.network.PerEdge, sums)
		for to, node := range points {
			if metres[to], seconds[to] = sums[node], search.Cost(node); math.IsInf(seconds[to], 1) {
				metres[to] = math.Inf(1)
			}
		}
	}
}

// NewShapes returns a function, for one goroutine, that gives the line of the quickest way between two points' places
// on the road, or nil if there is no way.
func (r *Router) NewShapes() func(from, to int) []orb.Point {
	search := r.quickest.NewSearch()
	return func(from, to int) []orb.Point {
		if search.Run(r.targets[from], r.targets[to:to+1]); math.IsInf(search.Cost(r.targets[to]), 1) {
			return nil
		}
		shape := []orb.Point{r.point(int32(r.stops[from]))}
		for _, arc := range search.AppendPath(nil, r.targets[to]) {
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
}
