//go:build unix

package main

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/model"
)

// byRoad is a problem whose travel times come from the provider car.
const byRoad = `{"locations":[{"id":"depot","lat":43.729,"lon":7.416},{"id":"shop","lat":43.735,"lon":7.421}],
"profiles":[{"id":"van","provider":"car"}],"vehicles":[{"id":"van","start":"depot","end":"depot"}],
"orders":[{"id":"flour","location":"shop"}]}`

// evaluationOf asks about the one plan of small or byRoad.
func evaluationOf(problem string) string {
	return evaluationOfRoute(problem, `[{"type":"start"},{"type":"order","id":"flour"},{"type":"end"}]`)
}

func evaluationOfRoute(problem, stops string) string {
	return `{"problem":` + problem + `,"solution":{"routes":[{"vehicle":"van","stops":` + stops + `}]}}`
}

// silentRoads is a provider that never answers. So a check of byRoad lasts until its process ends, which it sees.
type silentRoads struct {
	flag          string
	asked, hungUp chan struct{}
}

func startSilentRoads(t *testing.T) silentRoads {
	const room = 16
	roads := silentRoads{asked: make(chan struct{}, room), hungUp: make(chan struct{}, room)}
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		roads.asked <- struct{}{}
		<-r.Context().Done()
		roads.hungUp <- struct{}{}
	}))
	t.Cleanup(server.Close)
	roads.flag = "--provider=car=osrm:" + server.URL + ",retries=0,timeout=1h"
	return roads
}

func awaitSignal(t *testing.T, what string, signal <-chan struct{}) {
	t.Helper()
	select {
	case <-signal:
	case <-time.After(patience):
		t.Fatalf("gave up waiting for %s", what)
	}
}

func (c caller) evaluatesSmall() {
	c.t.Helper()
	judged := decode[model.Evaluation](c.expect(200, "POST /v1/evaluate", evaluationOf(small)).body)
	want(c.t, "the cost", judged.Solution.Cost, 1000)
}

func TestACheckEndsWhenItsClientLeaves(t *testing.T) {
	t.Parallel()
	roads := startSilentRoads(t)
	n := start(t, storetest.SQLite(t), roads.flag, "--check-workers=1")
	running := n.begin("POST /v1/evaluate", evaluationOf(byRoad))
	awaitSignal(t, "the check to begin", roads.asked)
	waiting := n.begin("POST /v1/evaluate", evaluationOf(byRoad))
	n.awaitMetric("lastleg_checks_waiting 1")

	waiting.Close()
	n.awaitMetric("lastleg_checks_waiting 0")
	running.Close()
	awaitSignal(t, "the check to end", roads.hungUp)
	n.evaluatesSmall()
	want(t, "checks begun since", len(roads.asked), 0)
}

func TestACheckEndsAtItsTimeLimit(t *testing.T) {
	t.Parallel()
	roads := startSilentRoads(t)
	n := start(t, storetest.SQLite(t), roads.flag, "--check-timeout=1s")
	refusal := n.expectRefusal(422, "timeout", "POST /v1/evaluate", evaluationOf(byRoad))
	wantText(t, "the refusal", refusal.body, "--check-timeout")
	n.awaitMetric("lastleg_checks_running 0")
}

func TestASmallRequestThatNeedsMuchMemoryCostsOnlyItsProcess(t *testing.T) {
	t.Parallel()
	n := start(t, storetest.SQLite(t), "--check-memory=100MiB")
	padded := strings.Repeat(gzipped(strings.Repeat(" ", 1<<20)), 900) + gzipped(small)
	for _, route := range []string{"POST /v1/jobs", "POST /v1/validate", "POST /v1/evaluate"} {
		wantText(t, route, n.expectRefusal(422, "out_of_memory", route, padded).body, "--check-memory")
	}
	n.evaluatesSmall()
}

func TestChecksDontQueueBehindSolves(t *testing.T) {
	t.Parallel()
	n := start(t, storetest.SQLite(t))
	n.awaitPlan(n.submit(endless()))
	n.submit(endless())
	n.evaluatesSmall()
}

// Eight breaks that may be taken almost anywhere among 500 stops have more timetables than any memory holds.
func TestALongRouteWithManyFreeBreaksIsEvaluated(t *testing.T) {
	t.Parallel()
	problem := decode[model.Problem](small)
	problem.Orders = nil
	van := &problem.Vehicles[0]
	van.Costs = &model.Costs{PerHour: 20, PerKm: 1}
	for i := range 8 {
		window := model.Window{Start: model.At(float64(100 * i)), End: model.At(float64(900_000 - 50*i))}
		rest := model.Break{ID: fmt.Sprint(i), Duration: float64(60 + i), Always: true, Window: window}
		van.Breaks = append(van.Breaks, rest)
	}
	var stops []map[string]string
	for i := range 500 {
		id := fmt.Sprint("stop", i)
		place := model.Location{ID: id, X: new(float64(i * 389 % 1000)), Y: new(float64(i * 613 % 997))}
		window := model.Window{Start: model.At(float64(600 * i)), End: model.At(float64(600*i + 300))}
		visit := model.Visit{Location: id, Windows: []model.Window{window}, LateCostPerHour: new(float64(1 + i%7))}
		problem.Locations = append(problem.Locations, place)
		problem.Orders = append(problem.Orders, model.Order{Job: model.Job{ID: id}, Visit: visit})
		stops = append(stops, map[string]string{"type": "order", "id": id})
	}
	request := evaluationOfRoute(jsonOf(problem), jsonOf(stops))

	n := start(t, storetest.SQLite(t), "--check-memory=256MiB")
	judged := n.expect(200, "POST /v1/evaluate", request).body
	want(t, "valid", decode[model.Evaluation](judged).Valid, true)
	want(t, "breaks taken", strings.Count(judged, `"type":"break"`), 8)
}
