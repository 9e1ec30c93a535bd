package vroom_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/internal/formats/vroom"
	"github.com/lastleg/lastleg/model"
)

// line is four places 100 s and 1,000 m apart.
const line = `"matrices":{"car":{"durations":[[0,100,200,300],[100,0,100,200],[200,100,0,100],[300,200,100,0]],
	"distances":[[0,1000,2000,3000],[1000,0,1000,2000],[2000,1000,0,1000],[3000,2000,1000,0]]}}`

func request(vehicle, rest string) string {
	return `{"vehicles":[{"id":1,"start_index":0` + vehicle + `}],` + line + `,` + rest + `}`
}

func read(t *testing.T, text string, options vroom.Options) *vroom.Request {
	t.Helper()
	r, err := vroom.Read([]byte(text), options, model.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func expect(t *testing.T, value any, wanted ...string) {
	t.Helper()
	text, _ := json.Marshal(value)
	for _, want := range wanted {
		if got := strings.ReplaceAll(string(text), `"`, ""); !strings.Contains(got, want) {
			t.Errorf("want %s\n  in %s", want, got)
		}
	}
}

func TestTranslation(t *testing.T) {
	r := read(t, request(`,"end_index":3,"capacity":[4,5],"skills":[7],"type":"big","time_window":[10,900],"speed_factor":0.5,
		"max_tasks":3,"max_travel_time":800,"max_distance":9000,"costs":{"fixed":9,"per_hour":60,"per_km":2,"per_task_hour":3600},
		"breaks":[{"id":1,"service":30,"time_windows":[[0,50],[70,80]],"max_load":[1,1]}],"steps":[{"type":"start"},{"type":"job","id":1}]`,
		`"jobs":[{"id":1,"description":"Shop","location_index":1,"amount":[1,2],"priority":2,"service":5,"service_per_type":{"big":6},"colour":"red"}],
		"shipments":[{"amount":[1,0],"priority":1,"pickup":{"id":1,"location_index":1},"delivery":{"id":1,"location_index":3,"time_windows":[[1,2]]}}],
		"options":{"l":2,"t":9999,"x":5}`), vroom.Options{})
	expect(t, r.Problem,
		// Index 2 is unused, so the matrix loses it.
		"locations:[{id:0},{id:1},{id:3}]", "durations:[[0,100,300],[100,0,200],[300,200,0]]",
		// The break's 30 s at 3,600 an hour join the fixed cost of 9.
		"{id:1,type:big,profile:car,speed_factor:0.5,start:0,end:3,shift:{start:10,end:900},capacity:{0:4,1:5},skills:[7],"+
			"costs:{fixed:39,per_km:2,per_driving_hour:60,per_service_hour:3600},max_distance:9000,max_driving:800,max_stops:3",
		"breaks:[{id:1,duration:30,windows:[{start:0,end:50},{start:70,end:80}],always:true,max_load:{0:1,1:1}}]",
		// With 3 tasks a point of priority weighs 4, and a task 1: 2×4+1 for the job, and twice 1×4+1 for the shipment.
		"{id:1,name:Shop,priority:9,location:1,service:5,service_by_type:{big:6},delivery:{0:1,1:2}}", "{id:1-1,priority:10,load:{0:1,1:0}",
		"initial_routes:[{vehicle:1,stops:[{type:order,id:1}]}]", "options:{time_limit:2,threads:256}")
	expect(t, r.Warnings, "code:unknown_field,pointer:/jobs/0/colour")
}

func TestTravelByCoordinates(t *testing.T) {
	const text = `{"vehicles":[{"id":1,"profile":"bike","start":[7,43],"end":[7,43]},{"id":1,"end":[7,43]}],"jobs":[{"id":18446744073709551615,"location":[7.1,43]}]}`
	r := read(t, text, vroom.Options{Geometry: true})
	expect(t, r.Problem, "locations:[{id:0,lat:43,lon:7},{id:1,lat:43,lon:7.1}]", "profiles:[{id:bike,provider:bike,snap_radius:35000},{id:car,provider:car,snap_radius:35000}]",
		"id:1#1", "id:18446744073709551615", "geometry:true")
	expect(t, r.Blame(model.Faults{{Pointer: "/locations/1"}, {Pointer: "/profiles/1/provider"}, {Pointer: "/orders/0/windows/0"}}),
		"/jobs/0/location", "/vehicles/1/profile", "/jobs/0/time_windows/0")
	r = read(t, text, vroom.Options{Estimate: true})
	expect(t, []any{r.Problem, r.Warnings}, "profiles:[{id:bike},{id:car}]", "estimated_travel")
}

func TestOptionsAreReadAsVROOMExpressReadsThem(t *testing.T) {
	const text = `{"vehicles":[{"id":1,"start":[7,43]}],"jobs":[{"id":1,"location":[7.1,43]}],"options":%s}`
	for _, c := range []struct {
		given   string
		outside vroom.Options
		want    string
	}{
		{`{"g":"true","c":1}`, vroom.Options{}, "{geometry:true},true,null"},
		{`{"g":"","c":null,"t":1.5}`, vroom.Options{}, "{threads:2},false,null"},
		{`{"g":"false"}`, vroom.Options{}, "{geometry:true},false,[{code:wrong_type,pointer:/options/g"},
		{`{"l":"5","t":"4","x":"5"}`, vroom.Options{}, "{},false,[{code:no_effect,pointer:/options/l"},
		{`{"g":false}`, vroom.Options{Geometry: true}, "{geometry:true}"},
		{`{"g":false}`, vroom.Options{Geometry: true, Overridable: true}, "{},false"},
	} {
		r := read(t, fmt.Sprintf(text, c.given), c.outside)
		expect(t, []any{r.Problem.Options, r.PlanMode, r.Warnings}, "["+c.want)
	}
}

func TestMaxDistanceLimitsNothingWithoutDistances(t *testing.T) {
	r := read(t, `{"vehicles":[{"id":1,"start_index":0,"max_distance":1}],"jobs":[{"id":1,"location_index":1}],
		"matrix":[[0,9],[9,0]]}`, vroom.Options{})
	if r.Problem.Vehicles[0].MaxDistance != nil || r.Problem.Profiles[0].Provider != "" {
		t.Errorf("got %+v", r.Problem)
	}
	expect(t, r.Warnings, "code:no_effect,pointer:/vehicles/0/max_distance")
}

func TestFaultsPointIntoTheRequest(t *testing.T) {
	const job = `"jobs":[{"id":1,"location_index":1}]`
	for text, want := range map[string]string{
		request("", `"jobs":[]`): "/jobs",
		request(`,"speed_factor":6`, `"jobs":[{"id":-1,"location_index":4,"priority":101}]`):                                                            "/jobs/0/id /vehicles/0/speed_factor /jobs/0/priority /jobs/0/location_index",
		request("", `"jobs":[{"id":1,"location":[7,43]},{"id":1,"location_index":1}]`):                                                                  "/jobs/1/id /jobs/0/location_index",
		request(`,"capacity":[1]`, `"jobs":[{"id":1,"location_index":1,"pickup":[1,1]}]`):                                                               "/jobs/0/pickup",
		request(`,"time_window":[2,1],"breaks":[{"id":1},{"id":1}]`, job):                                                                               "/vehicles/0/time_window /vehicles/0/breaks/1/id",
		request(`,"steps":[{"type":"pickup","id":1},{"type":"start"},{"type":"job"}]`, job):                                                             "/vehicles/0/steps/0/id /vehicles/0/steps/1 /vehicles/0/steps/2/id",
		request("", job+`,"options":{"g":true}`):                                                                                                        "/vehicles/0/start /jobs/0/location",
		request("", `"shipments":[{"pickup":{"id":1,"location_index":1}}]`):                                                                             "/shipments/0/delivery",
		`{"vehicles":[{"id":1}],"jobs":[{"id":1,"location":[43,170]}]}`:                                                                                 "/vehicles/0 /jobs/0/location",
		`{"vehicles":[{"id":1,"end_index":0}],"matrix":[[0,1],[1]],` + job + `}`:                                                                        "/matrix/1",
		`{"vehicles":[{"id":1,"end_index":0,"costs":{"per_hour":1}}],"matrices":{"car":{"durations":[[0,1],[1,0]],"costs":[[0,1],[1,0]]}},` + job + `}`: "/vehicles/0/costs/per_hour",
	} {
		_, err := vroom.Read([]byte(text), vroom.Options{}, model.Limits{})
		var faults model.Faults
		errors.As(err, &faults)
		var pointers []string
		for _, fault := range faults {
			pointers = append(pointers, fault.Pointer)
		}
		if strings.Join(pointers, " ") != want || vroom.FailureOf(err).Code != vroom.CodeInput {
			t.Errorf("want %s, got\n%v", want, err)
		}
	}
}

func TestFailureCodes(t *testing.T) {
	_, unreadable := vroom.Read([]byte("{"), vroom.Options{}, model.Limits{})
	_, large := vroom.Read([]byte(request("", `"jobs":[{},{}]`)), vroom.Options{}, model.Limits{Jobs: 1})
	for want, err := range map[string]error{"2 400": unreadable, "4 413": large, "1 500": errors.New("disk full")} {
		if code := vroom.FailureOf(err).Code; fmt.Sprint(code, code.HTTPStatus()) != want {
			t.Errorf("%v has code %d, want %s", err, code, want)
		}
	}
}

func TestReply(t *testing.T) {
	r := read(t, request(`,"description":"Ann","capacity":[9],"costs":{"fixed":7,"per_km":10},"breaks":[{"id":8,"service":20,"time_windows":[[50,50]]}]`,
		`"jobs":[{"id":4,"location_index":2,"service":10,"delivery":[3],"priority":5,"time_windows":[[300,400]]}],
		"shipments":[{"pickup":{"id":5,"location_index":1},"delivery":{"id":6,"location_index":3,"description":"Far"}}]`), vroom.Options{})
	reply, err := r.Reply(r.Problem, &model.Solution{Routes: []model.Route{{Vehicle: "1", Stops: []model.Stop{
		{Type: model.StopStart}, {Type: model.StopBreak, ID: "8", Start: 50},
		// The example of Google's description of polylines.
		{Type: model.StopOrder, ID: "4", Start: 300, Geometry: [][2]float64{{-120.2, 38.5}, {-120.95, 40.7}, {-126.453, 43.252}}}}}}})
	if err != nil {
		t.Fatal(err)
	}
	// 200 s of driving and the break bring it there at 220, to wait 80. It costs 7 + 200 + 2 km × 10.
	expect(t, reply, "code:0,summary:{routes:1,unassigned:2,cost:227,delivery:[3],amount:[3],pickup:[0],setup:0,service:30,duration:200,waiting_time:80,priority:5,distance:2000,violations:[]",
		"unassigned:[{type:pickup,id:5,location_index:1},{type:delivery,id:6,description:Far,location_index:3}]", "vehicle:1,description:Ann",
		"{type:break,id:8,setup:0,service:20,waiting_time:0,load:[3],arrival:50,duration:50,distance:500,",
		"{type:job,id:4,location_index:2,setup:0,service:10,waiting_time:80,job:4,load:[0],arrival:220,duration:200,distance:2000,",
		"{type:end,location_index:2,setup:0,service:0,waiting_time:0,load:[0],arrival:310,", "geometry:_p~iF~ps|U_ulLnnqC_mqNvxq`@")
}

func plan(t *testing.T, vehicle, rest string) (*vroom.Reply, error) {
	t.Helper()
	r := read(t, request(vehicle, rest+`,"options":{"c":true}`), vroom.Options{})
	return r.Reply(r.Problem, nil)
}

func TestPlanModeTradesLeadTimeForDelay(t *testing.T) {
	const jobs = `"jobs":[{"id":1,"location_index":1,"setup":40,"time_windows":[[0,1020]]},{"id":2,"location_index":1,"setup":40,"time_windows":[[0,1040]]}]`
	// Leaving at 1000 is 80 and 100 late. Each second earlier saves two for one, down to the hard bound of 950.
	reply, _ := plan(t, `,"time_window":[1000,2000],"steps":[{"type":"start","service_after":950},{"type":"job","id":1},{"type":"job","id":2}]`, jobs)
	expect(t, reply, "arrival:950,duration:0,distance:0,violations:[{duration:50,cause:lead_time}]", "id:2,location_index:1,setup:0",
		"violations:[{duration:50,cause:lead_time},{duration:80,cause:delay}],computing_times")
	_, err := plan(t, `,"steps":[{"type":"start","service_at":950},{"type":"job","id":1,"service_before":1000}]`, jobs)
	if failure := vroom.FailureOf(err); failure.Code != vroom.CodeInput || !strings.Contains(failure.Message, "/vehicles/0/steps: infeasible") {
		t.Errorf("got %+v", failure)
	}
}

func TestPlanModeListsEveryCause(t *testing.T) {
	reply, _ := plan(t, `,"capacity":[1],"max_tasks":1,"max_travel_time":150,"max_distance":1500,"breaks":[{"id":1,"max_load":[0]},{"id":2}],
		"steps":[{"type":"break","id":1},{"type":"job","id":1},{"type":"pickup","id":1}]`,
		`"jobs":[{"id":1,"location_index":1,"delivery":[2],"skills":[1]}],"shipments":[{"pickup":{"id":1,"location_index":2},"delivery":{"id":1,"location_index":3}}]`)
	var steps [][]vroom.Violation
	for _, step := range reply.Routes[0].Steps {
		steps = append(steps, step.Violations)
	}
	expect(t, steps, "[[{cause:load}],[{cause:load},{cause:max_load}],[{cause:skills}],"+
		"[{cause:max_tasks},{cause:precedence},{cause:max_travel_time},{cause:max_distance}],[{cause:max_travel_time},{cause:max_distance}]]")
	expect(t, reply.Summary, "unassigned:1", "missing_break")
}
