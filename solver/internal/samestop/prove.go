package samestop

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/mip"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// mostPlaces is the most orders and parking places together that Prove takes.
const mostPlaces = 300

// Unprovable names what Prove can't honour, beyond Refused.
func Unprovable(problem *model.Problem) (faults model.Faults) {
	refuse := func(pointer, format string, values ...any) {
		faults = append(faults, model.Fault{Code: model.CodeUnsupported, Pointer: pointer, Message: fmt.Sprintf(format, values...)})
	}
	if places := len(problem.Orders) + len(problem.Parking); places > mostPlaces {
		refuse("/options/method", "the exact method takes %d orders and parking places together, and there are %d", mostPlaces, places)
	}
	for i, given := range problem.InitialRoutes {
		if given.Locked > 0 {
			refuse(fmt.Sprintf("/initial_routes/%d/locked", i), "the exact method can't honour locked stops")
		}
	}
	// A tour begins no earlier than its releases. Such a van could send a robot out before that, to an order released sooner.
	launchesEarly := func(v model.Vehicle) bool { return v.Assistants != nil && (v.Start == "" || v.Assistants.DepotLaunch) }
	if slices.ContainsFunc(problem.Vehicles, launchesEarly) {
		faults = append(faults, feature.Refuse(problem, "with depot_launch or an open start, the exact method", feature.Release)...)
	}
	return faults
}

// Prove searches briefly, and then proves the plan the best or finds the one that is. If the run ends first, the
// solution has the bound reached.
func Prove(run *search.Run, problem *model.Problem, resume *model.Solution) (*model.Solution, error) {
	s, err := newSolver(run, problem, resume)
	if err != nil {
		return nil, err
	}
	brief := run.Part(0.25)
	if run.Counted() {
		brief = run
	}
	p := &proof{solver: s}
	p.adopt(s.search(brief, 0.15))
	ctx, cancel := run.Bounded()
	defer cancel()
	err = p.close(ctx)
	outgrown := errors.Is(err, errOutOfRoom) || errors.Is(err, mip.ErrMemory)
	if err != nil && !outgrown && !errors.Is(err, context.DeadlineExceeded) {
		return nil, err
	}
	solution := s.finish(p.best)
	if p.proved {
		p.bound = solution.Cost
		if p.score.Missing == 0 {
			solution.Status = model.StatusOptimal
		}
	} else if outgrown {
		solution.Warnings = append(solution.Warnings, model.Fault{
			Code: "proof_abandoned", Pointer: "/options/method",
			Message: "the proof needs more memory than it may take, so more time would not raise the lower bound",
		})
	}
	solution.LowerBound = new(min(p.bound, solution.Cost))
	solution.Stats.Counts["labels"], solution.Stats.Counts["relaxation"] = float64(p.labels), p.relaxed
	return solution, nil
}

type proof struct {
	*solver
	best plan
	// score is the best plan's, without the tie-break on driving.
	score          search.Score
	leftOut        []int32
	bound, relaxed float64
	proved         bool
	labels         int
}

func (p *proof) adopt(better plan) {
	b := p.boardOf(better)
	p.best, p.score, p.leftOut = better, b.score, b.omitted
	p.run.Offer(b.score, func() *model.Solution { return p.draft(better, nil) })
	for _, s := range b.slots {
		p.score.Cost -= p.in.DrivingTieBreak * s.tour.driving
	}
	p.score.Cost = max(0, p.score.Cost)
}

// close raises the bound until it meets the best plan's cost. Each pass of the enumeration takes several times as long
// as the one before, so the early ones cost little and leave a bound if the last can't finish.
func (p *proof) close(ctx context.Context) error {
	n := newNetwork(p.day, p.leftOut)
	if len(n.kinds) == 0 || n.orders == 0 {
		p.proved = true
		return nil
	}
	prices, err := n.relax(ctx, p.score.Cost)
	if prices == nil {
		return err
	}
	p.relaxed = max(0, prices.bound)
	p.bound = p.relaxed
	if p.proved = n.allowance == 0 && p.bound >= p.target(); p.proved || err != nil || mip.Due(ctx) {
		return err
	}
	if n.orders > mostEnumerated {
		return errOutOfRoom
	}
	for _, share := range []float64{0.3, 0.5, 0.7, 1} {
		threshold := p.target() - (1-share)*(p.target()-p.relaxed)
		if n.allowance > 0 {
			threshold = infinity // A plan that serves more may cost anything.
		}
		better, labels, err := prices.enumerate(ctx, p.score, threshold)
		if p.labels += labels; better != nil {
			p.adopt(better)
		}
		if err != nil {
			return err
		}
		if p.bound, p.proved = max(p.bound, threshold), threshold >= p.target(); p.proved {
			break
		}
	}
	return nil
}

// target is what a plan must cost to be better than the best by more than rounding error.
func (p *proof) target() float64 { return p.score.Cost - min(1e-8*p.score.Cost, 1e-5*p.unit) }
