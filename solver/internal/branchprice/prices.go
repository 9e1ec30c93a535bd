package branchprice

import "slices"

// prices are the duals of a relaxation, laid out for pricing.
type prices struct {
	// arcs has each fleet's reduced costs at a blend of 0, infinite for the arcs that the node forbids.
	arcs [][]float64
	// offsets are each class's fixed cost less its duals.
	offsets []float64
	// cuts are the subset-row cuts with a dual, and cutPrices what each pair of visits costs.
	cuts      []*row
	cutPrices []float64
	// base is the Lagrangian bound if no route has a negative reduced cost.
	base float64
}

func (t *tree) pricesOf(s *relaxation, at *node) *prices {
	p := &prices{offsets: make([]float64, t.classes)}
	for f, n := range t.networks {
		arcs := slices.Repeat([]float64{inf}, len(n.cost))
		for _, arc := range at.arcs[f] {
			arcs[arc] = n.cost[arc]
			if int(arc)%(n.depot+1) != n.depot {
				arcs[arc] -= s.orderDuals[int(arc)%(n.depot+1)]
			}
		}
		p.arcs = append(p.arcs, arcs)
		for _, c := range n.classes {
			p.offsets[c.index] = c.fixed
		}
	}
	omissions := slices.Clone(t.master.omissionCosts)
	for i, r := range s.rows {
		if dual := s.rowDuals[i]; dual != 0 {
			p.charge(r, dual, at, omissions)
		}
	}
	for order, dual := range s.orderDuals {
		p.base += min(dual, omissions[order])
	}
	return p
}

func (p *prices) charge(r *row, dual float64, at *node, omissions []float64) {
	if dual > 0 {
		p.base += dual * r.lower
	} else {
		p.base += dual * r.upper
	}
	for class, weight := range r.perClass {
		p.offsets[class] -= dual * weight
	}
	for order, weight := range r.perOmission {
		omissions[order] -= dual * weight
	}
	if r.role == roleSubsetCut {
		p.cuts = append(p.cuts, r)
		p.cutPrices = append(p.cutPrices, -dual)
	}
	if r.perArc == nil {
		return
	}
	size := len(omissions) + 1
	for fleet, arcs := range at.arcs {
		for _, arc := range arcs {
			p.arcs[fleet][arc] -= dual * r.perArc(fleet, int(arc)/size, int(arc)%size)
		}
	}
}

// reducedCost prices a column, but may stop short once it is known to cost at least enough.
func (p *prices) reducedCost(n *network, c *column, enough float64) float64 {
	cost := p.offsets[c.class]
	arcs := p.arcs[c.fleet]
	blend := n.classes[c.class-n.classes[0].index].blend
	for from, to := range arcsOf(c.path, n.depot) {
		arc := n.arc(from, to)
		cost += arcs[arc] + blend*n.spread[arc]
	}
	for i := 0; i < len(p.cuts) && cost < enough; i++ {
		if cut := p.cuts[i]; cut.members.meets(&c.orders) {
			cost += p.cutPrices[i] * cut.pairsIn(c.path)
		}
	}
	return cost
}
