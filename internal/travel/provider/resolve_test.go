package provider_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/model"
)

func TestTablesAreWhole(t *testing.T) {
	awkward := []place{{Lat: 43.5, Lon: 7.4}, {Lat: 43.7, Lon: 8.1}, {Lat: 43.7, Lon: 7.4}, {Lat: 43.71, Lon: 8.2}}
	for name, c := range map[string]struct {
		server       *fake
		places       []place
		mostRequests int
	}{
		"OSRM":                        {&fake{kind: "osrm"}, town(230, awkward...), 9},
		"OSRM with a lower limit":     {&fake{kind: "osrm", pairs: 900}, town(120), 60},
		"OSRM and one location":       {&fake{kind: "osrm"}, town(1), 1},
		"Valhalla":                    {&fake{kind: "valhalla"}, town(120, awkward[0]), 9 + 3},
		"Valhalla's long form":        {&fake{kind: "valhalla", longForm: true}, town(3, awkward[0]), 1 + 3},
		"Valhalla with a lower limit": {&fake{kind: "valhalla", pairs: 400}, town(60), 70},
		"Valhalla with an island":     {&fake{kind: "valhalla"}, town(120, awkward...), 50},
	} {
		t.Run(name, func(t *testing.T) {
			given := problemAt(c.places)
			resolved := must(c.server.start(t, "").Resolve(t.Context(), given))
			// What is stored must read back the same.
			stored, _, err := model.ReadProblem(must(json.Marshal(resolved)), model.Limits{})
			if err != nil || provider.Needed(stored) || !reflect.DeepEqual(given, problemAt(c.places)) {
				t.Fatal("the result is invalid or unresolved, or the input changed:", err)
			}
			for i, from := range c.places {
				for j, to := range c.places {
					profile := stored.Profiles[0]
					if metres, seconds := way(from, to); profile.Distances[i][j] != metres || profile.Durations[i][j] != seconds {
						t.Fatalf("from %d to %d: got %v m and %v s, want %v and %v", i, j, profile.Distances[i][j], profile.Durations[i][j], metres, seconds)
					}
				}
			}
			if requests := c.server.count(0); requests > c.mostRequests {
				t.Errorf("it took %d requests, want at most %d", requests, c.mostRequests)
			}
		})
	}
}

func TestWhatAProfileGivesIsKept(t *testing.T) {
	server, problem, own := &fake{kind: "osrm"}, problemAt(town(2)), model.Matrix{{0, 1}, {2, 0}}
	problem.Profiles = append(problem.Profiles,
		model.Profile{ID: "own times", Provider: "roads", Durations: own}, model.Profile{ID: "robot", Provider: "roads", SpeedKmh: new(6.0)}, model.Profile{ID: "drone"})
	profiles := must(server.start(t, "").Resolve(t.Context(), problem)).Profiles
	if !reflect.DeepEqual(profiles[1].Durations, own) || profiles[1].Distances == nil || profiles[2].Distances == nil ||
		profiles[2].Durations != nil || profiles[3].Distances != nil || server.count(0) != 1 {
		t.Errorf("got %+v after %d requests", profiles, server.count(0))
	}
}

func TestLocationsAreBlamedByName(t *testing.T) {
	swapped, atSea, faraway := place{Lat: 7.4, Lon: 43.7}, place{Lat: 42.9, Lon: 7.4}, place{Lat: 49, Lon: 7.4}
	for _, c := range []struct {
		kind, options string
		places        []place
		want          []string
	}{
		{"osrm", "", town(150, swapped, place{Lat: 43.6, Lon: 7}, atSea, swapped), []string{"no_road /locations/150", "no_road /locations/152", "no_road /locations/153"}},
		{"valhalla", "", town(70, atSea), []string{"no_road /locations/70"}},
		{"valhalla", "", append([]place{swapped}, town(70)...), []string{"no_road /locations/0"}},
		{"valhalla", "", append([]place{faraway}, town(70)...), []string{"out_of_range /locations/0"}},
		{"osrm", ",locations=5", town(6), []string{"out_of_range /profiles/0/provider"}},
	} {
		_, warnings, err := (&fake{kind: c.kind}).start(t, c.options).Fetch(t.Context(), problemAt(c.places))
		faults, _ := errors.AsType[model.Faults](err)
		var got []string
		for _, fault := range append(faults, warnings...) {
			got = append(got, fault.Code+" "+fault.Pointer)
			if index, ok := strings.CutPrefix(fault.Pointer, "/locations/"); ok && !strings.Contains(fault.Message, `"p`+index+`"`) {
				t.Errorf("%v doesn't name the location", fault)
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %q", c.kind, got, c.want)
		}
	}
}

func TestAnUnknownProviderIsRefused(t *testing.T) {
	var none *provider.Set
	if _, err := none.Resolve(t.Context(), problemAt(town(2))); err == nil || !strings.Contains(err.Error(), `/profiles/0/provider: there is no provider "roads"`) {
		t.Error(err)
	}
}

func answering(status int, body string) func(http.ResponseWriter, *http.Request, int) bool {
	return func(w http.ResponseWriter, _ *http.Request, _ int) bool {
		w.Header().Set("Location", "/elsewhere")
		w.WriteHeader(status)
		_, _ = fmt.Fprint(w, body)
		return true
	}
}

func TestFailuresAreClearAndOnlyPassingOnesAreRetried(t *testing.T) {
	hang := func(_ http.ResponseWriter, r *http.Request, _ int) bool {
		<-r.Context().Done()
		return true
	}
	for want, c := range map[string]struct {
		server   *fake
		requests int
	}{
		"HTTP 503 Service Unavailable (attempt 2 of 2)": {&fake{kind: "osrm", intercept: answering(503, "")}, 2},
		"HTTP 401":         {&fake{kind: "osrm", intercept: answering(401, "")}, 1},
		"HTTP 302":         {&fake{kind: "osrm", intercept: answering(302, "")}, 1},
		"not OSRM's":       {&fake{kind: "osrm", intercept: answering(200, "<html>")}, 1},
		"not Valhalla's":   {&fake{kind: "valhalla", intercept: answering(200, "{}")}, 1},
		"lacks the 2 by 2": {&fake{kind: "osrm", intercept: answering(200, `{"code":"Ok","durations":[[0,1],[1,0]]}`)}, 1},
		"a leg of -500 m":  {&fake{kind: "osrm", intercept: answering(200, `{"code":"Ok","durations":[[0,1],[1,0]],"distances":[[0,-500],[1,0]]}`)}, 1},
		`"InvalidQuery"`:   {&fake{kind: "osrm", intercept: answering(400, `{"code":"InvalidQuery"}`)}, 1},
		"error 125":        {&fake{kind: "valhalla", intercept: answering(400, `{"error_code":125}`)}, 1},
		"Timeout":          {&fake{kind: "osrm", intercept: hang}, 0},
	} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			options := "?key=secret,retries=1"
			if c.requests == 0 {
				options += ",timeout=20ms"
			}
			resolved, err := c.server.start(t, options).Resolve(t.Context(), problemAt(town(2)))
			if failure, ok := errors.AsType[*provider.Error](err); !ok || resolved != nil || failure.Provider != "roads" ||
				!strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "secret") {
				t.Errorf("got %v", err)
			}
			if requests := c.server.count(0); c.requests > 0 && requests != c.requests {
				t.Errorf("it took %d requests, want %d", requests, c.requests)
			}
		})
	}
}

