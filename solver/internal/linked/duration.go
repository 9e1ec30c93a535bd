package linked

// durationSegment times a whole route. It drives and serves for busy, can end at ready at the soonest, and must begin
// by beginBy.
type durationSegment struct{ busy, ready, beginBy int32 }

func (s durationSegment) duration() int32 { return max(s.busy, s.ready-s.beginBy) }

// measure sets a route's duration from its legs, or makes the change infeasible if it is too late or too long.
func (c *Solution) measure(route id) {
	t, links, times := &c.summaries[route], c.links, c.times
	k := &c.types[t.vehicleType]
	s := durationSegment{ready: k.open, beginBy: k.close}
	for stop := c.startOf(route); stop != t.last && t.size > 0; {
		travel := times[stop].travel
		stop = links[stop].next
		at := &times[stop]
		start := max(s.ready+travel, at.open)
		if start > min(at.close, k.close-at.service) {
			c.infeasible = true
			return
		}
		s = durationSegment{s.busy + travel + at.service, start + at.service, min(s.beginBy, at.close-travel-s.busy)}
	}
	c.infeasible = c.infeasible || s.duration() > k.longest
	c.setDuration(route, s)
}

func (c *Solution) setDuration(route id, s durationSegment) {
	t := &c.summaries[route]
	t.durationSegment = s
	if c.hasMaxDuration {
		t.spare = c.types[t.vehicleType].longest - s.busy
	}
}

// durationWith returns the duration of a stop's route with the task that the scan is aimed at after it. It errs on the
// long side where the task is a shortcut.
func (c *Solution) durationWith(after id) durationSegment {
	s, l, t := &c.scan, &c.links[after], &c.times[after]
	before, old := int32(0), c.summaries[l.route].durationSegment
	for stop := after; c.isTask(stop); {
		service := c.times[stop].service
		stop = c.links[stop].prev
		before += service + c.times[stop].travel
	}
	there, onward := s.timeInto[l.site], s.service+s.timeOutOf[l.nextSite]
	rest := onward + old.busy - before - t.travel
	earliest, latest := max(t.departure+there, s.open), min(t.nextLatest-onward, s.close)
	return durationSegment{before + there + rest, max(old.ready, earliest+rest), min(old.beginBy, latest-there-before)}
}

// maxTimed bounds the positions whose durations are worked out for one task.
const maxTimed = 5

// cheapestInDuration goes on from a scan's least key to the first position within bound that keeps the longest
// duration. The scan itself knows nothing of waiting.
func (c *Solution) cheapestInDuration(least key, bound int64) position {
	for tried := 1; least.units() <= min(bound, nowhereCost-1); tried++ {
		after := c.scan.after(least)
		if s := c.durationWith(after); s.duration() <= c.types[c.summaries[c.links[after].route].vehicleType].longest {
			return position{cost: least.units(), after: after, durationSegment: s}
		} else if tried == maxTimed {
			break
		}
		least = c.leastBut(after)
	}
	return position{cost: nowhereCost}
}
