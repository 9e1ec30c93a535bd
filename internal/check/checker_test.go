package check_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
)

// unclaimed removes the figures of a solution with one route.
var unclaimed = []string{
	"s/cost", "s/distance", "s/duration", "s/routes/0/cost", "s/routes/0/distance", "s/routes/0/duration",
	"s/status", "s/variant",
}

func rounded(value any) string {
	var round func(any) any
	round = func(node any) any {
		switch node := node.(type) {
		case float64:
			return math.Round(node*1e6) / 1e6
		case []any:
			for i := range node {
				node[i] = round(node[i])
			}
		case map[string]any:
			for key := range node {
				node[key] = round(node[key])
			}
		}
		return node
	}
	return string(must(json.Marshal(round(parse(must(json.Marshal(value)))))))
}

func expect(t *testing.T, what string, got, want any) {
	t.Helper()
	if rounded(got) != rounded(want) {
		t.Errorf("%s: got %s, want %s", what, rounded(got), rounded(want))
	}
}

func TestExamplesAreValidAndSoAreTheirCompletions(t *testing.T) {
	for _, name := range examples {
		t.Run(name, func(t *testing.T) {
			both := load(name)
			completed := both.valid(t)
			total := 0.0
			for _, part := range parse(must(json.Marshal(completed.CostBreakdown))).(map[string]any) {
				total += part.(float64)
			}
			expect(t, "the breakdown's sum", total, completed.Cost)
			both["s"] = completed
			expect(t, "the second judgement", both.valid(t), completed)
		})
	}
}

func TestFiguresAreFilledIn(t *testing.T) {
	s := load("rich", append(unclaimed, "s/routes/0/stops/0/location", "s/routes/0/stops/1/location")...).valid(t)
	// 600 m and s of driving in 680 s, of which 20 are waiting; order b is 80 s late.
	expect(t, "breakdown", s.CostBreakdown, model.CostBreakdown{
		Fixed: 7, Distance: 6, Duration: 6.8, Driving: 12, Waiting: 2, Lateness: 4, Penalty: 5,
	})
	expect(t, "totals", []any{s.Status, s.Variant, s.Cost, s.Distance, s.Duration, s.Routes[0].Cost}, []any{
		"feasible", "standard", 42.8, 600, 680, 37.8,
	})
	var loads []float64
	for _, stop := range s.Routes[0].Stops {
		loads = append(loads, stop.Load["kg"])
	}
	// The reload takes off the 3 kg collected, keeps the shipment's 4 and adds b's 6.
	expect(t, "loads", loads, []float64{8, 3, 7, 7, 10, 4, 0, 0})
}

func TestPrices(t *testing.T) {
	for name, c := range map[string]struct {
		edits []string
		cost  float64
	}{
		// Setup takes the place of 6 s of service. The shipment's pickup is at the same place, so has none.
		"setup is not waiting": {[]string{
			"p/orders/0/setup=6", "p/orders/0/service=4", "p/shipments/0/pickup/setup=99",
		}, 42.8},
		"service by type": {[]string{`p/vehicles/0/type="small"`, `p/orders/0/service_by_type={"small":4}`}, 43.4},
		"per service hour": {[]string{
			"p/orders/0/setup=6", "p/orders/0/service=4", "p/vehicles/0/costs/per_service_hour=3600",
		}, 52.8},
		"speed factor": {[]string{
			`p/profiles=[{"id":"x","speed_kmh":1.8}]`, "p/vehicles/0/speed_factor=2",
		}, 42.8},
		// hub→a→hub→b→hub is 1 + 3 + 2 + 5.
		"cost matrix": {[]string{`p/profiles=[{"id":"x","costs":[[9,1,2],[3,9,4],[5,6,9]]}]`}, 53.8},
		"cost matrix alone": {[]string{
			`p/profiles=[{"id":"x","costs":[[9,1,2],[3,9,4],[5,6,9]]}]`, "p/vehicles/0/costs",
		}, 11 + 4 + 5},
		"default rate": {[]string{"p/vehicles/0/costs"}, 600 + 4 + 5},
		"break not owed": {[]string{
			`p/vehicles/0/breaks/-={"id":"tea","duration":5,"windows":[{"end":100},{"start":600,"end":680}]}`,
		}, 42.8},
		"unlisted load": {[]string{"p/orders/0/delivery/litres=1000"}, 42.8},
	} {
		t.Run(name, func(t *testing.T) {
			expect(t, "cost", load("rich", append(c.edits, unclaimed...)...).valid(t).Cost, c.cost)
		})
	}
}

func TestAMissingJobIsListed(t *testing.T) {
	s := load("standard", "s/unassigned", `s/status="optimal"`).judge(t).Solution
	expect(t, "completion", []any{s.Status, len(s.Unassigned), s.Unassigned[0].ID}, []any{"partial", 1, "piano"})
}

func TestCrowdOutlook(t *testing.T) {
	// The routes cost 50 + d with a driver and 2 × (100 + 2d) without.
	s := load("crowd", `p/crowd/supply={"history":[0,1,1,7]}`, "s/cost", "s/routes/0/cost", "s/routes/1/cost").valid(t)
	first := s.Routes[0].Distance
	second := s.Routes[1].Distance
	expect(t, "fallbacks", []*float64{s.Routes[0].FallbackProbability, s.Routes[1].FallbackProbability},
		[]float64{0.25, 0.75})
	expect(t, "distribution", s.Crowd.CostDistribution, []model.CostOutcome{
		{AvailableCount: 0, Probability: 0.25, Cost: 400 + 4*first + 4*second},
		{AvailableCount: 1, Probability: 0.5, Cost: 250 + first + 4*second},
		{AvailableCount: 2, Probability: 0.25, Cost: 100 + first + second},
	})
}

