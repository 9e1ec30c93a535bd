package travel_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/model"
)

func ptr(v float64) *float64 { return &v }

func TestLegs(t *testing.T) {
	inf := math.Inf(1)
	plane := []model.Location{{ID: "a", X: ptr(0), Y: ptr(0)}, {ID: "b", X: ptr(2), Y: ptr(3)}} // √13 = 3.6056 apart
	bare := []model.Location{{ID: "a"}, {ID: "b"}}
	cell := func(v float64) model.Matrix { return model.Matrix{{9, v}, {1, inf}} }
	for name, c := range map[string]struct {
		locations          []model.Location
		profile            model.Profile
		distance, duration float64
	}{
		"default":           {plane, model.Profile{}, math.Sqrt(13), math.Sqrt(13)},
		"nearest":           {plane, model.Profile{Rounding: model.RoundingNearest, SpeedKmh: ptr(7.2)}, 4, 2},
		"detour, then down": {plane, model.Profile{Rounding: model.RoundingDownTenth, DetourFactor: ptr(2)}, 7.2, 7.2},
		"distances alone":   {bare, model.Profile{Distances: cell(5.55), Rounding: model.RoundingNearest}, 5.55, 5.55},
		"durations alone":   {bare, model.Profile{Durations: cell(5)}, 0, 5},
		"durations on x/y":  {plane, model.Profile{Durations: cell(5)}, math.Sqrt(13), 5},
		"null distance":     {bare, model.Profile{Distances: cell(inf), Durations: cell(5)}, inf, inf},
		"null duration":     {plane, model.Profile{Durations: cell(inf)}, inf, inf},
		"null cost":         {plane, model.Profile{Costs: cell(inf)}, inf, inf},
	} {
		profile := travel.New(&model.Problem{Locations: c.locations, Profiles: []model.Profile{c.profile}}).Profile("")
		if distance, duration := profile.Leg(0, 1); distance != c.distance || duration != c.duration {
			t.Errorf("%s: got %v m and %v s, want %v and %v", name, distance, duration, c.distance, c.duration)
		}
		for i := range 2 {
			if distance, duration := profile.Leg(i, i); distance != 0 || duration != 0 || profile.Cost(i, i) != 0 {
				t.Errorf("%s: the diagonal isn't 0", name)
			}
		}
	}
}

func scattered(count int, degrees float64) *model.Problem {
	random := rand.New(rand.NewPCG(1, 2))
	problem := &model.Problem{}
	for i := range count {
		lat, lon := 40+(random.Float64()-0.5)*degrees, 179+(random.Float64()-0.5)*degrees*3
		problem.Locations = append(problem.Locations, model.Location{ID: fmt.Sprint(i), Lat: &lat, Lon: &lon})
	}
	return problem
}

func TestGreatCirclesMatchHaversine(t *testing.T) {
	for _, degrees := range []float64{0.001, 0.2, 3, 100} {
		problem := scattered(40, degrees)
		profile := travel.New(problem).Profile("")
		for i, a := range problem.Locations {
			for j, b := range problem.Locations {
				lat1, lat2, lon := *a.Lat*math.Pi/180, *b.Lat*math.Pi/180, (*b.Lon-*a.Lon)*math.Pi/180
				h := math.Pow(math.Sin((lat2-lat1)/2), 2) + math.Cos(lat1)*math.Cos(lat2)*math.Pow(math.Sin(lon/2), 2)
				want := 2 * 6371008.8 * math.Asin(math.Sqrt(h)) * 1.3
				if distance, duration := profile.Leg(i, j); math.Abs(distance-want) > 1e-6 || math.Abs(duration-want*0.12) > 1e-6 {
					t.Fatalf("got %v m and %v s, want %v m at 30 km/h", distance, duration, want)
				}
			}
		}
	}
}

func BenchmarkLegOnTheGlobe(b *testing.B) {
	profile := travel.New(scattered(1024, 0.3)).Profile("")
	for i := 0; b.Loop(); i++ {
		profile.Leg(i&1023, (i>>10)&1023)
	}
}
