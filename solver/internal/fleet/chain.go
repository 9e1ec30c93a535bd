package fleet

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

const none = instance.None

// chain is a working plan. Routes live in numbered slots, and an empty route is a free slot.
type chain struct {
	*fleet
	eval *route.Evaluator
	rng  *search.Rand

	routes []*route.Route
	slots  []slot
	// freeSlots holds every free slot, and some that have been filled since.
	freeSlots []int32
	// routeOf is each task's slot, or none.
	routeOf []int32
	// used counts each vehicle's routes, and blanks holds an empty route for each.
	used   []int
	blanks []*route.Route
	tally
	// left holds the required jobs that are left out although some vehicle could serve them alone.
	left jobSet
	// alone is the least that each job costs on a route of its own: +Inf if it can't have one, and NaN until needed.
	alone []float64
	// usual is a running mean of what inserting each job has cost.
	usual []float64
	// focus is the task around which the ruins fall for now.
	focus int
	// mostRoutes stops new routes from opening.
	mostRoutes int

	change
	overloading
	absences
	tolls
	rungs
	memory
	strings lns.Strings
	// pool, if any, collects the routes of good plans.
	pool *pool
}

type slot struct {
	// saved is the route as it was before this change, if touched, and otherwise spare memory.
	saved           *route.Route
	touched, listed bool
	// changed says that the route differs from the one last remembered.
	changed bool
	// gap indexes the stop after the last cut.
	gap int
}

// tally sums over the plan. Jobs that are pending count as neither served nor left out.
type tally struct {
	cost, overload, missing float64
	// absent is the price of the jobs left out, where that is allowed.
	absent                 float64
	routeCount, overloaded int
	served                 int
}

// change is what one iteration has done so far.
type change struct {
	before  tally
	touched []int32
	pending []int32
	moves   []move
	// gone marks the stops being cut.
	gone []bool
	// marks is offset by one from the slots, so that a task without a route needs no test of its own.
	marks      []mark
	stamp      uint64
	nearby     []int32
	roomNeeded float64
	stops      [2][]int32
	load       []float64
	// kin, if any, is a job that every ruined route must be able to serve.
	kin     *instance.Job
	spoiled bool
}

// mark is what the search for a place reads of a slot before it reads its route.
type mark struct {
	// room is -Inf for a free slot.
	room float64
	// seen is the stamp of the last search that met the slot.
	seen uint64
}

// move notes where a task was.
type move struct{ task, from int32 }

func (f *fleet) newChain() *chain {
	in := f.in
	c := &chain{
		fleet: f, eval: route.NewEvaluator(in), strings: lns.DefaultStrings(), mostRoutes: math.MaxInt,
		routeOf: make([]int32, len(in.Nodes)), used: make([]int, len(in.Vehicles)), alone: make([]float64, len(in.Jobs)),
		left: newJobSet(len(in.Jobs)),
	}
	c.gone, c.marks, c.usual = make([]bool, len(in.Nodes)), []mark{{room: math.Inf(-1)}}, make([]float64, len(in.Jobs))
	c.strings.MeanRemoved, c.strings.MaxLength, c.strings.MinStrings = c.pace.removed, c.pace.longest, c.pace.strings
	c.nearby = make([]int32, scannedNeighbours+1)
	for i := range c.alone {
		c.alone[i] = math.NaN()
	}
	for i := range c.eval.Vehicles {
		blank := &route.Route{}
		blank.Assign(&c.eval.Vehicles[i], nil)
		c.eval.Refresh(blank)
		c.blanks = append(c.blanks, blank)
	}
	return c
}

// Score adds the prices of overload, absences and tolls to the cost.
func (c *chain) Score() search.Score {
	score := search.Score{Missing: c.missing, Cost: c.cost}
	if c.absencePrices != nil {
		score = search.Score{Cost: c.cost + c.absent}
	}
	if c.overloaded > 0 {
		score.Cost += c.overload * c.eval.OverloadPrice
	}
	if c.toll > 0 {
		score.Cost += c.tollsDue()
	}
	return score
}

func (c *chain) Actual() (search.Score, bool) {
	return search.Score{Missing: c.missing, Cost: c.cost}, c.overloaded == 0
}

// count adds a route to the tally, or with a sign of -1 takes it out.
func (c *chain) count(r *route.Route, sign int) {
	if r.Empty() {
		return
	}
	if r.Cost < infinity { // A route without a way is about to be cleared or undone, and would leave NaN behind.
		c.cost += float64(sign) * r.Cost
	}
	c.routeCount += sign
	c.used[r.Vehicle.Index] += sign
	if r.Overload > 0 {
		c.overload += float64(sign) * r.Overload
		c.overloaded += sign
	}
}

// rewrite takes a slot's route out of the tally, and returns it with the route to write its new form into. They are
// the same unless this is the slot's first change. Call rewritten afterwards.
func (c *chain) rewrite(k int32) (old, fresh *route.Route) {
	old = c.routes[k]
	c.count(old, -1)
	if s := &c.slots[k]; !s.touched {
		s.touched, s.gap, c.touched = true, 0, append(c.touched, k)
		c.routes[k], s.saved = s.saved, old
	}
	return old, c.routes[k]
}

