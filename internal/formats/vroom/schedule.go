package vroom

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// Plan mode chooses when each step begins. Call a step's slack its time less all the driving and work before it.
// A timetable is then any slacks that never decrease, and each step's lead time or delay depends on its slack alone.
// Every objective is piecewise linear, so a best timetable has its slacks among the ends of the windows and bounds,
// and a pass over those candidates for each step finds it. A break may be taken anywhere on its leg, which widens its
// windows backwards by the leg's driving.

// mostCells bounds steps times candidates: about 5,000 steps with a window each, on one route.
const mostCells = 50_000_000

// tick is a fraction of a second that floats hold exactly, so that sums of times compare exactly.
const tick = 1.0 / 1024

func inTicks(seconds float64) float64 { return math.Round(seconds/tick) * tick }

// demand is what one step asks of its slack.
type demand struct {
	// offset is the step's time at no slack, and leeway how much later a break may be at the same slack.
	offset, leeway float64
	// windows are soft, and sorted and apart. The bounds are hard.
	windows []window
	bounds  window
}

// score ranks timetables, by its entries in order.
type score [4]float64

const (
	byViolation = iota
	byMakespan
	byLeadTime // among equals, a route runs late and doesn't start before its shift
	byEarliness
)

func (s *stage) windows(v *vehicle) []window {
	shift := valueOr(v.TimeWindow, window{0, math.Inf(1)})
	var given []window
	switch {
	case s.Type == stepStart:
		return []window{{shift[0], math.Inf(1)}}
	case s.Type == stepEnd:
		return []window{{0, shift[1]}}
	case s.rest != nil:
		given = s.rest.TimeWindows
	default:
		given = s.call.TimeWindows
	}
	if given == nil {
		return []window{{0, math.Inf(1)}}
	}
	return merged(slices.Clone(given))
}

func merged(windows []window) []window {
	slices.SortFunc(windows, func(a, b window) int { return cmp.Compare(a[0], b[0]) })
	apart := windows[:1]
	for _, w := range windows[1:] {
		if last := &apart[len(apart)-1]; w[0] <= last[1] {
			last[1] = max(last[1], w[1])
		} else {
			apart = append(apart, w)
		}
	}
	return apart
}

func (w wish) bounds() window {
	return window{max(valueOr(w.ServiceAt, 0), valueOr(w.ServiceAfter, 0)),
		min(valueOr(w.ServiceAt, math.Inf(1)), valueOr(w.ServiceBefore, math.Inf(1)))}
}

// nearest returns the time within a span that is closest to the windows, and the earliest of such.
func nearest(windows []window, span window) (at, leadTime, delay float64) {
	i, _ := slices.BinarySearchFunc(windows, span[0], func(w window, t float64) int { return cmp.Compare(w[1], t) })
	leadTime, delay = math.Inf(1), math.Inf(1)
	if i < len(windows) {
		leadTime = max(windows[i][0]-span[1], 0)
	}
	if i > 0 {
		delay = span[0] - windows[i-1][1]
	}
	if delay <= leadTime {
		return span[0], 0, delay
	}
	return min(max(windows[i][0], span[0]), span[1]), leadTime, 0
}

// span returns the times that the step may have at a slack. It is empty if the bounds allow none.
func (d *demand) span(slack float64) window {
	return window{max(slack+d.offset, d.bounds[0]), min(slack+d.offset+d.leeway, d.bounds[1])}
}

func (t *tour) demands() (demands []demand, candidates []float64) {
	offset := 0.0
	for i := range t.stages {
		s := &t.stages[i]
		d := demand{windows: s.windows(t.vehicle), bounds: s.bounds()}
		if s.driving = inTicks(s.driving); s.rest != nil {
			d.leeway = s.driving
		} else {
			offset += s.driving
		}
		d.offset, offset = offset, offset+inTicks(s.setup+s.service)
		for _, w := range append([]window{d.bounds}, d.windows...) {
			candidates = append(candidates, max(w[0]-d.offset-d.leeway, 0), max(w[1]-d.offset, 0))
			if d.leeway > 0 && w == d.bounds {
				candidates = append(candidates, max(w[0]-d.offset, 0), max(w[1]-d.offset-d.leeway, 0))
			}
		}
		demands = append(demands, d)
	}
	slices.Sort(candidates)
	return demands, slices.DeleteFunc(slices.Compact(candidates), func(slack float64) bool { return math.IsInf(slack, 1) })
}

// schedule sets when each step begins.
func (t *tour) schedule() error {
	demands, candidates := t.demands()
	if len(demands)*len(candidates) > mostCells {
		return t.fault(model.CodeTooLarge, "plan mode takes about 5000 steps with windows on one route, and this has %d", len(demands))
	}
	// After step i, best[k] is the best score with its slack at most candidate k, and chosen says where that improves.
	best, chosen := make([]score, len(candidates)), make([]bool, len(demands)*len(candidates))
	for i := range demands {
		running := score{byViolation: math.Inf(1)}
		for k, slack := range candidates {
			if span := demands[i].span(slack); span[0] <= span[1] && !math.IsInf(best[k][byViolation], 1) {
				_, leadTime, delay := nearest(demands[i].windows, span)
				s := best[k]
				s[byViolation], s[byLeadTime], s[byEarliness] = s[byViolation]+leadTime+delay, s[byLeadTime]+leadTime, s[byEarliness]+slack
				if i == 0 {
					s[byMakespan] -= slack
				} else if i == len(demands)-1 {
					s[byMakespan] += slack
				}
				if slices.Compare(s[:], running[:]) < 0 {
					running, chosen[i*len(candidates)+k] = s, true
				}
			}
			best[k] = running
		}
	}
	k := len(candidates) - 1
	if math.IsInf(best[k][byViolation], 1) {
		return t.infeasible()
	}
	slacks := make([]float64, len(demands))
	for i := len(demands) - 1; i >= 0; i-- {
		for !chosen[i*len(candidates)+k] {
			k--
		}
		slacks[i] = candidates[k]
	}
	free := 0.0
	for i := range demands {
		// Two breaks on one leg share its leeway, so the second must wait for the first.
		span := demands[i].span(slacks[i])
		if span[0] = max(span[0], free); span[0] > demands[i].bounds[1] {
			return t.infeasible()
		}
		t.stages[i].begins, _, _ = nearest(demands[i].windows, window{span[0], max(span[0], span[1])})
		free = t.stages[i].begins + inTicks(t.stages[i].setup+t.stages[i].service)
	}
	return nil
}

func (t *tour) infeasible() error {
	return t.fault(model.CodeConflict, "infeasible route for vehicle %d: no timetable keeps its service_at, service_after and service_before", *t.ID)
}
