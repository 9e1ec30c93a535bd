package rendezvous

import (
	"cmp"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/planio"
)

// reader turns the routes of a solution back into our own.
type reader struct {
	*day
	orders map[model.StopRef]int32
	parks  map[string]int32
	byID   map[string]*van
}

func (d *day) newReader() *reader {
	x := &reader{day: d, orders: d.in.TaskIndex(), parks: map[string]int32{}, byID: map[string]*van{}}
	for _, park := range d.in.Parking {
		x.parks[d.in.LocationID(park)] = park
	}
	for _, v := range d.vans {
		x.byID[v.Spec.ID] = v
	}
	return x
}

// read returns the plan of a valid solution's routes.
func (d *day) read(routes []model.Route) (p plan) {
	x, e := d.newReader(), &evaluator{day: d}
	for _, given := range routes {
		if r, known := x.route(given); known {
			e.dropIdleParks(r)
			p = e.admit(p, r)
		}
	}
	return p
}

// route reads the shape of a route, which may leave out its start and end. It reports whether that is well formed.
func (x *reader) route(given model.Route) (*route, bool) {
	r, v := &route{}, x.byID[given.Vehicle]
	if v == nil {
		return nil, false
	}
	r.assign(v, nil)
	indices := make([]int32, len(given.Stops))
	for i, stop := range given.Stops {
		node, known := x.orders[model.StopRef{Type: stop.Type, ID: stop.ID}]
		if stop.Type == model.StopPark {
			node, known = x.parks[stop.Location]
		}
		switch indices[i] = r.last(); {
		case known:
			r.insertStop(r.last(), node)
		case stop.Type == model.StopStart && i == 0 && v.Start != x.in.Open:
			indices[i] = 0
		case stop.Type != model.StopEnd || i < len(given.Stops)-1 || v.End == x.in.Open:
			return nil, false
		}
	}
	free := make([]int32, v.assistants)
	for _, out := range slices.SortedStableFunc(slices.Values(given.Sorties), func(a, b model.Sortie) int {
		return cmp.Or(a.LaunchStop-b.LaunchStop, a.RecoverStop-b.RecoverStop, cmp.Compare(a.Departure, b.Departure))
	}) {
		orders, known := x.ordersOf(out)
		if !known || out.Assistant < 0 || out.Assistant >= v.assistants || out.LaunchStop < 0 || out.RecoverStop < out.LaunchStop ||
			out.RecoverStop >= len(indices) || indices[out.LaunchStop] < free[out.Assistant] {
			return nil, false
		}
		free[out.Assistant] = indices[out.RecoverStop]
		r.insertSortie(outing{int32(out.Assistant), indices[out.LaunchStop], indices[out.RecoverStop]}, none, orders)
	}
	return r, true
}

func (x *reader) ordersOf(out model.Sortie) (orders []int32, known bool) {
	for _, stop := range out.Stops {
		order, known := x.orders[model.StopRef{Type: stop.Type, ID: stop.ID}]
		if !known {
			return nil, false
		}
		orders = append(orders, order)
	}
	return orders, len(orders) > 0
}

// Schedule returns a copy of a solution in which each route without times has its best timetable. A route with sorties
// that no timetable makes valid stays as it is, for the checker to point out.
func Schedule(problem *model.Problem, solution *model.Solution) *model.Solution {
	wanted := func(r model.Route) bool { return planio.Untimed(r) && len(r.Sorties) > 0 }
	if !slices.ContainsFunc(solution.Routes, wanted) {
		return planio.Schedule(problem, solution)
	}
	d := newDay(instance.New(problem))
	x, e, scheduled := d.newReader(), &evaluator{day: d}, *solution
	scheduled.Routes = slices.Clone(solution.Routes)
	for i, given := range solution.Routes {
		if r, known := x.route(given); known && wanted(given) {
			if written, found := e.write(r); found {
				scheduled.Routes[i].Stops, scheduled.Routes[i].Sorties = written.Stops, written.Sorties
			}
		}
	}
	return planio.Schedule(problem, &scheduled)
}
