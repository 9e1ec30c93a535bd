package branchprice

import (
	"math"
	"math/bits"
	"slices"
)

// drivable walks a route by the rules of Fleet, sharing nothing with the labelling.
func drivable(p *Problem, fleet *Fleet, orders []int) bool {
	depot := len(p.Orders)
	clock := fleet.Shift.Start
	loads := make([]float64, len(fleet.Capacity))
	uses := make([]float64, len(fleet.Limits))
	for from, to := range arcsOf(orders, depot) {
		arc := from*(depot+1) + to
		clock += fleet.Time[arc]
		for i, limit := range fleet.Limits {
			uses[i] += limit.Use[arc]
			if uses[i] > limit.Max {
				return false
			}
		}
		if math.IsInf(fleet.Cost[arc], 1) || to == depot {
			return !math.IsInf(fleet.Cost[arc], 1) && clock <= fleet.Shift.End
		}
		for i, amount := range p.Orders[to].Load {
			loads[i] += amount
			if loads[i] > fleet.Capacity[i] {
				return false
			}
		}
		if windows := p.Orders[to].Windows; len(windows) > 0 {
			open := slices.IndexFunc(windows, func(w Window) bool { return clock <= w.End })
			if open < 0 {
				return false
			}
			clock = max(clock, windows[open].Start)
		}
	}
	return false
}

// cheapestRoutes returns, by class and set of orders, the cost of the best sequence.
func cheapestRoutes(p *Problem, f int) [][]float64 {
	fleet := &p.Fleets[f]
	costs := make([][]float64, len(fleet.Classes))
	for class := range costs {
		costs[class] = slices.Repeat([]float64{inf}, 1<<len(p.Orders))
	}
	var grow func(path []int, set int)
	grow = func(path []int, set int) {
		for class := 0; set != 0 && class < len(costs) && (class > 0 || drivable(p, fleet, path)); class++ {
			costs[class][set] = min(costs[class][set], p.routeCost(Route{f, class, path}))
		}
		for order := range p.Orders {
			if set>>order&1 == 0 {
				grow(append(path, order), set|1<<order)
			}
		}
	}
	grow(nil, 0)
	return costs
}

// exhaustive returns the least weight left out and the least cost with it, by handing out sets to one vehicle after
// another.
func exhaustive(p *Problem) (omitted int, cost float64) {
	sets := 1 << len(p.Orders)
	best := slices.Repeat([]float64{inf}, sets)
	best[0] = 0
	for f, fleet := range p.Fleets {
		// allDriving has the plans in which every vehicle of this fleet so far has a route.
		routes := cheapestRoutes(p, f)
		allDriving := slices.Clone(best)
		for class, c := range fleet.Classes {
			for range min(c.Count, len(p.Orders)) {
				if !fleet.Ranked {
					allDriving = slices.Clone(best)
				}
				next := slices.Repeat([]float64{inf}, sets)
				for set := range sets {
					for part := set; part > 0; part = (part - 1) & set {
						next[set] = min(next[set], allDriving[set&^part]+routes[class][part])
					}
					best[set] = min(best[set], next[set])
				}
				allDriving = next
			}
		}
	}
	omitted = math.MaxInt
	cost = inf
	for set, total := range best {
		weight := 0
		for left := uint(sets - 1 - set); left != 0; left &= left - 1 {
			order := &p.Orders[bits.TrailingZeros(left)]
			weight += order.Weight
			total += order.omissionCost()
		}
		if total < inf && (weight < omitted || weight == omitted && total < cost) {
			omitted = weight
			cost = total
		}
	}
	return omitted, cost
}
