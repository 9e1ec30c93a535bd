package samestop

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/lns"
)

const none = instance.None

var infinity = math.Inf(1)

const (
	// smallDay is the most orders for which every place is tried and moves that seldom pay are affordable.
	smallDay = 12
	// mostParking is how many of the parking places nearest to an order the search considers for it.
	mostParking = 4
)

// day is a compiled problem, which threads share. There are no shipments, so an order's job and task have one number.
type day struct {
	in     *instance.Instance
	vans   []van
	sorter *lns.Sorter
	// preferred lists the vans with robots first, since among equal vans they have more to offer later.
	preferred []int
	// parking lists, for each order, the nearest parking places from which a robot can serve it.
	parking [][]int32
	// wanted tells the orders that some van or robot may serve.
	wanted []bool
	small  bool
	// unit is the cost of a typical move, and so the unit of temperature.
	unit float64
}

func newDay(problem *model.Problem) *day {
	in := instance.New(problem)
	d := &day{in: in, sorter: lns.NewSorter(in), small: in.Tasks <= smallDay, wanted: make([]bool, in.Tasks)}
	for i, crew := range assistant.Crews(in) {
		d.vans = append(d.vans, newVan(in, &in.Vehicles[i], crew))
		d.preferred = append(d.preferred, i)
	}
	slices.SortStableFunc(d.preferred, func(a, b int) int { return d.vans[b].crew.Count - d.vans[a].crew.Count })
	d.parking = make([][]int32, in.Tasks)
	for order := range int32(in.Tasks) {
		d.wanted[order] = slices.ContainsFunc(in.Vehicles, func(v instance.Vehicle) bool { return d.vans[v.Index].takes(order) })
		d.parking[order] = d.nearestParking(order)
	}
	d.unit = d.typicalMove()
	return d
}

func (d *day) nearestParking(order int32) []int32 {
	type place struct {
		node int32
		busy float64
	}
	var places []place
	var tried []*assistant.Crew
	for i := 0; i < len(d.vans) && len(d.in.Parking) > 0; i++ {
		v := &d.vans[i]
		alike := func(crew *assistant.Crew) bool {
			return crew.Travel.Shares(v.crew.Travel) && crew.Radius >= v.crew.Radius && crew.Range >= v.crew.Range
		}
		if v.Count == 0 || !v.crew.Serves(order) || slices.ContainsFunc(tried, alike) {
			continue
		}
		tried = append(tried, &v.crew)
		for _, node := range d.in.Parking {
			if trial := v.stopAt(node); v.launch(&trial, order) {
				places = append(places, place{node, trial.span.Busy})
			}
		}
	}
	slices.SortStableFunc(places, func(a, b place) int { return cmp.Compare(a.busy, b.busy) })
	var nodes []int32
	for _, p := range places {
		if (len(nodes) < mostParking || d.small && len(nodes) < 4*mostParking) && !slices.Contains(nodes, p.node) {
			nodes = append(nodes, p.node)
		}
	}
	return nodes
}

// typicalMove is a leg between neighbours and a part of a stop, since sending a robot saves both.
func (d *day) typicalMove() float64 {
	const mostSampled, stopShare = 8, 0.1
	total, sampled := 0.0, 0.0
	for i := 0; i < len(d.vans) && sampled < mostSampled; i++ {
		v := &d.vans[i]
		if v.Count == 0 {
			continue
		}
		total, sampled = total+d.in.LegCost(v.Vehicle), sampled+1
		for order := range int32(d.in.Tasks) {
			if v.crew.Serves(order) {
				total += stopShare * v.stopAt(order).cost / float64(d.in.Tasks)
			}
		}
	}
	return total / max(1, sampled)
}

func (d *day) isOrder(node int32) bool { return int(node) < d.in.Tasks }

// larger and smaller skip the care that the built-in max and min take over NaN, which costs in the inner loop.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

func smaller(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}
