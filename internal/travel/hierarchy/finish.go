package hierarchy

import "slices"

// finish lays the arcs out by rank. A shortcut's two halves lie at a lower vertex, so their details are known by then.
func (c *contraction) finish(graph Graph) *Hierarchy {
	c.searches = nil
	h := &Hierarchy{Rank: slices.Repeat([]int32{-1}, len(c.vertices))}
	var up, down int
	for rank, v := range c.order {
		h.Rank[v] = int32(rank)
		up += len(c.vertices[v].out())
		down += len(c.vertices[v].in())
	}
	h.Up = newArcs(len(c.order), up)
	h.Down = newArcs(len(c.order), down)
	for _, v := range c.order {
		for _, e := range c.vertices[v].out() {
			h.Up.add(h.Rank[e.other], e.weight, h.detail(graph, v, e.other, e))
		}
		for _, e := range c.vertices[v].in() {
			h.Down.add(h.Rank[e.other], e.weight, h.detail(graph, e.other, v, e))
		}
		h.Up.First = append(h.Up.First, int32(len(h.Up.Steps)))
		h.Down.First = append(h.Down.First, int32(len(h.Down.Steps)))
		c.vertices[v].edges = nil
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

func (h *Hierarchy) detail(graph Graph, tail, head int32, e edge) Detail {
	if e.middle >= 0 {
		middle := h.Rank[e.middle]
		first := h.Down.cost(h.Down.find(middle, h.Rank[tail]))
		second := h.Up.cost(h.Up.find(middle, h.Rank[head]))
		whole := first.Plus(second)
		return Detail{middle, whole.Length, whole.Time}
	}
	detail := Detail{Middle: e.middle}
	graph.Arcs(tail, func(_, label int32, cost Cost) {
		if label == ^e.middle {
			detail.Length = cost.Length
			detail.Time = cost.Time
		}
	})
	return detail
}
