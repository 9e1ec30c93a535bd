package route

import "github.com/lastleg/lastleg/solver/internal/instance"

// rest is a vehicle's longest break, over all its windows. A lunch break is so usual that it gets checks of its own:
// a filter in constant time and, where it is the timetable's only choice, a price without labels.
type rest struct {
	opens, closes, length float64
	always                bool
	// alone says that the timetable has no other choice to make.
	alone bool
}

func longestRest(v *instance.Vehicle, otherChoices bool) *rest {
	var longest *rest
	for i := range v.Breaks {
		if b := &v.Breaks[i]; longest == nil || b.Spec.Duration > longest.length {
			alone := !otherChoices && len(v.Breaks) == 1 && len(b.Windows) == 1 && b.MaxLoad == nil
			longest = &rest{b.Windows[0].Open, b.Close(), b.Spec.Duration, b.Spec.Always, alone}
		}
	}
	return longest
}

// arrival returns when a vehicle that leaves at a time arrives if it rests on the way, or +Inf if it is too late to.
func (b *rest) arrival(leaves, travel, slack float64) float64 {
	if leaves > b.closes+slack {
		return infinity
	}
	return max(leaves+travel, b.opens) + b.length
}

// restMoment times one stop: the earliest departure with the rest taken, and the latest arrival with it still to take.
type restMoment struct{ departure, latest float64 }

// leave returns when a vehicle that arrives at a node at a time leaves it, or +Inf if it is too late.
func (e *Evaluator) leave(v *Vehicle, node int32, arrival float64) float64 {
	if arrival > e.nodes[node].Close+e.slack {
		return infinity
	}
	return max(arrival, e.nodes[node].Open) + v.Service[node]
}

func (e *Evaluator) describeRest(r *Route) {
	v, b, clock, last := r.Vehicle, r.Vehicle.rest, r.clock, len(r.Stops)-1
	r.rested = resize(r.rested, last+1)
	r.rested[0].departure, r.rested[last].latest = infinity, min(v.Latest, b.closes)+e.slack
	if b.always {
		r.rested[last].latest = -infinity
	}
	for i := 1; i <= last; i++ {
		arrival := min(r.rested[i-1].departure+clock[i].travel, b.arrival(clock[i-1].departure, clock[i].travel, e.slack))
		r.rested[i].departure = e.leave(v, r.Stops[i], arrival)
	}
	for i := last; i > 0; i-- {
		leaveBy, node := r.rested[i].latest-clock[i].travel, &e.nodes[r.Stops[i-1]]
		if b.opens+b.length <= clock[i].latest {
			leaveBy = max(leaveBy, min(b.closes+e.slack, clock[i].latest-clock[i].travel-b.length))
		}
		if r.rested[i-1].latest = min(leaveBy-v.Service[r.Stops[i-1]], node.Close+e.slack); r.rested[i-1].latest < node.Open {
			r.rested[i-1].latest = -infinity
		}
	}
}

// leavesTimeToRest reports whether the rest still fits with a task before the stop at this index.
func (e *Evaluator) leavesTimeToRest(r *Route, task int32, at int) bool {
	v, b, before := r.Vehicle, r.Vehicle.rest, r.clock[at-1].departure
	there, onward := v.Travel.Into(task, r.Stops[at-1]), v.Travel.At(task, r.Stops[at])
	tired := e.leave(v, task, before+there)
	if tired+onward <= r.rested[at].latest {
		return true
	}
	rested := e.leave(v, task, min(r.rested[at-1].departure+there, b.arrival(before, there, e.slack)))
	arrival := min(rested+onward, b.arrival(tired, onward, e.slack))
	return arrival <= r.clock[at].latest && arrival < infinity
}
