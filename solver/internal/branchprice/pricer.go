package branchprice

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/mip"
)

// rigour says how much a labelling pass may overlook.
type rigour int

const (
	// rough follows only the cheapest arcs, and compares labels by cost and one resource.
	rough rigour = iota
	// careful follows every arc, but compares labels without their memories and cuts.
	careful
	exact
)

// roughArcs is how many arcs out of an order a rough pass follows.
const roughArcs = 10

var errTooManyLabels = errors.New("too many labels")

// pricer finds the routes of negative reduced cost. It serves one fleet after another, to share the labels' memory.
type pricer struct {
	// memories has the orders that each order remembers: a route can return to an order only after one that doesn't.
	memories   []orderSet
	labelLimit int
	sides      [2]side

	network *network
	rigour  rigour
	// keeping has the memories of this pass.
	keeping   []orderSet
	offsets   []float64
	cutPrices [maxPricedCuts]float64
	// containing and remembering have the cuts that have each order as a member and in their memory.
	containing, remembering []cutSet

	// work counts comparisons of labels, and settled the labels that survived them.
	work, settled int
}

// prepare sets up a pass, with only the depot's label queued on each side.
func (p *pricer) prepare(n *network, duals *prices, r rigour) {
	p.network = n
	p.rigour = r
	p.keeping = p.memories
	p.offsets = duals.offsets
	p.containing = make([]cutSet, n.depot)
	p.remembering = make([]cutSet, n.depot)
	for i, cut := range duals.cuts {
		p.cutPrices[i] = duals.cutPrices[i]
		for order := range n.depot {
			if cut.members.has(order) {
				p.containing[order].add(i)
			}
			if cut.memory.has(order) {
				p.remembering[order].add(i)
			}
		}
	}
	for direction := range p.sides {
		s := &p.sides[direction]
		if s.steps == nil {
			size := n.depot + 1
			*s = side{direction: direction, steps: make([][]step, size), settled: make([][]digest, size),
				room: make([]float64, size), minSpread: make([]float64, size)}
		}
		for vertex := range s.steps {
			s.steps[vertex] = s.steps[vertex][:0]
			s.room[vertex] = -inf
		}
		p.restart(s)
	}
	p.layOutSteps(duals.arcs[n.fleet])
}

func (p *pricer) layOutSteps(costs []float64) {
	n := p.network
	ahead := &p.sides[forward]
	back := &p.sides[backward]
	for from := range n.depot + 1 {
		steps := ahead.steps[from]
		for to := range n.depot + 1 {
			if arc := n.arc(from, to); costs[arc] < inf {
				steps = append(steps, step{
					costs[arc], n.spread[arc], n.travel[arc], n.limits[0].Use[arc], 0, int32(to), int32(arc),
				})
			}
		}
		if p.rigour == rough && from != n.depot && len(steps) > roughArcs+1 {
			// The step to the depot, if there is one, is last and stays.
			last := steps[len(steps)-1]
			slices.SortFunc(steps[:len(steps)-1], func(a, b step) int { return cmp.Compare(a.cost, b.cost) })
			steps = append(steps[:roughArcs], last)
		}
		ahead.steps[from] = steps
		for _, by := range steps {
			to := by.to
			room := n.limits[0].Max - by.load + rounding
			by.to = int32(from)
			back.steps[to] = append(back.steps[to], by)
			ahead.room[from] = max(ahead.room[from], room)
			back.room[to] = max(back.room[to], room)
		}
	}
	for direction := range p.sides {
		for _, steps := range p.sides[direction].steps {
			for i := range steps {
				// The spare second keeps rounding errors from cutting off a route.
				steps[i].latest = 1 - n.earliest(1-direction, int(steps[i].to)) - steps[i].travel
			}
			slices.SortFunc(steps, func(a, b step) int { return cmp.Compare(b.latest, a.latest) })
		}
	}
}

// forgetNothing makes labels keep all their orders, and cuts count every pair.
func (p *pricer) forgetNothing() {
	p.keeping = slices.Repeat([]orderSet{everyOrder}, len(p.memories))
	p.remembering = slices.Repeat([]cutSet{{^uint64(0), ^uint64(0)}}, len(p.memories))
}

// stepsAfter returns the steps that it is not too late for a label to take.
func (s *side) stepsAfter(id int32) []step {
	steps := s.steps[s.labels[id].vertex]
	time := s.labels[id].time
	count := 0
	for count < len(steps) && steps[count].latest >= time {
		count++
	}
	return steps[:count]
}

func (p *pricer) restart(s *side) {
	s.labels = s.labels[:0]
	s.uses = s.uses[:0]
	s.queue = s.queue[:0]
	s.count = 0
	s.trial = make([]float64, len(p.network.limits)-1)
	for vertex := range s.settled {
		s.settled[vertex] = s.settled[vertex][:0]
		s.minSpread[vertex] = inf
	}
	p.enqueue(s, &label{measures: measures{time: p.network.depotTime[s.direction]}, vertex: int32(p.network.depot)})
}

func (p *pricer) key(l *label) float64 {
	if p.network.byTime {
		return l.time
	}
	return l.load
}

func (p *pricer) enqueue(s *side, l *label) {
	s.queue.push(queued{p.key(l), float32(l.cost), s.keep(l)})
}

// meet labels from both ends, always on the side with fewer labels, until every route has a split into a settled label
// of each side. The keys of a route's two parts add up to at most 0 in time, or the limit in load.
func (p *pricer) meet(ctx context.Context) error {
	ahead := &p.sides[forward]
	back := &p.sides[backward]
	total := rounding
	if !p.network.byTime {
		total += p.network.limits[0].Max
	}
	for ahead.count == 0 || back.count == 0 || ahead.queue.next()+back.queue.next() <= total {
		s := ahead
		if back.count < ahead.count {
			s = back
		}
		if err := p.advance(ctx, s, nil); err != nil {
			return err
		}
	}
	return nil
}

// advance settles a side's next label unless it is dominated, and queues its extensions. If promising is given, only
// the steps that it accepts are taken.
func (p *pricer) advance(ctx context.Context, s *side, promising func(id int32, by *step) bool) error {
	id := s.queue.pop()
	if p.dominated(s, &s.labels[id], s.usesOf(id)) {
		return nil
	}
	s.settle(id)
	p.settled++
	if p.settled%64 == 0 && mip.Due(ctx) {
		return errStopped
	}
	if len(s.labels) > p.labelLimit {
		return errTooManyLabels
	}
	var made label
	steps := s.stepsAfter(id)
	for i := range steps {
		by := &steps[i]
		if int(by.to) == p.network.depot {
			continue
		}
		feasible := p.extend(s, id, by, &made)
		if !feasible || promising != nil && !promising(id, by) {
			continue
		}
		if !p.dominated(s, &made, s.trial) {
			p.enqueue(s, &made)
		}
	}
	return nil
}
