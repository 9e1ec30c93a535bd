package route

import (
	"github.com/lastleg/lastleg/solver/internal/rule"
	"github.com/lastleg/lastleg/solver/internal/schedule"
)

// Rule is something that a route can break.
type Rule int

// The rules, in the order in which Breach looks at them. Listed is any of package rule.
const (
	NoRule Rule = iota
	Capacity
	NoWay
	Listed
	Window
	ShiftEnd
	MaxDuration
	Breaks
)

// Breach is the first rule that a route breaks.
type Breach struct {
	Rule Rule
	// Which is the rule that is Listed.
	Which rule.Rule
	// At is the index of the stop for NoWay and Window, and the load's dimension for Capacity.
	At int
	// Usage has what the route takes at the least, and the limit.
	rule.Usage
}

// Breach explains why stops, with their start and end, are no valid route.
func (e *Evaluator) Breach(v *Vehicle, stops []int32) Breach {
	if breach := e.breachOfCapacity(v, stops); breach.Rule != NoRule {
		return breach
	}
	if at := e.missingLeg(v, stops); at > 0 {
		return Breach{Rule: NoWay, At: at}
	}
	for _, each := range v.rules {
		if usage, ok := each.Check(e.ruleRoute(v, stops)); !ok {
			return Breach{Rule: Listed, Which: each, Usage: usage}
		}
	}
	return e.breachOfTime(v, stops)
}

func (e *Evaluator) breachOfCapacity(v *Vehicle, stops []int32) (worst Breach) {
	e.aboard = e.Aboard(stops, e.aboard)
	for at, amount := range e.aboard {
		d := at % e.loads.Dimensions
		if amount > v.Capacity[d] && (worst.Rule == NoRule || worst.At == d && amount > worst.Needed) {
			usage := rule.Usage{Needed: amount, Allowed: v.Spec.Capacity[e.loads.Names[d]]}
			worst = Breach{Rule: Capacity, At: d, Usage: usage}
		}
	}
	return worst
}

// breachOfTime asks the scheduler with one rule more at a time.
func (e *Evaluator) breachOfTime(v *Vehicle, stops []int32) Breach {
	whole := e.describeRoute(v, stops)
	e.aim(v, 1)
	events := e.scheduler.Earliest(whole)
	for _, event := range events[1 : len(events)-1] {
		if closes := e.nodes[stops[event.Stop]].Close; event.Arrival > closes+e.slack {
			return Breach{Rule: Window, At: event.Stop, Usage: rule.Usage{Needed: event.Arrival, Allowed: closes}}
		}
	}
	if finish := events[len(events)-1].Arrival; finish > v.Latest+e.slack {
		return Breach{Rule: ShiftEnd, Usage: rule.Usage{Needed: finish, Allowed: v.Latest}}
	}
	// With no limit on its duration, the route's shortest timetable shows whether that limit or a break is to blame.
	const dearSecond = 1e9
	e.scheduler.Shift = &schedule.Shift{
		Earliest: v.Earliest, LastBeginning: v.shift.LastBeginning, Latest: v.Latest, MaxDuration: infinity,
		Idling: dearSecond, Resting: dearSecond, Breaks: v.shift.Breaks,
	}
	shortest := e.scheduler.Shortest(whole)
	switch {
	case shortest.Cost == infinity:
		return Breach{Rule: Breaks}
	case shortest.Duration > v.MaxDuration+e.slack:
		return Breach{Rule: MaxDuration, Usage: rule.Usage{Needed: shortest.Duration, Allowed: v.MaxDuration}}
	}
	return Breach{}
}
