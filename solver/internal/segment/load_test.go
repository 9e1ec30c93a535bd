package segment

import "testing"

func TestALoadPeaksWhereAPickupComesBeforeADelivery(t *testing.T) {
	delivery, pickup := Handle(7, 0), Handle(0, 5)
	if got := delivery.Then(pickup); got != (Load{Delivery: 7, Pickup: 5, Peak: 7}) {
		t.Errorf("delivering first gives %+v", got)
	}
	if got := pickup.Then(delivery); got != (Load{Delivery: 7, Pickup: 5, Peak: 12}) {
		t.Errorf("picking up first gives %+v", got)
	}
}

func TestLoadsJoinInAnyGrouping(t *testing.T) {
	// 10 leave the depot, and then 13, 7 and 8 are aboard.
	a, b, c := Handle(1, 4), Handle(6, 0), Handle(3, 4)
	want := Load{Delivery: 10, Pickup: 8, Peak: 13}
	if left, right := a.Then(b).Then(c), a.Then(b.Then(c)); left != want || right != want {
		t.Errorf("got %+v and %+v", left, right)
	}
}

func BenchmarkLoad(b *testing.B) {
	var load Load
	for b.Loop() {
		load = load.Then(Handle(2, 1))
	}
}
