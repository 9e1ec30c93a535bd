package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/linked"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// suitsLinks reports whether the search from this plan only has to rearrange required orders among vehicles that
// cost the same.
func (f *fleet) suitsLinks(plan working.Plan) bool {
	served := 0
	for _, r := range plan {
		served += len(r.Stops)
	}
	return !f.priced && !f.small && !f.optional && !f.shipments &&
		f.tasksPerAddress < crowdedAddress &&
		served == f.in.Tasks &&
		!slices.ContainsFunc(plan, func(r working.PlannedRoute) bool { return r.Locked > 0 })
}

// linkedWorkerFor returns a linked worker that holds a plan, or nil if none can search on from it.
func (f *fleet) linkedWorkerFor(plan working.Plan) *linkedWorker {
	if !f.suitsLinks(plan) {
		return nil
	}
	eval, types := route.NewEvaluator(f.in), make([]*route.Vehicle, len(f.types))
	for i, vehicles := range f.types {
		types[i] = &eval.Vehicles[vehicles[0]]
		if !eval.CostsLegsOnly(types[i]) {
			return nil
		}
	}
	compiled := linked.NewInstance(f.in, types, f.timely, f.LegCost, f.sorter)
	if compiled == nil {
		return nil
	}
	if l := f.newLinkedWorker(compiled); l.load(plan) {
		return l
	}
	return nil
}

// linkedWorker is a linked.Solution in terms of plans.
type linkedWorker struct {
	*linked.Solution
	fleet *fleet
	// units is how many of each vehicle it may use.
	units []int
	soft  bool
}

func (f *fleet) newLinkedWorker(compiled *linked.Instance) *linkedWorker {
	l := &linkedWorker{Solution: compiled.NewSolution(), fleet: f, units: make([]int, len(f.in.Vehicles))}
	for v := range l.units {
		l.units[v] = f.in.Vehicles[v].Count
	}
	return l
}

func (l *linkedWorker) Load(plan working.Plan) {
	l.load(plan)
	if !l.soft && l.fleet.LinkedValidShare > 0 {
		l.soft = true
		l.AllowOverload(l.fleet.LinkedValidShare)
	}
}

func (l *linkedWorker) load(plan working.Plan) (valid bool) {
	routes, units := make([]linked.Route, len(plan)), make([]int, len(l.fleet.types))
	for i, r := range plan {
		routes[i] = linked.Route{Type: l.fleet.typeOf[r.Vehicle], Stops: r.Stops}
	}
	for v, count := range l.units {
		units[l.fleet.typeOf[v]] += min(count, l.fleet.in.Tasks)
	}
	return l.Solution.Load(routes, units)
}

func (l *linkedWorker) Best() (plan working.Plan) {
	left, next := slices.Clone(l.units), make([]int, len(l.fleet.types))
	for _, r := range l.Solution.Best() {
		vehicles := l.fleet.types[r.Type]
		for left[vehicles[next[r.Type]]] == 0 {
			next[r.Type]++
		}
		v := vehicles[next[r.Type]]
		plan = append(plan, working.PlannedRoute{Vehicle: v, Stops: r.Stops})
		left[v]--
	}
	return plan
}

// collectInto has the routes of good plans noted in a pool.
func (l *linkedWorker) collectInto(p *pool) {
	var stops []int32
	l.Changed = func(route int) {
		if score, valid := l.Actual(); p.wants(l.fleet, score, valid) {
			r, cost := l.Route(route, stops[:0])
			v := &l.fleet.in.Vehicles[l.fleet.types[r.Type][0]]
			stops = r.Stops
			for i := 0; i < len(stops) && v.Rates.Serving() > 0; i++ {
				cost += v.Rates.Serving() * v.Service[stops[i]]
			}
			p.note(l.fleet, working.PlannedRoute{Vehicle: v.Index, Stops: stops}, cost, score.Cost)
		}
	}
}
