package main

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"reflect"
	"strings"
	"testing"
)

type studyRow struct {
	Values             map[string]any
	Runs, Cost, Routes float64
}

// capacityStudy gives 16 in two routes at a capacity of 5 and 12 in one at 10, plus the fixed cost of each route.
var capacityStudy = []string{
	"study", "-", "--max-iterations=50", "--seeds=2", "--set", "/vehicles/0/costs/per_km=1000",
	"--vary", "/vehicles/*/capacity/kg=5,10", "--vary", "/vehicles/0/costs/fixed=0,100",
}

func checkCapacityStudy(t *testing.T, result outcome) {
	t.Helper()
	row := func(capacity, fixed, cost, routes float64) studyRow {
		return studyRow{map[string]any{"/vehicles/*/capacity/kg": capacity, "/vehicles/0/costs/fixed": fixed}, 2, cost, routes}
	}
	want := []studyRow{row(5, 0, 16, 2), row(5, 100, 216, 2), row(10, 0, 12, 1), row(10, 100, 112, 1)}
	if got := decoded[[]studyRow](t, result.expect(t, 0).stdout); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestStudyOfTwoAxes(t *testing.T) {
	checkCapacityStudy(t, lastleg(t, triangle, capacityStudy...))
	lastleg(t, triangle, append(capacityStudy, "--format=table", "--plot=cost,routes")...).expect(t, 0, "runs cost routes 5 0 2 16.00 2.00")
	lastleg(t, triangle, append(capacityStudy, "--format=csv")...).expect(t, 0, "10,100,2,112.0000")
	lastleg(t, triangle, append(capacityStudy, "--format=svg", "--title=<Vans>", "--label=kg")...).expect(t, 0, "&lt;Vans&gt;", ">kg<", "100: 216.00")
	lastleg(t, triangle, append(capacityStudy, "--format=table", "--plot=speed")...).expect(t, exitBadInput, "112.00", "no run has speed")
}

func TestStudyTakesMeansOverFiles(t *testing.T) {
	larger := strings.NewReplacer(`"x": 3`, `"x": 6`, `"y": 4`, `"y": 8`).Replace(triangle) // It costs 24.
	result := lastleg(t, "", "study", saved(t, "a.json", triangle), saved(t, "b.json", larger), "--vary=/vehicles/0/count=1", "--max-iterations=50")
	if rows := decoded[[]studyRow](t, result.expect(t, 0).stdout); rows[0].Cost != 18 || rows[0].Runs != 2 {
		t.Errorf("got %v", rows)
	}
}

func TestStudyOfARecipesFlagFromAFile(t *testing.T) {
	file := saved(t, "size.study", "\ufeff# Days of two sizes\r\n--generate city --orders 99 --no-breaks\r\n\r\n--vary --orders=4,8\r\n--seeds 5\r\n--no-compare\r\n")
	rows := decoded[[]studyRow](t, lastleg(t, "", append([]string{"study", "@" + file, "--seeds=1", "--seed=3"}, brief...)...).expect(t, 0).stdout)
	day := lastleg(t, "", "generate", "city", "--orders=8", "--no-breaks", "--seed=3").expect(t, 0).stdout
	if want := solved(t, day, append([]string{"-", "--seed=3"}, brief...)...).Cost; len(rows) != 2 || rows[1].Cost != want || rows[1].Runs != 1 {
		t.Errorf("got %v, want %v for 8 orders", rows, want)
	}
}

func TestStudyRefusesMistakesBeforeSolving(t *testing.T) {
	for want, flags := range map[string][]string{
		"--vary once or twice":       nil,
		"count=-1: 1 fault":          {"--vary=/vehicles/0/count=1,-1"},
		"/vehicles/0/cuont":          {"--vary=/vehicles/0/cuont=1"},
		"no such place":              {"--vary=/vehicles/3/count=1"},
		"reads as a flag":            {"--vary", "--orders=1"},
		"is not JSON":                {"--vary=/parking=[a]"},
		"give it one, or use --vary": {"--vary=/name=a", "--set=/vehicles/0/count=1,2"},
		"save it as UTF-8":           {"@" + saved(t, "old.study", "--title Caf\xe9")},
		"is not an address":          {"--vary=/name=a", "--server=nowhere"},
	} {
		t.Run(want, func(t *testing.T) {
			lastleg(t, triangle, append([]string{"study", "-", "--time-limit=1h"}, flags...)...).expect(t, exitBadInput, want)
		})
	}
}

func TestStudyOfTheCrowdsSupplyFindsThePapersOptimum(t *testing.T) {
	day := lastleg(t, "", "generate", "crowd", publicData(t, "benchmarks/solomon/R105.txt"), "--customers=25").expect(t, 0).stdout
	lastleg(t, day, "study", "-", "--vary=/crowd/supply/probability=0.05", "--max-iterations=10000", "--time-limit=1m", "--format=table").
		expect(t, 0, "0.05 1 1134.28")
}

func TestStudyOnAServer(t *testing.T) {
	address := "http://" + startServer(t, "--workers=1", "--max-threads=2")
	checkCapacityStudy(t, lastleg(t, triangle, append(capacityStudy, "--server", address)...))
	reply, err := http.Get(address + "/v1/jobs")
	if err != nil {
		t.Fatal(err)
	}
	defer reply.Body.Close()
	if list := decoded[struct{ Jobs []json.RawMessage }](t, string(must(io.ReadAll(reply.Body)))); len(list.Jobs) != 0 {
		t.Errorf("%d jobs stayed on the server", len(list.Jobs))
	}
	lastleg(t, triangle, append(capacityStudy, "--server", address, "--threads=3")...).expect(t, exitBadInput, "/options/threads")
}

func TestStudyReportsARefusedKey(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.WriteHeader(http.StatusUnauthorized)
		_ = json.NewEncoder(w).Encode(map[string]string{"detail": "unknown: " + r.Header.Get("Authorization")})
	}))
	defer server.Close()
	lastleg(t, triangle, append(capacityStudy, "--server", server.URL, "--key=k")...).expect(t, exitFailed, "401 unknown: Bearer k")
}
