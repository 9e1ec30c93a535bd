package check_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
)

// The second van leaves at the shift's start and needs 500 s to the shop, whose window closed after 60: 440 s late.
func TestAPlanSaysWhoIsLateAndWhen(t *testing.T) {
	for _, day := range []struct {
		starts, closes string
		seconds        int
		stop, message  string
	}{
		{`100`, `160`, 100, "", "starts at 600, 440 s after its last window closes at 160"},
		{
			`"23:58"`, `"23:59"`, 86280, "24:06:20",
			"86780 (24:06:20), 440 s after its last window closes at 86340 (23:59:00)",
		},
		{
			`"1970-01-02T08:00:00+05:30"`, `"1970-01-02T02:31:00Z"`, 95400,
			"1970-01-02T08:08:20+05:30", "closes at 95460 (1970-01-02T08:01:00+05:30)",
		},
	} {
		problem, _, err := model.ReadProblem(fmt.Appendf(nil, `{
			"locations": [{"id": "depot", "x": 0, "y": 0}, {"id": "shop", "x": 300, "y": 400}],
			"vehicles": [{"id": "van", "name": "Sprinter", "unit_names": ["", "B-XY 12"], "count": 2, "start": "depot",
				"shift": {"start": %s}}],
			"orders": [{"id": "flour", "location": "shop", "windows": [{"end": %s}]}]}`, day.starts, day.closes),
			model.Limits{})
		if err != nil {
			t.Fatal(err)
		}
		plan, err := model.ReadSolution(fmt.Appendf(nil,
			`{"routes": [{"vehicle": "van", "unit": 1, "name": "stale", "stops": [
			{"type": "start", "arrival": %[1]d, "start": %[1]d, "departure": %[1]d, "lateness": 7},
			{"type": "order", "id": "flour", "arrival": %[2]d, "start": %[2]d, "departure": %[2]d}]}]}`,
			day.seconds, day.seconds+500), model.Limits{})
		if err != nil {
			t.Fatal(err)
		}

		verdict := check.Judge(problem, plan)
		route := verdict.Solution.Routes[0]
		shop := route.Stops[1]
		expect(t, "names", []string{route.Name, problem.Vehicles[0].NameOf(0)}, []string{"B-XY 12", "Sprinter"})
		expect(t, "lateness", []float64{route.Stops[0].Lateness, shop.Lateness}, []float64{0, 440})
		expect(t, "times", []string{shop.ArrivalTime, shop.StartTime, shop.DepartureTime},
			[]string{day.stop, day.stop, day.stop})
		if !strings.Contains(fmt.Sprint(verdict.Violations), day.message) {
			t.Errorf("the violations lack %q: %v", day.message, verdict.Violations)
		}
	}
}
