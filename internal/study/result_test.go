package study

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/model"
)

func TestFiguresWeighScenariosAndCompareOnlyWholePlans(t *testing.T) {
	problem := &model.Problem{Vehicles: []model.Vehicle{{ID: "van"}, {ID: "bike"}}}
	solution := &model.Solution{
		Cost: 80,
		Scenarios: []model.ScenarioPlan{
			{Probability: 0.25, Routes: []model.Route{{Vehicle: "van", Distance: 40}, {Vehicle: "van", Distance: 40}}},
			{Probability: 0.75, Routes: []model.Route{{Vehicle: "van", Distance: 20}}, Unassigned: []model.Unassigned{{ID: "a"}}},
		},
		Baselines: []model.Baseline{{Name: "whole", Cost: 160}, {Name: "short", Cost: 10, Unassigned: 2}},
		Stats:     &model.Stats{Counts: map[string]float64{"capital": 7}},
	}
	result := &Result{axes: []Axis{{Target: "/a", Values: []Value{{"low", []byte("1")}}}}}
	result.add(result.axes[0].Values, [][]figure{figuresOf(problem, solution)})
	means := result.rows[0].means
	// The distance is 0.25 × 80 + 0.75 × 20.
	for name, want := range map[string]float64{"distance": 35, "routes/van": 1.25, "routes/bike": 0, "unassigned": 0.75, "saving/whole": 50, "capital": 7} {
		if got, ok := means[name]; !ok || got != want {
			t.Errorf("%s is %v, want %v", name, got, want)
		}
	}
	if saving, ok := means["saving/short"]; ok {
		t.Errorf("a saving of %v over a partial baseline", saving)
	}

	var picture strings.Builder
	if err := result.WriteSVG(&picture, Plot{}); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"plan: 80.00", "whole: 160.00", ">low<", "required jobs left out"} {
		if !strings.Contains(picture.String(), want) || strings.Contains(picture.String(), "NaN") {
			t.Errorf("the plot lacks %q:\n%s", want, &picture)
		}
	}
}

func TestServerRetriesUnderOneIdempotencyKey(t *testing.T) {
	var calls []string
	keys := map[string]bool{}
	replies := []struct {
		status int
		body   string
	}{
		{429, ""}, {503, ""}, {202, `{"id": "j", "status": "queued"}`},
		{200, `{"id": "j", "status": "failed", "error": {"message": "out of memory"}}`}, {204, ""},
	}
	mock := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodPost {
			keys[r.Header.Get("Idempotency-Key")] = true
		}
		reply := replies[len(calls)]
		calls = append(calls, r.Method)
		w.WriteHeader(reply.status)
		fmt.Fprint(w, reply.body)
	}))
	server, err := NewServer(mock.URL, "", false)
	if err != nil {
		t.Fatal(err)
	}
	server.pause = 0
	_, err = server.Solve(t.Context(), &model.Problem{})
	mock.Close()
	if err == nil || !strings.Contains(err.Error(), "out of memory") || len(keys) != 1 || keys[""] || fmt.Sprint(calls) != "[POST POST POST GET DELETE]" {
		t.Errorf("got %v after %v with the keys %v", err, calls, keys)
	}
}
