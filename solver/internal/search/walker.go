package search

import (
	"math"
	"time"
)

// batch is the number of iterations at one temperature.
const batch = 100

// walker runs one working solution on one thread.
type walker[P any] struct {
	run     *Run
	thread  int
	working WorkingSolution[P]
	rng     *Rand
	best    Score
	// improved says that best has fallen since the threads last compared.
	improved bool
	// done counts the iterations of this annealing run.
	done int64
	// stride is the number of iterations between looks at the deadline: fewer when they are slow.
	stride int64
}

func (w *walker[P]) load(plan P) {
	w.working.Load(plan)
	w.working.Remember()
	score, valid := w.working.Actual()
	w.best = score
	if !valid {
		w.best = Worst
	}
}

// walk goes on until this share of the annealing run is done.
func (w *walker[P]) walk(round cooling, until float64) {
	adapter, _ := w.working.(Adapter)
	for now := time.Now(); w.run.lastsAt(now); {
		progress := round.progress(w.done, now)
		if progress >= until {
			return
		}
		if adapter != nil {
			adapter.Adapt(progress)
		}
		temperature := round.temperature(progress)
		for left := min(batch, round.iterations-w.done); left > 0 && w.run.lastsAt(now); {
			steps, before := min(left, max(1, w.stride)), now
			w.step(steps, temperature)
			now, left = time.Now(), left-steps
			if now.Sub(before) < 2*time.Millisecond {
				w.stride = min(batch, 2*w.stride+1)
			} else {
				w.stride /= 2
			}
			if !round.began.IsZero() && w.stride < 8 {
				break // Slow iterations would leave the temperature far behind the clock.
			}
		}
	}
}

func (w *walker[P]) step(steps int64, temperature float64) {
	working := w.working
	for range steps {
		// The threshold is drawn first, so that a hopeless repair can stop early.
		limit := working.Score()
		limit.Cost -= temperature * math.Log(1-w.rng.Float64())
		if !working.Change(w.rng, limit) {
			working.Undo()
			continue
		}
		working.Keep()
		if score, valid := working.Actual(); valid && score.Beats(w.best) {
			w.best = score
			w.improved = true
			working.Remember()
		}
	}
	w.done += steps
	w.run.Count(steps)
}

// repaired returns a valid plan near an invalid working solution, if it beats the walker's best.
func (w *walker[P]) repaired() (plan P, score Score, found bool) {
	relaxer, relaxes := w.working.(Relaxer[P])
	if _, valid := w.working.Actual(); valid || !relaxes {
		return plan, Worst, false
	}
	plan, score, found = relaxer.Repaired(w.rng)
	return plan, score, found && score.Less(w.best)
}
