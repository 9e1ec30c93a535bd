package provider_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/internal/travel/maptest"
	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/model"
)

// TestMain keeps imported maps out of the user's cache.
func TestMain(m *testing.M) {
	folder := must(os.MkdirTemp("", "maps"))
	defer os.RemoveAll(folder)
	must(0, os.Setenv("LASTLEG_MAP_DIR", folder))
	m.Run()
}

const townFile = "../osm/testdata/town.osm"

func TestExtract(t *testing.T) {
	set := must(provider.Parse([]string{"roads=osm:" + townFile}))
	problem := problemAt([]place{{Lat: 0, Lon: 0.001}, {Lat: 0.002, Lon: 0.003}, {Lat: 0, Lon: 0.05}})
	problem.Options.Geometry = true
	// Round a one-way block: out is 333.6 m at 10 m/s, as much at 5 and two left turns at junctions, and back is 556 m at
	// 5 and 111.2 m at 10.
	inf := math.Inf(1)
	want := model.Profile{ID: "van",
		Distances: model.Matrix{{0, 667.2, inf}, {667.2, 0, inf}, {inf, inf, 0}},
		Durations: model.Matrix{{0, 110.8, inf}, {122.3, 0, inf}, {inf, inf, 0}},
	}
	if got := must(set.Resolve(t.Context(), problem)).Profiles[0]; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	solution := &model.Solution{Routes: routeThrough("p0", "p1")}
	must(0, set.AddGeometry(t.Context(), problem, solution))
	if got, want := solution.Routes[0].Stops[1].Geometry, [][2]float64{{0.001, 0}, {0.002, 0}, {0.004, 0}, {0.004, 0.002}, {0.003, 0.002}}; !slices.Equal(got, want) {
		t.Errorf("got the shape %v, want %v", got, want)
	}
	_, warnings, err := set.Fetch(t.Context(), problemAt([]place{{}, {}, {Lat: 1}}))
	if err != nil || len(warnings) != 1 || warnings[0].Pointer != "/locations/2" ||
		!strings.Contains(warnings[0].Message, "110.9 km") {
		t.Errorf("got %v and %v, want the location without a road, and its distance", warnings, err)
	}
}

// resolveInMonaco reads the extract and makes the matrices of 1,000 places along the coast.
func resolveInMonaco(t testing.TB, mode string) model.Profile {
	random, places := rand.New(rand.NewPCG(1, 1)), make([]place, 1000)
	for i := range places {
		along := random.Float64()
		places[i] = place{Lat: 43.729 + 0.02*along, Lon: 7.411 + 0.022*along + 0.004*random.Float64()}
	}
	set := must(provider.Parse([]string{"roads=osm:" + maptest.Public(t, "monaco") + ",mode=" + mode}))
	return must(set.Resolve(t.Context(), problemAt(places))).Profiles[0]
}

func TestEveryPlaceInMonacoReachesEveryOtherAtAPlausibleSpeed(t *testing.T) {
	for mode, kmh := range map[string][2]float64{"car": {25, 50}, "bicycle": {10, 15}, "foot": {4, 5}} {
		profile, metres, seconds := resolveInMonaco(t, mode), 0.0, 0.0
		for i, row := range profile.Distances {
			for j := range row {
				metres, seconds = metres+row[j], seconds+profile.Durations[i][j]
			}
		}
		t.Logf("%s: a mean leg of %.0f m at %.1f km/h", mode, metres/1e6, 3.6*metres/seconds)
		if mean := 3.6 * metres / seconds; !(mean >= kmh[0] && mean <= kmh[1]) {
			t.Errorf("%s: the mean speed is %v km/h", mode, mean)
		}
	}
}

var benchmarkMap = flag.String("map", "", "the map or extract of BenchmarkMatrix, in place of Liechtenstein")

// BenchmarkMatrix opens an imported map, snaps 1,000 places, and fills the matrices between them.
func BenchmarkMatrix(b *testing.B) {
	path := *benchmarkMap
	if path == "" {
		path = maptest.Public(b, "liechtenstein")
	}
	open := func() *provider.Set { return must(provider.Parse([]string{"roads=osm:" + path})) }
	bounds, _, err := open().Bounds(b.Context())
	must(0, err)
	random := rand.New(rand.NewPCG(1, 1))
	places := make([]place, 1000)
	for i := range places {
		places[i].Lat = bounds.Bottom() + random.Float64()*(bounds.Top()-bounds.Bottom())
		places[i].Lon = bounds.Left() + random.Float64()*(bounds.Right()-bounds.Left())
	}
	if *benchmarkMap == "" {
		places = someAddresses(b, path, len(places))
	}
	problem := problemAt(places)
	for b.Loop() {
		must(open().Resolve(b.Context(), problem))
	}
}
