//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/model"
)

// multipartOf takes fields as "name=value", or as "name=@file" for one of the sample spreadsheets.
func multipartOf(fields ...string) (body, header string) {
	var form bytes.Buffer
	writer := multipart.NewWriter(&form)
	for _, field := range fields {
		name, value, _ := strings.Cut(field, "=")
		if file, ok := strings.CutPrefix(value, "@"); ok {
			must(must(writer.CreateFormFile(name, file)).Write(must(os.ReadFile("../../internal/formats/sheet/testdata/" + file))))
		} else {
			_ = writer.WriteField(name, value)
		}
	}
	_ = writer.Close()
	return form.String(), "Content-Type: " + writer.FormDataContentType()
}

func TestSpreadsheetsArePostedAsAForm(t *testing.T) {
	t.Parallel()
	n := start(t, storetest.SQLite(t))
	post := func(status int, route string, fields ...string) reply {
		t.Helper()
		body, header := multipartOf(fields...)
		return n.expect(status, route, body, header, waitLong)
	}
	for _, orders := range []string{"orders.csv", "orders-semicolons.csv", "orders-export.txt"} {
		got := post(200, "POST /v1/jobs", "orders=@"+orders, "vehicles=@vehicles.csv", "max_iterations=500", "name=Monday", "depot=")
		want(t, orders, fmt.Sprintf("%s %.3f %d", got.job().Name, got.job().Solution.Cost, len(got.job().Solution.Routes)), "Monday 116.359 2")
		wantText(t, "the job", got.body, `"007"`, `"code":"columns"`)
	}
	wantText(t, "a simple fleet", post(200, "POST /v1/validate", "orders=@orders.csv", "depot=43.73,7.42", "vans=3").body, `"valid":true`)
	want(t, "a whole problem", post(200, "POST /v1/jobs", "orders="+small).job().Solution.Cost, 1000)

	wantText(t, "bad fields", post(422, "POST /v1/jobs", "order=@orders.csv", "vans=two", "time_limit=NaN", "seed=1", "seed=2").body,
		`unknown form field \"order\"`, "vans can't be", "time_limit can't be", "seed is given more than once", "needs a file")
	wantText(t, "an option past its limit", post(422, "POST /v1/jobs", "orders="+small, "time_limit=1e9").body, "/options/time_limit")
	body, header := multipartOf("orders=@orders.csv")
	n.expectRefusal(400, "unreadable", "POST /v1/jobs", body[:len(body)/2], header)
}

// osrm is a routing server on which every leg takes a minute, times the number of tables that it has been asked for.
type osrm struct {
	tables atomic.Int32
	down   atomic.Bool
}

func (o *osrm) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if o.down.Load() || !strings.HasPrefix(r.URL.Path, "/table/") {
		http.Error(w, "away", http.StatusServiceUnavailable)
		return
	}
	// The path has the sources and then as many destinations.
	side, minutes := strings.Count(r.URL.Path, ";")/2+1, float64(o.tables.Add(1))
	cells := slices.Repeat([][]float64{slices.Repeat([]float64{60 * minutes}, side)}, side)
	_ = json.NewEncoder(w).Encode(map[string]any{"code": "Ok", "durations": cells, "distances": cells})
}

func startWithRoads(t *testing.T) (*node, *osrm) {
	roads := &osrm{}
	routing := httptest.NewServer(roads)
	t.Cleanup(routing.Close)
	return start(t, storetest.SQLite(t), "--provider=car=osrm:"+routing.URL+",retries=0"), roads
}

