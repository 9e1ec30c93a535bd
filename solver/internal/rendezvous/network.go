package rendezvous

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/segment"
)

// network minimises a weighted sum of times under rules of the form later ≥ earlier + gap. Event 0 is the time 0, and
// every other event must follow it by some chain of rules.
//
// The dual is a flow from the events of negative weight to those of positive weight, along rules that hold with
// equality. Successive shortest paths find it: each delays a set of events until one more rule is tight.
type network struct {
	rules  []rule
	events []event
	queue  []queued
	seen   []int32
}

type rule struct {
	earlier, later int32
	// nextOut and nextIn link the rules of the same earlier and of the same later event.
	nextOut, nextIn int32
	gap, flow       float64
}

type event struct {
	time, weight      float64
	firstOut, firstIn int32
	// distance, via and settled belong to one search for a path.
	distance float64
	via      int32
	settled  bool
}

// instant is a fixed time after an event.
type instant struct {
	event  int32
	offset float64
}

func (i instant) plus(seconds float64) instant { return instant{i.event, i.offset + seconds} }

func (n *network) reset() {
	n.rules = n.rules[:0]
	n.events = n.events[:0]
	n.add()
	n.events[0].time = 0
}

func (n *network) add() instant {
	n.events = append(n.events, event{time: -infinity, firstOut: none, firstIn: none, distance: infinity})
	return instant{event: int32(len(n.events) - 1)}
}

func (n *network) at(i instant) float64 { return n.events[i.event].time + i.offset }

// order adds the rule that one instant comes no later than another, unless an infinite offset makes it void.
// Solving is quickest when the rules are added in the order of their events.
func (n *network) order(earlier, later instant) {
	gap := earlier.offset - later.offset
	if math.IsInf(gap, -1) {
		return
	}
	from := &n.events[earlier.event]
	to := &n.events[later.event]
	index := int32(len(n.rules))
	n.rules = append(n.rules, rule{
		earlier: earlier.event, later: later.event, nextOut: from.firstOut, nextIn: to.firstIn, gap: gap,
	})
	from.firstOut = index
	to.firstIn = index
}

// charge puts a price on each second from one instant to another.
func (n *network) charge(from, to instant, rate float64) {
	n.events[from.event].weight -= rate
	n.events[to.event].weight += rate
}

// solve finds the earliest among the cheapest times, and reports whether there are any. It forgives a rule that is
// missed by slack, and ignores weights below negligible.
func (n *network) solve(slack, negligible float64) bool {
	if !n.earliest(slack) {
		return false
	}
	for source := int32(len(n.events)) - 1; source >= 0; source-- {
		for n.events[source].weight < -negligible && n.augment(source, negligible) {
		}
	}
	n.explore(0, infinity, negligible)
	origin := n.events[0].time
	for i := range n.events {
		n.events[i].time -= origin + n.events[i].distance
	}
	return true
}

// earliest is the Bellman-Ford algorithm.
func (n *network) earliest(slack float64) bool {
	for range len(n.events) + 1 {
		moved := false
		for i := range n.rules {
			r := &n.rules[i]
			if time := n.events[r.earlier].time + r.gap; time > n.events[r.later].time+slack {
				if r.later == 0 {
					return false
				}
				n.events[r.later].time = time
				moved = true
			}
		}
		if !moved {
			return true
		}
	}
	return false
}

// augment sends flow from a source to the nearest event that takes some.
func (n *network) augment(source int32, negligible float64) bool {
	sink := n.explore(source, negligible, negligible)
	if sink != none {
		amount := min(-n.events[source].weight, n.events[sink].weight)
		n.trace(source, sink, func(r *rule, along bool) {
			if !along {
				amount = min(amount, r.flow)
			}
		})
		n.trace(source, sink, func(r *rule, along bool) {
			if along {
				r.flow += amount
			} else {
				r.flow -= amount
			}
		})
		n.charge(instant{event: sink}, instant{event: source}, amount)
	}
	for _, i := range n.seen {
		if e := &n.events[i]; e.settled && sink != none {
			e.time += n.events[sink].distance - e.distance
		}
	}
	for _, i := range n.seen {
		n.events[i].distance = infinity
		n.events[i].settled = false
	}
	return sink != none
}

// trace visits the rules of the path just found, and says of each whether the path runs along it or against it.
func (n *network) trace(source, sink int32, visit func(r *rule, along bool)) {
	for at := sink; at != source; {
		r := &n.rules[n.events[at].via]
		visit(r, r.later == at)
		at = r.earlier + r.later - at
	}
}

// explore is Dijkstra's algorithm over the time that each rule has to spare. It returns the nearest event that weighs
// more than wanted, or none.
func (n *network) explore(source int32, wanted, negligible float64) int32 {
	n.queue = n.queue[:0]
	n.seen = n.seen[:0]
	for n.reach(source, none, 0); len(n.queue) > 0; {
		at := n.pop()
		e := &n.events[at]
		if e.settled {
			continue
		}
		e.settled = true
		if e.weight > wanted {
			return at
		}
		for i := e.firstOut; i != none; i = n.rules[i].nextOut {
			r := &n.rules[i]
			n.reach(r.later, i, e.distance+segment.Max(0, n.events[r.later].time-e.time-r.gap))
		}
		for i := e.firstIn; i != none; i = n.rules[i].nextIn {
			if r := &n.rules[i]; r.flow > negligible {
				n.reach(r.earlier, i, e.distance)
			}
		}
	}
	return none
}

// queued is an entry of a binary heap. container/heap would allocate for each.
type queued struct {
	event    int32
	distance float64
}

func (n *network) reach(at, via int32, distance float64) {
	e := &n.events[at]
	if distance >= e.distance {
		return
	}
	if math.IsInf(e.distance, 1) {
		n.seen = append(n.seen, at)
	}
	e.distance = distance
	e.via = via
	n.queue = append(n.queue, queued{at, distance})
	for i := len(n.queue) - 1; i > 0 && n.queue[(i-1)/2].distance > distance; i = (i - 1) / 2 {
		n.queue[i], n.queue[(i-1)/2] = n.queue[(i-1)/2], n.queue[i]
	}
}

func (n *network) pop() int32 {
	top := n.queue[0].event
	last := len(n.queue) - 1
	n.queue[0] = n.queue[last]
	n.queue = n.queue[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && n.queue[child+1].distance < n.queue[child].distance {
			child++
		}
		if n.queue[i].distance <= n.queue[child].distance {
			break
		}
		n.queue[i], n.queue[child] = n.queue[child], n.queue[i]
	}
	return top
}
