package rendezvous

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
)

// cheapestPartition is a dynamic program over the vans' units and the sets of orders. Past the deadline it gives up on
// large problems, and returns nil.
func (p *prover) cheapestPartition() (partition []workload, score search.Score) {
	costs := slices.Repeat([]float64{infinity}, 1<<p.in.Tasks)
	costs[0] = 0
	var units []int
	var taken [][]set
	for index, x := range p.relaxations {
		for range x.van.Count {
			if p.in.Tasks > maxSmallOrders && len(units) > 0 && p.expired() {
				return nil, score
			}
			takes, helped := addUnit(costs, x.bounds, len(units) == 0)
			units = append(units, index)
			taken = append(taken, takes)
			if !helped {
				break
			}
		}
	}
	served, score := p.bestToServe(costs)
	partition = []workload{}
	for unit := len(units) - 1; unit >= 0; unit-- {
		if orders := taken[unit][served]; orders != 0 {
			partition = append(partition, workload{units[unit], orders})
			served ^= orders
		}
	}
	return partition, score
}

// bestToServe returns the set of orders with the best score, given what serving each set costs.
func (p *prover) bestToServe(costs []float64) (served set, best search.Score) {
	everything := set(len(costs) - 1)
	best = search.Worst
	for orders := range everything + 1 {
		score := search.Score{Cost: costs[orders]}
		for rest := everything ^ orders; rest != 0; rest &= rest - 1 {
			job := &p.in.Jobs[lowest(rest)]
			score.Missing += job.Weight
			score.Cost += job.Penalty
		}
		if score.Cost < infinity && score.Less(best) {
			best = score
			served = orders
		}
	}
	return served, best
}

// addUnit lowers the cost of each set by letting one more van take a part of it, and returns those parts.
func addUnit(costs, bounds []float64, first bool) (takes []set, helped bool) {
	takes = make([]set, len(costs))
	for whole := set(len(costs) - 1); whole > 0; whole-- {
		for part := whole; part != 0; part = (part - 1) & whole {
			if cost := costs[whole^part] + bounds[part]; cost < costs[whole] {
				costs[whole] = cost
				takes[whole] = part
				helped = true
			}
			if first {
				break
			}
		}
	}
	return takes, helped
}
