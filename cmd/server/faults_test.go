//go:build unix

package main

import (
	"fmt"
	"net"
	"os"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/store"
)

// keptPlan checks that a job's best plan is there, and valid.
func (c caller) keptPlan(id string) {
	c.t.Helper()
	problem, plan := c.expect(200, "GET /v1/jobs/"+id+"/problem", "").body, c.expect(200, "GET /v1/jobs/"+id+"/solution", "").body
	judged := decode[model.Evaluation](c.expect(200, "POST /v1/evaluate", `{"problem":`+problem+`,"solution":`+plan+`}`).body)
	if !judged.Valid || judged.Solution.Cost <= 0 {
		c.t.Errorf("the kept plan costs %v, and breaks %v", judged.Solution.Cost, judged.Violations)
	}
}

// wantNoWorse checks that a job went on from where it was.
func wantNoWorse(t *testing.T, before, after job) {
	t.Helper()
	then, now := before.Progress, after.Progress
	if now.Unassigned > then.Unassigned || now.Unassigned == then.Unassigned && now.Cost > then.Cost+1e-6 {
		t.Errorf("the plan went from %+v to %+v", then, now)
	}
}

// storedPlan returns a job with the figures of its stored plan, which may lag behind its progress.
func (c caller) storedPlan(id string) job {
	c.t.Helper()
	current := c.awaitPlan(id)
	plan := decode[model.Solution](c.expect(200, "GET /v1/jobs/"+id+"/solution", "").body)
	current.Progress = &model.Progress{Cost: plan.Cost, Unassigned: float64(len(plan.Unassigned))}
	return current
}

func TestAKilledServerLosesNothing(t *testing.T) {
	t.Parallel()
	where := storetest.SQLite(t)
	first := start(t, where, "--lease=1h") // so only its own start can bring the job back
	finished := first.solve(small)
	running, queued := first.submit(endless()), first.submit(small)
	before := first.storedPlan(running)
	solver := first.awaitLog("job started", running, 0).PID
	first.end(syscall.SIGKILL)
	awaitExit(t, solver)

	second := start(t, where, "--workers=2")
	want(t, "an earlier result", jsonOf(second.poll(finished.ID)), jsonOf(finished))
	want(t, "resumed", second.awaitLog("job started", running, 0).Resumed, true)
	wantNoWorse(t, before, second.stop(running))
	second.ended(running, jobstore.Succeeded)
	second.ended(queued, jobstore.Succeeded)
}

func TestTwoServersCantShareADataFolder(t *testing.T) {
	t.Parallel()
	where := storetest.SQLite(t)
	first := start(t, where)
	id := first.submit(small)
	wantText(t, "the second's error", refused(t, where), "another server is using the data folder", "--database-url")
	want(t, "attempts", first.ended(id, jobstore.Succeeded).Attempt, 1)
}

func TestSIGTERMUnderLoadLosesNothing(t *testing.T) {
	t.Parallel()
	storetest.OnEach(t, func(t *testing.T, where store.Config) {
		first := start(t, where, "--workers=2", "--lease=1h", "--max-attempts=1")
		running := first.submit(endless())
		before := first.storedPlan(running)
		next := first.events(running)

		accepted := make(chan string, 8*3)
		var clients sync.WaitGroup
		for range 8 {
			clients.Go(func() {
				for range 3 {
					if got, err := first.try("POST /v1/jobs", small, waitLong); err == nil {
						accepted <- got.job().ID
					}
				}
			})
		}
		first.awaitLog("job queued", "", 9)
		want(t, "exit code", first.end(syscall.SIGTERM), 0)
		clients.Wait()
		close(accepted)
		want(t, "the stream ends without a verdict", next("done"), "")
		want(t, "jobs that a client heard of", len(accepted), len(first.logged("job queued", ""))-1)

		second := start(t, where, "--workers=2")
		want(t, "resumed", second.awaitLog("job started", running, 0).Resumed, true)
		wantNoWorse(t, before, second.stop(running))
		for id := range accepted {
			want(t, "cost", second.ended(id, jobstore.Succeeded).Solution.Cost, 1000)
			eventually(t, "the log", func() bool { return timesFinished(id, first, second) > 0 })
			want(t, "times finished", timesFinished(id, first, second), 1)
		}
	})
}

func timesFinished(id string, nodes ...*node) (times int) {
	for _, n := range nodes {
		times += len(n.logged("job finished", id))
	}
	return times
}

