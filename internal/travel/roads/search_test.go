package roads_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lastleg/lastleg/internal/travel/roads"
	"github.com/lastleg/lastleg/model"
)

// tangle returns a small network with loops and parallel and free edges, and its costs by Floyd and Warshall.
func tangle(random *rand.Rand) (*model.Problem, [][]float64) {
	nodes := 1 + random.IntN(30)
	problem, cost := &model.Problem{RoadNetwork: &model.RoadNetwork{}}, make([][]float64, nodes)
	for i := range nodes {
		problem.Locations = append(problem.Locations, model.Location{ID: fmt.Sprint(i)})
		cost[i] = slices.Repeat([]float64{math.Inf(1)}, nodes)
		cost[i][i] = 0
	}
	for range random.IntN(3 * nodes) {
		a, b := random.IntN(nodes), random.IntN(nodes)
		edge := model.Edge{From: fmt.Sprint(a), To: fmt.Sprint(b), Length: float64(random.IntN(9)), TwoWay: random.IntN(3) == 0}
		problem.RoadNetwork.Edges = append(problem.RoadNetwork.Edges, edge)
		if cost[a][b] = min(cost[a][b], edge.Length); edge.TwoWay {
			cost[b][a] = min(cost[b][a], edge.Length)
		}
	}
	for k := range nodes {
		for a := range nodes {
			for b := range nodes {
				cost[a][b] = min(cost[a][b], cost[a][k]+cost[k][b])
			}
		}
	}
	return problem, cost
}

func TestSearchesMatchAllPairs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		problem, want := tangle(random)
		var lengths []float64
		for _, edge := range problem.RoadNetwork.Edges {
			lengths = append(lengths, edge.Length)
		}
		graph, weight := roads.New(problem), func(edge int) float64 { return lengths[edge] }
		search, backward, sums := graph.Weigh(weight).NewSearch(), graph.Reverse().Weigh(weight).NewSearch(), make([]float64, len(want))
		component, sizes := graph.Components()
		for source := range want {
			var targets []int
			for range random.IntN(4) {
				targets = append(targets, random.IntN(len(want)))
			}
			search.Run(source, targets)
			search.Sum(lengths, sums)
			backward.Run(source, nil)
			together := 0
			for node, cost := range want[source] {
				mutual := !math.IsInf(cost+want[node][source], 1)
				if mutual {
					together++
				}
				if backward.Cost(node) != want[node][source] || mutual != (component[node] == component[source]) {
					t.Fatalf("node %d has a wrong cost to %d, or a wrong component", node, source)
				}
				if optional := len(targets) > 0 && !slices.Contains(targets, node); math.IsInf(search.Cost(node), 1) && (optional || math.IsInf(cost, 1)) {
					continue
				}
				here, driven := source, 0.0
				for _, arc := range search.AppendPath(nil, node) {
					if int(arc.From) != here {
						t.Fatalf("the path from %d to %d is broken", source, node)
					}
					here, driven = int(arc.To), driven+lengths[arc.Edge]
				}
				if here != node || driven != cost || search.Cost(node) != cost || sums[node] != cost {
					t.Fatalf("from %d to %d: cost %v, path %v, sum %v, want %v", source, node, search.Cost(node), driven, sums[node], cost)
				}
			}
			if sizes[component[source]] != together {
				t.Fatalf("the component of %d has %d nodes, want %d", source, sizes[component[source]], together)
			}
		}
	}
}

func TestAnInfiniteWeightClosesAnEdge(t *testing.T) {
	search := roads.FromArcs(2, []roads.Arc{{From: 0, To: 1}}).Weigh(func(int) float64 { return math.Inf(1) }).NewSearch()
	if search.Run(0, []int{1}); !math.IsInf(search.Cost(1), 1) || search.AppendPath(nil, 1) != nil {
		t.Error("the closed edge was driven")
	}
}

// BenchmarkSearchOn200000Edges searches a whole grid of two-way roads.
func BenchmarkSearchOn200000Edges(b *testing.B) {
	const side = 317
	random := rand.New(rand.NewPCG(1, 2))
	var arcs []roads.Arc
	var weights []float64
	for node := range int32(side * side) {
		for _, next := range []int32{node + 1, node + side} {
			if edge := int32(len(weights)); next < side*side && (next != node+1 || next%side > 0) {
				arcs = append(arcs, roads.Arc{From: node, To: next, Edge: edge}, roads.Arc{From: next, To: node, Edge: edge})
				weights = append(weights, 5+10*random.Float64())
			}
		}
	}
	search := roads.FromArcs(side*side, arcs).Weigh(func(edge int) float64 { return weights[edge] }).NewSearch()
	for b.Loop() {
		search.Run(random.IntN(side*side), nil)
	}
}
