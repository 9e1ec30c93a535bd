package provider_test

import (
	"reflect"
	"testing"

	"github.com/lastleg/lastleg/model"
)

func routeThrough(locations ...string) []model.Route {
	route := model.Route{Vehicle: "van"}
	for _, location := range locations {
		route.Stops = append(route.Stops, model.Stop{Location: location})
	}
	return []model.Route{route}
}

func shapesOf(stops []model.Stop) (shapes [][][2]float64) {
	for _, stop := range stops {
		shapes = append(shapes, stop.Geometry)
	}
	return shapes
}

func TestGeometryFromServers(t *testing.T) {
	problem := problemAt([]place{{Lat: 43.7, Lon: 7.4}, {Lat: 43.8, Lon: 7.3}, {Lat: 43.8, Lon: 8.3}})
	problem.Options.Geometry, problem.Vehicles[0].Assistants = true, &model.Assistants{}
	there, back := [][2]float64{{7.4, 43.7}, {7.3, 43.7}, {7.3, 43.8}}, [][2]float64{{7.3, 43.8}, {7.4, 43.8}, {7.4, 43.7}}
	for _, kind := range []string{"osrm", "valhalla"} {
		// There is no shape to the first stop, a break, a second stop at one place, or an island.
		server, solution := &fake{kind: kind}, &model.Solution{
			Routes: routeThrough("p0", "", "p1", "p1", "p2"), Scenarios: []model.ScenarioPlan{{Routes: routeThrough("p0", "p1")}},
		}
		solution.Routes[0].Sorties = []model.Sortie{{LaunchStop: 2, Stops: []model.Stop{{Location: "p0"}}}}
		must(0, server.start(t, "").AddGeometry(t.Context(), problem, solution))
		got := [][][][2]float64{shapesOf(solution.Routes[0].Stops), shapesOf(solution.Routes[0].Sorties[0].Stops), shapesOf(solution.Scenarios[0].Routes[0].Stops)}
		if want := [][][][2]float64{{nil, nil, there, nil, nil}, {back}, {nil, there}}; !reflect.DeepEqual(got, want) || server.count(0) != 3 {
			t.Errorf("%s: got %v in %d requests, want %v in 3", kind, got, server.count(0), want)
		}
	}
}

func TestGeometryIsOnlyOnRequestAndItsAbsenceIsExplained(t *testing.T) {
	set := (&fake{kind: "osrm", intercept: answering(404, "")}).start(t, "")
	problem, solution := problemAt(town(2)), &model.Solution{Routes: routeThrough("p0", "p1")}
	if err := set.AddGeometry(t.Context(), problem, solution); err != nil {
		t.Error("unasked:", err)
	}
	problem.Options.Geometry = true
	if err := set.AddGeometry(t.Context(), problem, solution); err == nil || !reflect.DeepEqual(solution.Routes, routeThrough("p0", "p1")) {
		t.Error("a failure went unreported, or changed the plan")
	}
	problem.Profiles = nil
	if err := set.AddGeometry(t.Context(), problem, solution); err != nil || len(solution.Warnings) != 1 {
		t.Error("without a provider:", err, solution.Warnings)
	}
}
