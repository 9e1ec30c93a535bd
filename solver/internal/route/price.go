package route

import "slices"

// Price works out from scratch what stops, with their start and end, cost a vehicle, and whether they keep its capacity
// and the rules that Refresh checks.
func (e *Evaluator) Price(v *Vehicle, stops []int32) (cost float64, valid bool) {
	if e.Overload(v, stops) > 0 {
		return infinity, false
	}
	cost = e.CostOf(v, stops)
	return cost, cost < infinity
}

// CostOf is Price whatever the load. It is +Inf for stops that break another rule.
func (e *Evaluator) CostOf(v *Vehicle, stops []int32) float64 {
	if len(stops) == 2 {
		return 0
	}
	for _, each := range v.rules {
		if _, ok := each.Check(e.ruleRoute(v, stops)); !ok {
			return infinity
		}
	}
	r := Route{Vehicle: v, Stops: stops}
	for i := 1; i < len(stops); i++ {
		r.length += v.Cost.Raw(stops[i-1], stops[i])
	}
	if r.length == infinity || e.reloadsAtOpenEnd(stops) {
		return infinity
	}
	e.countStops(&r, r.Inner(), 1)
	if v.Timed {
		r.timing = e.timingFromScratch(v, stops, routeSlack)
	}
	r.settle(true)
	return r.Cost
}

// MinCostOn bounds what a route's stops would cost another vehicle, in constant time. It is 0 where that has other
// legs.
func (r *Route) MinCostOn(v *Vehicle) float64 {
	now, last := r.Vehicle, len(r.Stops)-1
	if !v.Cost.Shares(now.Cost) || r.Empty() {
		return 0
	}
	length := r.length - r.legs[1] - r.legs[last] + v.Cost.Raw(v.Start, r.Stops[1]) + v.Cost.Raw(r.Stops[last-1], v.End)
	cost := v.Rates.Fixed + length*v.Cost.Scale + v.minBreakSeconds*v.shift.Resting
	sameServices := &v.Service[0] == &now.Service[0]
	if sameServices && v.Rates.Serving() >= now.Rates.Serving() && v.Rates.Resting() >= now.Rates.Resting() {
		cost += r.serviceCost
	}
	return cost
}

// CostOn returns what a route's stops would cost another vehicle whatever their load, or +Inf.
func (e *Evaluator) CostOn(v *Vehicle, r *Route) float64 {
	now := r.Vehicle
	sameEnds := v.Start == now.Start && v.End == now.End
	if sameEnds && !r.Empty() && !e.isScheduled(r) && v.differsInPriceOnly(now) {
		return v.Rates.Fixed + r.length*v.Cost.Scale + r.serviceCost
	}
	e.trial = append(e.trial[:0], r.Stops...)
	e.trial[0] = v.Start
	e.trial[len(e.trial)-1] = v.End
	return e.CostOf(v, e.trial)
}

// differsInPriceOnly reports whether a route that needs no scheduler on other is as valid on v, and differs in cost
// only by the fixed cost and a factor on its legs.
func (v *Vehicle) differsInPriceOnly(other *Vehicle) bool {
	sameLegs := v.Cost.Shares(other.Cost) && v.Travel == other.Travel
	sameStops := &v.Service[0] == &other.Service[0] && slices.Equal(v.Reloads, other.Reloads)
	samePay := v.Rates.Serving() == other.Rates.Serving() && v.Rates.Resting() == other.Rates.Resting()
	sameShift := v.Earliest == other.Earliest && v.Latest == other.Latest
	return sameLegs && sameStops && samePay && sameShift && !v.scheduled && len(v.rules) == 0
}
