package samestop

import (
	"context"
	"errors"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/mip"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/segment"
)

const (
	// maxLabels bounds the labels in memory, and maxTrails those ever extended in a pass: about 600 MB together.
	maxLabels, maxTrails = 1_500_000, 10_000_000
	// maxChoices bounds the visits that the menus look at.
	maxCandidates = 400_000
)

var errOutOfRoom = errors.New("the proof outgrew its memory")

// enumeration is one pass of dynamic programming over the sets of orders served, through all the plans that cost less
// than a threshold.
type enumeration struct {
	*prices
	completion *completionBound
	threshold  float64
	candidates []candidates
	rules      []dominance
	// layers[2s] holds the labels that have served s orders and are on a route, and layers[2s+1] those between routes.
	layers []layer
	trails []trail
	live   int
	loads  []float64

	// best is the score to beat, and found the end of the plan that has it, if this pass found that.
	best  search.Score
	found *trail
}

// enumerate returns the best plan that beats a score and costs less than the threshold, or nil, and the number of
// partial plans that it extended. The error says why it stopped short, in which case the plan is only the best so far.
func (p *prices) enumerate(
	ctx context.Context, toBeat search.Score, threshold float64,
) (better plan, labels int, err error) {
	e := &enumeration{
		prices: p, completion: newCompletionBound(p), threshold: threshold, best: toBeat,
		layers: make([]layer, 2*p.orders+2), loads: make([]float64, 2*p.in.Loads.Dimensions),
	}
	room := maxCandidates
	for i := range p.types {
		e.candidates = append(e.candidates, p.candidatesOf(i, threshold-p.bound, &room))
		e.rules = append(e.rules, p.dominanceOf(&p.types[i]))
	}
	if room <= 0 {
		return nil, 0, errOutOfRoom
	}
	e.resume(&label{}, none)
	for i := 0; i < len(e.layers) && err == nil; i++ {
		err = e.extendLayer(ctx, i)
	}
	return e.planOf(e.found), len(e.trails), err
}

func (e *enumeration) extendLayer(ctx context.Context, index int) error {
	l := e.layers[index]
	e.layers[index] = layer{}
	l.first = nil
	for i := range l.labels {
		from := &l.labels[i]
		switch {
		case i%256 == 0 && mip.Due(ctx):
			return context.DeadlineExceeded
		case e.live > maxLabels || len(e.trails) > maxTrails:
			return errOutOfRoom
		case from.last == nil:
			continue
		}
		id := int32(len(e.trails))
		e.trails = append(e.trails, from.trail)
		if index%2 == 0 {
			e.extend(from, l.loads[i*len(e.loads):][:len(e.loads)], id)
		} else {
			e.resume(from, id)
		}
	}
	e.live -= len(l.labels)
	return nil
}

// resume goes on from a label whose routes are over: it leaves the other orders out, or begins one more route.
func (e *enumeration) resume(from *label, id int32) {
	score := search.Score{Cost: from.cost}
	for order := range int32(e.orders) {
		if job := &e.in.Jobs[order]; !from.served.has(order) {
			score.Missing += job.Weight
			score.Cost += job.Penalty
		}
	}
	if score.Beats(e.best) {
		e.best = score
		e.found = &(trail{from.last, from.previous})
		if e.allowance == 0 {
			e.threshold = min(e.threshold, score.Cost)
		}
	}
	empty := make([]float64, len(e.loads))
	unserved := e.completion.unserved(from.served)
	for typeIndex := int(from.vehicleType); typeIndex < len(e.types); typeIndex++ {
		begun := label{
			state:  state{from.served, int32(e.start), int32(typeIndex)},
			timing: e.types[typeIndex].shiftStart(),
			usage:  noUsage,
			units:  1,
			routes: from.routes + 1,
		}
		begun.cost = from.cost
		if typeIndex == int(from.vehicleType) {
			begun.units += from.units
		}
		for i := 0; i < len(e.candidates[typeIndex].visits[e.start]) &&
			int(begun.units) <= len(e.types[typeIndex].units); i++ {
			if c := &e.candidates[typeIndex].visits[e.start][i]; c.orders == 0 {
				e.trails = append(e.trails, trail{c, id})
				e.extend(&begun, empty, int32(len(e.trails)-1))
			} else if c.orders&from.served == 0 {
				e.arrive(&begun, empty, trail{c, id}, leg{}, unserved)
			}
		}
	}
}

