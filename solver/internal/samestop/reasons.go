package samestop

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/assistant"
)

// tryAlone is assistant.Writer.TryAlone.
func (d *robotInstance) tryAlone(vehicle int, order int32) assistant.Obstacle {
	v := &d.vans[vehicle]
	nearest := assistant.OutOfReach
	sorties := []int32{order}
	var r route
	try := func(host int32, first, last int) {
		at, possible := v.gather(host, sorties)
		if possible && nearest != assistant.NoObstacle {
			r.clear(v)
			r.put(first, last, at, sorties)
			nearest = max(nearest, r.obstacle())
		}
	}
	if v.launchesAt(v.Start) {
		try(v.Start, 0, 1)
	}
	if v.launchesAt(v.End) {
		try(v.End, 1, 2)
	}
	for _, host := range slices.Concat(d.parking[order], d.in.Near[order][1:]) {
		try(host, 1, 1)
	}
	return nearest
}

// obstacle refreshes a route with one sortie, and returns the first rule that it breaks.
func (r *route) obstacle() assistant.Obstacle {
	feasible := r.refresh()
	limit := assistant.LimitPassed(r.van.Vehicle, r.distance, r.driving, int(r.stops))
	switch {
	case feasible:
		return assistant.NoObstacle
	case r.driving == infinity:
		return assistant.OutOfReach
	case r.computeLoads() > 1:
		return assistant.VanOverloaded
	case limit != assistant.NoObstacle:
		return limit
	case r.timing().Busy > r.van.MaxDuration:
		return assistant.TakesTooLong
	}
	return assistant.TooLate
}
