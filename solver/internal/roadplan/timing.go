package roadplan

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/roadnet"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// Kind is what a vehicle does for a while.
type Kind uint8

// Waiting comes before a service or a break, and Lingering after a service.
const (
	Driving Kind = iota
	Waiting
	Serving
	Lingering
	Resting
)

// Activity is one part of a route's day.
type Activity struct {
	Kind Kind
	// Held says that it holds an operator.
	Held bool
	// Stop indexes the stop that it is at, or on the way to. Choice indexes the break or the way, and Run the way's run.
	Stop, Choice, Run int32
}

// step leads from one piece to the next. An activity that ends at a time began length earlier, or as near to that as
// earliest and latest allow.
type step struct {
	Activity
	previous                 int32
	length, earliest, latest float64
}

// Move is an activity with its time.
type Move struct {
	Activity
	Span
}

// Timing is a route's ways and times. Nothing changes it once it is made.
type Timing struct {
	// Cost includes TieBreak, which is tiny.
	Cost, TieBreak float64
	Begins         float64
	// Ways holds the way into each stop.
	Ways  []*roadnet.Way
	Moves []Move
	// Holds are the times for which it needs one of a limited number of operators.
	Holds []Span
}

// trace follows a piece's steps back from the time at which the route ends.
func (t *Timetabler) trace(p *piece, ends float64) *Timing {
	count := 0
	for at := p.step; at != instance.None; at = t.steps[at].previous {
		count++
	}
	timing := &Timing{Cost: p.cost - p.toll, Moves: make([]Move, count), Ways: make([]*roadnet.Way, len(t.Stops))}
	for i := 1; i < len(t.Stops); i++ {
		timing.Ways[i] = &standingStill[0]
	}
	now, origin := ends, t.Vehicle.Earliest
	for at := p.step; at != instance.None; at = t.steps[at].previous {
		s := &t.steps[at]
		began := min(max(now-s.length, s.earliest), s.latest)
		count--
		timing.Moves[count] = (Move{s.Activity, Span{origin + began, origin + now}})
		if s.Kind == Driving && s.Run == 0 {
			timing.Ways[s.Stop] = &t.legs[s.Stop].ways[s.Choice]
			timing.TieBreak += timing.Ways[s.Stop].MinTime * t.in.DrivingTieBreak
		}
		now = began
	}
	timing.Begins = origin + now
	timing.TieBreak += (ends - now) * t.dawdling
	if t.class.Shares {
		timing.Holds = HoldsOf(timing.Moves)
	}
	return timing
}

// HoldsOf returns the spans in which some moves hold an operator.
func HoldsOf(moves []Move) []Span {
	holds := make([]Span, 0, len(moves)/2+1)
	for i := range moves {
		if m, last := &moves[i], len(holds)-1; !m.Held || m.End <= m.Start {
			continue
		} else if last >= 0 && m.Start <= holds[last].End {
			holds[last].End = m.End
		} else {
			holds = append(holds, m.Span)
		}
	}
	return holds
}

// Route writes a timing out as a route of a solution, with a unit still to be given.
func (timing *Timing) Route(
	network *roadnet.Network,
	in *instance.Instance,
	v *instance.Vehicle,
	stops []int32,
) model.Route {
	r := model.Route{
		Vehicle:  v.Spec.ID,
		Unit:     instance.None,
		Cost:     timing.Cost - timing.TieBreak,
		Distance: math.NaN(),
		Duration: math.NaN(),
	}
	moves, now := timing.Moves, timing.Begins
	take := func(stop int, kinds ...Kind) (m Move, taken bool) {
		taken = len(moves) > 0 && int(moves[0].Stop) == stop && slices.Contains(kinds, moves[0].Kind)
		if taken {
			m = moves[0]
			moves = moves[1:]
			now = m.End
		}
		return m, taken
	}
	for i, node := range stops {
		for len(moves) > 1 && int(moves[1].Stop) == i && moves[1].Kind == Resting {
			m := moves[1]
			moves, now = moves[2:], m.End
			r.Stops = append(
				r.Stops,
				timed(model.Stop{Type: model.StopBreak, ID: v.Breaks[m.Choice].Spec.ID}, m.Start, m.Start, m.End),
			)
		}
		stop, leaves := in.Stop(node), now
		var runEnds []float64
		for m, taken := take(i, Driving); taken; m, taken = take(i, Driving) {
			runEnds = append(runEnds, m.End)
		}
		if len(runEnds) > 0 {
			stop.Path = network.Path(network.Classes[v.Index], timing.Ways[i], leaves, runEnds)
		}
		arrival := now
		take(i, Waiting)
		start := now
		take(i, Serving)
		take(i, Lingering)
		if i == 0 {
			stop.Type = model.StopStart
		} else if i == len(stops)-1 {
			stop.Type = model.StopEnd
		}
		if node != in.Open {
			r.Stops = append(r.Stops, timed(stop, arrival, start, now))
		}
	}
	return r
}

func timed(stop model.Stop, arrival, start, departure float64) model.Stop {
	stop.Arrival = route.Tidy(arrival)
	stop.Start = route.Tidy(start)
	stop.Departure = route.Tidy(departure)
	return stop
}

// Ends returns when the route is over.
func (timing *Timing) Ends() float64 { return timing.Moves[len(timing.Moves)-1].End }
