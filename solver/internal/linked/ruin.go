package linked

import "github.com/lastleg/lastleg/solver/internal/search"

const (
	// minStrings is two, because a ruin of one route seldom finds anything new.
	minStrings = 2
	// maxKept bounds the middle that a hollow string leaves.
	maxKept = 5
)

// The focus spans focusWidth tasks, and moves on by one every focusDwell iterations.
const focusWidth, focusDwell = 32, 4

// ruin removes strings around a task.
func (c *Solution) ruin(rng *search.Rand) {
	// Tasks are in spatial order, so a focus that sweeps through them keeps the legs in use in the cache.
	c.focus++
	if c.focus >= len(c.own)*focusDwell {
		c.focus = 0
	}
	seed := c.focus/focusDwell + rng.IntN(min(len(c.own), focusWidth))
	if seed >= len(c.own) {
		seed -= len(c.own)
	}
	longest := min(c.parameters.longestString, float64(len(c.own))/float64(c.routes))
	wanted := max(minStrings, int(rng.Float64()*(4*c.parameters.removed/(1+longest)-1))+1)
	walk := rng.Chance(c.parameters.walk)
	lists := c.near
	if rng.Chance(c.parameters.timely) {
		lists = c.timely
	}
	near := lists[c.own[seed]]
	for i := 0; i < len(near); i++ {
		task := near[i]
		route := c.links[task].route
		if route == 0 || c.stamps[route] == c.stamp {
			continue
		}
		size, first, share := int(c.summaries[route].size), len(c.pending), rng.Float64()
		share *= 1 - c.parameters.skew*(1-share)
		c.cut(rng, task, size, min(size, 1+int(share*min(float64(size), longest+0.999))))
		wanted--
		if wanted == 0 || c.infeasible {
			return
		}
		if walk {
			near = lists[c.pending[first+rng.IntN(len(c.pending)-first)]]
			i = 0
		}
	}
}

// cut removes this many stops from a task's route: a string around the task, one that keeps its middle, or the
// route's two ends, which frees room where other routes are near.
func (c *Solution) cut(rng *search.Rand, task id, size, count int) {
	links, route, draw := c.links, c.links[task].route, rng.Float64()
	if count == 1 || count == size || draw >= c.parameters.ends+c.parameters.hollow {
		c.removeRun(c.firstOfString(task, rng.IntN(count), count), count)
		return
	}
	front := 1 + rng.IntN(count-1)
	if draw < c.parameters.ends {
		c.removeRun(links[c.startOf(route)].next, front)
		first := c.summaries[route].last
		for range count - front {
			first = links[first].prev
		}
		c.removeRun(first, count-front)
		return
	}
	kept := 1 + rng.IntN(min(size-count, maxKept))
	stop := c.removeRun(c.firstOfString(task, rng.IntN(count+kept), count+kept), front)
	for range kept {
		stop = links[stop].next
	}
	c.removeRun(stop, count-front)
}

// firstOfString returns the first of a number of consecutive stops that hold a task, this far in if the route allows.
func (c *Solution) firstOfString(task id, offset, count int) id {
	links := c.links
	tasks := id(c.tasks)
	first := task
	last := task
	for count--; count > offset && links[last].next < tasks; count-- {
		last = links[last].next
	}
	for ; count > 0 && links[first].prev < tasks; count-- {
		first = links[first].prev
	}
	return first
}

// removeRun makes consecutive stops pending, and returns the one that followed them.
func (c *Solution) removeRun(first id, count int) id {
	links, pending, dirty := c.links, c.pending, c.dirty
	before, route, stop := links[first].prev, links[first].route, first
	load, legs := int32(0), int64(0)
	for range count {
		l := &links[stop]
		pending = append(pending, int32(stop))
		dirty = append(dirty, stop)
		load += l.demand
		legs += int64(l.leg)
		l.route = 0
		l.leg = noLeg
		l.legIn = noLeg
		stop = l.next
	}
	c.pending = pending
	c.dirty = dirty
	c.cost -= legs
	c.resize(route, -count, -load)
	c.join(before, stop)
	c.retime(before)
	c.gaps = append(c.gaps, before)
	return stop
}
