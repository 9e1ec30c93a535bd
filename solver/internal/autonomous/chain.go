package autonomous

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/roadplan"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// tour is a route of the working plan. Its Route may be on any outlook of its vehicle, so only cost is true.
type tour struct {
	route.Route
	timing *roadplan.Timing
	cost   float64
	// loose says that it holds no operators for now, and has yet to be timed.
	loose bool
	// before is the tour as it was when the change began, once that has touched it.
	before *tour
}

// chain is one thread's working plan.
type chain struct {
	*day
	eval       *route.Evaluator
	timetabler *roadplan.Timetabler
	operators  *roadplan.Operators
	rng        *search.Rand
	strings    lns.Strings
	// views follow outlooks, and blanks hold an empty route of each vehicle.
	views  [][]*route.Vehicle
	blanks []route.Route

	tours  []*tour
	tourOf []int32
	// used counts each vehicle's routes.
	used  []int
	score search.Score
	best  plan

	// The rest belongs to one change.
	outlook              int
	spoiled              bool
	touched, unsettled   []int32
	pending, left, stops []int32
	spares               []*tour
	trial                route.Route
	candidates           []route.Insertion
	options              []option
	floors               []float64
}

func (d *day) newChain(rng *search.Rand) *chain {
	c := &chain{day: d, eval: route.NewEvaluator(d.in), rng: rng, strings: lns.DefaultStrings()}
	c.timetabler, c.blanks = roadplan.NewTimetabler(d.network, c.eval), make([]route.Route, len(d.outlooks))
	for i, outlooks := range d.outlooks {
		views := make([]*route.Vehicle, len(outlooks))
		for k, outlook := range outlooks {
			view := c.eval.Vehicles[i]
			view.Vehicle, views[k] = outlook, &view
		}
		c.views = append(c.views, views)
		c.blanks[i].Assign(views[0], nil)
		c.eval.Refresh(&c.blanks[i])
	}
	c.Load(nil)
	return c
}

func (c *chain) Score() search.Score          { return c.score }
func (c *chain) Actual() (search.Score, bool) { return c.score, true }
func (c *chain) Remember()                    { c.best = c.current() }
func (c *chain) Best() plan                   { return c.best }

func (c *chain) current() (p plan) {
	for _, t := range c.tours {
		if !t.Empty() {
			p = append(p, plannedTour{t.Vehicle.Index, slices.Clone(t.Stops), t.timing})
		}
	}
	return p
}

func (c *chain) Load(p plan) {
	c.operators = roadplan.NewOperators(c.network.Problem.RoadNetwork.RemoteOperators)
	c.tours, c.tourOf, c.used = nil, slices.Repeat([]int32{none}, c.in.Tasks), make([]int, len(c.views))
	for _, planned := range p {
		k := c.open(planned.vehicle)
		c.assign(k, planned.vehicle, planned.stops[1:len(planned.stops)-1])
		c.adopt(c.tours[k], planned.timing)
	}
	c.Keep()
}

// open returns an empty tour of a vehicle.
func (c *chain) open(vehicle int) int32 {
	k := slices.IndexFunc(c.tours, func(t *tour) bool { return t.Empty() })
	if k < 0 {
		k, c.tours = len(c.tours), append(c.tours, &tour{})
		c.eval.Copy(&c.tours[k].Route, &c.blanks[vehicle])
	}
	c.eval.Copy(&c.touch(int32(k)).Route, &c.blanks[vehicle])
	return int32(k)
}

// touch returns a tour, after noting it for Undo.
func (c *chain) touch(k int32) *tour {
	t := c.tours[k]
	if t.before == nil {
		if len(c.spares) == len(c.touched) {
			c.spares = append(c.spares, &tour{})
		}
		t.before, c.touched = c.spares[len(c.touched)], append(c.touched, k)
		c.eval.Copy(&t.before.Route, &t.Route)
		t.before.timing, t.before.cost = t.timing, t.cost
	}
	return t
}

// book enters a tour's stops and vehicle in tourOf and used, or with none takes them out.
func (c *chain) book(t *tour, k int32) {
	if t.Empty() {
		return
	}
	for _, stop := range t.Inner() {
		if int(stop) < c.in.Tasks {
			c.tourOf[stop] = k
		}
	}
	if c.used[t.Vehicle.Index]++; k == none {
		c.used[t.Vehicle.Index] -= 2
	}
}

// assign gives a tour a vehicle and stops, which must not be its own slice, and reports whether the relaxation allows it.
func (c *chain) assign(k int32, vehicle int, inner []int32) bool {
	t, views := c.touch(k), c.views[vehicle]
	c.book(t, none)
	t.Assign(views[c.outlook%len(views)], inner)
	c.book(t, k)
	valid := c.eval.Refresh(&t.Route)
	if t.Vehicle != views[0] && !valid {
		t.Vehicle = views[0]
		valid = c.eval.Refresh(&t.Route)
	}
	return valid && t.Overload == 0
}

// loosen frees a tour's operators.
func (c *chain) loosen(t *tour) {
	if !t.loose && t.timing != nil {
		c.operators.Release(t.timing.Holds)
	}
	t.loose = true
}

// adopt gives a tour its timing, which is nil for a plain or empty one.
func (c *chain) adopt(t *tour, timing *roadplan.Timing) {
	c.loosen(t)
	if t.timing, t.cost, t.loose = timing, t.Cost, false; timing != nil {
		t.cost = timing.Cost
		c.operators.Hold(timing.Holds)
	}
}

func (c *chain) Keep() {
	for _, k := range c.touched {
		c.tours[k].before = nil
	}
	c.touched, c.score = c.touched[:0], c.total()
}

func (c *chain) Undo() {
	for _, k := range c.touched {
		c.book(c.tours[k], none)
	}
	for _, k := range c.touched {
		t := c.tours[k]
		t.Route, t.before.Route = t.before.Route, t.Route
		if t.loose || t.timing != t.before.timing {
			c.adopt(t, t.before.timing)
		}
		t.cost, t.before = t.before.cost, nil
		c.book(t, k)
	}
	c.touched = c.touched[:0]
}

// leftOut returns the score of the jobs that are on no tour.
func (c *chain) leftOut() (score search.Score) {
	for task, k := range c.tourOf {
		if k != none {
			continue
		}
		if job := c.jobOf(int32(task)); job.First == int32(task) {
			score.Missing, score.Cost = score.Missing+job.Weight, score.Cost+job.Penalty
		}
	}
	return score
}

func (c *chain) total() search.Score {
	score := c.leftOut()
	for _, t := range c.tours {
		score.Cost += t.cost
	}
	return score
}

func (d *day) jobOf(task int32) *instance.Job { return &d.in.Jobs[d.in.Nodes[task].Job] }

func (c *chain) hasSpare(vehicle int) bool { return c.used[vehicle] < c.in.Vehicles[vehicle].Count }

func (c *chain) serves(vehicle int, inner []int32) bool {
	return !slices.ContainsFunc(inner, func(stop int32) bool {
		if int(stop) >= c.in.Tasks {
			return !slices.Contains(c.in.Vehicles[vehicle].Reloads, stop)
		}
		return !c.in.Vehicles[vehicle].Serves(c.jobOf(stop))
	})
}
