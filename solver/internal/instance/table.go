package instance

import (
	"math"

	"github.com/lastleg/lastleg/internal/travel"
)

// Table gives a measure of the leg between any two nodes, which is +Inf where there is no way.
// Tables that differ only by a factor share their memory.
type Table struct {
	*grid
	// Scale turns the unscaled values of Raw and Rows into the measure. It is positive.
	Scale float64
}

// At returns the measure of one leg.
func (t Table) At(from, to int32) float64 {
	if t.out != nil {
		return t.out[int(from)*t.size+int(to)] * t.Scale
	}
	return t.compute(from, to) * t.Scale
}

// Into is At, read from the row of the destination, which stays in the cache while a place for it is sought.
func (t Table) Into(to, from int32) float64 { return t.RawInto(to, from) * t.Scale }

// Shares reports whether two tables differ only in Scale.
func (t Table) Shares(other Table) bool { return t.grid == other.grid }

// blend weighs the parts of a leg.
type blend struct {
	profile                  *travel.Profile
	distance, duration, cost float64
}

// grid holds a blend's value for every pair of nodes, or computes it on demand when that would take too much memory.
type grid struct {
	size int
	// out[i*size+j] and in[j*size+i] are both the leg from i to j. They are one slice when the grid is symmetric.
	out, in   []float64
	symmetric bool
	blend     blend
	locations []int32
}

// Raw returns the unscaled measure of one leg.
func (g *grid) Raw(from, to int32) float64 {
	if g.out != nil {
		return g.out[int(from)*g.size+int(to)]
	}
	return g.compute(from, to)
}

// RawInto is Raw(from, to), read from the same memory as the other legs into to.
func (g *grid) RawInto(to, from int32) float64 {
	if g.in != nil {
		return g.in[int(to)*g.size+int(from)]
	}
	return g.compute(from, to)
}

// Stored reports whether Rows is available.
func (g *grid) Stored() bool { return g.out != nil }

// Symmetric reports whether every leg is known to measure the same in both directions.
func (g *grid) Symmetric() bool { return g.symmetric }

// Rows returns the unscaled legs into and out of a node, indexed by the other node.
func (g *grid) Rows(node int32) (into, outOf []float64) {
	first := int(node) * g.size
	return g.in[first : first+g.size], g.out[first : first+g.size]
}

func (g *grid) compute(from, to int32) (value float64) {
	b := &g.blend
	if i, j := int(g.locations[from]), int(g.locations[to]); i != None && j != None {
		distance, duration := b.profile.Leg(i, j)
		if distance > math.MaxFloat64 {
			return distance
		}
		value = b.distance*distance + b.duration*duration
		if b.cost != 0 {
			value += b.cost * b.profile.Cost(i, j)
		}
	}
	return value
}

// store fills the grid and returns the number of cells that it took.
func (g *grid) store(leg func(from, to int32) float64) int {
	n := g.size
	out := make([]float64, n*n)
	for i := range n {
		last := n
		if g.symmetric {
			last = i + 1
		}
		for j := range last {
			out[i*n+j] = leg(int32(i), int32(j))
		}
	}
	if g.symmetric {
		mirror(out, out, n, false)
	} else {
		g.symmetric = isSymmetric(out, n)
	}
	if !g.symmetric {
		g.out = out
		g.in = make([]float64, n*n)
		mirror(g.in, out, n, true)
		return 2 * n * n
	}
	g.out = out
	g.in = out
	return n * n
}

// mirror transposes the lower triangle, or the whole square, in blocks that stay in the cache.
func mirror(target, source []float64, n int, whole bool) {
	const block = 32
	for top := 0; top < n; top += block {
		for left := 0; left < n && (whole || left <= top); left += block {
			for i := top; i < min(top+block, n); i++ {
				for j := left; j < min(left+block, n) && (whole || j < i); j++ {
					target[j*n+i] = source[i*n+j]
				}
			}
		}
	}
}

func isSymmetric(cells []float64, n int) bool {
	for i := range n {
		for j := range i {
			if cells[i*n+j] != cells[j*n+i] {
				return false
			}
		}
	}
	return true
}
