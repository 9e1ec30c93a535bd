package policy

import (
	"cmp"
	"slices"
)

// prices holds what serving each order in each scenario is worth, by scenario. None is above the order's omission
// there.
type prices [][]float64

func (p *Problem) newPrices() prices {
	worth := make(prices, len(p.Scenarios))
	for s := range worth {
		worth[s] = make([]float64, len(p.Orders))
	}
	return worth
}

func worthOf(byOrder []float64, served orderSet) (sum float64) {
	for order := range served.members {
		sum += byOrder[order]
	}
	return sum
}

// pricedTail is a tail at some prices.
type pricedTail struct {
	// reduced is its cost less the worth of its orders.
	reduced float64
	served  orderSet
	latest  float64
	tail    int32
}

// pricer is a route pool at some prices.
type pricer struct {
	*routePool
	problem *Problem
	// pricedTails lists the tails by scenario and node, cheapest first. It is nil for a scenario in which the fleet
	// doesn't work.
	pricedTails [][][]pricedTail
	// completionBound is the sum over scenarios of each node's cheapest tail.
	completionBound []float64
	// totalPrices is the worth of each order in all scenarios together, and weight the sum of their probabilities.
	totalPrices []float64
	weight      float64
	worth       []float64
}

func newPricer(p *Problem, c *routePool) *pricer {
	m := &pricer{
		routePool:       c,
		problem:         p,
		pricedTails:     make([][][]pricedTail, len(p.Scenarios)),
		completionBound: make([]float64, p.end()),
		totalPrices:     make([]float64, len(p.Orders)),
		worth:           make([]float64, len(c.tails.all)),
	}
	for s, scenario := range p.Scenarios {
		m.weight += scenario.Probability
		if scenario.Works[c.index] {
			m.pricedTails[s] = make([][]pricedTail, p.end())
		}
	}
	return m
}

// reprice lists the tails at these prices, but for those that going straight home beats by more than a margin.
func (m *pricer) reprice(worth prices, margin float64) {
	clear(m.totalPrices)
	clear(m.completionBound)
	for s, byNode := range m.pricedTails {
		for order, price := range worth[s] {
			m.totalPrices[order] += price
		}
		if byNode == nil {
			continue
		}
		for node := range byNode {
			byNode[node] = byNode[node][:0]
		}
		m.list(byNode, m.problem.Scenarios[s].Probability, worth[s], margin)
		for node, pricedTails := range byNode {
			slices.SortFunc(pricedTails, func(a, b pricedTail) int { return cmp.Compare(a.reduced, b.reduced) })
			if len(pricedTails) > 0 {
				m.completionBound[node] += pricedTails[0].reduced
			} else {
				m.completionBound[node] = infinity
			}
		}
	}
}

func (m *pricer) list(byNode [][]pricedTail, probability float64, worth []float64, margin float64) {
	l := m.tails
	onlyStays := len(m.openings) == 1 || m.problem.Parcels
	for index := range l.all {
		path := &l.all[index]
		m.worth[index] = 0
		if path.parent >= 0 {
			m.worth[index] = m.worth[path.parent] + worth[l.all[path.parent].node]
		}
		if onlyStays && int(path.node) != m.problem.start() {
			continue
		}
		reduced := probability*path.cost - m.worth[index]
		home := m.home[path.node]
		if home >= 0 && int(home) != index {
			muchDearer := reduced > probability*l.all[home].cost+margin
			if muchDearer && l.all[home].time <= path.time && noMore(l.useOf(home), l.useOf(int32(index))) {
				continue
			}
		}
		byNode[path.node] = append(byNode[path.node], pricedTail{reduced, path.served, -path.time, int32(index)})
	}
}

func (m *pricer) suits(o *opening, t *pricedTail) bool {
	return t.served&o.served == 0 && t.latest >= o.ready && m.follows(o, t.tail)
}

// cheapest returns the best tail of an opening in a scenario, or nil.
func (m *pricer) cheapest(o *opening, scenario int) *pricedTail {
	pricedTails := m.pricedTails[scenario][o.node]
	for i := range pricedTails {
		if m.suits(o, &pricedTails[i]) {
			return &pricedTails[i]
		}
	}
	return nil
}

// value returns the reduced cost of an opening with its best tails, or something above limit.
func (m *pricer) value(o *opening, limit float64) float64 {
	value := m.weight*o.cost - worthOf(m.totalPrices, o.served)
	if o.closed {
		return value
	}
	value += m.completionBound[o.node]
	for s := 0; s < len(m.pricedTails) && value <= limit && value < infinity; s++ {
		if m.pricedTails[s] == nil {
			continue
		}
		best := m.cheapest(o, s)
		if best == nil {
			return infinity
		}
		value += best.reduced - m.pricedTails[s][o.node][0].reduced
	}
	return value
}

// valued is an opening with its value.
type valued struct {
	opening *opening
	value   float64
}

// best returns the few openings of least value, the least first, but for staying.
func (m *pricer) best(count int) (best []valued) {
	limit := infinity
	for i := 1; i < len(m.openings); i++ {
		if value := m.value(&m.openings[i], limit); value < limit {
			at, _ := slices.BinarySearchFunc(best, value, func(v valued, value float64) int {
				return cmp.Compare(v.value, value)
			})
			best = slices.Insert(best, at, valued{&m.openings[i], value})
			if len(best) > count {
				limit = best[count-1].value
				best = best[:count]
			}
		}
	}
	return best
}

// minValue returns the least value of all openings, given the best that don't stay.
func (m *pricer) minValue(best []valued) float64 {
	minValue := m.value(&m.openings[0], infinity)
	if len(best) > 0 {
		return min(minValue, best[0].value)
	}
	return minValue
}

func (worth prices) sum() (total float64) {
	for _, byOrder := range worth {
		for _, price := range byOrder {
			total += price
		}
	}
	return total
}
