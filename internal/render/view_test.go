package render

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

func solved(t *testing.T, document []byte) (*model.Problem, *model.Solution) {
	t.Helper()
	problem, _, err := model.ReadProblem(document, model.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	problem.Options = model.Options{MaxIterations: new(int64(200)), TimeLimit: new(90.0)}
	return problem, must(solver.Solve(t.Context(), problem, solver.Settings{}))
}

func solvedFile(t *testing.T, name string) (*model.Problem, *model.Solution) {
	t.Helper()
	return solved(t, must(os.ReadFile("testdata/"+name+".json")))
}

func secondsBy(lane Lane) map[Activity]float64 {
	seconds := map[Activity]float64{}
	for _, s := range lane.Segments {
		seconds[s.Activity] += s.To - s.From
	}
	return seconds
}

func writtenCase(t *testing.T, format string, problem *model.Problem, solution *model.Solution, shown Case) string {
	t.Helper()
	var out strings.Builder
	if err := WriteCase(&out, format, problem, solution, shown); err != nil {
		t.Fatal(err)
	}
	return strings.Join(strings.Fields(out.String()), " ")
}

func TestAWaitAroundABreakIsNotDriving(t *testing.T) {
	problem, solution := solvedFile(t, "wait-before-break")
	// At a metre a second, the legs take 600, 600 and 1200 seconds.
	got := secondsBy(must(NewView(problem, solution, Case{})).Lanes[0])
	if got[Driving] != 2400 || got[Rest] != 1800 || got[Service] != 1200 || got[Waiting] != solution.Duration-5400 {
		t.Errorf("got %v of %v seconds", got, solution.Duration)
	}
	expect(t, "svg", content(t, "svg", problem, solution), "driving, 09:10 to 09:20", "waiting, 09:20 to ")
}

func TestEveryKindOfStopIsToldApart(t *testing.T) {
	problem, solution := solvedFile(t, "every-kind-of-stop")
	view := must(NewView(problem, solution, Case{}))
	// The bakery is 30 minutes from the hub, and wanted by 08:10. The sofa is late too.
	got := secondsBy(view.Lanes[0])
	reloads := float64(len(slices.DeleteFunc(slices.Clone(view.Routes[0].Rows), func(r Row) bool { return r.Type != "reload" })))
	if got[Setup] != 600 || got[Service] != 1500 || reloads == 0 || got[Reload] != 900*reloads || got[Rest] != 2400 || got[Late] <= 1200 {
		t.Errorf("got %v", got)
	}
	expect(t, "view", fmt.Sprintf("%+v", view.Routes[0]), "2 late", "Number:2 Sortie:0 Assistant: ID:A Title:Bakery Location:a Place:1 Abbey Rd",
		"Late:20 min Steps:[Deliver 60 kg]", "Steps:[Load 90 kg]", "Load 80 kg")
	for format, late := range map[string]string{
		"table": "by 08:10 00:20:00", "csv": "by 08:10 00:20:00", "xlsx": "by 08:10 0:20:00", "geojson": `"lateness":1200`,
		"svg": "van, stop 2: Bakery (A) at 08:30, 20 min late; setup, 08:30 to 08:40",
	} {
		expect(t, format, strings.ReplaceAll(content(t, format, problem, solution), " 0:20:00", " 00:20:00"), strings.ReplaceAll(late, " 0:", " 00:"))
	}
}

// In every mode, a vehicle's lane accounts for each second of its route once, and its rows are those of the files.
func TestTheViewAndTheFilesAgree(t *testing.T) {
	for _, name := range examples {
		problem, solution := example(t, name)
		view := must(NewView(problem, solution, Case{}))
		var file strings.Builder
		if err := WriteCase(&file, "csv", problem, solution, view.Case); err != nil {
			t.Fatal(err)
		}
		records := must(csv.NewReader(strings.NewReader(strings.TrimPrefix(file.String(), "\ufeff"))).ReadAll())
		header, records := records[0], records[1:]
		lanes := slices.DeleteFunc(view.Lanes, func(l Lane) bool { return l.Kind != "vehicle" })
		for i, r := range view.Routes {
			seconds := secondsBy(lanes[i])
			total := seconds[Driving] + seconds[Waiting] + seconds[Setup] + seconds[Service] + seconds[Rest] + seconds[Reload]
			if math.Abs(total-r.Duration) > 0.1 {
				t.Errorf("%s, %s: the lane has %v seconds, and the route %v", name, r.Title, total, r.Duration)
			}
			for _, row := range r.Rows {
				cell := func(column string) string { return records[0][slices.Index(header, column)] }
				if cell("stop") != counter(row.Number).Text || cell("id") != row.ID || !strings.HasSuffix(r.Title, cell("driver")) {
					t.Errorf("%s: the view has %+v where the file has %v", name, row, records[0])
				}
				records = records[1:]
			}
			for _, format := range []string{"geojson", "svg"} {
				expect(t, name+" as "+format, writtenCase(t, format, problem, solution, view.Case), r.Colour)
			}
		}
	}
}

func TestASheetSaysWhereToGoAndWhen(t *testing.T) {
	problem, solution := solvedFile(t, "places-by-id")
	expect(t, "view", fmt.Sprintf("%+v", must(NewView(problem, solution, Case{})).Routes), "Place:12 Abbey Road", "Title:Bakery Location:7 Baker Street Place:7 Baker Street")

	problem.Locations[1].Address = &model.Address{Street: "Abbey Road", HouseNumber: "12", Town: "Leeds"}
	for _, format := range []string{"table", "csv", "xlsx", "geojson"} {
		expect(t, format, content(t, format, problem, solution), "Abbey Road 12, Leeds")
	}

	problem, solution = solvedFile(t, "window-over-days")
	for _, format := range []string{"table", "csv", "xlsx"} {
		expect(t, format, content(t, format, problem, solution), "4 Jan 08:00 to 6 Jan 07:00", " 10:00 to 11:00")
	}
}

func TestAUnitKeepsItsNameAndColour(t *testing.T) {
	problem, solution := example(t, "autonomous")
	problem.Vehicles[0].Name = "Shuttle"
	problem.Vehicles[0].UnitNames = []string{"Ada & Bo"}
	for _, format := range []string{"table", "csv", "xlsx", "svg"} {
		expect(t, format, content(t, format, problem, solution), "Ada & Bo", "Shuttle 2")
	}
	book := must(excelize.OpenReader(strings.NewReader(written(t, "xlsx", problem, solution))))
	expect(t, "the printed header", must(book.GetHeaderFooter("Ada & Bo")).OddHeader, "Ada && Bo")
	expect(t, "the sheets", strings.Join(book.GetSheetList(), ","), "operator 1")

	both := must(NewView(problem, solution, Case{}))
	expect(t, "the roster", fmt.Sprint(both.Roster), "1 remote operator, of at most 1", "{Ada & Bo 100 140}")
	solution.Routes = solution.Routes[1:]
	solution.OperatorSpans = nil
	if alone := must(NewView(problem, solution, Case{})).Routes[0]; alone.Colour != both.Routes[1].Colour || alone.Colour == both.Routes[0].Colour {
		t.Errorf("the second unit is %s alone, and the two are %s and %s", alone.Colour, both.Routes[0].Colour, both.Routes[1].Colour)
	}
}

func TestTripsOfAssistantsReadInTheOrderOfTime(t *testing.T) {
	problem, solution := solved(t, must(os.ReadFile("../../examples/drones.json")))
	p := newPlan(problem, solution, Case{})
	sorties := 0
	for _, r := range p.days[0].routes {
		sorties += len(r.Sorties)
		entries := p.entries(r)
		if !slices.IsSortedFunc(entries, func(a, b entry) int { return int(math.Ceil(a.reached() - b.reached())) }) {
			t.Errorf("%s is out of order", r.driver)
		}
		for s := range r.Sorties {
			trip := slices.DeleteFunc(slices.Clone(entries), func(e entry) bool { return e.sortie != s+1 })
			if trip[0].kind != entryLaunch || trip[len(trip)-1].kind != entryRecover {
				t.Errorf("sortie %d of %s runs from %s to %s", s+1, r.driver, trip[0].kind, trip[len(trip)-1].kind)
			}
		}
	}
	if sorties == 0 {
		t.Error("the plan has no sortie")
	}
}

func TestARealisedCrowdDayHasItsOwnCosts(t *testing.T) {
	// With a driver (chance 0.75) the 1000 metres cost 1. Without one a van takes over, for 2 × 10.
	problem, solution := solved(t, []byte(`{"locations":[{"id":"depot","x":0,"y":0},{"id":"shop","x":300,"y":400}],
		"orders":[{"id":"flour","location":"shop"}],"vehicles":[{"id":"van","start":"depot","end":"depot","costs":{"per_km":10}}],
		"crowd":{"vehicle":{"id":"car","start":"depot","end":"depot","costs":{"per_km":1}},"backup_vehicle":"van",
		"backup_factor":2,"supply":{"distribution":[0.25,0.75]}}}`))
	for count, want := range []string{"20 0 20 Backup for car 1 20", "1 1 0 car 1 1", "1 1 0 car 1 1"} {
		v := must(NewView(problem, solution, Case{AvailableCount: &count}))
		got := fmt.Sprintln(v.Cost, v.CostBreakdown.Drivers, v.CostBreakdown.Backup, v.Routes[0].Title, v.Routes[0].Cost)
		expect(t, "view", got, want+"\n")
	}
	table := writtenCase(t, "table", problem, solution, Case{AvailableCount: new(0)})
	expect(t, "table", table, "With 0 crowd drivers cost 20.00 of which backup 20.00")
	expect(t, "the whole plan", content(t, "table", problem, solution), "expected cost 5.75")

	for want, shown := range map[string]Case{"only to a plan with occasional": {Scenario: new(1)}, "negative": {AvailableCount: new(-1)}} {
		_, err := NewView(problem, solution, shown)
		expect(t, "the error", fmt.Sprint(err), want)
	}
}

// The van must leave before the news to be at "early" in time, and has time for one more order.
// The driver, who comes with chance 0.75, can carry only one parcel, and not the fridge.
const beforeTheNews = `{"locations":[{"id":"shop","x":0,"y":0},{"id":"a","x":100,"y":0},{"id":"b","x":200,"y":0},{"id":"c","x":0,"y":100}],
"vehicles":[{"id":"van","start":"shop","end":"shop","shift":{"start":0,"end":1000},"capacity":{"crates":10},"max_stops":2,"skills":["lift"]}],
"orders":[{"id":"early","location":"a","delivery":{"crates":1},"windows":[{"end":100}]},
{"id":"fridge","location":"b","delivery":{"crates":4},"skills":["lift"],"windows":[{"start":600}]},
{"id":"small","location":"c","delivery":{"crates":2}}],
"occasional_drivers":{"reveal_time":150,"goods":"parcels",
"drivers":[{"probability":0.75,"vehicle":{"id":"neighbour","start":"shop","end":"c","max_stops":1}}]}}`

func TestTheMorningSheetLoadsForEveryScenario(t *testing.T) {
	problem, solution := solved(t, []byte(strings.Replace(beforeTheNews, `"reveal_time":150`, `"reveal_time":50`, 1)))
	morning := must(NewView(problem, solution, Case{Scenario: new(Morning)}))
	expect(t, "the morning", fmt.Sprint(morning.Routes[0].Rows), "Load 5 crates", "1 order not listed here, in case they fall to you: fridge",
		"The rest of the route follows at 50")
	expect(t, "csv", content(t, "csv", problem, solution), "5 crates fridge")
}

func TestWhatOnlySomeScenariosLeaveOutIsSaidSo(t *testing.T) {
	problem, solution := solved(t, []byte(beforeTheNews))
	const some = "left out in 1 of 2 scenarios (chance 25%)"
	likeliest := must(NewView(problem, solution, Case{}))
	expect(t, "the likeliest", fmt.Sprint(likeliest.LeftOutJobs, likeliest.Verdict), "0Every required order is served in this scenario", some)
	expect(t, "the morning", must(NewView(problem, solution, Case{Scenario: new(Morning)})).Verdict, some)
	expect(t, "table", content(t, "table", problem, solution), some)

	other := Case{Scenario: new(3 - *likeliest.Case.Scenario)}
	view := must(NewView(problem, solution, other))
	expect(t, "the other", fmt.Sprint(view.LeftOutJobs, view.Verdict), "11 required order is left out")
	if want := solution.Scenarios[*other.Scenario-1].Cost; math.Abs(view.Cost-want) > 1e-6 {
		t.Errorf("the day costs %v, and its scenario %v", view.Cost, want)
	}
	if file := writtenCase(t, "csv", problem, solution, other); strings.Contains(file, "neighbour") || !strings.Contains(file, "unassigned") {
		t.Errorf("the file isn't that of the day without the driver: %s", file)
	}
}
