package search

import (
	"math"
	"sync"
	"time"

	"github.com/lastleg/lastleg/model"
)

// Anneal searches until the run's budget or Enough is spent, and returns the best valid plan and its score.
func Anneal[P any](run *Run, a Annealing[P]) (P, Score) {
	s := &annealer[P]{Annealing: a, run: run, best: a.Start, bestScore: Worst, reheat: 1}
	for thread := range run.Threads {
		if thread > 0 && run.Expired() {
			break
		}
		w := &walker[P]{run: run, thread: thread, best: Worst, rng: NewRand(run.Seed, uint64(thread))}
		if thread == 0 || a.Divide == nil {
			w.working = a.NewWorking()
			w.load(a.Start)
		}
		s.walkers = append(s.walkers, w)
	}
	s.collect()
	budget := run.MaxIterations
	if !run.Counted() {
		budget = a.Enough
	}
	for began, done := time.Now(), int64(0); done < budget && !s.over(); {
		done += s.anneal(s.nextRound(budget-done, done, time.Since(began)))
		if spent := float64(done) / float64(budget); a.Recombine != nil && run.Counted() {
			s.recombine(spent)
		} else if a.Recombine != nil {
			s.recombine(max(spent, time.Since(began).Seconds()/run.Deadline.Sub(began).Seconds()))
		}
	}
	return s.best, s.bestScore
}

type annealer[P any] struct {
	Annealing[P]
	run       *Run
	walkers   []*walker[P]
	best      P
	bestScore Score
	// reheat is the share of Hot at which the next annealing run begins.
	reheat float64
}

func (s *annealer[P]) over() bool { return s.run.Expired() || s.Goal != nil && s.Goal(s.bestScore) }

// recombine takes a better plan if there is one, and prepares the next annealing run: it explores from where the
// working solutions stand at first, and later mostly looks around the best plan.
func (s *annealer[P]) recombine(spent float64) {
	lead := s.walkers[0]
	if better, found := s.Recombine(s.best, spent); found {
		lead.load(better)
		s.collect()
	}
	s.reheat = 1
	if spent > 0.4 && lead.rng.Chance(0.5) {
		s.reheat = math.Pow(s.Cold/s.Hot, 0.2+0.3*lead.rng.Float64())
		for _, w := range s.walkers {
			w.load(s.best)
		}
	}
}

// nextRound sizes an annealing run so that the last one ends with the budget, rather than being cut off while hot.
func (s *annealer[P]) nextRound(left, done int64, spent time.Duration) cooling {
	round := cooling{hot: s.Hot * s.reheat, cold: s.Cold, iterations: s.Round}
	if !s.run.Counted() {
		round.began = time.Now()
		round.length = s.run.Deadline.Sub(round.began)
		if s.Recombine != nil {
			round.length -= (spent + round.length) / 30 // The last recombination needs its time too.
		}
		if done > 0 && float64(done)*round.length.Seconds() < 1.5*float64(s.Round)*spent.Seconds() {
			round.iterations = left
		}
	}
	if left-s.Round < s.Round/2 {
		round.iterations = left
	}
	return round
}

// epochs is how often in an annealing run the threads meet, and so how often the watcher can hear of a better plan.
const epochs = 100

// anneal runs one annealing run and returns the iterations of one thread.
func (s *annealer[P]) anneal(round cooling) int64 {
	if s.Divide != nil {
		return s.annealRegions(round)
	}
	meetings := int(min(epochs, 1+round.iterations/2000))
	for _, w := range s.walkers {
		w.done = 0
	}
	for epoch := 1; epoch <= meetings && !s.over(); epoch++ {
		inParallel(s.walkers, func(w *walker[P]) { w.walk(round, float64(epoch)/float64(meetings)) })
		s.collect()
		s.collectRepaired()
		if late := 2*epoch > meetings; late && epoch%10 == 0 && epoch < meetings {
			s.followLeader()
		}
	}
	return max(1, s.walkers[0].done)
}

func inParallel[T any](items []T, work func(T)) {
	var threads sync.WaitGroup
	for _, item := range items[1:] {
		threads.Go(func() { work(item) })
	}
	work(items[0])
	threads.Wait()
}

// collect takes the best plan that any thread has found.
func (s *annealer[P]) collect() {
	leader := s.leader()
	s.improve(leader.best, leader.working.Best)
}

// collectRepaired keeps the best plan up with a search that is seldom valid, for whoever watches or stops it.
func (s *annealer[P]) collectRepaired() {
	for _, w := range s.walkers {
		if plan, score, found := w.repaired(); found {
			s.improve(score, func() P { return plan })
		}
	}
}

func (s *annealer[P]) improve(score Score, plan func() P) {
	if !score.Less(s.bestScore) {
		return
	}
	best := plan()
	s.best = best
	s.bestScore = score
	if s.Draft != nil {
		s.run.Offer(s.bestScore, func() *model.Solution { return s.Draft(best) })
	}
}

func (s *annealer[P]) leader() *walker[P] {
	leader := s.walkers[0]
	for _, w := range s.walkers[1:] {
		if w.best.Less(leader.best) {
			leader = w
		}
	}
	return leader
}

// followLeader moves the threads that lag onto the best plan, when this annealing run found it.
func (s *annealer[P]) followLeader() {
	leader := s.leader()
	for _, w := range s.walkers {
		if leader.improved && leader.best.Less(w.best) {
			w.load(s.best)
		}
	}
	for _, w := range s.walkers {
		w.improved = false
	}
}

// cooling is the temperatures of one annealing run. It ends after its iterations or, if it has a length, after that,
// whichever comes first.
type cooling struct {
	hot, cold  float64
	iterations int64
	began      time.Time
	length     time.Duration
}

func (c *cooling) progress(done int64, now time.Time) float64 {
	share := float64(done) / float64(c.iterations)
	if !c.began.IsZero() {
		share = max(share, now.Sub(c.began).Seconds()/max(c.length.Seconds(), 1e-9))
	}
	return share
}

func (c *cooling) temperature(progress float64) float64 {
	if c.hot == 0 {
		return 0
	}
	// The last stretch quenches, which settles the plan into the bottom of the valley that it has found.
	const quench = 0.1
	quenched := max(0, progress-(1-quench)) / quench
	return c.hot * math.Pow(c.cold/c.hot, progress) * math.Pow(0.1, quenched)
}
