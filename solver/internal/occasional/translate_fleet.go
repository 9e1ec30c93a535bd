package occasional

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/occasional/policy"
)

// fleetAfter returns one vehicle that begins where a prefix ends.
func (t *translation) fleetAfter(p *prefixRoute) policy.Fleet {
	v := p.vehicle.Vehicle
	fleet := policy.Fleet{
		Count:   1,
		Fixed:   v.Rates.Fixed,
		MinCost: t.minPay(v),
		Shift:   policy.Window{Open: v.Earliest, Close: v.Latest + t.in.Slack/2},
	}
	start := v.Start
	if last := len(p.stops) - 1; last >= 0 {
		start = p.stops[last]
		fleet.Shift.Open = max(t.earliestTimes(&t.vehicles[v.Index], p.prefix)[last].departure, t.reveal)
		fleet.Underway = v.End != t.in.Open
		fleet.Fixed = 0
		if !fleet.Underway {
			fleet.Fixed = t.waitingCost(p)
		}
	} else if t.committed == nil {
		fleet.Shift.Open = t.vehicles[v.Index].Earliest
	}
	nodes := append(slices.Clone(t.tasks), start, v.End)
	fleet.Leg = func(from, to int) policy.Leg { return t.leg(v, nodes[from], nodes[to]) }
	for _, r := range t.resources(v) {
		left := r.limit
		from := v.Start
		for _, stop := range p.stops {
			left -= r.use(from, stop)
			from = stop
		}
		use := func(from, to int) float64 { return r.use(nodes[from], nodes[to]) }
		fleet.Limits = append(fleet.Limits, policy.Limit{Max: max(0, left), Use: use})
	}
	return fleet
}

// leg has no tie-break in its cost. Nor has it any waiting, which the exact method takes on only where it is free.
func (t *translation) leg(v *instance.Vehicle, from, to int32) policy.Leg {
	leg := policy.Leg{Cost: infinity, Travel: v.Travel.At(from, to), Work: t.in.SetupAfter(v, from, to) + v.Service[to]}
	cost := v.Cost.At(from, to)
	if cost < infinity && (int(to) >= t.in.Tasks || v.Serves(&t.in.Jobs[to])) {
		leg.Cost = max(0, cost-t.tieBreak(v)*leg.Travel) + v.Rates.Serving()*leg.Work
	}
	return leg
}

// costSoFar returns what a committed prefix costs, with its waits.
func (t *translation) costSoFar(p *prefixRoute) float64 {
	if len(p.stops) == 0 {
		return 0
	}
	v := p.vehicle.Vehicle
	cost := v.Rates.Fixed + p.holdCost
	from := v.Start
	for _, stop := range p.stops {
		cost += t.leg(v, from, stop).Cost
		from = stop
	}
	switch {
	case p.closed:
		return cost + t.leg(v, from, v.End).Cost
	case v.End == t.in.Open:
		return cost - t.waitingCost(p) // The wait for the news is paid only with a tail, so fleetAfter has it.
	}
	return cost
}

// waitingCost returns the cost of a committed van's wait for the news.
func (t *translation) waitingCost(p *prefixRoute) float64 {
	last := p.stops[len(p.stops)-1]
	return p.vehicle.Rates.Idling() * (p.vehicle.Service[last] - t.vehicles[p.vehicle.Index].Service[last])
}

// resource is something that a route uses up, leg by leg.
type resource struct {
	limit float64
	use   func(from, to int32) float64
}

// resources lists a vehicle's resources of the kinds that any vehicle has a limit on.
func (t *translation) resources(v *instance.Vehicle) (resources []resource) {
	const margin = 1e-7
	add := func(limit func(*instance.Vehicle) float64, use func(from, to int32) float64) {
		if slices.ContainsFunc(t.in.Vehicles, func(other instance.Vehicle) bool { return limit(&other) < infinity }) {
			resources = append(resources, resource{limit(v), use})
		}
	}
	loads := &t.in.Loads
	for dimension := range loads.Dimensions {
		delivered := func(_, to int32) float64 { return loads.Of(loads.Drop, to)[dimension] }
		add(func(v *instance.Vehicle) float64 { return v.Capacity[dimension] }, delivered)
	}
	duration := func(from, to int32) float64 {
		leg := t.leg(v, from, to)
		return leg.Travel + leg.Work
	}
	stops := func(_, to int32) float64 {
		if to == v.End {
			return 0
		}
		return 1
	}
	add(func(v *instance.Vehicle) float64 { return v.MaxDistance + margin }, v.Distance.At)
	add(func(v *instance.Vehicle) float64 { return v.MaxDriving + margin }, v.Travel.At)
	add(func(v *instance.Vehicle) float64 { return v.MaxDuration + t.in.Slack/2 }, duration)
	add(t.stopLimit, stops)
	return resources
}

func (t *translation) stopLimit(v *instance.Vehicle) float64 {
	if v.MaxStops >= t.in.Tasks {
		return infinity
	}
	return float64(v.MaxStops)
}
