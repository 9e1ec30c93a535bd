package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"text/tabwriter"
	"time"

	"github.com/lastleg/lastleg/internal/redact"
	"github.com/lastleg/lastleg/store"
)

type webhooksCommand struct {
	Add    addWebhook    `cmd:"" help:"Add an endpoint and print the secret that signs its messages."`
	List   listWebhooks  `cmd:"" help:"List the endpoints."`
	Rotate rotateWebhook `cmd:"" help:"Give an endpoint a new secret and print it. For a while both sign."`
	Enable enableWebhook `cmd:"" help:"Send again to an endpoint that answered 410 Gone."`
	Remove removeWebhook `cmd:"" help:"Remove an endpoint."`
}

type addWebhook struct {
	URL string `arg:"" help:"Where to post."`
	Key string `env:"-" placeholder:"NAME" help:"Tell it only of this API key's jobs."`
}

func (c *addWebhook) Run(ctx context.Context, where *storage, out io.Writer) error {
	return where.use(ctx, func(db *store.Store) error {
		hook, err := db.AddWebhook(ctx, c.URL, c.Key)
		if err != nil {
			return where.naming("key", c.Key, err)
		}
		return printSecret(out, hook.Secrets[0], "The webhook %s is in %s. Its receiver needs this secret.", hook.ID, where.name())
	})
}

type listWebhooks struct{}

func (listWebhooks) Run(ctx context.Context, where *storage, out io.Writer) error {
	return where.use(ctx, func(db *store.Store) error {
		hooks, err := db.Webhooks(ctx)
		if err != nil {
			return err
		}
		table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "ID\tKEY\tURL")
		for _, hook := range hooks {
			address := redact.URL(hook.URL)
			if hook.Disabled {
				address += " (disabled: it answered 410 Gone)"
			}
			fmt.Fprintf(table, "%s\t%s\t%s\n", hook.ID, cmp.Or(hook.Key, "(all)"), address)
		}
		return table.Flush()
	})
}

type rotateWebhook struct {
	ID      string        `arg:"" help:"The endpoint's id, as listed."`
	Overlap time.Duration `default:"24h" env:"-" help:"How long the old secret signs too."`
}

func (c *rotateWebhook) Run(ctx context.Context, where *storage, out io.Writer) error {
	return where.use(ctx, func(db *store.Store) error {
		secret, err := db.RotateWebhook(ctx, c.ID, c.Overlap)
		if err != nil {
			return where.naming("webhook", c.ID, err)
		}
		return printSecret(out, secret, "Give the receiver this secret within %v.", c.Overlap)
	})
}

type enableWebhook struct {
	ID string `arg:"" help:"The endpoint's id, as listed."`
}

func (c *enableWebhook) Run(ctx context.Context, where *storage) error {
	return where.use(ctx, func(db *store.Store) error {
		return where.naming("webhook", c.ID, db.SetWebhookDisabled(ctx, c.ID, false))
	})
}

type removeWebhook struct {
	ID string `arg:"" help:"The endpoint's id, as listed."`
}

func (c *removeWebhook) Run(ctx context.Context, where *storage) error {
	return where.use(ctx, func(db *store.Store) error { return where.naming("webhook", c.ID, db.RemoveWebhook(ctx, c.ID)) })
}
