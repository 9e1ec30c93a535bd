package autonomous

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/mip"
	"github.com/lastleg/lastleg/solver/internal/roadplan"
	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	// maxRescheduledPairs bounds the pairs of needs, times the operators, that re-scheduling is tried with.
	maxRescheduledPairs = 100_000
	// countedNodes stands in for the clock in a run that must be repeatable.
	countedNodes = 500
)

// reschedule shifts the vans' departures, speeds and waits, on the roads that they have, so that the operators suffice.
// It changes nothing unless the MIP finds times for them all.
func (c *worker) reschedule(run *search.Run, vans []van) error {
	operators := c.network.Problem.RoadNetwork.RemoteOperators
	held, needs, busy := roadplan.NewOperators(operators), 0, 0.0
	p := &program{operators: instance.Or(operators, 0), origin: infinity}
	lastEnd, latest, lengths := 0.0, 0.0, 0.0
	for _, v := range vans {
		if v.timing == nil {
			return nil
		}
		held.Hold(v.timing.Holds)
		for _, way := range v.timing.Ways[1:] {
			busy += way.Operated
		}
		vehicle, ends := &c.in.Vehicles[v.vehicle], v.timing.Ends()
		p.origin = min(p.origin, vehicle.Earliest)
		latest = max(latest, vehicle.Latest)
		needs += len(v.timing.Holds)
		lastEnd = max(lastEnd, ends)
		lengths = lengths + ends - v.timing.Begins
	}
	p.horizon = min(latest, lastEnd+lengths) - p.origin
	if held.Suffice() || busy > float64(p.operators)*p.horizon || needs*needs/2*p.operators > maxRescheduledPairs {
		return nil
	}
	var err error
	if p.Model, err = mip.New(mip.Options{}); err != nil {
		return err
	}
	defer p.Close()
	return c.solveRescheduling(run, p, vans)
}

func (c *worker) solveRescheduling(run *search.Run, p *program, vans []van) error {
	needs := make([][]*need, len(vans))
	for i := range vans {
		needs[i] = c.addTimeline(p, i, &vans[i].plannedRoute)
		for _, n := range needs[i] {
			p.roster(n)
		}
	}
	if run.Counted() {
		p.SetOption("mip_max_nodes", countedNodes)
	}
	ctx, cancel := run.Bounded()
	defer cancel()
	result, err := p.Solve(ctx)
	if err != nil || result.Values == nil {
		return err
	}
	values, err := p.sharpen(run.Context, result.Values)
	if values == nil {
		return err
	}
	for i := range vans {
		v := &vans[i]
		request := roadplan.Request{
			Vehicle:  &c.in.Vehicles[v.vehicle],
			Stops:    v.stops,
			Ways:     v.timing.Ways,
			Budget:   infinity,
			Thorough: true,
		}
		request.Free = p.spans(needs[i], values)
		if timing := c.timetabler.Time(request); timing != nil {
			v.timing = timing
		}
	}
	return nil
}

// timeline is a route in the making: a column for each moment, each tied to the one before it.
type timeline struct {
	*program
	route, now int
	// soonest is the least that now can be, and left the least time from there to the route's end.
	soonest, left, closes float64
	needs                 []*need
}

// pass adds an activity that takes from least to most seconds.
func (l *timeline) pass(least, most float64, held bool) {
	if most == 0 {
		return
	}
	began, earliest := l.now, l.soonest
	l.soonest += least
	l.left -= least
	l.now = l.AddContinuous(0, 0, l.closes)
	l.AddRow(least, most, term(l.now, 1), term(began, -1))
	if last := len(l.needs) - 1; held && last >= 0 && l.needs[last].end == began {
		l.needs[last].end = l.now
		l.needs[last].latest = l.closes - l.left
	} else if held {
		l.needs = append(
			l.needs,
			&need{route: l.route, start: began, end: l.now, active: none, earliest: earliest, latest: l.closes - l.left},
		)
	}
}

// addTimeline adds the paper's eqs. 24, 25 and 37 to 40, with each stretch starting where the one before it ends. A
// stop keeps to the window that it has.
func (c *worker) addTimeline(p *program, route int, t *plannedRoute) []*need {
	v, class, ways := &c.in.Vehicles[t.vehicle], c.class(t.vehicle), t.timing.Ways
	service := func(i int) float64 { return v.Service[t.stops[i]] + c.in.SetupAfter(v, t.stops[i-1], t.stops[i]) }
	l := &timeline{
		program: p,
		route:   route,
		soonest: max(v.Earliest, c.eval.Release(t.stops, 0)) - p.origin,
		closes:  min(v.Latest-p.origin, p.horizon),
	}
	for i := 1; i < len(ways); i++ {
		l.left += ways[i].MinTime + service(i)
	}
	begins, waiting := p.AddContinuous(0, l.soonest, l.closes), 0.0
	l.now = begins
	if class.Waits {
		waiting = p.horizon
	}
	for i := 1; i < len(ways); i++ {
		for _, run := range ways[i].Runs {
			l.pass(run.MinTime, run.MaxTime, run.Ordinary)
		}
		if i == len(ways)-1 {
			break
		}
		into, onward := ways[i].Runs, ways[i+1].Runs
		held := class.HoldsAtStops && len(into) > 0 && len(onward) > 0 && into[len(into)-1].Ordinary && onward[0].Ordinary
		l.pass(0, waiting, held)
		window := c.windowOf(t, i)
		p.AddRow(max(window.Open-p.origin, 0), min(window.Close-p.origin, p.horizon), term(l.now, 1))
		l.pass(service(i), service(i)+waiting, held)
		if c.isReload(t.stops[i]) {
			p.AddRow(max(c.eval.Release(t.stops, i)-p.origin, 0), mip.Inf, term(l.now, 1))
		}
	}
	if !math.IsInf(v.MaxDuration, 1) && l.now != begins {
		p.AddRow(0, v.MaxDuration, term(l.now, 1), term(begins, -1))
	}
	return l.needs
}

func (c *worker) windowOf(t *plannedRoute, i int) instance.Window {
	serving := slices.IndexFunc(
		t.timing.Moves,
		func(m roadplan.Move) bool { return m.Kind == roadplan.Serving && int(m.Stop) == i },
	)
	windows := c.in.Nodes[t.stops[i]].Windows
	for len(windows) > 1 && windows[0].Close+1e-3 < t.timing.Moves[serving].Start {
		windows = windows[1:]
	}
	return windows[0]
}
