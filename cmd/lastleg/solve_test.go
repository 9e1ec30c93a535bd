package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/internal/render"
	"github.com/lastleg/lastleg/model"
)

// triangle has one best route, hub, a, b, hub or its reverse: 3 + 4 + 5 = 12.
const triangle = `{
	"locations": [{"id": "hub", "x": 0, "y": 0}, {"id": "a", "x": 3, "y": 0}, {"id": "b", "x": 3, "y": 4}],
	"vehicles": [{"id": "van", "count": 2, "start": "hub", "end": "hub", "capacity": {"kg": 10}}],
	"orders": [{"id": "a", "location": "a", "delivery": {"kg": 5}}, {"id": "b", "location": "b", "delivery": {"kg": 5}}]
}`

func withOptions(problem, options string) string {
	return strings.Replace(problem, "{", `{"options": `+options+",", 1)
}

func solved(t *testing.T, stdin string, args ...string) model.Solution {
	t.Helper()
	return decoded[model.Solution](t, lastleg(t, stdin, append([]string{"solve"}, args...)...).expect(t, 0).stdout)
}

func TestFlagsReplaceTheProblemsOptions(t *testing.T) {
	own := withOptions(triangle, `{"seed": 7, "threads": 3, "max_iterations": 30}`)
	for _, c := range []struct {
		problem string
		flags   []string
		seed    int64
		threads int
	}{
		{triangle, []string{"--max-iterations=30"}, 1, min(runtime.GOMAXPROCS(0), model.DefaultLimits().Threads)},
		{own, nil, 7, 3},
		{own, []string{"--seed=-2", "--threads=1", "--time-limit=30"}, -2, 1},
	} {
		solution := solved(t, c.problem, append([]string{"-"}, c.flags...)...)
		if solution.Cost != 12 || solution.Stats.Seed != c.seed || solution.Stats.Threads != c.threads {
			t.Errorf("%v: cost %v with %+v, want 12 with seed %d and %d threads", c.flags, solution.Cost, solution.Stats, c.seed, c.threads)
		}
	}
}

func TestBadInputExitsWithTwo(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	for want, args := range map[string][]string{
		"--time-limit must be above 0":  {"solve", "-", "--time-limit=0"},
		"not a duration":                {"solve", "-", "--time-limit=soon"},
		"--threads must be from 1":      {"solve", "-", "--threads=0"},
		`"best" is not one of`:          {"solve", "-", "--method=best"},
		`"pdf" is not one of json`:      {"solve", "-", "--format=pdf"},
		"plan.pdf implies no format":    {"solve", "-", "-o", "plan.pdf"},
		"missing":                       {"solve", missing},
		"plan.json":                     {"solve", "-", "-o", filepath.Join(missing, "plan.json")},
		"apply only to a spreadsheet":   {"solve", "-", "--vans=2"},
		"needs a profile that has a":    {"solve", "-", "--geometry"},
		`"code": 2`:                     {"solve", "-", "--format=vroom"},
		"can't both come":               {"check", "-", "-"},
		"need --roads":                  {"convert", "-", "--keep-shapes"},
		"--orders must be from 1":       {"generate", "city", "--orders=0"},
		"/vehicles/0/count":             {"generate", "city", "--vans=-1"},
		"neither a file nor a set":      {"bench", "nonesuch"},
		"needs its folder as --data":    {"bench", "x"},
		"unknown flag --time-limt, did": {"solve", "-", "--time-limt=1s"},
	} {
		t.Run(want, func(t *testing.T) { lastleg(t, triangle, args...).expect(t, exitBadInput, want) })
	}
}

func TestFaultsCannotActOnATerminal(t *testing.T) {
	result := lastleg(t, strings.Replace(triangle, `"count"`, `"\u001b[2J"`, 1), "solve", "-").expect(t, exitBadInput, "/vehicles/0/")
	if strings.Contains(result.stderr, "\x1b") {
		t.Errorf("%q holds an escape", result.stderr)
	}
}

func TestTheOutputsNameChoosesItsFormat(t *testing.T) {
	begins := map[string]string{"json": "{\n", "table": "van 1", "csv": "route,", "xlsx": "PK", "geojson": `{"type":"FeatureCollection"`, "svg": "<svg"}
	for _, format := range render.Formats {
		path := filepath.Join(t.TempDir(), "plan"+strings.ToUpper(render.Extension(format)))
		lastleg(t, triangle, "solve", "-", "--max-iterations=20", "-o", path).expect(t, 0)
		if content := string(must(os.ReadFile(path))); begins[format] == "" || !strings.HasPrefix(content, begins[format]) {
			t.Errorf("%s begins %.30q", format, content)
		}
	}
}

func TestAFailedSolveLeavesTheOutputAlone(t *testing.T) {
	old := saved(t, "plan.json", "yesterday")
	fresh := filepath.Join(t.TempDir(), "plan.json")
	for _, path := range []string{old, fresh} {
		lastleg(t, "{", "solve", "-", "-o", path).expect(t, exitBadInput)
	}
	if _, err := os.Stat(fresh); err == nil || string(must(os.ReadFile(old))) != "yesterday" {
		t.Error("an output was touched")
	}
}

