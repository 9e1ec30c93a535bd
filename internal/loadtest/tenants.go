//go:build unix

package main

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lastleg/lastleg/model"
)

// The flooded server's limits, with memory in MiB. They are below the defaults so that the flood meets them.
const (
	mostUploading = 256
	mostBody      = 64
	mostWaiters   = 1000
	childMemory   = 512
	checkWorkers  = 4
)

// serverMemoryBound is the one that docs/operations.md states, for those limits.
const serverMemoryBound = 128 + 3*(mostUploading+mostBody) + mostWaiters/8

const (
	smallJobs = 20
	// modestPolls is a second's, and within a key's default rate.
	modestPolls = 100
	// floodWarmUp lets the flood fill its shares.
	floodWarmUp = 10 * time.Second
)

// tenants has one key send all that it can, and measures what another gets meanwhile.
func (t *trial) tenants(ctx context.Context) error {
	db, err := t.newDatabase()
	if err != nil {
		return err
	}
	greedyKey, greedyErr := db.runServer(ctx, t.Server, "keys", "create", "greedy", "--rate=100000")
	modestKey, modestErr := db.runServer(ctx, t.Server, "keys", "create", "modest")
	if err := cmp.Or(greedyErr, modestErr); err != nil {
		return err
	}
	greedy, modest := "X-API-Key: "+greedyKey, "X-API-Key: "+modestKey
	n, err := t.startNode(ctx, db,
		fmt.Sprintf("--max-uploading=%dMiB", mostUploading), fmt.Sprintf("--max-body=%dMiB", mostBody),
		fmt.Sprintf("--check-memory=%dMiB", childMemory), fmt.Sprintf("--solver-memory=%dMiB", childMemory),
		fmt.Sprint("--max-waiters=", mostWaiters), fmt.Sprint("--check-workers=", checkWorkers))
	if err != nil {
		return err
	}
	usual, ids, err := n.timeSmallJobs(ctx, modest)
	if err != nil {
		return err
	}

	streams, err := n.streamsOf(ctx, greedy)
	if err != nil {
		return err
	}
	flooding, stopFlood := context.WithCancel(ctx)
	var flood sync.WaitGroup
	for _, s := range streams {
		for range s.clients {
			flood.Go(func() { s.send(flooding, n) })
		}
	}
	var memory float64
	flood.Go(func() { memory = n.peakWithChildren(flooding) })
	pause(ctx, floodWarmUp)
	flooded, _, solveErr := n.timeSmallJobs(ctx, modest)
	polls, pollErr := n.poll(ctx, ids, modestPolls, t.Polling, modest)
	stopFlood()
	flood.Wait()
	if err := cmp.Or(solveErr, pollErr); err != nil {
		return err
	}

	for _, s := range streams {
		t.report(s.refused.Load() > 0 && s.failure.Load() == nil,
			"%d clients of one key send %s: %d served, %d refused with 429 and Retry-After, other failures: %v",
			s.clients, s.name, s.served.Load(), s.refused.Load(), s.failure.Load())
	}
	t.report(percentile(flooded, 1) <= 2*percentile(usual, 0.5),
		"another key's job of ten orders: usually %.0f ms; now median %.0f ms, slowest of %d %.0f ms (bound twice)",
		percentile(usual, 0.5), percentile(flooded, 0.5), len(flooded), percentile(flooded, 1))
	t.report(percentile(polls, 0.99) < 50, "its %d polls: median %.1f ms, 99th percentile %.1f ms (bound 50)",
		len(polls), percentile(polls, 0.5), percentile(polls, 0.99))
	own := mebibytesOf(n.process.Process.Pid, residentPeak)
	wholeBound := serverMemoryBound + childMemory*(checkWorkers+runtime.GOMAXPROCS(0))
	t.report(own > 0 && own <= serverMemoryBound && memory <= float64(wholeBound),
		"peak memory: the server %.0f MiB (bound %d), with its children %.0f MiB (bound %d)",
		own, serverMemoryBound, memory, wholeBound)
	return nil
}

// timeSmallJobs solves days of ten orders with the default options, one after another.
func (n *node) timeSmallJobs(ctx context.Context, key string) (samples []time.Duration, ids []string, err error) {
	tenOrders := cityDay(10, model.Options{})
	for range smallJobs {
		// The flood has the time to take back the worker that the last job freed.
		pause(ctx, 250*time.Millisecond)
		began := time.Now()
		solved, err := n.solve(ctx, tenOrders, key)
		if err != nil {
			return nil, nil, err
		}
		samples = append(samples, time.Since(began))
		ids = append(ids, solved.ID)
	}
	return samples, ids, nil
}

// stream is one kind of request, which each of its clients sends again and again.
type stream struct {
	name, route string
	body        []byte
	headers     []string
	clients     int

	served, refused atomic.Int64
	failure         atomic.Value
}

// streamsOf fills the workers with a key's jobs, and returns the parts of its flood. Each wants more than its share.
func (n *node) streamsOf(ctx context.Context, key string) ([]*stream, error) {
	endless := model.Options{TimeLimit: new(3600.0), MaxIterations: new(int64(1e15))}
	var last job
	for range runtime.GOMAXPROCS(0) {
		var err error
		if last, err = n.submit(ctx, cityDay(1000, endless), 0, key); err != nil {
			return nil, err
		}
	}
	const crowd = mostWaiters * 6 / 10
	streams := []*stream{
		{name: "uploads", route: "POST /v1/jobs", body: cityDay(30_000, endless), clients: 40},
		{name: "evaluations", route: "POST /v1/evaluate", body: slowEvaluation(500), clients: crowd},
		{name: "waits", route: "GET /v1/jobs/" + last.ID, headers: []string{"Prefer: wait=10"}, clients: crowd},
	}
	for _, s := range streams {
		s.headers = append(s.headers, key)
		if s.body != nil {
			s.name += fmt.Sprintf(" of %.1f MB", float64(len(s.body))/1e6)
		}
	}
	return streams, nil
}

// impatience is how soon a client of the flood tries again. Retry-After asks for a second.
const impatience = 250 * time.Millisecond

func (s *stream) send(ctx context.Context, n *node) {
	for {
		_, err := n.call(ctx, s.route, s.body, s.headers...)
		switch {
		case ctx.Err() != nil:
			return
		case err == nil:
			s.served.Add(1)
			continue
		case refusedAs(http.StatusTooManyRequests, err):
			s.refused.Add(1)
		default:
			s.failure.Store(err.Error())
		}
		pause(ctx, impatience)
	}
}

// peakWithChildren returns the most memory, in MiB, that the node and its children held together until ctx ended.
func (n *node) peakWithChildren(ctx context.Context) (peak float64) {
	for pause(ctx, 200*time.Millisecond) {
		total := mebibytesOf(n.process.Process.Pid, residentNow)
		for pid := range n.children() {
			total += mebibytesOf(pid, residentNow)
		}
		peak = max(peak, total)
	}
	return peak
}
