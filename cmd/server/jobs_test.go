//go:build unix

package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/lastleg/lastleg/client"
	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/render"
	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/store"
)

func TestAProblemGoesInAndAPlanComesOut(t *testing.T) {
	t.Parallel()
	storetest.OnEach(t, func(t *testing.T, where store.Config) {
		n := start(t, where)
		accepted := n.expect(202, "POST /v1/jobs", small, "Content-Type: application/x-www-form-urlencoded") // as curl sends it
		path := "/v1/jobs/" + accepted.job().ID
		want(t, "Location", accepted.header.Get("Location"), path)
		done := n.ended(accepted.job().ID, jobstore.Succeeded)
		want(t, "cost", done.Solution.Cost, 1000)
		want(t, "name, orders, attempts and progress", fmt.Sprint(done.Name, done.Orders, done.Attempt, done.Progress.Cost), "small1 1 1000")
		if done.StartedAt.Before(done.CreatedAt) || done.FinishedAt.Before(*done.StartedAt) {
			t.Errorf("the times are out of order: %+v", done)
		}

		for _, format := range render.Formats {
			plan := n.expect(200, "GET "+path+"/solution?format="+format, "")
			want(t, format, plan.header.Get("Content-Type"), render.ContentType(format))
			n.expect(304, "GET "+path+"/solution?format="+format, "", "If-None-Match: "+plan.header.Get("ETag"))
		}
		wantText(t, "the CSV", n.expect(200, "GET "+path+"/solution?format=csv", "").body, "flour")

		problem, solution := n.expect(200, "GET "+path+"/problem", "").body, n.expect(200, "GET "+path+"/solution", "").body
		judged := n.expect(200, "POST /v1/evaluate", `{"problem":`+problem+`,"solution":`+solution+`}`)
		want(t, "valid", decode[model.Evaluation](judged.body).Valid, true)
		again := n.expect(200, "POST /v1/jobs", problem, waitLong)
		want(t, "the stored problem's cost", again.job().Solution.Cost, 1000)

		type page struct {
			Jobs []job
			Next *string `json:"next_cursor"`
		}
		first := decode[page](n.expect(200, "GET /v1/jobs?limit=1&status=succeeded&variant=standard", "").body)
		second := decode[page](n.expect(200, "GET /v1/jobs?limit=1&cursor="+*first.Next, "").body)
		want(t, "newest first", [2]string{first.Jobs[0].ID, second.Jobs[0].ID}, [2]string{again.job().ID, done.ID})
		want(t, "no solutions, and no third page", second.Jobs[0].Solution == nil && second.Next == nil, true)

		n.awaitLog("job finished", done.ID, 0)
		wantText(t, "the metrics", n.expect(200, "GET /metrics", "").body,
			`lastleg_solve_duration_seconds_count{method="search",outcome="succeeded",variant="standard"} 2`,
			`lastleg_queue_wait_seconds_count 2`, `lastleg_queue_depth 0`, `lastleg_workers_busy`, `lastleg_failed_checks_total 0`,
			`lastleg_http_requests_total{code="202",method="POST",route="/v1/jobs"} 1`, `route="/v1/jobs/{id}/solution"`)

		n.expect(204, "DELETE "+path, "")
		for _, route := range []string{"GET %s", "GET %s/solution", "GET %s/problem", "GET %s/events", "POST %s/stop", "DELETE %s"} {
			n.expectRefusal(404, "not_found", fmt.Sprintf(route, path), "")
		}
	})
}

func gzipped(text string) string {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	must(writer.Write([]byte(text)))
	_ = writer.Close()
	return packed.String()
}

