// Package partition picks, from the routes that a search has seen, a set that serves every job once at less cost than
// the best plan. It is a heuristic with a bound on its work: Lagrangian prices narrow the routes down, and a
// depth-first search combines those that remain. It needs no MIP solver, so every build plans alike.
package partition

import (
	"cmp"
	"math"
	"slices"
)

// MaxRows is the largest number of rows.
const MaxRows = 64 * words

const words = 8

// Column is a route, or the choice to leave a job out.
type Column struct {
	Rows []int32
	Cost float64
	// Kind is the vehicle type that it takes a unit of, or negative for none.
	Kind int
}

// Problem is a set partitioning problem with a known solution.
type Problem struct {
	Rows    int
	Columns []Column
	// Units bounds the columns of each vehicle type.
	Units []int
	// Incumbent indexes the columns of the solution to beat.
	Incumbent []int
	// Work bounds the effort, in columns looked at.
	Work int
	// Stop, if any, ends the search early when it returns true.
	Stop func() bool
}

// Improve returns the columns of a cheaper solution, or nil if it finds none.
func (p *Problem) Improve() (best []int) {
	cost := 0.0
	routes := 0
	for _, column := range p.Incumbent {
		cost += p.Columns[column].Cost
		if p.Columns[column].Kind >= 0 {
			routes++
		}
	}
	// Fixing the number of routes closes much of the gap between the prices' bound and the best solution.
	var duals prices
	for i, count := range [3]int{routes, routes - 1, routes + 1} {
		if count < 1 || p.stopped() {
			continue
		}
		duals = p.price(count, cost, duals)
		d := dive{Problem: p, work: p.Work / (2 + 2*min(i, 1)), units: slices.Clone(p.Units), routesLeft: count}
		d.gap = cost*(1-1e-9) - duals.bound
		if d.gap <= 0 {
			continue
		}
		d.search(p.promising(duals, d.gap))
		if d.best != nil {
			best = d.best
			cost = 0
			for _, column := range best {
				cost += p.Columns[column].Cost
			}
		}
	}
	return best
}

func (p *Problem) stopped() bool { return p.Stop != nil && p.Stop() }

// maxCandidates bounds the columns that the search combines.
const maxCandidates = 4000

// promising returns the columns that a cheaper solution can hold, by reduced cost.
func (p *Problem) promising(duals prices, gap float64) (candidates []candidate) {
	for i := range p.Columns {
		if reduced := duals.reduced(&p.Columns[i]); reduced < gap {
			candidates = append(candidates, candidate{reduced: math.Max(0, reduced), column: int32(i)})
		}
	}
	slices.SortFunc(candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.reduced, b.reduced), int(a.column-b.column))
	})
	candidates = candidates[:min(len(candidates), maxCandidates)]
	for i := range candidates {
		for _, row := range p.Columns[candidates[i].column].Rows {
			candidates[i].rows[row/64] |= 1 << (row % 64)
		}
	}
	return candidates
}
