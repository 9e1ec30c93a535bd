package roadnet

import (
	"container/heap"
	"math"
	"slices"

	"github.com/lastleg/lastleg/internal/travel/roads"
)

// Networks of up to maxWalkedEdges get someWalks more ways a leg, and tiny ones manyWalks.
const (
	maxWalkedEdges, someWalks = 3000, 6
	maxTinyEdges, manyWalks   = 30, 48
)

// walk is a path from a leg's beginning, which may turn back and visit a node again.
type walk struct {
	arc      roads.Arc
	previous int
	// estimate is the weight so far and the least that is still to come.
	weight, estimate          float64
	charge, minTime, distance float64
	// run is the current one, and shape a hash of those before it.
	run   Run
	shape uint64
}

// walker lists walks in order of cost, by A* with the exact weight that is left as its guide.
type walker struct {
	reverse *roads.Graph
	// left holds, for a class and a leg's end, the weight from each node to it.
	left map[legKey][]float32

	walks []walk
	queue []int
	// settled lists the walks kept at each node.
	settled [][]int
}

func (w *walker) Len() int { return len(w.queue) }
func (w *walker) Less(i, j int) bool {
	return w.walks[w.queue[i]].estimate < w.walks[w.queue[j]].estimate
}
func (w *walker) Swap(i, j int) { w.queue[i], w.queue[j] = w.queue[j], w.queue[i] }
func (w *walker) Push(any)      { w.queue = append(w.queue, len(w.walks)-1) }
func (w *walker) Pop() any {
	w.queue = w.queue[:len(w.queue)-1]
	return nil
}

// cheapWalks returns the cheapest walks of a leg that differ in a way that matters to the vehicle. They hold what no
// weighting sees: paths of equal cost that need an operator at other times, and loops that let time pass.
func (n *Network) cheapWalks(c *Class, from, to int) (paths [][]roads.Arc) {
	edges := n.Problem.RoadNetwork.Edges
	wanted := someWalks
	tiny := len(edges) <= maxTinyEdges
	if tiny {
		wanted = manyWalks
	} else if len(edges) > maxWalkedEdges || n.Graph.Nodes() > 2*maxWalkedEdges || !c.timingMatters() {
		return nil
	}
	left := n.weightsLeft(c, to)
	w := n.walker
	for _, old := range w.walks {
		w.settled[old.arc.To] = w.settled[old.arc.To][:0]
	}
	w.walks = append(w.walks[:0], walk{arc: roads.Arc{To: int32(n.Places[from]), Edge: -1}, previous: -1})
	w.queue = append(w.queue[:0], 0)
	for len(w.queue) > 0 && len(paths) < wanted {
		at := w.queue[0]
		heap.Pop(w)
		here := w.walks[at]
		kept := w.settle(c, at, wanted)
		if !kept {
			continue
		}
		if int(here.arc.To) == n.Places[to] {
			paths = append(paths, w.arcsOf(at))
		}
		for _, arc := range n.Graph.Out(int(here.arc.To)) {
			weight := here.weight + c.aims[Cheapest].weigh(&edges[arc.Edge])
			// A vehicle that may wait at stops seldom gains by turning back.
			estimate := weight + float64(left[arc.To])
			if !math.IsInf(estimate, 1) && (tiny || !c.Waits || arc.Edge != here.arc.Edge) {
				next := here.then(c.Drive(&edges[arc.Edge]))
				next.arc = arc
				next.previous = at
				next.weight = weight
				next.estimate = estimate
				w.walks = append(w.walks, next)
				heap.Push(w, nil)
			}
		}
	}
	return paths
}

func (n *Network) weightsLeft(c *Class, to int) []float32 {
	if n.walker == nil {
		n.walker = &walker{
			reverse: n.Graph.Reverse(), left: map[legKey][]float32{}, settled: make([][]int, n.Graph.Nodes()),
		}
	}
	key := legKey{class: c, to: to}
	if n.walker.left[key] == nil {
		weigh := func(edge int) float64 { return c.aims[Cheapest].weigh(&n.Problem.RoadNetwork.Edges[edge]) }
		search := n.walker.reverse.Weigh(weigh).NewSearch()
		search.Run(n.Places[to], nil)
		left := make([]float32, n.Graph.Nodes())
		for node := range left {
			left[node] = float32(search.Cost(node))
		}
		n.walker.left[key] = left
	}
	return n.walker.left[key]
}

func (k walk) then(d Drive) walk {
	if k.run.Ordinary != d.Ordinary {
		k.shape = k.hash()
		k.run = Run{Ordinary: d.Ordinary}
	}
	k.run.MinTime += d.MinTime
	k.run.MaxTime += d.MaxTime
	k.charge += d.Charge
	k.minTime += d.MinTime
	k.distance += d.Length
	return k
}

func (k *walk) hash() uint64 {
	const prime = 0x9e3779b97f4a7c15
	return ((k.shape+1)*prime+uint64(k.run.MinTime*1e6+0.5))*prime + uint64(k.run.MaxTime*1e6+0.5)
}

// settle keeps a walk unless its node has enough of them, or one that makes it needless.
func (w *walker) settle(c *Class, at, limit int) bool {
	k := &w.walks[at]
	kept := &w.settled[k.arc.To]
	dominates := func(i int) bool {
		other := &w.walks[i]
		return other.charge <= k.charge*(1+1e-12) && other.minTime <= k.minTime*(1+1e-12) &&
			(!c.limitsDistance || other.distance <= k.distance) && (!c.timingMatters() || other.hash() == k.hash())
	}
	if len(*kept) == limit || slices.ContainsFunc(*kept, dominates) {
		return false
	}
	*kept = append(*kept, at)
	return true
}

func (w *walker) arcsOf(at int) (arcs []roads.Arc) {
	for ; w.walks[at].previous >= 0; at = w.walks[at].previous {
		arcs = append(arcs, w.walks[at].arc)
	}
	slices.Reverse(arcs)
	return arcs
}
