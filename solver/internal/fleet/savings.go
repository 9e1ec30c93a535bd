package fleet

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// savingsNeighbours is how many of an order's neighbours it may be joined to.
const savingsNeighbours = 24

// suitsSavings reports whether the problem is one type of vehicle delivering required orders at any time.
func (w *Worker) suitsSavings() bool {
	if len(w.types) != 1 || w.coupling != nil || w.optional || w.shipments || w.windows || w.small || w.UsedRoutes > 0 {
		return false
	}
	return w.in.Loads.OnlyFalls && !w.reloads
}

// strand is a route in the making. Both of its end orders point to it.
type strand struct {
	first, last int32
	load        []float64
	seconds     float64
}

// savings builds routes by the method of Clarke and Wright: it joins the ends that save the most, while there is room
// and time. That lays out a large problem far better than the search could in its few iterations an order.
func (w *Worker) savings() working.Plan {
	in, v := w.in, &w.Eval.Vehicles[w.types[0][0]]
	// links holds each order's two neighbours on its strand, in no order.
	links, strands := make([][2]int32, in.Tasks), make([]*strand, in.Tasks)
	out, home := make([]float64, in.Tasks), make([]float64, in.Tasks)
	for task := range int32(in.Tasks) {
		links[task] = [2]int32{none, none}
		if !math.IsInf(w.singletonCost(task), 1) {
			strands[task] = &strand{task, task, slices.Clone(in.Loads.Of(in.Loads.Drop, task)), v.Service[task]}
			out[task] = v.Cost.Raw(v.Start, task)
			home[task] = v.Cost.Raw(task, v.End)
		}
	}
	reversible := v.Cost.Symmetric() && v.Travel.Symmetric() && v.Start == v.End
	for _, join := range w.joinsBySaving(v, out, home, reversible) {
		a, b := strands[join.from], strands[join.to]
		if a == nil || b == nil || a == b || !fitTogether(v, a.load, b.load) {
			continue
		}
		if reversible && a.last != join.from {
			a.first, a.last = a.last, a.first
		}
		if reversible && b.first != join.to {
			b.first, b.last = b.last, b.first
		}
		seconds := a.seconds + v.Travel.At(join.from, join.to) + b.seconds
		if a.last != join.from || b.first != join.to ||
			v.Travel.At(v.Start, a.first)+seconds+v.Travel.At(b.last, v.End) > min(v.MaxDuration, v.Latest-v.Earliest) {
			continue
		}
		link(links, join.from, join.to)
		link(links, join.to, join.from)
		for d, amount := range b.load {
			a.load[d] += amount
		}
		strands[join.from] = nil
		strands[join.to] = nil
		a.last = b.last
		a.seconds = seconds
		strands[a.first] = a
		strands[a.last] = a
	}
	return w.planOfStrands(v, strands, links)
}

func fitTogether(v *route.Vehicle, a, b []float64) bool {
	for d, room := range v.Capacity {
		if a[d]+b[d] > room {
			return false
		}
	}
	return true
}

func link(links [][2]int32, task, other int32) {
	if links[task][0] == none {
		links[task][0] = other
	} else {
		links[task][1] = other
	}
}

type join struct {
	from, to int32
	saving   float32
}

func (w *Worker) joinsBySaving(v *route.Vehicle, out, home []float64, reversible bool) (joins []join) {
	for from, near := range w.in.Near {
		for _, to := range near[1:min(len(near), savingsNeighbours)] {
			if reversible && int(to) < from && slices.Contains(w.in.Near[to][:min(len(near), savingsNeighbours)], int32(from)) {
				continue
			}
			if saving := home[from] + out[to] - v.Cost.Raw(int32(from), to); saving >= 0 {
				joins = append(joins, join{int32(from), to, float32(saving)})
			}
		}
	}
	slices.SortFunc(joins, func(a, b join) int {
		if a.saving != b.saving {
			return cmp.Compare(b.saving, a.saving)
		}
		return int(cmp.Or(a.from-b.from, a.to-b.to))
	})
	return joins
}

// planOfStrands gives the longest valid strands a unit each, as far as the fleet goes.
func (w *Worker) planOfStrands(v *route.Vehicle, strands []*strand, links [][2]int32) (plan working.Plan) {
	var r route.Route
	for task, s := range strands {
		if s == nil || s.first != int32(task) {
			continue
		}
		var stops []int32
		for before, at := int32(none), s.first; at != none; {
			stops = append(stops, at)
			// The other neighbour is what remains of the two once the one before is taken out.
			before, at = at, links[at][0]^links[at][1]^before
		}
		for r.Assign(v, stops); len(stops) > 0 && (!w.Eval.Rebuild(&r) || r.Overload > 0); r.Assign(v, stops) {
			stops = stops[:len(stops)*7/8]
		}
		if len(stops) > 0 {
			plan = append(plan, working.PlannedRoute{Stops: stops})
		}
	}
	slices.SortStableFunc(plan, func(a, b working.PlannedRoute) int { return len(b.Stops) - len(a.Stops) })
	given := 0
	for _, vehicle := range w.types[0] {
		for unit := 0; unit < w.in.Vehicles[vehicle].Count && given < len(plan); unit++ {
			plan[given].Vehicle = vehicle
			given++
		}
	}
	return plan[:given]
}
