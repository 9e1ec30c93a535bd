package rendezvous

import "github.com/lastleg/lastleg/solver/internal/search"

// wander moves a few orders to random places, whatever they cost and though the steps between break rules. On small
// problems it reaches the plans that no sequence of valid, cheapest insertions leads to.
func (c *chain) wander() {
	c.mark++
	c.loose.together = 0
	for range 1 + c.rng.IntN(4) {
		if order := int32(c.rng.IntN(c.in.Tasks)); c.slotOf[order] != none {
			c.markOrder(order)
		} else if c.marked[order] != c.mark {
			c.marked[order], c.loose.orders = c.mark, append(c.loose.orders, order)
		}
	}
	for _, index := range c.touched {
		r := c.slots[index].now
		c.spare.reset(r.van)
		c.splice(&c.spare, r, 0, r.last())
		c.replace(index, &c.spare)
	}
	search.Shuffle(c.rng, c.loose.orders)
	index := c.randomSlot()
	for _, order := range c.loose.orders {
		if c.rng.Chance(0.3) {
			index = c.randomSlot()
		}
		r := c.touch(index)
		c.count(r, -1)
		if c.rng.Chance(0.9) && c.placeAtRandom(r, order) {
			c.put(order, index)
		}
		c.refresh(r)
		c.count(r, 1)
	}
}

func (c *chain) randomSlot() int32 {
	v := c.vans[c.rng.IntN(len(c.vans))]
	if len(c.touched) > 0 && c.rng.Chance(0.4) {
		return c.touched[c.rng.IntN(len(c.touched))]
	}
	c.freeSlot(v)
	return c.slotsOf[v.index][c.rng.IntN(len(c.slotsOf[v.index]))]
}

func (c *chain) between(low, high int32) int32 { return low + int32(c.rng.IntN(int(high-low+1))) }

func (c *chain) placeAtRandom(r *route, order int32) bool {
	switch drives, flies := c.drives(r.van, order), r.van.crew.Serves(order); {
	case drives && (!flies || c.rng.Chance(0.4)):
		r.insertStop(c.between(1, r.last()), order)
	case flies && len(r.sorties) > 0 && r.van.crew.MaxStops > 1 && c.rng.Chance(0.3):
		index := int32(c.rng.IntN(len(r.sorties)))
		r.insertCall(index, c.between(0, r.sorties[index].count), order)
	default:
		return flies && c.launchAtRandom(r, order)
	}
	return true
}

func (c *chain) launchAtRandom(r *route, order int32) bool {
	for parks := c.parksNear[order]; len(parks) > 0 && c.rng.Chance(0.4); {
		r.insertStop(c.between(1, r.last()), parks[c.rng.IntN(len(parks))])
	}
	who := int32(c.rng.IntN(r.van.assistants))
	first, last := r.anchors(c.in.Open)
	next := r.duties[who].first
	for skipped := c.rng.IntN(int(r.duties[who].sorties) + 1); skipped > 0; skipped-- {
		first, next = r.sorties[next].recover, r.sorties[next].next
	}
	if next != none {
		last = r.sorties[next].launch
	}
	if first > last {
		return false
	}
	one, two := c.between(first, last), c.between(first, last)
	r.insertSortie(outing{who, min(one, two), max(one, two)}, next, []int32{order})
	return true
}
