package policy

import (
	"cmp"
	"context"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/mip"
)

// closing searches the plans whose excess over the Lagrangian bound is less than a gap.
type closing struct {
	*Problem
	ctx     context.Context //nolint:containedctx // It lasts for one search.
	markets []*market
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
	// chosen is the morning so far.
	chosen []choice
	held   int
	afternoonSearch
}

// candidate is an opening with its excess over the best of its fleet.
type candidate struct {
	*opening
	market *market
	excess float64
	// endings lists its tails by scenario, once they are needed.
	endings [][]ending
}

// ending is a tail with its excess over the best that the opening has in that scenario.
type ending struct {
	served orderSet
	excess float64
	tail   int32
}

// choice is an opening that count vehicles take.
type choice struct {
	*candidate
	count int
}

// mostEndings bounds the tails that are kept for later mornings, at about 200 MB.
const mostEndings = 8 << 20

// run searches up to a gap, and reports whether it finished.
func (c *closing) run(gap float64) bool {
	c.gap = gap
	c.candidates = nil
	c.staying = nil
	c.held = 0
	for _, m := range c.markets {
		m.open(c.worth, gap)
		least := m.least(m.best(1))
		var within []candidate
		for i := 1; i < len(m.openings); i++ {
			if value := m.value(&m.openings[i], least+gap); value < least+gap {
				within = append(within, candidate{opening: &m.openings[i], market: m, excess: value - least})
			}
		}
		slices.SortStableFunc(within, func(a, b candidate) int { return cmp.Compare(a.excess, b.excess) })
		c.candidates = append(c.candidates, within)
		c.staying = append(c.staying, candidate{
			opening: &m.openings[0], market: m, excess: m.value(&m.openings[0], infinity) - least,
		})
	}
	c.chooseFleet(0, 0, 0)
	return !c.stopped
}

func (c *closing) chooseFleet(fleet int, served orderSet, excess float64) {
	if fleet == len(c.markets) {
		c.finishMorning(served, excess)
	} else {
		c.choose(fleet, c.markets[fleet].Count, c.candidates[fleet], served, excess)
	}
}

// choose gives the vehicles that a fleet has left some of these openings, in their order. The others stay.
func (c *closing) choose(fleet, left int, candidates []candidate, served orderSet, excess float64) {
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
		if excess+next.excess+float64(left-1)*min(next.excess, stay.excess) >= c.gap || c.due() {
			break
		}
		if next.served&served == 0 {
			c.chosen = append(c.chosen[:depth], choice{next, 1})
			c.choose(fleet, left-1, candidates[i+1:], served|next.served, excess+next.excess)
		}
	}
	c.chosen = c.chosen[:depth]
}

func (c *closing) due() bool {
	c.effort.Nodes++
	if c.effort.Nodes%4096 == 0 && mip.Due(c.ctx) {
		c.stopped = true
	}
	return c.stopped
}

// finishMorning finds the best afternoon of each scenario, as long as they leave the plan within the gap.
func (c *closing) finishMorning(served orderSet, excess float64) {
	c.effort.Mornings++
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
		least, found := c.bestAfternoon(s, open, c.gap-excess+floors[s])
		if !found || c.stopped {
			return
		}
		picked[s] = slices.Clone(c.bestPicks)
		excess = excess + least - floors[s]
	}
	c.gap = excess - c.tolerance
	c.found = true
	c.routes = c.routesOf(picked)
}

// endingsOf lists the tails of an opening in a scenario that are within the gap, the least excess first.
func (c *closing) endingsOf(o *candidate, scenario int) []ending {
	if c.held > mostEndings {
		for _, candidates := range c.candidates {
			for i := range candidates {
				candidates[i].endings = nil
			}
		}
		c.held = 0
	}
	if o.endings == nil {
		o.endings = make([][]ending, len(c.Scenarios))
		c.held += len(c.Scenarios)
	}
	if o.endings[scenario] != nil {
		return o.endings[scenario]
	}
	least := o.market.cheapest(o.opening, scenario).reduced
	seen := map[orderSet]bool{}
	endings := []ending{}
	for _, t := range o.market.offers[scenario][o.node] {
		if o.excess+t.reduced-least >= c.gap {
			break
		}
		if o.market.suits(o.opening, &t) && !seen[t.served] {
			seen[t.served] = true
			endings = append(endings, ending{t.served, t.reduced - least, t.tail})
		}
	}
	o.endings[scenario] = endings
	c.held += len(endings)
	return endings
}

func (c *closing) routesOf(picked [][]pick) (routes []Route) {
	for index, o := range c.chosen {
		first := len(routes)
		for range o.count {
			route := Route{
				Fleet:   o.market.index,
				Opening: o.market.forward.orders(o.label),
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
					routes[next].Tails[s] = o.market.tails.orders(p.tail)
					next++
				}
			}
		}
	}
	return routes
}
