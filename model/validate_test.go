package model_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/model"
)

const (
	bareIDs   = `"locations":[{"id":"hub"},{"id":"a"}]`
	durations = `"profiles":[{"id":"p","durations":[[0,1],[1,0]]}]`
	roads     = `"road_network":{"edges":[{"from":"hub","to":"a","length":5}]}`
)

func crowd(supply string) string {
	return `"crowd":{"vehicle":{"id":"car"},"backup_vehicle":"van","supply":` + supply + `}`
}

func drivers(fields string) string { return `"occasional_drivers":{"reveal_time":5,` + fields + `}` }

func initial(stops string) string {
	return `"initial_routes":[{"vehicle":"van","stops":[` + stops + `]}]`
}

func TestLocationAndTravelFaults(t *testing.T) {
	expectFaults(t, map[string]faultCase{
		"half a pair":         {day(`"locations":[{"id":"hub","x":0},{"id":"a","x":1,"y":1}]`), "required /locations/0/y", ""},
		"two kinds":           {day(`"locations":[{"id":"hub"},{"id":"a","x":1,"y":1},{"id":"b","x":1,"y":1}]`), "conflict /locations/0", "x and y"},
		"off the globe":       {day(`"locations":[{"id":"hub","lat":139,"lon":35},{"id":"a","lat":1,"lon":181}]`), "out_of_range /locations/0/lat, out_of_range /locations/1/lon", "swapped"},
		"nothing to go by":    {day(bareIDs, van(`"max_distance":5`)), "required /profiles", ""},
		"roads to go by":      {day(bareIDs, roads, van(`"max_distance":5`)), "", ""},
		"no distances":        {day(bareIDs, durations, van(`"costs":{"per_km":1},"max_distance":5`)), "conflict /vehicles/0/costs/per_km, conflict /vehicles/0/max_distance", ""},
		"a short row":         {day(`"profiles":[{"id":"p","durations":[[0,1],[1]]}]`), "matrix_size /profiles/0/durations/1", ""},
		"another size":        {day(`"profiles":[{"id":"p","durations":[[0]]}]`), "matrix_size /profiles/0/durations", ""},
		"any diagonal":        {day(`"profiles":[{"id":"p","durations":[[-1,4294967295],[null,1e30]]}]`), "", ""},
		"a URL":               {day(`"profiles":[{"id":"p","provider":"http://localhost"}]`), "invalid_value /profiles/0/provider", ""},
		"a provider on plane": {day(`"profiles":[{"id":"p","provider":"osrm"}]`), "conflict /profiles/0/provider", ""},
		"no speed":            {day(`"profiles":[{"id":"p","speed_kmh":0}]`), "out_of_range /profiles/0/speed_kmh", ""},
	})
}

func TestFleetAndJobFaults(t *testing.T) {
	const first = `{"type":"order","id":"o"}`
	expectFaults(t, map[string]faultCase{
		"references": {day(van(`"start":"Hub","profile":"p","reload_locations":["hub","b"]`), order(`"vehicles":["lorry"]`)),
			"unknown_id /orders/0/vehicles/0, unknown_id /vehicles/0/profile, unknown_id /vehicles/0/reload_locations/1, unknown_id /vehicles/0/start", `did you mean "hub"`},
		"an id of an order":     {day(`"shipments":[{"id":"o","pickup":{"location":"a"},"delivery":{"location":"a"}}]`), "repeated_id /shipments/0/id", "/orders/0"},
		"a night shift":         {day(van(`"shift":{"start":"22:00","end":"06:00"}`)), "conflict /vehicles/0/shift", "26:00"},
		"two kinds of time":     {day(van(`"shift":{"start":"08:00"}`), order(`"release":"2027-01-04T09:00:00Z"`)), "conflict /orders/0/release", ""},
		"no start of the shift": {day(order(`"release":"2027-01-04T09:00:00Z"`)), "required /vehicles/0/shift/start", ""},
		"a break never owed":    {day(van(`"breaks":[{"id":"b","duration":1,"windows":[{"end":5},{"start":9}]}]`)), "required /vehicles/0/breaks/0/windows/1/end", ""},
		"window and windows":    {day(van(`"breaks":[{"id":"b","duration":1,"window":{"end":5},"windows":[{"end":5}]}]`)), "conflict /vehicles/0/breaks/0/windows", ""},
		"one break twice":       {day(van(`"breaks":[{"id":"b","duration":0,"always":true},{"id":"b","duration":0,"always":true}]`)), "repeated_id /vehicles/0/breaks/1/id", ""},
		"priority and penalty":  {day(order(`"priority":1,"penalty":1`)), "conflict /orders/0/priority", ""},
		"a stop twice":          {day(initial(first + "," + first)), "conflict /initial_routes/0/stops/1", ""},
		"an order as a pickup":  {day(initial(`{"type":"pickup","id":"o"}`)), "conflict /initial_routes/0/stops/0/type", ""},
		"a depot as a stop":     {day(initial(`{"type":"start","id":"o"}`)), "invalid_value /initial_routes/0/stops/0/type", ""},
		"too many routes":       {day(`"initial_routes":[{"vehicle":"van"},{"vehicle":"van","locked":1}]`), "conflict /initial_routes/1/vehicle, out_of_range /initial_routes/1/locked", ""},
	})
}

