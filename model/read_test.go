package model_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/lastleg/lastleg/model"
)

// day returns a valid problem in which each of these top-level members replaces or joins the usual ones.
func day(members ...string) string {
	for _, usual := range []string{
		`"locations":[{"id":"hub","x":0,"y":0},{"id":"a","x":3,"y":4}]`,
		`"vehicles":[{"id":"van","start":"hub"}]`,
		`"orders":[{"id":"o","location":"a"}]`,
	} {
		key, _, _ := strings.Cut(usual, ":")
		if !slices.ContainsFunc(members, func(member string) bool { return strings.HasPrefix(member, key) }) {
			members = append(members, usual)
		}
	}
	return "{" + strings.Join(members, ",") + "}"
}

func order(fields string) string { return `"orders":[{"id":"o","location":"a",` + fields + `}]` }
func van(fields string) string   { return `"vehicles":[{"id":"van",` + fields + `}]` }

// listing is "code pointer" for each fault, sorted and joined by commas.
func listing(faults []model.Fault) string {
	var lines []string
	for _, fault := range faults {
		lines = append(lines, strings.TrimSpace(fault.Code+" "+fault.Pointer))
	}
	slices.Sort(lines)
	return strings.Join(lines, ", ")
}

func faultsIn(err error) (faults model.Faults) {
	errors.As(err, &faults)
	return faults
}

