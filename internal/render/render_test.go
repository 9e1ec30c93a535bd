package render

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
)

var examples = []string{"standard", "rich", "crowd", "occasional_drivers", "same_stop_assistants", "rendezvous_assistants", "autonomous"}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// example returns one of the checker's worked examples, with the figures that the checker fills in.
func example(t *testing.T, name string) (*model.Problem, *model.Solution) {
	t.Helper()
	path := filepath.Join("..", "check", "testdata", name)
	problem, warnings, err := model.ReadProblem(must(os.ReadFile(path+".problem.json")), model.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	verdict := check.Judge(problem, must(model.ReadSolution(must(os.ReadFile(path+".solution.json")), model.Limits{})))
	if !verdict.Valid {
		t.Fatal(verdict.Violations)
	}
	verdict.Solution.Warnings = warnings
	return problem, verdict.Solution
}

func written(t *testing.T, format string, problem *model.Problem, solution *model.Solution) string {
	t.Helper()
	var out strings.Builder
	if err := Write(&out, format, problem, solution); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// content returns what a reader of the format sees, with single spaces between its parts. It fails on a broken file.
func content(t *testing.T, format string, problem *model.Problem, solution *model.Solution) string {
	t.Helper()
	text := written(t, format, problem, solution)
	var parts []string
	switch format {
	case "csv":
		parts = slices.Concat(must(csv.NewReader(strings.NewReader(strings.TrimPrefix(text, "\ufeff"))).ReadAll())...)
	case "xlsx":
		book := must(excelize.OpenReader(strings.NewReader(text)))
		for _, sheet := range book.GetSheetList() {
			parts = append(append(parts, sheet), slices.Concat(must(book.GetRows(sheet))...)...)
		}
	case "svg":
		for decoder := xml.NewDecoder(strings.NewReader(text)); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			} else if data, ok := must(token, err).(xml.CharData); ok {
				parts = append(parts, string(data))
			}
		}
	case "json", "geojson":
		if !json.Valid([]byte(text)) {
			t.Fatalf("invalid JSON: %s", text)
		}
		fallthrough
	default:
		parts = []string{text}
	}
	if strings.Contains(text, "NaN") && format != "xlsx" {
		t.Errorf("%s holds NaN: %s", format, text)
	}
	return strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
}

func expect(t *testing.T, format, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%s lacks %q:\n%s", format, want, text)
		}
	}
}

func TestEveryFormatShowsEveryJob(t *testing.T) {
	for _, name := range examples {
		problem, solution := example(t, name)
		var names []string
		for i := range problem.Orders {
			problem.Orders[i].Name = "Parcel " + problem.Orders[i].ID + "!"
			names = append(names, problem.Orders[i].Name)
		}
		for _, format := range []string{"table", "csv", "xlsx", "geojson"} {
			expect(t, name+" as "+format, content(t, format, problem, solution), names...)
		}
		expect(t, name+" as svg", content(t, "svg", problem, solution), money(solution.Cost).Text, solution.Routes[0].Vehicle)
	}
}

func TestEachVariantsOwnParts(t *testing.T) {
	for name, formats := range map[string]map[string][]string{
		"standard": {
			"table": {"2 order flour port 09:24:49 09:24:49 09:29:49 09:00 to 09:30 30", "piano capacity: needs 250 kg", "estimated_travel", "cost 53.38"},
			"csv":   {"1 van 1 van 0 2 order flour port 43.7347 7.4215 09:24:49", "unassigned piano garden"},
			"xlsx":  {"van 1 stop type", "9:24:49", "Unassigned id location"},
			"svg":   {"piano: capacity", "09:30", "left out"},
		},
		"crowd": {
			"table":   {"crowd_rank fallback_%", "car 1 1 0.59", "expected cost 271.49", "or more"},
			"geojson": {`"crowd_rank":2`},
			"svg":     {"rank 1, 0.59% fallback"},
		},
		"occasional_drivers": {
			"table":   {"van 1, before it is known who comes", "2 25 143.02", "lower bound 140.31"},
			"csv":     {"all 1 van 1", "2 2 od2 od2 0"},
			"geojson": {`"committed":true`, `"scenario":4`},
			"svg":     {"Scenario 2 (25%): od2; cost 143.02"},
		},
		"rendezvous_assistants": {
			"csv":     {"1 1 launch 0", "1 1 order 3 3 97 37 51.44", "2 1 recover 0"},
			"geojson": {`[[60,38],[10,93],[0.6465821602909256,0.9513577109193919]]`},
			"svg":     {"drone 1", "served by an assistant"},
		},
		"autonomous": {
			"csv":     {"1 (100 to 140) east"},
			"table":   {"120.00 east", "operator drives from until 1 av 1 100.00 140.00 1 av 2 140.00 180.00"},
			"geojson": {`"geometry":null`, `"kind":"operator_span"`},
			"svg":     {"operator 1"},
		},
	} {
		problem, solution := example(t, name)
		for format, wanted := range formats {
			expect(t, name+" as "+format, content(t, format, problem, solution), wanted...)
		}
	}
}

