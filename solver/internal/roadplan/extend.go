package roadplan

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/roadnet"
)

// pass appends what becomes of a piece after an activity that takes from least to most seconds, each at a rate, and
// must be over by a time.
func (t *Timetabler) pass(into []piece, p *piece, a Activity, least, most, rate, by float64) []piece {
	if p.from+least > by+t.front.slack {
		return into
	}
	rate += t.dawdling
	t.steps = append(t.steps, step{a, p.step, least, p.from, p.to})
	into = append(into, *p)
	next := &into[len(into)-1]
	next.step = int32(len(t.steps) - 1)
	next.from = p.from + least
	next.to = p.to + least
	next.cost = p.cost + rate*least
	next.elapsed = p.elapsed + least
	if spare := most - least; spare > 0 {
		later := *next
		switch {
		case p.from == p.to || p.slope == rate && p.stretches:
			next.slope = rate
			next.stretches = true
			next.to += spare
			later.from = math.Inf(1)
		case p.slope <= rate: // It is cheaper to come later than to take longer.
			later.startAt(later.to)
			later.slope = rate
			later.stretches = true
			later.to += spare
		default:
			t.steps[next.step].length = most
			next.slope = rate
			next.stretches = true
			next.to = next.from + spare
			later.from += spare
			later.to += spare
			later.cost += rate * spare
			later.elapsed += spare
		}
		if later.from < by {
			later.to = min(later.to, by)
			into = append(into, later)
			next = &into[len(into)-2]
		}
	}
	if next.to > by {
		next.to = max(by, next.from)
	}
	return into
}

// operated calls use with each part of a piece that lies in one free span, and with the end of that span.
func (t *Timetabler) operated(p *piece, least float64, use func(part *piece, until float64)) {
	origin, slack := t.Vehicle.Earliest, t.front.slack
	first, last, soonest := 0, len(t.Free), origin+p.from+least-slack
	for first < last {
		if middle := (first + last) / 2; t.Free[middle].End < soonest {
			first = middle + 1
		} else {
			last = middle
		}
	}
	for _, span := range t.Free[first:] {
		start, end := span.Start-origin, span.End-origin
		if start > p.to+slack {
			return
		}
		t.part = *p
		if end-start >= least-slack && t.part.clip(start, end-least, slack) {
			use(&t.part, end)
		}
	}
}

// drive takes the pieces along each way into stop i.
func (t *Timetabler) drive(i int) {
	v, l := t.Vehicle, &t.legs[i]
	for w := range l.ways {
		way := &l.ways[w]
		t.setOut(way, t.Budget-l.costLeft-way.Cost, l.latest-way.MinTime)
		if len(t.current) == 0 {
			continue
		}
		left := way.MinTime
		for r, run := range way.Runs {
			left -= run.MinTime
			if !math.IsInf(v.MaxDriving, 1) {
				run.MaxTime = run.MinTime // Slower driving would count against the limit.
			}
			t.driveRun(Activity{Driving, run.Ordinary, int32(i), int32(w), int32(r)}, run, l.latest-left)
		}
		for k := range t.current {
			t.arrive(&t.current[k], l)
		}
	}
	t.pieces = t.front.drain(t.pieces)
}

// setOut makes current the pieces that may take a way, given the most that they may have cost and when they must leave.
func (t *Timetabler) setOut(way *roadnet.Way, budget, latest float64) {
	v, toll := t.Vehicle, t.Toll*way.Operated
	if t.Noise > 0 {
		toll += t.Noise * t.Rand.Float64()
	}
	leavesOrdinary, comesOrdinary := false, false
	if runs := way.Runs; len(runs) > 0 && t.class.HoldsAtStops {
		leavesOrdinary = runs[0].Ordinary
		comesOrdinary = runs[len(runs)-1].Ordinary
	}
	t.current = t.current[:0]
	for k := range t.pieces {
		if p := &t.pieces[k]; p.cost-p.toll >= budget || p.from > latest+t.front.slack || p.unmanned && leavesOrdinary {
			continue
		}
		p := t.pieces[k]
		p.cost = p.cost + way.Charge + way.MinTime*t.in.DrivingTieBreak + toll
		p.toll += toll
		p.unmanned = comesOrdinary
		if !math.IsInf(v.MaxDistance, 1) {
			p.distance += way.Distance
		}
		if !math.IsInf(v.MaxDriving, 1) {
			p.driving += way.MinTime
		}
		if p.distance <= v.MaxDistance+1e-5 && p.driving <= v.MaxDriving+1e-5 {
			t.current = append(t.current, p)
		}
	}
}

func (t *Timetabler) driveRun(a Activity, run roadnet.Run, by float64) {
	rate, next := t.Vehicle.Rates.Duration, t.scratch[:0]
	for k := range t.current {
		if p := &t.current[k]; !run.Ordinary || run.MaxTime == 0 {
			next = t.pass(next, p, a, run.MinTime, run.MaxTime, rate, by)
		} else {
			t.operated(p, run.MinTime, func(part *piece, until float64) {
				next = t.pass(next, part, a, run.MinTime, run.MaxTime, rate, min(by, until))
			})
		}
	}
	if len(next) > 2*t.front.most { // A long way could multiply them without end.
		arrived := t.front.drain(nil)
		for _, p := range next {
			t.front.add(p)
		}
		next = t.front.pieces
		t.front.pieces = arrived
	}
	t.current, t.scratch = next, t.current
}

