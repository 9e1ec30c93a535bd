package provider_test

import (
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/model"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// place is a point of the world that the fake servers know. It has roads from latitude 43 to 50, and those east of
// longitude 8 are on an island.
type place struct {
	Lat    float64 `json:"lat"`
	Lon    float64 `json:"lon"`
	Cutoff float64 `json:"search_cutoff"`
}

func (p place) stranded() bool { return (p.Lat < 43 || p.Lat > 50) && p.Cutoff > 0 }
func (p place) onIsland() bool { return p.Lon > 8 }

// way is dearer northwards, so that a transposed table shows. One can't leave latitude 43.5.
func way(from, to place) (metres, seconds float64) {
	if from.onIsland() != to.onIsland() || from.Lat == 43.5 && to.Lat != 43.5 {
		return math.Inf(1), math.Inf(1)
	}
	north := to.Lat - from.Lat
	metres = math.Round(1e5*(math.Abs(to.Lon-from.Lon)+math.Abs(north)) + 1e4*max(0, north))
	return metres, math.Floor(metres / 8)
}

func cells(sources, targets []place, cell func(metres, seconds float64) any) (rows [][]any) {
	for _, from := range sources {
		var row []any
		for _, to := range targets {
			row = append(row, cell(way(from, to)))
		}
		rows = append(rows, row)
	}
	return rows
}

func orNull(value float64) any {
	if math.IsInf(value, 1) {
		return nil
	}
	return value
}

type object = map[string]any

// fake is a routing server with the real one's limits and refusals.
type fake struct {
	kind string
	// pairs replaces the real limit on a table, and longForm makes a Valhalla that ignores "verbose".
	pairs    int
	longForm bool
	// intercept may answer a request, counted from 1, in the server's place.
	intercept func(w http.ResponseWriter, r *http.Request, number int) bool

	mutex                     sync.Mutex
	requests, active, busiest int
}

// start returns a set in which the server is the provider "roads". The suffix follows its address.
func (f *fake) start(t *testing.T, suffix string) *provider.Set {
	server := httptest.NewServer(f)
	t.Cleanup(server.Close)
	return must(provider.Parse([]string{"roads=" + f.kind + ":" + server.URL + suffix}))
}

func (f *fake) count(change int) (requests int) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.requests, f.active = f.requests+max(0, change), f.active+change
	f.busiest = max(f.busiest, f.active)
	return f.requests
}

func (f *fake) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	number := f.count(1)
	if f.intercept != nil && f.intercept(w, r, number) {
		f.count(-1)
		return
	}
	answer, ok := map[string]func(*http.Request) (object, bool){"osrm": f.osrm, "valhalla": f.valhalla}[f.kind](r)
	f.count(-1)
	if !ok {
		w.WriteHeader(http.StatusBadRequest)
	}
	_ = json.NewEncoder(w).Encode(answer)
}

func (f *fake) exceeds(usual, pairs int) bool {
	return f.pairs == 0 && pairs > usual || f.pairs > 0 && pairs > f.pairs
}

func (f *fake) osrm(r *http.Request) (object, bool) {
	refuse := func(code, message string) (object, bool) { return object{"code": code, "message": message}, false }
	path, query := strings.Split(r.URL.Path, "/"), map[string][]string{}
	for option := range strings.SplitSeq(r.URL.RawQuery, "&") {
		name, value, _ := strings.Cut(option, "=")
		query[name] = strings.Split(value, ";")
	}
	if r.Method != http.MethodGet || len(path) != 5 || path[2] != "v1" {
		return refuse("InvalidUrl", "URL string malformed")
	}
	var places []place
	for i, coordinate := range strings.Split(path[4], ";") {
		var p place
		must(fmt.Sscanf(coordinate, "%f,%f", &p.Lon, &p.Lat))
		if i < len(query["radiuses"]) {
			p.Cutoff = must(strconv.ParseFloat(query["radiuses"][i], 64))
		}
		places = append(places, p)
	}
	pick := func(indices []string) (picked []place) {
		for _, index := range indices {
			picked = append(picked, places[must(strconv.Atoi(index))])
		}
		return picked
	}
	sources, targets := pick(query["sources"]), pick(query["destinations"])
	switch stranded := slices.IndexFunc(places, place.stranded); {
	case len(places) < 2 || query["radiuses"] != nil && len(query["radiuses"]) != len(places):
		return refuse("InvalidOptions", "Number of elements does not match")
	case f.exceeds(10_000, len(sources)*len(targets)):
		return refuse("TooBig", "Too many table coordinates")
	case stranded >= 0:
		return refuse("NoSegment", fmt.Sprint("Could not find a matching segment for coordinate ", stranded))
	case path[1] == "route" && places[0].onIsland() != places[1].onIsland():
		return refuse("NoRoute", "Impossible route between points")
	case path[1] == "route" && slices.Equal(query["geometries"], []string{"geojson"}):
		a, b := places[0], places[1]
		return object{"code": "Ok", "routes": []object{{"geometry": object{"coordinates": [][2]float64{{a.Lon, a.Lat}, {b.Lon, a.Lat}, {b.Lon, b.Lat}}}}}}, true
	}
	answer := object{"code": "Ok", "durations": cells(sources, targets, func(_, seconds float64) any { return orNull(seconds) })}
	if slices.Equal(query["annotations"], []string{"duration,distance"}) {
		answer["distances"] = cells(sources, targets, func(metres, _ float64) any { return orNull(metres) })
	}
	return answer, true
}

