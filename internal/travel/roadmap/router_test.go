package roadmap_test

import (
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel/maptest"
	"github.com/lastleg/lastleg/internal/travel/osm"
	"github.com/lastleg/lastleg/internal/travel/roadmap"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

type tags = map[string]string

func routerOn(t *testing.T, extract string, vehicle roadmap.Vehicle) *roadmap.Router {
	return must(must(roadmap.Library{}.Open(t.Context(), extract)).Router(t.Context(), vehicle))
}

type leg struct {
	metres, seconds float64
	class           roadmap.TrafficClass
	shape           []osm.Coord
}

// drive also checks that the shape is as long as the table says.
func drive(t *testing.T, router *roadmap.Router, from, to orb.Point) leg {
	t.Helper()
	search := router.NewSearch()
	start := router.Snap(from, roadmap.DefaultSnapRadius, osm.Private)
	end := router.Snap(to, roadmap.DefaultSnapRadius, osm.Private)
	row := roadmap.Row{Metres: []float64{0}, Seconds: []float64{0}, Classes: []roadmap.TrafficClass{0}}
	search.Fill(row, start, roadmap.NewTable([]roadmap.Target{search.Target(end)}))
	l := leg{row.Metres[0], row.Seconds[0], row.Classes[0], search.Shape(start, end)}
	drawn := 0.0
	for i := 1; i < len(l.shape); i++ {
		drawn += l.shape[i-1].MetresTo(l.shape[i])
	}
	if (l.shape == nil) != math.IsInf(l.metres, 1) || l.shape != nil && math.Abs(drawn-l.metres) > 1+l.metres/1000 {
		t.Errorf("from %v to %v the table has %v m, and the shape %v", from, to, l.metres, drawn)
	}
	return l
}

// wantWay drives from the first node of a way to its last, and compares the nodes passed.
func wantWay(t *testing.T, sketch maptest.Sketch, vehicle roadmap.Vehicle, want string) {
	t.Helper()
	router := routerOn(t, sketch.XML(t), vehicle)
	got := ""
	for _, at := range drive(t, router, sketch.At(rune(want[0])), sketch.At(rune(want[len(want)-1]))).shape {
		for _, node := range sketch.Picture {
			if node > ' ' && osm.CoordOf(sketch.At(node)) == at {
				got += string(node)
			}
		}
	}
	if got != want {
		t.Errorf("%v %v %v for %v: got %s, want %s", sketch.Ways, sketch.Nodes, sketch.Restrictions, vehicle, got, want)
	}
}

var (
	car     = roadmap.Vehicle{}
	lorry   = roadmap.Vehicle{Size: osm.Size{osm.Height: 3.8, osm.Weight: 18, osm.Length: 12}}
	bicycle = roadmap.Vehicle{Mode: osm.Bicycle}
	walker  = roadmap.Vehicle{Mode: osm.Foot}
)

func shortCut(way, node string) maptest.Sketch {
	return maptest.Sketch{
		Picture: `
			  f   g


			a b c d e`,
		Ways:  tags{"ab": "", "bcd": way, "de": "", "bfgd": ""},
		Nodes: tags{"c": node},
	}
}

func TestAShortCutIsTakenOnlyByThoseWhoMay(t *testing.T) {
	const through, round = "abcde", "abfgde"
	for _, c := range []struct {
		way, node string
		vehicle   roadmap.Vehicle
		want      string
	}{
		{"", "", car, through},
		{"oneway=-1", "", car, round},
		{"oneway=-1", "", walker, through},
		{"motor_vehicle:forward=no", "", car, round},
		{"motor_vehicle:backward=no", "", car, through},
		{"vehicle:forward=no", "", bicycle, round},
		{"smoothness=impassable", "", car, round},
		{"access=destination", "", car, round},
		{"access=private", "", car, round},
		{"highway=service service=parking_aisle", "", car, round},
		{"maxheight=3.5", "", car, through},
		{"maxheight=3.5", "", lorry, round},
		{"maxheight=4", "", lorry, through},
		{"maxweight=12", "", lorry, round},
		{"maxlength=10", "", lorry, round},
		{"hgv=no", "", lorry, round},
		{"", "barrier=height_restrictor maxheight=2", lorry, round},
		{"", "barrier=yes", car, round},
		{"", "barrier=gate locked=yes", car, round},
		{"", "barrier=gate access=private", car, round},
		{"", "barrier=sump_buster", car, round},
		{"", "barrier=bollard", car, round},
		{"", "barrier=bollard", bicycle, through},
		{"", "barrier=kerb", car, through},
	} {
		wantWay(t, shortCut(c.way, c.node), c.vehicle, c.want)
	}
}

func TestRestrictedRoadsServeTheEndsOfATrip(t *testing.T) {
	for _, access := range []string{"access=private", "access=destination"} {
		wantWay(t, shortCut(access, ""), car, "abc")
		wantWay(t, shortCut(access, ""), car, "cde")
	}
	yard := maptest.Sketch{Picture: "a b c d", Ways: tags{"ab": "", "bc": "access=destination", "cd": ""}}
	wantWay(t, yard, car, "abcd")
	wantWay(t, yard, car, "dcba")
}

func TestTurnRestrictions(t *testing.T) {
	for _, c := range []struct {
		restriction string
		vehicle     roadmap.Vehicle
		want        string
	}{
		{"no_left_turn ab b be", car, "abcfe"},
		{"no_left_turn ab b be", car, "eba"},
		{"no_left_turn ab b be", walker, "abe"},
		{"no_left_turn ab b be except=bicycle", bicycle, "abe"},
		{"no_left_turn ab b be except=hgv", lorry, "abe"},
		{"only_straight_on ab b bc", car, "abcfe"},
		{"only_left_turn ab b be", car, "abefc"},
		{"no_left_turn ab bc cf", car, "abcd"},
		{"no_straight_on ab bc cd", car, "abefcd"},
		{"no_straight_on ab bc cd", car, "bcd"},
		{"no_straight_on ab bc cd", car, "abcf"},
		{"only_left_turn ab bc cf", car, "abcfe"},
		{"no_left_turn ab be ef fc", car, "abe"},
	} {
		sketch := maptest.Sketch{
			Picture: `
				  e
				    f
				a b c d`,
			Ways:         tags{"ab": "", "bc": "", "cd": "", "be": "", "ef": "", "cf": ""},
			Restrictions: []string{c.restriction},
		}
		wantWay(t, sketch, c.vehicle, c.want)
	}
}

func TestTurnsAndSignalsTakeTime(t *testing.T) {
	seconds := func(node string, to rune) float64 {
		sketch := maptest.Sketch{
			Picture: `
				 l
				abs
				 r`,
			Ways:  tags{"abs": "maxspeed=36", "lbr": "maxspeed=36"},
			Nodes: tags{"b": node},
		}
		return drive(t, routerOn(t, sketch.XML(t), car), sketch.At('a'), sketch.At(to)).seconds
	}
	straight := seconds("", 's')
	right := seconds("", 'r')
	left := seconds("", 'l')
	signal := seconds("highway=traffic_signals", 's')
	if math.Abs(straight-2*maptest.Step/10) > 0.1 || right < straight+1 || left < right+1 || signal < straight+5 {
		t.Errorf("straight on takes %v s, right %v, left %v, and past a signal %v", straight, right, left, signal)
	}
}

func TestALegHasTheClassOnWhichMostOfItsTimeIsSpent(t *testing.T) {
	sketch := maptest.Sketch{
		Picture: "ab      c                        de",
		Ways:    tags{"ab": "", "bc": "highway=secondary", "cd": "highway=trunk", "de": ""},
	}
	router := routerOn(t, sketch.XML(t), car)
	for to, want := range map[rune]roadmap.TrafficClass{'b': roadmap.LocalRoad, 'c': roadmap.MainRoad, 'e': roadmap.Highway} {
		if got := drive(t, router, sketch.At('a'), sketch.At(to)).class; got != want {
			t.Errorf("to %c: got the class %d, want %d", to, got, want)
		}
	}
}

func TestAPlaceSnapsToARoadThatLeadsSomewhere(t *testing.T) {
	sketch := maptest.Sketch{
		Picture: `
			 d p e

			a  b   c           q`,
		Ways: tags{"abc": "", "de": "highway=service oneway=yes"},
	}
	router := routerOn(t, sketch.XML(t), car)
	if got := router.Snap(sketch.At('p'), 500, osm.Private); got.At != osm.CoordOf(sketch.At('b')) {
		t.Errorf("got %+v, want the road that one can leave", got)
	}
	got := router.Snap(sketch.At('q'), 500, osm.Private)
	if got.Anchors != nil || math.Abs(got.Metres-12*maptest.Step) > 1 {
		t.Errorf("got %+v, want no road, and the distance to one", got)
	}
}

func TestLocationsOnWaysAreRead(t *testing.T) {
	sketch := shortCut("", "barrier=bollard")
	plain := sketch.XML(t)
	onWays := maptest.Osmium(t, "add-locations-to-ways", plain, "ways.osm.pbf")
	want := drive(t, routerOn(t, plain, car), sketch.At('a'), sketch.At('e')).shape
	if got := drive(t, routerOn(t, onWays, car), sketch.At('a'), sketch.At('e')).shape; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
