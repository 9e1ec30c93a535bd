package samestop

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/segment"
)

// tour is the day of one van. Its first and last calls are the van's start and end. After an edit, refresh it.
type tour struct {
	van   *van
	calls []call
	// launched holds the orders of all sorties, call by call.
	launched []int32
	// locked counts the calls after the start that stay first, with their hosts.
	locked int

	// hosts repeats the calls' hosts, for scanning.
	hosts []int32
	// heads[i] is the timing of all before call i but the leg into it, and tails[i] that from the arrival at call i on.
	heads, tails []segment.Duration
	// peaksTo and peaksFrom hold, by call and kind of load, the most aboard until arriving and from leaving.
	// They are kept only when there are pickups. Otherwise the van is fullest as it sets off, with loaded.
	peaksTo, peaksFrom, loaded []float64
	usage
	// price is 0 for an empty tour, and +Inf for one that breaks a rule.
	price, waiting float64
	robots         int
}

// call is a visit in its place in a tour.
type call struct {
	visit
	// first indexes its sorties in the tour's launched.
	first int32
	// inward is the leg from the host from, which is none until it has been looked up.
	from   int32
	inward leg
}

// clear makes the tour an empty one of a van.
func (t *tour) clear(v *van) {
	t.van, t.calls, t.launched, t.locked = v, t.calls[:0], t.launched[:0], 0
	t.push(v.stopAt(v.Start), nil)
	t.push(v.stopAt(v.End), nil)
}

// push appends a visit and the orders of its sorties.
func (t *tour) push(at visit, sorties []int32) {
	t.calls = append(t.calls, call{visit: at, first: int32(len(t.launched)), from: none})
	t.launched = append(t.launched, sorties...)
}

// put replaces the calls from first up to last, which are one or none, by a visit with these sorties.
func (t *tour) put(first, last int, at visit, sorties []int32) {
	offset, dropped := t.calls[first].first, int32(0)
	if last > first {
		dropped = t.calls[first].sorties
	}
	t.launched = slices.Replace(t.launched, int(offset), int(offset+dropped), sorties...)
	t.calls = slices.Replace(t.calls, first, last, call{visit: at, first: offset, from: none})
	for i := first + 1; i < len(t.calls) && dropped != at.sorties; i++ {
		t.calls[i].first += at.sorties - dropped
	}
}

func (t *tour) sortiesOf(i int) []int32 {
	c := &t.calls[i]
	return t.launched[c.first : c.first+c.sorties]
}

// ordersOf appends the orders of a call, its host first if that is one.
func (t *tour) ordersOf(i int, orders []int32) []int32 {
	if host := t.calls[i].host; int(host) < t.van.in.Tasks {
		orders = append(orders, host)
	}
	return append(orders, t.sortiesOf(i)...)
}

// onward returns the leg out of a call.
func (t *tour) onward(i int) leg {
	if i+1 == len(t.calls) {
		return leg{}
	}
	return t.calls[i+1].inward
}

func (t *tour) empty() bool { return len(t.calls) == 2 && len(t.launched) == 0 }

func (t *tour) size() int { return int(t.stops + t.sorties) }

// movable reports whether a call may go elsewhere or get another host.
func (t *tour) movable(i int) bool { return i > t.locked && i < len(t.calls)-1 }

func resize[T any](items []T, size int) []T { return slices.Grow(items[:0], size)[:size] }

// refresh works out all that follows from the calls, and reports whether the tour keeps every rule.
func (t *tour) refresh() bool {
	v, size := t.van, len(t.calls)
	t.hosts, t.heads, t.tails = resize(t.hosts, size), resize(t.heads, size), resize(t.tails, size+1)
	span, used, from, timely, orders, slack := v.shiftStart(), unused, v.in.Open, true, v.in.Tasks, v.in.Slack
	for i := range t.calls {
		c := &t.calls[i]
		if t.empty() {
			c.from, c.inward = none, leg{} // A van that stays at home needs no way to its end.
		} else if c.from != from {
			c.from, c.inward = from, v.leg(from, c.host)
		}
		t.hosts[i], t.heads[i], from = c.host, span, c.host
		timely = timely && span.Reaches(c.inward.travel, c.span, slack)
		span = span.Then(c.inward.travel, c.span)
		used.drive(c.inward, 1)
		used.add(&c.visit, orders)
	}
	tail, onward := v.shiftEnd(), 0.0
	timely = timely && span.Reaches(0, tail, slack)
	span, t.tails[size] = span.Then(0, tail), tail
	for i := size - 1; i >= 0; i-- {
		c := &t.calls[i]
		tail, onward = c.span.Then(onward, tail), c.inward.travel
		t.tails[i] = tail
	}
	forLoad := t.weigh()
	t.usage, t.waiting, t.robots = used, span.Waiting(), v.robots(&used, forLoad)
	switch {
	case t.empty():
		t.price = 0
	case timely:
		t.price = v.price(&used, span, forLoad)
	default:
		t.price = infinity
	}
	return t.price < infinity
}

// span returns the timing of the whole tour within its shift.
func (t *tour) span() segment.Duration { return t.heads[0].Then(0, t.tails[0]) }

// priceWith returns, in constant time, the price of the tour once put has given it a visit. The visit has all the
// orders of the call that it replaces, if any, and the goods are those of its other orders.
func (t *tour) priceWith(first, last int, at *visit, added *goods) float64 {
	v, used := t.van, t.usage
	inward, onward := t.calls[first].inward, t.onward(last-1)
	if last > first {
		old := &t.calls[first]
		used.cost, used.sorties = used.cost-old.cost, used.sorties-old.sorties
		if int(old.host) < v.in.Tasks {
			used.stops--
		}
	}
	if last == first || at.host != t.hosts[first] || t.empty() {
		if used.drive(inward, -1); last > first {
			used.drive(onward, -1)
		}
		if first > 0 {
			inward = v.leg(t.hosts[first-1], at.host)
		}
		if last < len(t.calls) {
			onward = v.leg(at.host, t.hosts[last])
		}
		used.drive(inward, 1)
		used.drive(onward, 1)
	}
	head, tail := t.heads[first], t.tails[last]
	if !head.Reaches(inward.travel, at.span, v.in.Slack) {
		return infinity
	}
	if head = head.Then(inward.travel, at.span); !head.Reaches(onward.travel, tail, v.in.Slack) {
		return infinity
	}
	used.add(at, v.in.Tasks)
	return v.price(&used, head.Then(onward.travel, tail), t.robotsWith(first, last-1, added))
}