func TestRosterIsFilledIn(t *testing.T) {
	expect(t, "roster", load("autonomous", "s/operator_spans").valid(t).OperatorSpans,
		load("autonomous")["s"].(map[string]any)["operator_spans"])
}

func TestRevealedPlansThatKeepTheMorningAreValid(t *testing.T) {
	load("occasional_drivers", "s/routes/0/cost=0", "s/routes/0/distance=0", "s/routes/0/duration=0",
		"p/occasional_drivers/committed=@s/routes").valid(t)
	load("crowd", `s/routes/1/vehicle="van"`, "s/routes/1/crowd_rank", "p/crowd/planned=@s/routes", "s/routes/1/cost",
		"s/cost").valid(t)
}

// scramble overwrites random parts of a value with awkward ones.
func scramble(random *rand.Rand, v reflect.Value) {
	pick := func(values ...any) { v.Set(reflect.ValueOf(values[random.IntN(len(values))]).Convert(v.Type())) }
	switch hit := random.IntN(40) == 0; {
	case v.Kind() == reflect.Struct:
		for _, field := range v.Fields() {
			scramble(random, field)
		}
	case v.Kind() == reflect.Pointer && v.IsNil() && hit:
		v.Set(reflect.New(v.Type().Elem()))
	case v.Kind() == reflect.Pointer && !v.IsNil():
		scramble(random, v.Elem())
	case v.Kind() == reflect.Slice && hit && v.Len() > 0 && random.IntN(2) == 0:
		v.SetLen(random.IntN(v.Len()))
	case v.Kind() == reflect.Slice && hit:
		v.Set(reflect.Append(v, reflect.Zero(v.Type().Elem())))
	case v.Kind() == reflect.Slice:
		for i := range v.Len() {
			scramble(random, v.Index(i))
		}
	case !hit:
	case v.Kind() == reflect.Float64:
		pick(math.NaN(), math.Inf(1), math.Inf(-1), -1e308, 1e308, 0.0, -5.0)
	case v.Kind() == reflect.Int:
		pick(-1, 0, 1, 2, 3, math.MaxInt, math.MinInt)
	case v.Kind() == reflect.String:
		pick("", "?", "start", "end", "break", "order", "pickup", "delivery", "reload", "park", "a", "1",
			"s", "van", "lunch")
	case v.Kind() == reflect.Map:
		v.Set(reflect.ValueOf(map[string]float64{"kg": math.NaN(), "a/b": math.Inf(1)}).Convert(v.Type()))
	}
}

func TestAnySolutionIsJudgedUntouchedAndCanBeWritten(t *testing.T) {
	for _, name := range examples {
		both := load(name)
		problem, _, _ := both.decode()
		checker := check.New(problem)
		text := must(json.Marshal(both.valid(t)))
		if checker.Judge(nil).Valid {
			t.Errorf("%s: no plan at all is valid", name)
		}
		for seed := range uint64(200) {
			var solution, twin model.Solution
			for _, s := range []*model.Solution{&solution, &twin} {
				must(0, json.Unmarshal(text, s))
				scramble(rand.New(rand.NewPCG(seed, 0)), reflect.ValueOf(s).Elem())
			}
			if _, err := json.Marshal(checker.Judge(&solution)); err != nil {
				t.Fatalf("%s, seed %d: %v", name, seed, err)
			}
			if fmt.Sprint(solution.Unassigned, solution.OperatorSpans, stopsOf(&solution)) !=
				fmt.Sprint(twin.Unassigned, twin.OperatorSpans, stopsOf(&twin)) {
				t.Fatalf("%s, seed %d: the input was changed", name, seed)
			}
		}
	}
}

func stopsOf(s *model.Solution) (all []any) {
	routes := slices.Clone(s.Routes)
	for _, scenario := range s.Scenarios {
		routes = append(routes, scenario.Routes...)
	}
	for _, route := range routes {
		all = append(all, route.Cost, route.Stops, route.Sorties)
	}
	return all
}

func BenchmarkJudge30000Orders(b *testing.B) {
	problem := &model.Problem{Vehicles: []model.Vehicle{{ID: "van", Count: new(1000), Capacity: model.Load{"kg": 30}}}}
	solution := &model.Solution{Cost: 29000, Distance: 29000, Duration: 29000, Routes: make([]model.Route, 1000)}
	for i := range 30000 {
		id := fmt.Sprint(i)
		now := float64(i)
		route := &solution.Routes[i/30]
		problem.Locations = append(problem.Locations, model.Location{ID: id, X: &now, Y: new(0.0)})
		problem.Orders = append(problem.Orders, model.Order{
			Job: model.Job{ID: id}, Visit: model.Visit{Location: id}, Delivery: model.Load{"kg": 1},
		})
		route.Vehicle = "van"
		route.Unit = i / 30
		route.Cost = 29
		route.Distance = 29
		route.Duration = 29
		route.Stops = append(route.Stops, model.Stop{
			Type: model.StopOrder, ID: id, Location: id, Arrival: now, Start: now, Departure: now,
		})
	}
	checker := check.New(problem)
	b.ReportAllocs()
	for b.Loop() {
		if evaluation := checker.Judge(solution); !evaluation.Valid {
			b.Fatal(evaluation.Violations[0])
		}
	}
}
