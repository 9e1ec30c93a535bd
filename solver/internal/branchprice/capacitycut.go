package branchprice

import (
	"cmp"
	"math"
	"slices"
)

const (
	// minViolation is by how much a cut must be broken to be worth a row.
	minViolation         = 0.02
	capacityCutsPerRound = 20
)

// A capacity cut says that the vehicles that enter a set of required orders can carry its load. With one fleet's
// capacity as the unit, and both sides rounded up:
//
//	Σ over fleets ⌈capacity / unit⌉ × entries ≥ ⌈load / unit⌉

type violatedCut struct {
	*row
	violation float64
}

func mostViolatedFirst(cuts []violatedCut) {
	slices.SortStableFunc(cuts, func(a, b violatedCut) int { return cmp.Compare(b.violation, a.violation) })
}

func (t *tree) capacityCuts(s *relaxation) []*row {
	var found []violatedCut
	for dimension := range t.problem.Orders[0].Load {
		var units []float64
		for _, fleet := range t.problem.Fleets {
			units = append(units, fleet.Capacity[dimension])
		}
		units = slices.Compact(slices.Sorted(slices.Values(units)))
		largest := units[len(units)-1]
		for _, unit := range units {
			// A unit far below the largest capacity rounds next to nothing, and gives badly scaled rows.
			if unit > 0 && largest < 20*unit {
				found = append(found, t.growSets(s, dimension, unit)...)
			}
		}
	}
	mostViolatedFirst(found)
	var cuts []*row
	for _, cut := range found {
		if len(cuts) < capacityCutsPerRound &&
			!slices.ContainsFunc(cuts, func(r *row) bool { return r.members == cut.members }) {
			cuts = append(cuts, cut.row)
		}
	}
	return cuts
}

// growSets grows a set from each order, always by the order that adds the fewest entries, and keeps the most violated.
func (t *tree) growSets(s *relaxation, dimension int, unit float64) []violatedCut {
	orders := t.problem.Orders
	size := len(orders) + 1
	weights := make([]float64, len(t.problem.Fleets))
	for f, fleet := range t.problem.Fleets {
		weights[f] = math.Ceil(fleet.Capacity[dimension] / unit)
	}
	links := make([]float64, size*size)
	entries := make([]float64, size)
	for _, used := range s.used {
		for from, to := range arcsOf(used.path, len(orders)) {
			flow := used.value * weights[used.fleet]
			links[from*size+to] += flow
			links[to*size+from] += flow
			entries[to] += flow
		}
	}
	var found []violatedCut
	for seed := range orders {
		var members orderSet
		best := violatedCut{violation: minViolation}
		added := slices.Clone(entries)
		load := 0.0
		entering := 0.0
		for next := seed; next >= 0 && orders[next].Weight > t.omittable; {
			members.add(next)
			load += orders[next].Load[dimension]
			entering += added[next]
			if needed := roundUp(load / unit); needed-entering > best.violation {
				best = violatedCut{capacityCut(members, weights, needed), needed - entering}
			}
			last := next
			next = -1
			for order := range orders {
				added[order] -= links[last*size+order]
				if !members.has(order) && orders[order].Weight > t.omittable &&
					(next < 0 || added[order] < added[next]) {
					next = order
				}
			}
		}
		if best.row != nil {
			found = append(found, best)
		}
	}
	return found
}

func capacityCut(members orderSet, weights []float64, needed float64) *row {
	return &row{
		lower:   needed,
		upper:   inf,
		role:    roleCapacityCut,
		members: members,
		perArc: func(fleet, from, to int) float64 {
			if members.has(to) && !members.has(from) {
				return weights[fleet]
			}
			return 0
		},
	}
}
