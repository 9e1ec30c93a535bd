package samestop

import (
	"fmt"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// BrokenLocks names the locked stops of the initial routes that can't be kept.
func BrokenLocks(problem *model.Problem) model.Faults {
	if !slices.ContainsFunc(problem.InitialRoutes, func(given model.InitialRoute) bool { return given.Locked > 0 }) {
		return nil
	}
	_, _, faults := warmStart(instance.New(problem))
	return faults
}

// warmStart returns the plan of the initial routes, which list the drivers' own stops.
func warmStart(in *instance.Instance) (initial working.Plan, warnings []model.Fault, faults model.Faults) {
	if len(in.Problem.InitialRoutes) == 0 {
		return nil, nil, nil
	}
	initial, warnings, faults = planio.WarmStart(assistant.VansOnly(in))
	tasks := in.TaskIndex()
	messages := map[string]string{}
	for i, given := range in.Problem.InitialRoutes {
		for k, ref := range given.Stops {
			if assistant.OnlyByAssistant(&in.Jobs[tasks[ref]]) {
				const format = "order %q can't be a stop of %q: only an assistant may serve it"
				messages[fmt.Sprintf("/initial_routes/%d/stops/%d", i, k)] = fmt.Sprintf(format, ref.ID, given.Vehicle)
			}
		}
	}
	for _, list := range [][]model.Fault{warnings, faults} {
		for i := range list {
			if message := messages[list[i].Pointer]; message != "" {
				list[i].Message = message
			}
		}
	}
	return initial, warnings, faults
}

// fromPlain returns the routes of a plan without sorties.
func (d *robotInstance) fromPlain(plain working.Plan) (routes plan) {
	for _, planned := range plain {
		r := &route{van: &d.vans[planned.Vehicle], locked: planned.Locked}
		for _, host := range slices.Concat([]int32{r.van.Start}, planned.Stops, []int32{r.van.End}) {
			r.pushHost(host, nil)
		}
		if r.refresh() && !r.empty() {
			routes = append(routes, r)
		}
	}
	return routes
}

// lockAt returns how many stops the initial route locks that has this first order, and its unit.
func (d *robotInstance) lockAt(host int32) (locked, unit int) {
	units := map[string]int{}
	for _, given := range d.in.Problem.InitialRoutes {
		if given.Locked > 0 && d.isOrder(host) && given.Stops[0].ID == d.in.Jobs[host].Spec.ID {
			return given.Locked, units[given.Vehicle]
		}
		units[given.Vehicle]++
	}
	return 0, none
}
