package samestop

import (
	"context"
	"errors"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/mip"
	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	// mostLabels bounds the labels in memory, and mostTrails those ever extended in a pass: about 600 MB together.
	mostLabels, mostTrails = 1_500_000, 10_000_000
	// mostChoices bounds the visits that the menus look at.
	mostChoices = 400_000
)

var errOutOfRoom = errors.New("the proof outgrew its memory")

// enumeration is one pass of dynamic programming over the sets of orders served, through all the plans that cost less
// than a threshold.
type enumeration struct {
	*prices
	outlook   *outlook
	threshold float64
	menus     []menu
	rules     []dominance
	// layers[2s] holds the labels that have served s orders and are on a tour, and layers[2s+1] those between tours.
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
func (p *prices) enumerate(ctx context.Context, toBeat search.Score, threshold float64) (better plan, labels int, err error) {
	e := &enumeration{
		prices: p, outlook: newOutlook(p), threshold: threshold, best: toBeat,
		layers: make([]layer, 2*p.orders+2), loads: make([]float64, 2*p.in.Loads.Dimensions),
	}
	room := mostChoices
	for i := range p.kinds {
		e.menus, e.rules = append(e.menus, p.menuOf(i, threshold-p.bound, &room)), append(e.rules, p.dominanceOf(&p.kinds[i]))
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
	e.layers[index], l.first = layer{}, nil
	for i := range l.labels {
		from := &l.labels[i]
		switch {
		case i%256 == 0 && mip.Due(ctx):
			return context.DeadlineExceeded
		case e.live > mostLabels || len(e.trails) > mostTrails:
			return errOutOfRoom
		case from.choice == nil:
			continue
		}
		id := int32(len(e.trails))
		if e.trails = append(e.trails, from.trail); index%2 == 0 {
			e.extend(from, l.loads[i*len(e.loads):][:len(e.loads)], id)
		} else {
			e.resume(from, id)
		}
	}
	e.live -= len(l.labels)
	return nil
}

// resume goes on from a label whose tours are over: it leaves the other orders out, or begins one more tour.
func (e *enumeration) resume(from *label, id int32) {
	score := search.Score{Cost: from.cost}
	for order := range int32(e.orders) {
		if job := &e.in.Jobs[order]; !from.served.has(order) {
			score.Missing, score.Cost = score.Missing+job.Weight, score.Cost+job.Penalty
		}
	}
	if score.Beats(e.best) {
		if e.best, e.found = score, &(trail{from.choice, from.previous}); e.allowance == 0 {
			e.threshold = min(e.threshold, score.Cost)
		}
	}
	empty, unserved := make([]float64, len(e.loads)), e.outlook.unserved(from.served)
	for kind := int(from.kind); kind < len(e.kinds); kind++ {
		begun := label{state: state{from.served, int32(e.start), int32(kind)}, span: e.kinds[kind].shiftStart(), usage: unused, units: 1, tours: from.tours + 1}
		if begun.cost = from.cost; kind == int(from.kind) {
			begun.units += from.units
		}
		for i := 0; i < len(e.menus[kind].choices[e.start]) && int(begun.units) <= len(e.kinds[kind].units); i++ {
			if c := &e.menus[kind].choices[e.start][i]; c.orders == 0 {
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
	m, unserved := &e.menus[from.kind], e.outlook.unserved(from.served)
	gap := e.threshold - e.committed(from) - e.outlook.remainder(from, unserved)
	for _, s := range m.steps[from.place] {
		if s.reduced > gap {
			return
		}
		if s.to < e.orders && from.served.has(int32(s.to)) {
			continue
		}
		for i := range m.choices[s.to] {
			c := &m.choices[s.to][i]
			if s.reduced+c.reduced > gap {
				break
			}
			if c.orders&from.served == 0 && (c.orders != 0 || from.stops+from.sorties > 0) {
				e.arrive(from, loads, trail{c, id}, s.leg, unserved)
			}
		}
	}
}

// committed is the least that a label's tours will cost, without what the last one has yet to do.
func (e *enumeration) committed(l *label) float64 {
	v := e.kinds[l.kind].van
	return v.Rates.Fixed + l.cost + v.idling*l.span.Waiting() + float64(v.robots(&l.usage, 0))*v.crew.Rates.Fixed
}

// arrive makes the label that follows another by a leg and a visit, and keeps it if it may lead to a better plan.
func (e *enumeration) arrive(from *label, loads []float64, by trail, way leg, unserved float64) {
	c, v, slack := by.choice, e.kinds[from.kind].van, e.in.Slack
	if !from.span.Reaches(way.travel, c.span, slack) {
		return
	}
	made := *from
	made.served, made.place, made.trail, made.span = from.served|c.orders, int32(c.place), by, from.span.Then(way.travel, c.span)
	made.drive(way, 1)
	made.add(&c.visit, e.orders)
	remainder := e.outlook.remainder(&made, unserved-c.serving)
	if e.committed(&made)+remainder >= e.threshold || made.span.Ready > v.Latest+slack || !v.within(&made.usage, made.span) {
		return
	}
	forLoad := 0
	for kind, drop := range c.drop {
		gained := loads[2*kind+1] + c.gain[kind]
		e.loads[2*kind], e.loads[2*kind+1] = larger(loads[2*kind]+drop, gained), gained
		forLoad = max(forLoad, v.robotsFor(kind, e.loads[2*kind]))
	}
	if v.robots(&made.usage, forLoad) > v.crew.Count {
		return
	}
	index := 2 * made.served.size()
	if c.place == e.end {
		cost := v.price(&made.usage, made.span.Then(0, v.shiftEnd()), forLoad)
		if cost+remainder >= e.threshold {
			return
		}
		made.usage, made.span, index = usage{cost: cost}, v.shiftStart(), index+1
		clear(e.loads)
	}
	e.live += e.layers[index].add(&made, e.loads, &e.rules[from.kind])
}

// planOf follows a trail back.
func (e *enumeration) planOf(last *trail) plan {
	if last == nil {
		return nil
	}
	var choices []*choice
	for t := *last; t.choice != nil; t = e.trails[t.previous] {
		if choices = append(choices, t.choice); t.previous == none {
			break
		}
	}
	p, used := plan{}, make([]int, len(e.kinds))
	for _, c := range slices.Backward(choices) {
		if c.place == e.start {
			p = append(p, outline{van: e.kinds[c.kind].units[used[c.kind]]})
			used[c.kind]++
		}
		sorties := slices.DeleteFunc(c.orders.members(), func(order int32) bool { return order == c.host })
		p[len(p)-1].stops = append(p[len(p)-1].stops, stop{c.host, sorties})
	}
	return p
}
