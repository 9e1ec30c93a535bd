package store

import (
	"context"
	"crypto/rand"
	"encoding/base64"
	"fmt"
	"net/url"
	"time"

	"github.com/google/uuid"

	"github.com/lastleg/lastleg/internal/database"
	"github.com/lastleg/lastleg/internal/redact"
)

// Webhook is an endpoint that hears of finished jobs.
type Webhook struct {
	ID string
	// URL may hold a password.
	URL string
	// Secrets sign the messages, in the form that Standard Webhooks gives them. The first is the newest, and there is
	// a second during a rotation.
	Secrets []string
	// Key limits it to the jobs of one API key. Empty, it hears of all.
	Key string
	// Disabled says that it is sent nothing, because it answered 410 Gone.
	Disabled bool
}

func newSigningSecret() string {
	random := make([]byte, 32)
	_, _ = rand.Read(random) // never fails
	return "whsec_" + base64.StdEncoding.EncodeToString(random)
}

// AddWebhook adds an endpoint, with a secret of its own. The error is ErrNotFound if key names no API key.
func (s *Store) AddWebhook(ctx context.Context, address, key string) (Webhook, error) {
	parsed, err := url.Parse(address)
	if err != nil || parsed.Host == "" || parsed.Scheme != "http" && parsed.Scheme != "https" {
		return Webhook{}, fmt.Errorf("%q is not an http or https URL", redact.URL(address))
	}
	hook := Webhook{ID: uuid.NewString(), URL: address, Secrets: []string{newSigningSecret()}, Key: key}
	return hook, s.db.ChangeSome(ctx, `
		INSERT INTO webhooks (id, url, secret, key_name) SELECT $1, $2, $3, $4
		WHERE $4 = '' OR EXISTS (SELECT 1 FROM api_keys WHERE name = $4)`, hook.ID, hook.URL, hook.Secrets[0], hook.Key)
}

// RotateWebhook gives an endpoint a new secret. For overlap, messages are signed with the old one too.
func (s *Store) RotateWebhook(ctx context.Context, id string, overlap time.Duration) (secret string, err error) {
	secret = newSigningSecret()
	return secret, s.db.ChangeSome(ctx, `
		UPDATE webhooks SET previous_secret = secret, previous_until = `+s.db.Now+` + $3, secret = $2 WHERE id = $1`,
		id, secret, overlap.Milliseconds())
}

// SetWebhookDisabled stops or resumes an endpoint's messages. Those of the time between are dropped.
func (s *Store) SetWebhookDisabled(ctx context.Context, id string, disabled bool) error {
	return s.db.ChangeSome(ctx, `UPDATE webhooks SET disabled = $2 WHERE id = $1`, id, disabled)
}

// RemoveWebhook removes an endpoint. Messages still on their way to it are dropped.
func (s *Store) RemoveWebhook(ctx context.Context, id string) error {
	return s.db.ChangeSome(ctx, `DELETE FROM webhooks WHERE id = $1`, id)
}

// Webhooks returns every endpoint.
func (s *Store) Webhooks(ctx context.Context) ([]Webhook, error) {
	return database.Collect(ctx, s.db.Reader, scanWebhook, `
		SELECT id, url, key_name, disabled, secret, CASE WHEN previous_until > `+s.db.Now+` THEN previous_secret ELSE '' END
		FROM webhooks ORDER BY url, id`)
}

func scanWebhook(r database.Row) (hook Webhook, err error) {
	var secret, previous string
	err = r.Scan(&hook.ID, &hook.URL, &hook.Key, &hook.Disabled, &secret, &previous)
	hook.Secrets = []string{secret}
	if previous != "" {
		hook.Secrets = append(hook.Secrets, previous)
	}
	return hook, err
}
