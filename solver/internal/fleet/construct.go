package fleet

import (
	"cmp"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// build completes the start that the worker holds, but leaves it as it is where adding optional jobs made it worse.
func (w *Worker) build(run *search.Run, start working.Plan) {
	before := w.Score()
	if w.suitsSavings() && !run.Expired() {
		w.Load(w.savings())
	}
	w.construct(run)
	if before.Less(w.Score()) {
		w.Load(start)
	}
}

// construct inserts the jobs that are left out, as far as time allows. The most important go first and, among equals,
// those that are dearest alone, so that routes grow from their far ends.
func (w *Worker) construct(run *search.Run) {
	var waiting []int32
	for job := range int32(len(w.in.Jobs)) {
		if job%256 == 0 && run.Expired() {
			break
		}
		if w.SlotOfJob(job) == working.Unassigned {
			w.singletonCost(job)
			waiting = append(waiting, job)
		}
	}
	slices.SortStableFunc(waiting, func(a, b int32) int {
		byWeight := cmp.Compare(w.in.Jobs[b].Weight, w.in.Jobs[a].Weight)
		return cmp.Or(byWeight, cmp.Compare(w.singletonCosts[b], w.singletonCosts[a]))
	})
	for i, job := range waiting {
		if i%16 == 0 && run.Expired() {
			break
		}
		// Optional jobs go in at any price, since they may pay only together. prune takes out those that don't.
		w.Insert(job, infinity)
		w.Keep()
	}
	w.Recount()
	w.prune(run)
	for _, job := range waiting {
		w.NoteWanted(job)
	}
}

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
