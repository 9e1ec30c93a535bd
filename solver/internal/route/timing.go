package route

import (
	"github.com/lastleg/lastleg/solver/internal/reuse"
	"github.com/lastleg/lastleg/solver/internal/schedule"
)

// needsScheduler reports whether a stop has something that the relaxation doesn't know.
func (e *Evaluator) needsScheduler(v *Vehicle, stop int32) bool {
	return e.choices[stop] || v.Setup != nil && v.Setup[stop] > 0
}

// isScheduled reports whether a route's vehicle or stops need the scheduler.
func (e *Evaluator) isScheduled(r *Route) bool { return r.Vehicle.scheduled || r.choosy > 0 }

// schedule sets the timing of a route that the relaxation allows, and reports whether it has a timetable.
func (e *Evaluator) schedule(r *Route, slack float64) bool {
	v, timing := r.Vehicle, 0.0
	switch {
	case r.Empty() || !e.isScheduled(r):
	case v.breaksLimitLoad:
		timing = e.timingFromScratch(v, r.Stops, slack)
	default:
		// The head is grown to meet the tail, which is how it is at hand for the next change nearby.
		last := len(r.Stops) - 1
		tail := max(1, min(last, last+1-r.tails.Depth()))
		e.aim(v, slack)
		e.growHeads(r, tail-1)
		e.growTails(r, tail)
		var leg schedule.Leg
		e.describeLeg(&leg, v, r.Stops[tail-1], r.Stops[tail], r.times[tail].travel)
		outcome := e.scheduler.Join(r.heads.At(tail-1), &leg, r.tails.At(last-tail))
		timing = outcome.Cost
		if outcome.Limited() && r.choosy > 0 {
			timing = e.timingFromScratch(v, r.Stops, slack)
		}
	}
	r.setTiming(timing)
	return timing < infinity
}

func (r *Route) setTiming(timing float64) {
	v := r.Vehicle
	r.timing = timing
	r.avoidable = timing
	if v.shift.Breaks != nil && v.shift.Resting > 0 {
		const certainly = 1e-3
		finish := r.times[len(r.times)-1].departure - certainly
		r.avoidable -= v.shift.Resting * v.shift.Breaks.OwedSeconds(finish)
	}
}

// aim has the scheduler work for a vehicle, and forgive a multiple of the slack.
func (e *Evaluator) aim(v *Vehicle, slack float64) {
	e.scheduler.Shift = &v.shift
	e.scheduler.Slack = slack * e.slack
}

// untouched returns the index of the last stop whose head a change leaves as it is, or -1, and that of the first stop
// whose tail it does.
func (e *Evaluator) untouched(r *Route, c Change) (head, tail int) {
	head, tail = c.From-1, c.To
	if e.traits.release {
		own := &r.trips[r.tripAfter(head)]
		if e.releaseAfter(r, own, c) != own.release {
			head = own.opener - 1
		}
	}
	if r.Vehicle.Setup != nil {
		tail = min(tail+1, len(r.Stops)-1) // A stop's setup depends on the one before.
	}
	return head, tail
}

// releaseAfter returns the release that the trip in which a change begins has afterwards.
func (e *Evaluator) releaseAfter(r *Route, own *trip, c Change) float64 {
	release, ended := schedule.TripRelease(e.nodes, c.Nodes)
	if !ended && c.From == c.To {
		return max(release, own.release)
	}
	before, _ := schedule.TripRelease(e.nodes, r.Stops[own.opener+1:c.From])
	release = max(release, before)
	if !ended {
		after, _ := schedule.TripRelease(e.nodes, r.Stops[c.To:])
		release = max(release, after)
	}
	return release
}

// reach grows a route's caches to the head up to one index and the tail from another, as far as it may have them.
func (e *Evaluator) reach(r *Route, head, tail int) {
	if r.Vehicle.breaksLimitLoad {
		return
	}
	e.aim(r.Vehicle, changeSlack)
	e.growHeads(r, head)
	if r.Vehicle.shift.Breaks.Ordered() {
		tail = len(r.Stops) - 1
	}
	e.growTails(r, tail)
}

// fillCaches leaves nothing for a later scan to write.
func (e *Evaluator) fillCaches(r *Route) {
	if e.isScheduled(r) || e.traits.choices || r.Vehicle.Setup != nil {
		e.reach(r, len(r.Stops)-2, 1)
	}
}

func (e *Evaluator) growHeads(r *Route, upTo int) {
	v, heads := r.Vehicle, &r.heads
	if heads.Depth() == 0 && upTo >= 0 {
		heads.Labels = append(heads.Labels, v.shift.Start(r.trips[0].release))
		heads.Push()
	}
	var leg schedule.Leg
	var stop schedule.Stop
	for i := heads.Depth(); i <= upTo; i++ {
		e.describeLeg(&leg, v, r.Stops[i-1], r.Stops[i], r.times[i].travel)
		e.describeStop(&stop, v, r.Stops[i-1], r.Stops[i:])
		heads.Labels = e.scheduler.Forward(heads.Labels, heads.At(i-1), &leg, &stop)
		heads.Push()
	}
}

