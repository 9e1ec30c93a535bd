package autonomous

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/internal/travel/roads"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/mip"
	"github.com/lastleg/lastleg/solver/internal/roadnet"
)

// unit is one van's part of the layered program.
type unit struct {
	*layered
	*streets
	vehicle *instance.Vehicle
	// jobs lists the orders that it may serve.
	jobs   []int
	layers []*layer
	needs  []*need
}

// layer is one leg. Its fields hold columns.
type layer struct {
	// driven follows the arcs. serves follows the unit's jobs, and is empty on the last layer.
	driven, serves   []int
	departs, arrives int
	// sources and sinks hold, by node, the binaries by which the leg begins and ends there.
	sources, sinks map[int32][]int
	// looped and lingered hold, by node, whether and for how long it lingers there.
	looped, lingered map[int32]int
}

func terms(columns []int, value float64) (all []mip.Term) {
	for _, column := range columns {
		all = append(all, term(column, value))
	}
	return all
}

// nodeOf returns where a node of the instance lies on the roads.
func (u *unit) nodeOf(node int32) int32 { return int32(u.network.Places[u.in.Nodes[node].Location]) }

func (u *unit) taskOf(k int) int32 { return u.in.Jobs[u.jobs[k]].First }

// serving returns the terms of serving a job, on any layer.
func (u *unit) serving(job int, value float64) (all []mip.Term) {
	if k := slices.Index(u.jobs, job); k >= 0 {
		for _, leg := range u.layers[:len(u.layers)-1] {
			all = append(all, term(leg.serves[k], value))
		}
	}
	return all
}

func (l *layered) addUnit(v *instance.Vehicle, s *streets) *unit {
	u := &unit{layered: l, streets: s, vehicle: v}
	for j := range l.in.Jobs {
		if v.Serves(&l.in.Jobs[j]) {
			u.jobs = append(u.jobs, j)
		}
	}
	last := l.maxOrders(v, u.jobs)
	if last == 0 {
		u.jobs = nil
		return u
	}
	for i := range last + 1 {
		u.addLayer(i, last)
	}
	for i, leg := range u.layers {
		if i > 0 || v.Start != l.in.Open {
			u.addFlow(leg)
		}
		u.addDuration(leg)
	}
	for i := range last {
		u.addStop(u.layers[i], u.layers[i+1])
	}
	u.addLimits()
	return u
}

// addLayer adds a leg's columns. Waiting is priced as all the time between the legs, less the service.
func (u *unit) addLayer(i, last int) {
	v, rates := u.vehicle, u.vehicle.Rates
	leg := &layer{sources: map[int32][]int{}, sinks: map[int32][]int{}, looped: map[int32]int{}, lingered: map[int32]int{}}
	departing, arriving := rates.Waiting, -rates.Waiting
	switch i {
	case 0:
		departing = -rates.Duration
	case last:
		arriving = rates.Duration
	}
	earliest, latest := v.Earliest-u.origin, min(v.Latest-u.origin, u.horizon)
	leg.departs = u.AddContinuous(u.scale*departing, earliest, latest)
	leg.arrives = u.AddContinuous(u.scale*arriving, earliest, latest)
	for k := range u.jobs {
		node := u.nodeOf(u.taskOf(k))
		if i > 0 {
			leg.sources[node] = append(leg.sources[node], u.layers[i-1].serves[k])
		}
		if cost := (rates.Service - rates.Waiting) * v.Service[u.taskOf(k)]; i < last {
			if i == 0 {
				cost += rates.Fixed
			}
			leg.serves = append(leg.serves, u.binary(u.scale*cost))
			leg.sinks[node] = append(leg.sinks[node], leg.serves[k])
		}
		if i > 0 && v.End == u.in.Open {
			leg.sinks[node] = append(leg.sinks[node], u.binary(0))
		}
	}
	u.layers = append(u.layers, leg)
	if i > 0 && v.End != u.in.Open {
		leg.sinks[u.nodeOf(v.End)] = append(leg.sinks[u.nodeOf(v.End)], u.binary(0))
	}
	if i == 0 && v.Start == u.in.Open {
		u.AddRow(0, 1, terms(leg.serves, 1)...)
		return
	} else if i == 0 {
		leg.sources[u.nodeOf(v.Start)] = []int{u.binary(0)}
	}
	for _, d := range u.drives {
		leg.driven = append(leg.driven, u.binary(u.scale*d.Charge))
	}
}

