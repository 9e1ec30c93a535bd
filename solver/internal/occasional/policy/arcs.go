package policy

import (
	"context"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/mip"
)

// arcProgram relaxes a scenario that is known from the start. All fleets share the arcs between orders, each at the
// least that it costs any of them, and their limits are pooled.
type arcProgram struct {
	*Problem
	model *mip.Model
	unit  float64
	arcs  []arc
	// omitted is each order's column for leaving it out, and counts each fleet's row for its number of routes.
	omitted, counts []int
}

// arc is a column. An end that isn't an order is some fleet's start or end.
type arc struct{ from, to, column int }

// arcBound returns the mean of a bound for each scenario. Those that time doesn't reach get that of all fleets
// together.
func arcBound(ctx context.Context, p *Problem, cutoff float64) (float64, error) {
	model, err := mip.New(mip.Options{})
	if err != nil {
		return 0, err
	}
	defer model.Close()
	a := &arcProgram{Problem: p, model: model, unit: cutoff / float64(10*(1+len(p.Orders)))}
	a.build(ctx)
	if mip.Due(ctx) {
		return 0, nil
	}
	shared, err := a.solve(ctx)
	mean := 0.0
	for _, scenario := range p.Scenarios {
		bound := shared
		if err == nil && !mip.Due(ctx) {
			for fleet, works := range scenario.Works {
				model.SetRowBounds(a.counts[fleet], 0, 0)
				if works {
					model.SetRowBounds(a.counts[fleet], 0, float64(p.Fleets[fleet].Count))
				}
			}
			bound, err = a.solve(ctx)
		}
		mean += scenario.Probability * max(bound, shared)
	}
	// HiGHS's objective is exact only to its tolerances.
	return min(mean*(1-1e-6), cutoff), err
}

func (a *arcProgram) build(ctx context.Context) {
	orders := len(a.Orders)
	dimensions := 0
	for range 2 * orders {
		a.model.AddRow(1, 1) // into each order, and then out of each
	}
	for order := range a.Orders {
		// Leaving out a required order at a price only relaxes more, and keeps the program feasible.
		a.omitted = append(a.omitted, a.model.AddColumn(mip.Column{
			Cost:  min(a.Orders[order].Omission/a.unit, 1e6),
			Upper: 1,
			Terms: []mip.Term{{Index: order, Value: 1}, {Index: orders + order, Value: 1}},
		}))
	}
	for _, fleet := range a.Fleets {
		dimensions = len(fleet.Limits) + 1
	}
	pools := make([]int, dimensions)
	for dimension := range pools {
		pools[dimension] = -1
		if !slices.ContainsFunc(a.Fleets, func(f Fleet) bool { return f.limit(dimension) == infinity }) {
			pools[dimension] = a.model.AddRow(-mip.Inf, 0)
		}
	}
	for i := range a.Fleets {
		a.counts = append(a.counts, a.model.AddRow(0, float64(a.Fleets[i].Count)))
		returns := a.model.AddRow(0, 0)
		for order := range a.Orders {
			a.addArc(a.start(), order, a.Fleets[i:i+1], pools, mip.Term{Index: order, Value: 1},
				mip.Term{Index: a.counts[i], Value: 1}, mip.Term{Index: returns, Value: 1})
			a.addArc(order, a.end(), a.Fleets[i:i+1], pools, mip.Term{Index: orders + order, Value: 1},
				mip.Term{Index: returns, Value: -1})
		}
	}
	for from := 0; from < orders && !mip.Due(ctx); from++ {
		for to := range a.Orders {
			if from != to {
				a.addArc(from, to, a.Fleets, pools, mip.Term{Index: orders + from, Value: 1},
					mip.Term{Index: to, Value: 1})
			}
		}
	}
}

// limit returns one of a fleet's limits, or after the last of them the length of its shift.
func (f *Fleet) limit(dimension int) float64 {
	if dimension == len(f.Limits) {
		return max(0, f.Shift.Close-f.Shift.Open)
	}
	return f.Limits[dimension].Max
}

func (a *arcProgram) addArc(from, to int, fleets []Fleet, pools []int, terms ...mip.Term) {
	cost := infinity
	uses := slices.Repeat([]float64{infinity}, len(pools))
	for _, fleet := range fleets {
		leg := fleet.Leg(from, to)
		if leg.Cost == infinity {
			continue
		}
		cost = min(cost, leg.Cost)
		uses[len(pools)-1] = min(uses[len(pools)-1], leg.Travel+leg.Work)
		for dimension, limit := range fleet.Limits {
			uses[dimension] = min(uses[dimension], limit.Use(from, to))
		}
	}
	if cost == infinity {
		return
	}
	for dimension, row := range pools {
		if from == a.start() {
			uses[dimension] -= fleets[0].limit(dimension)
		}
		if row >= 0 {
			terms = append(terms, mip.Term{Index: row, Value: max(-1e14, min(uses[dimension], 1e14))})
		}
	}
	if from == a.start() {
		cost += fleets[0].Fixed
	}
	column := a.model.AddColumn(mip.Column{Cost: min(cost/a.unit, 1e6), Upper: 1, Terms: terms})
	a.arcs = append(a.arcs, arc{from, to, column})
}

// solve returns the best bound that it reaches, while it cuts off loops that no start feeds.
func (a *arcProgram) solve(ctx context.Context) (bound float64, err error) {
	for {
		result, err := a.model.SolveRelaxation(ctx)
		if err != nil || result.Status != mip.Optimal {
			return bound, err
		}
		bound = max(bound, result.Objective*a.unit)
		cut := a.cutLoops(result.Values)
		if !cut {
			return bound, nil
		}
	}
}

// cutLoops looks among the groups of orders that the arcs above some flow join. The arcs within a group are fewer than
// the orders that it serves, if it serves any.
func (a *arcProgram) cutLoops(flow []float64) (cut bool) {
	for _, minFlow := range []float64{1e-6, 0.4, 0.9} {
		groupOf := make([]int, len(a.Orders))
		for order := range groupOf {
			groupOf[order] = order
		}
		var within []arc
		for _, c := range a.arcs {
			if c.from >= len(groupOf) || c.to >= len(groupOf) {
				continue
			}
			within = append(within, c)
			if flow[c.column] > minFlow {
				joined := groupOf[c.from]
				into := groupOf[c.to]
				for order, group := range groupOf {
					if group == joined {
						groupOf[order] = into
					}
				}
			}
		}
		terms := make([][]mip.Term, len(groupOf))
		sizes := make([]float64, len(groupOf))
		for _, c := range within {
			if group := groupOf[c.from]; group == groupOf[c.to] {
				terms[group] = append(terms[group], mip.Term{Index: c.column, Value: 1})
			}
		}
		for order, group := range groupOf {
			if order != group {
				terms[group] = append(terms[group], mip.Term{Index: a.omitted[order], Value: 1})
				sizes[group]++
			}
		}
		for group, size := range sizes {
			used := 0.0
			for _, term := range terms[group] {
				used += flow[term.Index]
			}
			if used > size+0.01 {
				a.model.AddRow(-mip.Inf, size, terms[group]...)
				cut = true
			}
		}
		if cut {
			break
		}
	}
	return cut
}
