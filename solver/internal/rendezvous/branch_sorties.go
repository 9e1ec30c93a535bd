package rendezvous

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/segment"
)

// sortieBranching is the state of choosing sorties for fixed stops. A further sortie only adds rules to the timetable,
// so the cost of a route so far bounds that of every completion.
type sortieBranching struct {
	sortieSubsets
	// prices are the time prices of the bounds, and covers[stop][price] is for sorties launched from that stop on.
	prices []float64
	covers [][]cover
	// first and last are the stops at which sorties may begin and end.
	first, last int32
	// aboardAt gives the stop from which each assistant's next sortie may leave. Past last it has finished.
	aboardAt []int32
	// decisions are those made so far for assistants that came to their stop aboard the van.
	decisions []decision
	// nearest bounds the time from any launch to each order, and timeless holds the orders with no terms at all.
	nearest  [maxProved]float64
	timeless set
	nodes    []int32
}

// decision is what an assistant did first at a stop. Among assistants of one standing, which could trade places, the
// keys must rise.
type decision struct{ stop, standing, key int32 }

const maxPrices = 4

// floors bound the cost of a route, for each time price, without its further sorties.
type lowerBounds [maxPrices]float64

func (b *branching) branchOnSorties() {
	s := &b.sorties
	v := b.x.van
	s.first, s.last = b.r.anchors()
	if len(b.left) == 0 {
		s.aboardAt = s.aboardAt[:0]
		b.descend(0)
		return
	}
	if s.first > s.last {
		return
	}
	s.prices = append(s.prices[:0], 0)
	if v.idling > 0 {
		even := v.idling / float64(v.assistants)
		s.prices = append(s.prices, even/2, even)
		if v.assistants > 1 {
			s.prices = append(s.prices, v.idling)
		}
	}
	s.nodes = s.nodes[:0]
	for i := range b.r.stops[:s.last+1] {
		s.nodes = append(s.nodes, b.r.stops[i].node)
	}
	for len(s.covers) < len(s.nodes) {
		s.covers = append(s.covers, make([]cover, maxPrices))
	}
	for at := s.last; at >= s.first && !b.expired(); at-- {
		s.measureReach(s.nodes[at:at+1], s.nodes[at:])
		for i, price := range s.prices {
			var later *cover
			if at < s.last {
				later = &s.covers[at+1][i]
			}
			s.build(&s.covers[at][i], price, s.nodes[at:at+1], s.nodes[at:], later)
		}
	}
	b.findNearest()
	s.aboardAt = append(s.aboardAt[:0], slices.Repeat([]int32{s.first}, v.assistants)...)
	b.descend(1<<len(b.left) - 1)
}

func (b *branching) findNearest() {
	s := &b.sorties
	crew := b.x.van.crew
	s.timeless = 0
	for i, order := range b.left {
		s.nearest[i] = infinity
		if !b.timeRules[order].timed && math.IsInf(b.in.Nodes[order].Release, -1) {
			s.timeless |= 1 << i
		}
		for _, node := range s.nodes[s.first:] {
			s.nearest[i] = min(s.nearest[i], crew.Travel.At(node, order))
		}
	}
	for range b.left {
		for i, order := range b.left {
			for j, via := range b.left {
				s.nearest[i] = segment.Min(s.nearest[i], s.nearest[j]+crew.Service[via]+crew.Travel.At(via, order))
			}
		}
	}
}

// descend judges the route after a change, and goes on with the orders that remain.
func (b *branching) descend(remaining set) {
	if !b.tick() {
		return
	}
	r := &b.r
	b.mergeWindows = true
	b.evaluate(r)
	b.mergeWindows = false
	if r.violations&infeasible != 0 || !b.promising(r.lowerBound-r.tieBreak) {
		return
	}
	if remaining != 0 {
		b.decide(remaining)
		return
	}
	if r.hasIdlePark(r.last()) {
		return
	}
	whole := r.clone()
	b.evaluate(whole)
	b.optimiseTimes(whole, b.cutoff+whole.tieBreak)
	if whole.violations == 0 && b.promising(whole.cost-whole.tieBreak) {
		b.found = whole
		b.cutoff = whole.cost - whole.tieBreak
	}
}