func mustRead(t testing.TB, text string) *model.Problem {
	t.Helper()
	problem, _, err := model.ReadProblem([]byte(text), model.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

type faultCase struct{ text, want, saying string }

// expectFaults wants exactly the listed faults, so it also fails on a knock-on fault.
func expectFaults(t *testing.T, cases map[string]faultCase) {
	t.Helper()
	for name, c := range cases {
		_, _, err := model.ReadProblem([]byte(c.text), model.Limits{})
		if got := listing(faultsIn(err)); got != c.want || !strings.Contains(faultsIn(err).Error(), c.saying) {
			t.Errorf("%s:\n got %s\nwant %s, saying %q\n%v", name, got, c.want, c.saying, err)
		}
	}
}

func TestDecodingFaults(t *testing.T) {
	expectFaults(t, map[string]faultCase{
		"a misspelt field":        {day(order(`"servce":5`)), "unknown_field /orders/0/servce", `did you mean "service"`},
		"another planner's field": {day(order(`"timeWindows":[]`)), "unknown_field /orders/0/timeWindows", `did you mean "windows"`},
		"a field like none":       {day(`"options":{"zzzzzz":1}`), "unknown_field /options/zzzzzz", "time_limit, max_iterations"},
		"a misspelt required one": {day(`"orders":[{"id":"o","locaton":"a"}]`), "unknown_field /orders/0/locaton", ""},
		"misspelt coordinates": {day(`"locations":[{"id":"hub","latitude":1,"lng":2},{"id":"a","latitude":1,"lon":2}]`),
			"unknown_field /locations/0/latitude, unknown_field /locations/0/lng, unknown_field /locations/1/latitude", ""},
		"a misspelt list of ids": {`{"location":[{"id":"a"}],"vehicles":[{"id":"v","start":"a"}]}`, "unknown_field /location", ""},
		"a key to escape":        {day(order(`"delivery":{"a/b~":"x"}`)), "wrong_type /orders/0/delivery/a~1b~0", ""},
		"a number as an id":      {day(`"locations":[{"id":"hub","x":0,"y":0},{"id":7,"x":1,"y":1}]`), "wrong_type /locations/1/id", `write "7"`},
		"a string as a number":   {day(order(`"service":"5"`)), "wrong_type /orders/0/service", "must be a number, not a string"},
		"a pair as a window":     {day(order(`"windows":[[1,2]]`)), "wrong_type /orders/0/windows/0", "start, end"},
		"null in a list":         {day(`"orders":[null]`), "wrong_type /orders/0", "not null"},
		"a fractional count":     {day(van(`"count":2.5`)), "wrong_type /vehicles/0/count", "whole number"},
		"an empty reference":     {day(van(`"end":""`)), "invalid_value /vehicles/0/end", ""},
		"a repeated field":       {day(order(`"service":1,"service":2`)), "repeated_key /orders/0/service", ""},
		"a repeat in disguise":   {day(order(`"pickup":{"kg":1,"\u006bg":null}`)), "repeated_key /orders/0/pickup/kg", ""},
		"overflow":               {day(order(`"service":1e999`)), "out_of_range /orders/0/service", ""},
		"past the bound":         {day(order(`"penalty":1e13`)), "out_of_range /orders/0/penalty", "1000000000000"},
		"milliseconds":           {day(order(`"release":1800000000000`)), "out_of_range /orders/0/release", "milliseconds"},
		"no offset":              {day(order(`"release":"2027-01-04T09:00:00"`)), "invalid_value /orders/0/release", "offset"},
		"no such clock time":     {day(order(`"windows":[{"start":"9:75","end":5}]`)), "invalid_value /orders/0/windows/0/start", ""},
		"no such method":         {day(`"options":{"method":"magic"}`), "invalid_value /options/method", "search, exact"},
		"a NUL":                  {day(`"name":"a\u0000"`), "invalid_value /name", ""},
		"a missing duration":     {day(van(`"breaks":[{"id":"b","always":true}]`)), "required /vehicles/0/breaks/0/duration", ""},
		"a missing end":          {day(`"shipments":[{"id":"s","pickup":{"location":"a"},"delivery":{}}]`), "required /shipments/0/delivery", ""},
		"nothing":                {`{}`, "required /locations", ""},
		"not an object":          {`[1]`, "wrong_type", ""},
		"bad cells": {day(`"profiles":[{"id":"p","durations":[[0,"x"],[-1,0]],"distances":[[0,1e999],7]}]`),
			"out_of_range /profiles/0/distances/0/1, out_of_range /profiles/0/durations/1/0, wrong_type /profiles/0/distances/1, wrong_type /profiles/0/durations/0/1", ""},
		"decoding and validation together": {day(van(`"start":"nowhere","colour":1`), order(`"service":-1`)),
			"out_of_range /orders/0/service, unknown_field /vehicles/0/colour, unknown_id /vehicles/0/start", ""},
	})
}

func TestUnreadableDocumentsNameTheLine(t *testing.T) {
	for text, saying := range map[string]string{
		"":                                  "empty",
		"{\n \"name\": \"é\",\n}":           "line 3, column 1: JSON allows no comma",
		`{"name":"é" "x"}`:                  "line 1, column 13: expected a comma",
		`{"orders":[{"service":NaN}]}`:      "/orders/0/service: line 1, column 23: expected a value: JSON has no NaN",
		`{"orders":[{"service":01}]}`:       "column 23",
		"{// note\n}":                       "no comments",
		`{"name":"a`:                        "never closed",
		`{"name":"C:\x"}`:                   "malformed escape",
		"{\"name\":\"caf\xe9\"}":            "not UTF-8",
		`{"locations":[`:                    "the document ends",
		`{"profiles":[{"costs":[[1,2],[3,`:  "the document ends",
		`{"profiles":[{"costs":[[1,2,]]}]}`: "no comma",
		`{} {}`:                             "nothing after",
		"\x1f\x8bjunk":                      "gzip",
	} {
		if _, _, err := model.ReadProblem([]byte(text), model.Limits{}); !errors.Is(err, model.ErrUnreadable) || !strings.Contains(err.Error(), saying) {
			t.Errorf("%q: got %v, want it unreadable, saying %q", text, err, saying)
		}
	}
}

func TestEmptyValuesAreLeftOut(t *testing.T) {
	want := mustRead(t, day())
	for _, empty := range []string{"null", "[]", "{ }"} {
		text := day(strings.ReplaceAll(van(`"start":"hub","count":_,"costs":{"fixed":_},"capacity":{"kg":_},"assistants":_,"shift":{"end":_}`), "_", empty),
			`"crowd":`+empty, `"profiles":`+empty, `"road_network":{"edges":`+empty+`}`)
		if got := mustRead(t, text); !reflect.DeepEqual(got, want) {
			t.Errorf("%s is read as %+v", text, got)
		}
	}
	got := mustRead(t, day(van(`"autonomous":{},"costs":{"fixed":0}`), `"road_network":{"edges":[{"from":"hub","to":"a","length":0}]}`))
	if v := got.Vehicles[0]; v.Autonomous == nil || v.Costs == nil {
		t.Errorf("an empty autonomous or a fixed cost of 0 was dropped: %+v", v)
	}
}

func TestTimes(t *testing.T) {
	for text, want := range map[string]float64{
		`12.5`: 12.5, `"9:30"`: 34_200, `"26:15:00"`: 94_500, `"00:00:01.5"`: 1.5,
		`"1970-01-02T01:00:00+01:00"`: 86_400, `"1970-01-01t00:00:10.25z"`: 10.25,
	} {
		if got := mustRead(t, day(van(`"shift":{"start":`+text+`}`))).Vehicles[0].Shift.Start.Seconds; got != want {
			t.Errorf("%s is %v seconds, want %v", text, got, want)
		}
	}
}

func zipped(data []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write(data)
	_ = w.Close()
	return out.Bytes()
}

func TestEncodingsAndGzip(t *testing.T) {
	text := day(`"name":"Café 🚚"`)
	forms := map[string]string{"a mark": "\ufeff" + text, "gzip": string(zipped([]byte(text))), "long gzip": string(zipped([]byte(text + strings.Repeat(" ", 17<<20))))}
	forms["UTF-16LE"], _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	forms["UTF-16BE"], _ = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)
	forms["UTF-16 without a mark"], _ = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String(text)
	for name, form := range forms {
		if got := mustRead(t, form).Name; got != "Café 🚚" {
			t.Errorf("%s: the name is %q", name, got)
		}
	}
}

func TestLimits(t *testing.T) {
	for want, c := range map[string]struct {
		text   string
		limits model.Limits
	}{
		"too_large":                                  {string(zipped([]byte(day() + strings.Repeat(" ", 5000)))), model.Limits{Bytes: 1000}},
		"too_large /x/0/0":                           {`{"x":` + strings.Repeat("[", 1e6), model.Limits{Nesting: 3}},
		"too_large /name":                            {day(`"name":"` + strings.Repeat("n", 21) + `"`), model.Limits{Text: 20}},
		"too_large /locations":                       {day(), model.Limits{Locations: 1}},
		"too_large /orders/0/windows":                {day(order(`"windows":[{},{}]`)), model.Limits{Windows: 1}},
		"too_large /orders/0/pickup":                 {day(order(`"delivery":{"a":1},"pickup":{"b":1}`)), model.Limits{Loads: 1}},
		"too_large /profiles/0/costs/0":              {day(`"profiles":[{"id":"p","costs":[[0,1],[1,0]]}]`), model.Limits{MatrixSide: 1}},
		"too_large /shipments":                       {day(`"shipments":[{"id":"s","pickup":{"location":"a"},"delivery":{"location":"a"}}]`), model.Limits{Jobs: 1}},
		"out_of_range /options/threads":              {day(`"options":{"threads":3}`), model.Limits{Threads: 2}},
		"out_of_range /options/time_limit":           {day(`"options":{"time_limit":61}`), model.Limits{TimeLimit: time.Minute}},
		"too_many_faults, unknown_field /first_junk": {day(`"first_junk":1`, `"more_junk":1`), model.Limits{Faults: 1}},
	} {
		_, _, err := model.ReadProblem([]byte(c.text), c.limits)
		if got := listing(faultsIn(err)); got != want || errors.Is(err, model.ErrTooLarge) != strings.HasPrefix(want, "too_large") {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// A limit tag that names no limit would allow no entries at all.
func TestEveryLimitTagNamesALimit(t *testing.T) {
	var visit func(reflect.Type)
	visit = func(typ reflect.Type) {
		switch typ.Kind() {
		case reflect.Pointer, reflect.Slice:
			visit(typ.Elem())
		case reflect.Struct:
			for field := range typ.Fields() {
				if _, found := reflect.TypeFor[model.Limits]().FieldByName(field.Tag.Get("limit")); !found && field.Tag.Get("limit") != "" {
					t.Errorf("%s.%s names no limit", typ, field.Name)
				}
				visit(field.Type)
			}
		default:
		}
	}
	visit(reflect.TypeFor[model.EvaluationRequest]())
}

func TestReadSolutionTakesTheOrderOfStopsAlone(t *testing.T) {
	solution, err := model.ReadSolution([]byte(`{"routes":[{"vehicle":"van","stops":[{"type":"order","id":"o","start":0}]}]}`), model.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	if stop := solution.Routes[0].Stops[0]; !math.IsNaN(solution.Cost) || !math.IsNaN(solution.Routes[0].Duration) || !math.IsNaN(stop.Arrival) || stop.Start != 0 {
		t.Errorf("only what is left out should be NaN: %+v", solution)
	}
	_, err = model.ReadSolution([]byte(`{"routes":[{"stops":[{"type":"visit"},{"id":"o","geometry":[[1,2,3]]}]}]}`), model.Limits{})
	want := "invalid_value /routes/0/stops/0/type, required /routes/0/stops/1/type, required /routes/0/vehicle, wrong_type /routes/0/stops/1/geometry/0"
	if got := listing(faultsIn(err)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestReadSolutionTakesWhatMarshalWrites(t *testing.T) {
	want := &model.Solution{Cost: 1e15, Stats: &model.Stats{Seed: math.MinInt64}, Warnings: []model.Fault{{Code: "c"}},
		Routes: []model.Route{{Vehicle: "van", Stops: []model.Stop{{Type: model.StopEnd, Load: model.Load{"kg": -1e-17}, Geometry: [][2]float64{{-3, 51}}}}}}}
	text, _ := json.Marshal(want)
	if got, err := model.ReadSolution(text, model.Limits{}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestReadEvaluationRequest(t *testing.T) {
	for text, want := range map[string]string{
		`{"problem":` + day() + `,"solution":{}}`: "",
		`{}`: "required /problem, required /solution",
		`{"problem":` + day(van(`"end":"x"`)) + `,"solution":{"routes":[{}]}}`: "required /solution/routes/0/vehicle, unknown_id /problem/vehicles/0/end",
	} {
		if _, _, err := model.ReadEvaluationRequest([]byte(text), model.Limits{}); listing(faultsIn(err)) != want {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestReadTurnout(t *testing.T) {
	if turnout, err := model.ReadTurnout([]byte(`{"available":[]}`)); err != nil || turnout.Available == nil {
		t.Errorf("nobody coming is read as %+v, %v", turnout, err)
	}
	for text, want := range map[string]string{
		`{"available_count":0}`: "", `{"available":null}`: "required", `{"available_count":-1}`: "out_of_range /available_count",
		`{"available_count":1,"available":["a"]}`: "conflict /available",
	} {
		if _, err := model.ReadTurnout([]byte(text)); listing(faultsIn(err)) != want {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestFaultsAreSafeOnATerminal(t *testing.T) {
	_, _, err := model.ReadProblem([]byte(day(`"\u001b[2J":1`)), model.Limits{})
	if strings.Contains(err.Error(), "\x1b") {
		t.Errorf("%q holds an escape", err)
	}
}