func TestBaselinesShowASavingOnlyWhereCostsCompare(t *testing.T) {
	problem, solution := example(t, "same_stop_assistants") // It costs 12.
	solution.Baselines = []model.Baseline{{Name: "whole", Cost: 16, PlannedCost: 15}, {Name: "short", Cost: 5, PlannedCost: 5, Unassigned: 1}}
	for _, format := range []string{"table", "xlsx"} {
		text := strings.NewReplacer(".00", "", "25.0", "25").Replace(content(t, format, problem, solution))
		expect(t, format, text, "whole 16 15 0 25 short 5 5 1")
		if strings.Contains(text, "-140") {
			t.Errorf("%s compares with a partial baseline: %s", format, text)
		}
	}
	expect(t, "svg", content(t, "svg", problem, solution), "whole (saving 25.0%) 16.00", "short (1 left out) 5.00")
}

func TestLinesFollowTheRoads(t *testing.T) {
	problem, solution := example(t, "autonomous")
	for i, x := range []float64{0, 10, -10, 12, -12} { // hub, east, west, a, b
		problem.Locations[i].X, problem.Locations[i].Y = new(x), new(0.0)
	}
	expect(t, "geojson", content(t, "geojson", problem, solution),
		`"MultiLineString","coordinates":[[[0,0],[10,0]],[[0,0],[-10,0]]]`,
		`"LineString","coordinates":[[0,0],[10,0],[12,0],[10,0],[0,0]]`,
		`"LineString","coordinates":[[10,0],[12,0],[10,0]]`)
}

func TestUsersTextStaysText(t *testing.T) {
	const formula, markup = `=HYPERLINK("x")`, "<script>\x1b[2J&"
	problem, solution := example(t, "standard")
	problem.Name, problem.Orders[0].Name = markup, markup
	problem.Orders[1].Name = formula
	problem.Orders[1].Notes = map[string]string{"phone": "+377 1", "id": "007", "=x": "y"}

	if table := written(t, "table", problem, solution); strings.Contains(table, "\x1b") {
		t.Errorf("the table holds an escape: %q", table)
	}
	if picture := written(t, "svg", problem, solution); strings.Contains(picture, "<script") {
		t.Errorf("the picture holds markup: %s", picture)
	}
	expect(t, "svg", content(t, "svg", problem, solution), `<script>\x1b[2J&`)
	expect(t, "csv", content(t, "csv", problem, solution), "'"+formula, "'=x note_id phone", "007 '+377 1")
	expect(t, "xlsx", content(t, "xlsx", problem, solution), " "+formula, "007 +377 1")

	book := must(excelize.OpenReader(bytes.NewBufferString(written(t, "xlsx", problem, solution))))
	cells := must(book.SearchSheet("van 1", formula))
	if len(cells) != 1 || must(book.GetCellFormula("van 1", cells[0])) != "" {
		t.Errorf("the name should be text in one cell, and is in %v", cells)
	}
}

func TestSheetsStateTheirSizeAndListColumnsInOrder(t *testing.T) {
	problem, solution := example(t, "standard")
	file := written(t, "xlsx", problem, solution)
	sheet := must(fs.ReadFile(must(zip.NewReader(strings.NewReader(file), int64(len(file)))), "xl/worksheets/sheet2.xml"))
	expect(t, "the driver's sheet", string(sheet), `<dimension ref="A1:N7"`, `<cols><col min="1" `)
}

func TestSheetsGetValidAndDistinctNames(t *testing.T) {
	book := must(newWorkbook())
	var got []string
	for _, wanted := range []string{"Summary", "summary", "History", "a/b:c", "a?b*c", strings.Repeat("long", 10) + " 12", strings.Repeat("🚚", 20)} {
		got = append(got, must(book.newSheet(wanted)))
	}
	want := []string{"Summary", "summary (2)", "History (2)", "a_b_c", "a_b_c (2)", "longlonglonglonglong…onglong 12", "🚚🚚🚚🚚🚚…🚚🚚🚚🚚🚚🚚🚚🚚🚚🚚"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTimesReadAsTheProblemWroteThem(t *testing.T) {
	for _, c := range []struct {
		shiftStart model.Time
		geographic bool
		seconds    float64
		want       string
	}{
		{model.Time{Seconds: 28800, Text: "08:00"}, false, 94500.4, "26:15:00"},
		{model.Time{Seconds: 1767254400, Text: "2026-01-01T09:00:00+01:00"}, false, 1767258000, "2026-01-01T10:00:00+01:00"},
		{model.Time{Seconds: 1767254400}, true, 1767258000, "2026-01-01T09:00:00Z"},
		{model.Time{Seconds: 28800}, true, 30600, "08:30:00"},
		{model.Time{Seconds: 10}, false, 96.72, "96.72"},
	} {
		problem := &model.Problem{Vehicles: []model.Vehicle{{Shift: model.Window{Start: &c.shiftStart}}}}
		if got := newClock(problem, c.geographic).at(c.seconds).Text; got != c.want {
			t.Errorf("after %v: got %s, want %s", c.shiftStart, got, c.want)
		}
	}
}

func TestAPlanWithoutRoutes(t *testing.T) {
	problem, _ := example(t, "standard")
	solution := &model.Solution{Status: model.StatusPartial, Unassigned: []model.Unassigned{{ID: "linen", Reasons: []model.Reason{{Code: "no_room"}}}}}
	for _, format := range Formats {
		expect(t, format, content(t, format, problem, solution), "linen", "no_room")
	}
}

func TestUnknownFormat(t *testing.T) {
	if err := Write(io.Discard, "pdf", nil, nil); err == nil || !strings.Contains(err.Error(), "geojson") || ContentType("pdf") != "" {
		t.Errorf("got %v", err)
	}
}
