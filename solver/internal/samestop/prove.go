package samestop

import (
	"context"
	"errors"
	"fmt"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/mip"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// maxPlaces is the most orders and parking places together that Prove takes.
const maxVertices = 300

// Unprovable refuses a problem that is too large for Prove.
func Unprovable(problem *model.Problem) model.Faults {
	vertices := len(problem.Orders) + len(problem.Parking)
	if vertices <= maxVertices {
		return nil
	}
	const format = "the exact method takes %d orders and parking places together, and there are %d"
	message := fmt.Sprintf(format, maxVertices, vertices)
	return model.Faults{{Code: model.CodeUnsupported, Pointer: "/options/method", Message: message}}
}

// Prove searches briefly, and then proves the plan the best or finds the one that is. If the run ends first, the
// solution has the bound reached.
func Prove(run *search.Run, problem *model.Problem, resume *model.Solution) (*model.Solution, error) {
	base, err := newPlanner(run, problem, resume)
	if err != nil {
		return nil, err
	}
	brief := run.Part(0.25)
	if run.Counted() {
		brief = run
	}
	p := &proof{planner: base}
	start, _ := p.complete(p.start)
	p.adopt(p.search(brief, start, 0.15, fullHeat))
	ctx, cancel := run.Bounded()
	defer cancel()
	err = p.close(ctx)
	outgrown := errors.Is(err, errOutOfRoom) || errors.Is(err, mip.ErrMemory)
	if err != nil && !outgrown && !errors.Is(err, context.DeadlineExceeded) {
		return nil, err
	}
	solution := p.finish(p.best)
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
	solution.Stats.Counts["labels"] = float64(p.labels)
	solution.Stats.Counts["relaxation"] = p.relaxed
	return solution, nil
}

type proof struct {
	*planner
	best plan
	// score is the best plan's, without the tie-break on driving.
	score          search.Score
	leftOut        []int32
	bound, relaxed float64
	proved         bool
	labels         int
}

func (p *proof) adopt(better plan) {
	s := p.load(better)
	p.best = p.offer(s)
	p.score = s.Score()
	for _, r := range p.best {
		p.score.Cost -= p.in.DrivingTieBreak * r.driving
	}
	p.score.Cost = max(0, p.score.Cost)
	p.leftOut = nil
	for order := range int32(p.in.Tasks) {
		if s.SlotOf[order] == working.Unassigned {
			p.leftOut = append(p.leftOut, order)
		}
	}
}

// close raises the bound until it meets the best plan's cost. Each pass of the enumeration takes several times as long
// as the one before, so the early ones cost little and leave a bound if the last can't finish.
func (p *proof) close(ctx context.Context) error {
	n := newNetwork(p.robotInstance, p.leftOut)
	if len(n.types) == 0 || n.orders == 0 {
		p.proved = true
		return nil
	}
	prices, err := n.relax(ctx, p.score.Cost)
	if prices == nil {
		return err
	}
	p.relaxed = max(0, prices.bound)
	p.bound = p.relaxed
	p.proved = n.allowance == 0 && p.bound >= p.target()
	if p.proved || err != nil || mip.Due(ctx) {
		return err
	}
	if n.orders > maxEnumerated {
		return errOutOfRoom
	}
	for _, share := range []float64{0.3, 0.5, 0.7, 1} {
		threshold := p.target() - (1-share)*(p.target()-p.relaxed)
		if n.allowance > 0 {
			threshold = infinity // A plan that serves more may cost anything.
		}
		better, labels, err := prices.enumerate(ctx, p.score, threshold)
		p.labels += labels
		if better != nil {
			p.adopt(better)
		}
		if err != nil {
			return err
		}
		p.bound = max(p.bound, threshold)
		p.proved = threshold >= p.target()
		if p.proved {
			break
		}
	}
	return nil
}

// target is what a plan must cost to be better than the best by more than rounding error.
func (p *proof) target() float64 { return p.score.Cost - min(1e-8*p.score.Cost, 1e-5*p.moveCost) }