func TestVariantFaults(t *testing.T) {
	expectFaults(t, map[string]faultCase{
		"two variants":        {day(crowd(`{"history":[1]}`), van(`"assistants":{"mode":"same_stop"}`)), "unsupported /vehicles/0/assistants", "/crowd"},
		"two modes":           {day(`"vehicles":[{"id":"a","assistants":{"mode":"same_stop"}},{"id":"b","assistants":{"mode":"rendezvous"}}]`), "unsupported /vehicles/1/assistants", ""},
		"no mode":             {day(van(`"assistants":{"count":65}`)), "out_of_range /vehicles/0/assistants/count, required /vehicles/0/assistants/mode", ""},
		"a radius, no metres": {day(bareIDs, durations, van(`"assistants":{"mode":"same_stop","radius":1}`), `"parking":["b"]`), "conflict /vehicles/0/assistants/radius, unknown_id /parking/0", ""},
		"two forms of supply": {day(crowd(`{"history":[1],"distribution":[1]}`)), "conflict /crowd/supply", ""},
		"half a binomial":     {day(crowd(`{"pool":5}`)), "required /crowd/supply/probability", ""},
		"not a distribution":  {day(crowd(`{"distribution":[0.5,0.4]}`)), "conflict /crowd/supply/distribution", "0.9"},
		"not a probability":   {day(crowd(`{"distribution":[1.5,0.4]}`)), "out_of_range /crowd/supply/distribution/0", ""},
		"a crowd as backup":   {day(`"crowd":{"vehicle":{"id":"car","count":2},"backup_vehicle":"car","supply":{"history":[0]}}`), "conflict /crowd/backup_vehicle, conflict /crowd/vehicle/count", ""},
		"a driver as a van":   {day(drivers(`"drivers":[{"vehicle":{"id":"van"}}]`)), "repeated_id /occasional_drivers/drivers/0/vehicle/id, required /occasional_drivers/drivers/0/probability", ""},
		"bad scenarios": {day(drivers(`"drivers":[{"vehicle":{"id":"d"}}],"scenarios":[{"probability":0.5,"available":["d","d","van"]}]`)),
			"conflict /occasional_drivers/scenarios, repeated_id /occasional_drivers/scenarios/0/available/1, unknown_id /occasional_drivers/scenarios/0/available/2", ""},
		"a committed stranger": {day(drivers(`"committed":[{"vehicle":"van","cost":0,"distance":0,"duration":0,"stops":[{"type":"order","id":"z","arrival":0,"start":0}]}]`)),
			"required /occasional_drivers/committed/0/stops/0/departure, unknown_id /occasional_drivers/committed/0/stops/0/id", ""},
		"no roads":       {day(van(`"autonomous":{}`)), "conflict /vehicles/0/autonomous", ""},
		"crossed limits": {day(roads, van(`"autonomous":{"min_time_factor":2}`)), "conflict /vehicles/0/autonomous", ""},
		"bad edges": {day(van(`"autonomous":{}`), `"road_network":{"edges":[{"from":"b","to":"a"},{"from":"a","to":"a","length":1,"max_time_factor":0.5}]}`),
			"conflict /road_network/edges/1, required /road_network/edges/0/length, unknown_id /road_network/edges/0/from", ""},
	})
}

