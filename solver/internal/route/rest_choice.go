package route

import "github.com/lastleg/lastleg/solver/internal/segment"

// restChoice is the search for the cheapest leg to rest in, where that is a timetable's only choice.
type restChoice struct {
	v     *Vehicle
	slack float64
	// open is the node beside which there is no leg, and atStops says that the rest comes before its leg.
	open    int32
	atStops bool
	// owed says that the route can't do without the rest, which costs paid.
	owed bool
	paid float64
	// least is the cheapest waiting and resting so far, and floor what no timetable with the rest can beat.
	least, floor float64
}

// chooseRest begins the search for a route with this span, which leaves the rest out.
func (e *Evaluator) chooseRest(v *Vehicle, whole Span, slack float64) restChoice {
	b := v.rest
	c := restChoice{v: v, slack: slack, open: e.Instance.Open, atStops: e.scheduler.restsAtStops, paid: b.length * v.Rates.Resting(), least: infinity}
	if c.owed = b.always || whole.Ready > b.closes+slack; !c.owed {
		c.try(whole.Then(0, segment.Serve(-infinity, b.closes, 0)), 0)
	}
	if c.floor = c.paid + v.Rates.Idling()*(max(0, whole.Waiting()-b.length)+slack); whole.Busy+b.length > v.MaxDuration+slack {
		c.floor = infinity
	}
	return c
}

func (c *restChoice) try(whole Span, paid float64) {
	if waiting := whole.Waiting(); whole.Busy+waiting <= c.v.MaxDuration+c.slack {
		c.least = min(c.least, paid+c.v.Rates.Idling()*waiting)
	}
}

// mayImprove reports whether a rest may still pay somewhere before this end of the route.
func (c *restChoice) mayImprove(tail Span) bool {
	return c.least > c.floor && c.v.rest.opens+c.v.rest.length <= tail.Latest+c.slack
}

// tryLeg rests in the leg between two nodes, which end one part of the route and begin the other.
func (c *restChoice) tryLeg(head Span, from int32, travel float64, to int32, tail Span) {
	b := c.v.rest
	if head.Ready > b.closes+c.slack || b.opens+b.length > tail.Latest+c.slack || from == c.open || to == c.open {
		return
	}
	// Resting anywhere in the leg is as if the window opened earlier by the driving.
	opens := b.opens - travel
	if c.atStops {
		opens = b.opens
	}
	if head = head.Then(0, segment.Serve(opens, b.closes, b.length)); head.Reaches(travel, tail, c.slack) {
		c.try(head.Then(travel, tail), c.paid)
	}
}

// timingWithRest returns what a route would pay for waiting and resting with an order before the stop at this index,
// or +Inf. It tries the legs outward from there.
func (e *Evaluator) timingWithRest(r *Route, task int32, at int) float64 {
	v, stops, clock := r.Vehicle, r.Stops, r.clock
	there, own, onward := v.Travel.Into(task, stops[at-1]), e.spanOf(v, task), v.Travel.At(task, stops[at])
	head := r.before[at-1].Then(there, own)
	c := e.chooseRest(v, head.Then(onward, r.after[at]), 2*e.slack)
	for i, from, travel := at, task, onward; c.least > c.floor && head.Ready <= v.rest.closes+c.slack; i++ {
		if c.tryLeg(head, from, travel, stops[i], r.after[i]); i == len(stops)-1 {
			break
		}
		head, from, travel = head.Then(travel, e.spanOf(v, stops[i])), stops[i], clock[i+1].travel
	}
	tail := own.Then(onward, r.after[at])
	for i, to, travel := at-1, task, there; c.mayImprove(tail); i-- {
		if c.tryLeg(r.before[i], stops[i], travel, to, tail); i == 0 {
			break
		}
		tail, to, travel = e.spanOf(v, stops[i]).Then(travel, tail), stops[i], clock[i].travel
	}
	return c.least
}

// priceWithRest is priceTiming where the rest is the only choice.
func (e *Evaluator) priceWithRest(v *Vehicle, stops []int32, slack float64) (least float64, valid bool) {
	last := len(stops) - 1
	e.spans, e.travels = resize(e.spans, last+1), resize(e.travels, last+1)
	before, travels := e.spans, e.travels
	before[0] = e.spanAt(v, stops, 0)
	for i := 1; i <= last; i++ {
		next := e.spanAt(v, stops, i)
		if travels[i] = v.Travel.At(stops[i-1], stops[i]); !before[i-1].Reaches(travels[i], next, slack) {
			return 0, false
		}
		before[i] = before[i-1].Then(travels[i], next)
	}
	c, tail := e.chooseRest(v, before[last], slack), e.spanAt(v, stops, last)
	for i := last; i > 0 && c.mayImprove(tail); i-- {
		c.tryLeg(before[i-1], stops[i-1], travels[i], stops[i], tail)
		tail = e.spanAt(v, stops, i-1).Then(travels[i], tail)
	}
	return c.least, c.least < infinity
}
