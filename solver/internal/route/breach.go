package route

import "github.com/lastleg/lastleg/solver/internal/instance"

// Rule is something that a route can break.
type Rule int

// The rules, in the order in which Breach looks at them.
const (
	NoRule Rule = iota
	Capacity
	MaxStops
	NoWay
	MaxDistance
	MaxDriving
	Window
	ShiftEnd
	MaxDuration
	Breaks
)

// Breach is the first rule that a route breaks.
type Breach struct {
	Rule Rule
	// At is the index of the stop for NoWay and Window, and the kind of load for Capacity.
	At int
	// Needed is what the route takes at the least, and Allowed is the limit.
	Needed, Allowed float64
}

// Breach explains why stops, with their start and end, are no valid route.
func (e *Evaluator) Breach(v *Vehicle, stops []int32) Breach {
	kinds, worst := e.loads.Dimensions, Breach{}
	e.aboard = e.loadsAlong(stops, e.aboard)
	for at, amount := range e.aboard {
		if room := v.Capacity[at%kinds]; amount > room && (worst.Rule == NoRule || worst.At == at%kinds && amount > worst.Needed) {
			worst = Breach{Capacity, at % kinds, amount, v.Spec.Capacity[e.loads.Names[at%kinds]]}
		}
	}
	if worst.Rule != NoRule {
		return worst
	}
	distance, driving, tasks := e.usage(v, stops)
	if tasks > v.MaxStops {
		return Breach{MaxStops, 0, float64(tasks), float64(v.MaxStops)}
	}
	for i := 1; i < len(stops); i++ {
		if v.Cost.Raw(stops[i-1], stops[i]) == infinity {
			return Breach{Rule: NoWay, At: i}
		}
	}
	switch {
	case distance > v.MaxDistance+limitMargin:
		return Breach{MaxDistance, 0, distance, v.MaxDistance}
	case driving > v.MaxDriving+limitMargin:
		return Breach{MaxDriving, 0, driving, v.MaxDriving}
	}
	return e.breachOfTime(v, stops)
}

func (e *Evaluator) breachOfTime(v *Vehicle, stops []int32) Breach {
	free := max(v.Earliest, tripRelease(e.Instance, stops, 0))
	for i := 1; i < len(stops); i++ {
		node, arrival, start := &e.nodes[stops[i]], free+v.Travel.At(stops[i-1], stops[i]), infinity
		for w := len(node.Windows) - 1; w >= 0 && arrival <= node.Windows[w].Close+e.slack; w-- {
			start = max(arrival, node.Windows[w].Open)
		}
		if start == infinity {
			return Breach{Window, i, arrival, node.Close}
		}
		if free = start + e.Instance.SetupAfter(v.Vehicle, stops[i-1], stops[i]) + v.Service[stops[i]]; node.Kind == instance.Reload {
			free = max(free, tripRelease(e.Instance, stops, i))
		}
	}
	if free > v.Latest+e.slack {
		return Breach{ShiftEnd, 0, free, v.Latest}
	}
	// With no limit on its duration, the route's shortest timetable shows whether that limit or a break is to blame.
	relaxed, base := *v, *v.Vehicle
	base.MaxDuration, base.Rates, relaxed.Vehicle = infinity, instance.Rates{Duration: 1e9}, &base
	shortest, valid := e.scheduler.run(&relaxed, stops, e.breakLoads(v, stops), scheduleMode{slack: e.slack})
	switch {
	case !valid:
		return Breach{Rule: Breaks}
	case shortest.duration > v.MaxDuration+e.slack:
		return Breach{MaxDuration, 0, shortest.duration, v.MaxDuration}
	}
	return Breach{}
}
