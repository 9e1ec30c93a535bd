package roadmap

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/internal/travel/osm"
)

// boxTree is a packed R-tree (Kamel and Faloutsos, "On Packing R-trees"). Its items should lie along a Hilbert curve.
type boxTree struct {
	// Nodes has the items, then a node for each run of fanOut of those, and so on up to the root.
	Nodes []boxNode
	// Levels says where each level begins in Nodes, and where the last ends.
	Levels []int32
}

type boxNode struct {
	osm.Box
	// Rank is the least of those below, so that a view from afar can pass over all that is minor.
	Rank int32
}

const fanOut = 8

func newBoxTree(items []boxNode) boxTree {
	t := boxTree{Nodes: items, Levels: []int32{0, int32(len(items))}}
	for level := items; len(level) > 1; {
		begin := len(t.Nodes)
		for children := range slices.Chunk(level, fanOut) {
			parent := children[0]
			for _, child := range children[1:] {
				parent = boxNode{parent.Union(child.Box), min(parent.Rank, child.Rank)}
			}
			t.Nodes = append(t.Nodes, parent)
		}
		level = t.Nodes[begin:]
		t.Levels = append(t.Levels, int32(len(t.Nodes)))
	}
	return t
}

func (t *boxTree) root() boxNode { return t.Nodes[len(t.Nodes)-1] }

// children returns a run of one level, and the index within the level at which it begins.
func (t *boxTree) children(level int, parent int32) (nodes []boxNode, first int32) {
	first = parent * fanOut
	begin := t.Levels[level] + first
	return t.Nodes[begin:min(begin+fanOut, t.Levels[level+1])], first
}

// within visits, in order, the items up to some rank that meet a box.
func (t *boxTree) within(box osm.Box, rank int32, visit func(item int32)) {
	var descend func(level int, parent int32)
	descend = func(level int, parent int32) {
		nodes, first := t.children(level, parent)
		for i, node := range nodes {
			switch {
			case node.Rank > rank || !node.Meets(box):
			case level == 0:
				visit(first + int32(i))
			default:
				descend(level-1, first+int32(i))
			}
		}
	}
	descend(len(t.Levels)-2, 0)
}

// near visits the items around a position, roughly the nearest first. Visit returns the metres beyond which no item
// matters any more.
func (t *boxTree) near(at osm.Coord, visit func(item int32) (reach float64)) {
	type child struct {
		index  int32
		metres float64
	}
	shrink := at.Shrink()
	reach := math.Inf(1)
	var descend func(level int, parent int32)
	descend = func(level int, parent int32) {
		nodes, first := t.children(level, parent)
		children := make([]child, 0, fanOut)
		for i, node := range nodes {
			east, north := at.Towards(node.Nearest(at), shrink)
			children = append(children, child{first + int32(i), math.Sqrt(east*east + north*north)})
		}
		slices.SortFunc(children, func(a, b child) int { return cmp.Compare(a.metres, b.metres) })
		for _, c := range children {
			switch {
			case c.metres > reach:
				return
			case level == 0:
				reach = visit(c.index)
			default:
				descend(level-1, c.index)
			}
		}
	}
	descend(len(t.Levels)-2, 0)
}

// alongHilbertCurve orders items so that neighbours in the list are neighbours on the map.
func alongHilbertCurve[T any](items []T, position func(*T) osm.Coord) []*T {
	type keyed struct {
		key   uint64
		index int
	}
	keys := make([]keyed, len(items))
	for i := range items {
		keys[i] = keyed{hilbertKey(position(&items[i])), i}
	}
	slices.SortFunc(keys, func(a, b keyed) int { return cmp.Or(cmp.Compare(a.key, b.key), a.index-b.index) })
	ordered := make([]*T, len(items))
	for i, k := range keys {
		ordered[i] = &items[k.index]
	}
	return ordered
}

// hilbertKey numbers the quadrant at each scale, and turns the plane so that the curve joins up within it.
func hilbertKey(at osm.Coord) (key uint64) {
	x := uint32(at.Lon) + 1<<31
	y := uint32(at.Lat) + 1<<31
	for bit := 31; bit >= 8; bit-- {
		east := x >> bit & 1
		north := y >> bit & 1
		key = key<<2 | uint64(3*east^north)
		if north == 0 && east == 1 {
			x, y = ^y, ^x
		} else if north == 0 {
			x, y = y, x
		}
	}
	return key
}