// addFlow adds eqs. 4, 5, 8 and 9: the leg is a path, which passes no node twice.
func (u *unit) addFlow(leg *layer) {
	nodes := u.network.Graph.Nodes()
	into, outOf := make([][]int, nodes), make([][]int, nodes)
	for a, arc := range u.arcs {
		into[arc.To] = append(into[arc.To], leg.driven[a])
		outOf[arc.From] = append(outOf[arc.From], leg.driven[a])
	}
	for node := range int32(nodes) {
		inward, outward := slices.Concat(into[node], leg.sources[node]), slices.Concat(outOf[node], leg.sinks[node])
		if len(inward)+len(outward) == 0 {
			continue
		}
		u.AddRow(0, 0, append(terms(inward, 1), terms(outward, -1)...)...)
		u.AddRow(0, 1, terms(inward, 1)...)
		if u.loopCharge != nil && u.loopCharge[node] < infinity && u.loopRate < infinity {
			looped, lingered, cost := u.binary(0), u.AddContinuous(0, 0, u.horizon), u.AddContinuous(u.scale, 0, mip.Inf)
			u.AddRow(-mip.Inf, 0, append(terms(inward, -1), term(looped, 1))...)
			u.AddRow(-mip.Inf, 0, term(lingered, 1), term(looped, -u.horizon))
			u.AddRow(0, mip.Inf, term(lingered, 1), term(looped, -u.loopTime[node]))
			u.AddRow(0, mip.Inf, term(cost, 1), term(looped, -u.loopCharge[node]))
			u.AddRow(0, mip.Inf, term(cost, 1), term(lingered, -u.loopRate))
			leg.looped[node] = looped
			leg.lingered[node] = lingered
			u.loops = append(u.loops, looped)
		}
	}
	if u.class(u.vehicle.Index).Shares {
		u.addClock(leg)
	}
}

// addDuration adds eq. 11, with the time factors.
func (u *unit) addDuration(leg *layer) {
	least := []mip.Term{term(leg.arrives, 1), term(leg.departs, -1)}
	for node := range int32(u.network.Graph.Nodes()) {
		if column, ok := leg.lingered[node]; ok {
			least = append(least, term(column, -1))
		}
	}
	most := slices.Clone(least)
	for a, column := range leg.driven {
		least = append(least, term(column, -u.drives[a].MinTime))
		most = append(most, term(column, -min(u.drives[a].MaxTime, u.horizon)))
	}
	u.AddRow(0, mip.Inf, least...)
	u.AddRow(-mip.Inf, 0, most...)
}

// addClock adds eqs. 33 and 34, the times at the nodes, and the need for an operator on each ordinary arc.
func (u *unit) addClock(leg *layer) {
	nodes := int32(u.network.Graph.Nodes())
	reaches, leaves := make([]int, nodes), make([]int, nodes)
	for node := range nodes {
		reaches[node] = u.AddContinuous(0, 0, u.horizon)
		leaves[node] = reaches[node]
		if lingered, ok := leg.lingered[node]; ok {
			leaves[node] = u.AddContinuous(0, 0, u.horizon)
			u.AddRow(0, 0, term(leaves[node], 1), term(reaches[node], -1), term(lingered, -1))
		}
		u.tie(leg.sources[node], leg.departs, reaches[node], 0, 0)
		u.tie(leg.sinks[node], leaves[node], leg.arrives, 0, 0)
	}
	for a, arc := range u.arcs {
		d := u.drives[a]
		u.tie(leg.driven[a:a+1], leaves[arc.From], reaches[arc.To], d.MinTime, min(d.MaxTime, u.horizon))
		if d.Ordinary && d.MaxTime > 0 {
			u.addNeed(leaves[arc.From], reaches[arc.To], leg.driven[a])
		}
	}
}

// tie keeps one time from least to most after another, if one of some binaries is 1.
func (u *unit) tie(when []int, first, second int, least, most float64) {
	if len(when) > 0 {
		u.AddRow(-u.horizon, mip.Inf, append(terms(when, -u.horizon-least), term(second, 1), term(first, -1))...)
		u.AddRow(-mip.Inf, u.horizon, append(terms(when, u.horizon-most), term(second, 1), term(first, -1))...)
	}
}

func (u *unit) addNeed(start, end, active int) {
	u.needs = append(u.needs, &need{route: len(u.units), start: start, end: end, active: active, latest: u.horizon})
}

