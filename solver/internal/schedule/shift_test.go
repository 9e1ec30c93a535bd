package schedule

import "testing"

func TestARouteEndsWithinItsShift(t *testing.T) {
	s, r := routeThrough(testShift(), stopWithin(985, 2000))
	expect(t, s, r, 0, 975, 25)
	s, r = routeThrough(testShift(), stopWithin(986, 2000))
	expectNoTimetable(t, s, r)
}

func TestWaitingCountsTowardTheLongestDuration(t *testing.T) {
	shift := testShift()
	shift.MaxDuration = 95
	s, r := routeThrough(shift, stopWithin(0, 30), stopWithin(100, 200))
	expect(t, s, r, 55, 20, 95)
	shift.MaxDuration = 94
	expectNoTimetable(t, s, r)
}

func TestARouteThatIsUnderWayCannotSaveWaiting(t *testing.T) {
	shift := testShift()
	shift.LastBeginning = 0
	s, r := routeThrough(shift, stopWithin(100, 200))
	expect(t, s, r, 90, 0, 115)
}