// aboard returns when an assistant can first be readied for its next sortie.
func (b *branching) aboard(who int) moment {
	r := &b.r
	at := b.sorties.aboardAt[who]
	if at > b.sorties.last {
		return r.stops[b.sorties.last].leaves
	}
	if last := r.duties[who].last; last != none && r.sorties[last].recover == at {
		return r.sorties[last].met.plus(r.van.crew.RecoveryTime)
	}
	return r.stops[at].arrives
}

// floorsOf bounds the evaluated route. The van's waiting is at least that which any weighted mean of the assistants'
// finishing times implies. A time price is such a weight on each assistant that may yet go out.
func (b *branching) lowerBoundsOf(remaining set) (f lowerBounds) {
	r := &b.r
	s := &b.sorties
	v := b.x.van
	ends := r.stops[s.last].leaves.busy
	active := 0.0
	head := 0.0
	soonest := infinity
	for who, at := range s.aboardAt {
		if aboard := b.aboard(who); at <= s.last && int(r.duties[who].sorties) < v.crew.MaxSorties {
			active++
			head = head + ends - aboard.busy
			soonest = segment.Min(soonest, aboard.ready)
		}
	}
	late := 0.0
	for rest := remaining; rest != 0; rest &= rest - 1 {
		t := &b.timeRules[b.left[lowest(rest)]]
		starts := soonest + v.crew.LaunchTime + s.nearest[lowest(rest)]
		if starts > t.close+b.in.Slack || starts == infinity {
			late = infinity
		} else if t.lateRate > 0 {
			late += t.lateRate * segment.Max(0, starts-t.due)
		}
	}
	if r.used == 0 {
		late += v.crew.Rates.Fixed
	}
	// Without the waits for windows, which further work may fill.
	sure := r.untimed - r.tieBreak + late + v.idling*(r.stops[r.last()].leaves.busy-r.working) + r.unavoidable
	for _, p := range b.priced {
		sure += p.rate * segment.Max(0, p.ready-p.due)
	}
	f[0] = r.lowerBound - r.tieBreak + late
	for i := 1; i < len(s.prices); i++ {
		f[i] = sure - s.prices[i]*head
		if s.prices[i]*active > v.idling*(1+1e-12) {
			f[i] = -infinity
		}
	}
	return f
}

// within reports whether the floors, with something added for each time price, leave room for a better route.
func (b *branching) within(f *lowerBounds, added func(c *cover, price int) float64, at int32) bool {
	for i := range b.sorties.prices {
		if f[i] > -infinity && !b.promising(f[i]+added(&b.sorties.covers[at][i], i)) {
			return false
		}
	}
	return true
}

// decide branches on the assistant that is ready first: it makes a sortie from its stop, or rides on to the next.
func (b *branching) decide(remaining set) {
	r := &b.r
	s := &b.sorties
	who := 0
	for other, at := range s.aboardAt {
		if at < s.aboardAt[who] || at == s.aboardAt[who] && b.aboard(other).busy < b.aboard(who).busy {
			who = other
		}
	}
	at := s.aboardAt[who]
	if at > s.last || r.hasIdlePark(at) {
		return
	}
	f := b.lowerBoundsOf(remaining)
	if !b.within(&f, func(c *cover, _ int) float64 { return c.all[remaining] }, at) {
		return
	}
	duty := r.duties[who]
	decided := len(s.decisions)
	minKey := b.noteDecision(who)
	for _, subset := range s.loadable {
		if subset&^remaining != 0 || int32(lowest(subset)) < minKey || int(duty.sorties) >= r.van.crew.MaxSorties ||
			!b.within(&f, func(c *cover, _ int) float64 { return c.single[subset] + c.all[remaining^subset] }, at) {
			continue
		}
		if len(s.decisions) > decided {
			s.decisions[decided].key = int32(lowest(subset))
		}
		t := trip{
			who:         who,
			launch:      at,
			remaining:   remaining ^ subset,
			lowerBounds: f,
			mayNotLoop:  b.followsLoop(duty.last, at, subset),
		}
		for i, price := range s.prices {
			t.lowerBounds[i] += s.covers[at][i].all[t.remaining] + metric{van: r.van, timePrice: price}.handling()
		}
		b.order(t, s.nodes[at], subset)
	}
	if len(s.decisions) > decided {
		s.decisions[decided].key = maxProved
	}
	s.aboardAt[who]++
	b.descend(remaining)
	s.aboardAt[who] = at
	s.decisions = s.decisions[:decided]
}

