package hierarchy

import (
	"context"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
)

// edge is an arc as one of its ends sees it while the graph is being contracted.
type edge struct {
	other  int32
	weight uint32
	middle int32
	// hops counts the graph's own arcs in it.
	hops uint32
}

// vertex keeps its arcs in one list: those that leave it, then those that reach it.
type vertex struct {
	edges   []edge
	leaving int32
	// depth is the longest chain of removed vertices below it.
	depth uint16
	// candidate says that this round may remove it.
	candidate bool
}

func (v *vertex) out() []edge { return v.edges[:v.leaving] }
func (v *vertex) in() []edge  { return v.edges[v.leaving:] }

// contraction removes vertices in rounds. Those of a round aren't neighbours, so their shortcuts can be sought at
// once, and the result doesn't depend on the number of threads.
type contraction struct {
	vertices []vertex
	// priority says how late a vertex should go. It is brought up to date only when the vertex's turn seems to have come.
	priority  []float32
	remaining []int32
	removed   removals
	searches  []*witnessSearch
	// garbage counts the edges in lists that were given up since the last collection.
	garbage int
}

// mostThreads bounds the memory of the searches, which each take a word for every vertex.
const mostThreads = 16

// Build contracts a graph. It tells progress the share of the vertices that is done.
func Build(ctx context.Context, graph Graph, progress func(share float64)) (*Hierarchy, error) {
	c := newContraction(graph)
	c.inParallel(len(c.remaining), func(search *witnessSearch, i int) {
		c.priority[c.remaining[i]] = search.assess(c.remaining[i])
		search.shortcuts = search.shortcuts[:0]
	})
	for len(c.remaining) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c.round()
		c.collectGarbage()
		progress(float64(len(c.removed.order)) / float64(len(c.removed.order)+len(c.remaining)))
	}
	removed := c.removed
	if c.isLarge() {
		*c = contraction{}
		debug.FreeOSMemory()
	}
	return removed.finish(graph), nil
}

// isLarge reports whether memory is worth some time.
func (c *contraction) isLarge() bool { return len(c.vertices) > 1<<18 }

// collectGarbage doesn't wait, as Go would, until the heap has doubled.
func (c *contraction) collectGarbage() {
	const edgesAVertex = 3
	if c.isLarge() && c.garbage > edgesAVertex*len(c.vertices) {
		c.garbage = 0
		runtime.GC()
	}
}

func newContraction(graph Graph) *contraction {
	count := graph.Vertices()
	c := &contraction{
		vertices: make([]vertex, count),
		priority: make([]float32, count),
	}
	for tail := range int32(count) {
		graph.Arcs(tail, func(head, label int32, cost Cost) {
			if head != tail {
				c.connect(tail, edge{other: head, weight: cost.Weight, middle: ^label, hops: 1})
			}
		})
		c.collectGarbage()
	}
	for v := range c.vertices {
		if len(c.vertices[v].edges) > 0 {
			c.remaining = append(c.remaining, int32(v))
		}
	}
	for range min(runtime.GOMAXPROCS(0), mostThreads) {
		c.searches = append(c.searches, newWitnessSearch(c))
	}
	return c
}

// connect adds an arc, or lightens the one that there is.
func (c *contraction) connect(tail int32, arc edge) {
	from := &c.vertices[tail]
	to := &c.vertices[arc.other]
	reverse := arc
	reverse.other = tail
	if i := indexOf(from.out(), arc.other); i >= 0 {
		if arc.weight < from.edges[i].weight {
			from.edges[i] = arc
			to.in()[indexOf(to.in(), tail)] = reverse
		}
		return
	}
	c.grow(to)
	to.edges[len(to.edges)-1] = reverse
	c.grow(from)
	from.edges[len(from.edges)-1] = from.edges[from.leaving]
	from.edges[from.leaving] = arc
	from.leaving++
}

