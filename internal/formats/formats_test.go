package formats_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/internal/formats"
	"github.com/lastleg/lastleg/internal/formats/sheet"
	"github.com/lastleg/lastleg/model"
)

const (
	cvrp = `NAME : tiny
TYPE : CVRP
DIMENSION : 3
CAPACITY : 10
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
DEMAND_SECTION
1 0
2 4
3 7
DEPOT_SECTION
1
-1
EOF
`
	solomon = `tiny

VEHICLE
NUMBER CAPACITY
 2 50
CUSTOMER
CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME
 0 0 0 0 0 100 0
 1 3 4 5 10 20 9
 2 6 8 6 30 40 9
`
	liLim   = "2 50 1\n0 0 0 0 0 100 0 0 0\n1 3 4 -5 10 20 9 2 0\n2 6 8 5 0 40 9 0 1\n"
	depots  = "2 3 2 2\n0 80\n90 70\n1 3 4 5 7 1 2 1 2\n2 6 8 0 9 1 2 1 2\n3 0 0 0 0 0 0\n4 9 9 0 0 0 0\n"
	sites   = "7 1 2 2\n500 80\n500 70\n0 0 0 0 0 0 0 0 99\n1 3 4 5 7 1 1 2 10 20\n2 6 8 0 9 1 2 1 2 30 40\n"
	cardiff = "1\n\n100\n32\n10\n500\n\n0 70\n80 0\n\n0 AA1 0 0 480 960 0 0\n1 BB2 0 9 540 600 10 5\n"
	tspd    = "/*The speed of the Truck*/\n1.0\n/*The speed\nof the Drone*/\n0.5\n2\n0 0 depot\n3 4 loc1\n"
)

func open(t *testing.T, text string, options formats.Options) formats.Input {
	t.Helper()
	input, err := formats.Open("", []byte(text), options)
	if err != nil {
		t.Fatalf("%v\nin %s", err, text)
	}
	return input
}

func compact(problem *model.Problem) string {
	text, _ := json.Marshal(problem)
	return strings.ReplaceAll(string(text), `"`, "")
}

// edit replaces each odd text by the one after it.
func edit(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }

// with adds lines to the VRPLIB file, and changes its type.
func with(kind, lines string) string {
	return edit(cvrp, "CVRP", kind, "DEPOT_SECTION\n1\n-1\n", lines)
}

const windows = "TIME_WINDOW_SECTION\n1 0 99\n2 5 6\n3 7 8\n"

