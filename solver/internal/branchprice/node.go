package branchprice

import (
	"context"
	"errors"
	"slices"
)

const (
	// A round of cuts is weak if it closes less than weakRound of the gap, and weakRounds of them end the cutting.
	weakRound  = 0.04
	weakRounds = 2
	// A count of routes that is clearlyFractional is branched on at once: fixed costs make that stronger than any cut.
	clearlyFractional = 0.1
	// maxArtificialCost is as far as the artificial cost can rise before the master loses its precision.
	maxArtificialCost = 1e5 * firstPlanCost
)

// solved is a node's master once no route can improve it.
type solved struct {
	*relaxation
	duals *prices
	// bound is what these very duals prove, and work what the exact pass on them took.
	bound float64
	work  int
}

// process closes a node or splits it.
func (t *tree) process(ctx context.Context, at *node) error {
	allows := t.allowedColumns(at)
	t.master.load(at.rows, slices.DeleteFunc(slices.Clone(at.columns), func(c *column) bool { return !allows(c) }), 0)
	s, err := t.tighten(ctx, at)
	if err != nil || at.bound >= t.cutoff {
		return err
	}
	candidates := t.candidates(s.relaxation)
	if s.artificial || len(candidates) == 0 {
		t.unsettled = min(t.unsettled, at.bound)
		return nil
	}
	return t.branch(ctx, at, s.relaxation, candidates)
}

// tighten raises a node's bound by every means but branching, for as long as that pays.
func (t *tree) tighten(ctx context.Context, at *node) (*solved, error) {
	weak := 0
	gapBeforeCuts := inf
	for {
		s, err := t.generateColumns(ctx, at)
		if errors.Is(err, errTooManyLabels) && slices.ContainsFunc(t.master.rows, isSubsetCut) {
			t.master.removeRows(isSubsetCut)
			t.limits.cuttingWork /= 4
			weak = weakRounds
			continue
		}
		if err != nil || at.bound >= t.cutoff || s.artificial {
			return s, err
		}
		t.master.thinColumns(s.relaxation)
		t.master.removeRows(func(r *row) bool { return r.isCut() && isSlack(r, s.relaxation) })
		grown := t.pricer.forbidCycles(s.relaxation, t.limits.maxMemory)
		if grown {
			t.master.removeColumns(func(_ int, c *column) bool { return !t.pricer.keepsToMemories(c) })
			continue
		}
		isClear := func(q quantity) bool { return fractionality(q.value) > clearlyFractional }
		if slices.ContainsFunc(t.fleetCounts(s.relaxation), isClear) && !at.listed {
			return s, nil
		}
		gap := t.cutoff - s.bound
		listed, err := t.reduce(ctx, at, s.duals, gap)
		if err != nil {
			return nil, err
		}
		if listed {
			weak = 0
			gapBeforeCuts = inf
			continue
		}
		if gap > (1-weakRound)*gapBeforeCuts {
			weak++
		}
		gapBeforeCuts = gap
		if weak >= weakRounds {
			return s, nil
		}
		added := t.addCuts(t.capacityCuts(s.relaxation))
		if !added && s.work <= t.limits.cuttingWork {
			added = t.addSubsetCuts(s.relaxation, at)
		}
		if !added {
			return s, nil
		}
	}
}

func isSubsetCut(r *row) bool { return r.role == roleSubsetCut }

func isSlack(r *row, s *relaxation) bool {
	activity := r.activity(s)
	return activity > r.lower+wholeTolerance && activity < r.upper-wholeTolerance
}

// addCuts reports whether there were any.
func (t *tree) addCuts(cuts []*row) bool {
	if len(cuts) > 0 {
		t.master.addRows(cuts...)
		t.effort.Cuts += len(cuts)
	}
	return len(cuts) > 0
}

// generateColumns solves a node's master over all routes, or stops once its bound reaches the cutoff.
func (t *tree) generateColumns(ctx context.Context, at *node) (*solved, error) {
	first := rough
	thinnedAt := inf
	for {
		relaxed, err := t.master.solve(ctx)
		if err != nil {
			return nil, err
		}
		if !relaxed.artificial && t.master.stabilisers == 0 {
			t.accept(relaxed)
		}
		s := &solved{relaxation: relaxed, duals: t.pricesOf(relaxed, at)}
		added := 0
		for r := first; added == 0 && r <= exact; r++ {
			if at.listed {
				r = exact
			}
			columns, err := t.priceAll(ctx, at, s, r)
			if err != nil || at.bound >= t.cutoff {
				return s, err
			}
			added = t.master.addColumns(columns)
			first = min(r, careful)
		}
		t.effort.Columns += added
		if added > 0 {
			// Thinning only after progress keeps a degenerate master from going round in circles.
			if len(t.master.columns) > crowdedColumns && relaxed.objective < thinnedAt-pruningTolerance {
				t.master.thinColumns(relaxed)
				thinnedAt = relaxed.objective
			}
			continue
		}
		if !relaxed.artificial || t.master.artificialCost >= maxArtificialCost {
			return s, nil
		}
		t.master.setArtificialCost(10 * t.master.artificialCost)
	}
}

// priceAll returns routes of negative reduced cost of every fleet. An exact pass also raises the bounds.
func (t *tree) priceAll(ctx context.Context, at *node, s *solved, r rigour) ([]*column, error) {
	var columns []*column
	var minReducedCosts []float64
	if at.listed {
		columns, minReducedCosts = t.cheapestIn(at.pool, s.duals, -pricingTolerance, poolColumnsPerPass)
	} else {
		t.pricer.work = 0
		for _, n := range t.networks {
			found, cost, err := t.pricer.price(ctx, n, s.duals, r)
			if err != nil {
				return nil, err
			}
			columns = append(columns, found...)
			minReducedCosts = append(minReducedCosts, cost)
		}
		s.work = t.pricer.work
	}
	if r == exact {
		s.bound = s.duals.base
		for f, n := range t.networks {
			s.bound += n.maxRoutes * minReducedCosts[f]
		}
		at.bound = max(at.bound, s.bound)
	}
	return columns, nil
}
