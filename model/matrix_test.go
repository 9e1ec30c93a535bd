package model_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/lastleg/lastleg/model"
)

// withMatrix returns a problem whose cells come from a function.
func withMatrix(side int, cell func(*rand.Rand) float64) *model.Problem {
	random, durations := rand.New(rand.NewPCG(1, 2)), make(model.Matrix, side)
	problem := &model.Problem{Name: `"durations":[[]] \`, Profiles: []model.Profile{{ID: "road", Durations: durations}}}
	for i := range durations {
		problem.Locations = append(problem.Locations, model.Location{ID: fmt.Sprint(i)})
		for range side {
			durations[i] = append(durations[i], cell(random))
		}
	}
	return problem
}

func written(t testing.TB, problem *model.Problem) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := problem.WriteJSON(&out); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestMatricesRoundTripExactly(t *testing.T) {
	// This side is enough for the rows to be read in parallel.
	want := withMatrix(370, func(r *rand.Rand) float64 {
		scale := math.Pow(10, float64(r.IntN(6)))
		return []float64{math.Inf(1), r.Float64() * 1e-9, r.Float64() * 1e12, math.Round(r.Float64()*1e4*scale) / scale}[r.IntN(4)]
	})
	want.Profiles[0].Costs = want.Profiles[0].Durations
	text := written(t, want)
	var indented bytes.Buffer
	var standard model.Problem
	if json.Indent(&indented, text, "", "\t") != nil || json.Unmarshal(text, &standard) != nil {
		t.Fatal("encoding/json can't read it")
	}
	for _, got := range []*model.Problem{mustRead(t, string(text)), mustRead(t, indented.String()), &standard} {
		if !reflect.DeepEqual(got, want) {
			t.Error("the problem changed")
		}
	}
	if marshalled, _ := json.Marshal(want); !bytes.Equal(marshalled, bytes.TrimSpace(text)) {
		t.Error("WriteJSON and json.Marshal differ")
	}
}

// FuzzReadProblem holds the decoder to encoding/json's idea of syntax, and what it accepts to a round trip.
func FuzzReadProblem(f *testing.F) {
	for _, seed := range []string{
		day(durations, order(`"windows":[{"start":"9:30","end":1e5}],"delivery":{"kg":-0.5},"notes":{"\u00e9":""}`)),
		day(roads, van(`"autonomous":{},"breaks":[{"id":"b","duration":1,"always":true}]`), initial(`{"type":"order","id":"o"}`)),
		day(places(51, -3), crowd(`{"pool":3,"probability":0.5}`), van(`"assistants":{"mode":"same_stop","radius":1}`)),
		day(drivers(`"drivers":[{"vehicle":{"id":"d"}}],"scenarios":[{"probability":1,"available":["d"]}]`)),
		`{"routes":[{"vehicle":"van","stops":[{"type":"end","geometry":[[1,2]]}]}]}`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = model.ReadSolution([]byte(text), model.Limits{})
		problem, _, err := model.ReadProblem([]byte(text), model.Limits{})
		if err != nil {
			return
		}
		if text[0] == '{' && text[1] != 0 && !json.Valid([]byte(text)) {
			t.Error("malformed JSON was accepted")
		}
		if again := mustRead(t, string(written(t, problem))); !reflect.DeepEqual(again, problem) {
			t.Errorf("%+v became %+v", problem, again)
		}
	})
}

func BenchmarkMatrix5000(b *testing.B) {
	for _, decimals := range []int{0, 1} {
		scale := math.Pow10(decimals)
		problem := withMatrix(5000, func(r *rand.Rand) float64 { return math.Round(r.Float64()*5000*scale) / scale })
		text := written(b, problem)
		b.Run(fmt.Sprint("read/decimals=", decimals), func(b *testing.B) {
			b.ReportAllocs()
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if _, _, err := model.ReadProblem(text, model.Limits{}); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(fmt.Sprint("write/decimals=", decimals), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if err := problem.WriteJSON(io.Discard); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkRead30000Orders(b *testing.B) {
	random, problem := rand.New(rand.NewPCG(1, 2)), &model.Problem{Vehicles: []model.Vehicle{{ID: "van", Capacity: model.Load{"kg": 900}}}}
	for i := range 30_000 {
		id := fmt.Sprint(i)
		problem.Locations = append(problem.Locations, model.Location{ID: id, Lat: new(51 + random.Float64()), Lon: new(random.Float64())})
		problem.Orders = append(problem.Orders, model.Order{Job: model.Job{ID: id}, Delivery: model.Load{"kg": 5},
			Visit: model.Visit{Location: id, Service: 300, Windows: []model.Window{{Start: &model.Time{Text: "09:00"}, End: &model.Time{Text: "12:00"}}}}})
	}
	text := string(written(b, problem))
	for b.Loop() {
		mustRead(b, text)
	}
}
