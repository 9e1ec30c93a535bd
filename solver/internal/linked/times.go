package linked

// stopTimes times a stop. The vector scan reads its first four fields, and relies on its size.
type stopTimes struct {
	// departure is the earliest, and latest the last arrival that keeps the rest of the route.
	// The other two repeat those of the stops on either side.
	departure, nextLatest, prevDeparture, latest int32
	// travel is the time of the leg out.
	travel               int32
	open, close, service int32
}

// reaches reports whether the schedule allows a leg from one stop to another.
func (c *Solution) reaches(from, to id) bool {
	return c.travel == nil ||
		c.times[from].departure+c.travel.at(c.links[from].site, c.links[to].site) <= c.times[to].latest
}

// retime mends the schedule around the leg that leaves a stop, or makes the change infeasible if the route is now too
// late. Without the triangle inequality even a removal can make it so.
func (c *Solution) retime(from id) {
	if c.travel == nil {
		return
	}
	l, t := &c.links[from], &c.times[from]
	t.travel = c.travel.at(l.site, l.nextSite)
	c.dirtyTimes = append(c.dirtyTimes, from)
	if t.departure+t.travel > c.times[l.next].latest {
		c.infeasible = true
		return
	}
	c.pushDepartures(from)
	c.pullLatest(l.next)
}

// timeInserted mends the schedule around a task that has gone where there is time for it.
func (c *Solution) timeInserted(task id) {
	l, t := &c.links[task], &c.times[task]
	before := &c.times[l.prev]
	before.travel = c.scan.timeInto[l.prevSite]
	t.travel = c.scan.timeOutOf[l.nextSite]
	t.prevDeparture = before.departure
	t.nextLatest = c.times[l.next].latest
	t.departure = max(before.departure+before.travel, t.open) + t.service
	t.latest = min(t.nextLatest-t.travel-t.service, t.close)
	c.dirtyTimes = append(c.dirtyTimes, task)
	c.pushDepartures(task)
	c.pullLatest(task)
}

// pushDepartures sets the departures after a stop's, as far as they change.
func (c *Solution) pushDepartures(stop id) {
	links := c.links
	times := c.times
	dirty := c.dirtyTimes
	tasks := id(c.tasks)
	t := &times[stop]
	for departure := t.departure; ; t.departure = departure {
		arrival := departure + t.travel
		stop = links[stop].next
		t, dirty = &times[stop], append(dirty, stop)
		t.prevDeparture = departure
		departure = max(arrival, t.open) + t.service
		if departure == t.departure || stop >= tasks {
			break
		}
	}
	c.dirtyTimes = dirty
}

// pullLatest sets the latest arrivals before a stop's, as far as they change.
func (c *Solution) pullLatest(stop id) {
	links := c.links
	times := c.times
	dirty := c.dirtyTimes
	tasks := id(c.tasks)
	t := &times[stop]
	for latest := t.latest; ; t.latest = latest {
		stop = links[stop].prev
		t, dirty = &times[stop], append(dirty, stop)
		t.nextLatest = latest
		latest = min(latest-t.travel-t.service, t.close)
		if latest == t.latest || stop >= tasks {
			break
		}
	}
	c.dirtyTimes = dirty
}

// propagate sets the schedule of a route that has just been linked, and reports whether it is in time.
func (c *Solution) propagate(route id) bool {
	first, last := c.startOf(route), c.summaries[route].last
	for stop := first; stop != last; stop = c.links[stop].next {
		l, t := &c.links[stop], &c.times[stop]
		next := &c.times[l.next]
		t.travel = c.travel.at(l.site, l.nextSite)
		start := max(t.departure+t.travel, next.open)
		if start > next.close || start+next.service > c.times[last].close {
			return false
		}
		next.prevDeparture = t.departure
		next.departure = start + next.service
	}
	c.pullLatest(last)
	return true
}
