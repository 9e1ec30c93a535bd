package roadnet

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/lastleg/lastleg/internal/travel/roads"
)

// A thinned network keeps the best paths from each place to its nearPlaces nearest, and those between every place and
// the depots and this many far-flung hubs.
const (
	nearPlaces = 16
	hubs       = 10
)

// searchGraph is the network that one weighting is searched on.
type searchGraph struct {
	metric *roads.Metric
	// nodes holds each place's node.
	nodes []int
	// links holds the arcs that each edge of a thinned network stands for. It is nil for a whole one.
	links [][]roads.Arc
	// search serves single legs, under the network's mutex.
	search *roads.Search
}

func (n *Network) newSearchGraph(ctx context.Context, l weighting, thin bool, threads int) *searchGraph {
	edges := n.Problem.RoadNetwork.Edges
	weights := make([]float64, len(edges))
	for i := range edges {
		weights[i] = l.weigh(&edges[i])
	}
	weigh := func(edge int) float64 { return weights[edge] }
	a := &searchGraph{metric: n.Graph.Weigh(weigh), nodes: n.Places}
	if thin {
		kept := &arcSet{seen: make([]bool, 2*len(edges))}
		n.keepNearPaths(ctx, a.metric, kept, threads)
		n.keepHubPaths(ctx, a.metric, n.Graph.Reverse().Weigh(weigh), kept)
		a = n.contractChains(kept.in(n.Graph), weights)
	}
	return a
}

// arcSet collects arcs from several threads.
type arcSet struct {
	sync.Mutex
	seen []bool
}

func slot(arc roads.Arc) int32 {
	if arc.From < arc.To {
		return 2 * arc.Edge
	}
	return 2*arc.Edge + 1
}

// addPaths adds the paths of a search to those places that it reached.
func (s *arcSet) addPaths(search *roads.Search, places []int, reversed bool) {
	s.Lock()
	defer s.Unlock()
	var path []roads.Arc
	for _, place := range places {
		path = search.AppendPath(path[:0], place)
		for _, arc := range path {
			if reversed {
				arc.From, arc.To = arc.To, arc.From
			}
			s.seen[slot(arc)] = true
		}
	}
}

func (s *arcSet) in(whole *roads.Graph) *roads.Graph {
	var arcs []roads.Arc
	for node := range whole.Nodes() {
		for _, arc := range whole.Out(node) {
			if s.seen[slot(arc)] {
				arcs = append(arcs, arc)
			}
		}
	}
	return roads.FromArcs(whole.Nodes(), arcs)
}

func (n *Network) keepNearPaths(ctx context.Context, metric *roads.Metric, kept *arcSet, threads int) {
	shareOut(ctx, len(n.Places), threads, func() func(int) {
		search := metric.NewSearch()
		return func(place int) {
			search.RunToNearest(n.Places[place], n.Places, nearPlaces+1)
			kept.addPaths(search, n.Places, false)
		}
	})
}

// keepHubPaths takes each depot for a hub, and then each time the place that is farthest from all hubs so far.
func (n *Network) keepHubPaths(ctx context.Context, forward, backward *roads.Metric, kept *arcSet) {
	from := forward.NewSearch()
	to := backward.NewSearch()
	remoteness := slices.Repeat([]float64{math.Inf(1)}, len(n.Places))
	for i := 0; i < n.depots+hubs && ctx.Err() == nil; i++ {
		hub := i
		if i >= n.depots {
			hub = slices.Index(remoteness, slices.Max(remoteness))
		}
		from.Run(n.Places[hub], n.Places)
		kept.addPaths(from, n.Places, false)
		to.Run(n.Places[hub], n.Places)
		kept.addPaths(to, n.Places, true)
		for place, node := range n.Places {
			remoteness[place] = min(remoteness[place], from.Cost(node))
		}
	}
}

// contractChains returns the search graph in which each stretch without a junction or a place is one edge.
func (n *Network) contractChains(g *roads.Graph, weights []float64) *searchGraph {
	a := &searchGraph{}
	junction := junctions(g)
	var numbers roads.Numbering
	for _, node := range n.Places {
		a.nodes = append(a.nodes, int(numbers.Of(int32(node))))
		junction[node] = true
	}
	var arcs []roads.Arc
	for node := range g.Nodes() {
		for i := 0; junction[node] && i < len(g.Out(node)); i++ {
			if link := follow(g, g.Out(node)[i], junction); link != nil {
				arcs = append(arcs, roads.Arc{
					From: numbers.Of(int32(node)), To: numbers.Of(link[len(link)-1].To), Edge: int32(len(arcs)),
				})
				a.links = append(a.links, link)
			}
		}
	}
	weights = a.perEdge(weights)
	a.metric = roads.FromArcs(numbers.Count(), arcs).Weigh(func(link int) float64 { return weights[link] })
	return a
}

// junctions marks the nodes at which more than two edges meet.
func junctions(g *roads.Graph) []bool {
	junction := make([]bool, g.Nodes())
	met := make([][2]int32, g.Nodes())
	for node := range g.Nodes() {
		for _, arc := range g.Out(node) {
			for _, end := range [2]int32{arc.From, arc.To} {
				edges := &met[end]
				edge := arc.Edge + 1
				if edges[0] == 0 || edges[0] == edge {
					edges[0] = edge
				} else if edges[1] == 0 || edges[1] == edge {
					edges[1] = edge
				} else {
					junction[end] = true
				}
			}
		}
	}
	return junction
}

// follow returns the arcs from this one up to the next junction, or nil if the road ends first.
func follow(g *roads.Graph, arc roads.Arc, junction []bool) []roads.Arc {
	link := []roads.Arc{arc}
	for !junction[arc.To] {
		onward := g.Out(int(arc.To))
		next := slices.IndexFunc(onward, func(other roads.Arc) bool { return other.Edge != arc.Edge })
		if next < 0 {
			return nil
		}
		arc = onward[next]
		link = append(link, arc)
	}
	return link
}

// perEdge turns a quantity of the problem's edges into one of the search graph's.
func (a *searchGraph) perEdge(amounts []float64) []float64 {
	if a.links == nil {
		return amounts
	}
	sums := make([]float64, len(a.links))
	for i, link := range a.links {
		for _, arc := range link {
			sums[i] += amounts[arc.Edge]
		}
	}
	return sums
}

// path returns the best path between two places, in the problem's arcs, and whether there is one.
func (a *searchGraph) path(from, to int) ([]roads.Arc, bool) {
	if a.search == nil {
		a.search = a.metric.NewSearch()
	}
	a.search.Run(a.nodes[from], a.nodes[to:to+1])
	path := a.search.AppendPath(nil, a.nodes[to])
	found := !math.IsInf(a.search.Cost(a.nodes[to]), 1)
	if a.links == nil {
		return path, found
	}
	var arcs []roads.Arc
	for _, link := range path {
		arcs = append(arcs, a.links[link.Edge]...)
	}
	return arcs, found
}
