package linked

const (
	// packingEnds is the share of an annealing run after which packing earns nothing.
	packingEnds = 0.5
	// minFill is the share of their capacity that routes must use for packing to be the difficulty.
	minFill = 0.8
)

// adaptPacking rewards plans whose spare room is in few routes. Distance alone gains nothing from that until a whole
// route is saved, so the room would stay spread over the map, in routes that are never needed.
func (c *Solution) adaptPacking(cooled float64) {
	capacity, routes := c.meanCapacity(), float64(c.routes)
	c.packing = 0
	if float64(c.load) > minFill*capacity*routes {
		c.packing = c.parameters.packing * max(0, 1-cooled/packingEnds) * float64(c.cost) / routes / (capacity * capacity)
	}
}

func (c *Solution) meanCapacity() (total float64) {
	for i, k := range c.types {
		total += float64(c.used[i]) * float64(k.capacity)
	}
	return total / float64(max(1, c.routes))
}
