package samestop

import "slices"

// outlook bounds what it costs to complete a partial plan, from the prices.
type completionBound struct {
	*prices
	// within and without list, for each place, the cuts that have it inside and outside.
	within, without [][]watchedCut
}

type watchedCut struct {
	price float64
	// order is the cut's own, and enclosed the needed orders that can be served only from inside it.
	order, enclosed orderSet
}

func newCompletionBound(p *prices) *completionBound {
	b := &completionBound{prices: p, within: make([][]watchedCut, p.end+1), without: make([][]watchedCut, p.end+1)}
	for _, c := range p.cuts {
		watched := watchedCut{price: c.price, order: 1 << c.order}
		for order, hosts := range p.hostsOf {
			if p.needed(order) && !slices.ContainsFunc(hosts, func(vertex int) bool { return !c.inside[vertex] }) {
				watched.enclosed |= 1 << order
			}
		}
		for vertex, inside := range c.inside {
			if inside && vertex != p.end {
				b.within[vertex] = append(b.within[vertex], watched)
			} else {
				b.without[vertex] = append(b.without[vertex], watched)
			}
		}
	}
	return b
}

// unserved sums the prices of the orders outside a set.
func (b *completionBound) unserved(served orderSet) (sum float64) {
	for order, price := range b.serving {
		if !served.has(int32(order)) {
			sum += price
		}
	}
	return sum
}

// remainder is the least that all that follows a label costs, beyond the reduced costs of its legs and visits.
func (b *completionBound) remainder(l *label, unserved float64) float64 {
	bound := unserved + b.leaving[l.place] + b.routesLeft(int(l.routes)) + b.conceded
	// From inside a cut, its order can be served with no further entry.
	for _, c := range b.within[l.place] {
		if l.served&c.order == 0 {
			bound -= c.price
		}
	}
	// From outside, an order that was left behind takes an entry, which the cut's own order no longer offsets.
	for _, c := range b.without[l.place] {
		if l.served&c.order != 0 && c.enclosed&^l.served != 0 {
			bound += c.price
		}
	}
	return bound
}
