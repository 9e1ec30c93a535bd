package fleet

import (
	"cmp"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
)

// construct inserts the jobs that the plan leaves out, as far as time allows. The most important go first and, among
// equals, those that are dearest alone, so that routes grow from their far ends.
func (c *chain) construct(run *search.Run) {
	var waiting []int32
	for job := range int32(len(c.in.Jobs)) {
		if job%256 == 0 && run.Expired() {
			break
		}
		if c.routeOf[c.in.Jobs[job].First] == none {
			c.aloneCost(job)
			waiting = append(waiting, job)
		}
	}
	slices.SortStableFunc(waiting, func(a, b int32) int {
		return cmp.Or(cmp.Compare(c.in.Jobs[b].Weight, c.in.Jobs[a].Weight), cmp.Compare(c.alone[b], c.alone[a]))
	})
	for i, index := range waiting {
		if i%16 == 0 && run.Expired() {
			break
		}
		// Optional jobs go in at any price, since they may pay only together. prune takes out those that don't.
		if place, found := c.cheapestPlace(index, infinity); found {
			c.leaveOut(&c.in.Jobs[index], -1)
			c.insert(&c.in.Jobs[index], place)
		}
		c.Keep()
	}
	c.recount()
	c.prune(run)
	for _, job := range waiting {
		c.noteLeft(job)
	}
}

// prune leaves out each optional job, and each route of them, that costs more than its penalties.
func (c *chain) prune(run *search.Run) {
	try := func(remove func()) {
		before := c.Score()
		remove()
		for _, job := range c.pending {
			c.leaveOut(&c.in.Jobs[job], 1)
		}
		if c.closeLadder(); !c.spoiled && c.Score().Beats(before) {
			c.Keep()
		} else {
			c.Undo()
		}
	}
	for i := 0; i < len(c.in.Jobs) && c.optional && (i%16 > 0 || !run.Expired()); i++ {
		if job := &c.in.Jobs[i]; job.Weight == 0 && c.routeOf[job.First] != none {
			if k := c.routeOf[job.First]; slices.Contains(c.Removable(k), job.First) {
				try(func() { c.pull(c.routes[k], job.First); c.removePulled(k, 0) })
			}
		}
	}
	for k := int32(0); int(k) < len(c.routes) && c.optional && !run.Expired(); k++ {
		if !c.routes[k].Empty() {
			try(func() { c.clearRoute(k) })
		}
	}
}
