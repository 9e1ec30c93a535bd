package hierarchy

import "math"

const unreached = math.MaxUint32

// shortcut is an arc that removing a vertex makes necessary.
type shortcut struct {
	tail int32
	edge
}

// witnessSearch looks for paths that make a shortcut needless. One that it misses costs only a shortcut too many.
type witnessSearch struct {
	*contraction
	labels  []witnessLabel
	reached []int32
	queue   queue
	// lastSteps has the lightest arc by which a witness could reach each head.
	lastSteps []uint32
	shortcuts []shortcut
}

type witnessLabel struct {
	weight uint32
	// toBeat is 1 more than the weight by way of the vertex to be removed, at the heads that still lack a witness.
	toBeat uint32
}

// mostSettled ends a search for witnesses.
const mostSettled = 200

func newWitnessSearch(c *contraction) *witnessSearch {
	s := &witnessSearch{contraction: c, labels: make([]witnessLabel, len(c.vertices))}
	for v := range s.labels {
		s.labels[v].weight = unreached
	}
	return s
}

// assess appends the shortcuts that removing a vertex takes, and returns its priority. That grows with the arcs added
// for each one removed, and with the depth, which spreads the removals evenly.
func (s *witnessSearch) assess(v int32) float32 {
	vertex := &s.vertices[v]
	s.findLastSteps(v)
	var added, addedHops, removedHops uint32
	for _, in := range vertex.in() {
		s.run(v, in)
		for _, out := range vertex.out() {
			label := &s.labels[out.other]
			if label.toBeat > 0 {
				through := edge{other: out.other, weight: in.weight + out.weight, middle: v, hops: in.hops + out.hops}
				s.shortcuts = append(s.shortcuts, shortcut{in.other, through})
				added++
				addedHops += through.hops
			}
			label.toBeat = 0
		}
	}
	for _, e := range vertex.edges {
		removedHops += e.hops
	}
	const addedWeight, depthWeight = 0.1, 0.15
	return addedWeight*float32(added) + 2*float32(added)/float32(len(vertex.edges)+1) +
		float32(addedHops)/float32(removedHops+1) +
		depthWeight*float32(vertex.depth)
}

func (s *witnessSearch) findLastSteps(v int32) {
	s.lastSteps = s.lastSteps[:0]
	for _, out := range s.vertices[v].out() {
		lightest := uint32(unreached)
		for _, in := range s.vertices[out.other].in() {
			if in.other != v {
				lightest = min(lightest, in.weight)
			}
		}
		s.lastSteps = append(s.lastSteps, lightest)
	}
}

// run searches from the tail of an arc into v, around v. It leaves toBeat set at the heads that have no witness.
func (s *witnessSearch) run(v int32, in edge) {
	heads := s.vertices[v].out()
	for _, out := range heads {
		if out.other != in.other {
			s.labels[out.other].toBeat = in.weight + out.weight + 1
		}
	}
	bound := s.searchBound(heads)
	s.labels[v].weight = 0 // bars the way
	s.labels[in.other].weight = 0
	s.reached = append(s.reached[:0], v, in.other)
	s.queue = s.queue[:0]
	s.queue.push(0, in.other)
	for settled := 0; len(s.queue) > 0 && settled < mostSettled; {
		weight, tail := s.queue.pop()
		if weight >= bound {
			break
		}
		if weight > s.labels[tail].weight {
			continue
		}
		settled++
		// Two vertices of one round must not each be the other's witness, so the earlier counts only if it is lighter.
		from := &s.vertices[tail]
		if from.candidate && tail < v {
			weight++
		}
		for _, out := range from.out() {
			sum := weight + out.weight
			label := &s.labels[out.other]
			if sum < label.toBeat {
				label.toBeat = 0
				bound = s.searchBound(heads)
			}
			if sum >= bound || sum >= label.weight {
				continue
			}
			if label.weight == unreached {
				s.reached = append(s.reached, out.other)
			}
			label.weight = sum
			s.queue.push(sum, out.other)
		}
	}
	for _, reached := range s.reached {
		s.labels[reached].weight = unreached
	}
}

// searchBound returns the weight from which no vertex leads to a witness that is still lacking.
func (s *witnessSearch) searchBound(heads []edge) (bound uint32) {
	for i, out := range heads {
		toBeat := s.labels[out.other].toBeat
		bound = max(bound, toBeat-min(toBeat, s.lastSteps[i]))
	}
	return bound
}
