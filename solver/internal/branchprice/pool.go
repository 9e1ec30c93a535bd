package branchprice

import (
	"cmp"
	"slices"
)

// poolColumnsPerPass is the most routes that pricing takes from a pool at once.
const poolColumnsPerPass = 150

// movePoolIn makes a node price from a list of routes from now on.
//
// The list keeps one sequence for each set of orders, which may break a branch on arcs that another sequence kept, so
// those branches are dropped. Cuts no longer burden any labels, and get unlimited memory.
func (t *tree) movePoolIn(at *node, pool []*column, duals *prices) {
	at.pool = pool
	at.listed = true
	var rows []*row
	for _, r := range t.master.rows {
		switch {
		case r.role == roleSubsetCut:
			rows = append(rows, subsetCut(r.members, everyOrder))
		case r.role != roleBranch || r.perArc == nil:
			rows = append(rows, r)
		}
	}
	first, _ := t.cheapestIn(pool, duals, inf, keptColumns)
	t.master.load(rows, first, 0)
}

// cheapestIn returns at most count routes whose reduced costs are under a threshold, and the least of those by fleet.
func (t *tree) cheapestIn(
	pool []*column, duals *prices, threshold float64, count int,
) (columns []*column, minByFleet []float64) {
	minByFleet = slices.Repeat([]float64{threshold}, len(t.networks))
	var found []usedColumn
	for _, c := range pool {
		if cost := duals.reducedCost(t.networks[c.fleet], c, threshold); cost < threshold {
			found = append(found, usedColumn{c, cost})
			minByFleet[c.fleet] = min(minByFleet[c.fleet], cost)
		}
	}
	slices.SortFunc(found, func(a, b usedColumn) int { return cmp.Compare(a.value, b.value) })
	for _, c := range found[:min(len(found), count)] {
		columns = append(columns, c.column)
	}
	return columns, minByFleet
}
