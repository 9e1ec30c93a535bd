package rendezvous

import (
	"cmp"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/segment"
)

// branching finds the cheapest route of one van for a set of orders. It chooses the orders that the van serves itself,
// then its stops in order, and then the sorties in the order of their launches.
type branching struct {
	*prover
	x *relaxation
	division
	// left are the orders for the assistants, and r is the route so far.
	left []int32
	r    route
	// found is the best route so far. Only one that costs less than cutoff is better.
	found  *route
	cutoff float64
	// needsRoom says that the goods may not fit without extra capacity.
	needsRoom bool

	sorties sortieBranching
}

// bestRoute returns the cheapest route if that beats the cutoff, and a lower bound on the cost of all. If time runs
// out, the route is the best so far.
func (p *prover) bestRoute(x *relaxation, orders set, cutoff float64) (found *route, lowerBound float64) {
	b := &branching{
		prover:    p,
		x:         x,
		cutoff:    cutoff,
		needsRoom: !p.in.Loads.OnlyFalls || !p.holdsAll(x.van.Capacity, x.vertices, orders),
	}
	var divisions []division
	for driven, more := orders, true; more; driven = (driven - 1) & orders {
		more = driven != 0
		if p.expired() {
			return nil, 0
		}
		x.divisions(driven, orders^driven, func(flown set, d division) {
			if driven|flown == orders && d.bound < cutoff {
				divisions = append(divisions, d)
			}
		})
	}
	slices.SortStableFunc(divisions, func(a, b division) int { return cmp.Compare(a.bound, b.bound) })
	for _, d := range divisions {
		if !b.promising(d.bound) {
			break
		}
		b.left = ordersIn(b.left[:0], orders^d.driven)
		b.division = d
		b.sorties.prepare(p.sortieInstance, x.van, b.left)
		b.r.reset(x.van)
		b.r.addStop(x.van.Start)
		b.extend(prefix{at: x.start(), open: d.driven, now: x.van.Earliest})
		if p.stopped {
			return b.found, min(d.bound, b.cutoff)
		}
	}
	return b.found, b.cutoff
}

func (b *branching) promising(bound float64) bool { return bound < b.cutoff-tolerance(b.cutoff) }

// prefix is the van's way so far.
type prefix struct {
	// at indexes the relaxation's places, and open holds the orders that the van has yet to serve.
	at    int
	open  set
	parks int
	// now is the earliest departure, lateness its cost so far, and paid the price of the steps for each share.
	now, lateness float64
	paid          [3]float64
}

// extend tries every next stop. Each parking place needs a launch or a recovery, which bounds their number, and two
// stops in a row at the same one do no better than one.
func (b *branching) extend(from prefix) {
	x := b.x
	size := len(b.x.vertices)
	for next := 0; next < size && b.tick(); next++ {
		to := from
		node := x.vertices[next]
		to.at = next
		switch {
		case next < b.in.Tasks && from.open&(1<<next) != 0:
			to.open &^= 1 << next
		case next >= b.in.Tasks && next < x.start() && from.parks < 2*len(b.left):
			to.parks++
		case next != x.end() || from.open != 0:
			continue
		}
		t := &b.timeRules[node]
		starts := segment.Max(from.now+x.van.Travel.At(x.vertices[from.at], node), t.open)
		to.now = starts + x.van.Service[node]
		if starts > t.close+b.in.Slack || to.now > x.van.Latest+b.in.Slack {
			continue
		}
		if t.lateRate > 0 && starts < infinity {
			to.lateness += t.lateRate * segment.Max(0, starts-t.due)
		}
		bound := -infinity
		for i := range x.shares {
			to.paid[i] += x.shares[i].steps[from.at*size+next]
			bound = segment.Max(bound, to.paid[i]+x.shares[i].onward[int(to.open)*size+next]+b.flown[i])
		}
		if !b.promising(bound + to.lateness) {
			continue
		}
		b.r.addStop(node)
		if next == x.end() {
			b.branchOnSorties()
		} else {
			b.extend(to)
		}
		b.r.stops = b.r.stops[:len(b.r.stops)-1]
	}
}
