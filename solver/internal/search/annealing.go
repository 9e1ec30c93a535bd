package search

import "github.com/lastleg/lastleg/model"

// WorkingSolution is one thread's working plan. P is a copy of a plan that nothing changes afterwards.
type WorkingSolution[P any] interface {
	// Score is what the search steers by. It may include penalties for rules that the plan breaks for now.
	Score() Score
	// Change ruins and recreates the plan, and reports whether its Score is now less than limit. It may give up as soon
	// as that is out of reach. Keep or Undo follows.
	Change(rng *Rand, limit Score) bool
	Keep()
	Undo()
	// Actual returns the plan's true score, and whether it keeps every rule.
	Actual() (score Score, valid bool)
	// Remember notes the plan as the working solution's best. It is called often, so it should copy little.
	Remember()
	// Best returns the plan last remembered.
	Best() P
	// Load replaces the working plan with a valid one.
	Load(plan P)
}

// Adapter is a WorkingSolution that tunes itself as it goes.
type Adapter interface {
	// Adapt is called between changes, about a hundred apart, with the share of the annealing run that is done.
	Adapt(progress float64)
}

// Relaxer is a WorkingSolution that can stay invalid for most of an annealing run.
type Relaxer[P any] interface {
	// Current returns a copy of the plan, valid or not, which Load accepts.
	Current() P
	// Repaired returns a valid plan near the working one, which stays as it is.
	Repaired(rng *Rand) (plan P, score Score, found bool)
}

// Annealing describes one search.
type Annealing[P any] struct {
	// Start is a valid plan, though it may leave jobs out.
	Start P
	// NewWorking returns a working solution for one thread. Anneal loads Start into it.
	NewWorking func() WorkingSolution[P]
	// Draft turns a plan into a solution for the run's watcher. It must be safe to call from any goroutine.
	Draft func(P) *model.Solution
	// Hot and Cold are the first and last temperature, in units of cost: about 3 and 0.05 times Instance.LegCost.
	Hot, Cold float64
	// Round is the most iterations that one annealing run can use well. A larger budget is spent on several.
	Round int64
	// Enough is the number of iterations after which more search is pointless. MaxIterations overrides it.
	Enough int64
	// Divide, if any, cuts a plan into regions for a number of threads, afresh for each of an annealing run's Passes.
	// It takes the place of NewWorking for all but scoring Start.
	Divide func(rng *Rand, plan P, threads int) Division[P]
	Passes int
	// Recombine, if any, may make a better plan from what the working solutions have seen. It is called after annealing
	// runs, with the best plan and the share of the budget that is spent. With it, later annealing runs start from the
	// best plan.
	Recombine func(best P, spent float64) (better P, found bool)
	// Goal, if any, ends the search early once the best score meets it.
	Goal func(Score) bool
}

// Effort returns the usual Round and Enough for a problem with this many tasks.
func Effort(tasks int) (round, enough int64) {
	n := int64(min(tasks, 100_000))
	return 300 + 20*n*n, 6000 + 10*n*n*max(0, n-6)
}
