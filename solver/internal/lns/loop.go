// Package lns is the one ruin-and-recreate loop, after Christiaens and Vanden Berghe, "Slack Induction by String
// Removals for Vehicle Routing Problems".
//
// An iteration picks a seed task, ruins the routes around it, tries again some of the jobs left out nearby, sorts the
// pending jobs, and inserts each at its cheapest position. A Mode supplies the steps that depend on the shape of its
// routes. Strings chooses what to remove, and Sorter the order in which it goes back.
package lns

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// Mode is what the loop needs of a delivery mode.
type Mode interface {
	// Score is what the search steers by. Pending jobs add nothing to it.
	Score() search.Score
	// Ruin makes jobs around a task pending. It reports false if the change should be given up.
	Ruin(rng *search.Rand, seed int32) bool
	// Reshape may make a larger move while the routes have room and the Queue is sorted, and may place pending jobs.
	// It returns what Settle may yet save, and false if the change should be given up.
	Reshape(rng *search.Rand) (refund float64, ok bool)
	// Insert puts a pending job at its cheapest position if that adds less than bound, and returns what it added.
	Insert(job int32, bound float64) (added float64, found bool)
	// Settle tidies the changed routes once no job is pending, and reports whether they keep the rules.
	Settle(limit search.Score) bool
}

// Loop runs iterations on one working solution. Set its exported fields before the first.
type Loop struct {
	Mode     Mode
	Solution *working.Assignment
	Sorter   *Sorter
	// LegCost is the cost of a usual leg.
	LegCost float64
	// Foresight is the share of their usual cost that the pending jobs are expected to add at least. A repair is given
	// up once that would pass the limit, so more is quicker, but loses the rare repairs that gain the most.
	Foresight float64
	// Patient repairs are never given up early. An insertion can save money, by a shortcut or by filling a wait, and on
	// a small problem that may be the only way to the optimum.
	Patient bool
	// ForceChance is how often the first few optional jobs go in at any price, since they may pay only together.
	ForceChance float64
	// Usual is a running mean of what inserting each job has cost, beyond Certain. The loop makes it if it is nil.
	Usual []float64
	// Certain, if any, is what each job adds wherever it goes, such as the pay for its service. Avoidable then returns
	// how much of the present score further jobs could save, such as the pay for waiting.
	Certain   []float64
	Avoidable func() float64

	// focus is where the seeds fall for now.
	focus int
}

// Change ruins and recreates the solution, and reports whether its score is now less than limit. Keep or Undo follows.
func (l *Loop) Change(rng *search.Rand, limit search.Score) bool {
	refund, ok := l.Ruin(rng)
	if !ok {
		return false
	}
	lenient := limit
	lenient.Cost += refund
	return l.Recreate(rng, lenient) && l.Mode.Settle(limit) && l.Mode.Score().Less(limit)
}

// Ruin is the first half of Change. It leaves the pending jobs in the Queue, in the order in which they should go back.
func (l *Loop) Ruin(rng *search.Rand) (refund float64, ok bool) {
	seed := l.Seed(rng)
	l.Retry(rng, seed)
	if !l.Mode.Ruin(rng, seed) {
		return 0, false
	}
	l.Sorter.Sort(rng, l.Solution.Queue)
	if len(l.Solution.Wanted.Jobs) > 0 && rng.Chance(smallestFirstChance) {
		l.Sorter.SmallestFirst(l.Solution.Queue)
	}
	return l.Mode.Reshape(rng)
}

// smallestFirstChance is how often a solution that lacks room for some jobs is repaired to serve the most.
const smallestFirstChance = 0.2

// Recreate inserts the pending jobs of the Queue in its order, or leaves them out. It reports false if it gave up
// because the solution is unlikely to end below limit.
func (l *Loop) Recreate(rng *search.Rand, limit search.Score) bool {
	s := l.Solution
	if l.Usual == nil {
		l.Usual = make([]float64, len(s.Instance.Jobs))
	}
	if l.Patient {
		limit.Cost = math.Inf(1)
	}
	forced := 0
	if l.ForceChance > 0 && rng.Chance(l.ForceChance) {
		forced = 1 + rng.IntN(3)
	}
	ahead := l.expectedOfPending()
	for i := 0; i < len(s.Queue); i++ { //nolint:intrange // An insertion may make more jobs pending.
		job := s.Queue[i]
		if s.SlotOfJob(job) != working.Pending {
			continue
		}
		score := l.Mode.Score()
		if l.Certain != nil {
			score.Cost -= l.Avoidable()
		}
		ahead -= l.expected(job)
		score.Cost += ahead
		if !score.Less(limit) {
			return false
		}
		bound := l.worth(job, forced > 0)
		if score.Missing >= limit.Missing {
			bound = min(bound, limit.Cost-score.Cost)
		}
		forced--
		l.insert(job, bound)
	}
	return true
}

// expected returns what a job is taken to add at least.
func (l *Loop) expected(job int32) float64 {
	if l.Certain == nil {
		return l.Foresight * l.Usual[job]
	}
	return l.Foresight*l.Usual[job] + l.Certain[job]
}

func (l *Loop) expectedOfPending() (sum float64) {
	for _, job := range l.Solution.Queue {
		if l.Solution.SlotOfJob(job) == working.Pending {
			sum += l.expected(job)
		}
	}
	return sum
}

// worth returns the most that it pays to spend on serving a job.
func (l *Loop) worth(job int32, forced bool) float64 {
	j := &l.Solution.Instance.Jobs[job]
	switch {
	case j.Weight == 0 && !forced:
		return j.Penalty
	case l.Solution.AbsencePrices != nil:
		return l.Solution.AbsencePrices[job]
	}
	return math.Inf(1)
}

func (l *Loop) insert(job int32, bound float64) {
	added, found := l.Mode.Insert(job, bound)
	if !found {
		l.Solution.Move(job, working.Unassigned)
		return
	}
	if l.Certain != nil {
		added = max(0, added-l.Certain[job])
	}
	// One dear insertion, such as that which opens a route, mustn't count for much.
	added = min(added, 2*max(0, l.Usual[job])+l.LegCost)
	l.Usual[job] += (added - l.Usual[job]) / 16
}
