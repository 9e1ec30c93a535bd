package samestop

import "github.com/lastleg/lastleg/solver/internal/segment"

// position is one way of adding orders to the plan.
type position struct {
	cost float64
	// slot is none for a new route of the van.
	slot, van int32
	// The orders join the call at, or make a new call before it. Either way host is where the van then stands.
	at    int
	joins bool
	host  int32
}

// scanner is the state of one look for the cheapest position.
type scanner struct {
	scanOptions
	best position
	// second is the cost of the next best position. bound is what a position must beat to be of interest: the best, or
	// with regret the second.
	second, bound float64
	added         goods

	targets []target
	members []int32
	bundle  goods
}

// scanOptions say how positions are judged.
type scanOptions struct {
	// blink is the chance of overlooking a position, and noise the most that is added to or taken from its cost.
	blink, noise float64
	// regret finds the cost of the second best position too, and robotsFirst takes any sortie over any stop.
	regret, robotsFirst bool
	// rehosts lets an order take over as the host of a call, or move the call to a parking place.
	rehosts bool
	// waivesFixed leaves fixed costs out, which one order alone may not be worth.
	waivesFixed bool
	// everywhere looks in every route, not just those nearby, and takes no short cuts.
	everywhere bool
}

// target is a route to scan, with its slot or none.
type target struct {
	*route
	slot int32
}

// roles is a set of the ways in which an order may be served.
type roles uint8

const (
	asStop roles = 1 << iota
	asSortie
	fromParking
	anyRole = asStop | asSortie | fromParking
)

// scan looks for an order's cheapest position below a bound.
func (s *workingSolution) scan(order int32, allowed roles, bound float64) bool {
	s.beginScan(order, goodsOf(&s.in.Loads, order), bound)
	// Sorties come first: they tend to be cheaper than any stop, which then needs no look.
	for _, t := range s.targets {
		if allowed&asSortie != 0 && t.van.crew.Count > 0 && t.mayHold(&s.added) {
			s.scanCalls(t, order)
		}
	}
	if s.robotsFirst && s.found() {
		return true
	}
	for _, t := range s.targets {
		if allowed&asStop != 0 && t.van.drives(order) {
			at := t.van.stopAt(order)
			s.scanGaps(t, &at)
		}
		for i := 0; i < len(s.parking[order]) && allowed&fromParking != 0; i++ {
			at := t.van.stopAt(s.parking[order][i])
			if t.van.launch(&at, order) {
				s.scanGaps(t, &at)
			}
		}
	}
	return s.found()
}

// scanVisit looks for the cheapest position below a bound for a new call, at a host that is among its orders or is a
// parking place.
func (s *workingSolution) scanVisit(host int32, orders []int32, bound float64) bool {
	s.bundle.sum(&s.in.Loads, orders)
	s.beginScan(orders[0], s.bundle, bound)
	var gatheredFor *van
	var at visit
	possible := false
	for _, t := range s.targets {
		if t.van != gatheredFor {
			gatheredFor = t.van
			at, possible = t.van.gather(host, orders)
		}
		if possible {
			s.scanGaps(t, &at)
		}
	}
	return s.found()
}

func (s *workingSolution) found() bool { return s.best.cost < infinity }

func (s *workingSolution) beginScan(order int32, added goods, bound float64) {
	s.best = position{cost: infinity}
	s.second = infinity
	s.bound = bound
	s.added = added
	s.listTargets(order)
}

// listTargets lists the routes worth scanning for an order, and then empty ones of some vans that have a unit free.
func (s *workingSolution) listTargets(order int32) {
	const fewRoutes, neighbours, fewVans = 8, 40, 8
	var slots []int32
	if s.everywhere || s.UsedRoutes <= fewRoutes {
		slots = s.UsedSlots()
	} else {
		slots = s.SlotsNear(order, neighbours)
	}
	s.targets = s.targets[:0]
	for _, slot := range slots {
		s.targets = append(s.targets, target{s.Routes[slot], slot})
	}
	next := 0
	wanted := len(s.vans)
	if len(s.vans) > fewVans && !s.everywhere {
		next = s.rng.IntN(len(s.vans))
		wanted = fewVans
	}
	for i := 0; i < len(s.vans) && len(s.targets) < len(slots)+wanted; i++ {
		if v := s.preferred[next]; s.HasUnit(v.Vehicle) && (v.drives(order) || v.crew.Serves(order)) {
			s.targets = append(s.targets, target{&s.emptyRoutes[v.Index], none})
		}
		next++
		if next == len(s.vans) {
			next = 0
		}
	}
}

