package branchprice

import (
	"context"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/mip"
)

// listing enumerates elementary routes, one length after another.
type listing struct {
	*pricer
	gap float64
	// trueCosts has each label's cost without duals, at a blend of 0.
	trueCosts []float64
	// rivals has the labels of the next length that have visited the same orders and stand at the same one.
	rivals   map[visit][]int32
	beaten   []bool
	routes   []*column
	routeFor map[visit]int
}

// visit is a set of orders with a vertex or a class.
type visit struct {
	orders orderSet
	with   int
}

// listRoutes returns, for every route whose reduced cost is under the gap, one of the same orders and class that is no
// dearer. It follows usefulArcs, whose backward labels bound the completions. Cuts are priced with unlimited memory,
// as which they hold for every plan.
func (p *pricer) listRoutes(ctx context.Context, gap float64, limit int) ([]*column, error) {
	ahead := &p.sides[forward]
	p.restart(ahead)
	p.forgetNothing()
	l := &listing{
		pricer:    p,
		gap:       gap,
		trueCosts: []float64{0},
		beaten:    []bool{false},
		routeFor:  map[visit]int{},
		rivals:    map[visit][]int32{},
	}
	lengthEnd := 0
	for id := 0; id < len(ahead.labels); id++ { //nolint:intrange // The labels grow meanwhile.
		if id == lengthEnd {
			clear(l.rivals)
			lengthEnd = len(ahead.labels)
		}
		if len(ahead.labels) > limit || len(l.routes) > limit {
			return nil, errTooManyLabels
		}
		if id%64 == 0 && mip.Due(ctx) {
			return nil, errStopped
		}
		if !l.beaten[id] {
			l.expand(int32(id))
		}
	}
	return l.routes, nil
}

func (l *listing) expand(id int32) {
	ahead := &l.sides[forward]
	steps := ahead.stepsAfter(id)
	var made label
	for i := range steps {
		by := &steps[i]
		if int(by.to) == l.network.depot {
			if l.completes(ahead, id, by, l.gap) {
				l.finish(id, by)
			}
			continue
		}
		feasible := l.extend(ahead, id, by, &made)
		if feasible && l.completes(ahead, id, by, l.gap) {
			l.offer(&made, l.trueCosts[id]+l.network.cost[by.arc])
		}
	}
}

// offer keeps a label unless a rival beats it. Duals on arcs can rank two paths differently from their true costs, so a
// winner must be no worse in either.
func (l *listing) offer(made *label, trueCost float64) {
	ahead := &l.sides[forward]
	key := visit{made.memory, int(made.vertex)}
	rivals := l.rivals[key]
	for _, id := range rivals {
		rival := &ahead.labels[id]
		if beats(rival, made, min(made.cost-rival.cost, trueCost-l.trueCosts[id])) &&
			noMore(ahead.usesOf(id), ahead.trial) {
			return
		}
	}
	rivals = slices.DeleteFunc(rivals, func(id int32) bool {
		rival := &ahead.labels[id]
		l.beaten[id] = beats(made, rival, min(rival.cost-made.cost, l.trueCosts[id]-trueCost)) &&
			noMore(ahead.trial, ahead.usesOf(id))
		return l.beaten[id]
	})
	l.rivals[key] = append(rivals, ahead.keep(made))
	l.trueCosts = append(l.trueCosts, trueCost)
	l.beaten = append(l.beaten, false)
}

// beats compares two labels, of which the first costs less by lead at a blend of 0.
func beats(a, b *label, lead float64) bool {
	return a.time <= b.time && a.load <= b.load && lead+min(0, b.spread-a.spread) >= -rounding
}

func (l *listing) finish(id int32, home *step) {
	ahead := &l.sides[forward]
	last := &ahead.labels[id]
	path := ahead.trace(nil, id)
	slices.Reverse(path)
	for _, c := range l.network.classes {
		if last.cost+home.cost+c.blend*(last.spread+home.spread)+l.offsets[c.index] >= l.gap {
			continue
		}
		route := l.network.newColumn(c, path)
		key := visit{last.memory, c.index}
		if index, known := l.routeFor[key]; !known {
			l.routeFor[key] = len(l.routes)
			l.routes = append(l.routes, route)
		} else if route.cost < l.routes[index].cost {
			l.routes[index] = route
		}
	}
}
