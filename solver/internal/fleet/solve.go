package fleet

import (
	"slices"
	"time"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// Result is a finished plan.
type Result struct {
	Plan Plan
	// Score includes the tie-break on driving, a ten-millionth of the cost at most.
	Score search.Score
	// Warnings say how the initial routes were repaired.
	Warnings []model.Fault
	// Places holds, for each job that is left out, what its cheapest place would cost: +Inf if there is none, and NaN
	// if time ran out before it was tried.
	Places []float64
}

// Solve plans the instance. It offers the run's watcher each better plan through draft, or Draft if that is nil.
// The error is model.Faults, for locks that can't be kept.
func Solve(run *search.Run, in *instance.Instance, options Options, draft func(Result) *model.Solution) (Result, error) {
	var result Result
	budget := *run
	run = &budget // Its iterations get spent.
	start := options.Start
	if start == nil {
		var faults model.Faults
		if start, result.Warnings, faults = WarmStart(in); len(faults) > 0 {
			return result, faults
		}
	}
	if draft == nil {
		draft = func(result Result) *model.Solution { return Draft(in, result) }
	}
	s := solver{fleet: newFleet(in, options.Ladder), draft: func(plan Plan) *model.Solution {
		return draft(Result{Plan: plan, Warnings: result.Warnings})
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
	final.Places = c.finish(run.Grace())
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

// improve anneals the plan that the chain holds, after squeezing it where jobs lack room or vehicles are dear.
func (s *solver) improve(run *search.Run, c *chain, plan Plan) Plan {
	a := search.Annealing[Plan]{Start: plan, Draft: s.draft}
	a.Hot, a.Cold = s.temperatures()
	a.Round, a.Enough = search.Effort(s.in.Tasks)
	// A fleet that is far too small has no last few jobs to make room for.
	if left := len(c.left.jobs); left > 0 && left <= max(mostRetried, len(s.in.Jobs)/5) {
		a.Start = s.squeeze(run, a, 0.4, false)
		c.Load(a.Start)
	}
	if share := c.fixedShare(); len(c.left.jobs) == 0 && share > 0.1 && len(s.kinds) == 1 && !s.optional && c.routeCount > 1 {
		a.Start = s.squeeze(run, a, 0.5*share*share, true)
	}
	c.allowOverload()
	price, mixer := c.eval.OverloadPrice, &mixer{fleet: s.fleet, run: run, expected: run.Expected()}
	divided := s.regionsFor(a.Start, run.Threads) > 1
	if !divided && !s.small && len(s.in.Jobs) <= mostMixedJobs {
		// Short coolings suffice for a small problem, and give the mixer more to choose from.
		size := float64(s.in.Tasks) / 100
		a.Recombine, a.Round = mixer.recombine, int64(1e4*size*max(1, size*size*size))
	}
	var quick *linkedChain
	if !divided || s.in.Tasks <= instance.MostStoredNodes { // A large day's regions make their own tables.
		quick = s.linkedChainFor(a.Start)
	}
	a.NewChain = func() search.Chain[Plan] {
		if quick != nil {
			fresh := s.newLinkedChain(quick.Day)
			if a.Recombine != nil {
				fresh.collectInto(mixer.newPool())
			}
			return fresh
		}
		fresh := s.newChain()
		if fresh.eval.OverloadPrice = price; a.Recombine != nil {
			fresh.pool = mixer.newPool()
		}
		return fresh
	}
	if divided {
		d := &divider{whole: c}
		if quick != nil {
			d.shareDay(quick, run.Threads)
		}
		a.Divide, a.Passes = d.divide, d.passes(run)
	}
	best, _ := search.Anneal(run, a)
	return best
}

// The first and last temperatures, in usual legs.
const (
	usualHot  = 3
	usualCold = 0.05
	tightHot  = 10
	tightCold = 0.15
)

// temperatures are higher where windows or shipments make every move dearer, and lower for a large problem, which has
// too few iterations an order to recover from much heat.
func (s *solver) temperatures() (hot, cold float64) {
	hot, cold = usualHot, usualCold
	if s.small || s.windows || s.shipments {
		hot, cold = tightHot, tightCold
	}
	if s.in.Tasks > instance.MostStoredNodes {
		hot /= 3
	}
	return hot * s.legCost, cold * s.legCost
}

// squeeze spends up to a share of the run on serving the jobs that lack room, or on doing with fewer vehicles.
func (s *solver) squeeze(run *search.Run, a search.Annealing[Plan], share float64, savesVehicles bool) Plan {
	var squeezers []*squeezer
	a.NewChain = func() search.Chain[Plan] {
		squeezers = append(squeezers, s.newSqueezer(savesVehicles))
		return squeezers[len(squeezers)-1]
	}
	a.Goal = func(search.Score) bool { return slices.ContainsFunc(squeezers, (*squeezer).done) }
	a.Enough = int64(share * float64(a.Enough))
	a.Round = a.Enough
	before := run.Iterations()
	plan, _ := search.Anneal(run.Part(share), a)
	if run.Counted() {
		run.MaxIterations -= (run.Iterations() - before) / int64(run.Threads)
	}
	return plan
}

// fixedShare returns the part of the plan's cost that is its vehicles' fixed costs.
func (c *chain) fixedShare() float64 {
	fixed := 0.0
	for v, routes := range c.used {
		fixed += float64(routes) * c.in.Vehicles[v].Rates.Fixed
	}
	return fixed / max(c.cost, 1e-300)
}
