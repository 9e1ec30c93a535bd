package rendezvous

import (
	"cmp"
	"slices"
)

// loose holds what a ruin took out of the plan: single orders, and sorties whose orders are to stay together.
type loose struct {
	orders  []int32
	errands [][]int32
	backing []int32
	// together is the chance that a sortie stays one.
	together float64
}

func (l *loose) clear() { l.orders, l.errands, l.backing = l.orders[:0], l.errands[:0], l.backing[:0] }

func (c *chain) loosenOrder(order int32) {
	c.put(order, none)
	c.loose.orders = append(c.loose.orders, order)
}

func (c *chain) loosenSortie(r *route, s *sortie) {
	l := &c.loose
	first, together := len(l.backing), s.count > 1 && c.rng.Chance(l.together)
	for k := s.first; k < s.first+s.count; k++ {
		if order := r.calls[k].node; together {
			c.put(order, none)
			l.backing = append(l.backing, order)
		} else {
			c.loosenOrder(order)
		}
	}
	if together {
		l.errands = append(l.errands, l.backing[first:])
	}
}

// loosenAcross loosens the sorties that are out during the leg after a stop.
func (c *chain) loosenAcross(r *route, at int32) { c.loosenBetween(r, 0, at) }

// loosenBetween loosens the sorties that are launched from first to last and recovered later.
func (c *chain) loosenBetween(r *route, first, last int32) {
	for i := range r.sorties {
		if s := &r.sorties[i]; s.launch >= first && s.launch <= last && s.recover > last {
			c.loosenSortie(r, s)
		}
	}
}

// loosenFrom loosens the sorties that are launched at a stop or later.
func (c *chain) loosenFrom(r *route, first int32) {
	for i := range r.sorties {
		if s := &r.sorties[i]; s.launch >= first {
			c.loosenSortie(r, s)
		}
	}
}

// splice appends to one route the stops of another from first to last, which may run backward, and the sorties that lie
// wholly among them. It loosens what is marked, what the new van can't serve, and sorties that lose a stop.
func (c *chain) splice(into, from *route, first, last int32) {
	step, low, high := int32(1), min(first, last), max(first, last)
	if first > last {
		step = -1
	}
	c.indices = slices.Grow(c.indices[:0], len(from.stops))[:len(from.stops)]
	for at := first; at != last+step; at += step {
		node, inner := from.stops[at].node, at > 0 && at < from.last()
		if c.indices[at] = none; !inner || c.marked[node] != c.mark && (into.van == from.van || !c.isOrder(node) || c.drives(into.van, node)) {
			c.indices[at] = int32(len(into.stops))
			into.addStop(node)
		} else if c.isOrder(node) {
			c.loosenOrder(node)
		}
	}
	kept := len(into.sorties)
	for i := range from.sorties {
		if step < 0 {
			i = len(from.sorties) - 1 - i
		}
		if s := &from.sorties[i]; s.launch >= low && s.recover <= high {
			c.spliceSortie(into, from, s, step < 0)
		}
	}
	if step < 0 {
		slices.SortStableFunc(into.sorties[kept:], func(a, b sortie) int { return cmp.Compare(a.launch, b.launch) })
	}
}

func (c *chain) spliceSortie(into, from *route, s *sortie, reversed bool) {
	launch, recovery, calls := c.indices[s.launch], c.indices[s.recover], from.callsOf(s)
	marked := 0
	for k := range calls {
		if c.marked[calls[k].node] == c.mark {
			marked++
		}
	}
	if launch == none || recovery == none || int(s.assistant) >= into.van.assistants || marked == len(calls) {
		c.loosenSortie(from, s)
		return
	}
	moved := sortie{assistant: s.assistant, launch: launch, recover: recovery, first: int32(len(into.calls)), count: s.count - int32(marked)}
	for k := range calls {
		if marked > 0 && c.marked[calls[k].node] == c.mark {
			c.loosenOrder(calls[k].node)
		} else {
			into.calls = append(into.calls, calls[k])
		}
	}
	if reversed {
		moved.launch, moved.recover = recovery, launch
		slices.Reverse(into.callsOf(&moved))
	}
	if s.measured && marked == 0 && !reversed && into.van == from.van {
		moved.measures = s.measures
	} else if c.measure(into, &moved); !moved.valid {
		c.loosenSortie(into, &moved)
		into.calls = into.calls[:moved.first]
		return
	}
	into.sorties = append(into.sorties, moved)
}
