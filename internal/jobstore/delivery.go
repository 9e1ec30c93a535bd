package jobstore

import (
	"context"
	"fmt"
	"time"

	"github.com/riverqueue/river"

	"github.com/lastleg/lastleg/internal/database"
)

// DeliveryQueue is River's queue for webhooks.
const DeliveryQueue = "webhooks"

// deliveryAttempts is how often an endpoint is tried.
const deliveryAttempts = 15

// Delivery is River's job for telling one endpoint of one finished job. It holds none of the user's text, because it
// can outlast the job.
type Delivery struct {
	WebhookID  string    `json:"webhook_id"`
	JobID      string    `json:"job_id"`
	Status     Status    `json:"status"`
	Key        string    `json:"key"`
	FinishedAt time.Time `json:"finished_at"`
}

// Kind implements river.JobArgs.
func (Delivery) Kind() string { return "webhook" }

// InsertOpts implements river.JobArgsWithInsertOpts.
func (Delivery) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: DeliveryQueue, MaxAttempts: deliveryAttempts}
}

func (s *Store) queueDeliveries(ctx context.Context, tx *database.Tx, job *Job) error {
	endpoints, err := database.Collect(ctx, tx, database.ScanText,
		`SELECT id FROM webhooks WHERE key_name IN ('', $1) AND NOT disabled`, job.Key)
	if err != nil {
		return err
	}
	for _, id := range endpoints {
		delivery := Delivery{WebhookID: id, JobID: job.ID, Status: job.Status, Key: job.Key, FinishedAt: job.FinishedAt}
		if _, err := s.deliveries.InsertTx(ctx, tx.Tx, delivery, nil); err != nil {
			return fmt.Errorf("queue a webhook: %w", err)
		}
	}
	return nil
}
