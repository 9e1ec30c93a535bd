package search

import "time"

// Division is a plan cut into regions that can be searched apart from each other.
type Division[P any] interface {
	// Regions returns their number, a multiple of the threads. They should be of about one size.
	Regions() int
	// Open returns a working solution for one region, or nil if it has nothing to search, and the region's plan.
	// Regions are opened from several threads at once.
	Open(region int) (WorkingSolution[P], P)
	// Close takes back a region's working solution with two of its plans: the one to go on from, and the best.
	Close(region int, working WorkingSolution[P], last, best P)
	// Join returns the whole plan to go on from, and the best one with its score.
	// A region that was never closed stays as it was.
	Join() (last, best P, bestScore Score)
}

// usualSpeed is about how many iterations a thread does in a second.
const usualSpeed = 100_000

// Expected returns about how many iterations the run will do on all its threads.
func (r *Run) Expected() float64 {
	if r.Counted() {
		return float64(r.MaxIterations) * float64(r.Threads)
	}
	return max(0, time.Until(r.Deadline).Seconds()) * usualSpeed * float64(r.Threads)
}

// annealRegions runs one annealing run as a series of passes, each over a new division, and returns one thread's
// iterations.
func (s *annealer[P]) annealRegions(round cooling) int64 {
	for _, w := range s.walkers {
		w.done = 0
	}
	plan, threads := s.best, len(s.walkers)
	for pass := 0; pass < s.Passes && !s.over(); pass++ {
		division := s.Divide(s.walkers[0].rng, plan, threads)
		turns := division.Regions() / threads
		inParallel(s.walkers, func(w *walker[P]) {
			for turn := 0; turn < turns && !s.run.Expired(); turn++ {
				until := (float64(pass) + float64(turn+1)/float64(turns)) / float64(s.Passes)
				w.visit(division, turn*threads+w.thread, round, until)
			}
		})
		last, best, score := division.Join()
		plan = last
		s.improve(score, func() P { return best })
	}
	return max(1, s.walkers[0].done)
}

// visit anneals one region until this share of the annealing run is done.
func (w *walker[P]) visit(division Division[P], region int, round cooling, until float64) {
	working, start := division.Open(region)
	if working == nil {
		return
	}
	w.working = working
	w.load(start)
	w.walk(round, until)
	if relaxer, relaxes := working.(Relaxer[P]); relaxes {
		best, _, found := w.repaired()
		if !found {
			best = working.Best()
		}
		division.Close(region, working, relaxer.Current(), best)
		return
	}
	// The search goes on from where it stands, once that is valid. Going on from the best would quench it.
	_, valid := working.Actual()
	for tries := 0; !valid && tries < 10*batch && !w.run.Expired(); tries++ {
		if adapter, adapts := working.(Adapter); adapts && tries%10 == 0 {
			adapter.Adapt(until)
		}
		w.step(1, round.temperature(until))
		_, valid = working.Actual()
	}
	best := working.Best()
	last := best
	if valid {
		working.Remember()
		last = working.Best()
	}
	division.Close(region, working, last, best)
}
