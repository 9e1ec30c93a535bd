package schedule

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/segment"
)

var infinity = math.Inf(1)

// Label is one way through consecutive stops. A vehicle that enters it at a time t, no later than Latest, leaves as
// the segment says and pays Cost + Slope × max(0, t − Kink). Waiting is priced only once a route is whole.
type Label struct {
	segment.Duration
	Cost        float64
	Kink, Slope float64
	// Breaks has a bit for each break taken. Labels of the same stops and breaks are equally Busy.
	Breaks uint64
	// trace is one more than the index of the last pause among the scheduler's choices, when it writes a timetable.
	trace int32
}

func (l *Label) costAt(enters float64) float64 {
	if l.Slope == 0 || enters <= l.Kink {
		return l.Cost
	}
	return l.Cost + l.Slope*(enters-l.Kink)
}

// concat appends the labels of head, a drive and tail: none if that is too late, and two if both have a kink.
func (s *Scheduler) concat(labels []Label, head *Label, travel float64, tail *Label) []Label {
	arrival := head.Ready + travel
	if arrival > tail.Latest+s.Slack {
		return labels
	}
	// The label is written in place: copying one that was just written field by field would stall the processor.
	count := len(labels)
	labels = slices.Grow(labels, 2)[:count+1]
	l := &labels[count]
	busy := head.Busy + travel
	l.Busy = busy + tail.Busy
	l.Ready = max(arrival+tail.Busy, tail.Ready)
	l.Latest = min(head.Latest, tail.Latest-busy)
	l.Cost = head.Cost + tail.Cost
	l.Kink = head.Kink
	l.Slope = head.Slope
	l.Breaks = head.Breaks | tail.Breaks
	l.trace = head.trace
	if tail.Slope > 0 {
		return addLateness(labels, arrival, busy, tail)
	}
	return labels
}

// absorb reports whether l can stand for another label with the same breaks too, and widens it where that is needed.
func (l *Label) absorb(other *Label, mayWiden bool) bool {
	if l.Ready > other.Ready {
		return false
	}
	if l.Latest >= other.Latest {
		return l.paysNoMoreThan(other)
	}
	// Where other no longer waits by the time that l ends, the two are one segment. The legs in which a break may fall
	// merge like this, which is what keeps labels few.
	continues := other.Ready-other.Busy <= l.Latest && sameCost(l.Cost, other.Cost)
	if !mayWiden || !continues || !l.hingesLike(other) {
		return false
	}
	l.Latest = other.Latest
	l.Kink = other.Kink
	l.Slope = other.Slope
	return true
}

// sameCost forgives the rounding error of adding the same prices in another order.
func sameCost(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-13*a }

// admit adds a label to labels[first:end] unless one of them can stand for it, drops those that it can stand for, and
// returns their new end.
func (s *Scheduler) admit(labels []Label, first, end int, l *Label) int {
	rivals, last := 0, 0
	for i := first; i < end; i++ {
		rival := &labels[i]
		if rival.Breaks != l.Breaks {
			continue
		}
		if rival.absorb(l, !s.tracing) {
			return end
		}
		if l.absorb(rival, !s.tracing) {
			end--
			*rival = labels[end]
			i--
			continue
		}
		if rivals == 0 || rival.Ready > labels[last].Ready {
			last = i
		}
		rivals++
	}
	switch {
	case rivals >= s.maxLabels && l.Ready < labels[last].Ready:
		labels[last] = *l
	case rivals >= s.maxLabels:
	case l == &labels[end]:
		end++
	default:
		labels[end] = *l
		end++
	}
	return end
}
