//go:build unix

package store_test

import (
	"context"
	"testing"
	"time"

	"github.com/riverqueue/river"

	"github.com/lastleg/lastleg/store"
)

func TestAWorkerHearsOfANewJobWithoutPolling(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		taken := make(chan string, 1)
		workers := river.NewWorkers()
		river.AddWorker(workers, river.WorkFunc(func(_ context.Context, ticket *river.Job[store.Ticket]) error {
			taken <- ticket.Args.JobID
			return nil
		}))
		queue := must(river.NewClient(db.Driver(), &river.Config{
			Workers: workers, Queues: map[string]river.QueueConfig{store.SolveQueue: {MaxWorkers: 5}},
			FetchCooldown: time.Millisecond, FetchPollInterval: time.Hour, Logger: db.QueueLogger(),
		}))
		wantError(t, "start", queue.Start(t.Context()), nil)
		defer func() { wantError(t, "stop", queue.Stop(t.Context()), nil) }()

		// River fetches once when it starts, which may find the first job.
		for range 2 {
			job := db.submit(submission("", ""))
			select {
			case id := <-taken:
				want(t, "job", id, job.ID)
			case <-time.After(time.Minute):
				t.Fatal("no worker came")
			}
			time.Sleep(2 * river.FetchCooldownMin) // announcements closer than this are merged
		}
	})
}
