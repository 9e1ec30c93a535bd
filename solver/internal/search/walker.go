package search

import (
	"math"
	"time"
)

// batch is the number of iterations at one temperature.
const batch = 100

// walker runs one chain on one thread.
type walker[P any] struct {
	run    *Run
	thread int
	chain  WorkingSolution[P]
	rng    *Rand
	best   Score
	// improved says that best has fallen since the threads last compared.
	improved bool
	// done counts the iterations of this cooling.
	done int64
	// stride is the number of iterations between looks at the deadline: fewer when they are slow.
	stride int64
}

func (w *walker[P]) load(plan P) {
	w.chain.Load(plan)
	w.chain.Remember()
	w.best, _ = w.chain.Actual()
}

// walk goes on until this share of the cooling is done.
func (w *walker[P]) walk(round schedule, until float64) {
	adapter, _ := w.chain.(Adapter)
	for now := time.Now(); w.run.Context.Err() == nil && now.Before(w.run.Deadline); {
		cooled := round.cooled(w.done, now)
		if cooled >= until {
			return
		}
		if adapter != nil {
			adapter.Adapt(cooled)
		}
		temperature := round.temperature(cooled)
		for left := min(batch, round.iterations-w.done); left > 0 && w.run.Context.Err() == nil && now.Before(w.run.Deadline); {
			steps, before := min(left, max(1, w.stride)), now
			w.step(steps, temperature)
			if now, left = time.Now(), left-steps; now.Sub(before) < 2*time.Millisecond {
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
	chain := w.chain
	for range steps {
		// The threshold is drawn first, so that a hopeless repair can stop early.
		limit := chain.Score()
		limit.Cost -= temperature * math.Log(1-w.rng.Float64())
		if !chain.Change(w.rng, limit) {
			chain.Undo()
			continue
		}
		chain.Keep()
		if score, valid := chain.Actual(); valid && score.Beats(w.best) {
			w.best, w.improved = score, true
			chain.Remember()
		}
	}
	w.done += steps
	w.run.Count(steps)
}
