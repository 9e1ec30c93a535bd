package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/route"
)

const (
	// mostRetried bounds the jobs that were left out and are tried again in one iteration.
	mostRetried = 15
	// The focus spans focusWidth tasks, and moves on by one every focusDwell iterations.
	focusWidth, focusDwell = 32, 4
	kinChance              = 0.6
)

// ruin removes strings around a task, and makes them pending along with the jobs nearby that are left out.
func (c *chain) ruin() {
	// Tasks are in spatial order, so a focus that sweeps through them keeps the legs in use in the cache.
	if c.focus++; c.focus >= c.in.Tasks*focusDwell {
		c.focus = 0
	}
	seed := int32((c.focus/focusDwell + c.rng.IntN(min(c.in.Tasks, focusWidth))) % c.in.Tasks)
	if left := c.left.jobs; len(left) > 0 && c.rng.Chance(0.5) {
		seed = c.in.Jobs[left[c.rng.IntN(len(left))]].First
	}
	near := c.in.Near[seed]
	if c.served < len(c.in.Jobs) {
		c.retryNear(near)
	}
	// Routes can trade stops only if they may serve them, so the ruin often keeps to those that may serve the seed.
	if c.kin = nil; c.choosy && c.rng.Chance(kinChance) {
		c.kin = &c.in.Jobs[c.in.Nodes[seed].Job]
	}
	if c.routeCount > 0 {
		c.strings.Ruin(c.rng, c, near, float64(c.served)*float64(c.in.Tasks)/float64(len(c.in.Jobs)*c.routeCount))
	}
}

// retryNear makes some of the jobs that are left out pending: those nearby, and all the required ones if they are few.
func (c *chain) retryNear(near []int32) {
	if len(c.left.jobs) <= mostRetried {
		for _, job := range c.left.jobs {
			c.retry(job)
		}
	}
	c.retryAmong(near[:min(len(near), 3*mostRetried)], len(c.pending)+1+c.rng.IntN(mostRetried))
}

func (c *chain) retryAmong(tasks []int32, mostPending int) {
	for _, task := range tasks {
		if c.routeOf[task] == none && len(c.pending) < mostPending {
			c.retry(c.in.Nodes[task].Job)
		}
	}
}

func (c *chain) retry(job int32) {
	if !slices.Contains(c.pending, job) {
		c.leaveOut(&c.in.Jobs[job], -1)
		c.pending = append(c.pending, job)
	}
}

func (c *chain) RouteOf(task int32) int32 {
	k := c.routeOf[task]
	if c.kin != nil && k != none && !c.routes[k].Vehicle.Serves(c.kin) {
		return none
	}
	return k
}

func (c *chain) Removable(k int32) []int32 {
	r := c.routes[k]
	return r.Stops[r.Free() : len(r.Stops)-1]
}

func (c *chain) Cut(k int32, cut lns.Cut) {
	r, stops, first := c.routes[k], c.Removable(k), len(c.pending)
	for _, part := range [2][]int32{stops[cut.First:cut.KeepFirst], stops[cut.KeepLast:cut.Last]} {
		for _, stop := range part {
			c.pull(r, stop)
		}
	}
	gap := r.Free() + cut.First
	c.removePulled(k, first)
	c.slots[k].gap = min(gap, len(c.routes[k].Stops)-1)
}

// pull marks a stop's job as gone and pending, unless it is a reload or its pickup is locked.
func (c *chain) pull(r *route.Route, stop int32) {
	node := &c.in.Nodes[stop]
	if node.Job == none || c.gone[stop] {
		return
	}
	if node.Kind != instance.Order {
		job := &c.in.Jobs[node.Job]
		if r.Locked > 0 && slices.Contains(r.Stops[:r.Free()], job.First) {
			return
		}
		c.gone[job.First], c.gone[job.Second] = true, true
	}
	c.gone[stop], c.pending = true, append(c.pending, node.Job)
}

// removePulled takes the jobs from this index of pending on out of their route.
func (c *chain) removePulled(k int32, first int) {
	old, fresh := c.rewrite(k)
	valid := c.eval.Without(fresh, old, c.gone)
	for _, pulled := range c.pending[first:] {
		job := &c.in.Jobs[pulled]
		c.place(job.First, none)
		if c.gone[job.First] = false; job.Second != none {
			c.place(job.Second, none)
			c.gone[job.Second] = false
		}
	}
	c.served -= len(c.pending) - first
	if c.reload {
		valid = c.dropIdleReloads(fresh, valid)
	}
	c.rewritten(k)
	// Without the triangle inequality a removal can break a route. The rest may then be rebuilt in another order.
	if !valid && (len(c.pending) == first || len(fresh.Stops) > 3*smallTasks) {
		c.spoiled = true
	} else if !valid {
		c.clearRoute(k)
	}
}

// clearRoute removes all that can be removed from a route.
func (c *chain) clearRoute(k int32) {
	first := len(c.pending)
	for _, stop := range c.Removable(k) {
		c.pull(c.routes[k], stop)
	}
	c.removePulled(k, first)
}
