package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// maxPooled bounds the routes that one worker collects.
const maxPooled = 30_000

// pool holds the routes of good plans: for each type of vehicle and set of stops, the cheapest order seen.
type pool struct {
	// keys has a random number for each node and then each type. A route's key is the sum of its own.
	keys    []uint64
	indexOf map[uint64]int32
	routes  []pooled
	// stops holds all the routes' stops, so that noting one seldom allocates.
	stops []int32
	// best is the score of the best valid plan seen.
	best search.Score
}

type pooled struct {
	key             uint64
	cost, planCost  float64
	first, size     int32
	vehicle, locked int32
}

func (owner *partitioner) newPool() *pool {
	rng, p := search.NewRand(0, 0), &pool{indexOf: map[uint64]int32{}, best: search.Worst}
	for range len(owner.in.Nodes) + len(owner.types) {
		p.keys = append(p.keys, rng.Uint64())
	}
	owner.pools = append(owner.pools, p)
	return p
}

func (p *pool) planned(r *pooled) working.PlannedRoute {
	return working.PlannedRoute{Vehicle: int(r.vehicle), Stops: p.stops[r.first : r.first+r.size], Locked: int(r.locked)}
}

func (p *pool) keyOf(f *fleet, vehicle int, stops []int32) uint64 {
	key := p.keys[len(f.in.Nodes)+f.typeOf[vehicle]]
	for _, stop := range stops {
		key += p.keys[stop]
	}
	return key
}

// wants reports whether a plan is near enough to the best for its routes to be collected.
func (p *pool) wants(f *fleet, score search.Score, valid bool) bool {
	if valid && score.Less(p.best) {
		p.best = score
	}
	return score.Cost <= p.best.Cost+3*f.LegCost*float64(1+f.in.Tasks/40)
}

// collect notes a route that has changed, if its plan is good.
func (w *Worker) collect(r *route.Route) {
	if !w.pool.wants(w.fleet, w.Totals.Score, w.Overloaded == 0) || r.Overload > 0 {
		return
	}
	cost := r.Cost
	if w.isCoupled(r.Vehicle.Index) {
		cost = w.coupling.PooledCost(w.Eval, r)
	}
	w.pool.note(w.fleet, planned(r), cost, w.Cost)
}

// note collects a valid route, with its cost and that of its plan.
func (p *pool) note(f *fleet, r working.PlannedRoute, cost, planCost float64) {
	key := p.keyOf(f, r.Vehicle, r.Stops)
	if index, known := p.indexOf[key]; known {
		seen := &p.routes[index]
		seen.planCost = min(seen.planCost, planCost)
		if cost < seen.cost && int(seen.size) == len(r.Stops) {
			seen.cost = cost
			seen.vehicle = int32(r.Vehicle)
			copy(p.stops[seen.first:], r.Stops)
		}
		return
	}
	if len(p.routes) == maxPooled {
		p.halve()
	}
	p.indexOf[key] = int32(len(p.routes))
	p.routes = append(
		p.routes,
		pooled{key, cost, planCost, int32(len(p.stops)), int32(len(r.Stops)), int32(r.Vehicle), int32(r.Locked)},
	)
	p.stops = append(p.stops, r.Stops...)
}

// halve keeps the routes that were in the cheaper plans.
func (p *pool) halve() {
	costs := make([]float64, len(p.routes))
	for i := range p.routes {
		costs[i] = p.routes[i].planCost
	}
	slices.Sort(costs)
	routes, stops := p.routes, p.stops
	p.routes = p.routes[:0]
	p.stops = p.stops[:0]
	clear(p.indexOf)
	for _, r := range routes {
		if r.planCost < costs[len(costs)/2] {
			own := stops[r.first : r.first+r.size]
			r.first = int32(len(p.stops))
			p.stops = append(p.stops, own...)
			p.indexOf[r.key] = int32(len(p.routes))
			p.routes = append(p.routes, r)
		}
	}
}
