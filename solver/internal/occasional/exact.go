package occasional

import (
	"fmt"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/occasional/policy"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// proof is what the exact method knows of the best plan.
type proof struct{ policy.Result }

// roundingCost is what rounding may leave of a cost of zero. The programs' costs can't be scaled by so little.
const roundingCost = 1e-10

// prove improves on a plan until it is proved best or the run ends.
func (p *planner) prove(run *search.Run, found *plan) (*plan, *proof, error) {
	before := p.expected(found)
	t := p.translate(before.missing > 0)
	ctx, cancel := run.Bounded()
	defer cancel()
	cutoff := before.cost - t.committedCost + before.missing*t.omission
	tolerance := max(1e-8*before.cost+1e-12*cutoff, roundingCost)
	result, err := policy.Solve(ctx, &t.Problem, cutoff, tolerance)
	if err != nil {
		return nil, nil, fmt.Errorf("proving the plan: %w", err)
	}
	best := found
	if result.Improved {
		best = better(found, p.offer(t.planOf(result.Routes)))
	}
	if result.OutOfRoom && p.committed == nil {
		best = better(best, p.improve(run, p.replan(atOnce(run), best, p.few)))
	}
	// A proof is of the cheapest plan at one price for leaving out a required order, which might not be the plan kept.
	after := p.expected(best)
	result.Proved = result.Proved && after.cost+after.missing*t.omission <= (result.Bound+t.committedCost)*(1+1e-6)
	result.Bound += t.committedCost - after.missing*t.omission
	return best, &proof{result}, nil
}

func (p *proof) report(solution *model.Solution, partial bool) {
	solution.LowerBound = new(min(max(0, p.Bound), solution.Cost))
	if p.Proved {
		*solution.LowerBound = solution.Cost
		if !partial {
			solution.Status = model.StatusOptimal
		}
	} else if p.OutOfRoom {
		solution.Warnings = append(slices.Clone(solution.Warnings), model.Fault{
			Code:    "proof_abandoned",
			Pointer: "/options/method",
			Message: "the day has too many possible routes for a proof, " +
				"so the lower bound is a weak one and the rest of the time went to the search",
		})
	}
	counts := solution.Stats.Counts
	counts["labels"] = float64(p.Effort.Labels)
	counts["columns"] = float64(p.Effort.Columns)
	counts["mornings"] = float64(p.Effort.FirstStages)
	counts["nodes"] = float64(p.Effort.Nodes)
}
