//go:build unix

package main

import (
	"errors"
	"strings"
	"syscall"
	"testing"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/store"
)

func TestAnotherNodeTakesOverFromOneThatIsKilled(t *testing.T) {
	t.Parallel()
	where := storetest.PostgreSQL(t)
	first := start(t, where, "--lease=1s")
	id := first.submit(endless())
	before := first.storedPlan(id)
	second := start(t, where)
	first.end(syscall.SIGKILL)

	want(t, "resumed", second.awaitLog("job started", id, 0).Resumed, true)
	wantNoWorse(t, before, second.stop(id))
	second.keptPlan(id)
	second.awaitLog("job finished", id, 0)
	want(t, "times finished", timesFinished(id, first, second), 1)
}

func TestANodeThatThawsCantOverwriteTheResult(t *testing.T) {
	t.Parallel()
	where := storetest.PostgreSQL(t)
	first := start(t, where, "--lease=1s")
	id := first.submit(endless())
	before := first.storedPlan(id)
	second := start(t, where)
	first.signal(syscall.SIGSTOP) // its solver goes on, and has plans to offer when it thaws

	want(t, "resumed", second.awaitLog("job started", id, 0).Resumed, true)
	result := second.stop(id)
	wantNoWorse(t, before, result)

	first.signal(syscall.SIGCONT)
	first.awaitLog("job given up", id, 0)
	awaitExit(t, first.awaitLog("job started", id, 0).PID)
	want(t, "the result", jsonOf(first.poll(id)), jsonOf(result))
	want(t, "times finished", timesFinished(id, first, second), 1)
	second.end(syscall.SIGTERM)
	first.solve(small)
}

func TestPostgreSQLCrashesAndComesBack(t *testing.T) {
	t.Parallel()
	database, err := storetest.StartPostgres(false)
	if errors.Is(err, storetest.ErrNotInstalled) {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(database.Close)
	where := store.Config{URL: must(database.NewDatabase())}
	front, worker := start(t, where, "--workers=0"), start(t, where)
	finished := front.solve(small)
	running, queued := front.submit(searching(2)), front.submit(small)
	worker.awaitLog("job started", running, 0)
	next := front.events(running)

	database.Crash()
	front.expectRefusal(503, "database_unavailable", "POST /v1/jobs", small)
	front.expectRefusal(503, "database_unavailable", "GET /readyz", "")
	front.expect(200, "GET /healthz", "")
	wantText(t, "the health check", refused(t, where, "healthcheck", "--listen", strings.TrimPrefix(front.url, "http://")), "isn't ready")
	wantText(t, "the metrics", front.expect(200, "GET /metrics", "").body, "lastleg_database_up 0")
	worker.awaitLog("can't store the job's outcome", running, 0)

	want(t, "start again", database.Start(), nil)
	want(t, "a stream that was open throughout", decode[job](next("done")).Status, jobstore.Succeeded)
	eventually(t, "the queued job", func() bool { return strings.Contains(must(front.try("GET /v1/jobs/"+queued, "")).body, `"succeeded"`) })
	want(t, "an earlier result", jsonOf(front.poll(finished.ID)), jsonOf(finished))
	front.keptPlan(running)
	worker.awaitLog("job finished", queued, 0)
	want(t, "times finished", timesFinished(running, front, worker)+timesFinished(queued, front, worker), 2)
}