// addStop adds the window, service and waiting between two legs.
func (u *unit) addStop(leg, next *layer) {
	v, class, waiting := u.vehicle, u.class(u.vehicle.Index), 0.0
	if class.Waits {
		waiting = mip.Inf
	}
	starts := u.AddContinuous(0, 0, u.horizon)
	opens, closes, leaves := []mip.Term{
		term(starts, 1),
	}, []mip.Term{
		term(starts, 1),
	}, []mip.Term{
		term(next.departs, 1),
		term(starts, -1),
	}
	released := []mip.Term{term(u.layers[0].departs, 1)}
	for k, column := range leg.serves {
		node := &u.in.Nodes[u.taskOf(k)]
		opens = append(opens, term(column, -max(0, node.Open-u.origin)))
		closes = append(closes, term(column, max(0, u.horizon-(node.Close-u.origin))))
		leaves = append(leaves, term(column, -v.Service[u.taskOf(k)]))
		released = append(released, term(column, -max(0, node.Release-u.origin)))
	}
	u.AddRow(0, waiting, term(starts, 1), term(leg.arrives, -1))
	u.AddRow(0, mip.Inf, opens...)
	u.AddRow(-mip.Inf, u.horizon, closes...)
	u.AddRow(0, waiting, leaves...)
	u.AddRow(0, mip.Inf, released...)
	if class.Shares && class.HoldsAtStops && leg.driven != nil {
		u.addHold(leg, next)
	}
}

// addHold adds the need for an operator through a stop that takes time, between two ordinary arcs.
func (u *unit) addHold(leg, next *layer) {
	held := u.binary(0)
	for k, serves := range leg.serves {
		node := u.nodeOf(u.taskOf(k))
		row := []mip.Term{term(next.departs, 1), term(leg.arrives, -1), term(held, -u.horizon), term(serves, u.horizon)}
		for a, arc := range u.arcs {
			if u.drives[a].Ordinary && arc.To == node {
				row = append(row, term(leg.driven[a], u.horizon))
			} else if u.drives[a].Ordinary && arc.From == node {
				row = append(row, term(next.driven[a], u.horizon))
			}
		}
		if looped, ok := leg.looped[node]; ok {
			row = append(row, term(looped, -u.horizon), term(next.looped[node], -u.horizon))
		}
		u.AddRow(-mip.Inf, 3*u.horizon, row...)
	}
	u.addNeed(leg.arrives, next.departs, held)
}

// addLimits adds eq. 7, on every leg since orders may pick up too, and the limits of the whole route.
func (u *unit) addLimits() {
	v, loads := u.vehicle, &u.in.Loads
	limit := func(most float64, row []mip.Term) {
		if !math.IsInf(most, 1) {
			u.AddRow(-mip.Inf, most, row...)
		}
	}
	var distance, driving []mip.Term
	for i, leg := range u.layers {
		for a, column := range leg.driven {
			distance = append(distance, term(column, u.drives[a].Length))
		}
		driving = append(driving, term(leg.arrives, 1), term(leg.departs, -1))
		for kind := 0; kind < loads.Dimensions && (i == 0 || !loads.OnlyFalls); kind++ {
			var aboard []mip.Term
			for stop, other := range u.layers {
				amounts := loads.Drop
				if stop < i {
					amounts = loads.Gain
				}
				for k, column := range other.serves {
					aboard = append(aboard, term(column, loads.Of(amounts, u.taskOf(k))[kind]))
				}
			}
			limit(v.Capacity[kind], aboard)
		}
	}
	limit(v.MaxDistance, distance)
	limit(v.MaxDriving, driving)
	limit(v.MaxDuration, []mip.Term{term(u.layers[len(u.layers)-1].arrives, 1), term(u.layers[0].departs, -1)})
}

// read returns the orders of a solution's route, and the way into each of its stops.
func (u *unit) read(values []float64) (inner []int32, ways []*roadnet.Way) {
	chosen := func(column int) bool { return values[column] > 0.5 }
	from := u.vehicle.Start
	ways = []*roadnet.Way{nil}
	for _, leg := range u.layers {
		to, k := u.vehicle.End, slices.IndexFunc(leg.serves, chosen)
		if k >= 0 {
			to = u.taskOf(k)
			inner = append(inner, u.taskOf(k))
		} else if inner == nil {
			return nil, nil
		}
		var path []roads.Arc
		if from != u.in.Open && to != u.in.Open {
			next := map[int32]roads.Arc{}
			for a, arc := range u.arcs {
				if chosen(leg.driven[a]) {
					next[arc.From] = arc
				}
			}
			for at := u.nodeOf(from); at != u.nodeOf(to) && len(path) < len(next); at = next[at].To {
				path = append(path, next[at])
			}
		}
		ways = append(ways, new(u.network.NewWay(u.class(u.vehicle.Index), path)))
		from = to
		if k < 0 {
			break
		}
	}
	return inner, ways
}
