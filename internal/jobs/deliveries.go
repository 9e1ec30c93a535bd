package jobs

import (
	"context"
	"database/sql"
	"fmt"
	"time"

	"github.com/riverqueue/river"

	"github.com/lastleg/lastleg/internal/jobstore"
)

const (
	webhookWorkers = 16
	// deliveryRetention is short, because nothing reads a delivery that is over.
	deliveryRetention = time.Minute
)

func (r *Runner) newDeliveries() (*river.Client[*sql.Tx], error) {
	workers := river.NewWorkers()
	river.AddWorker(workers, newWebhookWorker(r))
	deliveries, err := river.NewClient(r.db.RiverDriver, &river.Config{
		Workers:                     workers,
		Queues:                      map[string]river.QueueConfig{jobstore.DeliveryQueue: {MaxWorkers: webhookWorkers}},
		Logger:                      r.db.RiverLog,
		JobTimeout:                  2 * webhookTimeout,
		RescueStuckJobsAfter:        3 * webhookTimeout,
		CompletedJobRetentionPeriod: deliveryRetention,
		CancelledJobRetentionPeriod: deliveryRetention,
		DiscardedJobRetentionPeriod: deliveryRetention,
	})
	if err != nil {
		return nil, fmt.Errorf("set up the queue of webhooks: %w", err)
	}
	return deliveries, nil
}

// deliver has River work the webhooks until ctx ends.
func (r *Runner) deliver(ctx context.Context, deliveries *river.Client[*sql.Tx]) {
	started := r.insist(ctx, "start to deliver webhooks", func() error { return deliveries.Start(context.WithoutCancel(ctx)) })
	if !started {
		return
	}
	r.insist(ctx, "remove the tickets of an earlier release", func() error { return removeTickets(ctx, deliveries) })
	<-ctx.Done()
	_ = deliveries.StopAndCancel(context.WithoutCancel(ctx)) // fails only if its context ends
}

// removeTickets clears away the rows by which schema 1 had River bring a worker to a solve.
func removeTickets(ctx context.Context, deliveries *river.Client[*sql.Tx]) error {
	const batch = 1000
	for {
		removed, err := deliveries.JobDeleteMany(ctx, river.NewJobDeleteManyParams().Kinds("solve").First(batch))
		if err != nil || len(removed.Jobs) < batch {
			return err
		}
	}
}
