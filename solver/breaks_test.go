package solver_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/lastleg/lastleg/model"
)

// breakOracle tries every order of a van's breaks, and every leg for each, on the route depot, a, b, depot. Its breaks
// are always owed and it has no price on time, so doing everything as early as possible loses nothing.
type breakOracle struct {
	breaks []model.Break
	// legs has the seconds of each leg, and windows the window of the stop that it leads to.
	legs    []float64
	windows []model.Window
}

// fits reports whether the breaks not yet taken can be, on a leg whose driver is free from one time and can arrive
// by another.
func (o *breakOracle) fits(leg int, free, arrival float64, taken uint) bool {
	if leg == len(o.legs) {
		return taken == 1<<len(o.breaks)-1
	}
	for i, rule := range o.breaks {
		opens, closes := rule.Window.Bounds()
		start := max(free, opens)
		if taken>>i&1 == 0 && start <= closes && o.fits(leg, start+rule.Duration, arrival+rule.Duration, taken|1<<i) {
			return true
		}
	}
	opens, closes := o.windows[leg].Bounds()
	leaves := max(arrival, free, opens)
	next := math.Inf(1)
	if leg+1 < len(o.legs) {
		next = leaves + o.legs[leg+1]
	}
	return leaves <= closes && o.fits(leg+1, leaves, next, taken)
}

// Ordering breaks within their windows is scheduling on one machine, which is NP-hard. So a timetable is sure to be
// found only for a few breaks. With more it may be missed, but a plan that can't work is never called valid.
func TestAnOrderOfStopsIsValidJustIfItsBreaksCanBeFitted(t *testing.T) {
	const takenInAnyOrder = 4
	verdicts := map[bool]int{}
	for seed := range uint64(600) {
		random := rand.New(rand.NewPCG(seed, 0))
		window := func(latestStart, longest int) model.Window {
			opens := float64(random.IntN(latestStart))
			return model.Window{Start: model.At(opens), End: model.At(opens + float64(random.IntN(longest)))}
		}
		p := lineDay(t, "", `{"id": "a", "location": "a"}, {"id": "b", "location": "b"}`, "")
		van := &p.Vehicles[0]
		van.Shift.End = model.At(float64(600 + random.IntN(400)))
		for i := range 1 + int(seed%6) {
			van.Breaks = append(van.Breaks, model.Break{
				ID: strconv.Itoa(i), Duration: float64(10 + random.IntN(100)), Window: window(500, 200), Always: true,
			})
		}
		// Breaks of one length, with windows of one length, are best taken in the order in which those close.
		alike := seed/6%2 == 0
		for i := 0; i < len(van.Breaks) && alike; i++ {
			rule := &van.Breaks[i]
			rule.Duration = 30
			rule.Window.End = model.At(rule.Window.Start.Seconds + 150)
		}
		oracle := breakOracle{breaks: van.Breaks, legs: []float64{100, 100, 200}}
		for i := range p.Orders {
			p.Orders[i].Windows = []model.Window{window(300*(i+1), 500)}
			oracle.windows = append(oracle.windows, p.Orders[i].Windows[0])
		}
		oracle.windows = append(oracle.windows, van.Shift)

		fits := oracle.fits(0, 0, oracle.legs[0], 0)
		verdict := evaluateOrder(t, p, aThenB)
		verdicts[fits]++
		if verdict.Valid && !fits {
			t.Errorf("seed %d: the plan is called valid, and no timetable exists", seed)
		} else if fits && !verdict.Valid && (alike || len(van.Breaks) <= takenInAnyOrder) {
			t.Errorf("seed %d: a timetable exists, but: %v", seed, verdict.Violations)
		}
	}
	if verdicts[true] < 100 || verdicts[false] < 100 {
		t.Errorf("the days are too one-sided to show much: %v", verdicts)
	}
}
