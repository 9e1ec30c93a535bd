package policy

import (
	"context"

	"github.com/lastleg/lastleg/solver/internal/mip"
)

// master is the linear program over the policies found so far. It has a row for each order and each fleet in each
// scenario. A vehicle that stays is free in each scenario, so its tails are columns of their own.
type master struct {
	*Problem
	model   *mip.Model
	pricers []*pricer
	// unit is the cost that is 1 in the program.
	unit  float64
	duals []float64
	terms []mip.Term
}

const (
	// openingsAPass and tailsAPass are how many columns one pricing may add for a fleet, the latter in each scenario.
	openingsAPass, tailsAPass = 30, 4
	// smoothing is the weight that the best prices so far have beside the program's duals, which swing widely.
	smoothing = 0.8
)

func (m *master) orderRow(scenario, order int) int {
	return scenario*(len(m.Orders)+len(m.Fleets)) + order
}

func (m *master) fleetRow(scenario, fleet int) int { return m.orderRow(scenario, len(m.Orders)+fleet) }

// addRows gives each equation a column that meets it alone, so that the program is never infeasible.
func (m *master) addRows(cutoff float64) {
	meet := func(cost float64) {
		row := m.model.AddRow(1, 1)
		terms := []mip.Term{{Index: row, Value: 1}}
		m.model.AddColumn(mip.Column{Cost: min(cost, 2*cutoff) / m.unit, Upper: mip.Inf, Terms: terms})
	}
	for _, scenario := range m.Scenarios {
		for _, order := range m.Orders {
			meet(scenario.Probability * order.Omission)
		}
		for _, fleet := range m.Fleets {
			if fleet.Underway {
				meet(infinity)
			} else {
				m.model.AddRow(-mip.Inf, float64(fleet.Count))
			}
		}
	}
}

// generate returns the prices of the best bound that it finds, and that bound.
func (m *master) generate(ctx context.Context, cutoff, tolerance float64) (best prices, bound float64, err error) {
	m.addRows(cutoff)
	best = m.newPrices()
	bound = -infinity
	trial := m.newPrices()
	for {
		result, err := m.model.SolveRelaxation(ctx)
		if err != nil || result.Status != mip.Optimal {
			return best, bound, err
		}
		m.duals = result.Duals
		added := 0
		for miss := 1.0; added == 0; miss++ {
			weight := max(0, 1-miss*(1-smoothing))
			m.blend(trial, best, weight)
			var found float64
			found, added = m.price(trial)
			if found > bound {
				best, trial = trial, best
				bound = found
			}
			// Prices that leave little more of the gap than the best possible serve the search as well.
			objective := result.Objective * m.unit
			nearlyBest := objective-bound <= 0.02*(cutoff-bound)
			exhausted := added == 0 && weight < 1e-9
			if bound >= cutoff-tolerance || nearlyBest || exhausted || mip.Due(ctx) {
				return best, bound, nil
			}
		}
	}
}

func (m *master) blend(trial, best prices, weight float64) {
	for s, scenario := range m.Scenarios {
		for order := range m.Orders {
			price := weight*best[s][order] + (1-weight)*m.duals[m.orderRow(s, order)]*m.unit
			trial[s][order] = min(price, scenario.Probability*m.Orders[order].Omission)
		}
	}
}

// price returns the bound that some prices give, and adds those of their best columns that the program can use.
func (m *master) price(worth prices) (bound float64, added int) {
	bound = worth.sum()
	before := m.model.Columns()
	for _, pricer := range m.pricers {
		pricer.reprice(worth, 0)
		best := pricer.best(openingsAPass)
		bound += float64(pricer.Count) * pricer.minValue(best)
		for _, v := range best {
			m.addPolicy(pricer, v.opening)
		}
		for s, byNode := range pricer.pricedTails {
			if byNode == nil {
				continue
			}
			for _, t := range byNode[m.start()][:min(tailsAPass, len(byNode[m.start()]))] {
				m.cover(s, pricer, t.served)
				m.add(m.Scenarios[s].Probability * pricer.tails.all[t.tail].cost)
			}
		}
	}
	return bound, m.model.Columns() - before
}

func (m *master) addPolicy(pricer *pricer, o *opening) {
	cost := pricer.weight * o.cost
	for s, scenario := range m.Scenarios {
		served := o.served
		if !o.closed {
			t := pricer.cheapest(o, s)
			served |= t.served
			cost += scenario.Probability * pricer.tails.all[t.tail].cost
		}
		m.cover(s, pricer, served)
	}
	m.add(cost)
}

// cover adds a vehicle and its orders in one scenario to the column being made.
func (m *master) cover(scenario int, pricer *pricer, served orderSet) {
	m.terms = append(m.terms, mip.Term{Index: m.fleetRow(scenario, pricer.index), Value: 1})
	for order := range served.members {
		m.terms = append(m.terms, mip.Term{Index: m.orderRow(scenario, order), Value: 1})
	}
}

// add finishes the column, and adds it if its reduced cost in the program is negative.
func (m *master) add(cost float64) {
	reduced := cost / m.unit
	for _, term := range m.terms {
		reduced -= m.duals[term.Index]
	}
	if reduced < -1e-6 {
		m.model.AddColumn(mip.Column{Cost: cost / m.unit, Upper: mip.Inf, Terms: m.terms})
	}
	m.terms = m.terms[:0]
}
