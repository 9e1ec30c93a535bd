package vroom

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const horizon = 32

var undrivable = [2]float64{math.Inf(1), math.Inf(1)}

// judge returns the violation and the makespan of a timetable, or of its beginning.
func judge(t *tour, windows [][]window, begins []float64) [2]float64 {
	total, free, leftAt, rested := 0.0, 0.0, 0.0, 0.0
	for i, at := range begins {
		s := &t.stages[i]
		if bounds := s.bounds(); at < free || at < bounds[0] || at > bounds[1] || s.rest == nil && at < leftAt+rested+s.driving {
			return undrivable
		}
		least := math.Inf(1)
		for _, w := range windows[i] {
			least = min(least, max(w[0]-at, at-w[1], 0))
		}
		total, free, rested = total+least, at+s.service, rested+s.service
		if s.rest == nil {
			leftAt, rested = free, 0
		}
	}
	return [2]float64{total, begins[len(begins)-1] - begins[0]}
}

// tryAll improves best with every timetable that begins so.
func tryAll(t *tour, windows [][]window, begins []float64, best *[2]float64) {
	for at := range horizon {
		longer := append(slices.Clip(begins), float64(at))
		if got := judge(t, windows, longer); slices.Compare(got[:], best[:]) >= 0 {
			continue // neither figure falls as steps are added
		} else if len(longer) == len(t.stages) {
			*best = got
		} else {
			tryAll(t, windows, longer, best)
		}
	}
}

func TestScheduleIsTheBestOfAllTimetables(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	number := func(below int) float64 { return float64(random.IntN(below)) }
	span := func() window { from := number(14); return window{from, from + number(4)} }
	for trial := range 400 {
		route := &tour{vehicle: &vehicle{ID: new(uint64), TimeWindow: &window{number(6), 8 + number(10)}}, stages: []stage{
			{leg: leg{wish: wish{Type: stepStart}}},
			{leg: leg{call: &call{task: &task{TimeWindows: []window{span(), span()}}}}, service: number(3), driving: number(4)},
			{leg: leg{call: &call{task: &task{TimeWindows: []window{span()}}}}, service: number(3), driving: number(5)},
			{leg: leg{wish: wish{Type: stepEnd}}, driving: number(3)}}}
		if trial%2 == 0 {
			route.stages[2].leg, route.stages[3].driving = leg{rest: &rest{TimeWindows: []window{span(), span()}}}, route.stages[2].driving
		}
		route.stages[random.IntN(4)].ServiceAfter, route.stages[random.IntN(4)].ServiceBefore = new(number(10)), new(6+number(14))
		var windows [][]window
		for _, s := range route.stages {
			windows = append(windows, s.windows(route.vehicle))
		}
		got, want := undrivable, undrivable
		tryAll(route, windows, nil, &want)
		if route.schedule() == nil {
			got = judge(route, windows, []float64{route.stages[0].begins, route.stages[1].begins, route.stages[2].begins, route.stages[3].begins})
		}
		if got != want {
			t.Errorf("trial %d: violation and makespan are %v, want %v", trial, got, want)
		}
	}
}
