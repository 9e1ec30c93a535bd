package schedule

import (
	"math/bits"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/segment"
)

// Breaks: a break may be taken anywhere in a leg, so the driving can fill a wait for its window. It is owed if it is
// marked always, or if the route finishes after its last window has closed.
//
// Choosing the order of breaks with windows is one-machine scheduling, which is NP-hard. So up to maxUnorderedBreaks
// may come in any order, and more come in the order in which their windows close, where one that is always owed may
// pass over those that aren't. That leaves a number of sets of breaks that is at most quadratic in the breaks.

const (
	// MaxBreaks is how many breaks one vehicle may have: one for each bit of a set.
	MaxBreaks          = 64
	maxUnorderedBreaks = 4
	// maxPauses bounds the ways to take several breaks in one leg, which only dozens of breaks with dozens of windows
	// each can reach. Past it a timetable may be missed, but none is invented.
	maxPauses = 5000
)

// Breaks are those of one vehicle, numbered by the close of their last window. Threads may share them.
type Breaks struct {
	list []instance.Break
	// Pauses lists every way to take some of them in one leg.
	Pauses      []Pause
	all, always uint64
	// closes has the end of each one's last window, and ends the soonest that it can be over.
	closes, ends []float64
}

// Pause is one or more breaks in the same leg, without its driving.
type Pause struct {
	segment.Duration
	// Set has a bit for each break. Those of needs must have been taken before, and none of excludes.
	Set, needs, excludes uint64
	// order lists the breaks.
	order []int
}

// NewBreaks returns nil for a vehicle without breaks.
func NewBreaks(list []instance.Break) *Breaks {
	if len(list) == 0 {
		return nil
	}
	b := &Breaks{list: list}
	for i := range list {
		b.all |= 1 << i
		if list[i].Spec.Always {
			b.always |= 1 << i
		}
		b.closes = append(b.closes, list[i].Close())
		b.ends = append(b.ends, list[i].Windows[0].Open+list[i].Spec.Duration)
	}
	b.Pauses = b.pausesOf(b.all, b.all)
	return b
}

// Ordered reports whether the breaks come in a fixed order, which only Forward follows.
func (b *Breaks) Ordered() bool { return b != nil && len(b.list) > maxUnorderedBreaks }

// OwedSeconds returns the length of the breaks owed by a route that finishes at this time or later.
func (b *Breaks) OwedSeconds(finish float64) (seconds float64) {
	for i := 0; b != nil && i < len(b.list); i++ {
		if b.always&(1<<i) != 0 || finish > b.closes[i] {
			seconds += b.list[i].Spec.Duration
		}
	}
	return seconds
}

// pausesOf lists the pauses made of some breaks, shortest first. The order binds only those of the set ordered.
func (b *Breaks) pausesOf(set, ordered uint64) []Pause {
	var pauses []Pause
	level := []Pause{{Duration: segment.Serve(-infinity, infinity, 0)}}
	for len(level) > 0 {
		var longer []Pause
		for i := 0; i < len(level) && (i == 0 || len(pauses)+len(longer) < maxPauses); i++ {
			for left := set &^ level[i].Set; left != 0; left &= left - 1 {
				longer = b.lengthen(longer, &level[i], bits.TrailingZeros64(left), ordered)
			}
		}
		pauses = append(pauses, longer...)
		level = longer
	}
	return pauses
}

// lengthen appends the pauses in which one more break follows a pause, less those that are no better than another.
func (b *Breaks) lengthen(pauses []Pause, pause *Pause, next int, ordered uint64) []Pause {
	needs, excludes := b.precedence(next, ordered)
	needs &^= pause.Set
	if needs&pause.excludes != 0 || excludes&pause.Set != 0 {
		return pauses
	}
	length := b.list[next].Spec.Duration
	for _, window := range b.list[next].Windows {
		if pause.Ready > window.Close {
			continue
		}
		longer := Pause{
			Duration: pause.Then(0, segment.Serve(window.Open, window.Close, length)),
			Set:      pause.Set | 1<<next,
			needs:    pause.needs | needs,
			excludes: pause.excludes | excludes,
			order:    append(slices.Clip(pause.order), next),
		}
		if !slices.ContainsFunc(pauses, longer.noBetterThan) {
			pauses = slices.DeleteFunc(pauses, func(other Pause) bool { return other.noBetterThan(longer) })
			pauses = append(pauses, longer)
		}
		if longer.Latest >= pause.Latest {
			break // A later window would only wait longer.
		}
	}
	return pauses
}

func (p Pause) noBetterThan(other Pause) bool {
	return p.Set == other.Set && p.needs == other.needs && p.Ready >= other.Ready && p.Latest <= other.Latest
}

// precedence returns the breaks that must have been taken before one, and those that mustn't.
func (b *Breaks) precedence(index int, ordered uint64) (needs, excludes uint64) {
	own := uint64(1) << index
	if !b.Ordered() || ordered&own == 0 {
		return 0, own
	}
	earlier := ordered & (own - 1)
	if b.always&own != 0 {
		return earlier & b.always, ordered &^ earlier
	}
	return earlier, ordered &^ earlier
}

// follows reports whether the pause may come after a set of breaks.
func (p *Pause) follows(taken uint64) bool { return taken&p.excludes == 0 && taken&p.needs == p.needs }

// pauseLabel returns the label of a leg with a pause in it, in scratch space.
func (s *Scheduler) pauseLabel(pause *Pause, travel float64) *Label {
	l := &s.paused
	l.Busy = pause.Busy + travel
	l.Ready = pause.Ready
	l.Latest = pause.Latest
	l.Cost = pause.Busy * s.Shift.Resting
	l.Breaks = pause.Set
	if s.BreaksAtStops {
		l.Ready += travel
	}
	return l
}

// deadline returns the time by which a route that has taken a set of breaks must take the next, or else finish.
func (b *Breaks) deadline(taken uint64) float64 {
	if taken == b.all {
		return infinity
	}
	return b.closes[bits.TrailingZeros64(^taken)]
}

// missedByTail reports whether a route's tail lacks a break that it owes, and that couldn't be over before it either.
func (b *Breaks) missedByTail(tail *Label, slack float64) bool {
	for left := b.all &^ tail.Breaks; left != 0; left &= left - 1 {
		i := bits.TrailingZeros64(left)
		if tail.Latest+slack < b.ends[i] && (b.always&(1<<i) != 0 || tail.Ready > b.closes[i]+slack) {
			return true
		}
	}
	return false
}
