package autonomous

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/roadplan"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// timedRoute is a route of the working plan. Its Route may be on any pricing of its vehicle, so only cost is true.
type timedRoute struct {
	route.Route
	timing *roadplan.Timing
	cost   float64
	// loose says that it holds no operators for now, and has yet to be timed.
	loose bool
	// before is the route as it was when the change began, once that has touched it.
	before *timedRoute
}

// worker is one thread's working plan.
type worker struct {
	*roadInstance
	eval       *route.Evaluator
	timetabler *roadplan.Timetabler
	operators  *roadplan.Operators
	rng        *search.Rand
	strings    lns.Strings
	// views follow pricings, and empties holds an empty route of each vehicle.
	views   [][]*route.Vehicle
	empties []route.Route

	routes  []*timedRoute
	routeOf []int32
	// used counts each vehicle's routes.
	used  []int
	score search.Score
	best  plan

	// The rest belongs to one change.
	pricing              int
	infeasible           bool
	touched, unsettled   []int32
	pending, left, stops []int32
	spares               []*timedRoute
	trial                route.Route
	candidates           []route.Insertion
	options              []option
	floors               []float64
}

func (d *roadInstance) newWorker(rng *search.Rand) *worker {
	c := &worker{roadInstance: d, eval: route.NewEvaluator(d.in), rng: rng, strings: lns.DefaultStrings()}
	c.timetabler = roadplan.NewTimetabler(d.network, c.eval)
	c.empties = make([]route.Route, len(d.pricings))
	for i, pricings := range d.pricings {
		views := make([]*route.Vehicle, len(pricings))
		for k, pricing := range pricings {
			view := c.eval.Vehicles[i]
			view.Vehicle = pricing
			views[k] = &view
		}
		c.views = append(c.views, views)
		c.empties[i].Assign(views[0], nil)
		c.eval.Refresh(&c.empties[i])
	}
	c.Load(nil)
	return c
}

func (c *worker) Score() search.Score          { return c.score }
func (c *worker) Actual() (search.Score, bool) { return c.score, true }
func (c *worker) Remember()                    { c.best = c.current() }
func (c *worker) Best() plan                   { return c.best }

func (c *worker) current() (p plan) {
	for _, t := range c.routes {
		if !t.Empty() {
			p = append(p, plannedRoute{t.Vehicle.Index, slices.Clone(t.Stops), t.timing})
		}
	}
	return p
}

func (c *worker) Load(p plan) {
	c.operators = roadplan.NewOperators(c.network.Problem.RoadNetwork.RemoteOperators)
	c.routes = nil
	c.routeOf = slices.Repeat([]int32{none}, c.in.Tasks)
	c.used = make([]int, len(c.views))
	for _, planned := range p {
		k := c.open(planned.vehicle)
		c.assign(k, planned.vehicle, planned.stops[1:len(planned.stops)-1])
		c.adopt(c.routes[k], planned.timing)
	}
	c.Keep()
}

// open returns an empty route of a vehicle.
func (c *worker) open(vehicle int) int32 {
	k := slices.IndexFunc(c.routes, func(t *timedRoute) bool { return t.Empty() })
	if k < 0 {
		k = len(c.routes)
		c.routes = append(c.routes, &timedRoute{})
		c.eval.Copy(&c.routes[k].Route, &c.empties[vehicle])
	}
	c.eval.Copy(&c.touch(int32(k)).Route, &c.empties[vehicle])
	return int32(k)
}

// touch returns a route, after noting it for Undo.
func (c *worker) touch(k int32) *timedRoute {
	t := c.routes[k]
	if t.before == nil {
		if len(c.spares) == len(c.touched) {
			c.spares = append(c.spares, &timedRoute{})
		}
		t.before = c.spares[len(c.touched)]
		c.touched = append(c.touched, k)
		c.eval.Copy(&t.before.Route, &t.Route)
		t.before.timing = t.timing
		t.before.cost = t.cost
	}
	return t
}

// book enters a route's stops and vehicle in routeOf and used, or with none takes them out.
func (c *worker) book(t *timedRoute, k int32) {
	if t.Empty() {
		return
	}
	for _, stop := range t.Inner() {
		if int(stop) < c.in.Tasks {
			c.routeOf[stop] = k
		}
	}
	c.used[t.Vehicle.Index]++
	if k == none {
		c.used[t.Vehicle.Index] -= 2
	}
}

// assign gives a route a vehicle and stops, which must not be its own slice, and reports whether the relaxation allows
// it.
func (c *worker) assign(k int32, vehicle int, inner []int32) bool {
	t, views := c.touch(k), c.views[vehicle]
	c.book(t, none)
	t.Assign(views[c.pricing%len(views)], inner)
	c.book(t, k)
	valid := c.eval.Refresh(&t.Route)
	if t.Vehicle != views[0] && !valid {
		t.Vehicle = views[0]
		valid = c.eval.Refresh(&t.Route)
	}
	return valid && t.Overload == 0
}

// loosen frees a route's operators.
func (c *worker) loosen(t *timedRoute) {
	if !t.loose && t.timing != nil {
		c.operators.Release(t.timing.Holds)
	}
	t.loose = true
}

// adopt gives a route its timing, which is nil for a plain or empty one.
func (c *worker) adopt(t *timedRoute, timing *roadplan.Timing) {
	c.loosen(t)
	t.timing = timing
	t.cost = t.Cost
	t.loose = false
	if timing != nil {
		t.cost = timing.Cost
		c.operators.Hold(timing.Holds)
	}
}

func (c *worker) Keep() {
	for _, k := range c.touched {
		c.routes[k].before = nil
	}
	c.touched = c.touched[:0]
	c.score = c.total()
}

func (c *worker) Undo() {
	for _, k := range c.touched {
		c.book(c.routes[k], none)
	}
	for _, k := range c.touched {
		t := c.routes[k]
		t.Route, t.before.Route = t.before.Route, t.Route
		if t.loose || t.timing != t.before.timing {
			c.adopt(t, t.before.timing)
		}
		t.cost = t.before.cost
		t.before = nil
		c.book(t, k)
	}
	c.touched = c.touched[:0]
}

// leftOut returns the score of the jobs that are on no route.
func (c *worker) leftOut() (score search.Score) {
	for task, k := range c.routeOf {
		if k != none {
			continue
		}
		if job := c.jobOf(int32(task)); job.First == int32(task) {
			score.Missing += job.Weight
			score.Cost += job.Penalty
		}
	}
	return score
}

func (c *worker) total() search.Score {
	score := c.leftOut()
	for _, t := range c.routes {
		score.Cost += t.cost
	}
	return score
}

func (d *roadInstance) jobOf(task int32) *instance.Job { return &d.in.Jobs[d.in.Nodes[task].Job] }

func (c *worker) hasSpare(vehicle int) bool { return c.used[vehicle] < c.in.Vehicles[vehicle].Count }

func (c *worker) serves(vehicle int, inner []int32) bool {
	return !slices.ContainsFunc(inner, func(stop int32) bool {
		if int(stop) >= c.in.Tasks {
			return !slices.Contains(c.in.Vehicles[vehicle].Reloads, stop)
		}
		return !c.in.Vehicles[vehicle].Serves(c.jobOf(stop))
	})
}