func TestASolverThatKeepsDyingFailsItsJobAndKeepsThePlan(t *testing.T) {
	t.Parallel()
	n := start(t, storetest.SQLite(t), "--max-attempts=2", "--solver-memory=200MiB")
	for signal, wanted := range map[syscall.Signal][2]string{
		syscall.SIGKILL: {"solver_crashed", "signal: killed"},
		signalPanic:     {"solver_crashed", "panic: on purpose"},
		signalHoard:     {"out_of_memory", "--solver-memory is 200 MiB"},
	} {
		id := n.submit(endless())
		for attempt := range 2 {
			solver := n.awaitLog("job started", id, attempt)
			want(t, "resumed", solver.Resumed, attempt > 0)
			seen := *n.awaitPlan(id).Progress
			eventually(t, "the solver to be under way", func() bool { return *n.poll(id).Progress != seen })
			want(t, "signal", syscall.Kill(solver.PID, signal), nil)
		}
		failed := n.ended(id, jobstore.Failed)
		want(t, "code", failed.Failure.Code, wanted[0])
		wantText(t, "the message", failed.Failure.Message, wanted[1], "after 2 attempts")
		n.keptPlan(id)
	}
	wantText(t, "the metrics", n.expect(200, "GET /metrics", "").body, `lastleg_job_retries_total{cause="solver"} 6`)
	n.solve(small)
}

func TestASolverThatHangsIsKilled(t *testing.T) {
	t.Parallel()
	n := start(t, storetest.SQLite(t), "--solver-grace=100ms", "--solver-nice=5")
	id := n.submit(searching(4))
	n.awaitPlan(id)
	solver := n.awaitLog("job started", id, 0).PID
	want(t, "signal", syscall.Kill(solver, syscall.SIGSTOP), nil)
	if own := must(syscall.Getpriority(syscall.PRIO_PROCESS, 0)); runtime.GOOS == "linux" {
		eventually(t, "the solver's lower priority", func() bool {
			return must(syscall.Getpriority(syscall.PRIO_PROCESS, solver)) == max(1, own-5)
		})
	}
	want(t, "code", n.ended(id, jobstore.Failed).Failure.Code, "timeout")
	awaitExit(t, solver)
	n.keptPlan(id)
}

func TestSlowAndVanishedClientsHoldNothing(t *testing.T) {
	t.Parallel()
	n := start(t, storetest.SQLite(t), "--client-timeout=1s", "--max-waiters=1", "--workers=0")
	// stall sends the beginning of a request, and returns what the server said before it hung up.
	stall := func(beginning string) string {
		conn := n.dial()
		must(conn.Write([]byte(beginning)))
		_ = conn.SetReadDeadline(time.Now().Add(patience))
		var said strings.Builder
		if _, err := conn.(*net.TCPConn).WriteTo(&said); os.IsTimeout(err) {
			t.Errorf("the server kept the connection after %q", beginning)
		}
		return said.String()
	}
	const headers = " HTTP/1.1\r\nHost: localhost\r\nContent-Length: 100\r\n"
	var clients sync.WaitGroup
	clients.Go(func() { stall("POST /v1/jobs" + headers) })
	clients.Go(func() { wantText(t, "a stalled body", stall("POST /v1/jobs"+headers+"\r\n{"), "408", "slow_client") })
	clients.Go(func() { stall("POST /nowhere" + headers + "\r\n{") })
	clients.Go(func() { n.expect(202, "POST /v1/jobs", small, "Prefer: wait=1.5") }) // waiting is not stalling
	clients.Wait()

	// A client leaves while its submission is held. The job stays, and the place is free for another.
	conn := n.begin("POST /v1/jobs", small, "Prefer: wait=3600")
	id := n.awaitLog("job queued", "", 1).JobID
	n.awaitStatus(503, "HEAD /v1/jobs/"+id+"/events", "")
	conn.Close()
	n.awaitStatus(200, "HEAD /v1/jobs/"+id+"/events", "")
	want(t, "status", n.poll(id).Status, jobstore.Queued)

	// Another asks for a large reply and never reads it.
	var notes strings.Builder
	for i := range 400 {
		fmt.Fprintf(&notes, `"%d":"%s",`, i, strings.Repeat("x", 30<<10))
	}
	id = n.submit(strings.Replace(small, `"id":"flour"`, `"id":"flour","notes":{`+notes.String()+`"end":"x"}`, 1), "Content-Type: text/plain")
	n.begin("GET /v1/jobs/"+id+"/problem", "")
	eventually(t, "the server to give up", func() bool {
		return strings.Contains(n.expect(200, "GET /metrics", "").body, `route="/v1/jobs/{id}/problem"`)
	})
}
