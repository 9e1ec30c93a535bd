package vroom_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/lastleg/lastleg/internal/formats/vroom"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

// documented returns one of the requests in VROOM's docs, and VROOM's reply.
func documented(t *testing.T, name string, options vroom.Options) (*vroom.Request, *vroom.Reply) {
	t.Helper()
	root := os.Getenv("LASTLEG_TESTDATA")
	if root == "" {
		t.Skip("LASTLEG_TESTDATA is not set")
	}
	request, _ := os.ReadFile(filepath.Join(root, "inputs", "vroom", name+".json"))
	text, _ := os.ReadFile(filepath.Join(root, "inputs", "vroom", name+"_sol.json"))
	reply := new(vroom.Reply)
	if err := json.Unmarshal(text, reply); err != nil {
		t.Fatal(err)
	}
	return read(t, string(request), options), reply
}

func TestDocumentedExampleWithMatrices(t *testing.T) {
	r, want := documented(t, "example_2", vroom.Options{})
	r.Problem.Options.MaxIterations = new(int64(100))
	solution, err := solver.Solve(t.Context(), r.Problem, solver.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	got, err := r.Reply(r.Problem, solution)
	if err != nil {
		t.Fatal(err)
	}
	gotRoutes, _ := json.Marshal(got.Routes)
	if wantRoutes, _ := json.Marshal(want.Routes); string(gotRoutes) != string(wantRoutes) || got.Summary.Cost != want.Summary.Cost {
		t.Errorf("got  %s\nwant %s", gotRoutes, wantRoutes)
	}
}

// The example needs a routing server, so the legs' times are taken from VROOM's own reply.
func TestDocumentedExampleOfPlanMode(t *testing.T) {
	r, want := documented(t, "example_3", vroom.Options{Plan: true, Estimate: true})
	places, durations := map[[2]float64]int{}, model.Matrix{}
	for i, location := range r.Problem.Locations {
		places[[2]float64{*location.Lon, *location.Lat}], durations = i, append(durations, make([]float64, len(r.Problem.Locations)))
	}
	for _, route := range want.Routes {
		for i, to := range route.Steps[1:] {
			from := route.Steps[i]
			durations[places[[2]float64(from.Location)]][places[[2]float64(to.Location)]] = float64(to.Duration - from.Duration)
		}
	}
	r.Problem.Profiles[0].Durations = durations
	got, err := r.Reply(r.Problem, nil)
	if err != nil {
		t.Fatal(err)
	}
	for i, route := range want.Routes {
		for j := range route.Steps {
			route.Steps[j].Distance = nil
		}
		if !reflect.DeepEqual(got.Routes[i].Steps, route.Steps) || got.Routes[i].Cost != route.Cost {
			t.Errorf("got  %+v\nwant %+v", got.Routes[i], route)
		}
	}
}