func TestAJobKeepsItsRoadTimes(t *testing.T) {
	t.Parallel()
	n, roads := startWithRoads(t)
	problem := decode[model.Problem](endless())
	problem.Profiles[0] = model.Profile{ID: problem.Profiles[0].ID, Provider: "lorry"}
	wantText(t, "an unknown provider", n.expect(422, "POST /v1/jobs", jsonOf(problem)).body, "/profiles/0/provider")

	problem.Profiles[0].Provider, problem.Options.Geometry = "car", true
	id := n.submit(jsonOf(problem))
	n.awaitPlan(id)
	want(t, "signal", syscall.Kill(n.awaitLog("job started", id, 0).PID, syscall.SIGKILL), nil)
	n.awaitLog("job started", id, 1)
	seen := *n.poll(id).Progress
	eventually(t, "the second solver", func() bool { return *n.poll(id).Progress != seen })
	done := n.stop(id)
	wantText(t, "the warnings", fmt.Sprint(done.Solution.Warnings), "shapes could not be fetched")

	resolved := n.expect(200, "GET /v1/jobs/"+id+"/problem?resolved=true", "").body
	judged := decode[model.Evaluation](n.expect(200, "POST /v1/evaluate", `{"problem":`+resolved+`,"solution":`+jsonOf(done.Solution)+`}`).body)
	want(t, "valid, and tables fetched", fmt.Sprint(judged.Valid, roads.tables.Load()), "true 1")
	wantText(t, "the problem as submitted", n.expect(200, "GET /v1/jobs/"+id+"/problem", "").body, `"provider":"car"`)

	roads.down.Store(true)
	failed := n.ended(n.submit(jsonOf(problem)), jobstore.Failed)
	want(t, "code", failed.Failure.Code, "travel_failed")
	wantText(t, "the message", failed.Failure.Message, `the provider "car" failed`)
	n.expectRefusal(502, "travel_failed", "POST /v1/evaluate", `{"problem":`+jsonOf(problem)+`,"solution":{"routes":[]}}`)
}

func TestVROOMsClientsOnlyChangeTheirURL(t *testing.T) {
	t.Parallel()
	n, roads := startWithRoads(t)
	type answer struct {
		Code    int
		Error   string
		Summary struct{ Cost, Routes int }
	}
	post := func(status int, request string) answer {
		t.Helper()
		return decode[answer](n.expect(status, "POST /vroom", request).body)
	}
	const byMatrix = `{"vehicles":[{"id":1,"start_index":0,"end_index":0,"steps":[{"type":"job","id":7}]}],
		"jobs":[{"id":7,"location_index":1,"time_windows":[[0,%d]]}],"matrices":{"car":{"durations":[[0,500],[400,0]]}},"options":{"c":%v}}`
	const byRoad = `{"vehicles":[{"id":1,"start":[7.41,43.72],"end":[7.41,43.72]}],"jobs":[{"id":7,"location":[7.42,43.73]}]}`

	want(t, "health", n.expect(200, "GET /vroom/health", "").body, "")
	want(t, "cost", post(200, fmt.Sprintf(byMatrix, 600, false)).Summary.Cost, 900)
	want(t, "with a final slash", decode[answer](n.expect(200, "POST /vroom/", byRoad).body).Summary.Cost, 120)
	wantText(t, "plan mode", n.expect(200, "POST /vroom", fmt.Sprintf(byMatrix, 100, true)).body, `{"duration":400,"cause":"delay"}`)

	want(t, "not JSON", post(400, "{").Code, 2)
	wantText(t, "an unknown profile", post(400, strings.Replace(byRoad, `"id":1`, `"id":1,"profile":"bike"`, 1)).Error, "/vehicles/0", "bike")
	want(t, "too deep", post(413, `{"vehicles":[],"x":`+strings.Repeat("[", 100)+strings.Repeat("]", 100)+"}").Code, 4)
	want(t, "geometry that can't be had", post(500, strings.Replace(byRoad, `{`, `{"options":{"g":true},`, 1)).Code, 3)
	roads.down.Store(true)
	want(t, "a provider that is down", post(500, byRoad).Code, 3)
	want(t, "another website", decode[answer](n.expect(403, "POST /vroom", byRoad, "Origin: https://evil.example").body).Code, 2)
	wantText(t, "posted as a problem", n.expect(422, "POST /v1/jobs", byRoad).body, "a request for VROOM")
}
