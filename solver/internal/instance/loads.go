package instance

import (
	"maps"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// Loads holds every node's amounts of the loads that something limits. Node i's are at [i*Dimensions,
// (i+1)*Dimensions).
type Loads struct {
	Names      []string
	Dimensions int
	// Drop is aboard from the trip's beginning to the node, and Gain from the node to the trip's end.
	Drop, Gain []float64
	// Carry is a shipment's load: positive at its pickup and negative at its delivery.
	Carry []float64
	// OnlyFalls is true when nothing is ever picked up, so that a trip is fullest as it leaves.
	OnlyFalls bool

	// listed tells the loads that a capacity names from those that only a break's max_load does.
	listed map[string]bool
}

// Of returns one node's part of Drop, Gain or Carry.
func (l *Loads) Of(amounts []float64, node int32) []float64 {
	return amounts[int(node)*l.Dimensions : (int(node)+1)*l.Dimensions]
}

// Amounts returns a load in the order of Names.
func (l *Loads) Amounts(load model.Load) []float64 {
	amounts := make([]float64, l.Dimensions)
	for dimension, name := range l.Names {
		amounts[dimension] = load[name]
	}
	return amounts
}

// Capacity returns the room that a vehicle's or an assistant's capacity gives, with a margin for rounding error.
func (l *Loads) Capacity(given model.Load) []float64 {
	return l.limits(given, func(name string) bool { return len(given) > 0 && l.listed[name] })
}

func (l *Loads) limits(given model.Load, binds func(name string) bool) []float64 {
	room := l.Amounts(given)
	for dimension, name := range l.Names {
		room[dimension] += min(1e-12+room[dimension]*1e-11, 5e-7)
		if !binds(name) {
			room[dimension] = math.Inf(1)
		}
	}
	return room
}

func (in *Instance) compileLoads() Loads {
	l := Loads{listed: map[string]bool{}, OnlyFalls: true}
	l.Names = in.limitedLoads(l.listed)
	l.Dimensions = len(l.Names)
	size := len(in.Nodes) * l.Dimensions
	l.Drop = make([]float64, size)
	l.Gain = make([]float64, size)
	l.Carry = make([]float64, size)
	for _, job := range in.Jobs {
		for dimension, name := range l.Names {
			first := int(job.First)*l.Dimensions + dimension
			if job.Order != nil {
				l.Drop[first] = job.Order.Delivery[name]
				l.Gain[first] = job.Order.Pickup[name]
			} else {
				l.Carry[first] = in.Problem.Shipments[job.Position-len(in.Problem.Orders)].Load[name]
				l.Carry[int(job.Second)*l.Dimensions+dimension] = -l.Carry[first]
			}
			l.OnlyFalls = l.OnlyFalls && l.Gain[first] == 0 && l.Carry[first] == 0
		}
	}
	for i := range in.Vehicles {
		v := &in.Vehicles[i]
		v.Capacity = l.Capacity(v.Spec.Capacity)
		for j := range v.Breaks {
			if limit := v.Breaks[j].Spec.MaxLoad; len(limit) > 0 {
				v.Breaks[j].MaxLoad = l.limits(limit, func(name string) bool { _, ok := limit[name]; return ok })
			}
		}
	}
	return l
}

func (in *Instance) limitedLoads(listed map[string]bool) []string {
	names := model.Load{}
	for _, spec := range in.Problem.AllVehicles() {
		maps.Copy(names, spec.Capacity)
		if spec.Assistants != nil {
			maps.Copy(names, spec.Assistants.Capacity)
		}
	}
	for name := range names {
		listed[name] = true
	}
	for _, spec := range in.Problem.AllVehicles() {
		for _, rule := range spec.Breaks {
			maps.Copy(names, rule.MaxLoad)
		}
	}
	return slices.Sorted(maps.Keys(names))
}
