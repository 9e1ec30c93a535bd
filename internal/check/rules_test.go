package check_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
)

// brokenRules lists, by example, a violation's code and pointer, and then the edits that must cause it.
var brokenRules = map[string][]string{
	"rich": {
		`misreported /cost s/cost=43`,
		`misreported /distance s/distance=601`,
		`misreported /duration s/duration=0`,
		`misreported /routes/0/cost s/routes/0/cost=37`,
		`misreported /routes/0/distance s/routes/0/distance=5`,
		`misreported /routes/0/duration s/routes/0/duration=5`,
		`misreported /cost_breakdown/waiting s/cost_breakdown={"fixed":7,"waiting":3}`,
		`misreported /routes/0/stops/1/load/kg s/routes/0/stops/1/load={"kg":8}`,
		`misreported /status s/status="partial"`,
		`misreported /variant s/variant="crowd"`,
		`misreported /lower_bound s/lower_bound=43`,
		`missing_job /unassigned s/unassigned`,
		`missing_reason /unassigned/0/reasons s/unassigned/0/reasons`,
		`repeated_job /unassigned/0 s/unassigned/0/id="b"`,
		`repeated_job /routes/0/stops/5 s/routes/0/stops/5/id="a"`,
		`unknown_id /unassigned/0/id s/unassigned/0/id="?"`,
		`unknown_id /routes/0/vehicle s/routes/0/vehicle="?"`,
		`unknown_id /routes/0/stops/1/id s/routes/0/stops/1/id="s"`,
		`unknown_id /routes/0/stops/2/id s/routes/0/stops/2/id="a"`,
		`unknown_id /routes/0/stops/3/id s/routes/0/stops/3/id="?"`,
		`unknown_id /routes/0/stops/4/location s/routes/0/stops/4/location="?"`,
		`fleet /routes/0/unit s/routes/0/unit=1`,
		`fleet /routes/1/unit s/routes/-=@s/routes/0`,
		`malformed /routes/0/stops s/routes/0/stops=[]`,
		`malformed /routes/0/stops/0 s/routes/0/stops/0`,
		`malformed /routes/0/stops/7 p/vehicles/0/end`,
		`malformed /routes/0/stops/4 s/routes/0/stops/4/type="start"`,
		`wrong_location /routes/0/stops/0/location p/vehicles/0/start="a"`,
		`wrong_location /routes/0/stops/1/location p/orders/0/location="b"`,
		`wrong_location /routes/0/stops/4/location p/vehicles/0/reload_locations=["a"]`,
		`wrong_location /routes/0/stops/4/location s/routes/0/stops/4/type="park"`,
		`unreachable /routes/0/stops/1 p/profiles=[{"id":"x","costs":[[0,null,2],[3,0,4],[5,6,0]]}]`,
		`missing_time /routes/0/stops/1/start s/routes/0/stops/1/start`,
		`timing /routes/0/stops/1/arrival s/routes/0/stops/1/arrival=101`,
		`timing /routes/0/stops/1/arrival p/vehicles/0/speed_factor=0.9`,
		`timing /routes/0/stops/4/arrival s/routes/0/stops/4/arrival=259`,
		`timing /routes/0/stops/4/arrival s/routes/0/stops/3/start=250 s/routes/0/stops/3/departure=280`,
		`timing /routes/0/stops/5/start s/routes/0/stops/5/start=479`,
		`timing /routes/0/stops/1/departure p/orders/0/setup=1`,
		`timing /routes/0/stops/1/departure p/vehicles/0/type="t" p/orders/0/setup_by_type={"t":1}`,
		`timing /routes/0/stops/1/departure p/orders/0/service=11`,
		`timing /routes/0/stops/3/departure s/routes/0/stops/3/departure=179`,
		`timing /routes/0/stops/4/departure p/vehicles/0/reload_service=21`,
		`time_window /routes/0/stops/1/start s/routes/0/stops/1/start=110 p/orders/0/late_cost_per_hour=1`,
		`time_window /routes/0/stops/5/start p/orders/1/late_cost_per_hour`,
		`shift /routes/0/stops/0/arrival s/routes/0/stops/0/arrival=-1`,
		`shift /routes/0/stops/7/departure p/vehicles/0/shift/end=679`,
		`release /routes/0/stops/5 p/orders/1/release=281`,
		`break /routes/0/stops s/routes/0/stops/3`,
		`break /routes/0/stops p/vehicles/0/breaks/-={"id":"tea","duration":5,"always":true}`,
		`break /routes/0/stops/3 s/routes/0/stops/2=@s/routes/0/stops/3`,
		`break /routes/0/stops/3/start p/vehicles/0/breaks/0/window/start=151`,
		`break /routes/0/stops/3/start p/vehicles/0/breaks/0/window p/vehicles/0/breaks/0/windows=[{"end":149},{"start":151,"end":200}]`,
		`break /routes/0/stops/3/start p/vehicles/0/breaks/0/window/start=0 s/routes/0/stops/3/start=129`,
		`max_load /routes/0/stops/3 p/vehicles/0/breaks/0/max_load={"kg":6}`,
		`capacity /routes/0/stops/4 p/orders/1/delivery/kg=6.001`,
		`capacity /routes/0/stops/2 p/orders/0/pickup/kg=7`,
		`capacity /routes/0/stops/0 p/orders/0/delivery/crates=1 p/vehicles/-={"id":"other","capacity":{"crates":1}}`,
		`skills /routes/0/stops/2 p/shipments/0/skills=["cold"]`,
		`pinned /routes/0/stops/5 p/vehicles/-={"id":"other"} p/orders/1/vehicles=["other"]`,
		`shipment /routes/0/stops/2 s/routes/0/stops/6`,
		`shipment /routes/0/stops/5 s/routes/0/stops/2`,
		`locked /routes p/initial_routes/0/stops/0/id="b"`,
		`locked /routes/0/stops p/initial_routes/0/locked=3`,
		`max_duration /routes/0 p/vehicles/0/max_duration=679`,
		`max_distance /routes/0 p/vehicles/0/max_distance=599`,
		`max_driving /routes/0 p/vehicles/0/max_driving=599`,
		`max_stops /routes/0 p/vehicles/0/max_stops=3`,
		`path /routes/0/stops/1/path s/routes/0/stops/1/path=[{"edge":0,"to":"a","arrival":100}]`,
		`scenarios /scenarios s/scenarios=[{"probability":1}]`,
	},
	"standard": {`misreported /status s/status="optimal"`},
	"crowd": {
		`crowd_rank /routes/1/crowd_rank s/routes/1/crowd_rank=1`,
		`crowd_rank /routes/1/crowd_rank s/routes/1/crowd_rank=3`,
		`crowd_rank /routes/1/crowd_rank s/routes/1/vehicle="van"`,
		`capacity /routes/0/stops/0 p/vehicles/0/capacity/units=48`,
		`skills /routes/0/stops/3 p/orders/0/skills=["cold"] p/crowd/vehicle/skills=["cold"]`,
		`misreported /routes/0/fallback_probability s/routes/0/fallback_probability=0.5`,
		`misreported /routes/0/cost p/crowd/backup_factor=3`,
		`misreported /crowd/cost_distribution/0/cost s/crowd={"cost_distribution":[{"available_count":0,"probability":1,"cost":1}]}`,
		`committed /routes/1 p/crowd/planned=@s/routes s/routes/1/vehicle="van"`,
		`committed /routes p/crowd/planned=@s/routes p/crowd/planned/1/vehicle="van"`,
		`committed /routes/1/stops s/routes/1/vehicle="van" p/crowd/planned=@s/routes s/routes/1/stops/0/arrival=41`,
	},
	"occasional_drivers": {
		`scenarios /scenarios s/scenarios/3`,
		`scenarios /scenarios p/occasional_drivers/drivers/0/probability=0.4`,
		`scenarios /scenarios p/occasional_drivers/scenarios=[{"probability":1}]`,
		`unknown_id /scenarios/1/available/0 s/scenarios/1/available=["?"]`,
		`absent_driver /scenarios/1/routes/1 s/scenarios/1/available=["od1"]`,
		`absent_driver /scenarios/1/routes/1/stops/0/arrival s/scenarios/1/routes/1/stops/0/arrival=49`,
		`misreported /scenarios/1/cost s/scenarios/1/cost=1`,
		`misreported /scenarios/1/routes/1/cost p/occasional_drivers/pay_factor=1`,
		`committed /scenarios/1/routes/0 s/scenarios/1/routes/0/stops/1/departure=49`,
		`committed /scenarios/1/routes s/scenarios/1/routes/0/unit=1`,
		`committed /routes s/routes`,
		`committed /routes/0 s/routes/0/stops/0/departure=1`,
		`committed /scenarios/0/routes/0 s/routes/0/cost=0 s/routes/0/distance=0 s/routes/0/duration=0 p/occasional_drivers/committed=@s/routes p/occasional_drivers/committed/0/stops/0/departure=1`,
		`parcels /scenarios/2/routes/2/stops/1 p/occasional_drivers/goods="parcels"`,
		`capacity /scenarios/0/routes/0 p/occasional_drivers/goods="parcels" p/vehicles/0/capacity={"kg":1} p/orders/3/delivery={"kg":2}`,
	},
	"same_stop_assistants": {
		`sortie /routes/0/sorties/0 p/vehicles/0/assistants p/orders=[{"id":"b","location":"b"}]`,
		`sortie /routes/0/sorties/1/assistant p/vehicles/0/assistants/count=1`,
		`sortie /routes/0/sorties/0/launch_stop s/routes/0/sorties/0/launch_stop=3`,
		`sortie /routes/0/sorties/0/recover_stop s/routes/0/sorties/0/recover_stop=0`,
		`sortie /routes/0/sorties/0/recover_stop s/routes/0/sorties/0/recover_stop=2`,
		`sortie /routes/0/sorties/0/stops s/routes/0/sorties/0/stops=[]`,
		`sortie /routes/0/sorties/0/stops s/routes/0/sorties/0/stops/-=@s/routes/0/sorties/1/stops/0`,
		`sortie /routes/0/sorties/0/stops/0 s/routes/0/sorties/0/stops/0/type="park"`,
		`sortie /routes/0/sorties/1 s/routes/0/sorties/1/assistant=0`,
		`sortie /routes/0/sorties/0/departure p/vehicles/0/assistants/launch_time=1`,
		`sortie /routes/0/sorties/0/departure s/routes/0/sorties/0/departure=521`,
		`sortie /routes/0/stops/1/departure p/vehicles/0/assistants/recovery_time=1`,
		`timing /routes/0/sorties/0/arrival s/routes/0/sorties/0/arrival=519`,
		`timing /routes/0/sorties/0/stops/0/departure p/orders/1/assistant_service`,
		`radius /routes/0/sorties/0/stops/0 p/vehicles/0/assistants/radius=149`,
		`range /routes/0/sorties/0 p/vehicles/0/assistants/range=299`,
		`max_wait /routes/0/sorties/0/stops/0 p/vehicles/0/assistants/max_wait=5 p/orders/1/assistant_service=114`,
		`capacity /routes/0/sorties/1 p/vehicles/0/assistants/capacity/kg=5`,
		`capacity /routes/0/sorties/1/stops/0 p/orders/2/pickup={"kg":11}`,
		`capacity /routes/0/stops/0 p/vehicles/0/capacity={"kg":30} p/vehicles/0/assistants/extra_capacity={"kg":2}`,
		`capacity /routes/0/stops/1 p/vehicles/0/capacity={"kg":35} p/orders/0/pickup={"kg":30} p/orders/1/pickup={"kg":6}`,
		`release /routes/0/sorties/0/stops/0 p/orders/1/release=1`,
		`served_by /routes/0/stops/1 p/orders/0/served_by="assistant"`,
		`served_by /routes/0/sorties/0/stops/0 p/orders/1/served_by="vehicle"`,
		`misreported /routes/0/sorties/0/distance s/routes/0/sorties/0/distance=1`,
		`misreported /routes/0/cost p/vehicles/0/assistants/costs={"fixed":1}`,
	},
	"rendezvous_assistants": {
		`depot_launch /routes/0/sorties/0 p/vehicles/0/assistants/depot_launch=false`,
		`max_sorties /routes/0/sorties/1 p/vehicles/0/assistants/max_sorties=1`,
		`max_stops /routes/0/sorties/0 s/routes/0/sorties/0/stops/-=@s/routes/0/sorties/1/stops/0`,
		`max_wait /routes/0/sorties/1 p/vehicles/0/assistants/max_wait=5`,
		`sortie /routes/0/sorties/1/launch_stop s/routes/0/sorties/0/recover_stop=2`,
	},
	"autonomous": {
		`path /routes/0/stops/1/path/0 s/routes/0/stops/1/path/0/edge=2`,
		`path /routes/0/stops/2/path/0 p/road_network/edges/1/two_way=false`,
		`path /routes/0/stops/1/path s/routes/0/stops/1/path`,
		`unknown_id /routes/0/stops/1/path/0/edge s/routes/0/stops/1/path/0/edge=4`,
		`timing /routes/0/stops/1/path/0/arrival s/routes/0/stops/1/path/0/arrival=99`,
		`timing /routes/0/stops/1/path/0/arrival p/road_network/edges/0/duration=80 p/vehicles/0/autonomous/max_time_factor=1.2`,
		`timing /routes/0/stops/1/arrival s/routes/0/stops/1/arrival=119`,
		`wait_at_stops /routes/0/stops/2 p/vehicles/0/autonomous/wait_at_stops=false s/routes/0/stops/2/departure=241`,
		`remote_operators /routes/0 p/road_network/remote_operators=0`,
		`remote_operators /routes/0 p/road_network/edges/2/av_enabled=false`,
		`roster /operator_spans s/operator_spans/1`,
		`roster /operator_spans s/operator_spans/0/end=139`,
		`roster /operator_spans/1 s/operator_spans/0/end=141`,
		`roster /operator_spans/0/operator s/operator_spans/0/operator=1`,
		`roster /operator_spans/0/route s/operator_spans/0/route=2`,
	},
}

