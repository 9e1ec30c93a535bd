package instance

import (
	"cmp"
	"slices"
)

const leafSize = 8

// kdTree is implicit: a range of order is split at its middle, and splits[middle] says by which plane.
type kdTree struct {
	points [][3]float64
	order  []int32
	splits []plane
}

type plane struct {
	axis  int
	level float64
}

func newKDTree(points [][3]float64) *kdTree {
	t := &kdTree{points: points, order: make([]int32, len(points)), splits: make([]plane, len(points))}
	for i := range t.order {
		t.order[i] = int32(i)
	}
	t.split(0, len(points))
	return t
}

func (t *kdTree) split(low, high int) {
	if high-low <= leafSize {
		return
	}
	part, middle := t.order[low:high], (low+high)/2
	axis := t.widestAxis(part)
	slices.SortFunc(part, func(a, b int32) int {
		return cmp.Or(cmp.Compare(t.points[a][axis], t.points[b][axis]), int(a-b))
	})
	t.splits[middle] = plane{axis, t.points[t.order[middle]][axis]}
	t.split(low, middle)
	t.split(middle, high)
}

func (t *kdTree) widestAxis(part []int32) (widest int) {
	low, high := t.points[part[0]], t.points[part[0]]
	for _, i := range part {
		for axis, level := range t.points[i] {
			low[axis] = min(low[axis], level)
			high[axis] = max(high[axis], level)
		}
	}
	for axis := range low {
		if high[axis]-low[axis] > high[widest]-low[widest] {
			widest = axis
		}
	}
	return widest
}

// collect offers the points nearest to one of the tree's own.
func (t *kdTree) collect(centre int32, found *nearest) { t.visit(0, len(t.order), centre, found) }

func (t *kdTree) visit(low, high int, centre int32, found *nearest) {
	p := &t.points[centre]
	if high-low <= leafSize {
		for _, i := range t.order[low:high] {
			if q := &t.points[i]; i != centre {
				x, y, z := p[0]-q[0], p[1]-q[1], p[2]-q[2]
				found.offer(i, x*x+y*y+z*z)
			}
		}
		return
	}
	middle := (low + high) / 2
	near, far := [2]int{low, middle}, [2]int{middle, high}
	offset := p[t.splits[middle].axis] - t.splits[middle].level
	if offset >= 0 {
		near, far = far, near
	}
	t.visit(near[0], near[1], centre, found)
	if offset*offset < found.reach() {
		t.visit(far[0], far[1], centre, found)
	}
}