// scanCalls tries an order in each call of a route that is within the robots' reach.
func (s *workingSolution) scanCalls(t target, order int32) {
	v := t.van
	first := 1
	last := t.last()
	if v.launchesAt(v.Start) {
		first--
	}
	if v.launchesAt(v.End) {
		last++
	}
	distance := v.crew.Distance
	radius := segment.Min(v.crew.Radius, v.crew.Range) / distance.Scale
	discount := s.discount(t)
	for i := first; i < last; i++ {
		if distance.RawInto(order, t.hosts[i]) > radius && !s.small {
			continue
		}
		c := &t.calls[i]
		at := c.visit
		if v.launch(&at, order) && at.cost-c.cost-discount < s.bound {
			s.consider(t, i, i+1, &at)
		}
		if s.rehosts && t.movable(i) && int(c.sorties) < v.crew.Count {
			s.scanHosts(t, i, order)
		}
	}
}

// scanHosts tries an order as the host of a call, and the call with it at a parking place.
func (s *workingSolution) scanHosts(t target, i int, order int32) {
	s.members = append(t.appendOrdersOf(i, s.members[:0]), order)
	s.tryHost(t, i, order)
	for _, host := range s.parking[order] {
		s.tryHost(t, i, host)
	}
}

func (s *workingSolution) tryHost(t target, i int, host int32) {
	v := t.van
	c := &t.calls[i]
	detour := v.Cost.At(t.hosts[i-1], host) + v.Cost.At(host, t.hosts[i+1]) - c.inward.cost - t.calls[i+1].inward.cost
	at, possible := v.gather(host, s.members)
	if possible && detour+at.cost-c.cost-s.discount(t) < s.bound {
		s.consider(t, i, i+1, &at)
	}
}

// scanGaps tries a visit between each two calls of a route.
func (s *workingSolution) scanGaps(t target, at *visit) {
	minCost := at.cost - s.discount(t)
	// A detour seldom has a negative cost.
	if minCost >= s.bound && !s.everywhere || !t.mayHold(&s.added) {
		return
	}
	cost := t.van.Cost
	hosts := t.hosts
	for i := t.locked + 1; i < len(hosts); i++ {
		legs := (cost.RawInto(at.host, hosts[i-1]) + cost.Raw(at.host, hosts[i])) * cost.Scale
		if minCost+legs-t.calls[i].inward.cost < s.bound {
			s.consider(t, i, i, at)
		}
	}
}

// discount is the most by which a position may come out cheaper than its visit and legs.
func (s *workingSolution) discount(t target) float64 { return t.van.idling*t.waiting + s.noise }

// consider prices a visit in place of a route's calls from first up to last.
func (s *workingSolution) consider(t target, first, last int, at *visit) {
	cost := t.priceWith(first, last, at, &s.added) - t.price
	if s.waivesFixed {
		cost -= t.fixedCostOf(at)
	}
	if s.noise > 0 {
		cost += s.noise * (2*s.rng.Float64() - 1)
	}
	if !(cost < s.bound) || s.blink > 0 && s.rng.Chance(s.blink) {
		return
	}
	if cost < s.best.cost {
		s.second = s.best.cost
		s.best = position{cost, t.slot, int32(t.van.Index), first, last > first, at.host}
	} else {
		s.second = cost
	}
	if s.regret {
		s.bound = segment.Min(s.bound, s.second)
	} else {
		s.bound = cost
	}
}

// fixedCostOf returns the fixed costs that a visit would bring on.
func (r *route) fixedCostOf(at *visit) float64 {
	cost := r.van.crew.Rates.Fixed * float64(max(0, int(at.sorties)-r.robots))
	if r.empty() {
		cost += r.van.Rates.Fixed
	}
	return cost
}
