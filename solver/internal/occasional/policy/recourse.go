package policy

import "math/bits"

// recourseSearch is the branch and bound over one scenario's tails, after a first stage.
type recourseSearch struct {
	// omission is the excess of leaving each order out.
	omission [64]float64
	// limit is the excess of the best recourse so far, or what one must beat.
	limit            float64
	picks, bestPicks []pick
	// groups and candidateTails are stacks, with a part for each level of the search.
	groups         []group
	candidateTails []candidateTail
	floors         []float64
}

// group is the vehicles of one choice that have no tail yet, with the tails that they can still take.
type group struct {
	choice, count  int
	candidateTails []candidateTail
}

// pick gives a vehicle of a choice a tail with orders.
type pick struct {
	choice int
	tail   int32
}

// firstGroups prepares the search of a scenario.
func (c *gapSearch) firstGroups(scenario int) []group {
	c.groups = c.groups[:0]
	c.candidateTails = c.candidateTails[:0]
	c.picks = c.picks[:0]
	for index, o := range c.chosen {
		if !o.closed && o.pricer.pricedTails[scenario] != nil {
			c.groups = append(c.groups, group{index, o.count, c.candidateTailsOf(o.candidate, scenario)})
		}
	}
	for order := range c.Orders {
		c.omission[order] = c.Scenarios[scenario].Probability*c.Orders[order].Omission - c.worth[scenario][order]
	}
	return c.groups
}

// floor returns a quick bound on the excess of a scenario's recourse, which is at least limit if none is below that.
func (c *gapSearch) floor(scenario int, open orderSet, limit float64) float64 {
	_, bound, _ := c.narrow(c.firstGroups(scenario), open, limit)
	return bound
}

// bestRecourse returns the least excess of a scenario's recourse, if that is below limit. Its tails are in bestPicks.
func (c *gapSearch) bestRecourse(scenario int, open orderSet, limit float64) (float64, bool) {
	c.limit = limit
	c.branch(c.firstGroups(scenario), open, 0)
	return c.limit, c.limit < limit
}

// narrow keeps the tails that serve only open orders and could be in a recourse whose excess is below room. It
// returns them, a bound on that excess, and the open order that has the fewest ways to go.
func (c *gapSearch) narrow(
	groups []group, open orderSet, room float64,
) (narrowed []group, bound float64, scarcest int) {
	first := len(c.groups)
	for _, g := range groups {
		if g.count == 0 {
			continue
		}
		for len(g.candidateTails) > 0 && g.candidateTails[0].served&^open != 0 {
			g.candidateTails = g.candidateTails[1:]
		}
		if len(g.candidateTails) == 0 {
			return nil, infinity, 0
		}
		c.groups = append(c.groups, g)
		bound += float64(g.count) * g.candidateTails[0].excess
	}
	narrowed = c.groups[first:]
	if bound >= room {
		return nil, bound, 0
	}
	// Ways are counted up to seven, a binary digit of each order's count in each of these.
	var ones, twos, fours, many orderSet
	for i := range narrowed {
		g := &narrowed[i]
		kept := len(c.candidateTails)
		maxExcess := room - bound + g.candidateTails[0].excess
		for _, e := range g.candidateTails {
			if e.excess >= maxExcess {
				break
			}
			if e.served&^open == 0 {
				c.candidateTails = append(c.candidateTails, e)
				carry := ones & e.served
				ones ^= e.served
				many |= fours & twos & carry
				fours ^= twos & carry
				twos ^= carry
			}
		}
		g.candidateTails = c.candidateTails[kept:]
	}
	for order := range (open &^ (ones | twos | fours | many)).members {
		bound += c.omission[order]
	}
	return narrowed, bound, c.scarcest(open, [...]orderSet{many, fours, twos, ones})
}

// scarcest returns the order with the least count, given by its digits, that is dearest to leave out.
func (c *gapSearch) scarcest(open orderSet, digits [4]orderSet) int {
	for _, digit := range digits {
		if open&^digit == 0 && digit == digits[0] {
			break
		} else if open&^digit != 0 {
			open &^= digit
		}
	}
	scarcest := bits.TrailingZeros64(uint64(open))
	for order := range open.members {
		if c.omission[order] > c.omission[scarcest] {
			scarcest = order
		}
	}
	return scarcest
}

// branch tries each way to serve one open order, and leaving it out. Once none is open, each vehicle goes straight
// home.
func (c *gapSearch) branch(groups []group, open orderSet, excess float64) {
	groupsHeld := len(c.groups)
	tailsHeld := len(c.candidateTails)
	defer func() {
		c.groups = c.groups[:groupsHeld]
		c.candidateTails = c.candidateTails[:tailsHeld]
	}()
	groups, bound, order := c.narrow(groups, open, c.limit-excess)
	if excess+bound >= c.limit {
		return
	}
	c.countNode()
	if c.stopped {
		return
	}
	if open == 0 {
		c.limit = excess + bound
		c.bestPicks = append(c.bestPicks[:0], c.picks...)
		return
	}
	for i := range groups {
		g := &groups[i]
		g.count--
		for _, e := range g.candidateTails {
			if e.served.has(order) && excess+e.excess < c.limit {
				c.picks = append(c.picks, pick{g.choice, e.tail})
				c.branch(groups, open&^e.served, excess+e.excess)
				c.picks = c.picks[:len(c.picks)-1]
			}
		}
		g.count++
	}
	if excess+c.omission[order] < c.limit {
		c.branch(groups, open&^(1<<order), excess+c.omission[order])
	}
}