// extend tries every leg and visit after a label whose reduced costs leave it a chance.
func (e *enumeration) extend(from *label, loads []float64, id int32) {
	m := &e.candidates[from.vehicleType]
	unserved := e.completion.unserved(from.served)
	gap := e.threshold - e.committed(from) - e.completion.remainder(from, unserved)
	for _, s := range m.legs[from.place] {
		if s.reduced > gap {
			return
		}
		if s.to < e.orders && from.served.has(int32(s.to)) {
			continue
		}
		for i := range m.visits[s.to] {
			c := &m.visits[s.to][i]
			if s.reduced+c.reduced > gap {
				break
			}
			if c.orders&from.served == 0 && (c.orders != 0 || from.stops+from.sorties > 0) {
				e.arrive(from, loads, trail{c, id}, s.leg, unserved)
			}
		}
	}
}

// committed is the least that a label's routes will cost, without what the last one has yet to do.
func (e *enumeration) committed(l *label) float64 {
	v := e.types[l.vehicleType].van
	return v.Rates.Fixed + l.cost + v.idling*l.timing.Waiting() + float64(v.robots(&l.usage, 0))*v.crew.Rates.Fixed
}

// arrive makes the label that follows another by a leg and a visit, and keeps it if it may lead to a better plan.
func (e *enumeration) arrive(from *label, loads []float64, by trail, way leg, unserved float64) {
	c := by.last
	v := e.types[from.vehicleType].van
	slack := e.in.Slack
	if !from.timing.Reaches(way.travel, c.timing, slack) {
		return
	}
	made := *from
	made.served = from.served | c.orders
	made.place = int32(c.vertex)
	made.trail = by
	made.timing = from.timing.Then(way.travel, c.timing)
	made.drive(way, 1)
	made.add(&c.visit, e.orders)
	remainder := e.completion.remainder(&made, unserved-c.serving)
	if e.committed(&made)+remainder >= e.threshold || made.timing.Ready > v.Latest+slack ||
		!v.within(&made.usage, made.timing) {
		return
	}
	forLoad := 0
	for typeIndex, drop := range c.drop {
		gained := loads[2*typeIndex+1] + c.gain[typeIndex]
		e.loads[2*typeIndex] = segment.Max(loads[2*typeIndex]+drop, gained)
		e.loads[2*typeIndex+1] = gained
		forLoad = max(forLoad, v.robotsFor(typeIndex, e.loads[2*typeIndex]))
	}
	if v.robots(&made.usage, forLoad) > v.crew.Count {
		return
	}
	index := 2 * made.served.size()
	if c.vertex == e.end {
		cost := v.price(&made.usage, made.timing.Then(0, v.shiftEnd()), forLoad)
		if cost+remainder >= e.threshold {
			return
		}
		made.usage = usage{cost: cost}
		made.timing = v.shiftStart()
		index++
		clear(e.loads)
	}
	e.live += e.layers[index].add(&made, e.loads, &e.rules[from.vehicleType])
}

// planOf follows a trail back.
func (e *enumeration) planOf(end *trail) plan {
	if end == nil {
		return nil
	}
	var visits []*candidateVisit
	for t := *end; t.last != nil; t = e.trails[t.previous] {
		visits = append(visits, t.last)
		if t.previous == none {
			break
		}
	}
	routes := plan{}
	used := make([]int, len(e.types))
	for _, c := range slices.Backward(visits) {
		if c.vertex == e.start {
			vehicle := e.types[c.vehicleType].units[used[c.vehicleType]]
			used[c.vehicleType]++
			routes = append(routes, &route{van: &e.vans[vehicle]})
		}
		sorties := slices.DeleteFunc(c.orders.members(), func(order int32) bool { return order == c.host })
		routes[len(routes)-1].pushHost(c.host, sorties)
	}
	for _, r := range routes {
		r.refresh()
	}
	return routes
}
