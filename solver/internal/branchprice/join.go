package branchprice

import (
	"cmp"
	"context"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/mip"
)

const (
	// pricingTolerance is how negative a reduced cost must be for its route to be added. Times MaxOrders, it is
	// under pruningTolerance, so a plan that solves a master closes its node.
	pricingTolerance = 1e-6
	// columnsPerPass is the most routes that a pass returns for one fleet.
	columnsPerPass = 60
)

// joint is a route made of a label of each side.
type joint struct {
	reducedCost float64
	own, other  int32
	class       int
}

// price runs one pass, and returns the best routes that it found and a reduced cost that none of them is below.
// After an exact pass no route at all is.
func (p *pricer) price(
	ctx context.Context, n *network, duals *prices, r rigour,
) (columns []*column, minReducedCost float64, err error) {
	p.prepare(n, duals, r)
	if err := p.meet(ctx); err != nil {
		return nil, 0, err
	}
	joints, err := p.bestJoints(ctx)
	minReducedCost = -pricingTolerance
	for _, j := range joints {
		path := p.sides[forward].trace(nil, j.own)
		slices.Reverse(path)
		columns = append(columns, n.newColumn(n.classes[j.class], p.sides[backward].trace(path, j.other)))
		minReducedCost = min(minReducedCost, j.reducedCost)
	}
	return columns, minReducedCost, err
}

// bestJoints splits each route at the step on which it leaves the settled forward labels. A label gives one route at
// most, so that the routes differ.
func (p *pricer) bestJoints(ctx context.Context) ([]joint, error) {
	ahead := &p.sides[forward]
	frontier := ahead.queue.next()
	threshold := -pricingTolerance
	var joints []joint
	for _, digests := range ahead.settled {
		for k := range digests {
			if k%64 == 0 && mip.Due(ctx) {
				return nil, errStopped
			}
			id := digests[k].label
			best := joint{reducedCost: threshold}
			steps := ahead.stepsAfter(id)
			for i := range steps {
				if by := &steps[i]; int(by.to) == p.network.depot || p.keyAfter(&digests[k], by) >= frontier {
					p.join(ahead, id, by, &best, false)
				}
			}
			if best.reducedCost < threshold {
				joints = append(joints, best)
				if len(joints) == 2*columnsPerPass {
					joints = cheapest(joints)
					threshold = joints[len(joints)-1].reducedCost
				}
			}
		}
	}
	return cheapest(joints), nil
}

// keyAfter is the key that a forward label would have after a step.
func (p *pricer) keyAfter(l *digest, by *step) float64 {
	if p.network.byTime {
		return serviceStart(p.network.windows[forward][by.to], l.time+by.travel)
	}
	return l.load + by.load
}

func cheapest(joints []joint) []joint {
	slices.SortStableFunc(joints, func(a, b joint) int { return cmp.Compare(a.reducedCost, b.reducedCost) })
	return joints[:min(len(joints), columnsPerPass)]
}

// completes reports whether a label and a step lead to a route whose reduced cost is under the gap.
func (p *pricer) completes(s *side, id int32, by *step, gap float64) bool {
	best := joint{reducedCost: gap}
	p.join(s, id, by, &best, true)
	return best.reducedCost < gap
}

// join improves on best with the routes made of a label, a step, and a settled label of the other side.
func (p *pricer) join(s *side, id int32, by *step, best *joint, firstOnly bool) {
	l := &s.labels[id]
	opposite := &p.sides[1-s.direction]
	n := p.network
	list := opposite.settled[by.to]
	if len(list) == 0 {
		return
	}
	cost := l.cost + by.cost
	spread := l.spread + by.spread
	_, floor := p.bestClass(cost, spread+opposite.minSpread[by.to])
	time := -(l.time + by.travel)
	room := n.limits[0].Max - l.load - by.load
	memory := l.memory.folded()
	for i := range list {
		other := &list[i]
		if floor+other.cost >= best.reducedCost {
			p.work += i
			return
		}
		if other.time > time || other.load > room ||
			other.memory&memory != 0 && (n.depot <= 64 || opposite.labels[other.label].memory.meets(&l.memory)) {
			continue
		}
		class, total := p.bestClass(cost+other.cost, spread+other.spread)
		total += l.open.and(other.open).price(&p.cutPrices, best.reducedCost-total)
		if total < best.reducedCost && p.fitTogether(s.usesOf(id), by, opposite.usesOf(other.label)) {
			*best = joint{reducedCost: total, own: id, other: other.label, class: class}
			if firstOnly {
				return
			}
		}
	}
	p.work += len(list)
}

func (p *pricer) bestClass(cost, spread float64) (class int, reducedCost float64) {
	reducedCost = inf
	for i := range p.network.classes {
		c := &p.network.classes[i]
		if total := cost + c.blend*spread + p.offsets[c.index]; total < reducedCost {
			class = i
			reducedCost = total
		}
	}
	return class, reducedCost
}

func (p *pricer) fitTogether(own []float64, by *step, other []float64) bool {
	for i, used := range own {
		if limit := &p.network.limits[i+1]; used+limit.Use[by.arc]+other[i] > limit.Max {
			return false
		}
	}
	return true
}
