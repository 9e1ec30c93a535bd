package rendezvous

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/assistant"
)

// tryAlone is assistant.Writer.TryAlone.
func (e *evaluator) tryAlone(vehicle int, order int32) assistant.Obstacle {
	const nearest = 8
	v := e.vanOf(vehicle)
	near := e.in.Near[order]
	obstacle := assistant.OutOfReach
	var r route
	for _, host := range slices.Concat([]int32{none}, e.parksNear[order], near[1:min(len(near), nearest)]) {
		r.assign(v, nil)
		if host != none && (!e.isOrder(host) || v.drives(host)) {
			r.insertStop(1, host)
		}
		first, last := r.anchors()
		for launch := first; launch <= last; launch++ {
			for recovery := launch; recovery <= last; recovery++ {
				made := r.insertSortie(sortieEnds{0, launch, recovery}, none, []int32{order})
				obstacle = max(obstacle, e.obstacleOf(&r))
				r.deleteSortie(made)
			}
		}
	}
	return obstacle
}

// obstacleOf returns the first rule that a route with one sortie breaks.
func (e *evaluator) obstacleOf(r *route) assistant.Obstacle {
	e.evaluate(r)
	limit := assistant.LimitPassed(r.van.Vehicle, r.distance, r.driving, r.vanOrders)
	switch {
	case r.violations == 0:
		return assistant.NoObstacle
	case !r.sorties[0].valid || r.driving == infinity:
		return assistant.OutOfReach
	case limit != assistant.NoObstacle:
		return limit
	case r.violations&overloaded != 0:
		return assistant.VanOverloaded
	case r.stops[r.last()].leaves.busy > r.van.MaxDuration:
		return assistant.TakesTooLong
	}
	return assistant.TooLate
}
