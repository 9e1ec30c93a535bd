package samestop

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/segment"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// plan is a set of valid, refreshed routes that nothing changes. The orders on none of them are left out.
type plan = []*route

// route is the calls of one van, from its start to its end. After an edit, refresh it.
type route struct {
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
	// peaksTo and peaksFrom hold, by call and load dimension, the most aboard until arriving and from leaving.
	// They are kept only when there are pickups. Otherwise the van is fullest as it sets off, with loaded.
	peaksTo, peaksFrom, loaded []float64
	usage
	// price is 0 for an empty route, and +Inf for one that breaks a rule.
	price, waiting float64
	robots         int
}

// call is a visit in its position in a route.
type call struct {
	visit
	// first indexes its sorties in the route's launched.
	first int32
	// inward is the leg from the host from, which is none until it has been looked up.
	from   int32
	inward leg
}

// reset makes the route one without calls.
func (r *route) reset(v *van, locked int) {
	r.van = v
	r.locked = locked
	r.calls = r.calls[:0]
	r.launched = r.launched[:0]
}

// clear makes the route an empty one of a van.
func (r *route) clear(v *van) {
	r.reset(v, 0)
	r.push(v.stopAt(v.Start), nil)
	r.push(v.stopAt(v.End), nil)
}

// copyCalls makes the route a copy of another that is yet to be refreshed.
func (r *route) copyCalls(other *route) {
	r.reset(other.van, other.locked)
	r.calls = append(r.calls, other.calls...)
	r.launched = append(r.launched, other.launched...)
}

// CopyFrom implements assistant.Route.
func (r *route) CopyFrom(other *route) {
	r.copyCalls(other)
	r.refresh()
}

// Summary implements assistant.Route.
func (r *route) Summary() working.Summary {
	if r.empty() {
		return working.Summary{}
	}
	return working.Summary{Used: true, Vehicle: int32(r.van.Index), Cost: r.price}
}

// AppendOrders implements assistant.Route.
func (r *route) AppendOrders(list []int32) []int32 {
	for i := range r.calls {
		list = r.appendOrdersOf(i, list)
	}
	return list
}

// appendOrdersOf lists the orders of a call, its host first if that is one.
func (r *route) appendOrdersOf(i int, list []int32) []int32 {
	if host := r.calls[i].host; int(host) < r.van.in.Tasks {
		list = append(list, host)
	}
	return append(list, r.sortiesOf(i)...)
}

// push appends a visit and the orders of its sorties.
func (r *route) push(at visit, sorties []int32) {
	r.calls = append(r.calls, call{visit: at, first: int32(len(r.launched)), from: none})
	r.launched = append(r.launched, sorties...)
}

// pushHost appends the visit of a host with these sorties, and reports whether the van and its robots can make it.
func (r *route) pushHost(host int32, sorties []int32) bool {
	at, possible := r.van.gather(host, sorties)
	at.sorties = int32(len(sorties))
	r.push(at, sorties)
	return possible
}

// put replaces the calls from first up to last, which are one or none, by a visit with these sorties.
func (r *route) put(first, last int, at visit, sorties []int32) {
	offset := r.calls[first].first
	var dropped int32
	if last > first {
		dropped = r.calls[first].sorties
	}
	r.launched = slices.Replace(r.launched, int(offset), int(offset+dropped), sorties...)
	r.calls = slices.Replace(r.calls, first, last, call{visit: at, first: offset, from: none})
	for i := first + 1; i < len(r.calls) && dropped != at.sorties; i++ {
		r.calls[i].first += at.sorties - dropped
	}
}

func (r *route) sortiesOf(i int) []int32 {
	c := &r.calls[i]
	return r.launched[c.first : c.first+c.sorties]
}

// callOf returns the index of the call at which an order is served or its robot launched.
func (r *route) callOf(order int32) int {
	if i := slices.Index(r.hosts, order); i >= 0 {
		return i
	}
	at := int32(slices.Index(r.launched, order))
	return slices.IndexFunc(r.calls, func(c call) bool { return at < c.first+c.sorties })
}

// onward returns the leg out of a call.
func (r *route) onward(i int) leg {
	if i+1 == len(r.calls) {
		return leg{}
	}
	return r.calls[i+1].inward
}

// last returns the index of the van's end.
func (r *route) last() int { return len(r.calls) - 1 }

func (r *route) empty() bool { return len(r.calls) == 2 && len(r.launched) == 0 }

func (r *route) size() int { return int(r.stops + r.sorties) }

// movable reports whether a call may go elsewhere or get another host.
func (r *route) movable(i int) bool { return i > r.locked && i < r.last() }
