package schedule

// Lateness: a stop with a price on lateness may start after its last window's end. Its label has no Latest, and a kink
// at that end, from which its cost rises with the arrival. So a route's cost is convex in when it begins, for each set
// of choices, and a label holds one linear piece of that.

// priceLateness makes the label of a stop's last window pay for each second after due.
func (l *Label) priceLateness(due, rate float64) {
	l.Kink = due
	l.Slope = rate
}

// addLateness adds the lateness of a tail to the last of labels, whose head reaches that tail at arrival at the soonest
// and is busy for so long before it. With a kink of its own, the label splits in two at the later one.
func addLateness(labels []Label, arrival, busy float64, tail *Label) []Label {
	l := &labels[len(labels)-1]
	kink := max(tail.Kink, arrival) - busy
	if arrival > tail.Kink {
		l.Cost += tail.Slope * (arrival - tail.Kink)
	}
	switch {
	case kink >= l.Latest:
		return labels
	case l.Slope == 0 || l.Kink >= l.Latest:
		l.priceLateness(kink, tail.Slope)
		return labels
	}
	labels = append(labels, *l)
	later := &labels[len(labels)-1]
	l = &labels[len(labels)-2]
	later.priceLateness(max(kink, l.Kink), l.Slope+tail.Slope)
	if kink < l.Kink {
		l.priceLateness(kink, tail.Slope)
	}
	l.Latest = later.Kink
	later.Cost = l.costAt(later.Kink)
	return labels
}

// paysNoMoreThan reports whether l costs no more than other, whenever other may be entered.
func (l *Label) paysNoMoreThan(other *Label) bool {
	const margin = 1 + 1e-13
	if l.Slope == 0 {
		return l.Cost <= other.Cost*margin
	}
	// l is convex, so it is enough to compare at the ends of other's two pieces.
	if other.Slope > 0 && l.costAt(min(other.Kink, other.Latest)) > other.Cost*margin {
		return false
	}
	if other.Latest == infinity {
		return l.Slope <= other.Slope
	}
	return l.costAt(other.Latest) <= other.costAt(other.Latest)*margin
}

// hingesLike reports whether the two labels' costs rise alike up to l's Latest.
func (l *Label) hingesLike(other *Label) bool {
	if l.Slope == 0 || l.Kink >= l.Latest {
		return other.Slope == 0 || other.Kink >= l.Latest
	}
	return l.Slope == other.Slope && l.Kink == other.Kink
}

// trimLateness keeps a route's head from beginning so late that its lateness grows faster than any waiting could
// shrink. Only a longest duration can make that worth while.
func (l *Label) trimLateness(idling float64) {
	if l.Slope > idling {
		l.Latest = min(l.Latest, l.Kink)
		l.Slope = 0
	}
}
