package branchprice

import (
	"math"
	"slices"
)

// A direction of labelling. Going backward is going forward in a mirrored network, in which time is negated.
const (
	forward = iota
	backward
)

var inf = math.Inf(1)

// network is a fleet made ready for pricing, with costs on the tree's scale.
type network struct {
	fleet, depot int
	// An arc costs cost + blend × spread, where the blends of the classes span 0 to 1.
	cost, spread []float64
	classes      []class
	travel       []float64
	// windows are by direction and order, and depotTime is the time at the depot by direction.
	windows   [2][][]Window
	depotTime [2]float64
	// limits has at least one member, which labels call their load.
	limits []Limit
	// byTime says whether labels are settled in order of time or of load.
	byTime bool
	// maxRoutes bounds the fleet's routes in a plan that is better than the first.
	maxRoutes float64
}

type class struct {
	// index counts the classes of all fleets, and inFleet those of this one.
	index, inFleet int
	fixed, blend   float64
}

func (n *network) arc(from, to int) int { return from*(n.depot+1) + to }

func newNetwork(p *Problem, fleetIndex, firstClass int, scale, ceiling float64) *network {
	fleet := &p.Fleets[fleetIndex]
	n := &network{fleet: fleetIndex, depot: len(p.Orders)}
	n.setCosts(fleet, firstClass, scale, ceiling)
	n.setTimes(p, fleet)
	n.setLimits(p, fleet)
	n.removeImpossibleArcs()
	n.chooseOrdering()
	return n
}

func (n *network) setCosts(fleet *Fleet, firstClass int, scale, ceiling float64) {
	lowest := inf
	highest := -inf
	minFixed := inf
	for _, c := range fleet.Classes {
		lowest = min(lowest, c.ExtraShare)
		highest = max(highest, c.ExtraShare)
		minFixed = min(minFixed, c.Fixed*scale)
		n.maxRoutes += float64(c.Count)
	}
	n.maxRoutes = min(n.maxRoutes, float64(n.depot))
	if minFixed > 0 {
		n.maxRoutes = min(n.maxRoutes, math.Floor(ceiling/minFixed))
	}
	for i, c := range fleet.Classes {
		blend := 0.0
		if highest > lowest {
			blend = (c.ExtraShare - lowest) / (highest - lowest)
		}
		n.classes = append(n.classes, class{index: firstClass + i, inFleet: i, fixed: c.Fixed * scale, blend: blend})
	}
	n.cost = make([]float64, len(fleet.Cost))
	n.spread = make([]float64, len(fleet.Cost))
	for arc, cost := range fleet.Cost {
		if fleet.Extra != nil && cost < inf {
			cost += lowest * fleet.Extra[arc]
			n.spread[arc] = (highest - lowest) * fleet.Extra[arc] * scale
		}
		n.cost[arc] = cost * scale
		if minFixed+n.cost[arc]+min(0, n.spread[arc]) > ceiling {
			n.cost[arc] = inf
		}
	}
}

// setTimes narrows the shift to what the windows leave of it. Where nothing ever closes, time is left out.
func (n *network) setTimes(p *Problem, fleet *Fleet) {
	closes := func(o Order) bool { return len(o.Windows) > 0 && o.Windows[len(o.Windows)-1].End < inf }
	timed := fleet.Shift.End < inf || slices.ContainsFunc(p.Orders, closes)
	n.travel = fleet.Time
	if !timed {
		n.travel = make([]float64, len(fleet.Time))
	}
	earliest := inf
	latest := -inf
	for i, order := range p.Orders {
		windows := order.Windows
		if len(windows) == 0 || !timed {
			windows = []Window{{-inf, inf}}
		}
		mirrored := make([]Window, len(windows))
		for k, window := range windows {
			mirrored[len(windows)-1-k] = Window{-window.End, -window.Start}
		}
		n.windows[forward] = append(n.windows[forward], windows)
		n.windows[backward] = append(n.windows[backward], mirrored)
		if arc := n.arc(n.depot, i); n.cost[arc] < inf {
			earliest = min(earliest, windows[0].Start-n.travel[arc])
		}
		if arc := n.arc(i, n.depot); n.cost[arc] < inf {
			latest = max(latest, windows[len(windows)-1].End+n.travel[arc])
		}
	}
	// The spare second keeps rounding errors from cutting off a route.
	n.depotTime = [2]float64{max(fleet.Shift.Start, earliest-1), -min(fleet.Shift.End, latest+1)}
}

