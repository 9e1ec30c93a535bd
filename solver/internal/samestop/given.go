package samestop

import (
	"fmt"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/planio"
)

// BrokenLocks names the locked stops of the initial routes that can't be kept.
func BrokenLocks(problem *model.Problem) model.Faults {
	if !slices.ContainsFunc(problem.InitialRoutes, func(given model.InitialRoute) bool { return given.Locked > 0 }) {
		return nil
	}
	_, _, faults := (&day{in: instance.New(problem)}).warmStart()
	return faults
}

// warmStart turns the initial routes, which list the drivers' own stops, into a plan without sorties.
func (d *day) warmStart() (p plan, warnings []model.Fault, faults model.Faults) {
	if len(d.in.Problem.InitialRoutes) == 0 {
		return nil, nil, nil
	}
	tours, warnings, faults := planio.WarmStart(assistant.VansOnly(d.in))
	for _, t := range tours {
		v := &d.in.Vehicles[t.Vehicle]
		o := outline{van: t.Vehicle, locked: t.Locked}
		for _, host := range slices.Concat([]int32{v.Start}, t.Stops, []int32{v.End}) {
			o.stops = append(o.stops, stop{host: host})
		}
		p = append(p, o)
	}
	tasks, byRobot := d.in.TaskIndex(), map[string]string{}
	for i, given := range d.in.Problem.InitialRoutes {
		for k, ref := range given.Stops {
			if assistant.OnlyByAssistant(&d.in.Jobs[tasks[ref]]) {
				byRobot[fmt.Sprintf("/initial_routes/%d/stops/%d", i, k)] = fmt.Sprintf("order %q can't be a stop of %q: only an assistant may serve it", ref.ID, given.Vehicle)
			}
		}
	}
	for _, list := range [][]model.Fault{warnings, faults} {
		for i := range list {
			if message, ok := byRobot[list[i].Pointer]; ok {
				list[i].Message = message
			}
		}
	}
	return p, warnings, faults
}

// lockAt returns the initial route that is locked from this first order on, and its unit.
func (d *day) lockAt(host int32) (locked, unit int) {
	units := map[string]int{}
	for _, given := range d.in.Problem.InitialRoutes {
		if given.Locked > 0 && d.isOrder(host) && given.Stops[0].ID == d.in.Jobs[host].Spec.ID {
			return given.Locked, units[given.Vehicle]
		}
		units[given.Vehicle]++
	}
	return 0, none
}

// reader turns the routes of a solution into outlines.
type reader struct {
	*day
	tasks   map[model.StopRef]int32
	parking map[string]int32
}

func (d *day) newReader() reader {
	r := reader{d, d.in.TaskIndex(), map[string]int32{}}
	for _, node := range d.in.Parking {
		r.parking[d.in.LocationID(node)] = node
	}
	return r
}

// read reports false for a route that names something unknown or has no same-stop shape. Its start and end may be
// left out.
func (r reader) read(given *model.Route) (o outline, known bool) {
	if o.van = slices.IndexFunc(r.in.Vehicles, func(v instance.Vehicle) bool { return v.Spec.ID == given.Vehicle }); o.van < 0 {
		return o, false
	}
	v, last := &r.vans[o.van], len(given.Stops)-1
	o.stops = []stop{{host: v.Start}}
	positions := make([]int, len(given.Stops))
	for i, s := range given.Stops {
		host, isHost := r.tasks[model.StopRef{Type: s.Type, ID: s.ID}]
		if s.Type == model.StopPark {
			host, isHost = r.parking[s.Location]
		}
		at := func(node int32) bool {
			return node != r.in.Open && (s.Location == "" || s.Location == r.in.LocationID(node))
		}
		switch positions[i] = len(o.stops); {
		case isHost && at(host):
			o.stops = append(o.stops, stop{host: host})
		case s.Type == model.StopStart && i == 0 && at(v.Start):
			positions[i] = 0
		case s.Type != model.StopEnd || i != last || !at(v.End):
			return o, false
		}
	}
	o.stops = append(o.stops, stop{host: v.End})
	for _, sortie := range given.Sorties {
		if v.crew.Count == 0 || len(sortie.Stops) != 1 || sortie.LaunchStop != sortie.RecoverStop || sortie.LaunchStop < 0 || sortie.LaunchStop > last {
			return o, false
		}
		order, isOrder := r.tasks[model.StopRef{Type: sortie.Stops[0].Type, ID: sortie.Stops[0].ID}]
		if location := sortie.Stops[0].Location; !isOrder || location != "" && location != r.in.LocationID(order) {
			return o, false
		}
		at := &o.stops[positions[sortie.LaunchStop]]
		at.sorties = append(at.sorties, order)
	}
	return o, true
}

// resumed returns the plan of a solution that an earlier solve made.
func (d *day) resumed(solution *model.Solution) (p plan, valid bool) {
	var t tour
	r := d.newReader()
	for i := range solution.Routes {
		o, known := r.read(&solution.Routes[i])
		if !known || !t.follow(d, o) {
			return nil, false
		}
		if o.locked, _ = d.lockAt(o.stops[1].host); !t.empty() {
			p = append(p, o)
		}
	}
	return p, true
}

// Schedule returns a copy of a solution in which each route without times has its best timetable, and its robots their
// numbers. A route that names something unknown stays as it is, for the checker to point out.
func Schedule(problem *model.Problem, solution *model.Solution) *model.Solution {
	if !slices.ContainsFunc(solution.Routes, planio.Untimed) || feature.Uses(problem, Refused...) {
		return planio.Schedule(problem, solution)
	}
	d, scheduled := newDay(problem), planio.Schedule(problem, solution)
	var t tour
	r, launched := d.newReader(), map[string]bool{}
	for i := range scheduled.Routes {
		given := &scheduled.Routes[i]
		for _, sortie := range given.Sorties {
			for _, s := range sortie.Stops {
				launched[s.ID] = true
			}
		}
		if o, known := r.read(given); known && planio.Untimed(*given) {
			t.follow(d, o)
			timetable := t.timetable()
			given.Stops, given.Sorties = timetable.Stops, timetable.Sorties
			if given.Unit == 0 && slices.ContainsFunc(scheduled.Routes[:i], func(other model.Route) bool { return other.Vehicle == given.Vehicle && other.Unit == 0 }) {
				given.Unit = none
			}
		}
	}
	planio.NumberUnits(scheduled.Routes)
	// The orders that planio.Schedule took for left out come after those that the solution lists.
	listed := len(solution.Unassigned)
	added := slices.DeleteFunc(scheduled.Unassigned[listed:], func(left model.Unassigned) bool { return launched[left.ID] })
	scheduled.Unassigned = scheduled.Unassigned[:listed+len(added)]
	return scheduled
}
