package branchprice

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/mip"
)

const (
	// firstPlanCost is what the first plan costs on the tree's scale, so that tolerances don't depend on the currency.
	firstPlanCost = 1e5
	// pruningTolerance is by how little a plan may be better and be overlooked: one part in 10⁸.
	pruningTolerance = 1e-3
	// maxTreeBytes caps the memory of the open nodes.
	maxTreeBytes = 512 << 20
)

// tree is one run of branch and bound, best bound first, over the plans that leave out no more weight than the first.
type tree struct {
	problem   *Problem
	limits    tuning
	omittable int
	networks  []*network
	classes   int
	master    *master
	pricer    *pricer

	// scale turns the problem's costs into the tree's, and step is the least by which a plan can be better.
	scale, step float64
	best        []Route
	onPlan      func([]Route)
	// cutoff is the bound at which a node holds no better plan.
	cutoff float64
	open   []*node
	// unsettled is the least bound of the nodes that could be neither closed nor split.
	unsettled float64
	// unlistableGap is a gap at which listing routes is not expected to succeed.
	unlistableGap float64
	effort        Effort
}

// node is a part of the space of plans. Its slices are shared with other nodes, and replaced rather than changed.
type node struct {
	bound   float64
	rows    []*row
	columns []*column
	// arcs has those that each fleet may use, and reducedAt is the gap at which they were last reduced.
	arcs      [][]int32
	reducedAt float64
	// Once listed, pool has all the routes that the node needs.
	listed bool
	pool   []*column
}

func search(ctx context.Context, problem *Problem, start []Route, onPlan func([]Route), limits tuning) (Result, error) {
	cost, omitted := problem.Judge(start)
	if cost == 0 || len(problem.Orders) == 0 {
		return Result{Routes: start, Proved: true}, nil
	}
	lp, err := mip.New(mip.Options{})
	if err != nil {
		return Result{}, err
	}
	defer lp.Close()
	lp.SetOption("presolve", "off")
	t := &tree{
		problem:       problem,
		limits:        limits,
		omittable:     omitted,
		scale:         firstPlanCost / cost,
		onPlan:        onPlan,
		unsettled:     inf,
		unlistableGap: inf,
	}
	t.step = max(pruningTolerance, problem.costStep()*t.scale-pruningTolerance)
	t.best = start
	t.cutoff = firstPlanCost - t.step
	t.buildRoot(lp)
	err = t.warmUp(ctx, t.open[0])
	if err == nil {
		err = t.explore(ctx)
	}
	outOfRoom := errors.Is(err, errTooManyLabels) || errors.Is(err, errTooManyNodes) || errors.Is(err, mip.ErrMemory)
	if err != nil && !outOfRoom && !errors.Is(err, errStopped) {
		return Result{}, err
	}
	return t.result(outOfRoom), nil
}

// buildRoot makes the networks, the master and the root.
func (t *tree) buildRoot(lp *mip.Model) {
	p := t.problem
	root := &node{bound: p.simpleBound(t.omittable) * t.scale, reducedAt: inf}
	for f, fleet := range p.Fleets {
		n := newNetwork(p, f, t.classes, t.scale, firstPlanCost+pruningTolerance)
		t.networks = append(t.networks, n)
		t.classes += len(fleet.Classes)
		var arcs []int32
		for arc, cost := range n.cost {
			if cost < inf {
				arcs = append(arcs, int32(arc))
			}
		}
		root.arcs = append(root.arcs, arcs)
	}
	t.master = &master{lp: lp}
	for _, order := range p.Orders {
		cost := order.omissionCost() * t.scale
		if order.Weight > t.omittable || cost > firstPlanCost+pruningTolerance {
			cost = inf
		}
		t.master.omissionCosts = append(t.master.omissionCosts, cost)
	}
	t.pricer = &pricer{
		memories: firstMemories(t.networks, len(p.Orders), t.limits.firstMemory), labelLimit: t.limits.labelLimit,
	}
	root.rows = t.ruleRows()
	for _, route := range t.best {
		path := make([]uint8, len(route.Orders))
		for i, order := range route.Orders {
			path[i] = uint8(order)
		}
		n := t.networks[route.Fleet]
		root.columns = append(root.columns, n.newColumn(n.classes[route.Class], path))
	}
	t.open = []*node{root}
}

var errTooManyNodes = errors.New("too many open nodes")

func byBound(a, b *node) int { return cmp.Compare(a.bound, b.bound) }

func (t *tree) explore(ctx context.Context) error {
	for {
		t.open = slices.DeleteFunc(t.open, func(at *node) bool { return at.bound >= t.cutoff })
		if len(t.open) == 0 {
			return nil
		}
		if t.footprint() > maxTreeBytes {
			return errTooManyNodes
		}
		at := slices.MinFunc(t.open, byBound)
		t.effort.Nodes++
		// The node stays open while it is worked on, so that its bound counts if the work is cut short.
		if err := t.process(ctx, at); err != nil {
			return err
		}
		t.open = slices.DeleteFunc(t.open, func(other *node) bool { return other == at })
	}
}

// footprint estimates the bytes that the open nodes hold, as if they shared only the routes of their pools.
func (t *tree) footprint() (bytes int) {
	const pointer, columnOrRow, arc = 8, 120, 4
	for _, at := range t.open {
		bytes += pointer*cap(at.pool) + columnOrRow*(len(at.columns)+len(at.rows))
		for _, arcs := range at.arcs {
			bytes += arc * cap(arcs)
		}
	}
	return bytes
}

// accept takes a relaxation as the best plan if it is a plan and better.
func (t *tree) accept(s *relaxation) {
	var routes []Route
	var served orderSet
	for _, used := range s.used {
		if fractionality(used.value) >= wholeTolerance {
			return
		}
		if used.value < 0.5 {
			continue
		}
		if !used.elementary() || served.meets(&used.orders) {
			return
		}
		served = served.or(&used.orders)
		route := Route{Fleet: used.fleet, Class: used.class - t.networks[used.fleet].classes[0].index}
		for _, order := range used.path {
			route.Orders = append(route.Orders, int(order))
		}
		routes = append(routes, route)
	}
	cost, omitted := t.problem.Judge(routes)
	if cutoff := cost*t.scale - t.step; omitted <= t.omittable && cutoff < t.cutoff-negligible {
		t.best = routes
		t.cutoff = cutoff
		if t.onPlan != nil {
			t.onPlan(routes)
		}
	}
}

func (t *tree) result(outOfRoom bool) Result {
	bound := t.unsettled
	for _, at := range t.open {
		bound = min(bound, at.bound)
	}
	t.effort.Labels = t.pricer.settled
	result := Result{Routes: t.best, Proved: bound >= t.cutoff, OutOfRoom: outOfRoom, Effort: t.effort}
	result.Cost, _ = t.problem.Judge(t.best)
	result.Bound = result.Cost
	if !result.Proved {
		result.Bound = max(0, bound/t.scale)
	}
	return result
}