func TestValidateChecksProblemsBuiltInGo(t *testing.T) {
	problem := mustRead(t, day(durations))
	problem.Orders[0].Service, problem.Profiles[0].Durations[0][1], problem.Vehicles[0].ID = math.Inf(1), math.NaN(), ""
	_, err := problem.Validate(model.Limits{})
	if got, want := listing(faultsIn(err)), "out_of_range /orders/0/service, out_of_range /profiles/0/durations/0/1, required /vehicles/0/id"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// places returns locations hub, a, and others around them, followed by some more.
func places(lat, lon float64, more ...[2]float64) string {
	var all []string
	for i, id := range []string{"hub", "a", "b", "c", "d", "e", "f", "g", "h", "i"} {
		all = append(all, fmt.Sprintf(`{"id":%q,"lat":%v,"lon":%v}`, id, lat+float64(i%3)/100, math.Remainder(lon+float64(i)/100, 360)))
	}
	for i, p := range more {
		all = append(all, fmt.Sprintf(`{"id":"%d","lat":%v,"lon":%v}`, i, p[0], p[1]))
	}
	return `"locations":[` + strings.Join(all, ",") + `]`
}

func TestWarnings(t *testing.T) {
	const provider = `"profiles":[{"id":"p","provider":"osrm"}]`
	for name, c := range map[string]faultCase{
		"none":             {day(), "", ""},
		"straight lines":   {day(places(51, -3)), "estimated_travel /profiles", "1.3"},
		"swapped":          {day(provider, places(51, -3, [2]float64{-3, 51}, [2]float64{-3.01, 51})), "far_location /locations/10, far_location /locations/11", "swapped"},
		"a lost sign":      {day(provider, places(51, -3, [2]float64{51, 3})), "far_location /locations/10", "km from most other locations: check"},
		"not geocoded":     {day(provider, places(51, -3, [2]float64{0, 0})), "far_location /locations/10", "0, 0"},
		"a second town":    {day(provider, places(51, -3, [2]float64{53, -2}, [2]float64{53.01, -2}, [2]float64{53, -2.01})), "", ""},
		"the date line":    {day(provider, places(-16.8, 179.95)), "", ""},
		"an unlisted load": {day(van(`"capacity":{"kg":1}`), order(`"delivery":{"kgs":1},"pickup":{"kgs":1}`)), "unlisted_load /orders/0/delivery/kgs", `"kg"`},
		"free travel":      {day(van(`"costs":{"fixed":1}`)), "no_travel_cost /vehicles/0/costs", ""},
		"priced legs":      {day(van(`"costs":{"fixed":1}`), `"profiles":[{"id":"p","costs":[[0,1],[1,0]]}]`), "", ""},
		"mixed costs":      {day(`"vehicles":[{"id":"a","costs":{"per_km":1}},{"id":"b"}]`), "mixed_costs /vehicles/1/costs", ""},
		"no vehicles":      {day(`"vehicles":[]`), "no_vehicles /vehicles", ""},
		"idle fields": {day(van(`"reload_service":5`), order(`"late_cost_per_hour":1,"setup_by_type":{"bike":1}`)),
			"no_effect /orders/0/late_cost_per_hour, no_effect /orders/0/setup_by_type/bike, no_effect /vehicles/0/reload_service", ""},
	} {
		_, warnings, err := model.ReadProblem([]byte(c.text), model.Limits{})
		if got := listing(warnings); err != nil || got != c.want || !strings.Contains(model.Faults(warnings).Error(), c.saying) {
			t.Errorf("%s: got %v and %v, want %s, saying %q", name, warnings, err, c.want, c.saying)
		}
	}
}
