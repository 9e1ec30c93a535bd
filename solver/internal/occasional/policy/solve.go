package policy

import (
	"context"
	"errors"
	"time"

	"github.com/lastleg/lastleg/solver/internal/mip"
)

const (
	// maxLabels bounds the openings and tails of all fleets, and maxPricedTails their tails in all scenarios. Together
	// they keep a proof within about 600 MB.
	maxLabels      = 4 << 20
	maxPricedTails = 8 << 20
)

// Solve looks for a plan that costs less than cutoff by more than tolerance, until it is sure of the best or ctx ends.
func Solve(ctx context.Context, p *Problem, cutoff, tolerance float64) (Result, error) {
	if cutoff <= tolerance {
		return Result{Bound: cutoff, Proved: true}, nil
	}
	briefly, cancel := share(ctx, 0.3)
	defer cancel()
	bound, err := arcBound(briefly, p, cutoff)
	result := Result{Bound: max(0, bound), OutOfRoom: len(p.Orders) > 64}
	if err == nil && !result.OutOfRoom {
		err = prove(ctx, p, cutoff, tolerance, &result)
	}
	if errors.Is(err, mip.ErrMemory) {
		result.OutOfRoom = true
		err = nil
	}
	return result, err
}

func share(ctx context.Context, part float64) (context.Context, context.CancelFunc) {
	if deadline, bounded := ctx.Deadline(); bounded {
		return context.WithTimeout(ctx, time.Duration(part*float64(time.Until(deadline))))
	}
	return context.WithCancel(ctx)
}

func prove(ctx context.Context, p *Problem, cutoff, tolerance float64, result *Result) error {
	pricers := newPricers(ctx, p, result)
	if len(pricers) < len(p.Fleets) {
		return nil
	}
	model, err := mip.New(mip.Options{})
	if err != nil {
		return err
	}
	defer model.Close()
	// New columns leave the basis feasible, so the primal simplex goes on from it.
	model.SetOption("simplex_strategy", 4)
	pricing, cancel := share(ctx, 0.7)
	defer cancel()
	m := &master{
		Problem: p, model: model, pricers: pricers, unit: cutoff / float64(10*len(p.Scenarios)*(1+len(p.Orders))),
	}
	worth, bound, err := m.generate(pricing, cutoff, tolerance)
	result.Effort.Columns = model.Columns()
	if err != nil || bound == -infinity {
		return err
	}
	result.Bound = max(result.Bound, min(bound, cutoff))
	// Each narrow search costs a fraction of the next, and raises the bound in case time runs out.
	c := &gapSearch{Problem: p, ctx: ctx, pricers: pricers, worth: worth, tolerance: tolerance, effort: &result.Effort}
	gap := cutoff - tolerance - bound
	for _, part := range []float64{0.1, 0.2, 0.35, 0.5, 0.7, 1} {
		finished := true
		if gap > 0 {
			finished = c.run(part * gap)
		}
		result.Improved = c.found
		result.Routes = c.routes
		if !finished {
			return nil
		}
		result.Bound = max(result.Bound, min(bound+c.gap, cutoff))
		if c.found {
			break
		}
	}
	result.Proved = true
	return nil
}

// newPricers lists each fleet's routes, until time or room runs out.
func newPricers(ctx context.Context, p *Problem, result *Result) (pricers []*pricer) {
	pricedTails := 0
	for fleet := range p.Fleets {
		c := newRoutePool(p, fleet, func(held int) bool {
			result.OutOfRoom = (result.Effort.Labels+held)*(4+len(p.Fleets[fleet].Limits)) > 4*maxLabels
			return result.OutOfRoom || mip.Due(ctx)
		})
		if c == nil {
			return nil
		}
		result.Effort.Labels += len(c.forward.all) + len(c.tails.all)
		pricedTails += (len(c.tails.all) + p.end()) * len(p.Scenarios)
		if pricedTails > maxPricedTails {
			result.OutOfRoom = true
			return nil
		}
		pricers = append(pricers, newPricer(p, c))
	}
	return pricers
}
