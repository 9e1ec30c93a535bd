package samestop

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/segment"
)

// state is what two partial plans must share for one to stand in for the other.
type state struct {
	served orderSet
	// place is where the last van stands, or the network's end once its route is over.
	place, vehicleType int32
}

// label is a partial plan. It drives its routes one after another, by kind of van.
type label struct {
	state
	// timing and usage are those of the last route, but the cost includes the routes before.
	timing segment.Duration
	usage
	// units counts the routes of the last kind, and routes all of them.
	units, routes int16
	// next is another label of the same state, or none.
	next int32
	trail
}

// trail leads back through the visits of a partial plan.
type trail struct {
	last     *candidateVisit
	previous int32
}

// layer holds the labels that have served one number of orders, with their routes over or not.
type layer struct {
	first  map[state]int32
	labels []label
	// loads has, for each label and kind of load, the most aboard so far and then the pickups aboard.
	loads []float64
}

// dominance says which of a route's figures can matter to what a kind of van does next.
type dominance struct {
	*van
	timed, released, counted, loaded, crewed, boosted bool
	// lastOpening is the latest time for which a route may have to wait.
	lastOpening float64
}

func (n *network) dominanceOf(vt *vehicleType) dominance {
	d := dominance{
		van: vt.van, timed: vt.Latest < infinity, counted: len(vt.units) < n.orders, lastOpening: math.Inf(-1),
	}
	orders := make([]int32, n.orders)
	for i, node := range n.in.Nodes[:n.orders] {
		d.timed = d.timed || node.Close < infinity
		d.released = d.released || node.Release > vt.Earliest
		d.lastOpening = max(d.lastOpening, node.Open)
		orders[i] = int32(i)
	}
	var all goods
	all.sum(&n.in.Loads, orders)
	for load, room := range vt.Capacity {
		d.loaded = d.loaded || all.drop[load]+all.gain[load] > room
	}
	d.crewed = vt.crew.Count > 0 && (vt.crew.Rates.Fixed > 0 || vt.crew.MaxSorties < n.orders)
	d.boosted = d.loaded && slices.ContainsFunc(vt.crew.ExtraCapacity, func(extra float64) bool { return extra > 0 })
	return d
}

// holds reports whether every way of completing b completes a too, at no more cost.
func (d *dominance) holds(a, b *label, loadsOfA, loadsOfB []float64) bool {
	if a.cost > b.cost || d.counted && a.units > b.units || a.distance > b.distance {
		return false
	}
	// Leaving later than Latest + Busy takes waiting, of which a may have more to do than b.
	waiting := 0.0
	if d.timed {
		useful := segment.Min(b.timing.Latest+b.timing.Busy, segment.Max(b.timing.Ready, d.lastOpening))
		waiting = segment.Max(0, useful-a.timing.Latest-a.timing.Busy)
		if a.timing.Ready > b.timing.Ready || a.cost+d.idling*waiting > b.cost {
			return false
		}
	}
	switch {
	case d.MaxDuration < infinity && a.timing.Busy+waiting > b.timing.Busy,
		d.MaxDriving < infinity && a.driving > b.driving,
		d.MaxStops < d.in.Tasks && a.stops > b.stops,
		d.released && (a.release > b.release || a.timing.Busy > b.timing.Busy || a.timing.Latest < b.timing.Latest),
		d.crewed && (a.sorties > b.sorties || a.peakSorties > b.peakSorties),
		d.boosted && int(a.sorties) < min(int(b.sorties), d.crew.Count):
		return false
	}
	for i := 0; i < len(loadsOfA) && d.loaded; i++ {
		if loadsOfA[i] > loadsOfB[i] {
			return false
		}
	}
	return true
}

// add keeps a label unless another dominates it, and unlinks those that it dominates. It returns how many labels the
// layer has grown by.
func (l *layer) add(made *label, loads []float64, d *dominance) int {
	first, known := l.first[made.state]
	if !known {
		first = none
	}
	size := len(loads)
	free := int32(none)
	for link := &first; *link != none; {
		id := *link
		other := &l.labels[id]
		otherLoads := l.loads[int(id)*size:][:size]
		switch {
		case free == none && d.holds(other, made, otherLoads, loads):
			return 0
		case d.holds(made, other, loads, otherLoads):
			*link = other.next
			other.last = nil
			free = id
		default:
			link = &other.next
		}
	}
	made.next = first
	if free != none {
		l.first[made.state] = free
		l.labels[free] = *made
		copy(l.loads[int(free)*size:], loads)
		return 0
	}
	if l.first == nil {
		l.first = map[state]int32{}
	}
	l.first[made.state] = int32(len(l.labels))
	l.labels = append(l.labels, *made)
	l.loads = append(l.loads, loads...)
	return 1
}