// grow makes room for one more edge, with less to spare than append would leave.
func (c *contraction) grow(v *vertex) {
	size := len(v.edges)
	if size == cap(v.edges) {
		c.garbage += size
		v.edges = append(make([]edge, 0, size+2+size/4), v.edges...)
	}
	v.edges = v.edges[:size+1]
}

func indexOf(edges []edge, other int32) int {
	for i := range edges {
		if edges[i].other == other {
			return i
		}
	}
	return -1
}

// drop takes out the i-th edge.
func (v *vertex) drop(i int) {
	if i < int(v.leaving) {
		v.leaving--
		v.edges[i] = v.edges[v.leaving]
		i = int(v.leaving)
	}
	last := len(v.edges) - 1
	v.edges[i] = v.edges[last]
	v.edges = v.edges[:last]
}

// before orders the vertices by priority. A hash breaks ties, so that a long road doesn't go one vertex a round.
func (c *contraction) before(a, b int32) bool {
	const scatter = 2654435761
	if c.priority[a] != c.priority[b] {
		return c.priority[a] < c.priority[b]
	}
	return uint32(a)*scatter < uint32(b)*scatter
}

func (c *contraction) leadsItsNeighbours(v int32) bool {
	for _, e := range c.vertices[v].edges {
		if c.before(e.other, v) {
			return false
		}
	}
	return true
}

// threshold returns the priority below which a share of the remaining vertices lie, judged by a sample. Without it an
// important vertex would go early wherever its neighbours are more important still.
func (c *contraction) threshold() float32 {
	const sampleSize, share = 500, 0.3
	var sample []float32
	for i := 0; i < len(c.remaining); i += 1 + len(c.remaining)/sampleSize {
		sample = append(sample, c.priority[c.remaining[i]])
	}
	slices.Sort(sample)
	return sample[int(share*float64(len(sample)))]
}

func (c *contraction) round() {
	threshold := c.threshold()
	var candidates []int32
	for _, v := range c.remaining {
		if c.priority[v] <= threshold && c.leadsItsNeighbours(v) {
			c.vertices[v].candidate = true
			candidates = append(candidates, v)
		}
	}
	priorities := make([]float32, len(candidates))
	shortcuts := make([][]shortcut, len(candidates))
	c.inParallel(len(candidates), func(search *witnessSearch, i int) {
		begin := len(search.shortcuts)
		priorities[i] = search.assess(candidates[i])
		shortcuts[i] = search.shortcuts[begin:]
	})
	for i, v := range candidates {
		c.priority[v] = priorities[i]
		c.vertices[v].candidate = priorities[i] <= threshold && c.leadsItsNeighbours(v)
	}
	for i, v := range candidates {
		if c.vertices[v].candidate {
			c.remove(v, shortcuts[i])
		}
	}
	c.remaining = slices.DeleteFunc(c.remaining, func(v int32) bool { return c.vertices[v].candidate })
	for _, search := range c.searches {
		search.shortcuts = search.shortcuts[:0]
	}
}

func (c *contraction) remove(v int32, shortcuts []shortcut) {
	removed := &c.vertices[v]
	for i, e := range removed.edges {
		neighbour := &c.vertices[e.other]
		neighbour.depth = max(neighbour.depth, removed.depth+1)
		if i < int(removed.leaving) {
			neighbour.drop(int(neighbour.leaving) + indexOf(neighbour.in(), v))
		} else {
			neighbour.drop(indexOf(neighbour.out(), v))
		}
	}
	for _, s := range shortcuts {
		c.connect(s.tail, s.edge)
	}
	c.removed.add(v, removed)
	c.garbage += cap(removed.edges)
	removed.edges = nil
}

func (c *contraction) inParallel(count int, work func(search *witnessSearch, i int)) {
	batch := 1 + min(count/64, 256)
	var taken atomic.Int64
	var group sync.WaitGroup
	for _, search := range c.searches {
		group.Go(func() {
			for {
				end := int(taken.Add(int64(batch)))
				if end-batch >= count {
					return
				}
				for i := end - batch; i < min(end, count); i++ {
					work(search, i)
				}
			}
		})
	}
	group.Wait()
}
