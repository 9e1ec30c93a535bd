package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/linked"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// suitsLinks reports whether the search from this plan only has to rearrange required orders among vehicles that
// cost the same.
func (f *fleet) suitsLinks(plan Plan) bool {
	served := 0
	for _, tour := range plan {
		served += len(tour.Stops)
	}
	return !f.priced && !f.small && !f.optional && !f.shipments && served == f.in.Tasks &&
		!slices.ContainsFunc(plan, func(tour Tour) bool { return tour.Locked > 0 })
}

// linkedChainFor returns a linked chain that holds a plan, or nil if none can search on from it.
func (f *fleet) linkedChainFor(plan Plan) *linkedChain {
	if !f.suitsLinks(plan) {
		return nil
	}
	vehicles, kinds := route.NewEvaluator(f.in).Vehicles, make([]*route.Vehicle, len(f.kinds))
	for i, kind := range f.kinds {
		kinds[i] = &vehicles[kind[0]]
	}
	day := linked.NewDay(f.in, kinds, f.legCost, f.sorter)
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
	routes, units := make([]linked.Route, len(plan)), make([]int, len(c.fleet.kinds))
	for i, tour := range plan {
		routes[i] = linked.Route{Kind: c.fleet.kindOf[tour.Vehicle], Stops: tour.Stops}
	}
	for v, count := range c.units {
		units[c.fleet.kindOf[v]] += min(count, c.fleet.in.Tasks)
	}
	return c.Chain.Load(routes, units)
}

func (c *linkedChain) Best() (plan Plan) {
	left, next := slices.Clone(c.units), make([]int, len(c.fleet.kinds))
	for _, r := range c.Chain.Best() {
		kind := c.fleet.kinds[r.Kind]
		for left[kind[next[r.Kind]]] == 0 {
			next[r.Kind]++
		}
		v := kind[next[r.Kind]]
		plan, left[v] = append(plan, Tour{Vehicle: v, Stops: r.Stops}), left[v]-1
	}
	return plan
}

// collectInto has the routes of good plans noted in a pool.
func (c *linkedChain) collectInto(p *pool) {
	var stops []int32
	c.Changed = func(route int) {
		if score, valid := c.Actual(); p.wants(c.fleet, score, valid) {
			r, cost := c.Route(route, stops[:0])
			v := &c.fleet.in.Vehicles[c.fleet.kinds[r.Kind][0]]
			stops = r.Stops
			for i := 0; i < len(stops) && v.Rates.Serving() > 0; i++ {
				cost += v.Rates.Serving() * v.Service[stops[i]]
			}
			p.note(c.fleet, Tour{Vehicle: v.Index, Stops: stops}, cost, score.Cost)
		}
	}
}
