package autonomous

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/roadplan"
	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	// maxOtherVehicles bounds the vehicles, beside its own, that a changed route is tried on.
	maxOtherVehicles = 3
	// maxPushed bounds the routes that make way for one, and tollChance is how often one spares operators for others.
	maxPushed, tollChance = 3, 0.3
)

// option is a vehicle that might drive a route, and the least that it would cost.
type option struct {
	vehicle  int
	reversed bool
	floor    float64
}

// settle times the routes that a change has made unsettled or different, and reports whether the plan then beats the
// limit. Where one finds no operator, it gets a second try with some other routes pushed aside.
func (c *worker) settle(limit search.Score) bool {
	for _, k := range c.touched {
		t := c.routes[k]
		if (t.Vehicle.Index != t.before.Vehicle.Index || !slices.Equal(t.Stops, t.before.Stops)) &&
			!slices.Contains(c.unsettled, k) {
			c.unsettled = slices.Insert(c.unsettled, c.rng.IntN(len(c.unsettled)+1), k)
		}
	}
	left := c.leftOut()
	budget := limit.Cost - left.Cost
	if left.Missing > limit.Missing {
		return false
	} else if left.Missing < limit.Missing {
		budget = infinity
	}
	stuck, hopeless := c.timeInTurn(budget)
	if stuck != none && !hopeless && c.class(c.routes[c.unsettled[stuck]].Vehicle.Index).Shares {
		c.unsettled[0], c.unsettled[stuck] = c.unsettled[stuck], c.unsettled[0]
		c.pushAside(1+c.rng.IntN(maxPushed), true)
		if len(c.unsettled) > 1 {
			stuck, _ = c.timeInTurn(budget)
		}
	}
	return stuck == none
}

// pushAside adds random routes to the unsettled ones.
func (c *worker) pushAside(count int, holdersOnly bool) {
	for try := 0; try < 4*len(c.routes) && count > 0; try++ {
		k := int32(c.rng.IntN(len(c.routes)))
		if t := c.routes[k]; !t.Empty() && !slices.Contains(c.unsettled, k) &&
			(!holdersOnly || t.timing != nil && len(t.timing.Holds) > 0) {
			c.touch(k)
			c.unsettled = append(c.unsettled, k)
			count--
		}
	}
}

// timeInTurn times the unsettled routes in order. It returns the turn of the one that the plan's budget didn't reach
// to, or none, and whether even the relaxation is beyond it.
func (c *worker) timeInTurn(budget float64) (stuck int, hopeless bool) {
	for _, t := range c.routes {
		budget -= t.cost
	}
	c.floors = c.floors[:0]
	for _, k := range c.unsettled {
		c.floors = append(c.floors, c.optionsOf(c.routes[k], false)[0].floor)
		budget += c.routes[k].cost - c.floors[len(c.floors)-1]
	}
	if !(budget > 0) {
		return 0, true
	}
	for _, k := range c.unsettled {
		c.loosen(c.routes[k])
	}
	for turn, k := range c.unsettled {
		wish := c.someWish()
		if turn < len(c.unsettled)-1 {
			c.makeRoom(c.routes[k], &wish)
		}
		budget += c.floors[turn]
		if !c.timeRoute(k, wish, budget) {
			return turn, false
		}
		budget -= c.routes[k].cost
	}
	return none, false
}

// someWish draws when a route would like to be driven: mostly first or last, which leaves the longest gaps.
func (c *worker) someWish() (wish roadplan.Request) {
	wish.Lateness = float64(c.rng.IntN(2))
	if c.rng.Chance(0.2) {
		wish.Lateness = c.rng.Float64()
	}
	return wish
}

// makeRoom may steer a route off its own best timetable, for the sake of those that come after it.
func (c *worker) makeRoom(t *timedRoute, wish *roadplan.Request) {
	if c.small && t.timing != nil && c.rng.Chance(0.4) {
		wish.Free = c.freeButSome(t.timing.Begins, t.timing.Ends())
	}
	if c.rng.Chance(tollChance) {
		wish.Toll = 2 * c.secondCost * c.rng.Float64()
	}
	if c.small && c.rng.Chance(0.3) {
		wish.Noise = 2 * c.legCost * c.rng.Float64()
		wish.Rand = c.rng
	}
}

// freeButSome returns the times at which an operator is free, less a random stretch of a period.
func (c *worker) freeButSome(from, to float64) []roadplan.Span {
	start := math.Round(from + (to-from)*c.rng.Float64())
	end, free := math.Ceil(start+(to-from)*c.rng.Float64()/2), []roadplan.Span{}
	for _, span := range c.operators.Free() {
		if span.Start < start {
			free = append(free, roadplan.Span{Start: span.Start, End: min(span.End, start)})
		}
		if span.End > end {
			free = append(free, roadplan.Span{Start: max(span.Start, end), End: span.End})
		}
	}
	return free
}

