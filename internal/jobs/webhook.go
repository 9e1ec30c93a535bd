package jobs

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"time"

	"github.com/riverqueue/river"
	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/lastleg/lastleg/store"
)

const webhookTimeout = 15 * time.Second

type webhookWorker struct {
	river.WorkerDefaults[store.Delivery]
	*Runner
	client *http.Client
}

func newWebhookWorker(r *Runner) *webhookWorker {
	// A redirect would lead to an address that the operator didn't configure.
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &webhookWorker{Runner: r, client: &http.Client{Timeout: webhookTimeout, CheckRedirect: stay}}
}

// NextRetry doubles the wait each time, give or take a tenth so that retries after an outage don't come together.
func (w *webhookWorker) NextRetry(delivery *river.Job[store.Delivery]) time.Time {
	wait := w.config.WebhookBackoff << max(0, delivery.Attempt-1)
	return time.Now().Add(time.Duration(float64(wait) * (0.9 + 0.2*rand.Float64())))
}

func (w *webhookWorker) Work(ctx context.Context, delivery *river.Job[store.Delivery]) error {
	hooks, err := w.store.Webhooks(ctx)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(hooks, func(hook store.Webhook) bool { return hook.ID == delivery.Args.WebhookID })
	if i < 0 {
		return nil
	}
	log := w.log.With("job_id", delivery.Args.JobID, "webhook_id", hooks[i].ID, "attempt", delivery.Attempt)
	switch err = w.post(ctx, hooks[i], delivery.Args); {
	case err == nil:
		w.metrics.Webhooks.WithLabelValues("delivered").Inc()
		log.Info("webhook delivered")
	case ctx.Err() != nil:
		return ctx.Err()
	case delivery.Attempt < delivery.MaxAttempts:
		w.metrics.Webhooks.WithLabelValues("failed").Inc()
		log.Warn("webhook failed; it will be tried again", "error", err)
	default:
		w.metrics.Webhooks.WithLabelValues("abandoned").Inc()
		log.Error("webhook failed for the last time", "error", err)
	}
	return err
}

type webhookMessage struct {
	Type      string    `json:"type"`
	Timestamp time.Time `json:"timestamp"`
	Data      struct {
		ID     string       `json:"id"`
		Status store.Status `json:"status"`
		Key    string       `json:"key,omitempty"`
	} `json:"data"`
}

func (w *webhookWorker) post(ctx context.Context, hook store.Webhook, delivery store.Delivery) error {
	message := webhookMessage{Type: "job." + string(delivery.Status), Timestamp: delivery.FinishedAt}
	message.Data.ID, message.Data.Status, message.Data.Key = delivery.JobID, delivery.Status, delivery.Key
	body, err := json.Marshal(message)
	if err != nil {
		return err
	}
	signer, err := standardwebhooks.NewWebhook(hook.Secret)
	if err != nil {
		return err
	}
	// A job ends once, so its id serves the receiver for telling a repeat.
	id, now := "msg_"+delivery.JobID, time.Now()
	signature, err := signer.Sign(id, now, body)
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, hook.URL, bytes.NewReader(body))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set(standardwebhooks.HeaderWebhookID, id)
	request.Header.Set(standardwebhooks.HeaderWebhookTimestamp, strconv.FormatInt(now.Unix(), 10))
	request.Header.Set(standardwebhooks.HeaderWebhookSignature, signature)

	response, err := w.client.Do(request)
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		return wrapped.Err // without the URL, which may hold a token
	} else if err != nil {
		return err
	}
	defer response.Body.Close()
	_, _ = io.CopyN(io.Discard, response.Body, 4<<10) // lets the connection be used again
	if response.StatusCode/100 != 2 {
		return fmt.Errorf("the endpoint answered %s", response.Status)
	}
	return nil
}
