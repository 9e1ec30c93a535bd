package linked

// clock times a stop. The vector scan reads its first four fields, and relies on its size.
type clock struct {
	// departure is the earliest, and latest the last arrival that keeps the rest of the route.
	// The other two repeat those of the stops on either side.
	departure, nextLatest, prevDeparture, latest int32
	// travel is the time of the leg out.
	travel               int32
	open, close, service int32
}

// reaches reports whether the clock allows a leg from one stop to another.
func (c *Solution) reaches(from, to id) bool {
	return c.travel == nil || c.clocks[from].departure+c.travel.at(c.links[from].site, c.links[to].site) <= c.clocks[to].latest
}

// retime mends the clock around the leg that leaves a stop, or spoils the change if the route is now too late.
// Without the triangle inequality even a removal can make it so.
func (c *Solution) retime(from id) {
	if c.travel == nil {
		return
	}
	l, t := &c.links[from], &c.clocks[from]
	t.travel, c.dirtyClocks = c.travel.at(l.site, l.nextSite), append(c.dirtyClocks, from)
	if t.departure+t.travel > c.clocks[l.next].latest {
		c.spoiled = true
		return
	}
	c.pushDepartures(from)
	c.pullLatest(l.next)
}

// timeInserted mends the clock around a task that has gone where there is time for it.
func (c *Solution) timeInserted(task id) {
	l, t := &c.links[task], &c.clocks[task]
	before := &c.clocks[l.prev]
	before.travel, t.travel = c.scan.timeInto[l.prevSite], c.scan.timeOutOf[l.nextSite]
	t.prevDeparture, t.nextLatest = before.departure, c.clocks[l.next].latest
	t.departure, t.latest = max(before.departure+before.travel, t.open)+t.service, min(t.nextLatest-t.travel-t.service, t.close)
	c.dirtyClocks = append(c.dirtyClocks, task)
	c.pushDepartures(task)
	c.pullLatest(task)
}

// pushDepartures sets the departures after a stop's, as far as they change.
func (c *Solution) pushDepartures(stop id) {
	links, clocks, dirty, tasks := c.links, c.clocks, c.dirtyClocks, id(c.tasks)
	t := &clocks[stop]
	for departure := t.departure; ; t.departure = departure {
		arrival := departure + t.travel
		stop = links[stop].next
		t, dirty = &clocks[stop], append(dirty, stop)
		t.prevDeparture, departure = departure, max(arrival, t.open)+t.service
		if departure == t.departure || stop >= tasks {
			break
		}
	}
	c.dirtyClocks = dirty
}

// pullLatest sets the latest arrivals before a stop's, as far as they change.
func (c *Solution) pullLatest(stop id) {
	links, clocks, dirty, tasks := c.links, c.clocks, c.dirtyClocks, id(c.tasks)
	t := &clocks[stop]
	for latest := t.latest; ; t.latest = latest {
		stop = links[stop].prev
		t, dirty = &clocks[stop], append(dirty, stop)
		t.nextLatest, latest = latest, min(latest-t.travel-t.service, t.close)
		if latest == t.latest || stop >= tasks {
			break
		}
	}
	c.dirtyClocks = dirty
}

// wind sets the clock of a route that has just been linked, and reports whether it is in time.
func (c *Solution) wind(route id) bool {
	first, last := c.startOf(route), c.tours[route].last
	for stop := first; stop != last; stop = c.links[stop].next {
		l, t := &c.links[stop], &c.clocks[stop]
		next := &c.clocks[l.next]
		t.travel = c.travel.at(l.site, l.nextSite)
		start := max(t.departure+t.travel, next.open)
		if start > next.close || start+next.service > c.clocks[last].close {
			return false
		}
		next.prevDeparture, next.departure = t.departure, start+next.service
	}
	c.pullLatest(last)
	return true
}
