package autonomous

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/mip"
	"github.com/lastleg/lastleg/solver/internal/roadnet"
	"github.com/lastleg/lastleg/solver/internal/roadplan"
	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	// maxLayeredEdges bounds units times layers times edges. Proofs end long before it, but bounds still come.
	maxLayeredEdges = 100_000
	// The program's costs are scaled so that the search's plan costs scaledCost, and proved to within proofMargin.
	scaledCost, proofMargin = 1000, 1e-3
)

// Unprovable refuses a problem that is too large for the layered program.
func Unprovable(p *model.Problem) (faults model.Faults) {
	units := 0
	for i := range p.Vehicles {
		units += min(p.Vehicles[i].Units(), len(p.Orders))
	}
	if size := float64(
		units,
	) * float64(
		len(p.Orders)+1,
	) * float64(
		len(p.RoadNetwork.Edges)+len(p.Orders),
	); size > maxLayeredEdges {
		faults = append(faults, model.Fault{Code: model.CodeUnsupported, Pointer: "/options/method", Message: fmt.Sprintf(
			"the exact method is for very small networks: units × (orders + 1) × (edges + orders) is %.0f here, and may be %d",
			size,
			maxLayeredEdges,
		)})
	}
	return faults
}

// Prove searches, and then asks the layered program for a better plan or a bound.
func Prove(run *search.Run, network *roadnet.Network, resume *model.Solution) (*model.Solution, error) {
	s := newSolver(run, network)
	if !run.Counted() {
		s.run = s.run.Part(1.0 / 3)
	}
	if err := s.search(resume); err != nil {
		return nil, err
	}
	solution, bound := s.finish(), 0.0
	if complete := s.score.Missing == 0; len(s.fleet) == 0 || s.in.Tasks == 0 {
		bound = solution.Cost
	} else if solution.Cost > 0 || !complete {
		var err error
		s.run = run
		if bound, err = s.prove(solution.Cost); err != nil {
			return nil, err
		}
		solution = s.finish()
		if !complete && s.score.Missing > 0 {
			return roadplan.Better(network.Problem, solution, resume), nil
		}
	}
	solution = roadplan.Better(network.Problem, solution, resume)
	if roadplan.Score(network.Problem, solution).Missing == 0 {
		solution.LowerBound = new(max(0, bound))
		if bound >= solution.Cost*(1-2*proofMargin/scaledCost) {
			solution.Status = model.StatusOptimal
			*solution.LowerBound = solution.Cost
		}
	}
	return solution, nil
}

// prove considers the layered program's plan, and returns a bound on the cost of any that serves every required job.
func (s *solver) prove(cost float64) (float64, error) {
	highs, err := mip.New(mip.Options{})
	if err != nil {
		return 0, err
	}
	defer highs.Close()
	l := s.newLayered(highs, cost)
	ctx, cancel := s.run.Bounded()
	defer cancel()
	values, bound, err := l.solve(ctx)
	if values != nil {
		if values, err = l.sharpen(s.run.Context, values); values != nil {
			s.realise(l, values)
		}
	}
	return bound / l.scale, err
}

// solve puts needs on the roster only once they have clashed. If the best plan then lets time pass in a loop, which the
// program only estimates, its cost stays the bound, and the plan returned is the best one without loops.
func (l *layered) solve(ctx context.Context) (values []float64, bound float64, err error) {
	for loops := true; ; {
		result, err := l.Solve(ctx)
		if err != nil {
			return nil, bound, err
		}
		if loops && !math.IsInf(result.Bound, 0) {
			bound = max(bound, result.Bound)
		}
		switch {
		case result.Values == nil:
			return nil, bound, nil
		case l.rosterClashes(result.Values):
		case slices.ContainsFunc(l.loops, func(column int) bool { return result.Values[column] > 0.5 }):
			l.SetBounds(0, 0, l.loops...)
			loops = false
		default:
			return result.Values, bound, nil
		}
		if result.Status != mip.Optimal {
			return nil, bound, nil
		}
	}
}

// rosterClashes puts a solution's needs on the roster if there are too few operators for them, and reports whether
// that added any.
func (l *layered) rosterClashes(values []float64) (added bool) {
	held := roadplan.NewOperators(&l.operators)
	for _, u := range l.units {
		held.Hold(l.spans(u.needs, values))
	}
	if held.Suffice() {
		return false
	}
	for _, u := range l.units {
		for _, n := range u.needs {
			if n.heldBy == nil && values[n.active] > 0.5 {
				l.roster(n)
				added = true
			}
		}
	}
	return added
}

// realise considers the plan that drives a solution's roads, and holds operators only when it does.
func (s *solver) realise(l *layered, values []float64) {
	c := s.worker
	c.Load(nil)
	for _, u := range l.units {
		inner, ways := u.read(values)
		if len(inner) == 0 {
			continue
		}
		if !c.try(u.vehicle.Index, inner) {
			return
		}
		timing, cost := c.timeTrial(roadplan.Request{Ways: ways, Free: l.spans(u.needs, values), Thorough: true}, infinity)
		if cost == infinity {
			return
		}
		c.add(u.vehicle.Index, inner, timing)
	}
	if c.operators.Suffice() {
		s.consider()
	}
}
