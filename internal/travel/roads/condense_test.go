package roads_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lastleg/lastleg/internal/travel/roads"
)

func TestCondensingKeepsTheCheapestPaths(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		problem, want := tangle(random)
		edges := problem.RoadNetwork.Edges
		doubled, keep := make([]float64, len(edges)), make([]int, 1+random.IntN(5))
		for i := range edges {
			doubled[i] = 2 * edges[i].Length
		}
		for i := range keep {
			keep[i] = random.IntN(len(want))
		}
		small, err := roads.New(problem).Weigh(func(edge int) float64 { return edges[edge].Length }).Condense(t.Context(), keep, doubled)
		if err != nil || small.Metric.Nodes() > len(keep)+2 {
			t.Fatalf("%d nodes are left of %d, with %d kept: %v", small.Metric.Nodes(), len(want), len(keep), err)
		}
		search, sums := small.Metric.NewSearch(), make([]float64, small.Metric.Nodes())
		for i, from := range small.Kept {
			search.Run(from, nil)
			search.Sum(small.PerEdge, sums)
			for j, to := range small.Kept {
				if cost := want[keep[i]][keep[j]]; search.Cost(to) != cost || !math.IsInf(cost, 1) && sums[to] != 2*cost {
					t.Fatalf("got the cost %v and the sum %v, want %v and twice that", search.Cost(to), sums[to], cost)
				}
			}
		}
	}
}