func (c *chain) rewritten(k int32) {
	c.count(c.routes[k], 1)
	c.index(k)
}

// index brings what is known by slot up to date with its route.
func (c *chain) index(k int32) {
	if r := c.routes[k]; !r.Empty() {
		c.marks[k+1].room = r.Room()
		return
	}
	c.marks[k+1].room = math.Inf(-1)
	if s := &c.slots[k]; !s.listed {
		s.listed, c.freeSlots = true, append(c.freeSlots, k)
	}
}

// freeSlot returns a slot with an empty route.
func (c *chain) freeSlot() int32 {
	for len(c.freeSlots) > 0 {
		k := c.freeSlots[len(c.freeSlots)-1]
		if c.routes[k].Empty() {
			return k
		}
		c.slots[k].listed, c.freeSlots = false, c.freeSlots[:len(c.freeSlots)-1]
	}
	k, r := int32(len(c.routes)), &route.Route{}
	c.eval.Copy(r, c.blanks[0])
	c.routes, c.slots, c.marks = append(c.routes, r), append(c.slots, slot{saved: &route.Route{}}), append(c.marks, mark{})
	c.index(k)
	return k
}

func (c *chain) place(task, k int32) {
	c.moves, c.routeOf[task] = append(c.moves, move{task, c.routeOf[task]}), k
}

// innerOf returns a copy of a route's inner stops, in scratch space.
func (c *chain) innerOf(r *route.Route) []int32 {
	c.stops[0] = append(c.stops[0][:0], r.Inner()...)
	return c.stops[0]
}

// replace gives a slot another vehicle and stops. If they break a rule, the change is spoiled.
func (c *chain) replace(k int32, v *route.Vehicle, inner []int32) {
	old, fresh := c.rewrite(k)
	if fresh.Locked = old.Locked; old.Empty() {
		fresh.Locked = 0
	}
	fresh.Assign(v, inner)
	for _, stop := range inner {
		if c.routeOf[stop] != k && int(stop) < c.in.Tasks {
			c.place(stop, k)
		}
	}
	c.spoiled = !c.eval.Refresh(fresh) || c.spoiled
	c.rewritten(k)
}

func (c *chain) begin() {
	c.before, c.spoiled = c.tally, false
	c.touched, c.pending, c.moves = c.touched[:0], c.pending[:0], c.moves[:0]
}

func (c *chain) Keep() {
	for _, k := range c.touched {
		s := &c.slots[k]
		if r := c.routes[k]; c.pool != nil && r.Cost != s.saved.Cost {
			if score, valid := c.Actual(); c.pool.wants(c.fleet, score, valid) && !r.Empty() && r.Overload == 0 {
				c.pool.note(c.fleet, Tour{Vehicle: r.Vehicle.Index, Stops: r.Inner(), Locked: r.Locked}, c.pooledCost(r), c.cost)
			}
		}
		if s.touched = false; !s.changed {
			s.changed, c.changedSlots = true, append(c.changedSlots, k)
		}
	}
	if c.missing > 0 || len(c.left.jobs) > 0 {
		for _, job := range c.pending {
			c.noteLeft(job)
		}
	}
	if c.before.cost > 16*c.cost {
		c.recount() // A huge leg has gone, and left its rounding error behind.
	}
	c.begin()
}

func (c *chain) noteLeft(job int32) {
	j := &c.in.Jobs[job]
	c.left.set(job, j.Weight > 0 && c.routeOf[j.First] == none && !math.IsInf(c.aloneCost(job), 1))
}

func (c *chain) Undo() {
	for _, k := range c.touched {
		s := &c.slots[k]
		if r := c.routes[k]; !r.Empty() {
			c.used[r.Vehicle.Index]--
		}
		if c.routes[k], s.saved, s.touched = s.saved, c.routes[k], false; !c.routes[k].Empty() {
			c.used[c.routes[k].Vehicle.Index]++
		}
		c.index(k)
	}
	for i := len(c.moves) - 1; i >= 0; i-- {
		c.routeOf[c.moves[i].task] = c.moves[i].from
	}
	c.tally = c.before
	c.begin()
}

// recount sums the tally afresh.
func (c *chain) recount() {
	c.tally = tally{}
	clear(c.used)
	for _, r := range c.routes {
		c.count(r, 1)
	}
	for i := range c.in.Jobs {
		if job := &c.in.Jobs[i]; c.routeOf[job.First] == none {
			c.leaveOut(job, 1)
		} else {
			c.served++
		}
	}
	c.before = c.tally
}

// leaveOut counts a job as left out, or with a sign of -1 no longer.
func (c *chain) leaveOut(job *instance.Job, sign float64) {
	c.missing += sign * job.Weight
	if c.cost += sign * job.Penalty; c.absencePrices != nil {
		c.absent += sign * c.absencePrices[c.in.Nodes[job.First].Job]
	}
}
