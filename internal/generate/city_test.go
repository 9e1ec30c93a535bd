package generate

import (
	"reflect"
	"testing"

	"github.com/lastleg/lastleg/model"
)

func cityOf(t *testing.T, seed int64, flags ...string) *model.Problem {
	t.Helper()
	problem, err := FromArgs(append([]string{"city", "--orders=60"}, flags...), seed)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func TestCityKeepsItsAddressesUnderOtherFlags(t *testing.T) {
	usual := cityOf(t, 1)
	if other := cityOf(t, 1, "--window-share=1", "--window-hours=1", "--no-chilled", "--vans=1"); !reflect.DeepEqual(other.Locations, usual.Locations) {
		t.Error("the flags moved the addresses")
	}
	if reflect.DeepEqual(cityOf(t, 2).Locations, usual.Locations) {
		t.Error("another seed gave the same addresses")
	}
}

func TestCitySlotsFitTheShift(t *testing.T) {
	for _, order := range cityOf(t, 1, "--window-share=1", "--window-hours=8", "--lon=179.99", "--shipments=3").Orders {
		if opens, closes := order.Windows[0].Bounds(); opens < cityOpens*3600 || closes > cityCloses*3600 {
			t.Errorf("%s has the window %v to %v", order.Name, opens, closes)
		}
	}
}