func TestPassingFailuresPass(t *testing.T) {
	t.Parallel()
	server := &fake{kind: "valhalla", intercept: func(w http.ResponseWriter, r *http.Request, number int) bool {
		if user, password, _ := r.BasicAuth(); r.URL.Path != "/v/sources_to_targets" || r.URL.Query().Get("key") != "k" || user+password != "us" {
			return answering(404, "")(w, r, number)
		}
		if number == 1 {
			connection, _, _ := http.NewResponseController(w).Hijack()
			return connection.Close() == nil
		}
		w.Header().Set("Retry-After", "1")
		return number == 2 && answering(429, "")(w, r, number)
	}}
	listening := httptest.NewServer(server)
	defer listening.Close()
	set := must(provider.Parse([]string{"roads=valhalla:" + strings.Replace(listening.URL, "//", "//u:s@", 1) + "/v/?key=k,mode=foot"}))
	if _, err := set.Resolve(t.Context(), problemAt(town(2))); err != nil || server.count(0) != 3 {
		t.Errorf("got %v after %d requests", err, server.count(0))
	}
}

func TestARequestThatOSRMHangsUpOnIsSplit(t *testing.T) {
	server := &fake{kind: "osrm", intercept: func(w http.ResponseWriter, r *http.Request, _ int) bool {
		if len(r.RequestURI) <= 4096 {
			return false
		}
		connection, _, _ := http.NewResponseController(w).Hijack()
		return connection.Close() == nil
	}}
	places := town(100)
	got := must(server.start(t, ",retries=0").Resolve(t.Context(), problemAt(places))).Profiles[0]
	if want, _ := way(places[99], places[1]); got.Distances[99][1] != want || server.count(0) > 6 {
		t.Errorf("got %v m, want %v, after %d requests", got.Distances[99][1], want, server.count(0))
	}
}

func TestConcurrencyIsBoundedAcrossProblems(t *testing.T) {
	full := make(chan struct{})
	server := &fake{kind: "osrm", intercept: func(_ http.ResponseWriter, _ *http.Request, number int) bool {
		if number == 3 {
			close(full)
		}
		<-full
		return false
	}}
	set := server.start(t, ",concurrency=3,pairs=25")
	var jobs sync.WaitGroup
	for range 4 {
		jobs.Go(func() { must(set.Resolve(t.Context(), problemAt(town(30)))) })
	}
	if jobs.Wait(); server.count(0) != 4*36 || server.busiest != 3 {
		t.Errorf("%d requests, %d of them at once", server.count(0), server.busiest)
	}
}

func TestCancellingEndsTheWaitForARetry(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	server := &fake{kind: "osrm", intercept: func(w http.ResponseWriter, r *http.Request, number int) bool {
		defer cancel()
		return answering(503, "")(w, r, number)
	}}
	if _, err := server.start(t, ",retries=20").Resolve(ctx, problemAt(town(2))); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestBadSpecsAreExplained(t *testing.T) {
	for specs, want := range map[string]string{
		"http://user:secret@127.0.0.1":                      "has the form",
		"a=graphhopper:http://127.0.0.1":                    "the kind must be",
		"a=osrm:127.0.0.1:5000":                             "begins with http://",
		"a=osrm:http://127.0.0.1,mode=truck":                "mode must be one of",
		"a=osrm:http://127.0.0.1,radius=0":                  "radius must be",
		"a=osrm:http://127.0.0.1,timeout=5":                 "such as 30s",
		"a=osrm:http://127.0.0.1,raduis=5":                  `no option "raduis"`,
		"a=osm:missing.osm.pbf":                             "missing.osm.pbf",
		"a=osm:.":                                           "not a file",
		"a=osm:" + townFile + ",retries=1":                  `no option "retries" for osm`,
		"a=osrm:http://127.0.0.1 a=osrm:http://127.0.0.1:1": "used twice",
	} {
		if _, err := provider.Parse(strings.Fields(specs)); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "secret") {
			t.Errorf("%s: got %v, want an error with %q", specs, err, want)
		}
	}
}
