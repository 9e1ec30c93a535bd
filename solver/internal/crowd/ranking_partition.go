package crowd

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/fleet"
	"github.com/lastleg/lastleg/solver/internal/partition"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// tiersAround is how many tiers above and below its own a pooled route is offered on.
const tiersAround = 2

// PooledCost takes the first tier's rates for all.
func (k *ranking) PooledCost(eval *route.Evaluator, r *route.Route) float64 {
	return k.costOnTier(eval, 0, r)
}

// Columns offers a route at its cost on each tier near its own.
func (k *ranking) Columns(eval *route.Evaluator, r working.PlannedRoute, offer func(working.PlannedRoute, float64)) {
	own, car := k.tierOf[r.Vehicle], &k.in.Vehicles[r.Vehicle]
	stops := slices.Concat([]int32{car.Start}, r.Stops, []int32{car.End})
	for _, vehicle := range k.tiers[max(0, own-tiersAround):min(len(k.tiers), own+tiersAround+1)] {
		r.Vehicle = vehicle
		if cost, valid := eval.Price(&eval.Vehicles[vehicle], stops); valid {
			offer(r, cost)
		}
	}
}

// Constrain makes each tier a type of its own. One with a single unit also gets a row, since only rows have prices and
// the low tiers are worth much; a column of no route and no cost leaves it unused.
func (k *ranking) Constrain(problem *partition.Problem, routes []working.PlannedRoute) []working.PlannedRoute {
	firstType, rowOf := len(problem.Units), slices.Repeat([]int32{none}, len(k.tiers))
	for tier, vehicle := range k.tiers {
		count := k.in.Vehicles[vehicle].Count
		problem.Units = append(problem.Units, count)
		if count == 1 && problem.Rows < partition.MaxRows {
			rowOf[tier] = int32(problem.Rows)
			problem.Rows++
		}
	}
	for i, r := range routes {
		column, tier := &problem.Columns[i], k.tierOf[r.Vehicle]
		if column.Kind != fleet.CoupledType {
			continue
		}
		column.Kind = firstType + tier
		if rowOf[tier] != none {
			column.Rows = append(slices.Clip(column.Rows), rowOf[tier])
		}
	}
	for tier, row := range rowOf {
		if row == none {
			continue
		}
		if !slices.ContainsFunc(problem.Incumbent, func(i int) bool { return problem.Columns[i].Kind == firstType+tier }) {
			problem.Incumbent = append(problem.Incumbent, len(routes))
		}
		problem.Columns = append(problem.Columns, partition.Column{Rows: []int32{row}, Kind: none})
		routes = append(routes, working.PlannedRoute{})
	}
	return routes
}

// Repair moves a plan's crowd routes down, in their order.
func (k *ranking) Repair(plan working.Plan) {
	var ranked []int
	for _, vehicle := range k.tiers {
		for i := range plan {
			if plan[i].Vehicle == vehicle {
				ranked = append(ranked, i)
			}
		}
	}
	for _, vehicle := range k.tiers {
		count := min(len(ranked), k.in.Vehicles[vehicle].Count)
		for _, i := range ranked[:count] {
			plan[i].Vehicle = vehicle
		}
		ranked = ranked[count:]
	}
}
