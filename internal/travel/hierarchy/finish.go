package hierarchy

import (
	"cmp"
	"slices"
)

// removals holds the arcs that each vertex had when it was removed, which are final. There are many, so they lie in
// chunks, which grow without being copied.
type removals struct {
	order    []removal
	chunks   [][]finalEdge
	up, down int
}

const chunkSize = 1 << 14

// removal is a vertex. Its edges run from begin to end, and from arriving on they reach it.
type removal struct{ vertex, begin, arriving, end int32 }

type finalEdge struct {
	other, middle int32
	weight        uint32
}

func (r *removals) edge(i int32) *finalEdge { return &r.chunks[i/chunkSize][i%chunkSize] }

// add puts the lightest arcs first, since they are the likeliest to stall a search.
func (r *removals) add(index int32, v *vertex) {
	byWeight := func(a, b edge) int { return cmp.Compare(a.weight, b.weight) }
	slices.SortFunc(v.out(), byWeight)
	slices.SortFunc(v.in(), byWeight)
	end := int32(r.up + r.down)
	r.order = append(r.order, removal{index, end, end + v.leaving, end + int32(len(v.edges))})
	r.up += len(v.out())
	r.down += len(v.in())
	for _, e := range v.edges {
		if end%chunkSize == 0 {
			r.chunks = append(r.chunks, make([]finalEdge, chunkSize))
		}
		*r.edge(end) = finalEdge{e.other, e.middle, e.weight}
		end++
	}
}

// keepNeighboursTogether reorders the vertices so that a search reads few pages. Each still comes before its higher
// neighbours. A search in depth finds that order, in tiers from the top, since all searches share the highest.
func (r *removals) keepNeighboursTogether(vertices int) {
	const topTier, growth = 1 << 12, 8
	waiting := slices.Repeat([]int32{-1}, vertices)
	for turn, v := range r.order {
		waiting[v.vertex] = int32(turn)
	}
	placed := make([]removal, 0, len(r.order))
	var place func(vertex int32)
	place = func(vertex int32) {
		v := r.order[waiting[vertex]]
		waiting[vertex] = -1
		for i := v.begin; i < v.end; i++ {
			if higher := r.edge(i).other; waiting[higher] >= 0 {
				place(higher)
			}
		}
		placed = append(placed, v)
	}
	for tier := topTier; len(placed) < len(r.order); tier *= growth {
		for vertex := range int32(vertices) {
			if int(waiting[vertex]) >= max(0, len(r.order)-tier) {
				place(vertex)
			}
		}
	}
	slices.Reverse(placed)
	r.order = placed
}

// finish lays the arcs out by rank. A shortcut's two halves lie at a lower vertex, so their details are known by then.
func (r *removals) finish(graph Graph) *Hierarchy {
	r.keepNeighboursTogether(graph.Vertices())
	h := &Hierarchy{Rank: slices.Repeat([]int32{-1}, graph.Vertices())}
	for rank, v := range r.order {
		h.Rank[v.vertex] = int32(rank)
	}
	h.Up = newArcs(len(r.order), r.up)
	h.Down = newArcs(len(r.order), r.down)
	details := newDetailer(h, graph)
	for _, v := range r.order {
		for i := v.begin; i < v.end; i++ {
			e := *r.edge(i)
			if i < v.arriving {
				h.Up.add(h.Rank[e.other], e.weight, details.detail(v.vertex, e.other, e))
			} else {
				h.Down.add(h.Rank[e.other], e.weight, details.detail(e.other, v.vertex, e))
			}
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