// setLimits makes each capacity that can bind a limit on arcs, with an order's load on the arcs into it. The tightest
// is first.
func (n *network) setLimits(p *Problem, fleet *Fleet) {
	for dimension, capacity := range fleet.Capacity {
		total := 0.0
		for _, order := range p.Orders {
			total += order.Load[dimension]
		}
		if total > capacity {
			n.limits = append(n.limits,
				n.limitOnOrders(capacity, func(order int) float64 { return p.Orders[order].Load[dimension] }))
		}
	}
	n.limits = append(n.limits, fleet.Limits...)
	// A route may return to an order that it has forgotten, so something must end it.
	ends := func(l Limit) bool { return l.Max < 4*float64(n.depot)*slices.Min(n.minSteps(l.Use)) }
	if len(n.limits) == 0 || !slices.ContainsFunc(n.limits, ends) && !ends(n.timeAsLimit()) {
		n.limits = append(n.limits, n.limitOnOrders(float64(n.depot), func(int) float64 { return 1 }))
	}
	tightest := 0
	for i, limit := range n.limits {
		if n.typicalStops(limit) < n.typicalStops(n.limits[tightest]) {
			tightest = i
		}
	}
	n.limits[0], n.limits[tightest] = n.limits[tightest], n.limits[0]
}

func (n *network) limitOnOrders(bound float64, use func(order int) float64) Limit {
	limit := Limit{Use: make([]float64, len(n.cost)), Max: bound}
	for from := range n.depot + 1 {
		for to := range n.depot {
			limit.Use[n.arc(from, to)] = use(to)
		}
	}
	return limit
}

func (n *network) timeAsLimit() Limit {
	return Limit{Use: n.travel, Max: -n.depotTime[backward] - n.depotTime[forward]}
}

// minSteps returns the least that going from another order to each order uses.
func (n *network) minSteps(use []float64) []float64 {
	steps := slices.Repeat([]float64{inf}, n.depot)
	for from := range n.depot {
		for to := range n.depot {
			if arc := n.arc(from, to); from != to && n.cost[arc] < inf {
				steps[to] = min(steps[to], use[arc])
			}
		}
	}
	return steps
}

// typicalStops estimates how many stops a limit allows.
func (n *network) typicalStops(limit Limit) float64 {
	sum := 0.0
	count := 0.0
	for _, step := range n.minSteps(limit.Use) {
		if step < inf {
			sum += step
			count++
		}
	}
	if sum == 0 {
		return inf
	}
	return limit.Max * count / sum
}

// chooseOrdering prefers time unless it is much the looser, since windows cut routes shorter than the shift alone says.
func (n *network) chooseOrdering() {
	stops := n.typicalStops(n.timeAsLimit())
	n.byTime = stops < inf && stops <= 3*n.typicalStops(n.limits[0])
}

func (n *network) removeImpossibleArcs() {
	for from := range n.depot + 1 {
		for to := range n.depot + 1 {
			arc := n.arc(from, to)
			overLimit := func(l Limit) bool { return l.Use[arc] > l.Max }
			if from == to || n.earliest(forward, from)+n.travel[arc]+n.earliest(backward, to) > 0 ||
				slices.ContainsFunc(n.limits, overLimit) {
				n.cost[arc] = inf
			}
		}
	}
}

func (n *network) earliest(direction, vertex int) float64 {
	if vertex == n.depot {
		return n.depotTime[direction]
	}
	return max(n.depotTime[direction], n.windows[direction][vertex][0].Start)
}

// newColumn prices a path for one class.
func (n *network) newColumn(c class, path []uint8) *column {
	made := &column{fleet: n.fleet, class: c.index, path: path, cost: c.fixed}
	for from, to := range arcsOf(path, n.depot) {
		made.cost += n.cost[n.arc(from, to)] + c.blend*n.spread[n.arc(from, to)]
	}
	for _, order := range path {
		made.orders.add(int(order))
	}
	return made
}
