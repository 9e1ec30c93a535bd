package schedule

import (
	"testing"

	"github.com/lastleg/lastleg/solver/internal/instance"
)

func TestARouteBeginsOnceItsFirstTripIsReleased(t *testing.T) {
	s, r := routeThrough(testShift(), stopWithin(0, 100))
	r.Release = 70
	expect(t, s, r, 0, 70, 25)
	r.Release = 91
	expectNoTimetable(t, s, r)
}

func TestAReloadWaitsForTheGoodsOfItsTrip(t *testing.T) {
	// The reload is done at 50 at the latest, and left at 200.
	reload := stopWithin(-infinity, infinity)
	reload.Release = 200
	s, r := routeThrough(testShift(), stopWithin(0, 30), reload, stopWithin(0, 300))
	expect(t, s, r, 150, 20, 205)
}

func TestATripsReleaseIsItsLatestOrders(t *testing.T) {
	nodes := []instance.Node{{Release: 30}, {Release: 50}, {Job: instance.None}, {Release: 90}}
	if release, ended := TripRelease(nodes, []int32{1, 0, 2, 3}); release != 50 || !ended {
		t.Errorf("the first trip is released at %v, and has ended: %v", release, ended)
	}
}

func BenchmarkRelease(b *testing.B) {
	benchmarkRoute(b, testShift(), func(open float64) Stop {
		stop := wideStop(open)
		stop.Release = open + 20
		return stop
	})
}
