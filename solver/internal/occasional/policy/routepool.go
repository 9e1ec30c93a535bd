package policy

import "slices"

// routePool holds every opening and tail of a fleet that a best plan may need.
type routePool struct {
	*Fleet
	index    int
	forward  *labels
	openings []opening
	// tails are paths from a node, which they don't serve, to the end. Those from the start cost a whole route.
	tails *labels
	// home indexes the tail without orders from each node, or is negative.
	home []int32
}

// opening is what a vehicle does in every scenario. The first of a route pool is to stay at the start.
type opening struct {
	served orderSet
	cost   float64
	// ready is when its tail can leave node.
	ready       float64
	label, node int32
	closed      bool
}

// newRoutePool returns nil if stop, which is asked with the number of labels held, ends it.
func newRoutePool(p *Problem, index int, stop func(held int) bool) *routePool {
	c := &routePool{Fleet: &p.Fleets[index], index: index}
	legs := make([][]Leg, p.end()+1)
	for from := range p.end() {
		for to := range legs {
			legs[from] = append(legs[from], Leg{Cost: infinity})
			if to != from && to != p.start() {
				legs[from][to] = c.Leg(from, to)
			}
		}
	}
	finished := c.listOpenings(p, legs, stop)
	if finished {
		finished = c.listTails(p, legs, func(held int) bool { return stop(held + len(c.forward.all)) })
	}
	if !finished {
		return nil
	}
	return c
}

// quickestHome returns the least time from leaving each node to reaching the end, which need not be by the direct leg.
func quickestHome(p *Problem, legs [][]Leg) []float64 {
	times := slices.Repeat([]float64{infinity}, p.end()+1)
	times[p.end()] = 0
	for again := true; again; {
		again = false
		for from := range p.end() {
			for to, leg := range legs[from] {
				if time := leg.Travel + leg.Work + times[to]; leg.Cost < infinity && time < times[from] {
					times[from] = time
					again = true
				}
			}
		}
	}
	return times
}

func (c *routePool) listOpenings(p *Problem, legs [][]Leg, stop func(held int) bool) bool {
	l := newLabels(c.Limits)
	quickest := quickestHome(p, legs)
	c.forward = l
	l.offer(label{time: c.Shift.Open, cost: c.Fixed, parent: -1, node: int32(p.start())}, -1, -1)
	extend := func(index int32) {
		path := l.all[index]
		if path.time >= p.Reveal && (!p.Parcels || index == 0) {
			return
		}
		for order, leg := range legs[path.node][:len(p.Orders)] {
			if path.served.has(order) || leg.Cost == infinity {
				continue
			}
			free := p.Orders[order].firstStart(path.time+leg.Travel) + leg.Work
			if free < infinity && free+quickest[order] <= c.Shift.Close {
				l.offer(label{path.served | 1<<order, path.cost + leg.Cost, free, index, int32(order)},
					int(path.node), order)
			}
		}
	}
	finished := l.grow(extend, stop)
	if !finished {
		return false
	}
	c.openings = []opening{{ready: max(p.Reveal, c.Shift.Open), node: int32(p.start())}}
	closed := map[orderSet]int{}
	for index := int32(1); int(index) < len(l.all); index++ {
		path := &l.all[index]
		o := opening{path.served, path.cost, max(path.time, p.Reveal), index, path.node, false}
		home := legs[path.node][p.end()]
		if !p.Parcels && o.ready+quickest[o.node] <= c.Shift.Close {
			c.openings = append(c.openings, o)
		}
		// A vehicle that could wait for the news and still get home loses nothing by waiting.
		canWait := !p.Parcels && o.ready+home.Travel <= c.Shift.Close
		tooLate := path.time+home.Travel > c.Shift.Close
		if canWait || tooLate || home.Cost == infinity || !c.getsHome(p, index) {
			continue
		}
		o.cost += home.Cost
		o.closed = true
		if at, known := closed[o.served]; !known {
			closed[o.served] = len(c.openings)
			c.openings = append(c.openings, o)
		} else if o.cost < c.openings[at].cost {
			c.openings[at] = o
		}
	}
	return true
}

func (c *routePool) getsHome(p *Problem, index int32) bool {
	for k, limit := range c.Limits {
		if c.forward.useOf(index)[k]+limit.Use(int(c.forward.all[index].node), p.end()) > limit.Max {
			return false
		}
	}
	return true
}

func (c *routePool) listTails(p *Problem, legs [][]Leg, stop func(held int) bool) bool {
	l := newLabels(c.Limits)
	soonest := max(p.Reveal, c.Shift.Open)
	c.tails = l
	// before offers the paths that lead to a node, where they may start work by a time, and go on as another does.
	before := func(to int, served orderSet, cost float64, parent int32, leavesBy float64) {
		for from := range p.end() {
			leg := legs[from][to]
			if served.has(from) && from < len(p.Orders) || leg.Cost == infinity {
				continue
			}
			arrivesBy := leavesBy
			if to != p.end() {
				arrivesBy = p.Orders[to].lastStart(leavesBy - leg.Work)
			}
			if latest := arrivesBy - leg.Travel; latest >= soonest {
				l.offer(label{served, cost + leg.Cost, -latest, parent, int32(from)}, from, to)
			}
		}
	}
	before(p.end(), 0, 0, -1, c.Shift.Close)
	extend := func(index int32) {
		if path := l.all[index]; int(path.node) != p.start() {
			before(int(path.node), path.served|1<<path.node, path.cost, index, -path.time)
		}
	}
	finished := l.grow(extend, stop)
	if !finished {
		return false
	}
	c.finishTails(p)
	return true
}

// finishTails prices the tails from the start as whole routes, and notes those without orders.
func (c *routePool) finishTails(p *Problem) {
	l := c.tails
	c.home = slices.Repeat([]int32{-1}, p.end())
	for index := range l.all {
		path := &l.all[index]
		if int(path.node) == p.start() {
			path.cost = max(path.cost+c.Fixed, c.MinCost)
		}
		if path.served == 0 {
			c.home[path.node] = int32(index)
		}
	}
	if c.Underway {
		return
	}
	// A vehicle that stays and gets no order doesn't drive at all.
	if c.home[p.start()] < 0 {
		c.home[p.start()] = int32(len(l.all))
		l.all = append(l.all, label{})
		l.uses = append(l.uses, make([]float64, len(c.Limits))...)
	}
	l.all[c.home[p.start()]] = label{time: -infinity, parent: -1, node: int32(p.start())}
	clear(l.useOf(c.home[p.start()]))
}

// follows reports whether a tail from an opening's node keeps the limits after it.
func (c *routePool) follows(o *opening, tail int32) bool {
	for k, limit := range c.Limits {
		if c.forward.useOf(o.label)[k]+c.tails.useOf(tail)[k] > limit.Max {
			return false
		}
	}
	return true
}
