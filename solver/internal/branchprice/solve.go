package branchprice

import (
	"context"
	"math"
	"slices"
	"time"
)

// Solve improves on a valid plan until it is proved best or ctx ends. onPlan, if not nil, hears of each better plan.
func Solve(ctx context.Context, problem *Problem, start []Route, onPlan func([]Route)) (Result, error) {
	return solve(ctx, problem, start, onPlan, usualTuning)
}

// tuning holds the limits that trade one technique against another. Tests narrow them to reach every path on tiny
// problems.
type tuning struct {
	// firstMemory and maxMemory bound how many orders a vertex remembers.
	firstMemory, maxMemory int
	// labelLimit caps one direction of a labelling pass, at about 170 bytes a label.
	labelLimit int
	// listingLimit caps the labels, and the routes, of an attempt to list every useful route.
	listingLimit int
	// cuttingWork is the work of an exact pass, in comparisons of labels, past which no more subset-row cuts are added.
	cuttingWork int
}

var usualTuning = tuning{
	firstMemory: 8, maxMemory: 20, labelLimit: 1_000_000, listingLimit: 150_000, cuttingWork: 60_000_000,
}

func solve(ctx context.Context, problem *Problem, start []Route, onPlan func([]Route), limits tuning) (Result, error) {
	fullest := Result{Routes: start, Proved: true}
	if _, omitted := problem.Judge(start); omitted > 0 {
		halfTime, cancel := firstHalf(ctx)
		defer cancel()
		var err error
		fullest, err = search(halfTime, problem.withOnlyOmissionsPriced(), start, onPlan, limits)
		if err != nil {
			return Result{}, err
		}
	}
	result, err := search(ctx, problem, fullest.Routes, onPlan, limits)
	result.Proved = result.Proved && fullest.Proved
	result.OutOfRoom = result.OutOfRoom || fullest.OutOfRoom
	return result, err
}

func firstHalf(ctx context.Context) (context.Context, context.CancelFunc) {
	if deadline, bounded := ctx.Deadline(); bounded {
		return context.WithTimeout(ctx, time.Until(deadline)/2)
	}
	return context.WithCancel(ctx)
}

// withOnlyOmissionsPriced returns the problem whose cost is the weight left out.
func (p *Problem) withOnlyOmissionsPriced() *Problem {
	priced := &Problem{Orders: slices.Clone(p.Orders), Fleets: slices.Clone(p.Fleets)}
	for i := range priced.Orders {
		order := &priced.Orders[i]
		order.Penalty = float64(order.Weight)
		order.Weight = 0
	}
	for i := range priced.Fleets {
		fleet := &priced.Fleets[i]
		fleet.Cost = slices.Clone(fleet.Cost)
		fleet.Extra = nil
		fleet.Classes = slices.Clone(fleet.Classes)
		for arc, cost := range fleet.Cost {
			if !math.IsInf(cost, 1) {
				fleet.Cost[arc] = 0
			}
		}
		for class := range fleet.Classes {
			fleet.Classes[class].Fixed = 0
		}
	}
	return priced
}

// costStep returns an amount of which every plan's cost is a multiple, or 0. A better plan is better by that much.
func (p *Problem) costStep() float64 {
	var costs []float64
	for _, order := range p.Orders {
		costs = append(costs, order.omissionCost())
	}
	for _, fleet := range p.Fleets {
		if fleet.Extra != nil {
			return 0
		}
		costs = append(costs, fleet.Cost...)
		for _, class := range fleet.Classes {
			costs = append(costs, class.Fixed)
		}
	}
	for _, step := range []float64{1, 0.1} {
		uneven := func(cost float64) bool { return math.Abs(cost-step*math.Round(cost/step)) > 1e-13*cost }
		if !slices.ContainsFunc(costs, uneven) {
			return step
		}
	}
	return 0
}

// simpleBound needs no pricing: every order is reached by some arc or left out, and a required one needs a route.
func (p *Problem) simpleBound(omittable int) float64 {
	size := len(p.Orders) + 1
	bound := 0.0
	needsRoute := false
	for to, order := range p.Orders {
		lowest := math.Inf(1)
		if order.Weight <= omittable {
			lowest = order.omissionCost()
		} else {
			needsRoute = true
		}
		for _, fleet := range p.Fleets {
			for from := range size {
				if arc := from*size + to; from != to {
					lowest = min(lowest, fleet.minCost(arc))
				}
			}
		}
		bound += lowest
	}
	if !needsRoute {
		return bound
	}
	return bound + float64(p.minRoutes(omittable))*p.minFixed()
}

func (f *Fleet) minCost(arc int) float64 {
	if f.Extra == nil {
		return f.Cost[arc]
	}
	return f.Cost[arc] + min(0, f.Extra[arc])
}

func (p *Problem) minFixed() float64 {
	lowest := math.Inf(1)
	for _, fleet := range p.Fleets {
		for _, class := range fleet.Classes {
			lowest = min(lowest, class.Fixed)
		}
	}
	return lowest
}

// minRoutes is how many of the largest vehicles the orders that must be served would fill, and at least 1.
func (p *Problem) minRoutes(omittable int) int {
	fewest := 1
	for dimension := range p.Orders[0].Load {
		load := 0.0
		capacity := 0.0
		for _, order := range p.Orders {
			if order.Weight > omittable {
				load += order.Load[dimension]
			}
		}
		for _, fleet := range p.Fleets {
			capacity = max(capacity, fleet.Capacity[dimension])
		}
		if capacity > 0 {
			fewest = max(fewest, int(roundUp(load/capacity)))
		}
	}
	return fewest
}

// roundUp leans down, so that rounding errors can't make a bound too strong.
func roundUp(value float64) float64 { return math.Ceil(value - 1e-9) }
