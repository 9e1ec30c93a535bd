package rule

import (
	"slices"
	"testing"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
)

// lineDay has a depot and the orders a, b and c a kilometre apart on a line, and a van with these fields that drives a
// kilometre in 100 s. It returns the route through a and b, and the node of c.
func lineDay(t testing.TB, van string) (r Route, c int32) {
	t.Helper()
	text := `{
		"locations": [{"id": "depot", "x": 0, "y": 0}, {"id": "a", "x": 1000, "y": 0},
			{"id": "b", "x": 2000, "y": 0}, {"id": "c", "x": 3000, "y": 0}],
		"profiles": [{"id": "road", "speed_kmh": 36, "detour_factor": 1}],
		"orders": [{"id": "a", "location": "a"}, {"id": "b", "location": "b"}, {"id": "c", "location": "c"}],
		"vehicles": [{"id": "van", "start": "depot", "end": "depot"` + van + `}]}`
	problem, _, err := model.ReadProblem([]byte(text), model.DefaultLimits())
	if err != nil {
		t.Fatal(err)
	}
	in := instance.New(problem)
	node := func(id string) int32 { return in.TaskIndex()[model.StopRef{Type: model.StopOrder, ID: id}] }
	v := &in.Vehicles[0]
	return Route{Instance: in, Vehicle: v, Stops: []int32{v.Start, node("a"), node("b"), v.End}}, node("c")
}

// expectLimit checks the one rule of a van whose limit allows a route through a and b, or through a and c if that is
// mayReplace, and none through all three.
func expectLimit(t *testing.T, van string, needed float64, mayReplace bool, explanation model.Reason) {
	t.Helper()
	r, c := lineDay(t, van)
	rules := For(r.Instance, r.Vehicle)
	if len(rules) != 1 {
		t.Fatalf("the van has %d rules", len(rules))
	}
	usage, ok := rules[0].Check(r)
	if !ok || usage.Needed != needed {
		t.Errorf("a and b use %+v, and are allowed: %v", usage, ok)
	}
	if rules[0].Allows(r, usage, Change{From: 3, To: 3, Nodes: []int32{c}}) {
		t.Error("c may be added")
	}
	if rules[0].Allows(r, usage, Change{From: 2, To: 3, Nodes: []int32{c}}) != mayReplace {
		t.Errorf("c in place of b isn't judged %v", mayReplace)
	}
	if !rules[0].Allows(r, usage, Change{From: 1, To: 2}) {
		t.Error("a may not be removed")
	}
	r.Stops = slices.Insert(r.Stops, 3, c)
	usage, ok = rules[0].Check(r)
	if got := rules[0].Explain("van", usage); ok || got.Code != explanation.Code || got.Message != explanation.Message {
		t.Errorf("all three are allowed: %v, with %+v", ok, got)
	}
}

func benchmarkAllows(b *testing.B, van string) {
	r, c := lineDay(b, van)
	rule := For(r.Instance, r.Vehicle)[0]
	usage, _ := rule.Check(r)
	change := Change{From: 3, To: 3, Nodes: []int32{c}}
	for b.Loop() {
		rule.Allows(r, usage, change)
	}
}

func TestAVehicleWithoutLimitsThatBindHasNoRules(t *testing.T) {
	r, _ := lineDay(t, `, "max_stops": 3`)
	if rules := For(r.Instance, r.Vehicle); len(rules) > 0 {
		t.Errorf("it has %v", rules)
	}
}
