package fleet

import (
	"fmt"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/reason"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// The codes of what can be wrong with initial routes.
const (
	codeRepaired = "initial_route_repaired"
	codeLock     = "locked_stop"
)

// WarmStart turns the problem's initial routes into a valid plan. It drops the stops that break a rule, with a warning
// each, and reports the locked ones that can't be kept as faults.
func WarmStart(in *instance.Instance) (plan Plan, warnings []model.Fault, faults model.Faults) {
	if len(in.Problem.InitialRoutes) == 0 {
		return nil, nil, nil
	}
	eval, tasks, vehicles := route.NewEvaluator(in), in.TaskIndex(), vehicleIndex(in)
	spoken := make([]bool, len(in.Jobs))
	for _, given := range in.Problem.InitialRoutes {
		for _, stop := range given.Stops {
			spoken[in.Nodes[tasks[stop]].Job] = true
		}
	}
	for i, given := range in.Problem.InitialRoutes {
		w := warmRoute{in: in, eval: eval, v: &eval.Vehicles[vehicles[given.Vehicle]], locked: given.Locked, spoken: spoken}
		for _, stop := range given.Stops {
			w.given = append(w.given, tasks[stop])
		}
		fault := func(code string, at int, format, why string) model.Fault {
			stop := given.Stops[at]
			return model.Fault{
				Code: code, Pointer: fmt.Sprintf("/initial_routes/%d/stops/%d", i, at),
				Message: fmt.Sprintf(format, stop.Type, stop.ID, given.Vehicle, why),
			}
		}
		stops, dropped := w.repair()
		for _, drop := range dropped {
			if drop.at < given.Locked {
				faults = append(faults, fault(codeLock, drop.at, "the locked %s %q can't be kept on %q: %s", drop.why))
			} else {
				warnings = append(warnings, fault(codeRepaired, drop.at, "%s %q can't stay there on %q, and was planned afresh: %s", drop.why))
			}
		}
		if len(stops) > 0 {
			plan = append(plan, Tour{w.v.Index, stops, given.Locked})
		}
	}
	return plan, warnings, faults
}

func vehicleIndex(in *instance.Instance) map[string]int {
	index := make(map[string]int, len(in.Vehicles))
	for i := len(in.Vehicles) - 1; i >= 0; i-- {
		index[in.Vehicles[i].Spec.ID] = i
	}
	return index
}

// warmRoute repairs one initial route.
type warmRoute struct {
	in     *instance.Instance
	eval   *route.Evaluator
	v      *route.Vehicle
	given  []int32
	locked int
	// spoken marks the jobs that some initial route has.
	spoken []bool
}

// drop is a stop of an initial route that can't stay.
type drop struct {
	at  int
	why string
}

func (w *warmRoute) repair() (stops []int32, dropped []drop) {
	var tasks []int32
	for at, task := range w.given {
		if why := w.objection(at); why != "" {
			dropped = append(dropped, drop{at, why})
		} else {
			tasks = append(tasks, task)
		}
	}
	if len(dropped) > 0 && dropped[0].at < w.locked {
		return nil, dropped
	}
	if stops, ok := w.complete(tasks); ok {
		return stops, dropped
	}
	stops, ok := w.complete(w.given[:w.locked])
	if !ok {
		if stops, ok = w.leadHome(w.given[:w.locked]); !ok {
			return nil, append(dropped, w.brokenLock())
		}
		return stops, dropped
	}
	kept := w.given[:w.locked]
	for _, task := range tasks[w.locked:] {
		job := &w.in.Jobs[w.in.Nodes[task].Job]
		if task != job.First && !slices.Contains(w.given[:w.locked], job.First) {
			continue // It stands or falls with its pickup.
		}
		trial := slices.DeleteFunc(slices.Clone(tasks), func(other int32) bool {
			return other != task && other != job.Second && !slices.Contains(kept, other)
		})
		if longer, ok := w.complete(trial); ok {
			stops, kept = longer, trial
		} else {
			dropped = append(dropped, drop{slices.Index(w.given, task), reason.Against(w.eval, w.v, trial).Message})
		}
	}
	return stops, dropped
}

// objection says why the given stop at this index can't be on the route in any case.
func (w *warmRoute) objection(at int) string {
	task := w.given[at]
	job := &w.in.Jobs[w.in.Nodes[task].Job]
	switch {
	case !w.v.Serves(job):
		return reason.Against(w.eval, w.v, []int32{task}).Message
	case task == job.Second && !slices.Contains(w.given[:at], job.First):
		return "its pickup doesn't come before it on this route"
	case task == job.First && job.Second != none && at >= w.locked && !slices.Contains(w.given[at:], job.Second):
		return "its delivery doesn't come after it on this route"
	}
	return ""
}

// complete adds the deliveries that the tasks' pickups lack and the reloads that they need, and reports whether that
// makes a valid route.
func (w *warmRoute) complete(tasks []int32) ([]int32, bool) {
	var owed []int32
	for _, task := range tasks {
		if job := &w.in.Jobs[w.in.Nodes[task].Job]; task == job.First && job.Second != none && !slices.Contains(tasks, job.Second) {
			owed = append(owed, job.Second)
		}
	}
	tries := 2000
	return w.deliver(slices.Clone(tasks), owed, &tries)
}

// deliver searches depth first for places for the owed deliveries, within a number of tries.
func (w *warmRoute) deliver(tasks, owed []int32, tries *int) ([]int32, bool) {
	stops, ok := w.eval.WithReloads(w.v, tasks)
	// Loads and times only get worse with more stops, but a missing way home may be mended by one.
	if len(owed) == 0 || !ok && reason.Against(w.eval, w.v, tasks).Code != reason.Unreachable && len(owed) > 3 {
		return stops, ok
	}
	for at := len(tasks); at >= w.locked && *tries > 0; at-- {
		*tries--
		if stops, ok := w.deliver(slices.Insert(slices.Clone(tasks), at, owed[0]), owed[1:], tries); ok {
			return stops, true
		}
	}
	return nil, false
}

// leadHome looks for one more order by way of which the locked stops get home, which takes a matrix that isn't metric.
func (w *warmRoute) leadHome(locked []int32) ([]int32, bool) {
	if w.in.Network.Profile(w.v.Spec.Profile).Geometric() {
		return nil, false
	}
	for _, task := range w.in.Near[locked[len(locked)-1]] {
		index := w.in.Nodes[task].Job
		if job := &w.in.Jobs[index]; task == job.First && !w.spoken[index] && w.v.Serves(job) {
			if stops, ok := w.complete(append(slices.Clone(locked), task)); ok {
				w.spoken[index] = true
				return stops, true
			}
		}
	}
	return nil, false
}

// brokenLock names the first locked stop up to which there is no valid route.
func (w *warmRoute) brokenLock() drop {
	count := 1
	for ; count < w.locked; count++ {
		if _, ok := w.complete(w.given[:count]); !ok {
			break
		}
	}
	tasks := slices.Clone(w.given[:count])
	for _, task := range w.given[:count] {
		if second := w.in.Jobs[w.in.Nodes[task].Job].Second; second != none && !slices.Contains(tasks, second) {
			tasks = append(tasks, second)
		}
	}
	return drop{count - 1, reason.Against(w.eval, w.v, tasks).Message}
}
