package planio

import (
	"fmt"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/reason"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// The codes of what can be wrong with initial routes.
const (
	codeRepaired = "initial_route_repaired"
	codeLock     = "locked_stop"
)

// WarmStart turns the problem's initial routes into a valid plan. It drops the stops that break a rule, with a warning
// each, and reports the locked ones that can't be kept as faults.
func WarmStart(in *instance.Instance) (plan working.Plan, warnings []model.Fault, faults model.Faults) {
	if len(in.Problem.InitialRoutes) == 0 {
		return nil, nil, nil
	}
	eval, tasks, vehicles := route.NewEvaluator(in), in.TaskIndex(), vehicleIndex(in)
	routes, holders := make([]*warmRoute, len(in.Problem.InitialRoutes)), make([]*warmRoute, len(in.Jobs))
	for i, given := range in.Problem.InitialRoutes {
		routes[i] = &warmRoute{
			in:      in,
			eval:    eval,
			v:       &eval.Vehicles[vehicles[given.Vehicle]],
			locked:  given.Locked,
			holders: holders,
		}
		for _, stop := range given.Stops {
			routes[i].given = append(routes[i].given, tasks[stop])
			if stop.Type != model.StopDelivery {
				holders[in.Nodes[tasks[stop]].Job] = routes[i]
			}
		}
	}
	for queue := slices.Clone(routes); len(queue) > 0; {
		queue = append(queue[1:], queue[0].repair()...)
	}
	for i, w := range routes {
		given := &in.Problem.InitialRoutes[i]
		fault := func(code string, at int, format, why string) model.Fault {
			stop := given.Stops[at]
			return model.Fault{
				Code: code, Pointer: fmt.Sprintf("/initial_routes/%d/stops/%d", i, at),
				Message: fmt.Sprintf(format, stop.Type, stop.ID, given.Vehicle, why),
			}
		}
		for _, drop := range w.dropped {
			if drop.at < given.Locked {
				faults = append(faults, fault(codeLock, drop.at, "the locked %s %q can't be kept on %q: %s", drop.why))
			} else {
				warnings = append(
					warnings,
					fault(codeRepaired, drop.at, "%s %q can't stay there on %q, and was planned afresh: %s", drop.why),
				)
			}
		}
		if len(w.stops) > 0 {
			plan = append(plan, working.PlannedRoute{Vehicle: w.v.Index, Stops: w.stops, Locked: given.Locked})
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
	// holders has the route of each order and of each shipment's pickup, or nil. All routes share it.
	holders []*warmRoute

	stops   []int32
	dropped []drop
	// ledHome says that the stops are a way home that was searched for, and so are final.
	ledHome bool
}

// drop is a stop of an initial route that can't stay.
type drop struct {
	at  int
	why string
}

// repair sets the route's stops. It returns the routes from which it took jobs to get home, which need repairing again.
func (w *warmRoute) repair() (lenders []*warmRoute) {
	if w.ledHome {
		return nil
	}
	w.stops = nil
	w.dropped = nil
	var tasks []int32
	for at, task := range w.given {
		if why := w.objection(at); why != "" {
			w.dropped = append(w.dropped, drop{at, why})
		} else {
			tasks = append(tasks, task)
		}
	}
	if len(w.dropped) > 0 && w.dropped[0].at < w.locked {
		return nil
	}
	var valid bool
	w.stops, valid = w.complete(tasks)
	if valid {
		return nil
	}
	w.stops, valid = w.complete(w.given[:w.locked])
	if valid {
		w.keepWhatFits(tasks)
		return nil
	}
	return w.rescue(tasks)
}

// keepWhatFits adds to the locked stops each of the further tasks with which the route stays valid.
func (w *warmRoute) keepWhatFits(tasks []int32) {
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
			w.stops = longer
			kept = trial
		} else {
			w.dropped = append(w.dropped, drop{slices.Index(w.given, task), reason.Against(w.eval, w.v, trial).Message})
		}
	}
}

// objection says why the given stop at this index can't be on the route in any case.
func (w *warmRoute) objection(at int) string {
	task := w.given[at]
	job := &w.in.Jobs[w.in.Nodes[task].Job]
	switch holder := w.holders[w.in.Nodes[task].Job]; {
	case !w.v.Serves(job):
		return reason.Against(w.eval, w.v, []int32{task}).Message
	case task == job.Second && !slices.Contains(w.given[:at], job.First):
		return "its pickup doesn't come before it on this route"
	case task == job.First && job.Second != none && at >= w.locked && !slices.Contains(w.given[at:], job.Second):
		return "its delivery doesn't come after it on this route"
	case holder != w && holder.ledHome:
		return fmt.Sprintf("%q needs it to get home from its locked stops", holder.v.Spec.ID)
	}
	return ""
}

// complete adds the deliveries that the tasks' pickups lack and the reloads that they need, and reports whether that
// makes a valid route.
func (w *warmRoute) complete(tasks []int32) ([]int32, bool) {
	tries := 2000
	return w.deliver(slices.Clone(tasks), w.owed(tasks), &tries)
}

// owed returns the deliveries that the tasks' pickups lack.
func (w *warmRoute) owed(tasks []int32) (deliveries []int32) {
	for _, task := range tasks {
		if job := &w.in.Jobs[w.in.Nodes[task].Job]; task == job.First && job.Second != none &&
			!slices.Contains(tasks, job.Second) {
			deliveries = append(deliveries, job.Second)
		}
	}
	return deliveries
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

// brokenLock names the first locked stop up to which there is no valid route.
func (w *warmRoute) brokenLock() drop {
	count := 1
	for ; count < w.locked; count++ {
		if _, ok := w.complete(w.given[:count]); !ok {
			break
		}
	}
	tasks := slices.Concat(w.given[:count], w.owed(w.given[:count]))
	return drop{count - 1, reason.Against(w.eval, w.v, tasks).Message}
}