func (e *Evaluator) growTails(r *Route, downTo int) {
	v, tails, last := r.Vehicle, &r.tails, len(r.Stops)-1
	if tails.Depth() == 0 {
		tails.Labels = append(tails.Labels, v.shift.End())
		tails.Push()
	}
	var leg schedule.Leg
	var stop schedule.Stop
	for i := last - tails.Depth(); i >= downTo; i-- {
		e.describeStop(&stop, v, r.Stops[i-1], r.Stops[i:])
		e.describeLeg(&leg, v, r.Stops[i], r.Stops[i+1], r.times[i+1].travel)
		tails.Labels = e.scheduler.Backward(tails.Labels, &stop, &leg, tails.At(last-i-1))
		tails.Push()
	}
}

// describeLeg tells the scheduler of a leg. The open end of a route is no leg to take a break in.
func (e *Evaluator) describeLeg(leg *schedule.Leg, v *Vehicle, from, to int32, travel float64) {
	leg.Travel = travel
	leg.Pauses = nil
	if breaks := v.shift.Breaks; breaks != nil && from != e.traits.openEnd && to != e.traits.openEnd {
		leg.Pauses = breaks.Pauses
	}
}

// describeStop tells the scheduler of the first of some stops. A reload needs the others, up to the end of its trip.
func (e *Evaluator) describeStop(stop *schedule.Stop, v *Vehicle, before int32, stops []int32) {
	node := stops[0]
	stop.Node = &e.nodes[node]
	stop.Service = v.Service[node]
	stop.SetupCost = 0
	stop.Release = -infinity
	if v.Setup != nil {
		setup := e.Instance.SetupAfter(v.Vehicle, before, node)
		stop.Service += setup
		stop.SetupCost = setup * v.Rates.Serving()
	}
	if node >= e.tasks && e.traits.release {
		stop.Release, _ = schedule.TripRelease(e.nodes, stops[1:])
	}
}

// timingWith returns what a valid route's timing would be after a change whose legs exist, or +Inf.
func (e *Evaluator) timingWith(r *Route, c Change) float64 {
	v, last := r.Vehicle, len(r.Stops)-1
	if v.breaksLimitLoad {
		return e.timingFromScratch(v, e.stopsWith(r, c), changeSlack)
	}
	head, tail := e.untouched(r, c)
	if v.shift.Breaks.Ordered() {
		tail = last
	}
	e.reach(r, head, tail)
	// stops begins with the nodes to label anew, which a reload among them needs the rest of its trip after.
	stops, count := c.Nodes, len(c.Nodes)+(c.From-1-head)+(tail-c.To)
	if count > len(stops) || e.traits.release && len(v.Reloads) > 0 {
		stops = e.stopsWith(r, c)[head+1:]
	}
	var heads []schedule.Label
	before := v.Start
	if head >= 0 {
		heads = r.heads.At(head)
		before = r.Stops[head]
	} else {
		stops = stops[1:]
		count--
		release, _ := schedule.TripRelease(e.nodes, stops)
		e.next = append(e.next[:0], v.shift.Start(release))
		heads = e.next
	}
	var leg schedule.Leg
	var stop schedule.Stop
	for i := 0; i < count && len(heads) > 0; i++ {
		e.describeLeg(&leg, v, before, stops[i], v.Travel.Into(stops[i], before))
		e.describeStop(&stop, v, before, stops[i:])
		heads = e.scheduler.Forward(e.heads[:0], heads, &leg, &stop)
		e.heads, e.next = e.next, heads
		before = stops[i]
	}
	e.describeLeg(&leg, v, before, r.Stops[tail], v.Travel.At(before, r.Stops[tail]))
	outcome := e.scheduler.Join(heads, &leg, r.tails.At(last-tail))
	if outcome.Limited() && e.traits.choices {
		return e.timingFromScratch(v, e.stopsWith(r, c), changeSlack)
	}
	return outcome.Cost
}

// timingFromScratch returns the least cost of waiting, breaks, setup and lateness on stops whose legs exist, or +Inf.
func (e *Evaluator) timingFromScratch(v *Vehicle, stops []int32, slack float64) float64 {
	e.aim(v, slack)
	return e.scheduler.Run(e.describeRoute(v, stops)).Cost
}

// describeRoute tells the scheduler of a whole route, in scratch space.
func (e *Evaluator) describeRoute(v *Vehicle, stops []int32) *schedule.Route {
	whole, last := &e.whole, len(stops)-1
	whole.Release = e.Release(stops, 0)
	whole.Stops = reuse.Resize(whole.Stops, last-1)
	whole.Legs = reuse.Resize(whole.Legs, last)
	for i := 1; i <= last; i++ {
		whole.Legs[i-1].Compulsory = 0
		e.describeLeg(&whole.Legs[i-1], v, stops[i-1], stops[i], v.Travel.At(stops[i-1], stops[i]))
		if i < last {
			e.describeStop(&whole.Stops[i-1], v, stops[i-1], stops[i:])
		}
	}
	if v.breaksLimitLoad {
		e.limitPausesByLoad(v, stops, whole.Legs)
	}
	return whole
}

// Release returns when the vehicle may leave the start or reload at this index of the stops.
func (e *Evaluator) Release(stops []int32, opener int) float64 {
	if !e.traits.release {
		return -infinity
	}
	release, _ := schedule.TripRelease(e.nodes, stops[opener+1:])
	return release
}
