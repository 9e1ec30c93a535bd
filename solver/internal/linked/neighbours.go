package linked

// A task is tried beside this many neighbours. With windows, many of those have no time for it.
const (
	besideUntimed = 2 * lanes
	besideTimed   = 3 * lanes
)

func narrow(lists [][]int32) (narrowed [][]id) {
	for _, list := range lists {
		ids := make([]id, len(list))
		for i, task := range list {
			ids[i] = id(task)
		}
		narrowed = append(narrowed, ids)
	}
	return narrowed
}

// chooseBeside lists the first timely neighbours of each task that are in the plan too. A part of a day has fewer
// that are worth a try.
func (c *Solution) chooseBeside() {
	c.besideCount = besideUntimed
	if c.travel != nil && len(c.own) == c.tasks {
		c.besideCount = besideTimed
	}
	for _, task := range c.own {
		beside, filled := &c.beside[task], 0
		for _, other := range c.timely[task][1:] {
			if c.links[other].route == 0 {
				continue
			}
			beside[filled] = other
			filled++
			if filled == c.besideCount {
				break
			}
		}
		for ; filled < c.besideCount; filled++ {
			beside[filled] = task
		}
	}
}
