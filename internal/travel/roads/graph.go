// Package roads finds shortest paths on a road network.
//
// A Graph is the roads' shape, a Metric adds a weight to each road, and a Search is one goroutine's working memory for
// Dijkstra's algorithm on a metric. Graphs and metrics are read-only and safe to share.
package roads

import "github.com/lastleg/lastleg/model"

// Arc is one direction of an edge.
type Arc struct {
	From, To int32
	// Edge is the index of the road. A two-way road has two arcs with the same one.
	Edge int32
}

// Graph is a directed graph, which may have parallel arcs, loops and disconnected parts.
type Graph struct {
	// arcs are sorted by From, and those that leave a node begin at first[node].
	arcs  []Arc
	first []int32
}

// New returns the road network of a valid problem that has one. Its nodes are the indices of the problem's locations,
// and its edges those of the network's.
func New(problem *model.Problem) *Graph {
	node := make(map[string]int32, len(problem.Locations))
	for i := range problem.Locations {
		node[problem.Locations[i].ID] = int32(i)
	}
	edges := problem.RoadNetwork.Edges
	arcs := make([]Arc, 0, 2*len(edges))
	for i := range edges {
		from, to := node[edges[i].From], node[edges[i].To]
		if arcs = append(arcs, Arc{from, to, int32(i)}); edges[i].TwoWay {
			arcs = append(arcs, Arc{to, from, int32(i)})
		}
	}
	return FromArcs(len(problem.Locations), arcs)
}

// FromArcs returns the graph of these arcs between nodes numbered from 0.
func FromArcs(nodes int, arcs []Arc) *Graph {
	g := &Graph{arcs: make([]Arc, len(arcs)), first: make([]int32, nodes+1)}
	for _, arc := range arcs {
		g.first[arc.From]++
	}
	for node := range nodes {
		g.first[node+1] += g.first[node]
	}
	for i := len(arcs) - 1; i >= 0; i-- {
		g.first[arcs[i].From]--
		g.arcs[g.first[arcs[i].From]] = arcs[i]
	}
	return g
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return len(g.first) - 1 }

// Out returns the arcs that leave a node. Callers must not change them.
func (g *Graph) Out(node int) []Arc { return g.arcs[g.first[node]:g.first[node+1]] }

// Reverse returns the graph with every arc turned round. A search on it gives the costs to its source.
func (g *Graph) Reverse() *Graph {
	arcs := make([]Arc, len(g.arcs))
	for i, arc := range g.arcs {
		arcs[i] = Arc{arc.To, arc.From, arc.Edge}
	}
	return FromArcs(g.Nodes(), arcs)
}

// Components numbers the parts within which every node can reach every other, and counts each part's nodes.
// It is Kosaraju's algorithm, without recursion because roads make very deep searches.
func (g *Graph) Components() (component []int32, sizes []int) {
	const unseen, seen = -2, -1
	component = make([]int32, g.Nodes())
	for node := range component {
		component[node] = unseen
	}
	finished, next := make([]int32, 0, g.Nodes()), append([]int32(nil), g.first...)
	var stack []int32
	for root := range component {
		if component[root] == unseen {
			component[root], stack = seen, append(stack, int32(root))
		}
		for len(stack) > 0 {
			node := stack[len(stack)-1]
			if next[node] == g.first[node+1] {
				finished, stack = append(finished, node), stack[:len(stack)-1]
				continue
			}
			to := g.arcs[next[node]].To
			if next[node]++; component[to] == unseen {
				component[to], stack = seen, append(stack, to)
			}
		}
	}

	reverse := g.Reverse()
	for i := len(finished) - 1; i >= 0; i-- {
		if component[finished[i]] != seen {
			continue
		}
		number, size := int32(len(sizes)), 0
		component[finished[i]], stack = number, append(stack, finished[i])
		for ; len(stack) > 0; size++ {
			node := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, arc := range reverse.Out(int(node)) {
				if component[arc.To] == seen {
					component[arc.To], stack = number, append(stack, arc.To)
				}
			}
		}
		sizes = append(sizes, size)
	}
	return component, sizes
}

// Numbering gives some of a graph's nodes new numbers without gaps, in the order in which it meets them.
type Numbering struct {
	// successors holds each node's new number plus one, or 0.
	successors []int32
	count      int32
}

// Of returns a node's new number.
func (n *Numbering) Of(node int32) int32 {
	if missing := int(node) + 1 - len(n.successors); missing > 0 {
		n.successors = append(n.successors, make([]int32, missing)...)
	}
	if n.successors[node] == 0 {
		n.count++
		n.successors[node] = n.count
	}
	return n.successors[node] - 1
}

// Count returns how many nodes have a number.
func (n *Numbering) Count() int { return int(n.count) }