// noteDecision opens a decision if the assistant came to its stop aboard the van, and returns the least key allowed.
func (b *branching) noteDecision(who int) (minKey int32) {
	r := &b.r
	s := &b.sorties
	duty := r.duties[who]
	d := decision{stop: s.aboardAt[who]}
	if duty.last != none && r.sorties[duty.last].recover == d.stop {
		return 0
	}
	if r.van.crew.MaxSorties < len(b.left) {
		d.standing = duty.sorties
	} else if r.van.crew.Rates.Fixed > 0 || b.needsRoom {
		d.standing = min(1, duty.sorties)
	}
	for _, earlier := range s.decisions {
		if earlier.stop == d.stop && earlier.standing == d.standing {
			minKey = earlier.key
		}
	}
	s.decisions = append(s.decisions, d)
	return minKey
}

// followsLoop reports whether a sortie of this subset, if it came back to its launch, would be out of turn after the
// assistant's last one. Two such loops without windows can trade places, so the lower order goes first.
func (b *branching) followsLoop(last, at int32, subset set) bool {
	if last == none || b.r.sorties[last].launch != at || subset&^b.sorties.timeless != 0 {
		return false
	}
	var before set
	for _, c := range b.r.callsOf(&b.r.sorties[last]) {
		before |= 1 << slices.Index(b.left, c.node)
	}
	return before&^b.sorties.timeless == 0 && lowest(before) > lowest(subset)
}

// trip is a sortie whose orders are being put in order.
type trip struct {
	who       int
	launch    int32
	remaining set
	// floors include the sortie so far and the best cover of the remaining orders.
	lowerBounds lowerBounds
	orders      [maxProved]int32
	count       int
	mayNotLoop  bool
}

// order tries each of the open orders next, and then each stop for the recovery.
func (b *branching) order(t trip, from int32, open set) {
	r := &b.r
	s := &b.sorties
	for rest := open; rest != 0 && b.tick(); rest &= rest - 1 {
		i := lowest(rest)
		next := t
		for k, price := range s.prices {
			next.lowerBounds[k] += metric{van: r.van, timePrice: price}.leg(from, b.left[i])
		}
		if !b.within(&next.lowerBounds, func(c *cover, _ int) float64 {
			return c.finish[int(open)*len(b.left)+i]
		}, t.launch) {
			continue
		}
		for k, price := range s.prices {
			next.lowerBounds[k] += metric{van: r.van, timePrice: price}.service(b.left[i])
		}
		next.orders[t.count] = b.left[i]
		next.count = t.count + 1
		b.order(next, b.left[i], open&^(1<<i))
	}
	for recovery := t.launch; recovery <= s.last && open == 0; recovery++ {
		if recovery == t.launch && t.mayNotLoop || !b.within(&t.lowerBounds, func(_ *cover, price int) float64 {
			return metric{van: r.van, timePrice: s.prices[price]}.leg(from, s.nodes[recovery])
		}, t.launch) {
			continue
		}
		made := r.insertSortie(sortieEnds{int32(t.who), t.launch, recovery}, none, t.orders[:t.count])
		s.aboardAt[t.who] = recovery
		b.descend(t.remaining)
		s.aboardAt[t.who] = t.launch
		r.deleteSortie(made)
	}
}
