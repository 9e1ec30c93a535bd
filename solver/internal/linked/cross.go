package linked

import "github.com/lastleg/lastleg/solver/internal/search"

// crossGaps reconnects the ends of two gaps the other way: two routes trade their tails, or one turns round the
// stretch between. Insertion moves a few stops at a time, so long routes would otherwise never do either.
func (c *Solution) crossGaps(rng *search.Rand) {
	first := rng.IntN(len(c.gaps))
	second := first + 1 + rng.IntN(len(c.gaps)-1)
	if second >= len(c.gaps) {
		second -= len(c.gaps)
	}
	a, b := c.gaps[first], c.gaps[second]
	switch routeA, routeB := c.links[a].route, c.links[b].route; {
	case routeA == 0 || routeB == 0 || a == b:
	case routeA != routeB && c.reversible && rng.Chance(0.5):
		c.joinHeads(a, b)
	case routeA != routeB:
		c.tradeTails(a, b)
	case c.reversible:
		c.turnBetween(a, b)
	}
}

// tailAfter returns the number of stops after one in its route, their load, and the types that may serve them all.
func (c *Solution) tailAfter(stop id) (size int, load int32, types uint32) {
	types = ^types
	for stop = c.links[stop].next; c.isTask(stop); stop = c.links[stop].next {
		size++
		load += c.links[stop].demand
		types &= c.links[stop].types
	}
	return size, load, types
}

// tradeTails makes the stops after a follow b, and the other way round, if there is time and room.
func (c *Solution) tradeTails(a, b id) {
	routeA := c.links[a].route
	routeB := c.links[b].route
	tailA := c.links[a].next
	tailB := c.links[b].next
	if !c.reaches(a, tailB) || !c.reaches(b, tailA) {
		return
	}
	sizeA, loadA, typesA := c.tailAfter(a)
	sizeB, loadB, typesB := c.tailAfter(b)
	if c.summaries[routeA].room < loadB-loadA || c.summaries[routeB].room < loadA-loadB ||
		typesB&c.summaries[routeA].typeBit == 0 || typesA&c.summaries[routeB].typeBit == 0 {
		return
	}
	c.resize(routeA, sizeB-sizeA, loadB-loadA)
	c.resize(routeB, sizeA-sizeB, loadA-loadB)
	c.attach(a, tailB)
	c.attach(b, tailA)
}

// attach makes a stop and all that follows it the tail of another's route.
func (c *Solution) attach(head, tail id) {
	route := c.links[head].route
	c.join(head, tail)
	for ; c.isTask(tail); tail = c.links[tail].next {
		c.links[tail].route = route
		c.dirty = append(c.dirty, tail)
	}
	c.links[tail].route = route
	c.summaries[route].last = tail
	c.dirty = append(c.dirty, tail)
	if c.links[tail].site != c.types[c.summaries[route].vehicleType].depot {
		c.endAtDepot(route)
	}
	c.retime(head)
}

// joinHeads joins the stops up to a to those up to b, and the two tails likewise, if there is room.
func (c *Solution) joinHeads(a, b id) {
	routeA, routeB := c.links[a].route, c.links[b].route
	_, tailA, _ := c.tailAfter(a)
	_, tailB, _ := c.tailAfter(b)
	if headB := c.loadOf(
		routeB,
	) - tailB; c.summaries[routeA].room < headB-tailA ||
		c.summaries[routeB].room < tailA-headB {
		return
	}
	start, beyond := c.startOf(routeB), c.links[b].next
	c.turn(start, c.links[c.summaries[routeB].last].prev)
	if !c.isTask(beyond) {
		beyond = start
	}
	c.tradeTails(a, beyond)
	c.gaps = append(c.gaps, beyond)
}

// turnBetween turns round the stops after one of two in a route, up to the other.
func (c *Solution) turnBetween(a, b id) {
	stop := c.links[a].next
	for stop != b && c.isTask(stop) {
		stop = c.links[stop].next
	}
	if stop != b {
		a, b = b, a
	}
	c.gaps = append(c.gaps, c.links[a].next)
	c.turn(a, b)
}

// turn reverses the stops after before, up to last, in a route whose legs cost the same both ways.
func (c *Solution) turn(before, last id) {
	if before == last {
		return
	}
	links := c.links
	first, after := links[before].next, links[last].next
	// Each stop takes over the leg that led to it, and the first the one that left the last.
	for stop, leg := first, links[last].leg; stop != after; stop = links[stop].prev {
		l := &links[stop]
		l.next, l.prev = l.prev, l.next
		l.nextSite, l.prevSite = l.prevSite, l.nextSite
		l.legIn = l.leg
		l.leg, leg = leg, l.leg
		c.dirty = append(c.dirty, stop)
	}
	c.join(before, last)
	c.join(first, after)
}

// splitRoute gives the stops after one a route of their own.
func (c *Solution) splitRoute(rng *search.Rand, stop id) {
	if !c.isTask(stop) || c.links[stop].route == 0 || !c.isTask(c.links[stop].next) {
		return
	}
	if own := c.spareSingleton(c.links[stop].next, rng.IntN(min(2, len(c.types)))); own != nil {
		c.tradeTails(stop, c.startOf(c.emptyRoute(own.vehicleType)))
	}
}
