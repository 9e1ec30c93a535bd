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

// offer is a tail at some prices.
type offer struct {
	// reduced is its cost less the worth of its orders.
	reduced float64
	served  orderSet
	latest  float64
	tail    int32
}

// market is a catalogue at some prices.
type market struct {
	*catalogue
	problem *Problem
	// offers lists the tails by scenario and node, cheapest first. It is nil for a scenario in which the fleet doesn't
	// work.
	offers [][][]offer
	// hope is the sum over scenarios of each node's cheapest offer.
	hope []float64
	// sure is the worth of each order in all scenarios together, and weight the sum of their probabilities.
	sure   []float64
	weight float64
	worth  []float64
}

func newMarket(p *Problem, c *catalogue) *market {
	m := &market{
		catalogue: c, problem: p, offers: make([][][]offer, len(p.Scenarios)), hope: make([]float64, p.end()),
		sure: make([]float64, len(p.Orders)), worth: make([]float64, len(c.tails.all)),
	}
	for s, scenario := range p.Scenarios {
		m.weight += scenario.Probability
		if scenario.Works[c.index] {
			m.offers[s] = make([][]offer, p.end())
		}
	}
	return m
}

// open lists the tails at these prices, but for those that going straight home beats by more than a margin.
func (m *market) open(worth prices, margin float64) {
	clear(m.sure)
	clear(m.hope)
	for s, byNode := range m.offers {
		for order, price := range worth[s] {
			m.sure[order] += price
		}
		if byNode == nil {
			continue
		}
		for node := range byNode {
			byNode[node] = byNode[node][:0]
		}
		m.list(byNode, m.problem.Scenarios[s].Probability, worth[s], margin)
		for node, offers := range byNode {
			slices.SortFunc(offers, func(a, b offer) int { return cmp.Compare(a.reduced, b.reduced) })
			if len(offers) > 0 {
				m.hope[node] += offers[0].reduced
			} else {
				m.hope[node] = infinity
			}
		}
	}
}

func (m *market) list(byNode [][]offer, probability float64, worth []float64, margin float64) {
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
		if home >= 0 && int(home) != index && reduced > probability*l.all[home].cost+margin &&
			l.all[home].time <= path.time && noMore(l.useOf(home), l.useOf(int32(index))) {
			continue
		}
		byNode[path.node] = append(byNode[path.node], offer{reduced, path.served, -path.time, int32(index)})
	}
}

func (m *market) suits(o *opening, t *offer) bool {
	return t.served&o.served == 0 && t.latest >= o.ready && m.follows(o, t.tail)
}

// cheapest returns the best tail of an opening in a scenario, or nil.
func (m *market) cheapest(o *opening, scenario int) *offer {
	offers := m.offers[scenario][o.node]
	for i := range offers {
		if m.suits(o, &offers[i]) {
			return &offers[i]
		}
	}
	return nil
}

// value returns the reduced cost of an opening with its best tails, or something above limit.
func (m *market) value(o *opening, limit float64) float64 {
	value := m.weight*o.cost - worthOf(m.sure, o.served)
	if o.closed {
		return value
	}
	value += m.hope[o.node]
	for s := 0; s < len(m.offers) && value <= limit && value < infinity; s++ {
		if m.offers[s] == nil {
			continue
		}
		best := m.cheapest(o, s)
		if best == nil {
			return infinity
		}
		value += best.reduced - m.offers[s][o.node][0].reduced
	}
	return value
}

// valued is an opening with its value.
type valued struct {
	opening *opening
	value   float64
}

// best returns the few openings of least value, the least first, but for staying.
func (m *market) best(count int) (best []valued) {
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

// least returns the least value of all openings, given the best that don't stay.
func (m *market) least(best []valued) float64 {
	least := m.value(&m.openings[0], infinity)
	if len(best) > 0 {
		return min(least, best[0].value)
	}
	return least
}

func (worth prices) sum() (total float64) {
	for _, byOrder := range worth {
		for _, price := range byOrder {
			total += price
		}
	}
	return total
}