func TestEveryRuleCatchesItsBreach(t *testing.T) {
	for example, lines := range brokenRules {
		for _, line := range lines {
			words := strings.Fields(line)
			problem, solution, err := load(example, words[2:]...).decode()
			if err != nil {
				t.Errorf("%s: %s: %v", example, line, err)
				continue
			}
			evaluation := check.Judge(problem, solution)
			if evaluation.Valid || !slices.ContainsFunc(evaluation.Violations, func(f model.Fault) bool {
				return f.Code == words[0] && f.Pointer == words[1] && !strings.Contains(f.Message, "%!")
			}) {
				t.Errorf("%s: %s: got\n%v", example, line, model.Faults(evaluation.Violations))
			}
		}
	}
}

func TestAnOperatorStaysThroughAStopOnlyOnRequest(t *testing.T) {
	// The first van stands at its order from 120 to 160, while the second needs the operator from 120 to 160.
	edits := []string{"s/operator_spans", "s/duration", "s/routes/0/duration", "s/routes/1/duration"}
	both := load("autonomous", edits...)
	delay := func(path string, seconds float64) {
		set(map[string]any(both), strings.Split(path, "/"), both.get(path).(float64)+seconds)
	}
	for _, field := range []string{
		"1/departure", "2/path/0/arrival", "2/path/1/arrival", "2/arrival", "2/start", "2/departure",
	} {
		delay("s/routes/0/stops/"+field, 40)
	}
	for _, stop := range []string{"0/", "1/", "2/"} {
		for _, field := range []string{"arrival", "start", "departure", "path/0/arrival", "path/1/arrival"} {
			if stop != "0/" || !strings.HasPrefix(field, "path") {
				delay("s/routes/1/stops/"+stop+field, -20)
			}
		}
	}
	both.valid(t)
	both.edit("p/vehicles/0/autonomous/operator_at_stops=true")
	expect(t, "violations", both.judge(t).Violations, []model.Fault{{
		Code:    "remote_operators",
		Pointer: "/routes/1",
		Message: "the route needs an operator at 120, which makes 2 at once, and there are 1",
	}})
}

func TestAMissingTimeIsReportedOnce(t *testing.T) {
	if violations := load("rich", "s/routes/0/stops/5/arrival").judge(t).Violations; len(violations) != 1 {
		t.Error(model.Faults(violations))
	}
}
