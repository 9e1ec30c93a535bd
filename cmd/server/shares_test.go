//go:build unix

package main

import (
	"bufio"
	"fmt"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/store"
)

// startShared starts a server whose two keys have equal shares.
func startShared(t *testing.T, where store.Config, flags ...string) (n *node, greedy, modest caller) {
	greedyKey := admin(t, where, "keys", "create", "greedy")
	modestKey := admin(t, where, "keys", "create", "modest")
	n = start(t, where, flags...)
	return n, n.as(greedyKey), n.as(modestKey)
}

func (c caller) expectOverShare(route, body string, headers ...string) {
	c.t.Helper()
	refusal := c.expectRefusal(429, "over_share", route, body, headers...)
	want(c.t, "Retry-After", refusal.header.Get("Retry-After"), "1")
}

func TestAKeyHoldsOnlyItsShareOfRequestsOpen(t *testing.T) {
	t.Parallel()
	_, greedy, modest := startShared(t, storetest.SQLite(t), "--workers=0", "--max-waiters=4")
	id := greedy.submit(small)
	greedy.events(id)
	greedy.events(id)
	greedy.expectOverShare("GET /v1/jobs/"+id+"/events", "")
	greedy.expectOverShare("GET /v1/jobs/"+id, "", waitLong)
	greedy.expectOverShare("POST /v1/jobs", small, waitLong)
	want(t, "its jobs, none from the refused request", len(greedy.list("")), 1)

	next := modest.events(modest.submit(small))
	wantText(t, "the other's stream", next("status"), "queued")
}

func TestAKeyTakesOnlyItsShareOfMemory(t *testing.T) {
	t.Parallel()
	_, greedy, modest := startShared(t, storetest.SQLite(t), "--max-uploading=2MiB", "--max-body=2MiB")
	padded := func(kibibytes int) string { return small + strings.Repeat(" ", kibibytes<<10) }
	// announce begins an upload, and returns the server's verdict on its length. It takes no memory yet.
	announce := func(kibibytes int) (conn net.Conn, verdict string) {
		const head = "POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\n"
		conn = greedy.dial()
		must(fmt.Fprintf(conn, head+"X-API-Key: %s\r\nContent-Length: %d\r\n\r\n", greedy.key, kibibytes<<10))
		return conn, must(bufio.NewReader(conn).ReadString('\n'))
	}
	stalled, _ := announce(1000)
	must(stalled.Write([]byte(padded(998))))
	eventually(t, "the share to be taken", func() bool {
		conn, verdict := announce(30)
		defer conn.Close()
		return strings.Contains(verdict, "429")
	})
	greedy.expectOverShare("POST /v1/jobs", padded(30))

	modest.solve(padded(900))
	modest.solve(padded(1900)) // one request at a time may be larger than a key's share
	stalled.Close()
	greedy.awaitStatus(200, "POST /v1/validate", padded(30))
}

func TestAKeyTakesOnlyItsShareOfTheChecks(t *testing.T) {
	t.Parallel()
	roads := startSilentRoads(t)
	n, greedy, modest := startShared(t, storetest.SQLite(t), roads.flag, "--check-workers=2", "--max-waiters=2")
	greedy.begin("POST /v1/evaluate", evaluationOf(byRoad))
	awaitSignal(t, "the check to begin", roads.asked)
	greedy.begin("POST /v1/evaluate", evaluationOf(byRoad))
	n.awaitMetric("lastleg_checks_waiting 1")
	greedy.expectOverShare("POST /v1/evaluate", evaluationOf(small))

	modest.evaluatesSmall()
	modest.solve(small)
}

func TestAKeyThatIgnoresRetryAfterIsSlowedDown(t *testing.T) {
	t.Parallel()
	_, greedy, _ := startShared(t, storetest.SQLite(t), "--workers=0", "--max-waiters=2")
	id := greedy.submit(small)
	greedy.events(id)
	// Unslowed, these take a few milliseconds. At most 20 come at once, and then 20 more in each second.
	began := time.Now()
	for range 40 {
		greedy.expectOverShare("GET /v1/jobs/"+id+"/events", "")
	}
	want(t, "they took a second", time.Since(began) >= time.Second, true)
}

func endlessOn(threads int) string {
	problem := decode[model.Problem](endless())
	problem.Options.Threads = &threads
	return jsonOf(problem)
}

func TestAJobsThreadsCountAgainstTheWorkers(t *testing.T) {
	t.Parallel()
	n := start(t, storetest.SQLite(t), "--workers=2")
	wide := n.submit(endlessOn(3))
	narrow := n.submit(small)
	n.awaitPlan(wide)
	n.awaitMetric("lastleg_workers_busy 2")
	want(t, "the job behind it", n.poll(narrow).Status, jobstore.Queued)
	n.stop(wide)
	n.ended(narrow, jobstore.Succeeded)
}

func TestWorkersThatAKeyHasLentComeBackWhenItHasAJob(t *testing.T) {
	t.Parallel()
	storetest.OnEach(t, func(t *testing.T, where store.Config) {
		n, greedy, modest := startShared(t, where, "--workers=2")
		older := greedy.submit(endless())
		newer := greedy.submit(endless())
		greedy.awaitPlan(newer)
		modest.solve(small)
		want(t, "the newer job goes on from its plan", n.awaitLog("job started", newer, 1).Resumed, true)
		want(t, "attempts of the older", greedy.stop(older).Attempt, 1)
		greedy.stop(newer)

		wide := greedy.submit(endlessOn(2))
		greedy.awaitPlan(wide)
		modest.solve(small)
		want(t, "a job that had every worker", greedy.stop(wide).Status, jobstore.Succeeded)
	})
}
