package excerpt

import "github.com/lastleg/lastleg/internal/travel/roads"

// router finds the quickest ways between the locations on a cut map.
type router struct {
	*cutMap
	links []link
	// The graph has a node for each end of a link, an edge for each link, and the points at targets.
	graph   *roads.Graph
	arcs    []roads.Arc
	targets []int
}

func newRouter(c *cutMap) *router {
	r := &router{cutMap: c, links: c.links(func(_, _ int32) bool { return true })}
	var numbers roads.Numbering
	for i := range r.links {
		from, to := r.links[i].ends()
		r.arcs = append(r.arcs, roads.Arc{From: numbers.Of(from), To: numbers.Of(to), Edge: int32(i)})
	}
	for _, stop := range c.stops {
		r.targets = append(r.targets, int(numbers.Of(int32(stop))))
	}
	r.graph = roads.FromArcs(numbers.Count(), r.arcs)
	return r
}

func (r *router) seconds(link int) float64 { return r.links[link].seconds }
