package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
)

// prune leaves out each optional job, and each route of them, that costs more than its penalties.
func (w *Worker) prune(run *search.Run) {
	if !w.optional {
		return
	}
	for i := 0; i < len(w.in.Jobs) && (i%16 > 0 || !run.Expired()); i++ {
		job := &w.in.Jobs[i]
		slot := w.SlotOf[job.First]
		if job.Weight == 0 && slot >= 0 && slices.Contains(w.Removable(slot), job.First) {
			w.tryWithout(func() {
				w.pull(w.Routes[slot], job.First)
				w.removePulled(slot, 0)
			})
		}
	}
	for slot := int32(0); int(slot) < len(w.Routes) && !run.Expired(); slot++ {
		if w.Summaries[slot].Used {
			w.tryWithout(func() { w.clearRoute(slot) })
		}
	}
}

// tryWithout keeps a removal if the solution is better with those jobs left out.
func (w *Worker) tryWithout(remove func()) {
	before := w.Score()
	w.infeasible = false
	remove()
	w.leaveOutPending()
	w.repairCoupling()
	if w.Feasible() && w.Score().Beats(before) {
		w.Keep()
	} else {
		w.Undo()
	}
}
