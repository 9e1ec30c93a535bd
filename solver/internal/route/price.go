package route

import "github.com/lastleg/lastleg/solver/internal/instance"

// limitMargin forgives rounding error in a sum of legs.
const limitMargin = 1e-6

// Price works out from scratch what stops, with their start and end, cost a vehicle, and whether they keep the rules
// that Refresh checks.
func (e *Evaluator) Price(v *Vehicle, stops []int32) (cost float64, valid bool) {
	if !v.Flat && !e.carries(v, stops) {
		return 0, false
	}
	return e.priceCarried(v, stops)
}

// priceCarried is Price for stops whose load is known to fit.
func (e *Evaluator) priceCarried(v *Vehicle, stops []int32) (cost float64, valid bool) {
	if len(stops) == 2 {
		return 0, true
	}
	if v.limited {
		if distance, driving, tasks := e.usage(v, stops); !v.within(distance, driving, tasks, 2*limitMargin) {
			return 0, false
		}
	}
	legs, serving, resting := 0.0, 0.0, 0.0
	for i := 1; i < len(stops); i++ {
		if legs += v.Cost.Raw(stops[i-1], stops[i]); e.nodes[stops[i]].Kind != instance.Reload {
			serving += v.Service[stops[i]]
		} else if resting += v.Service[stops[i]]; stops[i-1] == e.Instance.Open || stops[i+1] == e.Instance.Open {
			return 0, false // An open route begins and ends at a job.
		}
	}
	if legs == infinity {
		return 0, false
	}
	timing, valid := e.priceTiming(v, stops)
	return v.Rates.Fixed + legs*v.Cost.Scale + serving*v.Rates.Serving() + resting*v.Rates.Resting() + timing, valid
}

func (v *Vehicle) within(distance, driving float64, tasks int, margin float64) bool {
	return distance <= v.MaxDistance+margin && driving <= v.MaxDriving+margin && tasks <= v.MaxStops
}

// carries reports whether the load never exceeds the vehicle's capacity.
func (e *Evaluator) carries(v *Vehicle, stops []int32) bool {
	e.aboard = e.loadsAlong(stops, e.aboard)
	for kind, room := range v.Capacity {
		for at := kind; at < len(e.aboard); at += len(v.Capacity) {
			if e.aboard[at] > room {
				return false
			}
		}
	}
	return true
}

// priceTiming returns the least cost of waiting, breaks and lateness.
func (e *Evaluator) priceTiming(v *Vehicle, stops []int32) (cost float64, valid bool) {
	slack := 4 * e.slack
	if v.rest != nil && v.rest.alone {
		return e.priceWithRest(v, stops, slack)
	}
	if v.branching {
		best, valid := e.scheduler.run(v, stops, e.breakLoads(v, stops), scheduleMode{slack: slack})
		return best.cost, valid
	}
	if !v.Timed {
		return 0, true
	}
	span := e.spanAt(v, stops, 0)
	for i := 1; i < len(stops); i++ {
		travel, next := v.Travel.At(stops[i-1], stops[i]), e.spanAt(v, stops, i)
		if !span.Reaches(travel, next, slack) {
			return 0, false
		}
		span = span.Then(travel, next)
	}
	return v.Rates.Idling() * span.Waiting(), span.Duration() <= v.MaxDuration+slack
}

// breakLoads returns the load on leaving each stop if a break has a limit on it.
func (e *Evaluator) breakLoads(v *Vehicle, stops []int32) []float64 {
	for i := range v.Breaks {
		if v.Breaks[i].MaxLoad != nil {
			e.aboard = e.loadsAlong(stops, e.aboard)
			return e.aboard
		}
	}
	return nil
}

// LeastCostOn bounds what a route's stops would cost another vehicle, in constant time. It is 0 where that has other legs.
func (r *Route) LeastCostOn(v *Vehicle) float64 {
	now, last := r.Vehicle, len(r.Stops)-1
	if !v.Cost.Shares(now.Cost) || r.Empty() {
		return 0
	}
	legs := r.length - r.legs[1] - r.legs[last] + v.Cost.Raw(v.Start, r.Stops[1]) + v.Cost.Raw(r.Stops[last-1], v.End)
	cost := v.Rates.Fixed + legs*v.Cost.Scale
	if &v.Service[0] == &now.Service[0] {
		cost += v.Rates.Serving() * r.serving
	}
	return cost
}
