package schedule

import (
	"context"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
)

// A plan that was edited by hand may say in which legs its breaks are, and may have no valid timetable.

// faultRate prices a second past a hard window, and faultCost a missed break, in a lenient timetable.
const faultRate, faultCost = 1e6, 1e12

// Pin keeps some breaks in given legs. legOf maps a break's number to the index of its leg. With lenient, such a break
// may start after its last window, and whatever the load.
func (b *Breaks) Pin(r *Route, legOf map[int]int, lenient bool) {
	if b == nil || len(legOf) == 0 {
		return
	}
	relaxed := *b
	relaxed.list = slices.Clone(b.list)
	free := b.all
	for index, leg := range legOf {
		free &^= 1 << index
		r.Legs[leg].Compulsory |= 1 << index
		if lenient {
			relaxed.list[index].Windows = withoutLastEnd(b.list[index].Windows)
		}
	}
	unpinned := relaxed.pausesOf(free, free)
	for i := range r.Legs {
		leg := &r.Legs[i]
		pauses, allowed := unpinned, uint64(0)
		for _, pause := range leg.Pauses {
			allowed |= pause.Set
		}
		if lenient {
			allowed |= leg.Compulsory
		}
		if leg.Compulsory != 0 {
			pauses = relaxed.pausesOf(free|leg.Compulsory, free|leg.Compulsory)
		}
		for p := 0; p < len(pauses) && lenient && leg.Compulsory != 0; p++ {
			pauses[p].needs = 0 // An earlier break may have been missed.
		}
		leg.Pauses = slices.DeleteFunc(slices.Clone(pauses), func(pause Pause) bool {
			return pause.Set&^allowed != 0 || pause.Set&leg.Compulsory != leg.Compulsory
		})
	}
}

// LenientTimetable returns a timetable for a route that has no valid one, which breaks the rules as little as it can.
// It may change the route. It returns nil if the context ends.
func (s *Scheduler) LenientTimetable(ctx context.Context, r *Route) []Event {
	for i := range r.Stops {
		node := *r.Stops[i].Node
		if node.Close < infinity {
			node.Windows = withoutLastEnd(node.Windows)
			node.Close = infinity
			node.LateRate = faultRate
			r.Stops[i].Node = &node
		}
	}
	end := s.Shift.End()
	if end.Latest < infinity {
		end.priceLateness(end.Latest, faultRate)
		end.Latest = infinity
	}
	s.lenient = true
	return s.timetable(ctx, r, end)
}

func withoutLastEnd(windows []instance.Window) []instance.Window {
	windows = slices.Clone(windows)
	windows[len(windows)-1].Close = infinity
	return windows
}
