package policy

import (
	"cmp"
	"context"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/mip"
)

// gapSearch searches the plans whose excess over the Lagrangian bound is less than a gap.
type gapSearch struct {
	*Problem
	ctx     context.Context //nolint:containedctx // It lasts for one search.
	pricers []*pricer
	worth   prices
	// gap shrinks with each plan that is found.
	gap, tolerance float64
	routes         []Route
	found          bool
	effort         *Effort
	stopped        bool

	// candidates lists each fleet's openings within the gap, the least excess first, and staying has its other one.
	candidates [][]candidate
	staying    []candidate
	// chosen is the first stage so far.
	chosen []choice
	held   int
	recourseSearch
}

// candidate is an opening with its excess over the best of its fleet.
type candidate struct {
	*opening
	pricer *pricer
	excess float64
	// candidateTails lists its tails by scenario, once they are needed.
	candidateTails [][]candidateTail
}

// candidateTail is a tail with its excess over the best that the opening has in that scenario.
type candidateTail struct {
	served orderSet
	excess float64
	tail   int32
}

// choice is an opening that count vehicles take.
type choice struct {
	*candidate
	count int
}

// maxCandidateTails bounds the tails that are kept for later first stages, at about 200 MB.
const maxCandidateTails = 8 << 20

// run searches up to a gap, and reports whether it finished.
func (c *gapSearch) run(gap float64) bool {
	c.gap = gap
	c.candidates = nil
	c.staying = nil
	c.held = 0
	for _, m := range c.pricers {
		m.reprice(c.worth, gap)
		lowest := m.minValue(m.best(1))
		var within []candidate
		for i := 1; i < len(m.openings); i++ {
			if value := m.value(&m.openings[i], lowest+gap); value < lowest+gap {
				within = append(within, candidate{opening: &m.openings[i], pricer: m, excess: value - lowest})
			}
		}
		slices.SortStableFunc(within, func(a, b candidate) int { return cmp.Compare(a.excess, b.excess) })
		c.candidates = append(c.candidates, within)
		c.staying = append(c.staying, candidate{
			opening: &m.openings[0], pricer: m, excess: m.value(&m.openings[0], infinity) - lowest,
		})
	}
	c.chooseFleet(0, 0, 0)
	return !c.stopped
}

func (c *gapSearch) chooseFleet(fleet int, served orderSet, excess float64) {
	if fleet == len(c.pricers) {
		c.finishFirstStage(served, excess)
	} else {
		c.choose(fleet, c.pricers[fleet].Count, c.candidates[fleet], served, excess)
	}
}

// choose gives the vehicles that a fleet has left some of these openings, in their order. The others stay.
func (c *gapSearch) choose(fleet, left int, candidates []candidate, served orderSet, excess float64) {
	if left == 0 {
		c.chooseFleet(fleet+1, served, excess)
		return
	}
	stay := &c.staying[fleet]
	depth := len(c.chosen)
	if total := excess + float64(left)*stay.excess; total < c.gap {
		c.chosen = append(c.chosen, choice{stay, left})
		c.chooseFleet(fleet+1, served, total)
	}
	for i := range candidates {
		next := &candidates[i]
		if excess+next.excess+float64(left-1)*min(next.excess, stay.excess) >= c.gap {
			break
		}
		c.countNode()
		if c.stopped {
			break
		}
		if next.served&served == 0 {
			c.chosen = append(c.chosen[:depth], choice{next, 1})
			c.choose(fleet, left-1, candidates[i+1:], served|next.served, excess+next.excess)
		}
	}
	c.chosen = c.chosen[:depth]
}

// countNode notes a node of the search, and now and then whether time is up.
func (c *gapSearch) countNode() {
	c.effort.Nodes++
	if c.effort.Nodes%4096 == 0 && mip.Due(c.ctx) {
		c.stopped = true
	}
}

// finishFirstStage finds the best recourse of each scenario, as long as they leave the plan within the gap.
func (c *gapSearch) finishFirstStage(served orderSet, excess float64) {
	c.effort.FirstStages++
	open := orderSet(1<<len(c.Orders)-1) &^ served
	floors := c.floors[:0]
	for s := range c.Scenarios {
		floors = append(floors, c.floor(s, open, c.gap-excess))
		c.floors = floors
		excess += floors[s]
		if excess >= c.gap {
			return
		}
	}
	picked := make([][]pick, len(c.Scenarios))
	for s := range c.Scenarios {
		lowest, found := c.bestRecourse(s, open, c.gap-excess+floors[s])
		if !found || c.stopped {
			return
		}
		picked[s] = slices.Clone(c.bestPicks)
		excess = excess + lowest - floors[s]
	}
	c.gap = excess - c.tolerance
	c.found = true
	c.routes = c.routesOf(picked)
}

// candidateTailsOf lists the tails of an opening in a scenario that are within the gap, the least excess first.
func (c *gapSearch) candidateTailsOf(o *candidate, scenario int) []candidateTail {
	if c.held > maxCandidateTails {
		for _, candidates := range c.candidates {
			for i := range candidates {
				candidates[i].candidateTails = nil
			}
		}
		c.held = 0
	}
	if o.candidateTails == nil {
		o.candidateTails = make([][]candidateTail, len(c.Scenarios))
		c.held += len(c.Scenarios)
	}
	if o.candidateTails[scenario] != nil {
		return o.candidateTails[scenario]
	}
	lowest := o.pricer.cheapest(o.opening, scenario).reduced
	seen := map[orderSet]bool{}
	candidateTails := []candidateTail{}
	for _, t := range o.pricer.pricedTails[scenario][o.node] {
		if o.excess+t.reduced-lowest >= c.gap {
			break
		}
		if o.pricer.suits(o.opening, &t) && !seen[t.served] {
			seen[t.served] = true
			candidateTails = append(candidateTails, candidateTail{t.served, t.reduced - lowest, t.tail})
		}
	}
	o.candidateTails[scenario] = candidateTails
	c.held += len(candidateTails)
	return candidateTails
}

func (c *gapSearch) routesOf(picked [][]pick) (routes []Route) {
	for index, o := range c.chosen {
		first := len(routes)
		for range o.count {
			route := Route{
				Fleet:   o.pricer.index,
				Opening: o.pricer.forward.orders(o.label),
				Closed:  o.closed,
				Tails:   make([][]int, len(picked)),
			}
			slices.Reverse(route.Opening)
			routes = append(routes, route)
		}
		for s, picks := range picked {
			next := first
			for _, p := range picks {
				if p.choice == index {
					routes[next].Tails[s] = o.pricer.tails.orders(p.tail)
					next++
				}
			}
		}
	}
	return routes
}
