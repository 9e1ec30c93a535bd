package rendezvous

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
)

// entryBound is a weak lower bound for problems of any size, on plans that serve every required order: each order is
// reached and served in the cheapest way, or paid for, and the required goods need some number of vans.
// It counts the orders that a tenth of the run has time for.
func (d *sortieInstance) entryBound(run *search.Run) (bound float64) {
	part := run.Part(0.1)
	for order := int32(0); int(order) < d.in.Tasks && !part.Expired(); order++ {
		minCost := infinity
		if job := &d.in.Jobs[order]; job.Weight == 0 {
			minCost = job.Penalty
		}
		for _, v := range d.vans {
			minCost = min(minCost, d.cheapestEntry(v, order))
		}
		if minCost < infinity {
			bound += minCost
		}
	}
	return bound + d.minFixedCost()
}

func (d *sortieInstance) cheapestEntry(v *van, order int32) float64 {
	minCost := infinity
	drives := v.drives(order)
	flies := v.crew.Serves(order)
	for from := range int32(len(d.in.Nodes)) {
		if from == order || from == d.in.Open && v.Start != from {
			continue
		}
		if time := v.Travel.At(from, order); drives && time < infinity {
			minCost = min(minCost, v.Cost.At(from, order)-d.in.DrivingTieBreak*time+v.Rates.Serving()*v.Service[order])
		}
		if flies && from != d.in.Open {
			minCost = min(minCost, v.crew.Cost.At(from, order)+v.crew.Rates.Serving()*v.crew.Service[order])
		}
	}
	return max(0, minCost)
}

func (d *sortieInstance) minFixedCost() float64 {
	loads := &d.in.Loads
	vans := 0.0
	fixed := infinity
	required := slices.DeleteFunc(ordersUpTo(d.in.Tasks), func(order int32) bool {
		return d.in.Jobs[order].Weight == 0
	})
	if len(required) == 0 || len(d.vans) == 0 {
		return 0
	}
	for dim := range loads.Dimensions {
		var goods, room float64
		for _, order := range required {
			goods += loads.Drop[int(order)*loads.Dimensions+dim]
		}
		for _, v := range d.vans {
			room = max(room, v.room(dim, v.assistants))
		}
		vans = max(vans, math.Ceil(goods/room-1e-9))
	}
	for _, v := range d.vans {
		fixed = min(fixed, v.Rates.Fixed)
	}
	return max(1, vans) * fixed
}

func ordersUpTo(count int) []int32 {
	orders := make([]int32, count)
	for i := range orders {
		orders[i] = int32(i)
	}
	return orders
}
