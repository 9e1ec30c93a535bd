package fleet

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

var infinity = math.Inf(1)

const (
	// scannedNeighbours is how many of a task's neighbours have their routes scanned.
	scannedNeighbours = 20
	// When the alternative costs more than dearLegs, up to mostOtherRoutes are scanned too.
	dearLegs, mostOtherRoutes = 10, 100
	// foresight is the share of their usual cost that the jobs still pending are expected to add at least.
	foresight = 0.3
	// forceChance is how often optional jobs go in at any price.
	forceChance = 0.15
)

// exhaustiveShare is the share of a small problem's iterations that price every place. It falls as they get dearer.
func exhaustiveShare(tasks int) float64 { return min(0.1, 20/math.Pow(float64(tasks), 3)) }

// prepare sets up the evaluator for one iteration.
func (c *chain) prepare(rng *search.Rand) {
	c.rng, c.eval.Rand, c.eval.Blink = rng, rng, c.pace.blink
	if c.small {
		// Greedy insertion alone reaches few of a small problem's plans.
		c.eval.Blink, c.eval.Exhaustive = 0.4*rng.Float64()*rng.Float64(), rng.Chance(exhaustiveShare(c.in.Tasks))
	}
}

func (c *chain) Change(rng *search.Rand, limit search.Score) bool {
	c.prepare(rng)
	c.observeOverload()
	c.ruin()
	if c.sorter.Sort(rng, c.pending); len(c.left.jobs) > 0 && rng.Chance(0.2) {
		c.sorter.SmallestFirst(c.pending)
	}
	done, refund := c.mutate()
	if c.spoiled || !c.recreate(done, limit, refund) {
		return false
	}
	c.settle(limit)
	return !c.spoiled && c.Score().Less(limit) && (c.missing == 0 || c.routeCount >= c.fewestRoutes)
}

// recreate inserts the pending jobs from this index on. It gives up once the plan is worse than limit by more than
// the refund that settling may bring.
func (c *chain) recreate(first int, limit search.Score, refund float64) bool {
	if limit.Cost += refund; c.small {
		limit.Cost = infinity // An insertion can save money, by a shortcut or by filling a wait.
	}
	// Optional jobs may pay only together, so now and then the first few go in at any price.
	forced := 0
	if c.optional && c.rng.Chance(forceChance) {
		forced = first + 1 + c.rng.IntN(3)
	}
	ahead := 0.0
	for _, job := range c.pending[first:] {
		ahead += c.usual[job]
	}
	for i := first; i < len(c.pending); i++ {
		index := c.pending[i]
		job, score, bound := &c.in.Jobs[index], c.Score(), infinity
		ahead -= c.usual[index]
		if score.Cost += foresight * ahead; !score.Less(limit) {
			return false
		}
		if score.Missing >= limit.Missing {
			bound = limit.Cost - score.Cost
		}
		if job.Weight == 0 && i >= forced {
			bound = min(bound, job.Penalty)
		} else if c.absencePrices != nil {
			bound = min(bound, c.absencePrices[index])
		}
		if place, found := c.cheapestPlace(index, bound); found {
			c.usual[index] += (min(place.Cost, 2*c.usual[index]+c.legCost) - c.usual[index]) / 16
			c.insert(job, place)
		} else {
			c.leaveOut(job, 1)
		}
	}
	return true
}

// cheapestPlace looks in the routes just changed and those of the job's neighbours. It looks everywhere only when the
// alternative is dear.
func (c *chain) cheapestPlace(index int32, bound float64) (route.Insertion, bool) {
	job, alone := &c.in.Jobs[index], c.aloneCost(index)
	if math.IsInf(alone, 1) && !c.irregular && !c.small {
		return route.Insertion{}, false
	}
	c.look(job, bound)
	for _, k := range c.touched {
		c.marks[k+1].seen = c.stamp
		c.scan(k)
	}
	c.scanNeighbours(job.First)
	if job.Second != none {
		c.scanNeighbours(job.Second)
	}
	if best, _ := c.eval.Best(); alone < best.Cost && c.routeCount < c.mostRoutes {
		c.scanBlanks()
	}
	if best, found := c.eval.Best(); best.Cost > dearLegs*c.legCost && (!found || best.Route < 0) || c.small {
		c.scanOthers(mostOtherRoutes)
	}
	return c.eval.Best()
}

