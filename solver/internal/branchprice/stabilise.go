package branchprice

import (
	"context"

	"github.com/lastleg/lastleg/solver/internal/mip"
)

// The first master holds little but one plan, so its duals swing wildly, and the longer the routes the worse. For a
// start they are therefore drawn towards an estimate, after du Merle et al., "Stabilized column generation": each order
// may be served a little too often or too seldom, at prices just below and above its estimate.

const (
	// firstLeeway is by how much an order may be miscounted, and each stage leaves leewayShare of the one before.
	firstLeeway, leewayShare = 0.3, 0.2
	stages                   = 3
	// boxWidth is how far a dual may stray for free, in mean duals.
	boxWidth = 0.1
)

// warmUp gathers columns at the root. Each stage that ends with an exact pass also proves a bound.
func (t *tree) warmUp(ctx context.Context, root *node) error {
	m := t.master
	centre := t.sharesOfCost(root.columns)
	leeway := firstLeeway
	width := boxWidth * firstPlanCost / float64(m.orders())
	m.load(root.rows, root.columns, 2*m.orders())
	for range stages {
		for order, dual := range centre {
			m.lp.SetCost(m.orders()+1+2*order, dual+width)
			m.lp.SetCost(m.orders()+2+2*order, width-dual)
		}
		m.lp.SetBounds(0, leeway, indicesUpTo(m.firstRoute())[m.orders()+1:]...)
		m.rowsChanged = true
		s, err := t.generateColumns(ctx, root)
		if err != nil || root.bound >= t.cutoff {
			return err
		}
		m.thinColumns(s.relaxation)
		centre = s.orderDuals
		leeway *= leewayShare
	}
	root.columns = append(root.columns, m.columns...)
	return nil
}

// addStabilisers adds the columns that miscount each order, with no leeway yet.
func (m *master) addStabilisers() {
	for i := range m.stabilisers {
		m.lp.AddColumn(mip.Column{Terms: []mip.Term{{Index: i / 2, Value: float64(1 - 2*(i%2))}}})
	}
}

// sharesOfCost splits each route's cost among its orders, by the arcs into and out of them.
func (t *tree) sharesOfCost(plan []*column) []float64 {
	shares := make([]float64, t.master.orders()+1)
	for order, cost := range t.master.omissionCosts {
		shares[order] = min(cost, firstPlanCost)
	}
	for _, c := range plan {
		if c.cost == inf {
			continue
		}
		n := t.networks[c.fleet]
		rest := c.cost
		for _, order := range c.path {
			shares[order] = 0
		}
		for from, to := range arcsOf(c.path, n.depot) {
			if cost := n.cost[n.arc(from, to)]; from != n.depot && to != n.depot {
				shares[from] += cost / 2
				shares[to] += cost / 2
				rest -= cost
			}
		}
		for _, order := range c.path {
			shares[order] += rest / float64(len(c.path))
		}
	}
	return shares[:t.master.orders()]
}
