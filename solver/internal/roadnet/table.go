package roadnet

import (
	"context"
	"math"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/model"
)

// Table measures the best paths of one weighting between all places, before any speed factor. No way is +Inf.
type Table struct {
	// Duration is the least that the path takes, and Operated the part of that on ordinary edges. The latter is nil for
	// a vehicle with a driver.
	Distance, Duration, Operated   model.Matrix
	pricedDistance, pricedDuration model.Matrix
}

// Table returns a vehicle's paths with this aim.
func (n *Network) Table(c *Class, aim Aim) *Table { return n.tables[c.aims[aim]] }

func (n *Network) tabulate(ctx context.Context, l weighting, threads int) *Table {
	t := &Table{}
	a := n.searchGraphs[l]
	edges := n.Problem.RoadNetwork.Edges
	var matrices []model.Matrix
	var amounts [][]float64
	measure := func(amount func(passage) float64) model.Matrix {
		perEdge := make([]float64, len(edges))
		for i := range edges {
			perEdge[i] = amount(l.pass(&edges[i]))
		}
		matrices = append(matrices, travel.NewMatrix(len(n.Places)))
		amounts = append(amounts, a.perEdge(perEdge))
		return matrices[len(matrices)-1]
	}
	t.Distance = measure(func(p passage) float64 { return p.length })
	t.Duration = measure(func(p passage) float64 { return p.minTime })
	t.pricedDistance = t.Distance
	t.pricedDuration = t.Duration
	if l.Autonomous {
		t.pricedDistance = measure(func(p passage) float64 { return p.costFactor * p.length })
		t.pricedDuration = measure(func(p passage) float64 { return p.costFactor * p.normal })
		t.Operated = measure(func(p passage) float64 { return p.operated() })
	}
	shareOut(ctx, len(n.Places), threads, func() func(int) {
		search := a.metric.NewSearch()
		totals := make([]float64, a.metric.Nodes())
		return func(from int) {
			search.Run(a.nodes[from], a.nodes)
			for k, matrix := range matrices {
				search.Sum(amounts[k], totals)
				for to, node := range a.nodes {
					matrix[from][to] = search.Cost(node)
					if !math.IsInf(matrix[from][to], 1) {
						matrix[from][to] = totals[node]
					}
				}
			}
		}
	})
	return t
}
