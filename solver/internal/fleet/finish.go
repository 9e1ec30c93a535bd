package fleet

import (
	"math"
	"slices"
	"time"

	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// exhaustiveWork bounds the stops that the last look for a position may price from scratch, over all jobs.
const exhaustiveWork = 1e6

// finish tries every job that is left out in every position of every route, until none goes in. It returns what the
// cheapest position would cost for each job that stays out: +Inf without one, and NaN if time ran out first.
func (w *Worker) finish(run *search.Run) []float64 {
	w.Eval.Blink = 0
	w.Eval.OverloadPrice = infinity
	w.prune(run)
	costs := slices.Repeat([]float64{math.NaN()}, len(w.in.Jobs))
	w.Eval.Exhaustive = w.exhaustiveCost() < exhaustiveWork
	for again := true; again; {
		again = false
		for job := range int32(len(w.in.Jobs)) {
			if w.SlotOfJob(job) != working.Unassigned {
				continue
			}
			if run.Expired() {
				return costs
			}
			var inserted bool
			costs[job], inserted = w.insertAnywhere(job)
			again = again || inserted
		}
	}
	return costs
}

// insertAnywhere returns the cost of a job's cheapest position, and puts it there if that pays.
func (w *Worker) insertAnywhere(index int32) (cost float64, inserted bool) {
	w.look(index, infinity)
	w.scanEmptyRoutes()
	w.scanOthers(len(w.Routes))
	position, found := w.Eval.Best()
	if job := &w.in.Jobs[index]; !found || job.Weight == 0 && position.Cost >= job.Penalty {
		return position.Cost, false
	}
	w.insert(index, position)
	w.Keep()
	return position.Cost, true
}

// finishTime estimates how long finish will take on a solution like this one.
func (w *Worker) finishTime() time.Duration {
	const perPosition = 20 * time.Nanosecond
	return time.Duration(w.LeftOut) * time.Duration(w.Served) * perPosition
}

// exhaustiveCost estimates the stops that pricing every position for every job left out would visit.
func (w *Worker) exhaustiveCost() (stops float64) {
	for slot, r := range w.Routes {
		if !w.Summaries[slot].Used {
			continue
		}
		size := float64(len(r.Stops))
		positions := size * float64(1+2*len(r.Vehicle.Reloads))
		if w.shipments {
			positions = max(positions, size*size/2)
		}
		stops += positions * size
	}
	return stops * float64(w.LeftOut)
}
