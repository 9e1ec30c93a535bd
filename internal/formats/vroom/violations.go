package vroom

import (
	"math"
	"slices"
)

// Violation is a rule that a route breaks in plan mode. Only lead time and delay have a duration.
type Violation struct {
	Duration int64  `json:"duration,omitempty"`
	Cause    string `json:"cause"`
}

// joined returns one violation a cause, with the sum of its durations.
func joined(violations []Violation, more ...Violation) []Violation {
	for _, v := range more {
		if i := slices.IndexFunc(violations, func(known Violation) bool { return known.Cause == v.Cause }); i >= 0 {
			violations[i].Duration += v.Duration
		} else {
			violations = append(violations, v)
		}
	}
	return violations
}

func (a amounts) exceeds(limit amounts) bool {
	const tolerance = 1e-6
	for i, amount := range a {
		if i < len(limit) && amount > limit[i]+tolerance || i >= len(limit) && amount > tolerance {
			return true
		}
	}
	return false
}

func (t *tour) findViolations(route *Route) {
	positions, breaks := map[*call]int{}, 0
	for i, s := range t.stages {
		positions[s.call] = i
	}
	tasks := 0
	for i := range t.stages {
		s, step := &t.stages[i], &route.Steps[i]
		note := func(cause string, broken bool, seconds float64) {
			if broken {
				step.Violations = append(step.Violations, Violation{whole(seconds), cause})
			}
		}
		begins := float64(step.Arrival + step.WaitingTime)
		_, leadTime, delay := nearest(s.windows(t.vehicle), window{begins, begins})
		note("lead_time", whole(leadTime) > 0, leadTime)
		note("delay", whole(delay) > 0, delay)
		note("load", step.Load.exceeds(t.Capacity), 0)
		if c := s.call; c != nil {
			tasks++
			partner, together := positions[c.partner]
			note("max_tasks", tasks > valueOr(t.MaxTasks, tasks), 0)
			note("skills", slices.ContainsFunc(c.Skills, func(skill uint64) bool { return !slices.Contains(t.Skills, skill) }), 0)
			note("precedence", c.partner != nil && (!together || (partner > i) != (c.kind == stepPickup)), 0)
		}
		note("max_travel_time", float64(step.Duration) > valueOr(t.MaxTravelTime, math.Inf(1)), 0)
		note("max_distance", float64(valueOr(step.Distance, 0)) > valueOr(t.MaxDistance, math.Inf(1)), 0)
		if s.rest != nil {
			breaks++
			note("max_load", s.rest.MaxLoad != nil && step.Load.exceeds(s.rest.MaxLoad), 0)
		}
		route.Violations = joined(route.Violations, step.Violations...)
	}
	if breaks < len(t.Breaks) {
		route.Violations = append(route.Violations, Violation{Cause: "missing_break"})
	}
}