// arrive keeps the times of a piece from which the rest of the route may still keep its limits.
func (t *Timetabler) arrive(p *piece, l *leg) {
	v, latest := t.Vehicle, l.latest
	spareTime, spareCost := v.MaxDuration-p.elapsed-l.timeLeft, t.Budget-(p.cost-p.toll)-l.costLeft
	if spareTime < -t.front.slack || spareCost <= 0 {
		return
	}
	if p.stretches {
		latest = min(latest, p.from+spareTime)
	}
	for b := range v.Breaks {
		if p.taken&(1<<b) == 0 {
			latest = min(latest, v.Breaks[b].Close()-v.Earliest-l.service)
		}
	}
	if p.clip(0, latest, t.front.slack) {
		t.front.add(*p)
	}
}

// serve takes the pieces through stop i, with and without keeping an operator where that is a choice.
func (t *Timetabler) serve(i int) {
	for k := range t.pieces {
		p := &t.pieces[k]
		t.stay(p, i, false, forever)
		if !p.unmanned {
			continue
		}
		p.unmanned = false
		if t.legs[i].service == 0 {
			t.stay(p, i, true, math.Inf(-1))
		}
		t.operated(p, t.legs[i].service, func(part *piece, until float64) { t.stay(part, i, true, min(until, forever)) })
	}
	t.pieces = t.front.drain(t.pieces)
}

// stay adds to the front each way of spending stop i that is over by a time. -Inf means without any waiting.
func (t *Timetabler) stay(arrived *piece, i int, held bool, by float64) {
	v, node, service := t.Vehicle, &t.in.Nodes[t.Stops[i]], t.legs[i].service
	waits := t.class.Waits && by > math.Inf(-1)
	if by == math.Inf(-1) {
		by = forever
	}
	t.current = append(t.current[:0], *arrived)
	waiting := Activity{Kind: Waiting, Held: held, Stop: int32(i)}
	if waits && node.Windows[len(node.Windows)-1].Open > v.Earliest+arrived.from {
		t.current = t.pass(t.current[:0], arrived, waiting, 0, forever, v.Rates.Idling(), min(t.legs[i].latest, by-service))
	}
	for _, waited := range t.current {
		for _, window := range node.Windows {
			p, due := waited, node.Due-v.Earliest
			if !p.clip(window.Open-v.Earliest, window.Close-v.Earliest, t.front.slack) {
				continue
			}
			if node.LateRate > 0 && p.to > due {
				if late := p; late.clip(due, forever, 0) {
					late.cost += node.LateRate * (late.from - due)
					late.slope += node.LateRate
					t.leave(&late, i, held, waits, by)
				}
				p.to = due
				if p.from > due {
					continue
				}
			}
			t.leave(&p, i, held, waits, by)
		}
	}
}

// leave serves stop i, and then waits there if an operator or the next trip's goods may be worth waiting for.
func (t *Timetabler) leave(p *piece, i int, held, waits bool, by float64) {
	v, service, release := t.Vehicle, t.legs[i].service, math.Inf(-1)
	if t.in.Nodes[t.Stops[i]].Kind == instance.Reload {
		release = t.eval.Release(t.Stops, i) - v.Earliest
	}
	a := Activity{Kind: Serving, Held: held, Stop: int32(i)}
	t.scratch = t.pass(t.scratch[:0], p, a, service, service, t.serviceRate(i), by)
	a.Kind = Lingering
	if len(t.scratch) > 0 && waits && (t.class.Shares || release > 0) {
		served := t.scratch[0]
		t.scratch = t.pass(t.scratch[:0], &served, a, 0, forever, v.Rates.Idling(), min(by, t.legs[i+1].latest))
	}
	for k := range t.scratch {
		if t.scratch[k].clip(release, forever, t.front.slack) {
			t.front.add(t.scratch[k])
		}
	}
}

// rest adds the pieces that take breaks before the leg into stop i, in the order in which their windows close.
func (t *Timetabler) rest(i int) {
	v := t.Vehicle
	for b := 0; b < len(v.Breaks) && t.Stops[i-1] != t.in.Open && t.Stops[i] != t.in.Open; b++ {
		if !t.mayRest(b, i) {
			continue
		}
		rule, a := &v.Breaks[b], Activity{Kind: Resting, Stop: int32(i), Choice: int32(b)}
		for k := range t.pieces {
			p := &t.pieces[k]
			t.front.add(*p)
			if p.taken&(1<<b) != 0 {
				continue
			}
			t.current = t.pass(
				t.current[:0],
				p,
				Activity{Kind: Waiting, Stop: int32(i)},
				0,
				forever,
				v.Rates.Idling(),
				t.legs[i].latest,
			)
			for _, waited := range t.current {
				for _, window := range rule.Windows {
					if rested := waited; rested.clip(window.Open-v.Earliest, window.Close-v.Earliest, t.front.slack) {
						rested.taken |= 1 << b
						length := rule.Spec.Duration
						for _, after := range t.pass(t.scratch[:0], &rested, a, length, length, v.Rates.Resting(), t.legs[i].latest) {
							t.front.add(after)
						}
					}
				}
			}
		}
		t.pieces = t.front.drain(t.pieces)
	}
}

func (t *Timetabler) mayRest(b, i int) bool {
	if before, pinned := t.BreakBefore[b]; pinned && before != i {
		return false
	}
	limit := t.Vehicle.Breaks[b].MaxLoad
	for kind, most := range limit {
		if t.aboard[(i-1)*len(limit)+kind] > most {
			return false
		}
	}
	return true
}
