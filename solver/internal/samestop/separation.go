package samestop

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/mip"
)

// addCuts adds the cuts that a solution breaks. An order that is served in full needs a flow of 1 from the start, along
// the legs, to the places that serve it, and a minimum cut shows where that fails.
func (r *relaxation) addCuts(values []float64) (added bool) {
	const minViolation, maxPerSet = 1e-3, 3
	sink := r.end + 1
	sets := [][]bool{}
	for order := range int32(r.orders) {
		f := newFlow(sink + 1)
		served := 0.0
		for i, value := range values {
			switch c := &r.columns[i]; {
			case value < 1e-9 || c.to == none:
			case c.from != none:
				f.connect(c.from, c.to, value)
			case slices.Contains(c.orders, order):
				f.connect(c.to, sink, value)
				served += value
			}
		}
		inside, flow := f.minimumCut(r.start, sink)
		alike := 0
		for _, set := range sets {
			if slices.Equal(set, inside) {
				alike++
			}
		}
		if flow < served-minViolation && alike < maxPerSet {
			r.addCut(cut{inside[:sink], order})
			sets = append(sets, inside)
			added = true
		}
	}
	return added
}

func (r *relaxation) addCut(c cut) {
	var terms []mip.Term
	for i := range r.columns {
		if value := c.coefficient(&r.columns[i]); value != 0 {
			terms = append(terms, mip.Term{Index: i, Value: value})
		}
	}
	r.model.AddRow(0, mip.Inf, terms...)
	r.cuts = append(r.cuts, c)
}

// flow is a residual graph. Arcs come in pairs, so that arc^1 is the reverse of arc.
type flow struct {
	into [][]int
	tail []int
	room []float64
}

func newFlow(vertices int) *flow { return &flow{into: make([][]int, vertices)} }

func (f *flow) connect(from, to int, room float64) {
	f.into[to] = append(f.into[to], len(f.tail))
	f.into[from] = append(f.into[from], len(f.tail)+1)
	f.tail = append(f.tail, from, to)
	f.room = append(f.room, room, 0)
}

// minimumCut returns the most that can flow, and the smallest set around the sink into which no more can.
func (f *flow) minimumCut(source, sink int) (inside []bool, total float64) {
	onward := make([]int, len(f.into))
	for {
		inside = make([]bool, len(f.into))
		inside[sink] = true
		for queue := []int{sink}; len(queue) > 0 && !inside[source]; queue = queue[1:] {
			for _, arc := range f.into[queue[0]] {
				if from := f.tail[arc]; !inside[from] && f.room[arc] > 1e-9 {
					inside[from] = true
					queue = append(queue, from)
					onward[from] = arc
				}
			}
		}
		if !inside[source] {
			return inside, total
		}
		amount := infinity
		for at := source; at != sink; at = f.tail[onward[at]^1] {
			amount = min(amount, f.room[onward[at]])
		}
		for at := source; at != sink; at = f.tail[onward[at]^1] {
			f.room[onward[at]] -= amount
			f.room[onward[at]^1] += amount
		}
		total += amount
	}
}