func TestConventions(t *testing.T) {
	for _, c := range []struct {
		format formats.Format
		text   string
		want   []string
	}{
		{formats.VRPLIB, cvrp, []string{"rounding:nearest", "{id:type0,count:2,start:0,end:0,capacity:{units:10}}", "{id:2,location:2,delivery:{units:7}}"}},
		{formats.VRPLIB, with("PCVRPTW", "SERVICE_TIME: 9\n"+windows+"PRIZE_SECTION\n1 0\n2 0\n3 8\n"),
			[]string{"down_0.1", "shift:{start:0,end:99}", "{id:1,penalty:0,location:1,service:9,windows:[{start:5,end:6}]"}},
		{formats.VRPLIB, with("HFVRP", "VEHICLES: 3\nVEHICLES_FIXED_COST_SECTION\n1 250\n2 250\n3 0\n"),
			[]string{"rounding:none", "id:type0,count:2", "costs:{fixed:2.5,per_km:1000}", "id:type1,count:1"}},
		{formats.VRPLIB, edit(with("MDVRPTW", windows+"VEHICLES: 2\nVEHICLES_MAX_DURATION: 50\nVEHICLES_DEPOT_SECTION\n1 1\n2 2\nDEPOT_SECTION\n1\n2\n"), "2 4\n", "2 0\n"),
			[]string{"start:1,end:1,shift:{start:5,end:6},capacity:{units:10},max_duration:50", "orders:[{id:2,"}},
		{formats.VRPLIB, with("SDVRPTW", windows+"VEHICLES: 2\nVEHICLES_ALLOWED_CLIENTS_SECTION\n1 2 3\n2 3\n"), []string{"skills:[0,0+1]", "{id:1,skills:[0]", "{id:2,skills:[0+1]"}},
		{formats.VRPLIB, with("MTVRPTWR", windows+"RELEASE_TIME_SECTION\n1 0\n2 3\n3 4\n"), []string{"reload_locations:[0]", "release:4"}},
		{formats.Solomon, solomon, []string{"name:tiny", "down_0.1", "count:2,start:0,end:0,shift:{start:0,end:100},capacity:{units:50}", "{id:2,location:2,service:9,windows:[{start:30,end:40}],delivery:{units:6}}"}},
		{formats.LiLim, liLim, []string{"fixed:100000,per_km:1000", "{id:2,load:{units:5},pickup:{location:2,service:9,windows:[{start:0,end:40}]},delivery:{location:1,"}},
		{formats.VRPLIB, edit(cvrp, "tiny", "CMT1"), []string{"rounding:none"}},
		{formats.VRPLIB, edit(cvrp, "tiny", "Tai75a"), []string{"rounding:none"}},
		{formats.VRPLIB, edit(cvrp, "tiny", "mine\nCOMMENT : 524.61"), []string{"rounding:none"}},
		{formats.Cordeau, depots, []string{
			"{id:type1,count:3,start:3,end:3,capacity:{units:80}}", "start:4,end:4,capacity:{units:70},max_duration:90",
			"{id:1,location:1,service:5,delivery:{units:7}}", "{id:4,x:9,y:9}",
		}},
		{formats.Cordeau, sites, []string{
			"{id:type1,count:1,start:0,end:0,shift:{start:0,end:99},capacity:{units:80},skills:[1]",
			"{id:1,skills:[1],location:1,service:5,windows:[{start:10,end:20}]", "{id:2,location:2,",
		}},
		{formats.Cardiff, cardiff, []string{"id:robot,distances:[[0,70],[80,0]],speed_kmh:10", "shift:{start:28800,end:57600},capacity:{kg:50}", "radius:500", "service:600", "served_by:vehicle,assistant_service:300"}},
		{formats.TSPD, tspd, []string{"{id:drone,speed_kmh:7.2}", "max_stops:1,depot_launch:true", "orders:[{id:1,location:1}]"}},
		{formats.Problem, `{"shipments":[],"locations":[{"id":"a","x":1,"y":2}]}`, []string{"x:1"}},
		{formats.VROOM, `{"vehicles":[{"id":1,"start":[7,43]}],"jobs":[{"id":5,"location":[8,44]}]}`, []string{"lat:44,lon:8"}},
	} {
		for _, text := range []string{c.text, "\ufeff" + edit(c.text, "\n", " \r\n")} {
			input := open(t, text, formats.Options{})
			for _, want := range c.want {
				if input.Format != c.format || !strings.Contains(compact(input.Problem), want) {
					t.Errorf("want %s with %s, got %s: %s", c.format, want, input.Format, compact(input.Problem))
				}
			}
		}
	}
}

func TestRoundingOfFractionalCoordinatesIsNotSilent(t *testing.T) {
	fractional := edit(cvrp, "2 3 4", "2 3.5 4")
	for text, want := range map[string]int{cvrp: 0, fractional: 1, edit(fractional, "EUC_2D", "EXACT_2D"): 0} {
		if got := open(t, text, formats.Options{}).Warnings; len(got) != want {
			t.Errorf("got the warnings %v, want %d for\n%s", got, want, text)
		}
	}
}