func (f *fake) valhalla(r *http.Request) (object, bool) {
	refuse := func(code int, message string) (object, bool) {
		return object{"error_code": code, "error": message, "status_code": 400, "status": "Bad Request"}, false
	}
	request := struct {
		Sources, Targets, Locations []place
		Costing                     string
		Verbose                     bool
	}{Verbose: true}
	if json.NewDecoder(r.Body).Decode(&request) != nil {
		return refuse(100, "Failed to parse json request")
	}
	sources, targets := request.Sources, request.Targets
	all := slices.Concat(sources, targets, request.Locations)
	tooWide := slices.ContainsFunc(sources, func(a place) bool {
		return slices.ContainsFunc(targets, func(b place) bool { return math.Abs(a.Lat-b.Lat)*111 > 400 })
	})
	switch {
	case !slices.Contains([]string{"auto", "bicycle", "pedestrian"}, request.Costing):
		return refuse(125, "No costing method found")
	case f.exceeds(2_500, len(sources)*len(targets)):
		return refuse(150, "Exceeded max locations")
	case tooWide:
		return refuse(154, "Path distance exceeds the max distance limit: 400000 meters")
	case slices.ContainsFunc(all, place.stranded):
		return refuse(171, "No suitable edges near location")
	case slices.ContainsFunc(all, func(p place) bool { return p.onIsland() != all[0].onIsland() }):
		return refuse(170, "Locations are in unconnected regions")
	case r.URL.Path == "/route":
		a, b := all[0], all[1]
		return object{"trip": object{"legs": []object{{"shape": polyline(a.Lat, a.Lon, 0, b.Lon-a.Lon, b.Lat-a.Lat, 0)}}}}, true
	case request.Verbose || f.longForm:
		return object{"sources_to_targets": cells(sources, targets, func(metres, seconds float64) any {
			return object{"distance": orNull(metres / 1000), "time": orNull(seconds)}
		})}, true
	}
	return object{"sources_to_targets": object{
		"distances": cells(sources, targets, func(metres, _ float64) any { return orNull(metres / 1000) }),
		"durations": cells(sources, targets, func(_, seconds float64) any { return orNull(seconds) }),
	}}, true
}

func polyline(steps ...float64) string {
	var text []byte
	for _, degrees := range steps {
		value := int(math.Round(degrees*1e6)) << 1
		if value < 0 {
			value = ^value
		}
		for ; value >= 32; value >>= 5 {
			text = append(text, byte(value&31|32)+63)
		}
		text = append(text, byte(value)+63)
	}
	return string(text)
}

// town returns some places on the mainland, and then the others.
func town(count int, others ...place) (places []place) {
	for i := range count {
		places = append(places, place{Lat: float64(43_700+i*7%50) / 1000, Lon: float64(7_400+i) / 1000})
	}
	return append(places, others...)
}

func problemAt(places []place) *model.Problem {
	problem := &model.Problem{
		Profiles: []model.Profile{{ID: "van", Provider: "roads"}},
		Vehicles: []model.Vehicle{{ID: "van"}},
		Orders:   []model.Order{{Job: model.Job{ID: "o"}, Visit: model.Visit{Location: "p0"}}},
	}
	for i, p := range places {
		problem.Locations = append(problem.Locations, model.Location{ID: fmt.Sprint("p", i), Lat: &p.Lat, Lon: &p.Lon})
	}
	return problem
}
