package planio

import (
	"cmp"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/reason"
)

// The search for a way home tries at most homewardTries routes over all of a problem's initial routes, but may always
// try leastHomewardTries for one.
const homewardTries, leastHomewardTries = 40_000, 2000

// onward is the locked stops with some more after them.
type onward struct {
	tasks []int32
	// seconds is the driving and service since the last locked stop.
	seconds float64
}

// rescue gets the locked stops home by way of other jobs: those of other routes only if it must.
func (w *warmRoute) rescue(tasks []int32) (lenders []*warmRoute) {
	unheld := func(job int32) bool { return w.holders[job] == nil || w.holders[job] == w }
	w.stops, w.ledHome = w.leadHome(unheld)
	if !w.ledHome && len(w.in.Problem.InitialRoutes) > 1 {
		w.stops, w.ledHome = w.leadHome(func(job int32) bool { return unheld(job) || w.holders[job].canSpare(job) })
	}
	if !w.ledHome {
		w.dropped = append(w.dropped, w.brokenLock())
		return nil
	}
	why := reason.Against(w.eval, w.v, tasks).Message
	for _, task := range tasks[w.locked:] {
		if job := w.in.Nodes[task].Job; task == w.in.Jobs[job].First && !slices.Contains(w.stops, task) {
			w.dropped = append(w.dropped, drop{slices.Index(w.given, task), why})
			w.holders[job] = nil
		}
	}
	for _, stop := range w.stops {
		if job := w.in.Nodes[stop].Job; job != none {
			if !unheld(job) && !slices.Contains(lenders, w.holders[job]) {
				lenders = append(lenders, w.holders[job])
			}
			w.holders[job] = w
		}
	}
	return lenders
}

// canSpare reports whether the route may lose one of its jobs.
func (w *warmRoute) canSpare(job int32) bool {
	return !w.ledHome && !slices.Contains(w.given[:w.locked], w.in.Jobs[job].First)
}

// leadHome looks for further jobs with which the locked stops make a valid route: as a shortcut in a matrix that isn't
// metric, or as a stop before which an open route can take its break. It goes breadth first. On a small day it tries
// every way; on a large one, a few to each task and any quicker one.
func (w *warmRoute) leadHome(mayTake func(job int32) bool) ([]int32, bool) {
	if w.in.Network.Profile(w.v.Spec.Profile).Geometric() && len(w.v.Breaks) == 0 {
		return nil, false
	}
	tries := max(leastHomewardTries, homewardTries/len(w.in.Problem.InitialRoutes))
	unfinished, waysEach := w.eval.Unfinished(w.v), max(2, tries/w.in.Tasks)
	ways, quickest := map[int32]int{}, map[int32]float64{}
	for level := []onward{{tasks: w.given[:w.locked]}}; len(level) > 0; {
		var longer []onward
		for _, way := range level {
			from := way.tasks[len(way.tasks)-1]
			for _, task := range w.successors(way.tasks, mayTake) {
				seconds := way.seconds + w.v.Travel.At(from, task) + w.v.Service[task]
				if seconds == infinity && len(w.v.Reloads) == 0 || ways[task] >= waysEach && seconds >= quickest[task] {
					continue
				}
				tries--
				if tries < 0 {
					return nil, false
				}
				tasks := append(slices.Clone(way.tasks), task)
				if len(w.owed(tasks)) == 0 {
					if stops, home := w.eval.WithReloads(w.v, tasks); home {
						return stops, true
					}
				}
				if _, valid := w.eval.WithReloads(unfinished, tasks); valid {
					ways[task]++
					if ways[task] == 1 || seconds < quickest[task] {
						quickest[task] = seconds
					}
					longer = append(longer, onward{tasks, seconds})
				}
			}
		}
		slices.SortStableFunc(longer, func(a, b onward) int { return cmp.Compare(a.seconds, b.seconds) })
		level = longer
	}
	return nil, false
}

// successors lists the deliveries that are owed after some tasks, and the jobs near the last that could begin next.
func (w *warmRoute) successors(tasks []int32, mayTake func(job int32) bool) []int32 {
	next := w.owed(tasks)
	for _, task := range w.in.Near[tasks[len(tasks)-1]] {
		index := w.in.Nodes[task].Job
		if job := &w.in.Jobs[index]; task == job.First && mayTake(index) && w.v.Serves(job) && !slices.Contains(tasks, task) {
			next = append(next, task)
		}
	}
	return next
}
