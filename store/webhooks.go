package store

import (
	"context"
	"crypto/rand"
	"encoding/base64"
	"fmt"
	"net/url"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"
)

// Webhook is an endpoint that hears of finished jobs.
type Webhook struct {
	ID  string
	URL string
	// Secret signs the messages, in the form that Standard Webhooks gives it.
	Secret string
	// Key limits it to the jobs of one API key. Empty, it hears of all.
	Key string
}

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

// DeliveryAttempts is how often an endpoint is tried.
const DeliveryAttempts = 15

// InsertOpts implements river.JobArgsWithInsertOpts.
func (Delivery) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: WebhookQueue, MaxAttempts: DeliveryAttempts}
}

func (s *Store) queueDeliveries(ctx context.Context, tx *transaction, job *Job) error {
	endpoints, err := collect(ctx, tx, scanText, `SELECT id FROM webhooks WHERE key_name IN ('', $1)`, job.Key)
	if err != nil {
		return err
	}
	for _, id := range endpoints {
		delivery := Delivery{WebhookID: id, JobID: job.ID, Status: job.Status, Key: job.Key, FinishedAt: *job.FinishedAt}
		if _, err := s.queue.InsertTx(ctx, tx.Tx, delivery, nil); err != nil {
			return fmt.Errorf("queue a webhook: %w", err)
		}
		tx.queues = append(tx.queues, WebhookQueue)
	}
	return nil
}

// AddWebhook adds an endpoint, with a secret of its own. The error is ErrNotFound if key names no API key.
func (s *Store) AddWebhook(ctx context.Context, address, key string) (Webhook, error) {
	if parsed, err := url.Parse(address); err != nil || parsed.Host == "" || parsed.Scheme != "http" && parsed.Scheme != "https" {
		return Webhook{}, fmt.Errorf("%q is not an http or https URL", address)
	}
	random := make([]byte, 32)
	_, _ = rand.Read(random) // never fails
	hook := Webhook{ID: uuid.NewString(), URL: address, Secret: "whsec_" + base64.StdEncoding.EncodeToString(random), Key: key}
	return hook, s.changeSome(ctx, `
		INSERT INTO webhooks (id, url, secret, key_name) SELECT $1, $2, $3, $4
		WHERE $4 = '' OR EXISTS (SELECT 1 FROM api_keys WHERE name = $4)`, hook.ID, hook.URL, hook.Secret, hook.Key)
}

// RemoveWebhook removes an endpoint. Messages still on their way to it are dropped.
func (s *Store) RemoveWebhook(ctx context.Context, id string) error {
	return s.changeSome(ctx, `DELETE FROM webhooks WHERE id = $1`, id)
}

// Webhooks returns every endpoint.
func (s *Store) Webhooks(ctx context.Context) ([]Webhook, error) {
	return collect(ctx, s.reader, func(r row) (hook Webhook, err error) {
		err = r.Scan(&hook.ID, &hook.URL, &hook.Secret, &hook.Key)
		return hook, err
	}, `SELECT id, url, secret, key_name FROM webhooks ORDER BY url, id`)
}
