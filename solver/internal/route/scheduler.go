package route

import (
	"math"
	"math/bits"

	"github.com/lastleg/lastleg/solver/internal/instance"
)

const (
	// mostLabels bounds the timetables kept at one stop. Past it the latest are dropped, which can only miss a
	// timetable, never invent one.
	mostLabels = 96
	// mostUnorderedBreaks is how many breaks may come in any order. More are taken by the close of their windows.
	mostUnorderedBreaks = 4
	// faultRate prices a second past a hard window, and faultCost a missed break, in a lenient timetable.
	faultRate, faultCost = 1e6, 1e12
)

// scheduler finds the cheapest timetable of a route by labelling: when to begin, which windows to use, and where to
// take the breaks.
type scheduler struct {
	in *instance.Instance
	// restsAtStops puts a break before its leg, as on a road network, rather than anywhere in it.
	restsAtStops bool

	scheduleMode
	v              *Vehicle
	stops          []int32
	aboard         []float64
	labels, next   []label
	choices        []choice
	driving, setup float64
}

type scheduleMode struct {
	slack float64
	// tracing records the choices, and breaks ties in cost.
	tracing bool
	// lenient finds a timetable for a route that has none, by breaking as few rules as it can.
	lenient bool
	// breakBefore pins breaks: it maps a break's index to that of the stop that it must come just before.
	breakBefore map[int]int
}

// outcome is a whole timetable.
type outcome struct {
	cost, duration, begins float64
	breaks                 int
	choice                 int32
}

// run returns the best timetable. Its cost is that of waiting, breaks, setup and lateness.
func (s *scheduler) run(v *Vehicle, stops []int32, aboard []float64, mode scheduleMode) (best outcome, found bool) {
	s.v, s.stops, s.aboard, s.scheduleMode, s.choices = v, stops, aboard, mode, s.choices[:0]
	first := label{from: v.Earliest, to: infinity, ready: max(v.Earliest, tripRelease(s.in, stops, 0)), choice: instance.None}
	if v.pinned || !s.tracing && v.Rates.Idling() == 0 && v.MaxDuration == infinity {
		first.to = first.from // Nothing is gained by beginning later.
	}
	s.labels = append(s.labels[:0], first)
	for i := 1; i < len(stops) && len(s.labels) > 0; i++ {
		s.driving, s.setup = s.leg(i)
		s.next = s.next[:0]
		for j := range s.labels {
			s.drive(s.labels[j], s.labels[j].ready, i)
		}
		s.labels, s.next = s.next, s.labels
	}
	for _, l := range s.labels {
		if o, ok := s.finish(l); ok && (!found || o.better(best)) {
			best, found = o, true
		}
	}
	return best, found
}

// leg returns the driving to the stop at this index, and the setup there.
func (s *scheduler) leg(i int) (driving, setup float64) {
	if driving = s.v.Travel.At(s.stops[i-1], s.stops[i]); s.lenient && driving == infinity {
		driving = 0
	}
	return driving, s.in.SetupAfter(s.v.Vehicle, s.stops[i-1], s.stops[i])
}

// drive extends a label along the leg to stop i, with each set of further breaks. unrested is when it would be free
// had it never waited for a break's window: the driving can fill that wait.
func (s *scheduler) drive(l label, unrested float64, i int) {
	arrived := l
	if s.restsAtStops {
		unrested = l.ready
	}
	arrived.busy, arrived.ready = l.busy+s.driving, max(unrested+s.driving, l.ready)
	s.serve(&arrived, i)
	if s.stops[i-1] == s.in.Open || s.stops[i] == s.in.Open {
		return
	}
	for b := range s.v.Breaks {
		rule := &s.v.Breaks[b]
		if l.taken&(1<<b) != 0 || !s.mayRest(b, i) {
			continue
		}
		for w, window := range rule.Windows {
			if _, pinned := s.breakBefore[b]; pinned && s.lenient && w == len(rule.Windows)-1 {
				window.Close = infinity
			}
			if rested := l; rested.startBy(window.Close, s.slack) {
				length := rule.Spec.Duration
				rested.busy, rested.ready = l.busy+length, max(l.ready, window.Open)+length
				rested.cost, rested.taken = l.cost+length*s.v.Rates.Resting(), l.taken|1<<b
				s.choose(&rested, i, b, window.Open)
				s.drive(rested, unrested+length, i)
			}
		}
		if len(s.v.Breaks) > mostUnorderedBreaks && s.breakBefore == nil && rule.Close()+s.slack >= l.ready {
			break
		}
	}
}

func (s *scheduler) mayRest(b, i int) bool {
	if before, pinned := s.breakBefore[b]; pinned && (before != i || s.lenient) {
		return before == i
	}
	limit := s.v.Breaks[b].MaxLoad
	for kind, most := range limit {
		if s.aboard[(i-1)*len(limit)+kind] > most {
			return false
		}
	}
	return true
}

