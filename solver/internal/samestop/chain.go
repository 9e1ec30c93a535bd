package samestop

import (
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// chain is the moves of the search.
type chain struct {
	*board
	strings lns.Strings
	// lifted holds the calls that a move keeps whole, with their orders in pending.
	lifted []liftedCall
	spare  [2]tour
}

func (d *day) newChain() *chain {
	return &chain{board: d.newBoard(), strings: lns.DefaultStrings()}
}

// The shares of the moves. What is left over removes the orders around one.
const (
	reconnectShare = 0.38
	relocateShare  = 0.08
	stringsShare   = 0.17
	changeVanShare = 0.01
)

func (c *chain) Change(rng *search.Rand, limit search.Score) bool {
	c.rng, c.manner = rng, manner{blink: 0.01, rehosts: true, everywhere: c.small}
	seed := int32(rng.IntN(c.in.Tasks))
	if len(c.omitted) > 0 && rng.Chance(0.3) {
		if order := c.omitted[rng.IntN(len(c.omitted))]; c.wanted[order] {
			seed = order
		}
	}
	near, draw := c.in.Near[seed], rng.Float64()
	drawn := func(share float64) bool { draw -= share; return draw < 0 }
	switch {
	case c.tourCount() == 0:
	case drawn(reconnectShare):
		return c.reconnect(near) && c.score.Less(limit)
	case drawn(relocateShare):
		return c.relocate(near, limit)
	case drawn(stringsShare):
		c.cutStrings(near, 4, 4)
	case drawn(changeVanShare):
		if !c.changeVan() {
			return false
		}
	case drawn(c.dissolveShare()):
		c.pullTour(c.shortTour())
	default:
		c.pullAround(near)
	}
	c.removePulled()
	c.retry(near)
	c.sorter.Sort(rng, c.pending)
	if len(c.pending) > 0 && !c.spoiled {
		c.openBoldly()
	}
	return c.recreate(limit)
}

// pullAround marks some of the orders nearest to one, whichever tours they are on.
func (c *chain) pullAround(near []int32) {
	const mostPulled, chance = 12, 0.6
	wanted := 1 + c.rng.IntN(mostPulled)
	for _, order := range near {
		if len(c.pending) >= wanted {
			return
		}
		if c.rng.Chance(chance) {
			c.pull(order)
		}
	}
}

// cutStrings marks strings of calls.
func (c *chain) cutStrings(near []int32, meanRemoved, longest float64) {
	calls := 0
	for k := range c.slots {
		calls += len(c.slots[k].tour.calls) - 2
	}
	c.lifted, c.strings.MeanRemoved, c.strings.MaxLength = c.lifted[:0], meanRemoved, longest
	c.strings.Ruin(c.rng, c, near, float64(calls)/float64(c.tourCount()))
}

func (c *chain) RouteOf(order int32) int32 { return c.slotOf[order] }

func (c *chain) Removable(k int32) []int32 {
	t := c.slots[k].tour
	return t.hosts[t.locked+1 : len(t.hosts)-1]
}

func (c *chain) Cut(k int32, cut lns.Cut) {
	t := c.slots[k].tour
	for i := cut.First; i < cut.Last; i++ {
		if first := len(c.pending); cut.Holds(i) {
			c.pullCall(k, t.locked+1+i)
			c.lifted = append(c.lifted, liftedCall{t.hosts[t.locked+1+i], first, len(c.pending)})
		}
	}
}

// dissolveShare spends about as much time on taking whole tours apart whatever their length.
func (c *chain) dissolveShare() float64 {
	return min(0.03, 0.1*float64(c.tourCount())/float64(c.in.Tasks))
}

func (c *chain) shortTour() int32 {
	one, other := c.randomTour(), c.randomTour()
	if c.slots[other].tour.size() < c.slots[one].tour.size() {
		return other
	}
	return one
}

// openBoldly now and then begins with something that pays only once other orders have joined it: a stop where a robot
// would be cheaper, a parking place, a new tour, or fixed costs and orders that are dearer than their penalties.
func (c *chain) openBoldly() {
	order := c.pending[0]
	switch draw, parking := c.rng.Float64(), c.parking[order]; {
	case draw < 0.05:
		c.eager = true
	case draw < 0.12:
		if c.scan(order, asStop, infinity) {
			c.occupy(c.best, order)
		}
	case draw < 0.3:
		if len(parking) > 0 && c.scanVisit(parking[c.rng.IntN(len(parking))], c.pending[:1], infinity) {
			c.occupy(c.best, order)
		}
	case draw < 0.31 || c.small && draw < 0.5:
		c.wander()
	}
}

// wander puts the first few pending orders in random places of one tour, which may be new. That reaches the tours that
// keep the rules only as a whole.
func (c *chain) wander() {
	k, v := c.randomTour(), &c.vans[c.rng.IntN(len(c.vans))]
	fresh := c.used[v.Index] < v.Count && (k == none || !c.small || c.rng.Chance(0.5))
	if fresh {
		k = c.freeSlot()
	} else if k == none {
		return
	}
	t := c.edit(k)
	if fresh {
		t.clear(v)
	}
	for _, order := range c.pending[:1+c.rng.IntN(min(4, len(c.pending)))] {
		if c.scatter(t, order) {
			c.assign(order, k)
		}
	}
	c.spoiled = !c.edited(k)
}

func (c *chain) scatter(t *tour, order int32) bool {
	v, host := t.van, order
	if i := c.rng.IntN(len(t.calls)); c.rng.Chance(0.5) && (i > 0 && i < len(t.calls)-1 || v.launchesAt(t.calls[i].host)) {
		if at := t.calls[i].visit; v.launch(&at, order) {
			c.members = append(append(c.members[:0], t.sortiesOf(i)...), order)
			t.put(i, i+1, at, c.members)
			return true
		}
	}
	c.members = c.members[:0]
	if parking := c.parking[order]; len(parking) > 0 && c.rng.Chance(0.4) {
		host, c.members = parking[c.rng.IntN(len(parking))], append(c.members, order)
	}
	at, possible := v.gather(host, c.members)
	if i := t.locked + 1 + c.rng.IntN(len(t.calls)-1-t.locked); possible {
		t.put(i, i, at, c.members)
	}
	return possible
}
