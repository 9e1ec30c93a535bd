package schedule

import (
	"context"
	"slices"
	"strconv"
	"testing"

	"github.com/lastleg/lastleg/solver/internal/instance"
)

func TestABreakFillsAWait(t *testing.T) {
	// Of the 55 s between the windows, 30 are the break at 2 each, and 25 are waiting.
	s, r := routeThrough(testShift(breakWithin(40, 60, 30, true)), stopWithin(0, 30), stopWithin(100, 200))
	expect(t, s, r, 85, 20, 95)
	want := []Event{
		{Stop: 0, Break: -1, Arrival: 20, Start: 20, Departure: 20},
		{Stop: 1, Break: -1, Arrival: 30, Start: 30, Departure: 35},
		{Stop: 2, Break: 0, Arrival: 40, Start: 40, Departure: 70},
		{Stop: 2, Break: -1, Arrival: 75, Start: 100, Departure: 105},
		{Stop: 3, Break: -1, Arrival: 115, Start: 115, Departure: 115},
	}
	if got := s.Timetable(t.Context(), r); !slices.Equal(got, want) {
		t.Errorf("the timetable is %+v", got)
	}
}

func TestARouteThatEndsInTimeOwesOnlyABreakThatIsAlwaysTaken(t *testing.T) {
	s, r := routeThrough(testShift(breakWithin(100, 120, 30, false)), stopWithin(0, 30))
	expect(t, s, r, 0, 0, 25)
	// It is back at 45 at the latest, and waits until 100.
	s, r = routeThrough(testShift(breakWithin(100, 120, 30, true)), stopWithin(0, 30))
	expect(t, s, r, 55+60, 20, 110)
}

func TestABreakNeedsRoomBetweenStops(t *testing.T) {
	// The stops are left at 35 and reached by 74, which leaves 29 s beside the driving.
	s, r := routeThrough(testShift(breakWithin(35, 50, 30, true)), stopWithin(30, 30), stopWithin(60, 74))
	expectNoTimetable(t, s, r)
	s, r = routeThrough(testShift(breakWithin(35, 50, 29, true)), stopWithin(30, 30), stopWithin(60, 74))
	expect(t, s, r, 58, 20, 69)
}

// manyBreaks last a second each, and may all be taken at any time.
func manyBreaks(count int) []instance.Break {
	return slices.Repeat([]instance.Break{breakWithin(0, 900, 1, true)}, count)
}

func TestTheMostBreaksThatAVehicleMayHaveAreAllTaken(t *testing.T) {
	s, r := routeThrough(testShift(manyBreaks(MaxBreaks)...), stopWithin(0, 500))
	expect(t, s, r, 2*MaxBreaks, 0, 25+MaxBreaks)
}

func TestATimetableIsGivenUpWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s, r := routeThrough(testShift(manyBreaks(8)...), stopWithin(0, 500))
	if events := s.Timetable(ctx, r); events != nil {
		t.Errorf("went on to %+v", events)
	}
}

func BenchmarkBreaks(b *testing.B) {
	for _, count := range []int{1, 2, 8, 32} {
		b.Run(strconv.Itoa(count), func(b *testing.B) { benchmarkRoute(b, testShift(manyBreaks(count)...), wideStop) })
	}
}
