package policy

import "math/bits"

// afternoonSearch is the branch and bound over one scenario's tails, after a morning.
type afternoonSearch struct {
	// omission is the excess of leaving each order out.
	omission [64]float64
	// limit is the excess of the best afternoon so far, or what one must beat.
	limit            float64
	picks, bestPicks []pick
	// groups and endings are stacks, with a part for each level of the search.
	groups  []group
	endings []ending
	floors  []float64
}

// group is the vehicles of one choice that have no tail yet, with the tails that they can still take.
type group struct {
	choice, count int
	endings       []ending
}

// pick gives a vehicle of a choice a tail with orders.
type pick struct {
	choice int
	tail   int32
}

// firstGroups prepares the search of a scenario.
func (c *closing) firstGroups(scenario int) []group {
	c.groups = c.groups[:0]
	c.endings = c.endings[:0]
	c.picks = c.picks[:0]
	for index, o := range c.chosen {
		if !o.closed && o.market.offers[scenario] != nil {
			c.groups = append(c.groups, group{index, o.count, c.endingsOf(o.candidate, scenario)})
		}
	}
	for order := range c.Orders {
		c.omission[order] = c.Scenarios[scenario].Probability*c.Orders[order].Omission - c.worth[scenario][order]
	}
	return c.groups
}

// floor returns a quick bound on the excess of a scenario's afternoon, which is at least limit if none is below that.
func (c *closing) floor(scenario int, open orderSet, limit float64) float64 {
	_, bound, _ := c.narrow(c.firstGroups(scenario), open, limit)
	return bound
}

// bestAfternoon returns the least excess of a scenario's afternoon, if that is below limit. Its tails are in bestPicks.
func (c *closing) bestAfternoon(scenario int, open orderSet, limit float64) (float64, bool) {
	c.limit = limit
	c.branch(c.firstGroups(scenario), open, 0)
	return c.limit, c.limit < limit
}

// narrow keeps the tails that serve only open orders and could be in an afternoon whose excess is below room. It
// returns them, a bound on that excess, and the open order that has the fewest ways to go.
func (c *closing) narrow(groups []group, open orderSet, room float64) (narrowed []group, bound float64, scarcest int) {
	first := len(c.groups)
	for _, g := range groups {
		if g.count == 0 {
			continue
		}
		for len(g.endings) > 0 && g.endings[0].served&^open != 0 {
			g.endings = g.endings[1:]
		}
		if len(g.endings) == 0 {
			return nil, infinity, 0
		}
		c.groups = append(c.groups, g)
		bound += float64(g.count) * g.endings[0].excess
	}
	narrowed = c.groups[first:]
	if bound >= room {
		return nil, bound, 0
	}
	// Ways are counted up to seven, a binary digit of each order's count in each of these.
	var ones, twos, fours, many orderSet
	for i := range narrowed {
		g := &narrowed[i]
		kept := len(c.endings)
		most := room - bound + g.endings[0].excess
		for _, e := range g.endings {
			if e.excess >= most {
				break
			}
			if e.served&^open == 0 {
				c.endings = append(c.endings, e)
				carry := ones & e.served
				ones ^= e.served
				many |= fours & twos & carry
				fours ^= twos & carry
				twos ^= carry
			}
		}
		g.endings = c.endings[kept:]
	}
	for order := range (open &^ (ones | twos | fours | many)).members {
		bound += c.omission[order]
	}
	return narrowed, bound, c.scarcest(open, [...]orderSet{many, fours, twos, ones})
}

// scarcest returns the order with the least count, given by its digits, that is dearest to leave out.
func (c *closing) scarcest(open orderSet, digits [4]orderSet) int {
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
func (c *closing) branch(groups []group, open orderSet, excess float64) {
	groupsHeld := len(c.groups)
	endingsHeld := len(c.endings)
	defer func() {
		c.groups = c.groups[:groupsHeld]
		c.endings = c.endings[:endingsHeld]
	}()
	groups, bound, order := c.narrow(groups, open, c.limit-excess)
	if excess+bound >= c.limit || c.due() {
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
		for _, e := range g.endings {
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
