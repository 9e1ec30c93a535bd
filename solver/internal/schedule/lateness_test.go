package schedule

import "testing"

func TestLatenessIsPaidByTheSecond(t *testing.T) {
	// The second stop is reached at 65 at the soonest: 25 s late, at 3 each.
	s, r := routeThrough(testShift(), stopWithin(50, 60), stopDue(0, 40, 3))
	expect(t, s, r, 75, 40, 40)
}

func TestARouteBeginsLateOnlyWhereLatenessIsCheaperThanWaiting(t *testing.T) {
	// On time, it waits 55 s for the second stop. Each second of lateness saves one of those.
	s, r := routeThrough(testShift(), stopDue(0, 30, 0.5), stopWithin(100, 200))
	expect(t, s, r, 27.5, 75, 40)
	s, r = routeThrough(testShift(), stopDue(0, 30, 3), stopWithin(100, 200))
	expect(t, s, r, 55, 20, 95)
}

func TestALongestDurationCanForceLateness(t *testing.T) {
	// It ends at 115, so it must begin at 35: 15 s late at 3 each, and 40 s of waiting.
	shift := testShift()
	shift.MaxDuration = 80
	s, r := routeThrough(shift, stopDue(0, 30, 3), stopWithin(100, 200))
	expect(t, s, r, 85, 35, 80)
}

func BenchmarkLateness(b *testing.B) {
	benchmarkRoute(b, testShift(), func(open float64) Stop { return stopDue(open, open+5, 0.1) })
}