func TestAnInterruptEndsAWaitForInput(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	silent, writer := io.Pipe()
	defer writer.Close()
	interrupt()
	if code := run(ctx, []string{"solve", "-"}, console{in: silent, out: io.Discard, err: io.Discard}); code != exitInterrupted {
		t.Errorf("exit %d, want %d", code, exitInterrupted)
	}
}

func TestCheckListsEveryBrokenRule(t *testing.T) {
	plan := lastleg(t, triangle, "solve", "-", "--max-iterations=20").expect(t, 0).stdout
	lastleg(t, triangle, "check", "-", saved(t, "plan.json", plan), "--format=table").expect(t, 0, "cost 12.00")

	tighter := strings.Replace(triangle, `"capacity": {"kg": 10}`, `"capacity": {"kg": 9}, "max_distance": 11`, 1)
	result := lastleg(t, tighter, "check", "-", saved(t, "plan.json", plan)).expect(t, exitFailed, "[capacity]", "[max_distance]")
	if verdict := decoded[model.Evaluation](t, result.stdout); verdict.Valid || len(verdict.Violations) < 2 {
		t.Errorf("got %+v", verdict)
	}
}

func TestTemplatesSolveAlike(t *testing.T) {
	folder := t.TempDir()
	paths := map[string]string{"xlsx": "day.xlsx", "orders": "orders.csv", "vehicles": "vehicles.csv"}
	for kind, name := range paths {
		paths[kind] = filepath.Join(folder, name)
		lastleg(t, "", "template", kind, "-o", paths[kind]).expect(t, 0)
	}
	workbook := solved(t, "", append([]string{paths["xlsx"]}, brief...)...)
	files := solved(t, "", append([]string{paths["orders"], "--vehicles", paths["vehicles"]}, brief...)...)
	if workbook.Cost != files.Cost || workbook.Status == model.StatusPartial || len(workbook.Routes) == 0 {
		t.Errorf("the workbook gives %s at %v, and the two files %v", workbook.Status, workbook.Cost, files.Cost)
	}
}

func TestASimpleFleetSouthOfTheEquator(t *testing.T) {
	const orders = "id,lat,lon,kg,phone\n007,-33.87,151.21,6,+61 2\n008,-33.88,151.20,6,\n009,-33.89,151.19,6,\n"
	lastleg(t, orders, append([]string{"solve", "-", "--depot", "-33.86,151.2", "--vans=2", "--capacity=10", "--shift=08:00-16:00", "--format=csv"}, brief...)...).
		expect(t, 0, ",007,", "'+61 2", ",08:00:00,", "the plan is partial", ",unassigned,")
}

func TestAProviderThatIsDownFailsTheSolve(t *testing.T) {
	down := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusBadGateway) }))
	defer down.Close()
	flag := fmt.Sprintf("--provider=car=osrm:%s,retries=0", down.URL)
	lastleg(t, "id,lat,lon\na,43.73,7.42\n", "solve", "-", "--depot=43.74,7.42", flag).expect(t, exitFailed, "car", "502")

	const request = `{"vehicles": [{"id": 1, "start": [7.42, 43.74]}], "jobs": [{"id": 1, "location": [7.42, 43.73]}]}`
	lastleg(t, request, "solve", "-", "--format=vroom", flag).expect(t, exitFailed, `"code": 3`)
	lastleg(t, request, "solve", "-", "--plan", "--estimate").expect(t, exitBadInput, "plan mode needs --format vroom")
	lastleg(t, request, "solve", "-", "--format=vroom", "--estimate", "--max-iterations=20").expect(t, 0, `"code": 0`, `"type": "job"`)
}

func TestPublicInputs(t *testing.T) {
	inputs := publicData(t, "inputs")
	for _, name := range []string{"orders.csv", "orders-semicolons.csv", "orders-export.txt"} {
		solution := solved(t, "", filepath.Join(inputs, "sheets", name), "--vehicles", filepath.Join(inputs, "sheets", "vehicles.csv"), "--max-iterations=2000", "--threads=1")
		if math.Abs(solution.Cost-116.359) > 0.001 || len(solution.Routes) != 2 {
			t.Errorf("%s costs %v in %d routes, want 116.359 in 2", name, solution.Cost, len(solution.Routes))
		}
	}
	lastleg(t, "", "solve", filepath.Join(inputs, "vroom", "example_2.json"), "--format=vroom", "--max-iterations=200").expect(t, 0, `"cost": 5461`)

	extract := filepath.Join(inputs, "roads", "monaco.osm.pbf")
	const orders = "id,lat,lon\na,43.7347,7.4215\nb,43.7392,7.4277\n"
	solution := solved(t, orders, "-", "--depot=43.729,7.416", "--provider=car=osm:"+extract, "--geometry", "--max-iterations=20")
	if shape := solution.Routes[0].Stops[1].Geometry; len(shape) < 10 {
		t.Errorf("the first leg has the shape %v", shape)
	}
	const driverless = `{"locations": [{"id": "hub", "lat": 43.729, "lon": 7.416}, {"id": "a", "lat": 43.7347, "lon": 7.4215}],
		"vehicles": [{"id": "av", "start": "hub", "autonomous": {}}], "orders": [{"id": "a", "location": "a"}], "road_network": {"remote_operators": 3}}`
	lastleg(t, driverless, "convert", "-", "--roads", extract, "--enabled-classes=primary").expect(t, 0, `"av_enabled":true`, `"remote_operators":3`)
}
