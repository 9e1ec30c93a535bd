package rendezvous

import (
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// plan is a set of valid, evaluated routes that nothing changes any more. The orders on none of them are left out.
type plan []*route

const (
	meanRemoved  = 6
	blinkChance  = 0.03
	wanderChance = 0.25
)

// chain is one thread's working plan.
type chain struct {
	scanner
	strings lns.Strings

	slots []slot
	// slotsOf lists each van's slots, and slotOf gives each order's, or none.
	slotsOf [][]int32
	slotOf  []int32
	// score has the assistants' fixed costs in full. fixedCosts sums those.
	score      search.Score
	fixedCosts float64

	// touched lists the slots that this change has saved, and moved what slotOf held before it.
	touched    []int32
	moved      []move
	savedScore search.Score
	savedFixed float64
	version    int64

	loose loose
	// patiently has an insertion try the best timetable before it is refused for a long wait.
	patiently bool
	// marked are the orders that the next rebuild drops, and mark is the stamp that says so.
	marked       []int64
	mark         int64
	spare, other route
	listed       []int32
	indices      []int32
}

// slot holds one unit's route, which may be empty.
type slot struct {
	now, saved, best *route
	// version changes with now, so that Remember copies only what differs.
	version, bestVersion int64
	touched              bool
	scanned              int64
}

type move struct{ order, from int32 }

func (d *day) newChain() *chain {
	c := &chain{
		scanner: scanner{evaluator: &evaluator{day: d}, fixedShare: 1}, strings: lns.DefaultStrings(),
		slotsOf: make([][]int32, len(d.vans)), slotOf: make([]int32, d.in.Tasks), marked: make([]int64, len(d.in.Nodes)),
	}
	c.strings.MeanRemoved = meanRemoved
	return c
}

// Load implements search.WorkingSolution.
func (c *chain) Load(p plan) {
	c.Keep()
	for i := range c.slots {
		c.clearSlot(&c.slots[i])
	}
	for order := range c.slotOf {
		c.slotOf[order] = none
	}
	for _, r := range p {
		index := c.freeSlot(r.van)
		c.slots[index].now.copy(r)
		c.backward(c.slots[index].now)
		c.claim(index)
	}
	c.recount()
	c.Keep()
}

func (c *chain) clearSlot(s *slot) {
	c.version++
	s.version = c.version
	s.now.assign(s.now.van, nil)
	c.refresh(s.now)
}

// freeSlot returns an empty route of a van, or none if all its units are out.
func (c *chain) freeSlot(v *van) int32 {
	for _, index := range c.slotsOf[v.index] {
		if c.slots[index].now.empty() {
			return index
		}
	}
	if len(c.slotsOf[v.index]) == v.Count {
		return none
	}
	index := int32(len(c.slots))
	c.slots, c.slotsOf[v.index] = append(c.slots, slot{now: &route{van: v}, saved: &route{}, best: &route{}}), append(c.slotsOf[v.index], index)
	c.clearSlot(&c.slots[index])
	return index
}

// recount sums the score afresh, which sheds rounding error.
func (c *chain) recount() {
	c.score, c.fixedCosts = search.Score{}, 0
	for i := range c.slots {
		c.count(c.slots[i].now, 1)
	}
	for order, index := range c.slotOf {
		if index == none {
			c.countLeftOut(int32(order), 1)
		}
	}
}

func (c *chain) count(r *route, sign float64) {
	c.score.Cost += sign * r.price()
	c.fixedCosts += sign * float64(r.used) * r.van.crew.Rates.Fixed
}

func (c *chain) countLeftOut(order int32, sign float64) {
	left := c.leftOut(order)
	c.score.Missing, c.score.Cost = c.score.Missing+sign*left.Missing, c.score.Cost+sign*left.Cost
}

// touch saves a slot's route before its first change, and returns it.
func (c *chain) touch(index int32) *route {
	s := &c.slots[index]
	if !s.touched {
		s.saved.copy(s.now)
		s.touched, c.touched = true, append(c.touched, index)
	}
	return s.now
}

// put records that an order is now in a slot, or in none.
func (c *chain) put(order, index int32) {
	if from := c.slotOf[order]; from != index {
		c.moved, c.slotOf[order] = append(c.moved, move{order, from}), index
		if from == none {
			c.countLeftOut(order, -1)
		} else if index == none {
			c.countLeftOut(order, 1)
		}
	}
}

// claim puts all the orders of a slot's route into it.
func (c *chain) claim(index int32) {
	c.listed = c.slots[index].now.orders(c.day, c.listed[:0])
	for _, order := range c.listed {
		c.put(order, index)
	}
}

// Score implements search.WorkingSolution.
func (c *chain) Score() search.Score {
	return search.Score{Missing: c.score.Missing, Cost: c.score.Cost - (1-c.fixedShare)*c.fixedCosts}
}

// Actual implements search.WorkingSolution.
func (c *chain) Actual() (search.Score, bool) { return c.score, true }

// Adapt implements search.Adapter. One sortie seldom repays an assistant's fixed cost, so that comes in by degrees.
func (c *chain) Adapt(cooled float64) {
	if !c.small {
		c.fixedShare = min(1, max(0, 4*cooled-0.6))
	}
	c.recount()
	c.Keep()
}

// Keep implements search.WorkingSolution.
func (c *chain) Keep() {
	for _, index := range c.touched {
		c.version++
		c.slots[index].touched, c.slots[index].version = false, c.version
	}
	c.touched, c.moved, c.savedScore, c.savedFixed = c.touched[:0], c.moved[:0], c.score, c.fixedCosts
}

// Undo implements search.WorkingSolution.
func (c *chain) Undo() {
	for _, index := range c.touched {
		s := &c.slots[index]
		s.now, s.saved, s.touched = s.saved, s.now, false
	}
	for i := len(c.moved) - 1; i >= 0; i-- {
		c.slotOf[c.moved[i].order] = c.moved[i].from
	}
	c.touched, c.moved, c.score, c.fixedCosts = c.touched[:0], c.moved[:0], c.savedScore, c.savedFixed
}

// Remember implements search.WorkingSolution.
func (c *chain) Remember() {
	for i := range c.slots {
		if s := &c.slots[i]; s.bestVersion != s.version {
			s.best.copy(s.now)
			s.bestVersion = s.version
		}
	}
}

// Best implements search.WorkingSolution.
func (c *chain) Best() (p plan) {
	for i := range c.slots {
		if r := c.slots[i].best; r.van != nil && !r.empty() {
			p = append(p, r.clone())
		}
	}
	return p
}

func (c *chain) current() plan {
	c.Remember()
	return c.Best()
}

// Change implements search.WorkingSolution.
func (c *chain) Change(rng *search.Rand, limit search.Score) bool {
	c.rng, c.blink = rng, blinkChance
	c.loose.clear()
	seed := int32(rng.IntN(c.in.Tasks))
	if c.small && rng.Chance(wanderChance) {
		c.wander()
	} else if !c.ruin(seed) || !c.recreate(seed, limit) {
		return false
	}
	return c.settle(limit)
}

// settle drops the parking places that nothing uses, and reports whether the plan is valid and beats the limit.
func (c *chain) settle(limit search.Score) bool {
	for _, index := range c.touched {
		r := c.slots[index].now
		if len(c.in.Parking) > 0 {
			c.count(r, -1)
			c.dropIdleParks(r)
			c.count(r, 1)
		}
		if c.small && !r.empty() && c.score.Missing <= limit.Missing {
			c.count(r, -1)
			c.perfect(r, c.allowance(limit))
			c.count(r, 1)
			if r.flaws == 0 {
				c.backward(r)
			}
		}
		if r.flaws != 0 {
			return false
		}
	}
	return c.Score().Less(limit)
}

// allowance bounds what a route that isn't counted in the score may cost.
func (c *chain) allowance(limit search.Score) float64 {
	if c.score.Missing < limit.Missing || len(c.touched) > 1 {
		return infinity
	}
	return limit.Cost - c.score.Cost
}

func (e *evaluator) dropIdleParks(r *route) {
	stops := len(r.stops)
	for at := r.last() - 1; at > 0; at-- {
		if !e.isOrder(r.stops[at].node) && !r.anchored(at) {
			r.deleteStop(at)
		}
	}
	if len(r.stops) < stops {
		e.refresh(r)
	}
}
