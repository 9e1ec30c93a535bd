package branchprice

import (
	"context"
	"errors"
	"slices"
)

// A plan costs at least the Lagrangian bound plus the reduced cost of any one of its routes. So a route whose reduced
// cost is not under the gap between that bound and the cutoff is in no better plan.

// retryShare is how far the gap must have shrunk before a reduction is tried again.
const retryShare = 0.75

// reduce removes the arcs that no better plan uses, and gives the node a pool if the routes left are few enough to
// list. It reports whether it did that.
func (t *tree) reduce(ctx context.Context, at *node, duals *prices, gap float64) (listed bool, err error) {
	if at.listed {
		useless := func(c *column) bool { return duals.reducedCost(t.networks[c.fleet], c, gap) >= gap }
		var pool []*column
		for _, c := range at.pool {
			if !useless(c) {
				pool = append(pool, c)
			}
		}
		at.pool = pool
		t.master.removeColumns(func(_ int, c *column) bool { return useless(c) })
		return false, nil
	}
	if gap > retryShare*at.reducedAt {
		return false, nil
	}
	at.reducedAt = gap
	at.arcs = slices.Clone(at.arcs)
	var pool []*column
	listed = gap < t.unlistableGap
	for f, n := range t.networks {
		arcs, err := t.pricer.usefulArcs(ctx, n, duals, gap)
		if err == nil {
			at.arcs[f] = arcs
			if listed {
				var routes []*column
				routes, err = t.pricer.listRoutes(ctx, gap, t.limits.listingLimit-len(pool))
				pool = append(pool, routes...)
			}
		}
		if errors.Is(err, errTooManyLabels) {
			listed = false
			t.unlistableGap = min(t.unlistableGap, retryShare*gap)
		} else if err != nil {
			return false, err
		}
	}
	if listed {
		t.movePoolIn(at, pool, duals)
	} else {
		allows := t.allowedColumns(at)
		t.master.removeColumns(func(_ int, c *column) bool { return !allows(c) })
	}
	return listed, nil
}

// usefulArcs returns the arcs of the routes whose reduced cost is under the gap. It leaves the backward side with a
// completion for each such route from each of its stops.
func (p *pricer) usefulArcs(ctx context.Context, n *network, duals *prices, gap float64) ([]int32, error) {
	p.prepare(n, duals, exact)
	if err := p.meet(ctx); err != nil {
		return nil, err
	}
	// Past the meeting point, the forward labels are all that a backward one could be joined to.
	ahead := &p.sides[forward]
	back := &p.sides[backward]
	promising := func(id int32, by *step) bool { return p.completes(back, id, by, gap) }
	for len(back.queue) > 0 {
		if err := p.advance(ctx, back, promising); err != nil {
			return nil, err
		}
	}
	useful := make([]bool, len(n.cost))
	promising = func(id int32, by *step) bool {
		completes := p.completes(ahead, id, by, gap)
		useful[by.arc] = useful[by.arc] || completes
		return completes
	}
	p.restart(ahead)
	for len(ahead.queue) > 0 {
		if err := p.advance(ctx, ahead, promising); err != nil {
			return nil, err
		}
	}
	var arcs []int32
	for from, steps := range ahead.steps {
		for i := range steps {
			by := &steps[i]
			for k := 0; int(by.to) == n.depot && k < len(ahead.settled[from]) && !useful[by.arc]; k++ {
				promising(ahead.settled[from][k].label, by)
			}
			if useful[by.arc] {
				arcs = append(arcs, by.arc)
			}
		}
		ahead.steps[from] = slices.DeleteFunc(steps, func(by step) bool { return !useful[by.arc] })
	}
	return arcs, nil
}

// allowedColumns returns a test of whether a column keeps to a node's arcs and to the memories.
func (t *tree) allowedColumns(at *node) func(*column) bool {
	allowed := make([][]bool, len(t.networks))
	for f, n := range t.networks {
		allowed[f] = make([]bool, len(n.cost))
		for _, arc := range at.arcs[f] {
			allowed[f][arc] = true
		}
	}
	return func(c *column) bool {
		n := t.networks[c.fleet]
		for from, to := range arcsOf(c.path, n.depot) {
			if !allowed[c.fleet][n.arc(from, to)] {
				return false
			}
		}
		return t.pricer.keepsToMemories(c)
	}
}
