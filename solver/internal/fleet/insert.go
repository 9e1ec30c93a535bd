package fleet

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/route"
)

// maxOtherRoutes bounds the routes that are scanned beside those of a job's neighbours.
const maxOtherRoutes = 100

// neighbourhood is the routes that the search for one job's position has met.
type neighbourhood struct {
	// stretches follow the slots. stamp numbers the searches.
	stretches []stretch
	stamp     uint64
	met       []int32
}

// stretch spans the neighbours of a job in one route, by their indices.
type stretch struct {
	stamp       uint64
	first, last int32
}

// Insert puts a job at its cheapest position.
func (w *Worker) Insert(job int32, bound float64) (float64, bool) {
	position, found := w.cheapestPosition(job, bound)
	if found {
		w.insert(job, position)
	}
	return position.Cost, found
}

// cheapestPosition looks in the routes just changed, and beside the job's neighbours. It looks everywhere only when
// the alternative is dear.
func (w *Worker) cheapestPosition(index int32, bound float64) (route.Insertion, bool) {
	job, singleton := &w.in.Jobs[index], w.singletonCost(index)
	if singleton == infinity && !w.irregular && !w.small {
		return route.Insertion{}, false
	}
	w.look(index, bound)
	for _, slot := range w.Touched {
		w.stretches[slot].stamp = w.stamp
		w.scan(slot)
	}
	w.Eval.Best() // What it finds there makes the first stage reject more elsewhere.
	w.meetNeighbours(job.First)
	if job.Second != none {
		w.keepRoutesNear(job.Second)
	}
	for _, slot := range w.met {
		if s := &w.stretches[slot]; w.WholeRoutes {
			w.Eval.Scan(w.Routes[slot], slot)
		} else {
			w.Eval.ScanRange(w.Routes[slot], slot, int(s.first), int(s.last)+2)
		}
	}
	best, found := w.Eval.Best()
	dear := w.Dear * w.LegCost
	if w.serviceCosts != nil {
		dear += w.serviceCosts[index]
	}
	if !found && best.Cost > dear || w.small {
		w.scanOthers(maxOtherRoutes)
		best, _ = w.Eval.Best()
	}
	if singleton < best.Cost && w.UsedRoutes < w.maxRoutes {
		w.scanEmptyRoutes()
	}
	return w.Eval.Best()
}

// look starts the search for a job's position.
func (w *Worker) look(job int32, bound float64) {
	w.Eval.Begin(&w.in.Jobs[job], bound)
	w.stamp++
	w.met = w.met[:0]
	for len(w.stretches) < len(w.Routes) {
		w.stretches = append(w.stretches, stretch{})
	}
}

func (w *Worker) scan(slot int32) {
	if w.Summaries[slot].Used {
		w.Eval.Scan(w.Routes[slot], slot)
	}
}

// meetNeighbours notes the stretches of the routes that serve a task's neighbours.
func (w *Worker) meetNeighbours(task int32) {
	near := w.timely[task]
	for _, other := range near[min(len(near), 1):min(len(near), w.Neighbours+1)] {
		slot := w.SlotOf[other]
		if slot < 0 {
			continue
		}
		s, index := &w.stretches[slot], w.indexOf[other]
		if s.stamp != w.stamp {
			*s = stretch{w.stamp, index, index}
			w.met = append(w.met, slot)
		}
		s.first = min(s.first, index)
		s.last = max(s.last, index)
	}
}

// keepRoutesNear forgets the routes met that serve none of a task's neighbours.
func (w *Worker) keepRoutesNear(task int32) {
	near, kept := w.timely[task], 0
	for _, other := range near[:min(len(near), w.Neighbours+1)] {
		if at := slices.Index(w.met[kept:], w.SlotOf[other]); at >= 0 {
			w.met[kept], w.met[kept+at] = w.met[kept+at], w.met[kept]
			kept++
		}
	}
	for _, slot := range w.met[kept:] {
		w.stretches[slot].stamp = 0
	}
	w.met = w.met[:kept]
}

// scanOthers scans up to this many routes in full, less those that already have been.
func (w *Worker) scanOthers(count int) {
	first := 0
	if len(w.Routes) > count {
		first = w.Rand.IntN(len(w.Routes))
	}
	for i := range min(count, len(w.Routes)) {
		slot := int32(first + i)
		if int(slot) >= len(w.Routes) {
			slot -= int32(len(w.Routes))
		}
		met := w.stretches[slot].stamp == w.stamp
		if !met || !w.WholeRoutes && !w.shipments && !w.IsTouched(slot) {
			w.scan(slot)
		}
	}
}

// scanEmptyRoutes tries a new route for each type of vehicle.
func (w *Worker) scanEmptyRoutes() {
	for vehicleType := range w.types {
		if v := w.spareVehicle(vehicleType); v != none {
			w.scanEmptyRoute(v)
		}
	}
}

// scanEmptyRoute numbers the route by the complement of its vehicle's index.
func (w *Worker) scanEmptyRoute(vehicle int) { w.Eval.Scan(w.empty[vehicle], ^int32(vehicle)) }

// singletonCost must not be called between Begin and Best.
func (w *Worker) singletonCost(job int32) float64 {
	if math.IsNaN(w.singletonCosts[job]) {
		w.singletonCosts[job] = w.priceSingleton(job)
	}
	return w.singletonCosts[job]
}

func (w *Worker) priceSingleton(job int32) float64 {
	e := w.Eval
	blink, price := e.Blink, e.OverloadPrice
	e.Blink = 0
	e.OverloadPrice = infinity
	e.Begin(&w.in.Jobs[job], infinity)
	for _, vehicles := range w.types {
		if !w.isCoupled(vehicles[0]) {
			vehicles = vehicles[:1]
		}
		for _, vehicle := range vehicles {
			w.scanEmptyRoute(vehicle)
		}
	}
	best, _ := e.Best()
	e.Blink = blink
	e.OverloadPrice = price
	return best.Cost
}

func (w *Worker) insert(job int32, position route.Insertion) {
	slot := position.Route
	if slot < 0 {
		slot = w.FreeSlot()
	}
	old, fresh := w.Edit(slot)
	if position.Route < 0 {
		old = w.empty[^position.Route]
	}
	w.Eval.With(fresh, old, position)
	w.commit(slot)
	w.Move(job, slot)
}
