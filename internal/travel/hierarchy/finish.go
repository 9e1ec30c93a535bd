package hierarchy

import "slices"

// removals holds the arcs that each vertex had when it was removed, which are final. There are many, so they lie in
// chunks, which grow without being copied.
type removals struct {
	order    []removal
	chunks   [][]finalEdge
	up, down int
}

type removal struct{ vertex, leaving, arriving int32 }

type finalEdge struct {
	other, middle int32
	weight        uint32
}

func (r *removals) add(index int32, v *vertex) {
	const chunkSize = 1 << 14
	r.order = append(r.order, removal{index, v.leaving, int32(len(v.in()))})
	r.up += len(v.out())
	r.down += len(v.in())
	for _, e := range v.edges {
		if len(r.chunks) == 0 || len(r.chunks[len(r.chunks)-1]) == chunkSize {
			r.chunks = append(r.chunks, make([]finalEdge, 0, chunkSize))
		}
		last := &r.chunks[len(r.chunks)-1]
		*last = append(*last, finalEdge{e.other, e.middle, e.weight})
	}
}

// next takes the first edge that is left.
func (r *removals) next() finalEdge {
	if len(r.chunks[0]) == 0 {
		r.chunks = r.chunks[1:]
	}
	e := r.chunks[0][0]
	r.chunks[0] = r.chunks[0][1:]
	return e
}

// finish lays the arcs out by rank. A shortcut's two halves lie at a lower vertex, so their details are known by then.
func (r *removals) finish(graph Graph) *Hierarchy {
	h := &Hierarchy{Rank: slices.Repeat([]int32{-1}, graph.Vertices())}
	for rank, v := range r.order {
		h.Rank[v.vertex] = int32(rank)
	}
	h.Up = newArcs(len(r.order), r.up)
	h.Down = newArcs(len(r.order), r.down)
	details := newDetailer(h, graph)
	for _, v := range r.order {
		for range v.leaving {
			e := r.next()
			h.Up.add(h.Rank[e.other], e.weight, details.detail(v.vertex, e.other, e))
		}
		for range v.arriving {
			e := r.next()
			h.Down.add(h.Rank[e.other], e.weight, details.detail(e.other, v.vertex, e))
		}
		h.Up.First = append(h.Up.First, int32(len(h.Up.Steps)))
		h.Down.First = append(h.Down.First, int32(len(h.Down.Steps)))
	}
	return h
}

func newArcs(vertices, arcs int) Arcs {
	return Arcs{First: make([]int32, 1, vertices+1), Steps: make([]Step, 0, arcs), Details: make([]Detail, 0, arcs)}
}

func (a *Arcs) add(higher int32, weight uint32, detail Detail) {
	a.Steps = append(a.Steps, Step{higher, weight})
	a.Details = append(a.Details, detail)
}

// detailer works out the details of arcs.
type detailer struct {
	*Hierarchy
	graph Graph
	// consider fills in wanted, from the graph's arc that has its label. A closure for each arc would be much garbage.
	consider func(head, label int32, cost Cost)
	wanted   Detail
}

func newDetailer(h *Hierarchy, graph Graph) *detailer {
	d := &detailer{Hierarchy: h, graph: graph}
	d.consider = func(_, label int32, cost Cost) {
		if label == ^d.wanted.Middle {
			d.wanted.Length = cost.Length
			d.wanted.Time = cost.Time
		}
	}
	return d
}

func (d *detailer) detail(tail, head int32, e finalEdge) Detail {
	if e.middle < 0 {
		d.wanted = Detail{Middle: e.middle}
		d.graph.Arcs(tail, d.consider)
		return d.wanted
	}
	middle := d.Rank[e.middle]
	first := d.Down.cost(d.Down.find(middle, d.Rank[tail]))
	second := d.Up.cost(d.Up.find(middle, d.Rank[head]))
	whole := first.Plus(second)
	return Detail{middle, whole.Length, whole.Time}
}
