package branchprice

import "slices"

// rounding is the difference in cost that dominance takes for none. It adds up along a route, far below
// pruningTolerance.
const rounding = 1e-9

// measures are what a label and its digest both hold. A class's reduced cost is cost + blend × spread, so a label that
// is no dearer at the blends 0 and 1 is no dearer for any class.
type measures struct {
	cost, spread, time, load float64
	// open has the cuts with one member visited since their last pair.
	open cutSet
}

// label is a path from the depot, or to it when going backward.
type label struct {
	measures
	// memory has the orders that may not come next.
	memory         orderSet
	vertex, parent int32
}

// digest is a settled label in one cache line, for scanning.
type digest struct {
	measures
	memory uint64
	label  int32
}

// step is an arc as seen from one direction.
type step struct {
	cost, spread, travel, load float64
	// latest is a time after which the step surely leads nowhere. A vertex's steps come latest first.
	latest  float64
	to, arc int32
}

// side holds the labels of one direction.
type side struct {
	direction int
	steps     [][]step
	// room is the most load at each vertex that leaves a way on.
	room   []float64
	labels []label
	// uses has each label's use of the limits after the first, and trial that of the label being made.
	uses, trial []float64
	queue       queue
	// settled has the undominated labels of each vertex, cheapest first, and minSpread their least spread.
	settled   [][]digest
	minSpread []float64
	count     int
}

func (s *side) usesOf(id int32) []float64 {
	return s.uses[int(id)*len(s.trial):][:len(s.trial)]
}

// keep stores a label whose further uses are in trial.
func (s *side) keep(l *label) int32 {
	s.labels = append(s.labels, *l)
	s.uses = append(s.uses, s.trial...)
	return int32(len(s.labels) - 1)
}

func (s *side) settle(id int32) {
	l := &s.labels[id]
	list := s.settled[l.vertex]
	index := 0
	end := len(list)
	for index < end {
		if middle := (index + end) / 2; list[middle].cost <= l.cost {
			index = middle + 1
		} else {
			end = middle
		}
	}
	s.settled[l.vertex] = slices.Insert(list, index, digest{l.measures, l.memory.folded(), id})
	s.minSpread[l.vertex] = min(s.minSpread[l.vertex], l.spread)
	s.count++
}

// trace appends a label's orders, from its own back to the first.
func (s *side) trace(path []uint8, id int32) []uint8 {
	for ; id > 0; id = s.labels[id].parent {
		path = append(path, uint8(s.labels[id].vertex))
	}
	return path
}

// extend makes the label one step on from another, with its further uses in the side's trial, and reports whether it is
// feasible.
func (p *pricer) extend(s *side, id int32, by *step, made *label) bool {
	from := &s.labels[id]
	to := int(by.to)
	made.load = from.load + by.load
	if made.load > s.room[to] || from.memory.has(to) {
		return false
	}
	made.time = serviceStart(p.network.windows[s.direction][to], from.time+by.travel)
	if made.time == inf || made.time+p.network.depotTime[1-s.direction] > 0 {
		return false
	}
	for i, used := range s.usesOf(id) {
		limit := &p.network.limits[i+1]
		s.trial[i] = used + limit.Use[by.arc]
		if s.trial[i] > limit.Max {
			return false
		}
	}
	made.vertex = by.to
	made.parent = id
	made.cost = from.cost + by.cost
	made.spread = from.spread + by.spread
	// Word by word: copying the set whole and then setting one bit stalls the processor.
	for i, kept := range &p.keeping[to] {
		made.memory[i] = from.memory[i] & kept
	}
	made.memory.add(to)
	open := from.open.and(p.remembering[to])
	if pairs := open.and(p.containing[to]); pairs != (cutSet{}) {
		made.cost += pairs.price(&p.cutPrices, inf)
	}
	made.open = open.toggled(p.containing[to])
	return true
}

// serviceStart is infinite if the last window has closed.
func serviceStart(windows []Window, arrival float64) float64 {
	for _, window := range windows {
		if arrival <= window.End {
			if arrival < window.Start {
				return window.Start
			}
			return arrival
		}
	}
	return inf
}

// dominated reports whether a settled label can go wherever this one can, at no more cost. The heuristic passes ask
// less.
func (p *pricer) dominated(s *side, l *label, uses []float64) bool {
	time := l.time
	load := l.load
	forgotten := ^l.memory.folded()
	if p.rigour != exact {
		forgotten = 0
	}
	if p.rigour == rough && p.network.byTime {
		load = inf
	} else if p.rigour == rough {
		time = inf
	}
	list := s.settled[l.vertex]
	cost := l.cost + rounding
	for i := range list {
		other := &list[i]
		if other.cost > cost {
			p.work += i
			return false
		}
		if other.memory&forgotten != 0 || other.load > load || other.time > time {
			continue
		}
		lead := cost - other.cost
		if other.spread > l.spread {
			lead -= other.spread - l.spread
		}
		if lead < 0 {
			continue
		}
		if p.rigour != exact || other.open.without(l.open).price(&p.cutPrices, lead) <= lead &&
			s.labels[other.label].memory.within(&l.memory) && noMore(s.usesOf(other.label), uses) {
			p.work += i
			return true
		}
	}
	p.work += len(list)
	return false
}

func noMore(these, those []float64) bool {
	for i, use := range these {
		if use > those[i] {
			return false
		}
	}
	return true
}
