package roadplan

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/roadnet"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	// forever stands for the end of a shift that has none.
	forever = 4e12
	// The pieces kept at a stop: many for few tasks, or for a plan's last timetable, and otherwise some.
	somePieces, manyPieces, fewTasks = 24, 200, 12
)

// Timetabler finds the cheapest ways and times for routes. Each thread needs its own.
type Timetabler struct {
	network *roadnet.Network
	in      *instance.Instance
	eval    *route.Evaluator
	ways    map[*roadnet.Class]map[uint64][]roadnet.Way
	// dawdling is the tiny price of a second that sends equal costs to the shorter route.
	dawdling float64

	Request
	class                    *roadnet.Class
	legs                     []leg
	aboard                   []float64
	steps                    []step
	front                    front
	pieces, current, scratch []piece
	part                     piece
}

// Request asks for the timetable of one route.
type Request struct {
	Vehicle *instance.Vehicle
	// Stops run from the vehicle's start to its end. Their loads, skills and number are the caller's to check.
	Stops []int32
	// Free holds the times at which an operator is free.
	Free []Span
	// Budget is what the route must cost less than.
	Budget float64
	// Lateness chooses among the timetables of equal cost and duration: 0 for the earliest, up to 1 for the latest.
	Lateness float64
	// Toll steers the choice with a price on each second of an operator, and Noise with one of up to this much on each
	// way.
	Toll, Noise float64
	Rand        *search.Rand
	// Ways, if any, gives the only way into each stop.
	Ways []*roadnet.Way
	// BreakBefore pins breaks: it maps a break's index to that of the stop that it must come just before.
	BreakBefore map[int]int
	// Thorough keeps more choices open, and takes longer.
	Thorough bool
}

// leg is the way into a stop, with bounds on what comes after the arrival there.
type leg struct {
	ways    []roadnet.Way
	service float64
	// latest is the last arrival from which the rest can be in time.
	latest, costLeft, timeLeft float64
}

// NewTimetabler returns a timetabler for the instance of a reduced or relaxed problem.
func NewTimetabler(network *roadnet.Network, eval *route.Evaluator) *Timetabler {
	in := eval.Instance
	return &Timetabler{
		network:  network,
		in:       in,
		eval:     eval,
		ways:     map[*roadnet.Class]map[uint64][]roadnet.Way{},
		dawdling: in.DrivingTieBreak / 16,
	}
}

// Time returns the cheapest timetable that it finds, or nil.
func (t *Timetabler) Time(request Request) *Timing {
	t.Request = request
	t.class = t.network.Classes[request.Vehicle.Index]
	t.steps = t.steps[:0]
	v := t.Vehicle
	t.front.slack = 8 * t.in.Slack
	t.front.most = somePieces
	t.front.limitsDuration = !math.IsInf(v.MaxDuration, 1)
	if t.Thorough || t.in.Tasks <= fewTasks {
		t.front.most = manyPieces
	}
	if !t.class.Shares {
		t.Free = Always
	}
	if !t.lookAhead() {
		return nil
	}
	if slices.ContainsFunc(v.Breaks, func(b instance.Break) bool { return b.MaxLoad != nil }) {
		t.aboard = t.eval.Aboard(t.Stops, t.aboard)
	}
	begins := piece{
		from: max(0, t.eval.Release(t.Stops, 0)-v.Earliest),
		to:   forever,
		cost: v.Rates.Fixed,
		step: instance.None,
	}
	t.pieces = append(t.pieces[:0], begins)
	for i := 1; i < len(t.Stops) && len(t.pieces) > 0; i++ {
		if len(v.Breaks) > 0 {
			t.rest(i)
		}
		t.drive(i)
		if t.in.Nodes[t.Stops[i]].Kind != instance.Place {
			t.serve(i)
		}
	}
	return t.choose()
}

var standingStill = []roadnet.Way{{}}

// Between returns the ways from one node to another.
func (t *Timetabler) Between(c *roadnet.Class, from, to int32) []roadnet.Way {
	if from == t.in.Open || to == t.in.Open {
		return standingStill
	}
	a, b := t.in.Nodes[from].Location, t.in.Nodes[to].Location
	key := uint64(a)<<32 | uint64(b)
	ways, known := t.ways[c][key]
	if !known {
		ways = t.network.Ways(c, int(a), int(b))
		if t.ways[c] == nil {
			t.ways[c] = map[uint64][]roadnet.Way{}
		}
		t.ways[c][key] = ways
	}
	return ways
}

// lookAhead fills in the legs, and reports whether the route may be within the budget.
func (t *Timetabler) lookAhead() bool {
	v, stops := t.Vehicle, t.Stops
	t.legs = slices.Grow(t.legs[:0], len(stops))[:len(stops)]
	latest, cost, time := min(v.Latest-v.Earliest, forever), 0.0, 0.0
	for i := len(stops) - 1; i > 0; i-- {
		l := &t.legs[i]
		if t.Ways != nil {
			l.ways = []roadnet.Way{*t.Ways[i]}
		} else {
			l.ways = t.Between(t.class, stops[i-1], stops[i])
		}
		if len(l.ways) == 0 {
			return false
		}
		l.service = v.Service[stops[i]] + t.in.SetupAfter(v, stops[i-1], stops[i])
		l.latest = min(latest-l.service, t.in.Nodes[stops[i]].Close-v.Earliest)
		l.costLeft = cost + l.service*t.serviceRate(i)
		l.timeLeft = time + l.service
		quickest := l.ways[0].MinTime
		for w := range l.ways {
			quickest = min(quickest, l.ways[w].MinTime)
		}
		latest = l.latest - quickest
		cost = l.costLeft + l.ways[0].Cost
		time = l.timeLeft + quickest
	}
	return v.Rates.Fixed+cost < t.Budget
}

func (t *Timetabler) serviceRate(i int) float64 {
	if t.in.Nodes[t.Stops[i]].Kind == instance.Reload {
		return t.Vehicle.Rates.Resting()
	}
	return t.Vehicle.Rates.Serving()
}

// choose traces the best of the pieces that have reached the end.
func (t *Timetabler) choose() *Timing {
	var owed uint64
	for b := range t.Vehicle.Breaks {
		if _, pinned := t.BreakBefore[b]; pinned || t.Vehicle.Breaks[b].Spec.Always {
			owed |= 1 << b
		}
	}
	finished, least := slices.DeleteFunc(t.pieces, func(p piece) bool { return owed&^p.taken != 0 }), math.Inf(1)
	for i := range finished {
		least = min(least, finished[i].cost)
	}
	finished = slices.DeleteFunc(finished, func(p piece) bool { return p.cost > least*(1+1e-13) })
	if len(finished) == 0 {
		return nil
	}
	first, last := math.Inf(1), 0.0
	for i := range finished {
		p := &finished[i]
		if p.slope > 0 || p.to > forever/2 {
			p.to = p.from
		}
		first, last = min(first, p.from), max(last, p.to)
	}
	wish, best, ends := first+t.Lateness*(last-first), &finished[0], math.Inf(1)
	if t.Lateness > 0 && t.Lateness < 1 {
		wish = math.Round(wish) // Where times are whole seconds, only these can leave a gap that another van fills exactly.
	}
	for i := range finished {
		if time := min(max(wish, finished[i].from), finished[i].to); math.Abs(time-wish) < math.Abs(ends-wish) {
			best, ends = &finished[i], time
		}
	}
	return t.trace(best, ends)
}
