//go:build unix

package main

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/lastleg/lastleg/model"
)

const (
	clients = 50
	// floodWorkers is for all nodes together. It is above the cores, since a small job mostly waits for the disk.
	floodWorkers = 6
	killInterval = 3 * time.Second
	// Memory counts as flat if the last quarter's is within this ratio of the second's. The first is for warming up.
	flat = 1.15
)

// kills floods the service while its nodes are killed in turn. On PostgreSQL there are three, of which the first is
// spared so that its memory can be watched.
func (t *trial) kills(ctx context.Context) error {
	if t.postgres != nil {
		return t.flood(ctx, 3, 1)
	}
	return t.flood(ctx, 1, 0)
}

// memory floods a node that is never killed. On PostgreSQL the part kills has done so already.
func (t *trial) memory(ctx context.Context) error {
	if t.postgres != nil && slices.Contains(t.Parts, "kills") {
		return nil
	}
	return t.flood(ctx, 1, 1)
}

// flood is one run of many small jobs.
type flood struct {
	*trial
	nodes      []*node
	sent, done atomic.Int64
	killed     int
	// resident holds the first node's memory in MB, by the quarter of the jobs in which it was read.
	resident [4][]float64
}

func (t *trial) flood(ctx context.Context, size, spared int) error {
	db, err := t.newDatabase()
	if err != nil {
		return err
	}
	f := &flood{trial: t}
	for range size {
		n, err := t.startNode(ctx, db, fmt.Sprint("--workers=", floodWorkers/size))
		if err != nil {
			return err
		}
		f.nodes = append(f.nodes, n)
	}
	if err := t.startAudit(ctx, db); err != nil {
		return err
	}

	began, problem := time.Now(), cityDay(10, model.Options{MaxIterations: new(int64(50))})
	group, running := errgroup.WithContext(ctx)
	for range clients {
		group.Go(func() error { return f.submitUntilDone(running, problem) })
	}
	if spared < size {
		group.Go(func() error { return f.killInTurn(running, f.nodes[spared:]) })
	}
	if spared > 0 {
		group.Go(func() error { return f.watchMemory(running) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return f.judge(ctx, db, time.Since(began))
}

func (f *flood) underWay(ctx context.Context, wait time.Duration) bool {
	return pause(ctx, wait) && f.done.Load() < int64(f.Jobs)
}

// submitUntilDone is a client as the manual describes one: on any trouble it sends the same request to the next node.
func (f *flood) submitUntilDone(ctx context.Context, problem []byte) error {
	for number := f.sent.Add(1); number <= int64(f.Jobs); number = f.sent.Add(1) {
		for try := int(number); ; try++ {
			solved, err := f.nodes[try%len(f.nodes)].submit(ctx, problem, 60, fmt.Sprint("Idempotency-Key: ", number))
			if err == nil && !solved.Finished.IsZero() {
				break
			}
			if !pause(ctx, 100*time.Millisecond) {
				return fmt.Errorf("gave up on job %d: %w", number, ctx.Err())
			}
		}
		f.done.Add(1)
	}
	return nil
}

func (f *flood) killInTurn(ctx context.Context, victims []*node) error {
	for ; f.underWay(ctx, killInterval); f.killed++ {
		victim := victims[f.killed%len(victims)]
		victim.kill()
		if err := victim.start(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (f *flood) watchMemory(ctx context.Context) error {
	for f.underWay(ctx, 250*time.Millisecond) {
		bytes, err := f.nodes[0].metric(ctx, "process_resident_memory_bytes")
		if err != nil {
			return err
		}
		quarter := min(3, 4*int(f.done.Load())/f.Jobs)
		f.resident[quarter] = append(f.resident[quarter], bytes/1e6)
	}
	return nil
}

func (f *flood) judge(ctx context.Context, db database, took time.Duration) error {
	var stored, succeeded, retried, finishes, finished int
	err := db.QueryRowContext(ctx, `SELECT count(*), count(*) FILTER (WHERE status = 'succeeded'), count(*) FILTER (WHERE attempt > 1),
		(SELECT count(*) FROM finishes), (SELECT count(DISTINCT id) FROM finishes) FROM jobs`).Scan(&stored, &succeeded, &retried, &finishes, &finished)
	if err != nil {
		return err
	}
	f.report(stored == f.Jobs && succeeded == f.Jobs && finishes == f.Jobs && finished == f.Jobs,
		"%d jobs from %d clients on %d node(s), %d kills, %.0f s (%.0f a second): %d stored, %d succeeded, %d finishes, %d taken over",
		f.Jobs, clients, len(f.nodes), f.killed, took.Seconds(), float64(f.Jobs)/took.Seconds(), stored, succeeded, finishes, retried)
	if f.resident[1] == nil || f.resident[3] == nil {
		return nil
	}
	var medians []float64
	for _, samples := range f.resident {
		if slices.Sort(samples); samples != nil {
			medians = append(medians, samples[len(samples)/2])
		}
	}
	early, late := f.resident[1][len(f.resident[1])/2], medians[len(medians)-1]
	f.report(late <= flat*early, "memory of a node that lived throughout, by quarter: %.1f MB (bound: the last within %.2f times the second)", medians, flat)
	return nil
}
