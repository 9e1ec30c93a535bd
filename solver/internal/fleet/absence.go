package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/working"
)

const (
	// The first and the least price of leaving a job out, in usual legs.
	firstAbsencePrice = 30
	minAbsencePrice   = 3
	// At each adaptation a job's price rises by absenceRise if it is out, and otherwise falls by absenceFall.
	absenceRise = 0.3
	absenceFall = 0.02
	// absencePatience is how many adaptations a solution may stay incomplete before it goes back.
	absencePatience = 40
)

// absenceControl lets a solution that has as few routes as it can leave required jobs out for a while, each at its own
// price. Such plans are otherwise far apart, since nearly every ruin has only one repair.
type absenceControl struct {
	// minRoutes keeps a solution from saving a vehicle by leaving its jobs out.
	minRoutes int
	// complete is the last plan seen without absences, so many adaptations ago.
	complete      working.Plan
	sinceComplete int
}

// allowAbsences is for a complete plan with this many routes.
func (w *Worker) allowAbsences(routes int) {
	w.AbsencePrices = slices.Repeat([]float64{firstAbsencePrice * w.LegCost}, len(w.in.Jobs))
	w.absences.minRoutes = routes
	w.Recount()
}

// adaptAbsences presses the jobs that are out back in, and toward the end of an annealing run lets no more go.
func (w *Worker) adaptAbsences(progress float64) {
	for job, price := range w.AbsencePrices {
		if w.SlotOfJob(int32(job)) == working.Unassigned {
			price *= 1 + absenceRise
		} else if progress < settleFrom {
			price *= 1 - absenceFall
		}
		w.AbsencePrices[job] = min(max(price, minAbsencePrice*w.LegCost), 1e9*w.LegCost)
	}
	a := &w.absences
	a.sinceComplete++
	if w.Missing == 0 {
		a.complete = w.Current()
		a.sinceComplete = 0
	} else if a.sinceComplete > absencePatience {
		w.Load(a.complete)
	}
	w.Recount()
}