func TestBadRequestsAreToldWhy(t *testing.T) {
	t.Parallel()
	n := start(t, storetest.SQLite(t), "--workers=0", "--max-body=10KiB", "--max-time-limit=1m", "--max-queued=4")
	utf16 := must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(small))
	n.submit(gzipped(small), "Content-Encoding: gzip")
	n.submit(utf16)
	n.submit("\ufeff" + small)
	id := n.submit(small)
	want(t, "Retry-After", n.expectRefusal(429, "queue_full", "POST /v1/jobs", small).header.Get("Retry-After"), "5")

	padded := small + strings.Repeat(" ", 20<<10)
	for _, route := range []string{"POST /v1/jobs", "POST /v1/validate", "POST /v1/evaluate"} {
		n.expectRefusal(400, "unreadable", route, `{"locations": [`)
		n.expectRefusal(400, "unreadable", route, "")
		n.expectRefusal(413, "too_large", route, padded)
		n.expectRefusal(413, "too_large", route, gzipped(padded))
		n.expectRefusal(415, "unsupported_encoding", route, small, "Content-Encoding: br")
		n.expectRefusal(400, "invalid_parameter", route+"?time_limit=1", small)
	}

	invalid := strings.NewReplacer(`"location":"shop"`, `"location":"shp"`, `"max_iterations":10`, `"time_limit":61`).Replace(small)
	faults := n.expect(422, "POST /v1/jobs", invalid).faults()
	wantText(t, "the faults", fmt.Sprint(faults), "/orders/0/location", "/options/time_limit")
	verdict := n.expect(200, "POST /v1/validate", invalid)
	want(t, "validate's faults", fmt.Sprint(verdict.faults()), fmt.Sprint(faults))
	want(t, "a valid problem", n.expect(200, "POST /v1/validate", small).body, `{"valid":true,"errors":[],"warnings":[]}`+"\n")
	wantText(t, "evaluate's faults", n.expect(422, "POST /v1/evaluate", `{"problem":`+invalid+`,"solution":{"routes":[]}}`).body, "/problem/orders/0/location")

	unsupported := strings.Replace(small, `"max_iterations":10`, `"method":"two_phase"`, 1)
	n.expectRefusal(422, "unsupported", "POST /v1/jobs", unsupported)
	want(t, "validate on what can't be planned", n.expect(200, "POST /v1/validate", unsupported).faults()[0].Code, "unsupported")

	for _, query := range []string{"status=done", "variant=x", "limit=0", "limit=1001", "cursor=x", "state=queued", "limit=1&limit=2"} {
		n.expectRefusal(400, "invalid_parameter", "GET /v1/jobs?"+query, "")
	}
	n.expectRefusal(400, "invalid_parameter", "GET /v1/jobs/"+id+"/solution?format=pdf", "")
	n.expectRefusal(400, "invalid_parameter", "POST /v1/jobs", small, "Idempotency-Key: "+strings.Repeat("k", 256))
	n.expectRefusal(409, "no_plan_yet", "GET /v1/jobs/"+id+"/solution", "")
	n.expectRefusal(409, "not_succeeded", "POST /v1/jobs/"+id+"/reveal", `{"available_count":1}`)
	n.expectRefusal(404, "not_found", "GET /v1/jobs/%00", "")
	n.expectRefusal(404, "not_found", "GET /v1/routes", "")
	want(t, "Allow", n.expectRefusal(405, "method_not_allowed", "PUT /v1/jobs", "").header.Get("Allow"), "GET, POST")

	want(t, "a wait that runs out", n.expect(200, "GET /v1/jobs/"+id, "", "Prefer: wait=0.05").job().Status, jobstore.Queued)
	want(t, "a queued job, stopped", n.stop(id).Status, jobstore.Cancelled)
	n.expectRefusal(409, "no_plan", "GET /v1/jobs/"+id+"/solution", "")
	n.expect(202, "POST /v1/jobs", small, "Prefer: wait=0.05")
	if metrics := n.expect(200, "GET /metrics", "").body; strings.Contains(metrics, id) || strings.Contains(metrics, "/v1/routes") {
		t.Error("a client's text has become a label")
	}
}

