package provider_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lastleg/lastleg/internal/travel/maptest"
	"github.com/lastleg/lastleg/internal/travel/osm"
	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/internal/travel/valhallatest"
)

var addresses = flag.Int("addresses", 100, "how many of an extract's addresses are compared with Valhalla")

// someAddresses returns up to count of an extract's, in a random order.
func someAddresses(t testing.TB, extract string, count int) (places []place) {
	for _, house := range must(osm.Read(t.Context(), extract, func(float64) {})).Houses {
		places = append(places, place{Lat: house.At.Point().Lat(), Lon: house.At.Point().Lon()})
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(places), func(i, j int) { places[i], places[j] = places[j], places[i] })
	return places[:min(len(places), count)]
}

func TestTimesAndDistancesAgreeWithValhalla(t *testing.T) {
	for _, name := range []string{"liechtenstein", "monaco"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			extract := maptest.Public(t, name)
			problem := problemAt(someAddresses(t, extract, *addresses))
			ours := must(must(provider.Parse([]string{"roads=osm:" + extract})).Resolve(t.Context(), problem)).Profiles[0]
			server := must(provider.Parse([]string{"roads=valhalla:" + valhallatest.Start(t, extract)}))
			theirs := must(server.Resolve(t.Context(), problem)).Profiles[0]

			var near float64
			var timeRatios []float64
			for i, row := range theirs.Distances {
				for j, metres := range row {
					if i == j || metres == 0 || math.IsInf(metres, 1) {
						continue
					}
					if math.Abs(ours.Distances[i][j]-metres) <= 0.1*metres {
						near++
					}
					timeRatios = append(timeRatios, ours.Durations[i][j]/theirs.Durations[i][j])
				}
			}
			slices.Sort(timeRatios)
			share := near / float64(len(timeRatios))
			median := timeRatios[len(timeRatios)/2]
			t.Logf("of %d pairs, %.1f%% of distances are within 10%%; the median ratio of times is %.3f",
				len(timeRatios), 100*share, median)
			if share < 0.95 || math.Abs(median-1) > 0.1 {
				t.Error("that is too far from Valhalla")
			}
		})
	}
}

func BenchmarkBesideValhalla(b *testing.B) {
	extract := maptest.Public(b, "liechtenstein")
	problem := problemAt(someAddresses(b, extract, *addresses))
	for kind, where := range map[string]string{"osm": extract, "valhalla": valhallatest.Start(b, extract)} {
		set := must(provider.Parse([]string{"roads=" + kind + ":" + where}))
		must(set.Resolve(b.Context(), problemAt(someAddresses(b, extract, 2))))
		b.Run(kind, func(b *testing.B) {
			for b.Loop() {
				must(set.Resolve(b.Context(), problem))
			}
		})
	}
}
