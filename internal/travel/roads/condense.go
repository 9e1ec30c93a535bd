package roads

import (
	"context"
	"math"
	"slices"
)

// Condensed is a smaller network with the same cheapest paths between some nodes of a larger one.
type Condensed struct {
	Metric *Metric
	// PerEdge is the other quantity, summed over what each edge stands for.
	PerEdge []float64
	// Kept gives the new number of each node that was to be kept.
	Kept []int
}

// Condense removes other nodes for as long as that leaves few arcs, and puts shortcuts in their place: the preparation
// of a contraction hierarchy (Geisberger, Sanders, Schultes and Delling, "Contraction Hierarchies: Faster and Simpler
// Hierarchical Routing in Road Networks"), stopped early. It costs about as much as a hundred searches.
func (m *Metric) Condense(ctx context.Context, keep []int, perEdge []float64) (Condensed, error) {
	nodes := m.graph.Nodes()
	c := &condenser{out: make([][]shortcut, nodes), in: make([][]int32, nodes), cost: slices.Repeat([]float64{math.Inf(1)}, nodes)}
	for i, arc := range m.graph.arcs {
		if weight := m.steps[i].weight; arc.From != arc.To && !math.IsInf(weight, 1) {
			c.add(shortcut{arc.From, arc.To, weight, perEdge[arc.Edge]})
		}
	}
	kept := make([]bool, nodes)
	for _, node := range keep {
		kept[node] = true
	}
	var left []int32
	for node := range int32(nodes) {
		if !kept[node] {
			left = append(left, node)
		}
	}

	// Each round spares the neighbours of a node that it removes, so that the network thins out evenly. When a round
	// achieves little, the next may add more arcs than it takes away.
	const mostGrowth = 8
	spared := make([]bool, nodes)
	for growth := 0; growth <= mostGrowth && len(left) > 0; {
		if err := ctx.Err(); err != nil {
			return Condensed{}, err
		}
		before := len(left)
		clear(spared)
		left = slices.DeleteFunc(left, func(node int32) bool { return !spared[node] && c.remove(node, growth, spared) })
		if len(left) > before*9/10 {
			growth += 2
		}
	}
	return c.result(keep), nil
}

type shortcut struct {
	from, to      int32
	weight, other float64
}

// condenser is a network that changes. It has at most one arc from one node to another.
type condenser struct {
	out [][]shortcut
	in  [][]int32

	// The rest is the working memory of remove.
	needed  []shortcut
	cost    []float64
	reached []int32
	queue   queue
}

func (c *condenser) find(from, to int32) int {
	return slices.IndexFunc(c.out[from], func(s shortcut) bool { return s.to == to })
}

func (c *condenser) add(s shortcut) {
	if i := c.find(s.from, s.to); i < 0 {
		c.out[s.from], c.in[s.to] = append(c.out[s.from], s), append(c.in[s.to], s.from)
	} else if s.weight < c.out[s.from][i].weight {
		c.out[s.from][i] = s
	}
}

// remove takes a node out, unless the arcs would grow by more than growth, and marks its neighbours.
func (c *condenser) remove(node int32, growth int, neighbours []bool) bool {
	c.needed = c.needed[:0]
	furthest := 0.0
	for _, onward := range c.out[node] {
		furthest = max(furthest, onward.weight)
	}
	for _, from := range c.in[node] {
		inward := c.out[from][c.find(from, node)]
		c.searchAround(from, node, inward.weight+furthest)
		for _, onward := range c.out[node] {
			if weight := inward.weight + onward.weight; weight < c.cost[onward.to] {
				c.needed = append(c.needed, shortcut{from, onward.to, weight, inward.other + onward.other})
			}
		}
		if len(c.needed) > len(c.in[node])+len(c.out[node])+growth {
			return false
		}
	}
	for _, from := range c.in[node] {
		i := c.find(from, node)
		c.out[from], neighbours[from] = slices.Delete(c.out[from], i, i+1), true
	}
	for _, onward := range c.out[node] {
		i := slices.Index(c.in[onward.to], node)
		c.in[onward.to], neighbours[onward.to] = slices.Delete(c.in[onward.to], i, i+1), true
	}
	c.out[node], c.in[node] = nil, nil
	for _, s := range c.needed {
		c.add(s)
	}
	return true
}

// searchAround looks for ways that avoid a node. It may give up early, which only costs a needless shortcut.
func (c *condenser) searchAround(source, avoided int32, limit float64) {
	const mostSettled = 20
	for _, node := range c.reached {
		c.cost[node] = math.Inf(1)
	}
	c.cost[source], c.reached, c.queue = 0, append(c.reached[:0], source), append(c.queue[:0], entry{0, source})
	for settled := 0; len(c.queue) > 0 && settled < mostSettled; {
		nearest := c.queue.pop()
		soFar := math.Float64frombits(nearest.key)
		if soFar > c.cost[nearest.node] {
			continue
		}
		settled++
		for _, s := range c.out[nearest.node] {
			if total := soFar + s.weight; total <= limit && total < c.cost[s.to] && s.to != avoided {
				c.cost[s.to], c.reached = total, append(c.reached, s.to)
				c.queue.push(entry{math.Float64bits(total), s.to})
			}
		}
	}
}

func (c *condenser) result(keep []int) (condensed Condensed) {
	var numbers Numbering
	for _, node := range keep {
		condensed.Kept = append(condensed.Kept, int(numbers.Of(int32(node))))
	}
	var arcs []Arc
	var weights []float64
	for _, s := range slices.Concat(c.out...) {
		arcs = append(arcs, Arc{numbers.Of(s.from), numbers.Of(s.to), int32(len(arcs))})
		weights, condensed.PerEdge = append(weights, s.weight), append(condensed.PerEdge, s.other)
	}
	condensed.Metric = FromArcs(numbers.Count(), arcs).Weigh(func(edge int) float64 { return weights[edge] })
	return condensed
}
