//go:build unix

package main

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"
	"time"

	"github.com/lastleg/lastleg/model"
)

func (t *trial) startAlone(ctx context.Context, flags ...string) (*node, database, error) {
	db, err := t.newDatabase()
	if err != nil {
		return nil, db, err
	}
	n, err := t.startNode(ctx, db, flags...)
	return n, db, err
}

// quick times whole jobs from a client: small ones with default options, and large ones against their time limit.
func (t *trial) quick(ctx context.Context) error {
	n, _, err := t.startAlone(ctx)
	if err != nil {
		return err
	}
	var samples []time.Duration
	tenOrders := cityDay(10, model.Options{})
	for range 20 {
		began := time.Now()
		if _, err := n.solve(ctx, tenOrders); err != nil {
			return err
		}
		samples = append(samples, time.Since(began))
	}
	t.report(percentile(samples, 1) < 500, "ten orders, post to plan: median %.0f ms, slowest of %d %.0f ms (bound 500)",
		percentile(samples, 0.5), len(samples), percentile(samples, 1))

	for _, size := range []struct {
		orders int
		limit  float64
	}{{200, 1}, {5000, 2}, {30_000, 5}} {
		solved, err := n.solve(ctx, cityDay(size.orders, model.Options{TimeLimit: &size.limit}))
		if err != nil {
			return err
		}
		took, bound := solved.Finished.Sub(solved.Started).Seconds(), 1.05*size.limit+0.2
		t.report(took <= bound, "%d orders with a limit of %g s, start to stored result: %.2f s (bound %.2f)", size.orders, size.limit, took, bound)
	}
	return nil
}

const pollsASecond = 500

// polls asks half the time for running jobs, and half for a finished one with a solution of 200 orders.
func (t *trial) polls(ctx context.Context) error {
	workers := runtime.GOMAXPROCS(0)
	n, _, err := t.startAlone(ctx, fmt.Sprint("--workers=", workers))
	if err != nil {
		return err
	}
	finished, err := n.solve(ctx, cityDay(200, model.Options{MaxIterations: new(int64(100))}))
	if err != nil {
		return err
	}
	var ids []string
	for range workers {
		running, err := n.submit(ctx, cityDay(1000, model.Options{TimeLimit: new(t.Polling.Seconds() + 60)}), 1)
		if err != nil {
			return err
		}
		ids = append(ids, running.ID, finished.ID)
	}

	cpuBefore, err := n.metric(ctx, "process_cpu_seconds_total")
	if err != nil {
		return err
	}
	samples, pollErr := n.poll(ctx, ids, pollsASecond, t.Polling)
	busy, busyErr := n.metric(ctx, "lastleg_workers_busy")
	cpu, cpuErr := n.metric(ctx, "process_cpu_seconds_total")
	if err := cmp.Or(pollErr, busyErr, cpuErr); err != nil {
		return err
	}
	t.report(percentile(samples, 0.99) < 50 && int(busy) == workers,
		"%d polls at %d a second, %.0f of %d workers busy: median %.1f ms, 99th percentile %.1f ms (bound 50), slowest %.1f ms; %.2f ms of the node's CPU each",
		len(samples), pollsASecond, busy, workers, percentile(samples, 0.5), percentile(samples, 0.99), percentile(samples, 1),
		1000*(cpu-cpuBefore)/float64(len(samples)))
	return nil
}

// poll asks for jobs in turn at a fixed rate whether or not replies have come, and times each from when it was due.
func (n *node) poll(
	ctx context.Context, ids []string, rate int, length time.Duration, headers ...string,
) ([]time.Duration, error) {
	samples := make([]time.Duration, int(length.Seconds()*float64(rate)))
	failures := make([]error, len(samples))
	var polls sync.WaitGroup
	began := time.Now()
	for i := range samples {
		due := began.Add(time.Duration(i) * time.Second / time.Duration(rate))
		time.Sleep(time.Until(due))
		polls.Go(func() {
			_, failures[i] = n.call(ctx, "GET /v1/jobs/"+ids[i%len(ids)], nil, headers...)
			samples[i] = time.Since(due)
		})
	}
	polls.Wait()
	return samples, cmp.Or(failures...)
}
