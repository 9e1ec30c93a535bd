package excerpt

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel/roads"
)

// cutMap is a map whose segments are cut where locations meet them. Its nodes are the map's vertices and then the cuts.
type cutMap struct {
	*Map
	cuts []orb.Point
	// pieces are the segments, or their parts.
	pieces []segment
	// stops holds the node of each location.
	stops []int
}

func (m *Map) cut(snaps []snap) *cutMap {
	c := &cutMap{Map: m, pieces: slices.Clone(m.segments), stops: make([]int, len(snaps))}
	onSegment := map[int32][]int{}
	for i, s := range snaps {
		onSegment[s.segment] = append(onSegment[s.segment], i)
	}
	for _, index := range slices.Sorted(maps.Keys(onSegment)) {
		// The piece at the segment's own index is always what is left of it.
		rest, locations := m.segments[index], onSegment[index]
		a, b := m.points[rest.from], m.points[rest.to]
		slices.SortStableFunc(locations, func(i, j int) int { return cmp.Compare(snaps[i].fraction, snaps[j].fraction) })
		for _, i := range locations {
			const samePlace = 0.05 // metres
			switch p := between(a, b, snaps[i].fraction); {
			case metresBetween(p, c.point(rest.from)) < samePlace:
				c.stops[i] = int(rest.from)
			case metresBetween(p, b) < samePlace:
				c.stops[i] = int(rest.to)
			default:
				c.stops[i], c.cuts = c.nodes(), append(c.cuts, p)
				c.pieces = append(c.pieces, segment{from: rest.from, to: int32(c.stops[i]), way: rest.way})
				rest.from = int32(c.stops[i])
			}
		}
		c.pieces[index] = rest
	}
	return c
}

func (c *cutMap) nodes() int { return len(c.points) + len(c.cuts) }

func (c *cutMap) point(node int32) orb.Point {
	if int(node) < len(c.points) {
		return c.points[node]
	}
	return c.cuts[int(node)-len(c.points)]
}

// link is a chain of pieces that can be driven from its first node to its last.
type link struct {
	// steps are shared with the opposite link, and are to be read backwards if reversed is set.
	steps           []roads.Arc
	reversed        bool
	metres, seconds float64
}

func (l *link) ends() (from, to int32) {
	if from, to = l.steps[0].From, l.steps[len(l.steps)-1].To; l.reversed {
		return to, from
	}
	return from, to
}

// links joins the pieces into chains, which end at junctions, at stops and between two pieces that mayJoin refuses.
// Dead ends and loops that lead to no stop are left out. The two directions of a road are next to each other.
func (c *cutMap) links(mayJoin func(a, b int32) bool) []link {
	arcs := make([]roads.Arc, 0, 2*len(c.pieces))
	for i, p := range c.pieces {
		arcs = append(arcs, roads.Arc{From: p.from, To: p.to, Edge: int32(i)}, roads.Arc{From: p.to, To: p.from, Edge: int32(i)})
	}
	w := &chainWalk{graph: roads.FromArcs(c.nodes(), arcs), spent: make([]bool, len(c.pieces)), isEnd: make([]bool, c.nodes())}
	for _, stop := range c.stops {
		w.isEnd[stop] = true
	}
	w.dropDeadEnds()
	for node := range w.isEnd {
		if live := w.live(int32(node)); len(live) != 2 || !mayJoin(live[0].Edge, live[1].Edge) {
			w.isEnd[node] = true
		}
	}

	var links []link
	steps := make([]roads.Arc, 0, len(c.pieces))
	for node, isEnd := range w.isEnd {
		for _, arc := range w.graph.Out(node) {
			if !isEnd || w.spent[arc.Edge] {
				continue
			}
			begin := len(steps)
			if steps = w.follow(steps, arc); steps[len(steps)-1].To != arc.From {
				links = c.appendLinks(links, steps[begin:])
			}
		}
	}
	return links
}

func (c *cutMap) appendLinks(links []link, steps []roads.Arc) []link {
	const kmhPerMetreASecond = 3.6
	var metres, there, back float64
	seconds := func(metres, kmh float64) float64 {
		if kmh == 0 {
			return math.Inf(1)
		}
		return metres * kmhPerMetreASecond / kmh
	}
	for _, step := range steps {
		piece, length := c.pieces[step.Edge], metresBetween(c.point(step.From), c.point(step.To))
		forward, backward := c.ways[piece.way].forward, c.ways[piece.way].backward
		if piece.from != step.From {
			forward, backward = backward, forward
		}
		metres, there, back = metres+length, there+seconds(length, forward), back+seconds(length, backward)
	}
	if !math.IsInf(there, 1) {
		links = append(links, link{steps, false, metres, there})
	}
	if !math.IsInf(back, 1) {
		links = append(links, link{steps, true, metres, back})
	}
	return links
}

// chainWalk moves over the pieces regardless of their direction.
type chainWalk struct {
	graph *roads.Graph
	// spent marks the pieces that are dropped or already in a chain.
	spent   []bool
	isEnd   []bool
	scratch []roads.Arc
}

// live returns the pieces left at a node. The result lasts until the next call.
func (w *chainWalk) live(node int32) []roads.Arc {
	w.scratch = w.scratch[:0]
	for _, arc := range w.graph.Out(int(node)) {
		if !w.spent[arc.Edge] {
			w.scratch = append(w.scratch, arc)
		}
	}
	return w.scratch
}

func (w *chainWalk) dropDeadEnds() {
	for node := range int32(len(w.isEnd)) {
		for live := w.live(node); len(live) == 1 && !w.isEnd[node]; live = w.live(node) {
			w.spent[live[0].Edge], node = true, live[0].To
		}
	}
}

func (w *chainWalk) follow(steps []roads.Arc, arc roads.Arc) []roads.Arc {
	for {
		if w.spent[arc.Edge], steps = true, append(steps, arc); w.isEnd[arc.To] {
			return steps
		}
		arc = w.live(arc.To)[0]
	}
}
