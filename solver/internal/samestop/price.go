package samestop

import (
	"github.com/lastleg/lastleg/solver/internal/reuse"
	"github.com/lastleg/lastleg/solver/internal/segment"
)

// refresh works out all that follows from the calls, and reports whether the route keeps every rule.
func (r *route) refresh() bool {
	timing, timely := r.sumHeads()
	r.sumTails()
	forLoad := r.computeLoads()
	r.waiting = timing.Waiting()
	r.robots = r.van.robots(&r.usage, forLoad)
	switch {
	case r.empty():
		r.price = 0
	case timely:
		r.price = r.van.price(&r.usage, timing, forLoad)
	default:
		r.price = infinity
	}
	return r.price < infinity
}

// sumHeads finds the legs, hosts, heads and usage. It returns the whole timing, and whether that keeps the windows.
func (r *route) sumHeads() (timing segment.Duration, timely bool) {
	v := r.van
	r.hosts = reuse.Resize(r.hosts, len(r.calls))
	r.heads = reuse.Resize(r.heads, len(r.calls))
	timing = v.shiftStart()
	timely = true
	used := noUsage
	from := v.in.Open
	for i := range r.calls {
		c := &r.calls[i]
		if r.empty() {
			// A van that stays at home needs no way to its end.
			c.from = none
			c.inward = leg{}
		} else if c.from != from {
			c.from = from
			c.inward = v.leg(from, c.host)
		}
		r.hosts[i] = c.host
		r.heads[i] = timing
		timely = timely && timing.Reaches(c.inward.travel, c.timing, v.in.Slack)
		timing = timing.Then(c.inward.travel, c.timing)
		used.drive(c.inward, 1)
		used.add(&c.visit, v.in.Tasks)
		from = c.host
	}
	r.usage = used
	return timing.Then(0, v.shiftEnd()), timely && timing.Reaches(0, v.shiftEnd(), v.in.Slack)
}

func (r *route) sumTails() {
	r.tails = reuse.Resize(r.tails, len(r.calls)+1)
	tail := r.van.shiftEnd()
	r.tails[len(r.calls)] = tail
	onward := 0.0
	for i := r.last(); i >= 0; i-- {
		c := &r.calls[i]
		tail = c.timing.Then(onward, tail)
		r.tails[i] = tail
		onward = c.inward.travel
	}
}

// timing returns that of the whole route within its shift.
func (r *route) timing() segment.Duration { return r.heads[0].Then(0, r.tails[0]) }

// priceWith returns, in constant time, the price of the route once put has given it a visit. The visit has all the
// orders of the call that it replaces, if any, and the goods are those of its other orders.
func (r *route) priceWith(first, last int, at *visit, added *goods) float64 {
	v := r.van
	used := r.usage
	inward := r.calls[first].inward
	onward := r.onward(last - 1)
	replaces := last > first
	if replaces {
		used.remove(&r.calls[first].visit, v.in.Tasks)
	}
	if !replaces || at.host != r.hosts[first] || r.empty() {
		used.drive(inward, -1)
		if replaces {
			used.drive(onward, -1)
		}
		if first > 0 {
			inward = v.leg(r.hosts[first-1], at.host)
		}
		if last < len(r.calls) {
			onward = v.leg(at.host, r.hosts[last])
		}
		used.drive(inward, 1)
		used.drive(onward, 1)
	}
	head := r.heads[first]
	if !head.Reaches(inward.travel, at.timing, v.in.Slack) {
		return infinity
	}
	head = head.Then(inward.travel, at.timing)
	if !head.Reaches(onward.travel, r.tails[last], v.in.Slack) {
		return infinity
	}
	used.add(at, v.in.Tasks)
	return v.price(&used, head.Then(onward.travel, r.tails[last]), r.robotsWith(first, last-1, added))
}
