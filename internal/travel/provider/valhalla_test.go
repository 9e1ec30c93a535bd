package provider_test

import (
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/lastleg/lastleg/internal/travel/maptest"
	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/internal/travel/valhallatest"
	"github.com/lastleg/lastleg/model"
)

// twoQuarters has a low bridge from b to c, and a second quarter beyond a destination-only road. Each quarter is a
// grid, since Valhalla gives up only on parts of some size.
func twoQuarters() maptest.Sketch {
	sketch := maptest.Sketch{
		Picture: `
			    e  f

			a   b  c  ABCD   ghij
			          EFGH   klmn
			          IJKL   opqr
			          MNOP   stuv`,
		Ways: map[string]string{"ab": "", "bc": "maxheight=3", "befc": "", "cA": "", "Dg": "access=destination"},
	}
	for _, way := range strings.Fields("ABCD EFGH IJKL MNOP AEIM BFJN CGKO DHLP ghij klmn opqr stuv gkos hlpt imqu jnrv") {
		sketch.Ways[way] = ""
	}
	return sketch
}

func TestARealValhalla(t *testing.T) {
	t.Parallel()
	sketch := twoQuarters()
	forward := httputil.NewSingleHostReverseProxy(must(url.Parse(
		valhallatest.Start(t, maptest.Osmium(t, "cat", sketch.XML(t), "sketch.osm.pbf")))))
	var requests atomic.Int32
	counting := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		forward.ServeHTTP(w, r)
	}))
	defer counting.Close()
	set := must(provider.Parse([]string{"roads=valhalla:" + counting.URL}))
	at := func(nodes string) (places []place) {
		for _, node := range nodes {
			places = append(places, place{Lat: sketch.At(node).Lat(), Lon: sketch.At(node).Lon()})
		}
		return places
	}
	wantSteps := func(t *testing.T, problem *model.Problem, want float64) string {
		t.Helper()
		resolved, warnings, err := set.Fetch(t.Context(), problem)
		if err != nil {
			t.Fatal(err)
		}
		if got := resolved.Profiles[0].Distances[0][1] / maptest.Step; math.Abs(got-want) > 0.1 {
			t.Errorf("the way is %v steps long, want %v", got, want)
		}
		return fmt.Sprint(warnings)
	}

	t.Run("a vehicle's size counts", func(t *testing.T) {
		problem := problemAt(at("aA"))
		wantSteps(t, problem, 10)
		problem.Profiles[0].HeightM = new(3.8)
		problem.Profiles[0].WeightT = new(18.0)
		wantSteps(t, problem, 14)
	})
	t.Run("a place beyond a destination-only road is reached", func(t *testing.T) {
		if warnings := wantSteps(t, problemAt(at("Mv")), 16); !strings.Contains(warnings, "allow_second_pass") {
			t.Errorf("got the warnings %s", warnings)
		}
	})
	t.Run("a place with no road is named in few requests", func(t *testing.T) {
		places := at("aA")
		for i := range 118 {
			places = append(places, place{Lat: places[0].Lat, Lon: places[0].Lon + float64(i+1)/40_000})
		}
		places[77].Lat += 0.2
		places[78].Lat += 2
		requests.Store(0)
		warnings := wantSteps(t, problemAt(places), 10)
		if !strings.Contains(warnings, `"p77"`) || !strings.Contains(warnings, "22 km") ||
			!strings.Contains(warnings, `"p78"`) || requests.Load() > 2*9+3 {
			t.Errorf("after %d requests: %s", requests.Load(), warnings)
		}
	})
}
