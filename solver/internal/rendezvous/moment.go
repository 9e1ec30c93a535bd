package rendezvous

import "github.com/lastleg/lastleg/solver/internal/segment"

// moment is when something happens at the earliest: max(begin + busy, ready), for a route that begins at begin.
type moment struct{ busy, ready float64 }

func (m moment) plus(seconds float64) moment { return moment{m.busy + seconds, m.ready + seconds} }

// after returns the later of two moments.
func (m moment) after(other moment) moment {
	return moment{segment.Max(m.busy, other.busy), segment.Max(m.ready, other.ready)}
}

func (m moment) notBefore(time float64) moment { return moment{m.busy, segment.Max(m.ready, time)} }

// tail is what follows an event, as far as delaying it matters.
type tail struct {
	// toEnd is the least time from the event to the route's end.
	toEnd float64
	// After latest a rule is broken. After due, lateness grows by about lateRate a second.
	latest, due, lateRate float64
}

// before returns the tail of an event that comes some seconds earlier.
func (t tail) before(seconds float64) tail {
	return tail{t.toEnd + seconds, t.latest - seconds, t.due - seconds, t.lateRate}
}

// and returns the tail of an event that two others wait for.
func (t tail) and(other tail) tail {
	t.toEnd = segment.Max(t.toEnd, other.toEnd)
	t.latest = segment.Min(t.latest, other.latest)
	if other.due < t.due {
		t.due = other.due
		t.lateRate = other.lateRate
	}
	return t
}
