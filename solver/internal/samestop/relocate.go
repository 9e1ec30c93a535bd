package samestop

import "github.com/lastleg/lastleg/solver/internal/search"

// liftedCall is a call out of its route, whose orders are the mode's liftedOrders from first up to last.
type liftedCall struct {
	host        int32
	first, last int
}

// lift notes a call that is about to be removed.
func (m *mode) lift(r *route, i int) {
	first := len(m.liftedOrders)
	m.liftedOrders = r.appendOrdersOf(i, m.liftedOrders)
	m.lifted = append(m.lifted, liftedCall{r.hosts[i], first, len(m.liftedOrders)})
}

// relocate inserts each lifted call again as a whole, now and then with another of its orders as host.
func (m *mode) relocate() bool {
	search.Shuffle(m.rng, m.lifted)
	for _, lifted := range m.lifted {
		orders := m.liftedOrders[lifted.first:lifted.last]
		bound := m.limit.Cost - m.Cost
		m.scanVisit(lifted.host, orders, bound)
		best := m.best
		other := orders[m.rng.IntN(len(orders))]
		if other != lifted.host && m.scanVisit(other, orders, min(bound, best.cost)) {
			best = m.best
		}
		if best.cost == infinity {
			return false
		}
		m.occupy(best, orders...)
		if m.Infeasible > 0 {
			return false
		}
	}
	return true
}
