package rendezvous

import "slices"

// insertStop makes a node the stop of this index.
func (r *route) insertStop(at, node int32) {
	r.stops = slices.Insert(r.stops, int(at), stop{node: node})
	r.shiftStops(at, 1)
}

func (r *route) dropIdleParks() {
	for at := r.last() - 1; at > 0; at-- {
		if r.isIdlePark(at) {
			r.stops = slices.Delete(r.stops, int(at), int(at)+1)
			r.shiftStops(at, -1)
		}
	}
}

func (r *route) shiftStops(from, by int32) {
	for i := range r.sorties {
		s := &r.sorties[i]
		if s.launch >= from {
			s.launch += by
		}
		if s.recover >= from {
			s.recover += by
		}
	}
}

// outing says who makes a sortie, and between which stops.
type sortieEnds struct{ assistant, launch, recover int32 }

// insertSortie adds a sortie before the assistant's next one, or none, and returns its index.
func (r *route) insertSortie(o sortieEnds, next int32, orders []int32) int32 {
	at := len(r.sorties)
	for at > 0 && r.sorties[at-1].launch > o.launch {
		at--
	}
	if next != none {
		at = min(at, int(next))
	}
	r.sorties = slices.Insert(r.sorties, at, sortie{
		sortieEnds: o, first: int32(len(r.calls)), count: int32(len(orders)),
	})
	for _, order := range orders {
		r.calls = append(r.calls, call{node: order})
	}
	return int32(at)
}

// deleteSortie removes the sortie that was inserted last.
func (r *route) deleteSortie(index int32) {
	r.calls = r.calls[:r.sorties[index].first]
	r.sorties = slices.Delete(r.sorties, int(index), int(index)+1)
}

// insertCall makes an order the call of this index in a sortie.
func (r *route) insertCall(index, at, order int32) {
	changed := &r.sorties[index]
	r.calls = slices.Insert(r.calls, int(changed.first+at), call{node: order})
	changed.count++
	changed.measured = false
	for i := range r.sorties {
		if s := &r.sorties[i]; s.first > changed.first {
			s.first++
		}
	}
}

// insert puts orders in a position.
func (r *route) insert(p *position, orders []int32) {
	switch p.role {
	case asStop:
		r.insertStop(p.at, orders[0])
		return
	case asCall:
		r.insertCall(p.sortie, p.at, orders[0])
		return
	case fromPark:
		r.insertStop(p.at, p.park)
	}
	made := r.insertSortie(p.sortieEnds, p.sortie, orders)
	if p.reversed {
		slices.Reverse(r.callsOf(&r.sorties[made]))
	}
}
