package branchprice

import (
	"cmp"
	"slices"
)

// firstMemories has each order remember those that are cheapest to go to and come back from.
func firstMemories(networks []*network, orders, size int) []orderSet {
	memories := make([]orderSet, orders)
	roundTrips := make([]float64, orders)
	for order := range memories {
		for other := range roundTrips {
			roundTrips[other] = inf
			for _, n := range networks {
				roundTrips[other] = min(roundTrips[other], n.cost[n.arc(order, other)]+n.cost[n.arc(other, order)])
			}
		}
		nearest := indicesUpTo(orders)
		slices.SortStableFunc(nearest, func(a, b int) int { return cmp.Compare(roundTrips[a], roundTrips[b]) })
		memories[order].add(order)
		for _, other := range nearest[:min(size-1, orders)] {
			if roundTrips[other] < inf {
				memories[order].add(other)
			}
		}
	}
	return memories
}

// forbidCycles grows the memories so that the cycles of a relaxation can't recur, as far as their largest size allows.
// It reports whether any grew.
func (p *pricer) forbidCycles(s *relaxation, largest int) (grown bool) {
	for _, used := range s.used {
		for first, order := range used.path {
			length := slices.Index(used.path[first+1:], order)
			if length < 0 {
				continue
			}
			between := used.path[first+1:][:length]
			full := func(v uint8) bool { return !p.memories[v].has(int(order)) && p.memories[v].size() >= largest }
			if slices.ContainsFunc(between, full) {
				continue
			}
			for _, vertex := range between {
				grown = grown || !p.memories[vertex].has(int(order))
				p.memories[vertex].add(int(order))
			}
		}
	}
	return grown
}

func (p *pricer) keepsToMemories(c *column) bool {
	var memory orderSet
	for _, order := range c.path {
		if memory.has(int(order)) {
			return false
		}
		memory = memory.and(&p.memories[order])
		memory.add(int(order))
	}
	return true
}