func (c *chain) scanNeighbours(task int32) {
	near := c.in.Near[task]
	near = near[:min(len(near), scannedNeighbours)]
	for _, k := range c.nearby[:unseenRoutes(c.nearby, near, c.routeOf, c.marks, c.stamp)] {
		c.scan(k)
	}
}

// unseenRoutes lists the slots of some tasks that lack the stamp, stamps them, and returns their number.
// It has no branch to mispredict.
func unseenRoutes(list, tasks, routeOf []int32, marks []mark, stamp uint64) int {
	count := uint64(0)
	marks[0].seen = stamp
	for _, task := range tasks {
		k := routeOf[task]
		list[count] = k
		count += (marks[k+1].seen - stamp) >> 63
		marks[k+1].seen = stamp
	}
	return int(count)
}

func (c *chain) scan(k int32) {
	if c.marks[k+1].room >= c.roomNeeded {
		c.scanRoomy(k)
	}
}

func (c *chain) scanRoomy(k int32) {
	c.eval.Scan(c.routes[k], k)
	c.roomNeeded = max(0, c.eval.RoomNeeded())
}

// look starts the search for a job's place.
func (c *chain) look(job *instance.Job, bound float64) {
	c.eval.Begin(job, bound)
	c.stamp, c.roomNeeded = c.stamp+1, max(0, c.eval.RoomNeeded())
}

// scanOthers scans up to this many of the routes that the present search hasn't met.
func (c *chain) scanOthers(most int) {
	first := 0
	if len(c.routes) > most {
		first = c.rng.IntN(len(c.routes))
	}
	for i := range min(most, len(c.routes)) {
		k := first + i
		if k >= len(c.routes) {
			k -= len(c.routes)
		}
		if c.marks[k+1].seen != c.stamp {
			c.scan(int32(k))
		}
	}
}

// scanBlanks tries a new route for each kind of vehicle. A blank goes by the complement of its vehicle's index.
func (c *chain) scanBlanks() {
	for kind := range c.kinds {
		if v := c.spareVehicle(kind); v != none {
			c.eval.Scan(c.blanks[v], ^int32(v))
		}
	}
}

// spareVehicle returns the first vehicle of a kind that has a unit left, or none.
func (c *chain) spareVehicle(kind int) int {
	for _, v := range c.kinds[kind] {
		if c.used[v] < c.in.Vehicles[v].Count {
			return v
		}
	}
	return none
}

// aloneCost must not be called between Begin and Best.
func (c *chain) aloneCost(job int32) float64 {
	if math.IsNaN(c.alone[job]) {
		e := c.eval
		blink, price := e.Blink, e.OverloadPrice
		e.Blink, e.OverloadPrice = 0, infinity
		e.Begin(&c.in.Jobs[job], infinity)
		for _, kind := range c.kinds {
			e.Scan(c.blanks[kind[0]], none)
		}
		for _, rung := range c.ladder {
			e.Scan(c.blanks[rung], none)
		}
		best, _ := e.Best()
		c.alone[job], e.Blink, e.OverloadPrice = best.Cost, blink, price
	}
	return c.alone[job]
}

func (c *chain) insert(job *instance.Job, place route.Insertion) {
	k := place.Route
	if k < 0 {
		k = c.freeSlot()
	}
	old, fresh := c.rewrite(k)
	if place.Route < 0 {
		old = c.blanks[^place.Route]
	}
	c.eval.With(fresh, old, place)
	c.rewritten(k)
	if c.place(job.First, k); job.Second != none {
		c.place(job.Second, k)
	}
	c.served++
}
