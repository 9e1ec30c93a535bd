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
	"strings"
	"sync"
	"time"

	"github.com/riverqueue/river"
	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/store"
)

const (
	webhookTimeout = 15 * time.Second
	// longestRetryAfter bounds the wait that an endpoint may ask for.
	longestRetryAfter = 24 * time.Hour
)

type webhookWorker struct {
	river.WorkerDefaults[jobstore.Delivery]
	*Runner
	client *http.Client
	// notBefore carries an endpoint's Retry-After from Work to NextRetry, by the delivery's id.
	notBefore sync.Map
}

func newWebhookWorker(r *Runner) *webhookWorker {
	// A redirect would lead to an address that the operator didn't configure.
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &webhookWorker{Runner: r, client: &http.Client{Timeout: webhookTimeout, CheckRedirect: stay}}
}

// NextRetry doubles the wait each time, give or take a tenth so that retries after an outage don't come together.
// It waits longer if the endpoint asked for that.
func (w *webhookWorker) NextRetry(delivery *river.Job[jobstore.Delivery]) time.Time {
	wait := w.config.WebhookBackoff << max(0, delivery.Attempt-1)
	next := time.Now().Add(time.Duration(float64(wait) * (0.9 + 0.2*rand.Float64())))
	asked, _ := w.notBefore.LoadAndDelete(delivery.ID)
	if notBefore, ok := asked.(time.Time); ok && notBefore.After(next) {
		return notBefore
	}
	return next
}

func (w *webhookWorker) Work(ctx context.Context, delivery *river.Job[jobstore.Delivery]) error {
	hooks, err := w.store.Webhooks(ctx)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(hooks, func(hook store.Webhook) bool { return hook.ID == delivery.Args.WebhookID })
	if i < 0 || hooks[i].Disabled {
		return nil
	}
	log := w.log.With("job_id", delivery.Args.JobID, "webhook_id", hooks[i].ID, "attempt", delivery.Attempt)
	err = w.post(ctx, hooks[i], delivery.Args)
	refusal, refused := errors.AsType[*refusedError](err)
	switch {
	case err == nil:
		w.metrics.Webhooks.WithLabelValues("delivered").Inc()
		log.Info("webhook delivered")
	case ctx.Err() != nil:
		return ctx.Err()
	case refused && refusal.status == http.StatusGone:
		if err := w.store.SetWebhookDisabled(ctx, hooks[i].ID, true); err != nil {
			return err
		}
		w.metrics.Webhooks.WithLabelValues("abandoned").Inc()
		log.Error("webhook disabled: its endpoint answered 410 Gone")
		return nil
	case delivery.Attempt < delivery.MaxAttempts:
		if refused {
			w.notBefore.Store(delivery.ID, refusal.notBefore)
		}
		w.metrics.Webhooks.WithLabelValues("failed").Inc()
		log.Warn("webhook failed; it will be tried again", "error", err)
	default:
		w.metrics.Webhooks.WithLabelValues("abandoned").Inc()
		log.Error("webhook failed for the last time", "error", err)
	}
	return err
}

// refusedError is an endpoint's answer other than a success.
type refusedError struct {
	status    int
	notBefore time.Time
}

func (e *refusedError) Error() string {
	return fmt.Sprintf("the endpoint answered %d %s", e.status, http.StatusText(e.status))
}

// retryAfter reads that header, which holds seconds or a date. Anything else asks for no wait.
func retryAfter(header string) time.Duration {
	if seconds, err := strconv.ParseFloat(header, 64); err == nil && seconds > 0 {
		return time.Duration(min(seconds, longestRetryAfter.Seconds()) * float64(time.Second))
	}
	if date, err := http.ParseTime(header); err == nil {
		return min(time.Until(date), longestRetryAfter)
	}
	return 0
}

func (w *webhookWorker) post(ctx context.Context, hook store.Webhook, delivery jobstore.Delivery) error {
	request, err := signedRequest(ctx, hook, delivery)
	var response *http.Response
	if err == nil {
		response, err = w.client.Do(request)
	}
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		return wrapped.Err // without the URL, which may hold a token
	} else if err != nil {
		return err
	}
	defer response.Body.Close()
	_, _ = io.CopyN(io.Discard, response.Body, 4<<10) // lets the connection be used again
	if response.StatusCode/100 != 2 {
		return &refusedError{response.StatusCode, time.Now().Add(retryAfter(response.Header.Get("Retry-After")))}
	}
	return nil
}

type webhookMessage struct {
	Type      string      `json:"type"`
	Timestamp time.Time   `json:"timestamp"`
	Data      webhookData `json:"data"`
}

type webhookData struct {
	ID     string          `json:"id"`
	Status jobstore.Status `json:"status"`
	Key    string          `json:"key,omitempty"`
}

func signedRequest(ctx context.Context, hook store.Webhook, delivery jobstore.Delivery) (*http.Request, error) {
	body, err := json.Marshal(webhookMessage{
		Type: "job." + string(delivery.Status), Timestamp: delivery.FinishedAt,
		Data: webhookData{ID: delivery.JobID, Status: delivery.Status, Key: delivery.Key},
	})
	if err != nil {
		return nil, err
	}
	// A job ends once, so its id serves the receiver for telling a repeat.
	id := "msg_" + delivery.JobID
	now := time.Now()
	var signatures []string
	for _, secret := range hook.Secrets {
		signer, err := standardwebhooks.NewWebhook(secret)
		if err != nil {
			return nil, err
		}
		signature, err := signer.Sign(id, now, body)
		if err != nil {
			return nil, err
		}
		signatures = append(signatures, signature)
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, hook.URL, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set(standardwebhooks.HeaderWebhookID, id)
	request.Header.Set(standardwebhooks.HeaderWebhookTimestamp, strconv.FormatInt(now.Unix(), 10))
	request.Header.Set(standardwebhooks.HeaderWebhookSignature, strings.Join(signatures, " "))
	return request, nil
}
