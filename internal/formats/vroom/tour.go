package vroom

import (
	"fmt"
	"math"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/model"
)

// tour is one vehicle's route, from a start to an end, with what each step takes.
type tour struct {
	*vehicle
	// index is the vehicle's in the request.
	index  int
	stages []stage
	// legCosts sums the profile's matrix of costs.
	legCosts float64
	geometry [][2]float64
}

type stage struct {
	leg
	setup, service float64
	// driving and distance are those of the leg that ends here or, for a break, that it falls in.
	driving, distance float64
	// begins is when setup and service, or the break, begin.
	begins float64
}

func byType(overrides map[string]float64, vehicleType string, usual float64) float64 {
	if seconds, found := overrides[vehicleType]; found {
		return seconds
	}
	return usual
}

func (r *Request) newTour(index int, steps []leg, network *travel.Network) (*tour, error) {
	v := &r.Vehicles[index]
	t, profile := &tour{vehicle: v, index: index}, network.Profile(v.profile())
	here, legBegins := v.startPlace, 1
	for _, step := range steps {
		s, next := stage{leg: step}, v.endPlace
		switch {
		case step.rest != nil:
			s.service = step.rest.Service
		case step.call != nil:
			if next, s.service = step.call.place, byType(step.call.ServicePerType, v.Type, step.call.Service); next != here {
				s.setup = byType(step.call.SetupPerType, v.Type, step.call.Setup)
			}
		}
		if t.stages = append(t.stages, s); step.rest != nil || step.Type == stepStart {
			continue
		}
		if here != nowhere && next != nowhere {
			distance, duration := profile.Leg(here, next)
			if math.IsInf(duration, 1) {
				return nil, t.fault(model.CodeConflict, "there is no way from location %s to location %s", r.Problem.Locations[here].ID, r.Problem.Locations[next].ID)
			}
			for i := legBegins; i < len(t.stages); i++ {
				t.stages[i].driving, t.stages[i].distance = duration*v.pace(), distance
			}
			t.legCosts += profile.Cost(here, next)
		}
		here, legBegins = next, len(t.stages)
	}
	return t, nil
}

func (t *tour) fault(code, format string, args ...any) error {
	return model.Faults{{Code: code, Pointer: fmt.Sprintf("/vehicles/%d/steps", t.index), Message: fmt.Sprintf(format, args...)}}
}

// solvedTour follows a route of the solution, at its times.
func (r *Request) solvedTour(index int, route *model.Route, calls map[model.StopRef]*call, network *travel.Network) (*tour, error) {
	steps, begins := []leg{{wish: wish{Type: stepStart}}}, []float64{math.NaN()}
	for _, stop := range route.Stops {
		step := leg{call: calls[model.StopRef{Type: stop.Type, ID: stop.ID}]}
		for i := range r.Vehicles[index].Breaks {
			if b := &r.Vehicles[index].Breaks[i]; stop.Type == model.StopBreak && decimal(*b.ID) == stop.ID {
				step.rest = b
			}
		}
		switch {
		case stop.Type == model.StopStart:
			begins[0] = stop.Departure
			continue
		case stop.Type == model.StopEnd:
			continue
		case step.call != nil:
			step.Type = step.call.kind
		case step.rest != nil:
			step.Type = stepBreak
		default:
			return nil, fmt.Errorf("the solution's %s stop %q is not in the request", stop.Type, stop.ID)
		}
		steps, begins = append(steps, step), append(begins, stop.Start)
	}
	t, err := r.newTour(index, append(steps, leg{wish: wish{Type: stepEnd}}), network)
	if err != nil {
		return nil, err
	}
	for i, at := range begins {
		t.stages[i].begins = at
	}
	if math.IsNaN(begins[0]) { // an open route
		t.stages[0].begins = t.stages[1].begins
	}
	return t, nil
}

// geometryOf joins the shapes of a route's legs.
func geometryOf(route *model.Route) (points [][2]float64) {
	for _, stop := range route.Stops {
		for _, point := range stop.Geometry {
			if len(points) == 0 || point != points[len(points)-1] {
				points = append(points, point)
			}
		}
	}
	return points
}

// polyline encodes [longitude, latitude] pairs in Google's format, to five decimals.
func polyline(points [][2]float64) string {
	var text []byte
	var previous [2]int64
	for _, point := range points {
		for _, axis := range []int{1, 0} {
			value := int64(math.Round(point[axis] * 1e5))
			change := value - previous[axis]
			bits := uint64(change<<1 ^ change>>63)
			for previous[axis] = value; bits >= 0x20; bits >>= 5 {
				text = append(text, byte(bits&0x1f|0x20)+63)
			}
			text = append(text, byte(bits)+63)
		}
	}
	return string(text)
}
