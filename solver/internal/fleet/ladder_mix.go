package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/partition"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// rungsAround is how many rungs above and below its own a pooled route is offered on.
const rungsAround = 2

// pooledCost compares the orders of a route's stops. On the ladder that takes one rung's rates for all.
func (c *chain) pooledCost(r *route.Route) float64 {
	if c.onLadder(r.Vehicle.Index) {
		return c.priceOnRung(0, r)
	}
	return r.Cost
}

// onNearbyRungs offers a pooled route of the ladder at its cost on each rung near its own.
func (m *mixer) onNearbyRungs(eval *route.Evaluator, tour Tour, offer func(Tour, float64)) {
	own, car := slices.Index(m.ladder, tour.Vehicle), &m.in.Vehicles[tour.Vehicle]
	stops := slices.Concat([]int32{car.Start}, tour.Stops, []int32{car.End})
	for _, tour.Vehicle = range m.ladder[max(0, own-rungsAround):min(len(m.ladder), own+rungsAround+1)] {
		if cost, valid := eval.Price(&eval.Vehicles[tour.Vehicle], stops); valid {
			offer(tour, cost)
		}
	}
}

// limitRungs makes each rung a kind of its own. One with a single unit also gets a row, since only rows have prices and
// the low rungs are worth much; a column of no route and no cost leaves it unused. It returns tours with those columns'.
func (m *mixer) limitRungs(problem *partition.Problem, tours []Tour) []Tour {
	kindOf, rowOf := map[int]int{}, map[int]int32{}
	for _, vehicle := range m.ladder {
		count := m.in.Vehicles[vehicle].Count
		if kindOf[vehicle], problem.Units = len(problem.Units), append(problem.Units, count); count == 1 && problem.Rows < partition.MostRows {
			rowOf[vehicle], problem.Rows = int32(problem.Rows), problem.Rows+1
		}
	}
	for i, tour := range tours {
		if column := &problem.Columns[i]; column.Kind == ladderKind {
			column.Kind = kindOf[tour.Vehicle]
			if row, single := rowOf[tour.Vehicle]; single {
				column.Rows = append(slices.Clip(column.Rows), row)
			}
		}
	}
	for _, vehicle := range m.ladder {
		if row, single := rowOf[vehicle]; single {
			if !slices.ContainsFunc(problem.Incumbent, func(i int) bool { return problem.Columns[i].Kind == kindOf[vehicle] }) {
				problem.Incumbent = append(problem.Incumbent, len(tours))
			}
			problem.Columns, tours = append(problem.Columns, partition.Column{Rows: []int32{row}, Kind: none}), append(tours, Tour{})
		}
	}
	return tours
}

// closeGaps moves a plan's routes on the ladder down, in their order.
func (m *mixer) closeGaps(plan Plan) {
	var climbers []int
	for _, vehicle := range m.ladder {
		for i := range plan {
			if plan[i].Vehicle == vehicle {
				climbers = append(climbers, i)
			}
		}
	}
	for _, vehicle := range m.ladder {
		count := min(len(climbers), m.in.Vehicles[vehicle].Count)
		for _, i := range climbers[:count] {
			plan[i].Vehicle = vehicle
		}
		climbers = climbers[count:]
	}
}

func (f *fleet) onLadder(vehicle int) bool {
	return len(f.ladder) > 0 && f.kindOf[vehicle] == ladderKind
}

// ladderKind is the kind of the ladder's vehicles, where there is a ladder.
const ladderKind = 0
