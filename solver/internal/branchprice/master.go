package branchprice

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/mip"
)

const (
	// negligible is the value below which a variable counts as zero.
	negligible = 1e-7
	// Past crowdedColumns, the master keeps only the keptColumns of least reduced cost.
	crowdedColumns = 500
	keptColumns    = 250
	// HiGHS's codes for its simplex methods.
	dualSimplex, primalSimplex = 1, 4
)

var errStopped = errors.New("the time is up")

// master is the linear program of one node.
//
// Its first rows serve each order once. Its first columns leave each order out, at an artificial cost where that isn't
// allowed, and the next one meets every row on its own, at an artificial cost too. So it is always feasible.
type master struct {
	lp *mip.Model
	// omissionCosts are infinite for the orders that must be served.
	omissionCosts  []float64
	artificialCost float64
	// stabilisers counts the columns that stabilise the duals. They come before the routes.
	stabilisers int
	rows        []*row
	columns     []*column
	known       map[columnKey]bool
	// rowsChanged means that the last basis may no longer be feasible, which calls for the dual simplex.
	rowsChanged bool
}

type columnKey struct {
	class int
	path  string
}

func (c *column) key() columnKey { return columnKey{c.class, string(c.path)} }

// relaxation is a solution of the master.
type relaxation struct {
	objective  float64
	used       []usedColumn
	omitted    []float64
	artificial bool
	// The duals have the signs that their rows allow.
	orderDuals, rowDuals []float64
	rows                 []*row
	reducedCosts         []float64
}

type usedColumn struct {
	*column
	value float64
}

func (m *master) orders() int { return len(m.omissionCosts) }

// firstRoute is the index in the linear program of the first column that is a route.
func (m *master) firstRoute() int { return m.orders() + 1 + m.stabilisers }

func indicesUpTo(count int) []int {
	indices := make([]int, count)
	for i := range indices {
		indices[i] = i
	}
	return indices
}

// load replaces the whole program.
func (m *master) load(rows []*row, columns []*column, stabilisers int) {
	m.lp.DeleteColumns(indicesUpTo(m.lp.Columns())...)
	m.lp.DeleteRows(indicesUpTo(m.lp.Rows())...)
	m.rows = nil
	m.columns = nil
	m.known = map[columnKey]bool{}
	m.stabilisers = stabilisers
	for range m.orders() + 1 {
		m.lp.AddContinuous(0, 0, inf)
	}
	for order := range m.orders() {
		m.lp.AddRow(1, 1, mip.Term{Index: order, Value: 1}, mip.Term{Index: m.orders(), Value: 1})
	}
	m.addStabilisers()
	m.setArtificialCost(firstPlanCost)
	m.addRows(rows...)
	m.addColumns(columns)
}

func (m *master) setArtificialCost(cost float64) {
	m.artificialCost = cost
	for order, omission := range m.omissionCosts {
		if omission == inf {
			omission = cost
		}
		m.lp.SetCost(order, omission)
	}
	m.lp.SetCost(m.orders(), 4*cost)
}

func (m *master) addRows(rows ...*row) {
	var terms []mip.Term
	for _, r := range rows {
		terms = terms[:0]
		for order, weight := range r.perOmission {
			terms = appendTerm(terms, order, weight)
		}
		terms = appendTerm(terms, m.orders(), max(0, r.lower))
		for i, c := range m.columns {
			terms = appendTerm(terms, m.firstRoute()+i, r.coefficient(c, m.orders()))
		}
		m.lp.AddRow(r.lower, r.upper, terms...)
	}
	m.rows = append(m.rows, rows...)
	m.rowsChanged = true
}

// addColumns returns how many of the columns were new.
func (m *master) addColumns(columns []*column) int {
	before := len(m.columns)
	var terms []mip.Term
	for _, c := range columns {
		if m.known[c.key()] || c.cost == inf {
			continue
		}
		m.known[c.key()] = true
		terms = terms[:0]
		for _, order := range c.path {
			terms = appendTerm(terms, int(order), 1)
		}
		for i, r := range m.rows {
			terms = appendTerm(terms, m.orders()+i, r.coefficient(c, m.orders()))
		}
		m.lp.AddColumn(mip.Column{Cost: c.cost, Upper: inf, Terms: terms})
		m.columns = append(m.columns, c)
	}
	return len(m.columns) - before
}

func appendTerm(terms []mip.Term, index int, value float64) []mip.Term {
	if value == 0 {
		return terms
	}
	return append(terms, mip.Term{Index: index, Value: value})
}

func (m *master) removeColumns(unwanted func(index int, c *column) bool) {
	var kept []*column
	var removed []int
	for i, c := range m.columns {
		if unwanted(i, c) {
			removed = append(removed, m.firstRoute()+i)
			delete(m.known, c.key())
		} else {
			kept = append(kept, c)
		}
	}
	m.columns = kept
	m.lp.DeleteColumns(removed...)
}

func (m *master) removeRows(unwanted func(*row) bool) {
	var kept []*row
	var removed []int
	for i, r := range m.rows {
		if unwanted(r) {
			removed = append(removed, m.orders()+i)
		} else {
			kept = append(kept, r)
		}
	}
	m.rows = kept
	m.lp.DeleteRows(removed...)
}

// thinColumns removes the least promising columns of the last solution. Those added since stay.
func (m *master) thinColumns(last *relaxation) {
	if len(last.reducedCosts) > keptColumns {
		threshold := max(slices.Sorted(slices.Values(last.reducedCosts))[keptColumns], pruningTolerance)
		m.removeColumns(func(i int, _ *column) bool {
			return i < len(last.reducedCosts) && last.reducedCosts[i] > threshold
		})
	}
}

func (m *master) optimise(ctx context.Context) (mip.Result, error) {
	strategy := primalSimplex
	if m.rowsChanged {
		strategy = dualSimplex
	}
	m.rowsChanged = false
	m.lp.SetOption("simplex_strategy", strategy)
	result, err := m.lp.Solve(ctx)
	if err == nil && result.Status == mip.Stopped {
		err = errStopped
	}
	return result, err
}

// trialObjective solves the master after the bounds of its rows have changed. It is infinite if that leaves no
// solution.
func (m *master) trialObjective(ctx context.Context) (float64, error) {
	m.rowsChanged = true
	result, err := m.optimise(ctx)
	return result.Objective, err
}

func (m *master) solve(ctx context.Context) (*relaxation, error) {
	result, err := m.optimise(ctx)
	if err != nil {
		return nil, err
	}
	if result.Status != mip.Optimal {
		return nil, fmt.Errorf("HiGHS calls the master problem %s, which it can't be", result.Status)
	}
	orders := m.orders()
	s := &relaxation{
		objective: result.Objective, omitted: result.Values[:orders], artificial: result.Values[orders] > negligible,
		orderDuals: result.Duals[:orders], rowDuals: result.Duals[orders:], rows: slices.Clone(m.rows),
		reducedCosts: result.ReducedCosts[m.firstRoute():],
	}
	for order, value := range s.omitted {
		s.artificial = s.artificial || value > negligible && m.omissionCosts[order] == inf
	}
	for i, r := range m.rows {
		if dual := s.rowDuals[i]; dual > -negligible && r.lower == -inf || dual < negligible && r.upper == inf {
			s.rowDuals[i] = 0
		}
	}
	for i, value := range result.Values[m.firstRoute():] {
		if value > negligible {
			s.used = append(s.used, usedColumn{m.columns[i], value})
		}
	}
	return s, nil
}