// optionsOf lists a route's own vehicle and some with a spare unit, the most promising first.
func (c *worker) optionsOf(t *timedRoute, bothWays bool) []option {
	own := t.Vehicle.Index
	c.options = append(c.options[:0], option{own, false, c.floor(&c.in.Vehicles[own], t.Stops)})
	first := c.rng.IntN(len(c.fleet))
	for i := 0; i < len(c.fleet) && len(c.options) <= maxOtherVehicles && !t.Empty(); i++ {
		if other := c.fleet[(first+i)%len(c.fleet)]; other != own && c.hasSpare(other) && c.serves(other, t.Inner()) {
			c.options = append(c.options, option{other, false, c.floor(&c.in.Vehicles[other], t.Stops)})
		}
	}
	if bothWays && len(t.Stops) > 3 && !c.shipments {
		c.stops = append(c.stops[:0], t.Stops...)
		slices.Reverse(c.stops)
		for _, o := range c.options {
			c.options = append(c.options, option{o.vehicle, true, c.floor(&c.in.Vehicles[o.vehicle], c.stops)})
		}
		search.Shuffle(c.rng, c.options)
	}
	slices.SortStableFunc(c.options, func(a, b option) int { return cmp.Compare(a.floor, b.floor) })
	return c.options
}

// timeTour gives a loose route the vehicle, direction and timing that cost least, if that is within the budget.
func (c *worker) timeRoute(k int32, wish roadplan.Request, budget float64) bool {
	t := c.routes[k]
	if t.Empty() {
		c.adopt(t, nil)
		return true
	}
	stopsOf := func(o option) []int32 {
		c.stops = append(c.stops[:0], t.Inner()...)
		if o.reversed {
			slices.Reverse(c.stops)
		}
		return c.stops
	}
	options, best := c.optionsOf(t, true), option{vehicle: none}
	if c.small && c.rng.Chance(0.2) { // The cheapest may take an operator or a unit from a route that needs it more.
		options = options[c.rng.IntN(len(options)):][:1]
	}
	var bestTiming *roadplan.Timing
	for _, o := range options {
		if o.floor >= budget || best.vehicle != none && o.floor*(1+1e-6) >= budget || !c.try(o.vehicle, stopsOf(o)) {
			continue
		}
		if timing, cost := c.timeTrial(wish, budget); cost < budget {
			best = o
			bestTiming = timing
			budget = cost
		}
	}
	if best.vehicle == none {
		return false
	}
	if best.reversed || best.vehicle != t.Vehicle.Index {
		c.assign(k, best.vehicle, stopsOf(best))
	}
	c.adopt(t, bestTiming)
	return true
}

// try makes the trial route, and reports whether the relaxation allows it.
func (c *worker) try(vehicle int, inner []int32) bool {
	c.trial.Assign(c.views[vehicle][0], inner)
	return c.eval.Refresh(&c.trial) && c.trial.Overload == 0
}

// timeTrial returns the true cost of the trial route around the operators that are held, or +Inf if that is beyond the
// budget, and its timing unless the vehicle is plain.
func (c *worker) timeTrial(wish roadplan.Request, budget float64) (*roadplan.Timing, float64) {
	v := c.trial.Vehicle
	if c.class(v.Index).AlwaysCheapest() {
		return nil, c.trial.Cost
	}
	wish.Vehicle = v.Vehicle
	wish.Stops = c.trial.Stops
	wish.Budget = budget
	if wish.Free == nil {
		wish.Free = c.operators.Free()
	}
	if timing := c.timetabler.Time(wish); timing != nil {
		return timing, timing.Cost
	}
	return nil, infinity
}

// tidy moves each route to the earliest of its cheapest timetables, given the others.
func (c *worker) tidy(run *search.Run) {
	begins := func(t *timedRoute) float64 {
		if t.timing == nil {
			return 0
		}
		return t.timing.Begins
	}
	for round, moved := 0, true; moved && round < 8; round++ {
		moved = false
		byBeginning := func(a, b *timedRoute) int { return cmp.Compare(begins(a), begins(b)) }
		for _, t := range slices.SortedStableFunc(slices.Values(c.routes), byBeginning) {
			if t.timing == nil || run.Expired() || !c.try(t.Vehicle.Index, t.Inner()) {
				continue
			}
			c.loosen(t)
			timing, _ := c.timeTrial(roadplan.Request{Thorough: true}, t.cost*(1+1e-12)+1e-300)
			if timing == nil {
				timing = t.timing
			}
			moved = moved || timing.Begins < t.timing.Begins-1e-3
			c.adopt(t, timing)
		}
	}
	c.Keep()
}
