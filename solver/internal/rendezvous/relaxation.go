package rendezvous

import (
	"math/bits"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/segment"
)

// relaxation bounds the cost of one van's routes from below, without a clock.
//
// The van can't leave its last stop before its assistants have done their work. So its waiting is at least any share of
// the assistants' mean work less its own work in that time. Each share turns that into prices on legs and services.
type relaxation struct {
	*sortieInstance
	van *van
	// places are the orders, the parking places, the van's start and its end.
	vertices []int32
	shares   []share
	// bounds holds the least cost of a route that serves just this set of orders.
	bounds  []float64
	subsets sortieSubsets
	cover   cover
	// sums and spread are scratch space for divisions.
	sums   [3][]float64
	spread []set
}

// share holds the van's side of the bound for one share of the waiting.
type share struct {
	// vanCredit is taken off for a second of the van's work, and timePrice added for one of an assistant's.
	vanCredit, timePrice float64
	// steps[from*places+to] prices a leg and the service at its end.
	steps []float64
	// onward[orders*places+from] is the least price from a place, through a set of orders, to the end.
	onward []float64
}

var waitingShares = []float64{0, 0.5, 1}

func (d *sortieInstance) newRelaxation(v *van) *relaxation {
	x := &relaxation{sortieInstance: d, van: v, vertices: ordersUpTo(d.in.Tasks)}
	if v.assistants > 0 {
		x.vertices = append(x.vertices, slices.Compact(slices.Sorted(slices.Values(d.in.Parking)))...)
	}
	x.vertices = append(x.vertices, v.Start, v.End)
	maxCredit := x.greatestCredit()
	for _, part := range waitingShares {
		if part == 0 || maxCredit > 0 {
			s := share{vanCredit: part * maxCredit, timePrice: part * maxCredit / float64(max(1, v.assistants))}
			x.priceSteps(&s)
			x.priceOnward(&s)
			x.shares = append(x.shares, s)
		}
	}
	return x
}

func (x *relaxation) start() int { return len(x.vertices) - 2 }
func (x *relaxation) end() int   { return len(x.vertices) - 1 }

// legCost is the van's, without the tie-break.
func (x *relaxation) legCost(from, to int32) (cost, time float64) {
	time = x.van.Travel.At(from, to)
	if time == infinity {
		return infinity, 0
	}
	return max(0, x.van.Cost.At(from, to)-x.in.DrivingTieBreak*time), time
}

// greatestCredit is the price of waiting, unless that would make it pay to circle among parking places.
func (x *relaxation) greatestCredit() float64 {
	credit := x.van.idling
	parks := x.vertices[x.in.Tasks:x.start()]
	if x.van.assistants == 0 {
		return 0
	}
	for _, from := range parks {
		for _, to := range parks {
			if cost, time := x.legCost(from, to); time > 0 {
				credit = min(credit, cost/time)
			}
		}
	}
	return credit
}

func (x *relaxation) priceSteps(s *share) {
	v := x.van
	for i, from := range x.vertices {
		for j, to := range x.vertices {
			cost, time := x.legCost(from, to)
			if !v.crew.DepotLaunch && (i == x.start() || j == x.end()) {
				time = 0 // No assistant can be out during this leg.
			}
			cost += v.Rates.Serving()*v.Service[to] - s.vanCredit*(time+v.Service[to])
			if i == j || j < x.in.Tasks && !v.drives(to) {
				cost = infinity
			}
			s.steps = append(s.steps, cost)
		}
	}
}

// priceOnward is the dynamic program of Held and Karp, over legs that may pass parking places.
func (x *relaxation) priceOnward(s *share) {
	size := len(x.vertices)
	ways := slices.Clone(s.steps)
	for park := x.in.Tasks; park < x.start(); park++ {
		for i := range size {
			for j := range size {
				ways[i*size+j] = segment.Min(ways[i*size+j], ways[i*size+park]+ways[park*size+j])
			}
		}
	}
	s.onward = make([]float64, size<<x.in.Tasks)
	for orders := range set(1) << x.in.Tasks {
		for from := range x.end() {
			best := infinity
			if orders == 0 {
				best = ways[from*size+x.end()]
			}
			for rest := orders; rest != 0; rest &= rest - 1 {
				next := lowest(rest)
				best = segment.Min(best, ways[from*size+next]+s.onward[int(orders&^(1<<next))*size+next])
			}
			s.onward[int(orders)*size+from] = best
		}
	}
}

// division is a choice of the orders that the van serves itself, among those of a route.
type division struct {
	driven set
	bound  float64
	// flown bounds, for each share, the fixed costs and the sorties.
	flown [3]float64
}

// ordersIn lists a set's orders.
func ordersIn(list []int32, orders set) []int32 {
	for ; orders != 0; orders &= orders - 1 {
		list = append(list, int32(lowest(orders)))
	}
	return list
}

// divisions visits, for the orders that the van serves itself, every subset of the others with its division.
func (x *relaxation) divisions(driven, others set, visit func(flown set, d division)) {
	v := x.van
	size := len(x.vertices)
	if bits.OnesCount32(driven) > v.MaxStops || x.shares[0].onward[int(driven)*size+x.start()] == infinity {
		return
	}
	var buffer [maxProved]int32
	flyable := slices.DeleteFunc(ordersIn(buffer[:0], others), func(order int32) bool { return !v.crew.Serves(order) })
	launches := append(ordersIn(nil, driven), x.vertices[x.in.Tasks:x.start()]...)
	for _, depot := range x.vertices[x.start():] {
		if v.crew.DepotLaunch && depot != x.in.Open {
			launches = append(launches, depot)
		}
	}
	x.subsets.prepare(x.sortieInstance, v, flyable)
	x.subsets.measureReach(launches, launches)
	for i := range x.shares {
		x.subsets.build(&x.cover, x.shares[i].timePrice, launches, launches, nil)
		x.sums[i] = append(x.sums[i][:0], x.cover.all...)
	}
	x.spread = append(x.spread[:0], 0)
	for subset := range set(1) << len(flyable) {
		d := division{driven: driven, bound: -infinity}
		fixed := v.Rates.Fixed
		if subset > 0 {
			fixed += v.crew.Rates.Fixed
			x.spread = append(x.spread, x.spread[subset&(subset-1)]|1<<flyable[lowest(subset)])
		}
		for i := range x.shares {
			d.flown[i] = fixed + x.sums[i][subset]
			d.bound = segment.Max(d.bound, d.flown[i]+x.shares[i].onward[int(driven)*size+x.start()])
		}
		visit(x.spread[subset], d)
	}
}

// bound fills in bounds, and reports whether it had the time.
func (x *relaxation) bound(expired func() bool) bool {
	everything := set(1)<<x.in.Tasks - 1
	x.bounds = slices.Repeat([]float64{infinity}, int(everything)+1)
	for driven := range everything + 1 {
		if expired() {
			return false
		}
		x.divisions(driven, everything^driven, func(flown set, d division) {
			x.bounds[driven|flown] = segment.Min(x.bounds[driven|flown], d.bound)
		})
	}
	capacity := slices.Clone(x.van.Capacity)
	for dim := range capacity {
		capacity[dim] = x.van.room(dim, x.van.assistants)
	}
	for orders := range everything + 1 {
		x.bounds[orders] = segment.Max(0, x.bounds[orders])
		if !x.holdsAll(capacity, x.vertices, orders) {
			x.bounds[orders] = infinity
		}
	}
	x.bounds[0] = 0
	return true
}
