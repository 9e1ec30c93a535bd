package branchprice

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	// wholeTolerance is how far from a whole number a quantity may be and count as whole.
	wholeTolerance = 1e-5
	// trials is how many quantities of each kind strong branching tries.
	trials = 8
)

// quantity is something that is whole in every plan, with its value in a relaxation.
type quantity struct {
	*row
	value float64
}

// mostFractional returns the few quantities that are furthest from whole.
func mostFractional(all []quantity) []quantity {
	all = slices.DeleteFunc(all, func(q quantity) bool { return fractionality(q.value) < wholeTolerance })
	slices.SortStableFunc(all, func(a, b quantity) int {
		return cmp.Compare(fractionality(b.value), fractionality(a.value))
	})
	return all[:min(len(all), trials)]
}

func (t *tree) routeCount(s *relaxation, classes ...class) quantity {
	r := &row{role: roleBranch, perClass: make([]float64, t.classes)}
	for _, c := range classes {
		r.perClass[c.index] = 1
	}
	return quantity{r, r.activity(s)}
}

// fleetCounts returns the fractional numbers of routes, of each fleet and of all.
func (t *tree) fleetCounts(s *relaxation) []quantity {
	var counts []quantity
	var all []class
	for _, n := range t.networks {
		counts = append(counts, t.routeCount(s, n.classes...))
		all = append(all, n.classes...)
	}
	if len(t.networks) > 1 {
		counts = append(counts, t.routeCount(s, all...))
	}
	return mostFractional(counts)
}

// candidates returns fractional quantities. If there are none, the paths are whole, and at a vertex of the master so is
// the choice of their classes.
func (t *tree) candidates(s *relaxation) []quantity {
	var others []quantity
	for _, n := range t.networks {
		for i := 0; len(n.classes) > 1 && i < len(n.classes); i++ {
			others = append(others, t.routeCount(s, n.classes[i]))
		}
	}
	for order, value := range s.omitted {
		if fractionality(value) >= wholeTolerance {
			r := &row{role: roleBranch, perOmission: make([]float64, len(s.omitted))}
			r.perOmission[order] = 1
			others = append(others, quantity{r, value})
		}
	}
	found := slices.Concat(t.fleetCounts(s), mostFractional(others), links(s, true))
	if len(found) == 0 {
		return links(s, false)
	}
	return found
}

// links returns the fractional flows between two stops, in one direction or in both together.
func links(s *relaxation, bothWays bool) []quantity {
	size := len(s.omitted) + 1
	flows := make([]float64, size*size)
	for _, used := range s.used {
		for from, to := range arcsOf(used.path, size-1) {
			if bothWays && from > to {
				from, to = to, from
			}
			flows[from*size+to] += used.value
		}
	}
	var all []quantity
	for arc, flow := range flows {
		a := arc / size
		b := arc % size
		if flow > 0 {
			all = append(all, quantity{&row{role: roleBranch, perArc: func(_, from, to int) float64 {
				if from == a && to == b || bothWays && from == b && to == a {
					return 1
				}
				return 0
			}}, flow})
		}
	}
	return mostFractional(all)
}

func (q quantity) sides() [2]*row {
	return [2]*row{q.within(-inf, math.Floor(q.value)), q.within(math.Ceil(q.value), inf)}
}

// strongest returns the quantity whose two branches raise the master most, without pricing. It spoils the master.
func (t *tree) strongest(ctx context.Context, s *relaxation, candidates []quantity) (quantity, error) {
	if len(candidates) == 1 {
		return candidates[0], nil
	}
	m := t.master
	first := m.lp.Rows()
	for _, q := range candidates {
		m.addRows(q.sides()[1])
	}
	for i := range candidates {
		m.lp.SetRowBounds(first+i, -inf, inf)
	}
	gap := max(t.cutoff-s.objective, pruningTolerance)
	best := candidates[0]
	bestScore := 0.0
	for i, q := range candidates {
		// The score is the product of the shares of the gap that the branches close, so it only falls.
		score := 1.0
		for _, side := range q.sides() {
			if score <= bestScore {
				break
			}
			m.lp.SetRowBounds(first+i, side.lower, side.upper)
			objective, err := m.trialObjective(ctx)
			if err != nil {
				return best, err
			}
			score *= max(min((objective-s.objective)/gap, 1), 0.001)
		}
		m.lp.SetRowBounds(first+i, -inf, inf)
		if score > bestScore {
			best = q
			bestScore = score
		}
	}
	return best, nil
}

// branch queues the two children of a node.
func (t *tree) branch(ctx context.Context, at *node, s *relaxation, candidates []quantity) error {
	rows := slices.Clone(t.master.rows)
	columns := slices.Clone(t.master.columns)
	chosen, err := t.strongest(ctx, s, candidates)
	if err != nil {
		return err
	}
	for _, side := range chosen.sides() {
		child := *at
		child.rows = append(slices.Clip(rows), side)
		child.columns = columns
		if side.perArc != nil && side.upper == 0 {
			t.forbidArcs(&child, side)
		}
		t.open = append(t.open, &child)
	}
	return nil
}

// forbidArcs takes the arcs that a row holds at zero out of pricing.
func (t *tree) forbidArcs(at *node, zero *row) {
	size := len(t.problem.Orders) + 1
	at.arcs = slices.Clone(at.arcs)
	for f, arcs := range at.arcs {
		at.arcs[f] = slices.DeleteFunc(slices.Clone(arcs), func(arc int32) bool {
			return zero.perArc(f, int(arc)/size, int(arc)%size) > 0
		})
	}
}
