package linked

// span times a whole route. It drives and serves for busy, can end at ready at the soonest, and must begin by beginBy.
type span struct{ busy, ready, beginBy int32 }

func (s span) duration() int32 { return max(s.busy, s.ready-s.beginBy) }

// measure sets a route's span from its legs, or spoils the change if it is too late or too long.
func (c *Solution) measure(route id) {
	t, links, clocks := &c.tours[route], c.links, c.clocks
	k := &c.kinds[t.kind]
	s := span{ready: k.open, beginBy: k.close}
	for stop := c.startOf(route); stop != t.last && t.size > 0; {
		travel := clocks[stop].travel
		stop = links[stop].next
		at := &clocks[stop]
		start := max(s.ready+travel, at.open)
		if start > min(at.close, k.close-at.service) {
			c.spoiled = true
			return
		}
		s = span{s.busy + travel + at.service, start + at.service, min(s.beginBy, at.close-travel-s.busy)}
	}
	c.spoiled = c.spoiled || s.duration() > k.longest
	c.setSpan(route, s)
}

func (c *Solution) setSpan(route id, s span) {
	t := &c.tours[route]
	if t.span = s; c.spanned {
		t.spare = c.kinds[t.kind].longest - s.busy
	}
}

// spanWith returns the span of a stop's route with the task that the scan is aimed at after it. It errs on the long side
// where the task is a shortcut.
func (c *Solution) spanWith(after id) span {
	s, l, t := &c.scan, &c.links[after], &c.clocks[after]
	before, old := int32(0), c.tours[l.route].span
	for stop := after; c.isTask(stop); {
		service := c.clocks[stop].service
		stop = c.links[stop].prev
		before += service + c.clocks[stop].travel
	}
	there, onward := s.timeInto[l.site], s.service+s.timeOutOf[l.nextSite]
	rest := onward + old.busy - before - t.travel
	earliest, latest := max(t.departure+there, s.open), min(t.nextLatest-onward, s.close)
	return span{before + there + rest, max(old.ready, earliest+rest), min(old.beginBy, latest-there-before)}
}

// mostTimed bounds the places whose spans are worked out for one task.
const mostTimed = 5

// leastInSpan goes on from a scan's least key to the first place within bound that keeps the longest duration. The scan
// itself knows nothing of waiting.
func (c *Solution) leastInSpan(least key, bound int64) place {
	for tried := 1; least.units() <= min(bound, nowhereCost-1); tried++ {
		after := c.scan.after(least)
		if s := c.spanWith(after); s.duration() <= c.kinds[c.tours[c.links[after].route].kind].longest {
			return place{cost: least.units(), after: after, span: s}
		} else if tried == mostTimed {
			break
		}
		least = c.leastBut(after)
	}
	return place{cost: nowhereCost}
}
