package fleet

import (
	"time"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// Solve plans the instance. It offers the run's watcher each better plan through draft, or Draft if that is nil.
// The error is model.Faults, for locks that can't be kept.
func Solve(run *search.Run, in *instance.Instance, options Options, draft func(planio.Result) *model.Solution) (planio.Result, error) {
	var result planio.Result
	budget := *run
	run = &budget // Its iterations get spent.
	start := options.Start
	if start == nil {
		var faults model.Faults
		if start, result.Warnings, faults = planio.WarmStart(in); len(faults) > 0 {
			return result, faults
		}
	}
	if draft == nil {
		draft = func(result planio.Result) *model.Solution { return planio.Draft(in, result) }
	}
	s := solver{fleet: newFleet(in, options.Ladder), draft: func(plan Plan) *model.Solution {
		return draft(planio.Result{Plan: plan, Warnings: result.Warnings})
	}}
	c := s.newChain()
	c.rng = search.NewRand(run.Seed, 1<<32)
	c.Load(start)
	if len(s.kinds) > 0 && in.Tasks > 0 {
		s.build(run.Grace(), c, start)
		plan := c.current()
		run.Offer(c.Score(), func() *model.Solution { return s.draft(plan) })
		left, built := time.Until(run.Deadline), c.Score()
		c.Load(s.improve(run.Within(min(patienceFor(in.Tasks), left-min(left/4, c.finishTime()))), c, plan))
		if built.Less(c.Score()) { // Linked chains compare rounded costs.
			c.Load(plan)
		}
	}
	final := result
	final.InsertionCosts = c.finish(run.Grace())
	c.recount()
	final.Plan, final.Score = c.current(), c.Score()
	return final, nil
}

// patienceFor returns how long a problem is worth searching even if its iterations are slow: little for ten stops,
// and more than the default time limit from 28 on.
func patienceFor(tasks int) time.Duration {
	size := min(max(1, float64(tasks)/10), 1000)
	return time.Duration(min(0.18*size*size*size*size, 1e9) * float64(time.Second))
}

type solver struct {
	*fleet
	draft func(Plan) *model.Solution
}

// build completes the start in the chain, but leaves it as it is where adding optional jobs made it worse.
func (s *solver) build(run *search.Run, c *chain, start Plan) {
	before := c.Score()
	if c.suitsSavings() && !run.Expired() {
		c.Load(c.savings())
	}
	if c.construct(run); before.Less(c.Score()) {
		c.Load(start)
	}
}
