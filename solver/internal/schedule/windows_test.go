package schedule

import "testing"

func TestARouteWaitsOnlyForWhatALaterBeginningCannotSave(t *testing.T) {
	// The first stop is left at 35 at the latest, so the second is reached at 45 and waited for until 100.
	s, r := routeThrough(testShift(), stopWithin(0, 30), stopWithin(100, 200))
	expect(t, s, r, 55, 20, 95)
}

func TestALaterWindowIsTakenWhereItSavesWaiting(t *testing.T) {
	// From 80 to 85 it serves the first stop, and waits from 95 to 100 for the second.
	s, r := routeThrough(testShift(), stopWithin(0, 30, 70, 80), stopWithin(100, 200))
	expect(t, s, r, 5, 70, 45)
}

func TestServiceMayStartAtAWindowsVeryEndAndNoLater(t *testing.T) {
	s, r := routeThrough(testShift(), stopWithin(50, 60), stopWithin(0, 65))
	expect(t, s, r, 0, 40, 40)
	s, r = routeThrough(testShift(), stopWithin(50, 60), stopWithin(0, 64))
	expectNoTimetable(t, s, r)
}

func BenchmarkOneWindow(b *testing.B) { benchmarkRoute(b, testShift(), wideStop) }

func BenchmarkTwoWindows(b *testing.B) {
	benchmarkRoute(b, testShift(), func(open float64) Stop { return stopWithin(open, open+50, open+100, open+200) })
}
