package generate

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/model"
)

func realDay(t *testing.T, seed int64, flags ...string) *model.Problem {
	t.Helper()
	problem, err := FromArgs(append([]string{"real", "--orders=60"}, flags...), seed)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func TestEachFamilyOfRealDaysHasItsRulesAndNoOthers(t *testing.T) {
	want := map[string]string{
		"paid":    "per_hour max_duration",
		"driven":  "per_driving_hour breaks skills",
		"lunch":   "per_hour max_duration breaks skills",
		"trips":   "per_hour max_duration reload_locations release",
		"courier": "per_hour max_duration breaks shipments pickup",
		"full":    "per_hour max_duration breaks skills pickup late_cost_per_hour outpost-van",
	}
	var rules []string
	for _, list := range want {
		rules = append(rules, strings.Fields(list)...)
	}
	for _, name := range RealFamilies() {
		problem := realDay(t, 1, "--family="+name)
		text, err := json.Marshal(problem)
		if err != nil {
			t.Fatal(err)
		}
		for _, rule := range rules {
			has := strings.Contains(string(text), `"`+rule+`"`)
			if has != slices.Contains(strings.Fields(want[name]), rule) {
				t.Errorf("%s: having %s is %v", name, rule, has)
			}
		}
		hasTwoWindows := slices.ContainsFunc(problem.Orders, func(o model.Order) bool { return len(o.Windows) == 2 })
		if hasTwoWindows != (name == "full") {
			t.Errorf("%s: having second windows is %v", name, hasTwoWindows)
		}
	}
}

func TestTheFamiliesShareATownThatFollowsTheSeed(t *testing.T) {
	paid := realDay(t, 1, "--family=paid")
	full := realDay(t, 1, "--family=full", "--road-matrix")
	if !reflect.DeepEqual(paid.Locations, full.Locations) {
		t.Error("the family moved the addresses")
	}
	for i, order := range paid.Orders {
		other := full.Orders[i]
		if !reflect.DeepEqual(order.Delivery, other.Delivery) ||
			!reflect.DeepEqual(order.Windows[0], other.Windows[0]) {
			t.Errorf("the family changed the goods or the window of %s", order.ID)
		}
	}
	if reflect.DeepEqual(realDay(t, 2, "--family=paid").Locations, paid.Locations) {
		t.Error("another seed gave the same addresses")
	}
}

func TestARoadMatrixIsAsymmetricAndHasNoShortcuts(t *testing.T) {
	problem := realDay(t, 1, "--road-matrix")
	durations := problem.Profiles[0].Durations
	asymmetric := 0
	for from, origin := range problem.Locations {
		for to, goal := range problem.Locations {
			straight := math.Hypot(*origin.X-*goal.X, *origin.Y-*goal.Y)
			if distance := problem.Profiles[0].Distances[from][to]; distance < straight-1 || math.IsInf(distance, 0) {
				t.Fatalf("%d to %d is %v m by road and %v m in a straight line", from, to, distance, straight)
			}
			if durations[from][to] != durations[to][from] {
				asymmetric++
			}
			for via := range durations {
				if durations[from][via]+durations[via][to] < durations[from][to] {
					t.Fatalf("%d to %d is quicker through %d", from, to, via)
				}
			}
		}
	}
	if pairs := len(durations) * len(durations); asymmetric < pairs/2 {
		t.Errorf("only %d of %d legs differ from the way back", asymmetric, pairs)
	}
}

func TestBadFlagsOfARealDayAreNamed(t *testing.T) {
	for flags, want := range map[string]string{
		"--family=rich":               "--family must be one of",
		"--orders=1":                  "--orders must be from 2",
		"--family=courier --orders=7": "--orders must be even",
		"--road-matrix --orders=3001": "--road-matrix takes up to 3000",
	} {
		_, err := FromArgs(strings.Fields("real "+flags), 1)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", flags, err, want)
		}
	}
}
