package rendezvous

import (
	"cmp"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/working"
)

// groups holds the orders of the sorties that a ruin has taken out, and that are to go back together.
type groups struct {
	// lists are slices of orders.
	lists  [][]int32
	orders []int32
	// chance is how often a sortie stays together.
	chance float64
}

func (g *groups) reset(chance float64) {
	*g = groups{lists: g.lists[:0], orders: g.orders[:0], chance: chance}
}

// loosen makes the orders of a sortie pending, which its route's new form will lack.
func (m *mode) loosen(r *route, s *sortie) {
	g := &m.groups
	first := len(g.orders)
	together := s.count > 1 && m.rng.Chance(g.chance)
	for k := s.first; k < s.first+s.count; k++ {
		m.Move(r.calls[k].node, working.Pending)
		if together {
			g.orders = append(g.orders, r.calls[k].node)
		}
	}
	if together {
		g.lists = append(g.lists, g.orders[first:])
	}
}

// loosenOutliving loosens the sorties that are launched from first to last and recovered later.
func (m *mode) loosenOutliving(r *route, first, last int32) {
	for i := range r.sorties {
		if s := &r.sorties[i]; s.launch >= first && s.launch <= last && s.recover > last {
			m.loosen(r, s)
		}
	}
}

// loosenFrom loosens the sorties that are launched at a stop or later.
func (m *mode) loosenFrom(r *route, first int32) {
	for i := range r.sorties {
		if s := &r.sorties[i]; s.launch >= first {
			m.loosen(r, s)
		}
	}
}

// splice appends to one route the stops of another from first to last, which may run backward, and the sorties that lie
// wholly among them. It drops what is pending, and makes pending what the new van can't serve and sorties that lose a
// stop.
func (m *mode) splice(into, from *route, first, last int32) {
	reversed := first > last
	step := int32(1)
	if reversed {
		step = -1
	}
	m.indices = slices.Grow(m.indices[:0], len(from.stops))[:len(from.stops)]
	for at := first; at != last+step; at += step {
		m.indices[at] = m.spliceStop(into, from, at)
	}
	kept := len(into.sorties)
	for i := range from.sorties {
		s := &from.sorties[i]
		if reversed {
			s = &from.sorties[len(from.sorties)-1-i]
		}
		if s.launch >= min(first, last) && s.recover <= max(first, last) {
			m.spliceSortie(into, from, s, reversed)
		}
	}
	if reversed {
		slices.SortStableFunc(into.sorties[kept:], func(a, b sortie) int { return cmp.Compare(a.launch, b.launch) })
	}
}

// spliceStop returns a stop's new index, or none if it is dropped.
func (m *mode) spliceStop(into, from *route, at int32) int32 {
	node := from.stops[at].node
	if node == m.droppedPark && at > 0 && at < from.last() {
		return none
	}
	if m.isOrder(node) && (m.SlotOf[node] == working.Pending || into.van != from.van && !into.van.drives(node)) {
		m.Move(node, working.Pending)
		return none
	}
	into.addStop(node)
	return into.last()
}

func (m *mode) spliceSortie(into, from *route, s *sortie, reversed bool) {
	moved := sortie{first: int32(len(into.calls))}
	moved.sortieEnds = sortieEnds{s.assistant, m.indices[s.launch], m.indices[s.recover]}
	for k := s.first; k < s.first+s.count; k++ {
		if m.SlotOf[from.calls[k].node] != working.Pending {
			into.calls = append(into.calls, from.calls[k])
			moved.count++
		}
	}
	if moved.count == 0 || moved.launch == none || moved.recover == none || int(s.assistant) >= into.van.assistants {
		into.calls = into.calls[:moved.first]
		m.loosen(from, s)
		return
	}
	if reversed {
		moved.launch, moved.recover = moved.recover, moved.launch
		slices.Reverse(into.callsOf(&moved))
	}
	if s.measured && moved.count == s.count && !reversed && into.van == from.van {
		moved.measures = s.measures
		into.sorties = append(into.sorties, moved)
		return
	}
	m.measure(into, &moved)
	if moved.valid {
		into.sorties = append(into.sorties, moved)
		return
	}
	m.loosen(into, &moved)
	into.calls = into.calls[:moved.first]
}
