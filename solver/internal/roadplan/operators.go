package roadplan

import (
	"cmp"
	"math"
	"slices"
)

// Span is a time from Start to End.
type Span struct{ Start, End float64 }

// Always is the free time of a vehicle that needs no operator.
var Always = []Span{{math.Inf(-1), math.Inf(1)}}

// instant is an overlap so short that it is one van handing its operator to the next, with rounding error.
const instant = 1e-4

// Operators counts how many remote operators are held at each moment.
type Operators struct {
	limit        int
	starts, ends []float64
	free         []Span
}

// NewOperators returns idle operators, without number if count is nil.
func NewOperators(count *int) *Operators {
	if count == nil {
		return &Operators{limit: math.MaxInt}
	}
	return &Operators{limit: *count}
}

// Hold takes an operator for each span.
func (o *Operators) Hold(spans []Span) {
	insert := func(times []float64, time float64) []float64 {
		at, _ := slices.BinarySearch(times, time)
		return slices.Insert(times, at, time)
	}
	for _, span := range spans {
		o.starts = insert(o.starts, span.Start)
		o.ends = insert(o.ends, span.End)
	}
}

// Release gives back the spans of an earlier Hold.
func (o *Operators) Release(spans []Span) {
	remove := func(times []float64, time float64) []float64 {
		at, _ := slices.BinarySearch(times, time)
		return slices.Delete(times, at, at+1)
	}
	for _, span := range spans {
		o.starts = remove(o.starts, span.Start)
		o.ends = remove(o.ends, span.End)
	}
}

// Free returns the times at which an operator is free, in order. They last until the next call.
func (o *Operators) Free() []Span { return o.below(o.limit) }

// Suffice reports whether no more operators are ever held than there are.
func (o *Operators) Suffice() bool { return o.limit >= len(o.starts) || len(o.below(o.limit+1)) == 1 }

// below returns the times at which fewer than this many operators are held.
func (o *Operators) below(count int) []Span {
	if count == 0 {
		return nil
	}
	// The count is reached at the i-th start if no more than i+1-count spans have ended by then.
	o.free = append(o.free[:0], Always[0])
	for i := count - 1; i < len(o.starts); i++ {
		start, end := o.starts[i], o.ends[i+1-count]
		if end-start <= instant {
			continue
		}
		if last := &o.free[len(o.free)-1]; start > last.Start {
			last.End = start
			o.free = append(o.free, Span{end, math.Inf(1)})
		} else {
			last.Start = end
		}
	}
	return o.free
}

// Union sorts spans and joins those that overlap. The result is never nil.
func Union(spans []Span) []Span {
	joined := []Span{}
	byStart := func(a, b Span) int { return cmp.Compare(a.Start, b.Start) }
	for _, span := range slices.SortedFunc(slices.Values(spans), byStart) {
		if last := len(joined) - 1; last >= 0 && span.Start <= joined[last].End {
			joined[last].End = max(joined[last].End, span.End)
		} else {
			joined = append(joined, span)
		}
	}
	return joined
}
