package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// improve anneals the plan that the chain holds, after squeezing it where jobs lack room or vehicles are dear.
func (s *solver) improve(run *search.Run, c *chain, plan Plan) Plan {
	a := search.Annealing[Plan]{Start: plan, Draft: s.draft}
	a.Hot, a.Cold = s.temperatures(approach{})
	a.Round, a.Enough = search.Effort(s.in.Tasks)
	few := max(mostRetried, len(s.in.Jobs)/5)
	if len(c.left.jobs) > few && s.in.Tasks <= instance.MaxStoredNodes {
		a.Start = s.tidy(run, a)
		c.Load(a.Start)
	}
	// A fleet that is far too small has no last few jobs to make room for.
	if left := len(c.left.jobs); left > 0 && left <= few {
		a.Start = s.squeeze(run, a, 0.4, false)
		c.Load(a.Start)
	}
	var way approach
	if share := c.fixedShare(); len(c.left.jobs) == 0 && share > 0.1 && len(s.kinds) == 1 && !s.optional && c.routeCount > 1 {
		a.Start, way.absences = s.squeeze(run, a, 0.5*share*share, true), s.shipments && !s.small && c.missing == 0
	}
	c.allowOverload()
	divided := s.regionsFor(a.Start, run.Threads) > 1
	if !divided || s.in.Tasks <= instance.MaxStoredNodes { // A large day's regions make their own tables.
		way.linked = s.linkedChainFor(a.Start)
	}
	if divided {
		d := &divider{whole: c}
		if way.absences = false; way.linked != nil {
			d.shareDay(way.linked, run.Threads)
		}
		a.Divide, a.Passes = d.divide, d.passes(run)
	} else if !s.small && len(s.in.Jobs) <= mostMixedJobs {
		way.mixer = &mixer{fleet: s.fleet, run: run, expected: run.Expected()}
		a.Recombine, a.Round = way.mixer.recombine, s.shortRound(way)
	}
	a.Hot, a.Cold = s.temperatures(way)
	price := c.eval.OverloadPrice
	a.NewWorking = func() search.WorkingSolution[Plan] { return s.chainFor(way, price, len(a.Start)) }
	best, _ := search.Anneal(run, a)
	return best
}

// approach is what a search uses beside the general chain. Each part may be missing.
type approach struct {
	linked   *linkedChain
	mixer    *mixer
	absences bool
}

func (s *solver) chainFor(way approach, overloadPrice float64, routes int) search.WorkingSolution[Plan] {
	if way.linked != nil {
		c := s.newLinkedChain(way.linked.Day)
		if way.mixer != nil {
			c.collectInto(way.mixer.newPool())
		}
		return c
	}
	c := s.newChain()
	if c.eval.OverloadPrice = overloadPrice; way.mixer != nil {
		c.pool = way.mixer.newPool()
	}
	if way.absences {
		c.allowAbsences(routes)
	}
	return c
}

// shortRound returns the iterations of a cooling that suffices for a small problem, and so gives the mixer more to
// choose from.
func (s *solver) shortRound(way approach) int64 {
	size := float64(s.in.Tasks) / 100
	if way.absences {
		return int64(1e4 * size)
	}
	return int64(1e4 * size * max(1, size*size*size))
}

// temperatures are higher where windows or shipments make every move dearer. They are lower for a large problem, which
// has too few iterations an order to recover from much heat, and for the short coolings of a linked chain.
func (s *solver) temperatures(way approach) (hot, cold float64) {
	switch {
	case way.absences:
		hot, cold = 15, 0.5
	case s.windows && way.linked != nil && way.mixer != nil:
		hot, cold = 2, 0.12
	case s.windows && way.linked != nil:
		hot, cold = 8, 0.15
	case s.small || s.windows || s.shipments:
		hot, cold = 10, 0.15
	default:
		hot, cold = 3, 0.05
	}
	if s.in.Tasks > instance.MaxStoredNodes {
		hot /= 3
	}
	return hot * s.legCost, cold * s.legCost
}

// squeeze spends up to a share of the run on serving the jobs that lack room, or on doing with fewer vehicles.
func (s *solver) squeeze(run *search.Run, a search.Annealing[Plan], share float64, savesVehicles bool) Plan {
	var squeezers []*squeezer
	a.NewWorking = func() search.WorkingSolution[Plan] {
		squeezers = append(squeezers, s.newSqueezer(savesVehicles))
		return squeezers[len(squeezers)-1]
	}
	a.Goal = func(search.Score) bool { return slices.ContainsFunc(squeezers, (*squeezer).done) }
	return annealFirst(run, a, share)
}

// tidy anneals briefly, to tell a fleet that is too small from one that the first plan has used badly.
func (s *solver) tidy(run *search.Run, a search.Annealing[Plan]) Plan {
	a.NewWorking = func() search.WorkingSolution[Plan] { return s.newChain() }
	a.Goal = func(score search.Score) bool { return score.Missing == 0 }
	return annealFirst(run, a, 0.04)
}

// annealFirst spends up to a share of the run on one cooling.
func annealFirst(run *search.Run, a search.Annealing[Plan], share float64) Plan {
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
