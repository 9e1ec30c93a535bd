package segment

import (
	"math"
	"testing"
)

func TestADurationWaitsOnlyWhereALaterBeginningCannotHelp(t *testing.T) {
	// Leave the depot between 0 and 1000, drive 10 to a stop open from 50 to 60 that takes 5, then 10 more to one open
	// from 100 to 200 that takes 5. Beginning at 50, the latest that the first window allows, reaches the second stop at
	// 75 and waits 25.
	span := Shift(0, 1000).Then(10, Serve(50, 60, 5)).Then(10, Serve(100, 200, 5))
	if want := (Duration{Busy: 30, Ready: 105, Latest: 50}); span != want {
		t.Errorf("span = %+v, want %+v", span, want)
	}
	if span.Waiting() != 25 || span.Duration() != 55 {
		t.Errorf("waiting = %v and duration = %v, want 25 and 55", span.Waiting(), span.Duration())
	}
}

func TestDurationsJoinInAnyGrouping(t *testing.T) {
	a, b, c := Shift(5, 500), Serve(40, 70, 8), Serve(20, 90, 3)
	if left, right := a.Then(7, b).Then(11, c), a.Then(7, b.Then(11, c)); left != right {
		t.Errorf("%+v differs from %+v", left, right)
	}
}

func TestADurationReachesAWindowAtItsVeryEndButNotWithoutAWay(t *testing.T) {
	start := Shift(10, math.Inf(1))
	if !start.Reaches(20, Serve(0, 30, 0), 0) || start.Reaches(20.001, Serve(0, 30, 0), 0) {
		t.Error("a window's end is inclusive, and nothing after it is")
	}
	if start.Reaches(math.Inf(1), Serve(0, math.Inf(1), 0), 0) {
		t.Error("a missing way reaches nothing, even without a deadline")
	}
}

func BenchmarkDuration(b *testing.B) {
	stop := Serve(100, math.Inf(1), 5)
	route := Shift(0, 1000)
	for b.Loop() {
		route = route.Then(10, stop)
	}
}
