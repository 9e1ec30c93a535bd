package occasional

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// priceAsPay turns a driver's vehicle into one whose route costs the driver's pay, unless its detour is negative.
func (s *stochasticInstance) priceAsPay(v *instance.Vehicle, tieBreak float64) {
	direct := v.Cost.At(v.Start, v.End)
	if direct < infinity {
		direct -= tieBreak * v.Travel.At(v.Start, v.End)
	} else {
		v.Count = 0 // With no way straight home there is no detour to price.
		direct = 0
	}
	v.Rates = instance.Rates{
		Fixed:    v.Rates.Fixed - s.payFactor*direct,
		Distance: s.payFactor * v.Rates.Distance,
		Duration: s.payFactor * v.Rates.Duration,
		Driving:  s.payFactor * v.Rates.Driving,
		Waiting:  s.payFactor * v.Rates.Waiting,
		Service:  s.payFactor * v.Rates.Service,
	}
	v.Cost.Scale *= s.payFactor
	// The standard search takes vehicles with equal descriptions for interchangeable, which a driver and a van are not.
	described := *v.Spec
	described.Type += " of a driver"
	v.Spec = &described
}

// minPay returns what a driver gets for no detour at all, and 0 for a van.
func (s *stochasticInstance) minPay(v *instance.Vehicle) float64 {
	if !s.isDriver(v) || v.Spec.Costs == nil {
		return 0
	}
	return v.Spec.Costs.Fixed
}

// tieBreak returns the price of a second's driving that a vehicle's legs have only to break ties.
func (s *stochasticInstance) tieBreak(v *instance.Vehicle) float64 {
	if s.isDriver(v) {
		return s.payFactor * s.in.DrivingTieBreak
	}
	return s.in.DrivingTieBreak
}

// payOf lifts the cost of a driver's route to what no detour earns. Lateness comes on top of either.
func (w *worker) payOf(r *route.Route, cost float64) float64 {
	v := r.Vehicle
	minPay := w.minPay(v.Vehicle)
	if !w.hasLateness {
		return max(cost, minPay)
	}
	legs := v.Rates.Fixed + sumOverLegs(v.Cost, r.Stops)
	if legs > minPay+1e-6*math.Abs(legs) {
		return cost
	}
	return max(cost, minPay+w.latenessCost(r))
}

func (w *worker) latenessCost(r *route.Route) (cost float64) {
	timetable, _ := w.eval.Timetable(r.Vehicle, r.Stops, nil)
	timed := timetable.Stops
	if r.Vehicle.Start != w.in.Open {
		timed = timed[1:]
	}
	for i, stop := range r.Inner() {
		node := &w.in.Nodes[stop]
		if timed[i].Start > node.Due {
			cost += node.LateRate * (timed[i].Start - node.Due)
		}
	}
	return cost
}

func sumOverLegs(table instance.Table, stops []int32) (sum float64) {
	for i := 1; i < len(stops); i++ {
		sum += table.At(stops[i-1], stops[i])
	}
	return sum
}
