package samestop

import "slices"

// place is one way of adding orders to the plan.
type place struct {
	cost float64
	// slot is none for a new tour of the van.
	slot, van int32
	// The orders join the call at, or make a new call before it. Either way host is where the van then stands.
	at    int
	joins bool
	host  int32
}

// scanner is the state of one look for the cheapest place.
type scanner struct {
	best place
	// second is the cost of the next best place. bar is what a place must beat to be of interest: the best, or with
	// regret the second.
	second, bar float64
	added       goods
	manner

	scans   uint64
	nearby  []int32
	members []int32
	bundle  goods
}

// manner is how places are judged.
type manner struct {
	// blink is the chance of overlooking a place, and noise the most that is added to or taken from its cost.
	blink, noise float64
	// regret finds the cost of the second best place too, and robotsFirst takes any sortie over any stop.
	regret, robotsFirst bool
	// rehosts lets an order take over as the host of a call, or move the call to a parking place.
	rehosts bool
	// eager leaves fixed costs and penalties out, which one order alone may not be worth.
	eager bool
	// everywhere looks in every tour, not just those nearby, and takes no short cuts.
	everywhere bool
}

// roles is a set of the ways in which an order may be served.
type roles uint8

const (
	asStop roles = 1 << iota
	asSortie
	fromParking
	anyRole = asStop | asSortie | fromParking
)

func (b *board) beginScan(added goods, bar float64) {
	b.best, b.second, b.bar, b.added = place{cost: infinity}, infinity, bar, added
}

func (b *board) found() bool { return b.best.cost < infinity }

// consider prices a visit in place of a tour's calls from first up to last.
func (b *board) consider(t *tour, k int32, first, last int, at *visit) {
	cost := t.priceWith(first, last, at, &b.added) - t.price - b.waived(t, at)
	if b.noise > 0 {
		cost += b.noise * (2*b.rng.Float64() - 1)
	}
	if !(cost < b.bar) || b.blink > 0 && b.rng.Chance(b.blink) {
		return
	}
	if cost < b.best.cost {
		b.second, b.best = b.best.cost, place{cost, k, int32(t.van.Index), first, last > first, at.host}
	} else {
		b.second = cost
	}
	if b.regret {
		b.bar = smaller(b.bar, b.second)
	} else {
		b.bar = cost
	}
}

// waived returns the fixed costs that an eager scan overlooks.
func (b *board) waived(t *tour, at *visit) (cost float64) {
	if !b.eager {
		return 0
	}
	if t.empty() {
		cost = t.van.Rates.Fixed
	}
	return cost + t.van.crew.Rates.Fixed*float64(max(0, int(at.sorties)-t.robots))
}

// discount is the most by which a place may come out cheaper than its visit and legs.
func (b *board) discount(t *tour) float64 { return t.van.idling*t.waiting + b.noise }

// toursNear lists the slots worth scanning for an order, and after them, as -1 - van, the vans that have a unit free.
func (b *board) toursNear(order int32) []int32 {
	const fewTours, neighbours, fewVans = 8, 40, 8
	b.scans++
	b.nearby = b.nearby[:0]
	if b.everywhere || len(b.slots) <= fewTours {
		for k := range b.slots {
			b.list(int32(k))
		}
	} else {
		near := b.in.Near[order]
		for _, other := range near[:min(len(near), neighbours)] {
			b.list(b.slotOf[other])
		}
		for _, k := range b.touched {
			b.list(k)
		}
	}
	first, left := 0, len(b.vans)
	if len(b.vans) > fewVans && !b.everywhere {
		first, left = b.rng.IntN(len(b.vans)), fewVans
	}
	for i := 0; i < len(b.vans) && left > 0; i++ {
		if first == len(b.vans) {
			first = 0
		}
		if v := &b.vans[b.preferred[first]]; b.used[v.Index] < v.Count && v.takes(order) {
			b.nearby, left = append(b.nearby, int32(-1-v.Index)), left-1
		}
		first++
	}
	return b.nearby
}

func (b *board) list(k int32) {
	if k != none && b.slots[k].met != b.scans && !b.slots[k].tour.empty() {
		b.slots[k].met, b.nearby = b.scans, append(b.nearby, k)
	}
}

// listed returns the tour and slot of an entry of toursNear.
func (b *board) listed(entry int32) (*tour, int32) {
	if entry < 0 {
		return &b.blanks[-1-entry], none
	}
	return b.slots[entry].tour, entry
}

