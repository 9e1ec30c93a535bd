package rendezvous

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/segment"
)

// Genetic is the paper's method. One genetic algorithm finds the vans' tours, counting on every assistant's extra
// capacity. Then one for each tour orders it again, for the sake of the sorties that clustering makes of it.
// Orders that end up without a valid place are inserted where they are cheapest.
func Genetic(run *search.Run, problem *model.Problem, resume *model.Solution) (*model.Solution, error) {
	d := newSortieInstance(instance.New(problem))
	if len(d.vans) == 0 || d.in.Tasks == 0 {
		return d.finish(run, nil), nil
	}
	g := &genetic{evaluator: d.newEvaluator(), rng: search.NewRand(run.Seed, 0)}
	g.missingCost = 1e3 * float64(d.in.Tasks) * d.legCost
	for _, v := range d.vans {
		g.missingCost = max(g.missingCost, 10*v.Rates.Fixed)
	}
	genes := ordersUpTo(d.in.Tasks)
	search.Shuffle(g.rng, genes)
	var sequences []vanOrders
	g.split(g.evolve(run.Part(0.5), genes, g.splitCost), func(v *van, orders []int32) {
		sequences = append(sequences, vanOrders{v, slices.Clone(orders)})
	})

	// Until its turn comes, a tour has the sorties of the order that it is in.
	routes := make([]*route, len(sequences))
	left := 0
	for i, t := range sequences {
		routes[i] = g.validRoute(t)
		left += len(t.orders)
	}
	best := g.offer(run, routes)
	for i, t := range sequences {
		part := run.Part(0.5)
		if !run.Counted() {
			part = run.Part(float64(len(t.orders)) / float64(left))
		}
		t.orders = g.evolve(part, t.orders, func(orders []int32) float64 { return g.cluster(t.van, orders) })
		routes[i] = g.validRoute(t)
		left -= len(t.orders)
		if !run.Expired() || i == len(sequences)-1 {
			best = g.offer(run, routes)
		}
	}
	best, score := d.complete(run, best)
	if resume != nil {
		if earlier := d.read(resume.Routes); d.load(earlier).Score().Less(score) {
			best = earlier
		}
	}
	return d.finish(run, best), nil
}

type genetic struct {
	*evaluator
	rng *search.Rand
	// missingCost is the price of leaving an order out, and of a route that isn't valid.
	missingCost float64
	r           route
	waiting     []int32
	taken       []int32
	clusterer
}

type vanOrders struct {
	van    *van
	orders []int32
}

func (g *genetic) evolve(run *search.Run, genes []int32, cost func([]int32) float64) []int32 {
	v := evolution{rng: g.rng, cost: cost, position: make([]int32, g.in.Tasks)}
	return v.evolve(run, genes)
}

func (g *genetic) offer(run *search.Run, routes []*route) plan {
	p := slices.DeleteFunc(slices.Clone(routes), (*route).empty)
	run.Offer(g.load(p).Score(), func() *model.Solution { return g.draftUnfinished(p) })
	return p
}

// validRoute clusters a tour, and drops its last orders until that gives a valid route.
func (g *genetic) validRoute(t vanOrders) *route {
	for g.cluster(t.van, t.orders); g.r.violations != 0; g.cluster(t.van, t.orders) {
		t.orders = t.orders[:len(t.orders)-1]
	}
	return g.r.clone()
}

func (g *genetic) splitCost(genes []int32) (cost float64) {
	left := g.split(genes, func(v *van, orders []int32) {
		g.r.assign(v, orders)
		g.evaluate(&g.r)
		if g.r.violations&infeasible != 0 {
			cost += g.missingCost * float64(len(orders))
		}
		cost += g.r.cost
	})
	for _, order := range left {
		cost += g.missingCost * g.in.Jobs[order].Weight
	}
	return cost
}

// split cuts one long tour into the vans' tours. Each van in turn takes orders until one breaks a limit, passing over
// those that it may not serve or can't begin with. It returns the orders that are left.
func (g *genetic) split(genes []int32, visit func(v *van, orders []int32)) []int32 {
	g.waiting = append(g.waiting[:0], genes...)
	waiting := g.waiting
	for _, v := range g.vans {
		for unit := 0; unit < v.Count && len(waiting) > 0; unit++ {
			state := g.setOff(v)
			passed := 0
			at := 0
			for g.taken = g.taken[:0]; at < len(waiting); at++ {
				if order := waiting[at]; v.drives(order) && g.advance(&state, order) {
					g.taken = append(g.taken, order)
				} else if v.drives(order) && len(g.taken) > 0 {
					break
				} else {
					waiting[passed] = order
					passed++
				}
			}
			if len(g.taken) == 0 {
				break
			}
			copy(waiting[at-passed:], waiting[:passed])
			waiting = waiting[at-passed:]
			visit(v, g.taken)
		}
	}
	return waiting
}

// progress is a van's state while its tour is being filled.
type progress struct {
	van                            *van
	at                             int32
	orders                         int
	begins, now, distance, driving float64
	// peaks and gains hold, by kind of load, the most that is ever aboard and what is aboard at the end.
	peaks, gains []float64
}

func (g *genetic) setOff(v *van) progress {
	dimensions := g.in.Loads.Dimensions
	g.changes = slices.Grow(g.changes[:0], 2*dimensions)[:2*dimensions]
	clear(g.changes)
	return progress{van: v, at: v.Start, now: v.Earliest, peaks: g.changes[:dimensions], gains: g.changes[dimensions:]}
}

// advance adds an order to a tour, if the van could then still go home within its limits.
func (g *genetic) advance(state *progress, order int32) bool {
	v := state.van
	loads := &g.in.Loads
	next := *state
	drops := loads.Of(loads.Drop, order)
	gains := loads.Of(loads.Gain, order)
	for dim := range drops {
		if max(state.peaks[dim]+drops[dim], state.gains[dim]+gains[dim]) > v.room(dim, v.assistants) {
			return false
		}
	}
	leg := v.Travel.At(state.at, order)
	home := v.Travel.At(order, v.End)
	window := g.window(order, state.now+leg)
	starts := segment.Max(state.now+leg, window.Open)
	next.at = order
	next.orders = state.orders + 1
	next.now = starts + v.Service[order]
	next.driving = state.driving + leg
	if state.orders == 0 {
		next.begins = starts - leg
	}
	if !math.IsInf(v.MaxDistance, 1) {
		next.distance += v.Distance.At(state.at, order)
		if next.distance+v.Distance.At(order, v.End) > v.MaxDistance {
			return false
		}
	}
	if leg+home == infinity || starts > window.Close || next.now+home > min(v.Latest, next.begins+v.MaxDuration) ||
		next.driving+home > v.MaxDriving || next.orders > v.MaxStops {
		return false
	}
	for dim := range drops {
		next.gains[dim] += gains[dim]
		next.peaks[dim] = max(next.peaks[dim]+drops[dim], next.gains[dim])
	}
	*state = next
	return true
}
