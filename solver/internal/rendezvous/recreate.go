package rendezvous

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	// usualTries is how many of the cheapest places are tried, since their validity is only estimated.
	usualTries = 2
	// relief is the most, in legs, that an insertion is expected to save by filling a wait.
	relief = 0.03
)

// recreate inserts the loose orders, and some near the seed that were left out before. It gives up once the limit is
// out of reach.
//
// The cheapest place seldom opens a stop for the sake of the sorties that could then leave from it. So a random share
// of the orders goes to the van first, and the rest may be offered to the assistants first.
func (c *chain) recreate(seed int32, limit search.Score) bool {
	c.retryNear(seed)
	orders := c.loose.orders
	c.sorter.Sort(c.rng, orders)
	c.tryPark(seed)
	var toVan, toAssistant float64
	if c.rng.Chance(0.6) {
		toVan = 0.6 * c.rng.Float64()
	}
	if c.rng.Chance(0.2) {
		toAssistant = c.rng.Float64()
	}
	if c.rent = 0; c.rng.Chance(0.8) {
		c.rent = 0.5 * c.rng.Float64()
	}
	if c.noise = 0; c.rng.Chance(min(0.4, 3/float64(c.in.Tasks))) {
		c.noise = c.legCost * c.rng.Float64()
	}
	eager := c.rng.Chance(0.2)
	rest := orders[:0]
	for _, order := range orders {
		if c.byVan, c.byAssistant = true, false; !c.rng.Chance(toVan) || !c.insertOrder(order, eager) {
			rest = append(rest, order)
		}
	}
	for _, errand := range c.loose.errands {
		if c.byVan, c.byAssistant = false, true; !c.insert(errand, infinity, usualTries) {
			rest = append(rest, errand...)
		}
	}
	c.loose.orders = rest
	again := rest[:0]
	for i, order := range rest {
		if c.hopeless(rest[i:], again, limit) {
			return false
		}
		if c.byVan, c.byAssistant = false, true; c.rng.Chance(toAssistant) && c.insertOrder(order, eager) {
			continue
		}
		if c.byVan = true; !c.insertOrder(order, eager) && c.in.Jobs[order].Weight > 0 {
			again = append(again, order)
		}
	}
	// An order may have lacked only a stop to launch from, which has come since.
	for _, order := range again[:min(len(again), 3)] {
		c.insertOrder(order, eager)
	}
	return true
}

// hopeless reports whether the plan would miss the limit even if the orders that wait all went in for nothing.
func (c *chain) hopeless(waiting, failed []int32, limit search.Score) bool {
	best := c.Score()
	for _, orders := range [2][]int32{waiting, failed} {
		for _, order := range orders {
			left := c.leftOut(order)
			best.Missing, best.Cost = best.Missing-left.Missing, best.Cost-left.Cost-relief*c.legCost
		}
	}
	return !c.small && !best.Less(limit)
}

// retryNear loosens a few of the orders near the seed that the plan leaves out.
func (c *chain) retryNear(seed int32) {
	const looked, most = 30, 8
	retried := 0
	for _, order := range c.in.Near[seed][:min(looked, len(c.in.Near[seed]))] {
		if c.slotOf[order] == none && retried < most && !slices.Contains(c.loose.orders, order) && !slices.Contains(c.loose.backing, order) {
			c.loose.orders, retried = append(c.loose.orders, order), retried+1
		}
	}
}

// tryPark sometimes adds a stop at a parking place near the seed, which no single sortie might pay for.
func (c *chain) tryPark(seed int32) {
	parks := c.parksNear[seed]
	if len(parks) == 0 || len(c.touched) == 0 || !c.rng.Chance(0.3) {
		return
	}
	park, index := parks[c.rng.IntN(len(parks))], c.touched[c.rng.IntN(len(c.touched))]
	r, best := c.slots[index].now, place{way: asStop, cost: infinity, slot: index}
	c.r = r
	for at := int32(1); at <= r.last() && r.van.assistants > 0; at++ {
		if cost := c.legsCost(at, park); cost < best.cost && c.rng.Chance(0.9) {
			best.cost, best.at = cost, at
		}
	}
	if best.at > 0 {
		c.apply(&best, []int32{park}, infinity)
	}
}

// insertOrder leaves an optional order out if its penalty is cheaper, unless eager: several may pay together.
func (c *chain) insertOrder(order int32, eager bool) bool {
	bound := infinity
	if job := &c.in.Jobs[order]; job.Weight == 0 && !eager {
		bound = job.Penalty
	}
	return c.insert([]int32{order}, bound, usualTries)
}

// insert puts orders in the first of their cheapest places that proves valid and costs less than bound.
func (c *chain) insert(orders []int32, bound float64, tries int) bool {
	const neighbours, mostVans = 24, 12
	c.open(tries, bound)
	c.version++
	for _, index := range c.touched {
		c.scanSlot(index, orders)
	}
	if len(c.slots) > 4 {
		near := c.in.Near[orders[0]]
		for _, other := range near[:min(neighbours, len(near))] {
			c.scanSlot(c.slotOf[other], orders)
		}
	}
	if len(c.slots) <= 4 || len(c.places) == 0 && c.byVan && c.byAssistant && math.IsInf(bound, 1) || tries > usualTries {
		for index := range int32(len(c.slots)) {
			c.scanSlot(index, orders)
		}
	}
	first := c.rng.IntN(len(c.vans))
	for i := 0; i < len(c.vans) && (i < mostVans || len(c.places) == 0 && c.byVan); i++ {
		if index := c.freeSlot(c.vans[(first+i)%len(c.vans)]); index != none {
			c.scan(c.slots[index].now, index, orders)
		}
	}
	for i := range c.places {
		if c.apply(&c.places[i], orders, bound) {
			for _, order := range orders {
				c.put(order, c.places[i].slot)
			}
			return true
		}
	}
	return false
}

func (c *chain) scanSlot(index int32, orders []int32) {
	if index == none {
		return
	}
	if s := &c.slots[index]; s.scanned != c.version && !s.now.empty() {
		s.scanned = c.version
		c.scan(s.now, index, orders)
	}
}

// apply makes an insertion, unless it gives the route a new flaw or costs bound or more.
func (c *chain) apply(p *place, orders []int32, bound float64) bool {
	r := c.touch(p.slot)
	before, paid := r.figures, r.price()
	c.count(r, -1)
	made := r.take(p, orders)
	if c.evaluate(r); c.patiently && r.flaws == impatient {
		c.perfect(r, infinity)
	}
	fine := r.flaws&^before.flaws == 0 && r.cost-paid < bound
	if !fine {
		r.giveBack(p, made)
		c.evaluate(r)
		r.figures = before
	}
	c.backward(r)
	c.count(r, 1)
	return fine
}