// scan looks for an order's cheapest place below the bar.
func (b *board) scan(order int32, allowed roles, bar float64) bool {
	b.beginScan(goodsOf(&b.in.Loads, order), bar)
	tours := b.toursNear(order)
	// Sorties come first: they tend to be cheaper than any stop, which then needs no look.
	for i := 0; i < len(tours) && allowed&asSortie != 0; i++ {
		if t, k := b.listed(tours[i]); t.van.crew.Count > 0 && t.mayHold(&b.added) {
			b.scanCalls(t, k, order)
		}
	}
	if b.robotsFirst && b.found() {
		return true
	}
	for _, entry := range tours {
		t, k := b.listed(entry)
		if allowed&asStop != 0 && t.van.drives(order) {
			at := t.van.stopAt(order)
			b.scanGaps(t, k, &at)
		}
		for i := 0; i < len(b.parking[order]) && allowed&fromParking != 0; i++ {
			if at := t.van.stopAt(b.parking[order][i]); t.van.launch(&at, order) {
				b.scanGaps(t, k, &at)
			}
		}
	}
	return b.found()
}

// scanCalls tries an order in each call of a tour that is within the robots' reach.
func (b *board) scanCalls(t *tour, k, order int32) {
	v, first, last := t.van, 1, len(t.hosts)-1
	if v.launchesAt(v.Start) {
		first--
	}
	if v.launchesAt(v.End) {
		last++
	}
	distance, discount := v.crew.Distance, b.discount(t)
	radius := smaller(v.crew.Radius, v.crew.Range) / distance.Scale
	for i := first; i < last; i++ {
		if distance.RawInto(order, t.hosts[i]) > radius && !b.small {
			continue
		}
		c := &t.calls[i]
		if at := c.visit; v.launch(&at, order) && at.cost-c.cost-discount < b.bar {
			b.consider(t, k, i, i+1, &at)
		}
		if b.rehosts && t.movable(i) && int(c.sorties) < v.crew.Count {
			b.scanHosts(t, k, i, order)
		}
	}
}

// scanHosts tries an order as the host of a call, and the call with it at a parking place.
func (b *board) scanHosts(t *tour, k int32, i int, order int32) {
	b.members = append(t.ordersOf(i, b.members[:0]), order)
	b.tryHost(t, k, i, order)
	for _, host := range b.parking[order] {
		b.tryHost(t, k, i, host)
	}
}

func (b *board) tryHost(t *tour, k int32, i int, host int32) {
	v, c := t.van, &t.calls[i]
	detour := v.Cost.At(t.hosts[i-1], host) + v.Cost.At(host, t.hosts[i+1]) - c.inward.cost - t.calls[i+1].inward.cost
	if at, ok := v.gather(host, b.members); ok && detour+at.cost-c.cost-b.discount(t) < b.bar {
		b.consider(t, k, i, i+1, &at)
	}
}

// scanGaps tries a visit between each two calls of a tour.
func (b *board) scanGaps(t *tour, k int32, at *visit) {
	floor := at.cost - b.discount(t)
	// A detour seldom has a negative cost.
	if floor >= b.bar && !b.everywhere || !t.mayHold(&b.added) {
		return
	}
	cost, hosts := t.van.Cost, t.hosts
	for i := t.locked + 1; i < len(hosts); i++ {
		detour := (cost.RawInto(at.host, hosts[i-1])+cost.Raw(at.host, hosts[i]))*cost.Scale - t.calls[i].inward.cost
		if floor+detour < b.bar {
			b.consider(t, k, i, i, at)
		}
	}
}

// scanVisit looks for the cheapest place below the bar for a new call, at a host that is among its orders or is a
// parking place.
func (b *board) scanVisit(host int32, orders []int32, bar float64) bool {
	b.bundle.sum(&b.in.Loads, orders)
	b.beginScan(b.bundle, bar)
	var gathered *van
	var at visit
	possible := false
	for _, entry := range b.toursNear(orders[0]) {
		t, k := b.listed(entry)
		if t.van != gathered {
			gathered = t.van
			at, possible = t.van.gather(host, orders)
		}
		if possible {
			b.scanGaps(t, k, &at)
		}
	}
	return b.found()
}

// occupy puts orders in a place that a scan found for them.
func (b *board) occupy(p place, orders ...int32) {
	k := p.slot
	if k == none {
		k = b.freeSlot()
	}
	t, last := b.edit(k), p.at
	if p.slot == none {
		t.clear(&b.vans[p.van])
	}
	if b.members = b.members[:0]; p.joins {
		b.members, last = t.ordersOf(p.at, b.members), last+1
	}
	b.members = slices.DeleteFunc(append(b.members, orders...), func(order int32) bool { return order == p.host })
	at, possible := t.van.gather(p.host, b.members)
	at.sorties = int32(len(b.members))
	t.put(p.at, last, at, b.members)
	for _, order := range orders {
		b.assign(order, k)
	}
	b.spoiled = !b.edited(k) || !possible || b.spoiled
}
