package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/linked"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// suitsLinks reports whether the search from this plan only has to rearrange required orders among like vehicles.
func (f *fleet) suitsLinks(plan Plan) bool {
	served := 0
	for _, tour := range plan {
		served += len(tour.Stops)
	}
	return len(f.kinds) == 1 && len(f.ladder) == 0 && !f.small && !f.optional && !f.shipments && served == f.in.Tasks &&
		!slices.ContainsFunc(plan, func(tour Tour) bool { return tour.Locked > 0 })
}

// linkedChainFor returns a linked chain that holds a plan, or nil if none can search on from it.
func (f *fleet) linkedChainFor(plan Plan) *linkedChain {
	if !f.suitsLinks(plan) {
		return nil
	}
	day := linked.NewDay(f.in, &route.NewEvaluator(f.in).Vehicles[f.kinds[0][0]], f.legCost, f.sorter)
	if day == nil {
		return nil
	}
	if c := f.newLinkedChain(day); c.load(plan) {
		return c
	}
	return nil
}

// linkedChain is a linked.Chain in terms of plans.
type linkedChain struct {
	*linked.Chain
	fleet *fleet
	// units is how many of each vehicle it may use.
	units []int
	soft  bool
}

func (f *fleet) newLinkedChain(day *linked.Day) *linkedChain {
	c := &linkedChain{Chain: day.NewChain(), fleet: f, units: make([]int, len(f.in.Vehicles))}
	for v := range c.units {
		c.units[v] = f.in.Vehicles[v].Count
	}
	return c
}

func (c *linkedChain) Load(plan Plan) {
	c.load(plan)
	if !c.soft && c.fleet.pace.validShare > 0 {
		c.soft = true
		c.AllowOverload()
	}
}

func (c *linkedChain) load(plan Plan) (valid bool) {
	routes, units := make([][]int32, len(plan)), 0
	for i, tour := range plan {
		routes[i] = tour.Stops
	}
	for _, v := range c.fleet.kinds[0] {
		units += min(c.units[v], c.fleet.in.Tasks)
	}
	return c.Chain.Load(routes, units)
}

func (c *linkedChain) Best() (plan Plan) {
	routes := c.Chain.Best()
	for _, v := range c.fleet.kinds[0] {
		for unit := 0; unit < c.units[v] && len(plan) < len(routes); unit++ {
			plan = append(plan, Tour{Vehicle: v, Stops: routes[len(plan)]})
		}
	}
	return plan
}

// collectInto has the routes of good plans noted in a pool.
func (c *linkedChain) collectInto(p *pool) {
	var stops []int32
	v := &c.fleet.in.Vehicles[c.fleet.kinds[0][0]]
	c.Changed = func(route int) {
		if score, valid := c.Actual(); p.wants(c.fleet, score, valid) {
			var cost float64
			stops, cost = c.Route(route, stops[:0])
			for i := 0; i < len(stops) && v.Rates.Serving() > 0; i++ {
				cost += v.Rates.Serving() * v.Service[stops[i]]
			}
			p.note(c.fleet, Tour{Vehicle: v.Index, Stops: stops}, cost, score.Cost)
		}
	}
}
