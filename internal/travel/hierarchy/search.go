package hierarchy

import "slices"

// label is a vertex that a search has reached.
type label struct {
	// vertex is a rank, or the complement of a vertex that has none.
	vertex int32
	// parent is the label from which it was reached, by arc. At a seed it is -1, and arc is the seed's index.
	parent, arc int32
	// cost has only its weight until the label is settled.
	cost Cost
}

// mark leads to a vertex's label, and repeats its weight so that most arcs need no more.
type mark struct {
	label int32
	// complement is the weight's, which makes the zero value unreached.
	complement uint32
}

// Search holds the memory of one goroutine's searches.
type Search struct {
	h       *Hierarchy
	labels  []label
	settled []int32
	// marks are by rank. Only the pages that searches touch take memory.
	marks []mark
	queue queue
	best  []uint64
}

// NewSearch prepares for searches.
func (h *Hierarchy) NewSearch() *Search {
	return &Search{h: h, marks: make([]mark, len(h.Up.First))}
}

// climb settles all that can be reached from the seeds by arcs to higher vertices. The opposite arcs only serve to
// stall: a vertex that is reached more lightly from above lies on no lightest climb.
func (s *Search) climb(seeds []Seed, arcs, opposite *Arcs) {
	s.reset()
	for i, seed := range seeds {
		if rank := s.h.Rank[seed.Vertex]; rank < 0 {
			s.settled = append(s.settled, int32(len(s.labels)))
			s.labels = append(s.labels, label{^seed.Vertex, -1, int32(i), seed.Cost})
		} else if seed.Cost.Weight < ^s.marks[rank].complement {
			s.reach(rank, -1, int32(i), seed.Cost.Weight)
		}
	}
	for len(s.queue) > 0 {
		weight, index := s.queue.pop()
		l := &s.labels[index]
		vertex := l.vertex
		if weight > l.cost.Weight || s.stalls(opposite.steps(vertex), weight) {
			continue
		}
		if l.parent < 0 {
			l.cost = seeds[l.arc].Cost
		} else {
			l.cost = s.labels[l.parent].cost.Plus(arcs.cost(l.arc))
		}
		s.settled = append(s.settled, index)
		first := arcs.First[vertex]
		for i, step := range arcs.steps(vertex) {
			if sum := weight + step.Weight; sum < ^s.marks[step.Higher].complement {
				s.reach(step.Higher, index, first+int32(i), sum)
			}
		}
	}
}

func (s *Search) reset() {
	for _, l := range s.labels {
		if l.vertex >= 0 {
			s.marks[l.vertex] = mark{}
		}
	}
	s.labels = s.labels[:0]
	s.settled = s.settled[:0]
}

// reach notes a way to a vertex that is lighter than any before.
func (s *Search) reach(vertex, parent, arc int32, weight uint32) {
	m := &s.marks[vertex]
	if m.complement == 0 {
		m.label = int32(len(s.labels))
		s.labels = append(s.labels, label{})
	}
	m.complement = ^weight
	s.labels[m.label] = label{vertex, parent, arc, Cost{Weight: weight}}
	s.queue.push(weight, m.label)
}

func (s *Search) stalls(fromAbove []Step, weight uint32) bool {
	for _, step := range fromAbove {
		if uint64(^s.marks[step.Higher].complement)+uint64(step.Weight) < uint64(weight) {
			return true
		}
	}
	return false
}

// Path is a lightest way from one of some seeds to one of some others.
type Path struct {
	Cost Cost
	// Source and Target are the seeds' indices.
	Source, Target int
	// Labels are those of the graph's arcs, in order.
	Labels []int32
}

// Path returns the lightest path, which is the one that Row prices, and whether there is any.
func (s *Search) Path(sources, targets []Seed) (Path, bool) {
	s.climb(targets, &s.h.Down, &s.h.Up)
	backward := slices.Clone(s.labels)
	backwardAt := make(map[int32][]int32, len(s.settled))
	for _, index := range s.settled {
		backwardAt[backward[index].vertex] = append(backwardAt[backward[index].vertex], index)
	}
	s.climb(sources, &s.h.Up, &s.h.Down)
	path := Path{Cost: Cost{Weight: unreached}}
	var up, down label
	for _, index := range s.settled {
		for _, other := range backwardAt[s.labels[index].vertex] {
			if cost := s.labels[index].cost.Plus(backward[other].cost); cost.Weight < path.Cost.Weight {
				path.Cost = cost
				up = s.labels[index]
				down = backward[other]
			}
		}
	}
	if path.Cost.Weight == unreached {
		return Path{}, false
	}

	var ascent []label
	for ; up.parent >= 0; up = s.labels[up.parent] {
		ascent = append(ascent, up)
	}
	for _, l := range slices.Backward(ascent) {
		path.Labels = s.h.unpack(path.Labels, s.labels[l.parent].vertex, l.vertex)
	}
	for ; down.parent >= 0; down = backward[down.parent] {
		path.Labels = s.h.unpack(path.Labels, down.vertex, backward[down.parent].vertex)
	}
	path.Source = int(up.arc)
	path.Target = int(down.arc)
	return path, true
}

// unpack appends the labels of the graph's arcs that the arc between two ranks stands for.
func (h *Hierarchy) unpack(labels []int32, tail, head int32) []int32 {
	arcs := &h.Up
	if tail > head {
		arcs = &h.Down
	}
	middle := arcs.Details[arcs.find(min(tail, head), max(tail, head))].Middle
	if middle < 0 {
		return append(labels, ^middle)
	}
	return h.unpack(h.unpack(labels, tail, middle), middle, head)
}
