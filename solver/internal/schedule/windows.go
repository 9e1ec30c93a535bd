package schedule

import (
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/reuse"
)

// Windows: service must start within one of a stop's windows, and a vehicle that comes early waits. For a given
// arrival the first window still open is best, but a later one lets the route begin later, so each offers a label.

// Stop is what the clock sees of a stop.
type Stop struct {
	// Node has the windows and the price of lateness.
	Node *instance.Node
	// Service includes any setup, whose price is SetupCost.
	Service, SetupCost float64
	// Release is when a reload may be left. It is -Inf elsewhere.
	Release float64
}

// offers returns the labels of one stop, in scratch space.
func (s *Scheduler) offers(stop *Stop) []Label {
	node := stop.Node
	s.visits = reuse.Resize(s.visits, len(node.Windows))
	if len(s.visits) == 1 {
		s.visits[0].serve(node.Open, node.Close, stop)
	} else {
		for i, window := range node.Windows {
			s.visits[i].serve(window.Open, window.Close, stop)
		}
	}
	s.visits[len(s.visits)-1].priceLateness(node.Due, node.LateRate)
	return s.visits
}

// serve makes l the label of one window.
func (l *Label) serve(open, close float64, stop *Stop) {
	l.Busy = stop.Service
	l.Ready = released(open+stop.Service, stop.Release)
	l.Latest = close
	l.Cost = stop.SetupCost
	l.Slope = 0
}

// startAfter returns when service or a break starts after an arrival: in the first window still open, or else at once.
func startAfter(arrival float64, windows []instance.Window, slack float64) float64 {
	for _, window := range windows {
		if arrival <= window.Close+slack {
			return max(arrival, window.Open)
		}
	}
	return arrival
}
