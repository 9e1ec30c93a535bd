package route

import "github.com/lastleg/lastleg/solver/internal/instance"

// consider finishes judging a place that has the time and the room, given an estimate of the lateness that it adds.
// In a rich route, or as a shipment beside a rest, it becomes a candidate, to be priced from scratch if nothing looks better.
func (e *Evaluator) consider(r *Route, c Insertion, late float64) {
	v := r.Vehicle
	if v.limited && !e.withinLimits(r, c) || v.rich && v.rest != nil && c.Second == instance.None && !e.leavesTimeToRest(r, c.First, int(c.FirstAt)) {
		return
	}
	if v.restsBetweenSpans() && c.Second == instance.None {
		c.Cost += e.timingWithRest(r, c.First, int(c.FirstAt)) - r.timing
		e.take(c)
		return
	}
	if v.spanned {
		span := e.spanWith(r, c)
		if span.Duration() > v.MaxDuration+e.slack {
			return
		}
		if c.Cost -= r.idle; !v.restsBetweenSpans() {
			c.Cost += v.Rates.Idling() * span.Waiting()
		}
	}
	if !v.rich && v.rest == nil {
		e.take(c)
	} else if c.Cost += late; c.Cost < e.scan.best.Cost {
		e.scan.candidates = append(e.scan.candidates, c)
	}
}

func (e *Evaluator) withinLimits(r *Route, c Insertion) bool {
	v, distance, driving := r.Vehicle, 0.0, 0.0
	if v.MaxDistance < infinity {
		distance = r.distance + detourIn(v.Distance, r, c)
	}
	if v.MaxDriving < infinity {
		driving = r.driving + detourIn(v.Travel, r, c)
	}
	return v.within(distance, driving, r.tasks, limitMargin)
}

func detourIn(table instance.Table, r *Route, c Insertion) float64 {
	between := func(at int32, first, last int32) float64 {
		detour := table.At(r.Stops[at-1], first) + table.At(last, r.Stops[at])
		if r.Empty() {
			return detour
		}
		return detour - table.At(r.Stops[at-1], r.Stops[at])
	}
	switch {
	case c.Second == instance.None:
		return between(c.FirstAt, c.First, c.First)
	case c.FirstAt == c.SecondAt:
		return between(c.FirstAt, c.First, c.Second) + table.At(c.First, c.Second)
	}
	return between(c.FirstAt, c.First, c.First) + between(c.SecondAt, c.Second, c.Second)
}

// spanWith returns the span of the whole route with the insertion made.
func (e *Evaluator) spanWith(r *Route, c Insertion) Span {
	v, at, last := r.Vehicle, c.FirstAt, c.First
	span := r.before[at-1].Then(v.Travel.Into(last, r.Stops[at-1]), e.spanOf(v, last))
	if c.Second != instance.None {
		for ; at < c.SecondAt; at++ {
			span, last = span.Then(v.Travel.At(last, r.Stops[at]), e.spanAt(v, r.Stops, int(at))), r.Stops[at]
		}
		span, last = span.Then(v.Travel.At(last, c.Second), e.spanOf(v, c.Second)), c.Second
	}
	return span.Then(v.Travel.At(last, r.Stops[at]), r.after[at])
}

// mostPriced bounds the valid places of one route that are priced from scratch.
const mostPriced = 3

// priceCandidates prices the candidates from the most promising on, until no estimate beats the best true cost.
func (e *Evaluator) priceCandidates(r *Route) {
	s := &e.scan
	for left, priced := s.candidates, 0; len(left) > 0 && priced < mostPriced; left = left[1:] {
		for i := range left {
			if left[i].Cost < left[0].Cost {
				left[0], left[i] = left[i], left[0]
			}
		}
		if left[0].Cost >= s.best.Cost {
			break
		}
		if e.priceExactly(r, left[0]) {
			priced++
		}
	}
	s.candidates = s.candidates[:0]
}

func (e *Evaluator) priceExactly(r *Route, c Insertion) (valid bool) {
	stops := e.with(r, c)
	// The filters judge loads exactly, unless a reload is added.
	if (e.Exhaustive || len(r.Vehicle.Reloads) > 0) && !r.Vehicle.Flat && !e.carries(r.Vehicle, stops) {
		return false
	}
	cost, valid := e.priceCarried(r.Vehicle, stops)
	if valid {
		c.Cost = cost - r.Cost + e.scan.overloading
		e.take(c)
	}
	return valid
}

func (e *Evaluator) scanExhaustively(r *Route) {
	job, number := e.scan.job, e.scan.route
	for at := int32(r.free); int(at) < len(r.Stops); at++ {
		if job.Second != instance.None {
			for deliveryAt := at; int(deliveryAt) < len(r.Stops); deliveryAt++ {
				e.priceExactly(r, Insertion{0, number, job.First, at, job.Second, deliveryAt})
			}
			continue
		}
		e.priceExactly(r, Insertion{0, number, job.First, at, instance.None, 0})
		for _, reload := range r.Vehicle.Reloads {
			e.priceExactly(r, Insertion{0, number, reload, at, job.First, at})
			e.priceExactly(r, Insertion{0, number, job.First, at, reload, at})
		}
	}
}