func TestExplicitMatrices(t *testing.T) {
	want := model.Matrix{{0, 1, 2, 3}, {1, 0, 4, 5}, {2, 4, 0, 6}, {3, 5, 6, 0}}
	for format, weights := range map[string]string{
		"FULL_MATRIX": "0 1 2 3\n1 0 4 5 2 4\n0 6 3 5 6 0",
		"UPPER_ROW":   "1 2 3 4 5 6", "LOWER_COL": "1 2 3 4 5 6", "LOWER_ROW": "1 2 4 3 5 6", "UPPER_COL": "1 2 4 3 5 6",
		"UPPER_DIAG_ROW": "0 1 2 3 0 4 5 0 6 0", "LOWER_DIAG_COL": "0 1 2 3 0 4 5 0 6 0",
		"LOWER_DIAG_ROW": "0 1 0 2 4 0 3 5 6 0", "UPPER_DIAG_COL": "0 1 0 2 4 0 3 5 6 0",
	} {
		text := "TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " + format + "\nEDGE_WEIGHT_SECTION\n" + weights
		if got := open(t, text, formats.Options{}).Problem; !reflect.DeepEqual(got.Profiles[0].Distances, want) || got.Vehicles[0].Units() != 1 {
			t.Errorf("%s: got %s", format, compact(got))
		}
	}
}

