package mip

import (
	"cmp"
	"slices"
)

// pending holds the columns and rows that HiGHS has not seen. It rebuilds its matrix on every addition, so they are
// sent together: the columns first, with their terms in older rows, and then the rows with all other terms.
type pending struct {
	costs   []float64
	columns vectors
	rows    vectors
}

// vectors are columns or rows with their bounds.
type vectors struct {
	lower, upper []float64
	terms        [][]Term
}

func (v *vectors) add(lower, upper float64, terms []Term) {
	v.lower = append(v.lower, lower)
	v.upper = append(v.upper, upper)
	v.terms = append(v.terms, terms)
}

func (p *pending) addColumn(column Column, index, rows int) {
	sentRows := rows - len(p.rows.terms)
	var own []Term
	for _, term := range column.Terms {
		if row := term.Index - sentRows; row >= 0 {
			p.rows.terms[row] = append(p.rows.terms[row], Term{index, term.Value})
		} else {
			own = append(own, term)
		}
	}
	p.costs = append(p.costs, column.Cost)
	p.columns.add(column.Lower, column.Upper, own)
}

func (p *pending) addRow(lower, upper float64, terms []Term) {
	p.rows.add(lower, upper, slices.Clone(terms))
}

// arguments puts the vectors into HiGHS's memory in compressed form, and returns the arguments that adding columns and
// adding rows have in common.
func (v *vectors) arguments(in *instance) []uint64 {
	var starts, indices []int
	var values []float64
	for _, terms := range v.terms {
		starts = append(starts, len(indices))
		slices.SortStableFunc(terms, func(a, b Term) int { return cmp.Compare(a.Index, b.Index) })
		for i, term := range terms {
			if i > 0 && term.Index == terms[i-1].Index {
				values[len(values)-1] += term.Value
			} else {
				indices = append(indices, term.Index)
				values = append(values, term.Value)
			}
		}
	}
	return []uint64{
		in.putFloats(v.lower), in.putFloats(v.upper), uint64(len(indices)), in.putInts(starts), in.putInts(indices),
		in.putFloats(values),
	}
}

func (m *Model) flush() {
	in := m.highs
	p := m.pending
	m.pending = pending{}
	if count := len(p.costs); count > 0 {
		in.do("Highs_addCols", append([]uint64{uint64(count), in.putFloats(p.costs)}, p.columns.arguments(in)...)...)
		in.release()
	}
	if count := len(p.rows.terms); count > 0 {
		in.do("Highs_addRows", append([]uint64{uint64(count)}, p.rows.arguments(in)...)...)
		in.release()
	}
}
