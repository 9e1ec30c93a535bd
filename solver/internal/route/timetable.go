package route

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
)

// Timetable returns stops, with their start and end, as a route of a solution. Its schedule costs least and, among
// equals, is shortest and begins earliest. The bool is false if no schedule keeps the rules of time: the route then
// has one that breaks as few as it can. breakBefore may pin a break, by its index, before the stop at an index.
func (e *Evaluator) Timetable(v *Vehicle, stops []int32, breakBefore map[int]int) (model.Route, bool) {
	s, mode := &e.scheduler, scheduleMode{slack: 16 * e.slack, tracing: true, breakBefore: breakBefore}
	var best outcome
	valid := e.legsExist(v, stops)
	if valid {
		best, valid = s.run(v, stops, e.breakLoads(v, stops), mode)
	}
	if !valid {
		mode.lenient = true
		best, _ = s.run(v, stops, e.breakLoads(v, stops), mode)
	}
	var choices []choice
	for at := best.choice; at != instance.None && len(s.choices) > 0; at = s.choices[at].previous {
		choices = append(choices, s.choices[at])
	}
	slices.Reverse(choices)
	route := e.follow(v, stops, best.begins, choices)
	if !valid {
		route.Cost, route.Distance = math.NaN(), math.NaN()
	}
	return route, valid
}

func (e *Evaluator) legsExist(v *Vehicle, stops []int32) bool {
	for i := 1; i < len(stops); i++ {
		if v.Cost.Raw(stops[i-1], stops[i]) == infinity {
			return false
		}
	}
	return true
}

// follow writes out the times that a beginning and its choices lead to.
func (e *Evaluator) follow(v *Vehicle, stops []int32, begins float64, choices []choice) model.Route {
	in, s, last := e.Instance, &e.scheduler, len(stops)-1
	route := model.Route{Vehicle: v.Spec.ID, Cost: v.Rates.Fixed, Stops: make([]model.Stop, 0, len(choices)+1)}
	busy := 0.0
	add := func(stop model.Stop, arrival, start, departure float64) {
		stop.Arrival, stop.Start, stop.Departure = Tidy(arrival), Tidy(start), Tidy(departure)
		route.Stops = append(route.Stops, stop)
	}
	free := max(begins, tripRelease(in, stops, 0))
	if v.Start != in.Open {
		add(model.Stop{Type: model.StopStart, Location: in.LocationID(v.Start)}, begins, begins, free)
	} else {
		begins = free
	}
	unrested := free
	for _, c := range choices {
		if c.rest != instance.None {
			rule := v.Breaks[c.rest].Spec
			start := max(free, c.opens)
			add(model.Stop{Type: model.StopBreak, ID: rule.ID}, start, start, start+rule.Duration)
			if free, unrested = start+rule.Duration, unrested+rule.Duration; s.restsAtStops {
				unrested = free
			}
			busy, route.Cost = busy+rule.Duration, route.Cost+rule.Duration*v.Rates.Resting()
			continue
		}
		i := int(c.stop)
		driving, setup := s.leg(i)
		node, stop, service := &e.nodes[stops[i]], in.Stop(stops[i]), setup+v.Service[stops[i]]
		arrival := max(unrested+driving, free)
		start := max(arrival, c.opens)
		if free = start + service; node.Kind == instance.Reload {
			free, route.Cost = max(free, tripRelease(in, stops, i)), route.Cost+service*v.Rates.Resting()
		} else {
			route.Cost += service*v.Rates.Serving() + node.LateRate*max(0, start-node.Due)
		}
		unrested, busy = free, busy+driving+service
		route.Distance += v.Distance.At(stops[i-1], stops[i])
		route.Cost += v.Cost.At(stops[i-1], stops[i]) - in.DrivingTieBreak*driving
		if i == last {
			stop.Type = model.StopEnd
		}
		if stops[i] != in.Open {
			add(stop, arrival, start, free)
		}
	}
	route.Duration = free - begins
	route.Cost += max(0, route.Duration-busy) * v.Rates.Idling()
	return route
}

// Tidy rounds a time to the microsecond, so that rounding error doesn't show in a timetable.
func Tidy(seconds float64) float64 { return math.Round(seconds*1e6) / 1e6 }
