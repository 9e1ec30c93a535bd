package provider_test

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/lastleg/lastleg/internal/travel/geocode"
	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/model"
)

// geocoder answers every address with one house, as the real servers offer their best guess.
type geocoder struct {
	path, parameter, properties string

	mutex sync.Mutex
	asked []time.Time
}

func (g *geocoder) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.asked = append(g.asked, time.Now())
	switch text := r.URL.Query().Get(g.parameter); {
	case r.URL.Path != g.path || text == "" || !strings.HasPrefix(r.UserAgent(), "lastleg"):
		w.WriteHeader(http.StatusForbidden)
	case text == "Nowhere & none":
		fmt.Fprint(w, `{"type":"FeatureCollection","features":[]}`)
	default:
		fmt.Fprintf(w, `{"features":[{"properties":%s,"geometry":{"type":"Point","coordinates":[9.5,47.1]}}]}`, g.properties)
	}
}

func lines(texts ...string) (addresses []model.Address) {
	for _, text := range texts {
		addresses = append(addresses, model.Address{Line: text})
	}
	return addresses
}

func TestGeocodingServersAreDoubtedPacedAndCached(t *testing.T) {
	const house = `"street":"Mühleweg","housenumber":"4","country":"Liechtenstein"`
	for kind, g := range map[string]*geocoder{
		"nominatim": {path: "/search", parameter: "q", properties: `{"geocoding":{"type":"house","city":"Vaduz",` + house + `}}`},
		"photon":    {path: "/api", parameter: "q", properties: `{"type":"house","city":"Vaduz",` + house + `}`},
		"pelias":    {path: "/v1/search", parameter: "text", properties: `{"layer":"address","locality":"Vaduz",` + house + `}`},
	} {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			server := httptest.NewServer(g)
			defer server.Close()
			folder := t.TempDir()
			addresses := lines("Muhleweg 4, Vaduz, Liechtenstein", "Mühleweg 4, Schaan", "Mühleweg 6, Vaduz", "Nowhere & none")
			began := time.Now()
			for range 2 {
				set := must(provider.ParseIn(folder, []string{"find=" + kind + ":" + server.URL + ",rate=20"}))
				results := must(set.Geocode(t.Context(), "", addresses, nil))
				got := fmt.Sprint(*results[0].Lat, results[0].Doubtful, results[1].Doubtful, results[2].Doubtful)
				if got != "47.1 false true true" || results[3].Precision != geocode.None {
					t.Errorf("got %+v", results)
				}
			}
			if len(g.asked) != len(addresses) || g.asked[3].Sub(began) < 3*time.Second/20 {
				t.Errorf("from %v on, it was asked at %v", began, g.asked)
			}
		})
	}
}

func TestAGeocodingServersLimitsAndFailuresAreNamed(t *testing.T) {
	server := httptest.NewServer(&geocoder{})
	defer server.Close()
	set := must(provider.ParseIn(t.TempDir(), []string{"find=photon:" + server.URL + ",addresses=1,rate=1000"}))
	if _, err := set.Geocode(t.Context(), "", lines("a 1", "b 2"), nil); !errors.As(err, new(model.Faults)) {
		t.Errorf("got %v, want a fault for too many addresses", err)
	}
	_, err := set.Geocode(t.Context(), "", lines("a 1"), nil)
	if !errors.As(err, new(*provider.Error)) || !strings.Contains(err.Error(), "HTTP 403") {
		t.Errorf("got %v, want the server's refusal", err)
	}
}