// On PostgreSQL the requests go to a node without workers, so everything here crosses between nodes.
func TestARunningJobIsWatchedStoppedAndDeleted(t *testing.T) {
	t.Parallel()
	storetest.OnEach(t, func(t *testing.T, where store.Config) {
		worker := start(t, where)
		front := worker
		if where.URL != "" {
			front = start(t, where, "--workers=0")
		}
		stopped, deleted := front.submit(endless()), front.submit(endless())
		next := front.events(stopped)
		next("plan")
		progress := decode[model.Progress](next("progress"))
		soFar := decode[model.Solution](front.expect(200, "GET /v1/jobs/"+stopped+"/solution", "").body)
		want(t, "a solution in a running job", front.poll(stopped).Solution, nil)

		done := front.stop(stopped)
		want(t, "status", done.Status, jobstore.Succeeded)
		if progress.Cost <= 0 || len(soFar.Routes) == 0 || len(done.Solution.Routes) == 0 {
			t.Errorf("progress %+v, then %d routes and %d", progress, len(soFar.Routes), len(done.Solution.Routes))
		}
		want(t, "the last event", decode[job](next("done")).Status, jobstore.Succeeded)
		want(t, "after it", next("progress"), "")
		want(t, "a finished job's stream", decode[job](front.events(stopped)("done")).ID, stopped)

		solver := worker.awaitLog("job started", deleted, 0).PID
		next = front.events(deleted)
		want(t, "the first event", decode[job](next("status")).Status, jobstore.Running)
		front.expect(204, "DELETE /v1/jobs/"+deleted, "")
		wantText(t, "the last event", next("deleted"), deleted)
		awaitExit(t, solver)
	})
}

func TestAnIdempotencyKeySentToManyNodesAtOnceMakesOneJob(t *testing.T) {
	t.Parallel()
	storetest.OnEach(t, func(t *testing.T, where store.Config) {
		nodes := []*node{start(t, where)}
		if where.URL != "" {
			nodes = append(nodes, start(t, where))
		}
		replies := make([]reply, 12)
		var clients sync.WaitGroup
		for i := range replies {
			clients.Go(func() {
				replies[i] = must(nodes[i%len(nodes)].try("POST /v1/jobs", small, "Idempotency-Key: monday", waitLong))
			})
		}
		clients.Wait()
		replayed := 0
		for _, got := range replies {
			want(t, "status and id", fmt.Sprint(got.status, got.job().ID), fmt.Sprint(200, replies[0].job().ID))
			replayed += len(got.header.Values("Idempotent-Replayed"))
		}
		want(t, "replays", replayed, len(replies)-1)
		nodes[0].expectRefusal(422, "idempotency_key_reused", "POST /v1/jobs", strings.Replace(small, "300", "301", 1), "Idempotency-Key: monday")
	})
}

func TestTheGoClient(t *testing.T) {
	t.Parallel()
	where := storetest.SQLite(t)
	key := admin(t, where, "keys", "create", "dispatch")
	api := must(client.NewClientWithResponses(start(t, where).url, client.WithKey(key)))
	problem := client.Problem{
		Locations: []client.Location{{ID: "depot", X: new(0.0), Y: new(0.0)}, {ID: "shop", X: new(300.0), Y: new(400.0)}},
		Vehicles:  &[]client.Vehicle{{ID: "van", Start: new("depot"), End: new("depot"), Shift: &client.Window{Start: "08:00"}}},
		Orders:    &[]client.Order{{ID: "flour", Location: "shop"}},
	}
	created := must(api.CreateJobWithResponse(t.Context(), &client.CreateJobParams{Prefer: new("wait=90")}, problem))
	if created.StatusCode() != http.StatusOK {
		t.Fatal(string(created.Body))
	}
	want(t, "arrival", created.JSON200.Solution.Routes[0].Stops[1].Arrival, 8*3600+500)
	listed := must(api.ListJobsWithResponse(t.Context(), &client.ListJobsParams{Status: new(client.JobStatusSucceeded)}))
	want(t, "listed", listed.JSON200.Jobs[0].ID, created.JSON200.ID)
	problem.Locations[1].ID = "depot"
	invalid := must(api.CreateJobWithResponse(t.Context(), nil, problem))
	want(t, "code", invalid.ApplicationProblemJSON422.Errors[0].Code, "repeated_id")
}