func TestFaultsNameTheLine(t *testing.T) {
	for text, want := range map[string]string{
		edit(cvrp, "2 3 4", "2 3 four"):                            `line 8: "four" is not a number`,
		edit(cvrp, "2 3 4", "2 3"):                                 "line 8: a row of NODE_COORD_SECTION has 3 numbers, not 2",
		edit(cvrp, "3 7\n", "2 7\n"):                               "line 13: row 2 of DEMAND_SECTION is already on line 12",
		edit(cvrp, "3 7\n", ""):                                    "line 10: DEMAND_SECTION has no row for node 3",
		edit(cvrp, "3 7", "3 -7"):                                  "line 13: /orders/1/delivery/units: must not be negative",
		edit(cvrp, "1 0\n", "1 5\n"):                               "line 11: node 1 is a depot",
		edit(cvrp, "EUC_2D", "GEO"):                                `line 5: the EDGE_WEIGHT_TYPE "GEO" is not supported`,
		edit(cvrp, "DIMENSION : 3", "DIMENSION : 9e9"):             "line 3: DIMENSION is 9000000000, over the limit",
		edit(cvrp, "EUC_2D", "EXPLICIT\nEDGE_WEIGHT_SECTION\n1 2"): "line 6: FULL_MATRIX of 3 nodes has 9 numbers, but this section has 2",
		with("VRPB", ""):                                           `line 2: the type "VRPB" is not supported`,
		with("VRPTW", ""):                                          "line 2: the type VRPTW needs a TIME_WINDOW_SECTION",
		with("CVRP", "BACKHAUL_SECTION\n1 0\n"):                    `line 14: the section "BACKHAUL_SECTION" is not supported`,
		with("CVRP", "SCALE: 100\n"):                               `line 14: the header "SCALE" is not supported`,
		edit(solomon, "30 40", "40 30"):                            "line 10: /orders/1/windows/0: ends at 30",
		edit(solomon, " 20 9", " 20"):                              "line 9: expected customer number",
		edit(liLim, "9 0 1", "9 0 7"):                              "line 4: there is no task 7",
		edit(liLim, "-5", "-4"):                                    "line 4: task 2 picks up 5, but its delivery on line 3",
		edit(depots, "2 3 2 2", "1 3 2 2"):                         "line 1: the type 1 is periodic",
		edit(depots, "9 1 2 1 2", "9 1 2 1 8"):                     "line 5: each choice must be",
		edit(depots, "9 1 2 1 2", "9 1 2 1"):                       "line 5: expected number, x, y",
		edit(depots, "4 9 9 0 0 0 0\n", ""):                        "line 6: the file ends before node 4",
		edit(sites, "10 20", "20 10"):                              "line 5: /orders/0/windows/0: ends at 10",
		`{"timeout":"9s","model":{"shipments":[]}}`:                "Google's Route Optimization",
		`{"plan":{"jobs":[]},"fleet":{"vehicles":[]}}`:             "reinterpretcat",
		edit(cardiff, "80 0", "80"):                                "line 9: a row of the matrix must have 2",
		edit(tspd, "3 4 loc1\n", ""):                               "line 7: the file ends before its last node",
		"#MAXFLY 10\n" + tspd:                                      "line 1: restrictions",
		"Dear dispatcher,\nhere is the plan.":                      "the format is not recognised",
		"// today\n{}":                                             "line 1, column 1",
		" \n":                                                      "empty",
	} {
		if _, _, err := formats.Read("", []byte(text), formats.Options{}); !errors.As(err, new(model.Faults)) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestOptions(t *testing.T) {
	if got := open(t, solomon, formats.Options{Customers: 1}).Problem; len(got.Orders) != 1 || len(got.Locations) != 2 {
		t.Errorf("the first customer alone is read as %s", compact(got))
	}
	for _, options := range []formats.Options{{Customers: 3}, {Sheet: sheet.Options{Fleet: sheet.Fleet{Vans: 2}}}} {
		if _, _, err := formats.Read("", []byte(solomon), options); err == nil {
			t.Errorf("%+v was ignored", options)
		}
	}
	if got, _, _ := formats.Read(filepath.Join("runs", "A-n3.vrp"), []byte(cvrp), formats.Options{}); got.Name != "A-n3" {
		t.Errorf("the name is %q", got.Name)
	}
}

func TestPublicInstances(t *testing.T) {
	root := os.Getenv("LASTLEG_TESTDATA")
	if root == "" {
		t.Skip("LASTLEG_TESTDATA is not set")
	}
	for pattern, want := range map[string]formats.Format{
		"standard/*/*.vrp": formats.VRPLIB, "augerat/*": formats.VRPLIB, "solomon/*": formats.Solomon,
		"standard/shipments/*": formats.LiLim, "cardiff/*_01.txt": formats.Cardiff, "tspd/*": formats.TSPD,
	} {
		paths, _ := filepath.Glob(filepath.Join(root, "benchmarks", pattern))
		if len(paths) == 0 {
			t.Errorf("nothing matches %s", pattern)
		}
		for _, path := range paths {
			data, _ := os.ReadFile(path)
			if input, err := formats.Open(path, data, formats.Options{}); err != nil || input.Format != want || len(input.Warnings) > 0 {
				t.Errorf("%s: read as %s, with %v and %v", path, input.Format, input.Warnings, err)
			}
		}
	}
}

// FuzzRead wants faults, or a problem that is still valid as JSON.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{cvrp, solomon, liLim, depots, sites, cardiff, tspd, sheet.OrdersTemplate,
		with("SDVRPTW", windows+"VEHICLES: 1\nVEHICLES_ALLOWED_CLIENTS_SECTION\n1 2\nVEHICLES_DEPOT_SECTION\n1 1\n"),
		"id;gps;window;service;max kg\n7;43,1 7,2;1/2/27 9am - 1/2/27 11am;1h30;1.200,5 kg\nTotal;;;;",
		`{"vehicles":[{"id":1,"start_index":0,"capacity":[1],"breaks":[{"id":1}],"steps":[{"type":"job","id":1},{"type":"break","id":1,"service_at":5}]}],` +
			`"jobs":[{"id":1,"location_index":1,"time_windows":[[1,2]]}],"matrix":[[0,1],[1,0]],"options":{"c":true}}`,
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		input, err := formats.Open("", data, formats.Options{})
		if input.Format == formats.Spreadsheet {
			_, _ = formats.Open("", []byte(sheet.OrdersTemplate), formats.Options{Sheet: sheet.Options{Vehicles: &sheet.File{Data: data}}})
			input, err = formats.Open("", data, formats.Options{Sheet: sheet.Options{Fleet: sheet.Fleet{Depot: "43,7"}}})
		}
		if err != nil {
			if !errors.As(err, new(model.Faults)) {
				t.Errorf("%v is not a list of faults", err)
			}
			return
		}
		var text bytes.Buffer
		if err := input.Problem.WriteJSON(&text); err != nil {
			t.Fatal(err)
		}
		if _, _, err := model.ReadProblem(text.Bytes(), model.Limits{}); err != nil {
			t.Errorf("%s: %v", &text, err)
		}
		if input.Request != nil && input.Problem.Profiles[0].Provider == "" {
			_, _ = input.Request.Reply(input.Problem, nil)
		}
	})
}