func (s *scheduler) choose(l *label, stop, rest int, opens float64) {
	if s.tracing {
		s.choices = append(s.choices, choice{l.choice, int32(stop), int32(rest), opens})
		l.choice = int32(len(s.choices) - 1)
	}
}

// serve extends a label that has arrived at stop i through each window that it can use.
func (s *scheduler) serve(arrived *label, i int) {
	node := &s.in.Nodes[s.stops[i]]
	for w, window := range node.Windows {
		rate := 0.0
		if w == len(node.Windows)-1 {
			if rate = node.LateRate; s.lenient && window.Close < infinity {
				rate, window.Close = faultRate, infinity
			}
		}
		l := *arrived
		if !l.startBy(window.Close, s.slack) {
			continue
		}
		l.ready = max(l.ready, window.Open)
		s.choose(&l, i, instance.None, window.Open)
		if rate > 0 {
			// Beginning later than the kink makes this stop later, so the family splits there.
			l.cost += rate * max(0, l.ready-node.Due)
			if kink := max(l.from, max(l.ready, node.Due)-l.busy); kink < l.to {
				later := l
				later.from, later.cost, later.slope, later.ready = kink, l.costAt(kink), l.slope+rate, max(l.ready, kink+l.busy)
				if l.to = kink; later.slope <= s.v.Rates.Idling() || s.v.MaxDuration < infinity {
					s.leave(&later, i)
				}
			}
		}
		if s.leave(&l, i); l.to >= arrived.to && rate == 0 {
			return // A later window would only wait longer.
		}
	}
}

// leave finishes stop i, and keeps the label unless it has missed a break or another is better.
func (s *scheduler) leave(l *label, i int) {
	service := s.setup + s.v.Service[s.stops[i]]
	l.cost += s.setup * s.v.Rates.Serving()
	if l.busy, l.ready = l.busy+service, l.ready+service; s.in.Nodes[s.stops[i]].Kind == instance.Reload {
		l.ready = max(l.ready, tripRelease(s.in, s.stops, i))
	}
	for b := range s.v.Breaks {
		if before, pinned := s.breakBefore[b]; l.taken&(1<<b) == 0 &&
			(pinned && before == i || !s.lenient && l.ready > s.v.Breaks[b].Close()+s.slack) {
			return
		}
	}
	idling, kept, latest := s.v.Rates.Idling(), 0, 0
	for j := range s.next {
		if s.next[j].dominates(l, idling) {
			return
		}
	}
	for j := range s.next {
		if !l.dominates(&s.next[j], idling) {
			if s.next[kept] = s.next[j]; s.next[kept].ready > s.next[latest].ready {
				latest = kept
			}
			kept++
		}
	}
	if s.next = s.next[:kept]; kept < mostLabels {
		s.next = append(s.next, *l)
	} else if l.ready < s.next[latest].ready {
		s.next[latest] = *l
	}
}

// finish picks the best beginning for a label at the route's end.
func (s *scheduler) finish(l label) (outcome, bool) {
	v, finishBy, longest := s.v, s.v.Latest, s.v.MaxDuration
	if s.lenient {
		finishBy, longest = max(finishBy, l.ready), max(longest, max(l.busy, l.ready-l.to))
	}
	for b := range v.Breaks {
		if rule := &v.Breaks[b]; l.taken&(1<<b) != 0 {
			continue
		} else if !rule.Spec.Always && l.ready <= rule.Close()+s.slack {
			finishBy = min(finishBy, rule.Close())
		} else if l.cost += faultCost; !s.lenient {
			return outcome{}, false
		}
	}
	soonest := max(l.from, l.ready-longest)
	if !l.startBy(finishBy, s.slack) || l.busy > longest+s.slack || soonest > l.to+s.slack {
		return outcome{}, false
	}
	begins := min(soonest, l.to)
	if l.slope <= v.Rates.Idling() {
		begins = min(max(soonest, l.ready-l.busy), l.to)
	}
	waiting := max(0, l.ready-l.busy-begins)
	return outcome{l.costAt(begins) + waiting*v.Rates.Idling(), l.busy + waiting, begins, bits.OnesCount64(l.taken), l.choice}, true
}

// better ranks timetables by cost, then duration, then beginning, and then by the breaks taken.
func (o outcome) better(other outcome) bool {
	const instant = 1e-6
	switch {
	case math.Abs(o.cost-other.cost) > 1e-12*max(o.cost, other.cost):
		return o.cost < other.cost
	case math.Abs(o.duration-other.duration) > instant:
		return o.duration < other.duration
	case math.Abs(o.begins-other.begins) > instant:
		return o.begins < other.begins
	}
	return o.breaks < other.breaks
}
