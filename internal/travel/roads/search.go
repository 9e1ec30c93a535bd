package roads

import (
	"math"
	"slices"
)

// Metric is a graph with a weight on each edge.
type Metric struct {
	graph *Graph
	// steps follows the graph's arcs, and holds side by side what the search reads of each.
	steps []step
}

type step struct {
	weight float64
	to     int32
}

// Weigh gives each edge a weight, which must not be negative. +Inf closes the edge.
func (g *Graph) Weigh(weight func(edge int) float64) *Metric {
	m := &Metric{graph: g, steps: make([]step, len(g.arcs))}
	for i, arc := range g.arcs {
		m.steps[i] = step{weight(int(arc.Edge)), arc.To}
	}
	return m
}

// Nodes returns the number of nodes.
func (m *Metric) Nodes() int { return m.graph.Nodes() }

// Search finds the cheapest paths from one source at a time. It allocates little after its first run, and a run takes
// time only for the nodes that it reaches. It is not safe for concurrent use.
type Search struct {
	metric *Metric
	cost   []float64
	// via is the index of the arc by which each node is reached, and -1 for the source.
	via    []int32
	wanted []bool
	// settled lists the nodes reached, each after the one before it on its path.
	settled []int32
	queue   queue
}

// NewSearch returns a search that has not run yet.
func (m *Metric) NewSearch() *Search {
	nodes := m.graph.Nodes()
	return &Search{metric: m, cost: slices.Repeat([]float64{math.Inf(1)}, nodes), via: make([]int32, nodes), wanted: make([]bool, nodes)}
}

// Run searches from a source until it has reached every target, or all that it can when there are none.
func (s *Search) Run(source int, targets []int) { s.RunToNearest(source, targets, len(targets)) }

// RunToNearest is Run, but stops once it has reached this many of the targets.
func (s *Search) RunToNearest(source int, targets []int, count int) {
	for _, node := range s.settled {
		s.cost[node] = math.Inf(1)
	}
	s.settled = s.settled[:0]
	remaining := 0
	for _, target := range targets {
		if !s.wanted[target] {
			s.wanted[target] = true
			remaining++
		}
	}
	remaining = min(remaining, count)

	cost, first, steps := s.cost, s.metric.graph.first, s.metric.steps
	cost[source], s.via[source] = 0, -1
	s.queue.push(entry{0, int32(source)})
	for len(s.queue) > 0 {
		nearest := s.queue.pop()
		node, soFar := nearest.node, math.Float64frombits(nearest.key)
		if soFar > cost[node] {
			continue
		}
		s.settled = append(s.settled, node)
		if s.wanted[node] {
			if remaining--; remaining == 0 {
				break
			}
		}
		begin := first[node]
		for i, step := range steps[begin:first[node+1]] {
			if total := soFar + step.weight; total < cost[step.to] {
				cost[step.to], s.via[step.to] = total, begin+int32(i)
				s.queue.push(entry{math.Float64bits(total), step.to})
			}
		}
	}

	// Costs still in the queue are not final, and must not pass for answers.
	for _, left := range s.queue {
		if left.key == math.Float64bits(cost[left.node]) {
			cost[left.node] = math.Inf(1)
		}
	}
	s.queue = s.queue[:0]
	for _, target := range targets {
		s.wanted[target] = false
	}
}

// Cost returns the weight of the cheapest path to a node, or +Inf if the last run didn't reach it.
func (s *Search) Cost(node int) float64 { return s.cost[node] }

// AppendPath appends the arcs of the cheapest path to a node, in the order driven. It appends nothing for the source,
// or for a node that the last run didn't reach.
func (s *Search) AppendPath(path []Arc, node int) []Arc {
	if math.IsInf(s.cost[node], 1) {
		return path
	}
	begin := len(path)
	for via := s.via[node]; via >= 0; via = s.via[path[len(path)-1].From] {
		path = append(path, s.metric.graph.arcs[via])
	}
	slices.Reverse(path[begin:])
	return path
}

// Sum adds another quantity, given for each edge, along the cheapest paths. It sets totals[node] for every node that
// the last run reached, and leaves the others as they are.
func (s *Search) Sum(perEdge, totals []float64) {
	for _, node := range s.settled {
		if via := s.via[node]; via < 0 {
			totals[node] = 0
		} else {
			arc := s.metric.graph.arcs[via]
			totals[node] = totals[arc.From] + perEdge[arc.Edge]
		}
	}
}
