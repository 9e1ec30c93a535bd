package assistant

import (
	"context"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/planio"
)

// Reader turns the routes of a solution into nodes.
type Reader struct {
	in       *instance.Instance
	orders   map[model.StopRef]int32
	parking  map[string]int32
	vehicles map[string]*instance.Vehicle
}

// GivenRoute is the shape of a solution's route.
type GivenRoute struct {
	Vehicle int
	// Stops run from the vehicle's start to its end.
	Stops   []int32
	Sorties []GivenSortie
}

// GivenSortie is a sortie whose Launch and Recover index its route's Stops.
type GivenSortie struct {
	Assistant, Launch, Recover int
	Departure                  float64
	Orders                     []int32
}

// NewReader returns a reader of an instance's solutions.
func NewReader(in *instance.Instance) *Reader {
	r := &Reader{in: in, orders: in.TaskIndex(), parking: map[string]int32{}, vehicles: map[string]*instance.Vehicle{}}
	for _, node := range in.Parking {
		r.parking[in.LocationID(node)] = node
	}
	for i := range in.Vehicles {
		r.vehicles[in.Vehicles[i].Spec.ID] = &in.Vehicles[i]
	}
	return r
}

// Read reports false for a route that is malformed or names something unknown. Its start and end may be left out.
func (r *Reader) Read(given model.Route) (GivenRoute, bool) {
	v := r.vehicles[given.Vehicle]
	if v == nil {
		return GivenRoute{}, false
	}
	read := GivenRoute{Vehicle: v.Index, Stops: []int32{v.Start}}
	indices := make([]int, len(given.Stops))
	for i, stop := range given.Stops {
		indices[i] = len(read.Stops)
		node, known := r.node(stop)
		switch {
		case known:
			read.Stops = append(read.Stops, node)
		case stop.Type == model.StopStart && i == 0 && r.isAt(stop, v.Start):
			indices[i] = 0
		case stop.Type != model.StopEnd || i != len(given.Stops)-1 || !r.isAt(stop, v.End):
			return read, false
		}
	}
	read.Stops = append(read.Stops, v.End)
	for _, sortie := range given.Sorties {
		orders, known := r.ordersOf(sortie)
		launch := sortie.LaunchStop
		recovery := sortie.RecoverStop
		if !known || launch < 0 || recovery < launch || recovery >= len(indices) {
			return read, false
		}
		read.Sorties = append(read.Sorties, GivenSortie{
			Assistant: sortie.Assistant,
			Launch:    indices[launch],
			Recover:   indices[recovery],
			Departure: sortie.Departure,
			Orders:    orders,
		})
	}
	return read, true
}

// node returns the order or parking place of a stop.
func (r *Reader) node(stop model.Stop) (node int32, known bool) {
	if stop.Type == model.StopPark {
		node, known = r.parking[stop.Location]
	} else {
		node, known = r.orders[model.StopRef{Type: stop.Type, ID: stop.ID}]
	}
	return node, known && r.isAt(stop, node)
}

func (r *Reader) isAt(stop model.Stop, node int32) bool {
	return node != r.in.Open && (stop.Location == "" || stop.Location == r.in.LocationID(node))
}

func (r *Reader) ordersOf(sortie model.Sortie) (orders []int32, known bool) {
	for _, stop := range sortie.Stops {
		order, known := r.node(stop)
		if !known || stop.Type != model.StopOrder {
			return nil, false
		}
		orders = append(orders, order)
	}
	return orders, len(orders) > 0
}

// Schedule is planio.Schedule for a solution with sorties and a route without times. Where timetable finds none for a
// route, that stays as it is, for the checker to point out.
func Schedule(ctx context.Context, in *instance.Instance, solution *model.Solution,
	timetable func(GivenRoute) (model.Route, bool),
) *model.Solution {
	scheduled := planio.Schedule(ctx, in.Problem, solution)
	reader := NewReader(in)
	inSortie := map[string]bool{}
	hasUnitZero := map[string]bool{}
	for i := range scheduled.Routes {
		given := &scheduled.Routes[i]
		for _, sortie := range given.Sorties {
			for _, stop := range sortie.Stops {
				inSortie[stop.ID] = true
			}
		}
		read, known := reader.Read(*given)
		if known && planio.Untimed(*given) {
			timed, found := timetable(read)
			if found {
				given.Stops = timed.Stops
				given.Sorties = timed.Sorties
			}
			if given.Unit == 0 && hasUnitZero[given.Vehicle] {
				given.Unit = instance.None
			}
		}
		hasUnitZero[given.Vehicle] = hasUnitZero[given.Vehicle] || given.Unit == 0
	}
	planio.NumberUnits(scheduled.Routes)
	// The orders that planio.Schedule took for left out come after those that the solution lists.
	listed := len(solution.Unassigned)
	added := slices.DeleteFunc(scheduled.Unassigned[listed:], func(left model.Unassigned) bool {
		return inSortie[left.ID]
	})
	scheduled.Unassigned = scheduled.Unassigned[:listed+len(added)]
	return scheduled
}
