package schedule

// The most labels that a stop keeps for one set of breaks. Past that the latest are dropped, which can only miss a
// timetable, never invent one. A timetable keeps more than a search, so that it finds whatever the search has found.
const maxSearchLabels, maxTimetableLabels = 96, 1024

// Scheduler holds scratch space, so each thread needs its own. Set Shift and Slack before each use.
type Scheduler struct {
	Shift *Shift
	// Slack is the rounding error, in seconds, that a comparison of times forgives.
	Slack float64
	// BreaksAtStops puts a break before its leg, as on a road network, rather than anywhere in it.
	BreaksAtStops bool

	mode
	paused              Label
	visits, over, whole []Label
	heads, next         []Label
	choices             []choice
	// leg is the index of the leg that a run has reached.
	leg int
}

// mode is how the scheduler departs from pricing for a search.
type mode struct {
	maxLabels int
	// thorough keeps the late beginnings that only a longest duration can make worth while.
	thorough bool
	// breaksTies fills in the whole Outcome, and tracing records the pauses for a fixed beginning.
	breaksTies, tracing bool
	// lenient lets a route miss breaks and last too long.
	lenient bool
}

var searching = mode{maxLabels: maxSearchLabels}

// NewScheduler returns a scheduler without a shift.
func NewScheduler(breaksAtStops bool) Scheduler {
	return Scheduler{BreaksAtStops: breaksAtStops, mode: searching}
}

// Leg is the way between two stops.
type Leg struct {
	// Travel is finite.
	Travel float64
	// Pauses are the ways to take breaks in it, and Compulsory has a bit for each break that must be.
	Pauses     []Pause
	Compulsory uint64
}

// Forward appends to labels those of a route's head that goes on by a leg and a stop. heads may be part of labels.
func (s *Scheduler) Forward(labels, heads []Label, leg *Leg, stop *Stop) []Label {
	first, visits := len(labels), s.offers(stop)
	if leg.Compulsory == 0 {
		labels = s.concatAll(labels, heads, leg.Travel, visits)
	}
	if len(leg.Pauses) > 0 {
		labels = s.concatAll(labels, s.pauseAfter(heads, leg), 0, visits)
	}
	kept := first
	for i := first; i < len(labels); i++ {
		l := &labels[i]
		if breaks := s.Shift.Breaks; breaks != nil && !s.lenient && l.Ready > breaks.deadline(l.Breaks)+s.Slack {
			continue
		}
		if !s.thorough {
			l.trimLateness(s.Shift.Idling)
		}
		kept = s.admit(labels, first, kept, l)
	}
	return labels[:kept]
}

// Backward appends to labels those of a stop and a leg before a route's tail. tails may be part of labels.
func (s *Scheduler) Backward(labels []Label, stop *Stop, leg *Leg, tails []Label) []Label {
	first, visits := len(labels), s.offers(stop)
	labels = s.concatAll(labels, visits, leg.Travel, tails)
	if len(leg.Pauses) > 0 {
		labels = s.concatAll(labels, visits, 0, s.pauseBefore(leg, tails))
	}
	kept := first
	for i := first; i < len(labels); i++ {
		if breaks := s.Shift.Breaks; breaks == nil || !breaks.missedByTail(&labels[i], s.Slack) {
			kept = s.admit(labels, first, kept, &labels[i])
		}
	}
	return labels[:kept]
}

// Join returns the outcome of the route that is a head, a leg and a tail.
func (s *Scheduler) Join(heads []Label, leg *Leg, tails []Label) Outcome {
	whole := s.whole[:0]
	if leg.Compulsory == 0 {
		whole = s.concatAll(whole, heads, leg.Travel, tails)
	}
	if len(leg.Pauses) > 0 {
		whole = s.concatAll(whole, s.pauseAfter(heads, leg), 0, tails)
	}
	s.whole = whole
	best := Outcome{Cost: infinity, unlimited: infinity}
	for i := range whole {
		s.finish(&whole[i], &best)
	}
	return best
}

// concatAll appends the labels of each head with each tail that takes none of its breaks again.
func (s *Scheduler) concatAll(labels, heads []Label, travel float64, tails []Label) []Label {
	for i := range heads {
		for j := range tails {
			if heads[i].Breaks&tails[j].Breaks == 0 {
				labels = s.concat(labels, &heads[i], travel, &tails[j])
			}
		}
	}
	return labels
}

// pauseAfter returns, in scratch space, the labels of each head with the leg and each pause that may follow.
func (s *Scheduler) pauseAfter(heads []Label, leg *Leg) []Label {
	over := s.over[:0]
	for i := range heads {
		head := &heads[i]
		for p := range leg.Pauses {
			pause := &leg.Pauses[p]
			if !pause.follows(head.Breaks) || head.Ready > pause.Latest+s.Slack {
				continue
			}
			over = s.concat(over, head, 0, s.pauseLabel(pause, leg.Travel))
			if s.tracing {
				s.choose(&over[len(over)-1], pause)
			}
		}
	}
	s.over = over
	return over
}

// pauseBefore returns, in scratch space, the labels of the leg with each pause before each tail.
func (s *Scheduler) pauseBefore(leg *Leg, tails []Label) []Label {
	over := s.over[:0]
	for i := range tails {
		tail := &tails[i]
		for p := range leg.Pauses {
			if pause := &leg.Pauses[p]; pause.Set&tail.Breaks == 0 && pause.Ready <= tail.Latest+s.Slack {
				over = s.concat(over, s.pauseLabel(pause, leg.Travel), 0, tail)
			}
		}
	}
	s.over = over
	return over
}
