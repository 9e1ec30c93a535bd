package linked

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
)

// greatest bounds every rounded number, so that the sum of two fits an int32.
const greatest = 1e9

// scale turns a measure into whole units. Where a rule depends on it, it is a power of ten: data given in decimals
// is then exact, and a window or a capacity that is just met stays so.
type scale float64

// decimalScale returns the finest power of ten at which this value is at most greatest.
func decimalScale(value float64) scale {
	return scale(math.Pow(10, math.Floor(math.Log10(greatest/max(value, 1e-9)))))
}

// floatError is the share of a value that up and down put down to floating point.
const floatError = 1e-14

func (s scale) up(value float64) int32 {
	return int32(math.Ceil(min(max(0, value)*float64(s)*(1-floatError), greatest+1)))
}

func (s scale) down(value float64) int32 {
	return int32(math.Floor(min(max(-1, value*float64(s)*(1+floatError)), greatest)))
}

// row holds a value for each site. Its length lets any id index it without a check.
type row = [1 << 16]int32

// table holds the rounded legs between sites. Sites are the tasks and then a depot for each type, which stands for its
// start as the origin of a leg and for its end as the destination.
type table struct {
	sites int
	// out and in are one slice when the table is symmetric.
	out, in []int32
}

func (t *table) from(site id) *row { return (*row)(t.out[int(site)*t.sites:]) }
func (t *table) into(site id) *row { return (*row)(t.in[int(site)*t.sites:]) }

func (t *table) at(from, to id) int32 { return t.out[int(from)*t.sites+int(to)] }

func newTable(legs instance.Table, vehicles []*instance.Vehicle, tasks int, s scale) *table {
	t := &table{sites: tasks + len(vehicles)}
	s *= scale(legs.Scale)
	var starts, ends []int32
	for _, v := range vehicles {
		starts = append(starts, v.Start)
		ends = append(ends, v.End)
	}
	fill := func(depots, otherDepots []int32, side int) []int32 {
		cells := make([]int32, t.sites*t.sites+len(row{}))
		for site := range t.sites {
			node := int32(site)
			if site >= tasks {
				node = depots[site-tasks]
			}
			var raw [2][]float64
			raw[0], raw[1] = legs.Rows(node)
			rounded := cells[site*t.sites:][:t.sites]
			for other, leg := range raw[side][:tasks] {
				rounded[other] = s.up(leg)
			}
			for i, depot := range otherDepots {
				rounded[tasks+i] = noLeg
				if site < tasks {
					rounded[tasks+i] = s.up(raw[side][depot])
				}
			}
		}
		return cells
	}
	t.out = fill(starts, ends, 1)
	t.in = t.out
	if !legs.Symmetric() || !slices.Equal(starts, ends) {
		t.in = fill(ends, starts, 0)
	}
	return t
}

// longestLeg returns the greatest measure of a leg that a route could hold.
func longestLeg(legs instance.Table, vehicles []*instance.Vehicle, tasks int) (longest float64) {
	for task := range int32(tasks) {
		into, outOf := legs.Rows(task)
		for _, leg := range outOf[:tasks] {
			if leg > longest {
				longest = leg
			}
		}
		for _, v := range vehicles {
			longest = max(longest, into[v.Start], outOf[v.End])
		}
	}
	return longest * legs.Scale
}
