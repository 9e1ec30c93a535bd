package samestop

import (
	"slices"
)

// prices are duals of the relaxation, in the plan's costs. Whatever their values, a plan costs at least bound plus the
// reduced costs of its legs and visits, so nothing rests on how exactly HiGHS solved it.
type prices struct {
	*network
	bound float64
	// conceded is the part of bound, at most 0, that covers the columns whose reduced cost is negative.
	conceded float64
	// serving is by order, and entering and leaving are by place.
	serving, entering, leaving []float64
	route                      float64
	cuts                       []pricedCut
	// legs holds the reduced costs of the network's legs, and prizes what serving each order from each place earns.
	legs, prizes [][]float64
}

type pricedCut struct {
	cut
	price float64
}

func (r *relaxation) pricesOf(duals []float64) *prices {
	duals = slices.Clone(duals)
	for i := range duals {
		duals[i] *= r.scale
	}
	p := &prices{
		network:  r.network,
		serving:  duals[:r.orders],
		entering: duals[r.entering:r.leaving],
		leaving:  duals[r.leaving:r.routes],
		route:    duals[r.routes],
	}
	p.entering[r.start] = 0
	p.leaving[r.end] = 0
	missing := min(0, duals[r.missing])
	p.bound = p.routesLeft(0) + missing*r.allowance
	for order, price := range p.serving {
		p.bound += price
		if !r.needed(order) {
			p.concede(min(0, r.in.Jobs[order].Penalty-price-missing*r.missingWeight(order)))
		}
	}
	for i, c := range r.cuts {
		if price := duals[r.firstCut+i]; price > 0 {
			p.cuts = append(p.cuts, pricedCut{c, price})
		}
	}
	for from := range r.end + 1 {
		legs := slices.Clone(r.legs[from])
		prizes := slices.Clone(p.serving)
		for to := range legs {
			legs[to] -= p.leaving[from] + p.entering[to]
		}
		for _, c := range p.cuts {
			if c.inside[from] {
				prizes[c.order] -= c.price
				continue
			}
			for to, inside := range c.inside {
				if inside {
					legs[to] -= c.price
				}
			}
		}
		p.legs = append(p.legs, legs)
		p.prizes = append(p.prizes, prizes)
	}
	return p
}

func (p *prices) concede(amount float64) {
	p.bound += amount
	p.conceded += amount
}

// routesLeft is the least that the routes after the first few earn.
func (p *prices) routesLeft(begun int) float64 {
	if p.route > 0 {
		return p.route * float64(max(0, p.minRoutes-begun))
	}
	return p.route * float64(p.units-begun)
}

// bare returns the cost of a visit without sorties, with the van's fixed cost at the start, and its reduced cost.
func (p *prices) bare(v *van, vertex int) (cost, reduced float64) {
	cost = v.stopAt(p.node(v, vertex)).cost
	reduced = p.entering[vertex] + p.leaving[vertex]
	if vertex < p.orders {
		reduced -= p.prizes[vertex][vertex]
	} else if vertex == p.start {
		cost += v.Rates.Fixed
		reduced -= p.route
	}
	return cost, cost + reduced
}

// bestVisit returns a kind's visit of least reduced cost at a place. With the slowest sortie chosen, the others are the
// most profitable of those that are quicker.
func (p *prices) bestVisit(vt *vehicleType, vertex int) (orders []int32, cost, reduced float64) {
	reduced = infinity
	if !p.stopsAt(vt.van, vertex) {
		return nil, 0, reduced
	}
	bareCost, bareReduced := p.bare(vt.van, vertex)
	if !p.isParking(vertex) {
		cost = bareCost
		reduced = bareReduced
	}
	profit := func(s reachable) float64 { return p.prizes[vertex][s.order] - s.cost }
	var quicker []reachable
	for _, slowest := range vt.reach[vertex] {
		standing := vt.idling * (slowest.busy - vt.Service[p.node(vt.van, vertex)])
		trial := bareReduced + standing - profit(slowest)
		trialCost := bareCost + standing + slowest.cost
		for _, s := range quicker {
			trial -= profit(s)
			trialCost += s.cost
		}
		if trial < reduced {
			orders = append(orders[:0], slowest.order)
			cost = trialCost
			reduced = trial
			for _, s := range quicker {
				orders = append(orders, s.order)
			}
		}
		if profit(slowest) > 0 {
			quicker = append(quicker, slowest)
			for i := len(quicker) - 1; i > 0 && profit(quicker[i]) > profit(quicker[i-1]); i-- {
				quicker[i], quicker[i-1] = quicker[i-1], quicker[i]
			}
			quicker = quicker[:min(len(quicker), vt.crew.Count-1)]
		}
	}
	if vertex < p.orders {
		orders = append(orders, int32(vertex))
	}
	return orders, cost, reduced
}
