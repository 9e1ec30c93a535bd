package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// Routes can trade stops only if they may serve them, so with kinChance a ruin keeps to those that may serve its seed.
const kinChance = 0.6

// Ruin removes strings around a task.
func (w *Worker) Ruin(rng *search.Rand, seed int32) bool {
	if w.UsedRoutes == 0 {
		return true
	}
	near := w.in.Near[seed]
	if w.Timely > 0 && rng.Chance(w.Timely) {
		near = w.timely[seed]
	}
	w.kin = nil
	if w.choosy && rng.Chance(kinChance) {
		w.kin = &w.in.Jobs[w.in.Nodes[seed].Job]
	}
	w.wholeAddresses = w.tasksPerAddress > 1 && rng.Chance(wholeAddressesChance)
	tasksServed := float64(w.Served) * float64(w.in.Tasks) / float64(len(w.in.Jobs))
	w.strings.Ruin(rng, w, near, tasksServed/float64(w.UsedRoutes))
	w.wholeAddresses = false
	return w.Feasible() || w.small
}

// RouteOf returns the slot of a task whose route may be ruined.
func (w *Worker) RouteOf(task int32) int32 {
	slot := w.SlotOf[task]
	if w.kin != nil && slot >= 0 && !w.Routes[slot].Vehicle.Serves(w.kin) {
		return none
	}
	return slot
}

// Removable returns the stops of a slot's route that no lock holds.
func (w *Worker) Removable(slot int32) []int32 {
	r := w.Routes[slot]
	return r.Stops[r.Free() : len(r.Stops)-1]
}

// Cut makes the jobs of some removable stops pending.
func (w *Worker) Cut(slot int32, cut lns.Cut) {
	r, stops, first := w.Routes[slot], w.Removable(slot), len(w.Queue)
	if w.wholeAddresses {
		cut = w.widen(cut, stops)
	}
	for _, stop := range stops[cut.First:cut.KeepFirst] {
		w.pull(r, stop)
	}
	for _, stop := range stops[cut.KeepLast:cut.Last] {
		w.pull(r, stop)
	}
	gap := r.Free() + cut.First
	w.removePulled(slot, first)
	w.setGap(slot, gap)
}

func (w *Worker) setGap(slot int32, gap int) {
	for len(w.gaps) < len(w.Routes) {
		w.gaps = append(w.gaps, 0)
	}
	w.gaps[slot] = gap
}

// gapOf returns the index of the stop after a route's last cut, or else that of some other stop that may move.
func (w *Worker) gapOf(slot int32) int {
	r := w.Routes[slot]
	if int(slot) >= len(w.gaps) {
		return r.Free()
	}
	return max(r.Free(), min(w.gaps[slot], len(r.Stops)-1))
}

// pull marks a stop's job as gone and pending, unless it is a reload or its pickup is locked.
func (w *Worker) pull(r *route.Route, stop int32) {
	node := &w.in.Nodes[stop]
	if node.Job == none || w.gone[stop] {
		return
	}
	if node.Kind != instance.Order {
		job := &w.in.Jobs[node.Job]
		if r.Locked > 0 && slices.Contains(r.Stops[:r.Free()], job.First) {
			return
		}
		w.gone[job.First] = true
		w.gone[job.Second] = true
	}
	w.gone[stop] = true
	w.Move(node.Job, working.Pending)
}

// removePulled takes the jobs from this index of the queue on out of their route.
func (w *Worker) removePulled(slot int32, first int) {
	old, fresh := w.Edit(slot)
	w.Eval.Without(fresh, old, w.gone)
	for _, pulled := range w.Queue[first:] {
		job := &w.in.Jobs[pulled]
		w.gone[job.First] = false
		if job.Second != none {
			w.gone[job.Second] = false
		}
	}
	if w.reloads {
		w.dropIdleReloads(fresh)
	}
	w.commit(slot)
	// Without the triangle inequality a removal can break a route. The rest may then be rebuilt in another order.
	if fresh.Cost == infinity && len(w.Queue) > first && len(fresh.Stops) <= 3*smallTasks {
		w.clearRoute(slot)
	}
}

// clearRoute removes all that can be removed from a route.
func (w *Worker) clearRoute(slot int32) {
	first := len(w.Queue)
	for _, stop := range w.Removable(slot) {
		w.pull(w.Routes[slot], stop)
	}
	w.removePulled(slot, first)
}

// clearShortRoute empties a route that the strings have mostly taken, so that its vehicle may be saved.
func (w *Worker) clearShortRoute(slot int32) {
	if len(w.Removable(slot)) <= 2*lns.MaxRetried {
		w.clearRoute(slot)
		w.sorter.Sort(w.Rand, w.Queue)
	}
}

// leaveOutPending leaves out every job that is still pending.
func (w *Worker) leaveOutPending() {
	for _, job := range w.Queue {
		if w.SlotOfJob(job) == working.Pending {
			w.Move(job, working.Unassigned)
		}
	}
}
