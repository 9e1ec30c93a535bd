package route

// label is a family of timetables for the first stops of a route, which have made the same choices of windows and
// breaks and differ only in when they begin. One that begins at b, between from and to, is free at
// max(b + busy, ready), and has paid cost + slope × (b − from) for lateness and breaks.
type label struct {
	from, to    float64
	busy, ready float64
	cost, slope float64
	// taken has a bit for each break.
	taken uint64
	// choice indexes the scheduler's choices: the last one made.
	choice int32
}

// choice is one decision of a timetable: to start a break in the leg to a stop, or that stop's service, no earlier
// than opens.
type choice struct {
	previous, stop, rest int32
	opens                float64
}

func (l *label) costAt(begins float64) float64 {
	if l.slope == 0 {
		return l.cost
	}
	return l.cost + l.slope*(begins-l.from)
}

// startBy keeps the timetables that are free by a time, and reports whether any is.
func (l *label) startBy(closes, slack float64) bool {
	l.to = max(l.from, min(l.to, closes-l.busy))
	return l.ready <= closes+slack
}

// dominates reports whether each timetable of other has one in l that began no earlier, is free no later and has paid
// no more, counting idling a second for the time since it began.
func (l *label) dominates(other *label, idling float64) bool {
	if l.taken != other.taken || l.ready > other.ready || l.to < other.to {
		return false
	}
	if l.from <= other.from && l.costAt(other.from) <= other.cost &&
		(l.slope <= other.slope || other.to < infinity && l.costAt(other.to) <= other.costAt(other.to)) {
		return true
	}
	begins := min(l.to, other.ready-l.busy)
	if begins < other.to || begins < l.from {
		return false
	}
	paid := l.costAt(begins)
	return paid <= other.cost+idling*(begins-other.from) && paid <= other.costAt(other.to)+idling*(begins-other.to)
}
