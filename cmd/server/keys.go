package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"text/tabwriter"
	"time"

	"github.com/lastleg/lastleg/store"
)

type keysCommand struct {
	Create createKey `cmd:"" help:"Make a key and print its secret. From then on the server asks every client for a key."`
	List   listKeys  `cmd:"" help:"List the keys."`
	Set    setKey    `cmd:"" help:"Change a key's rate or share."`
	Rotate rotateKey `cmd:"" help:"Give a key a new secret and print it. The key keeps its jobs."`
	Revoke revokeKey `cmd:"" help:"End a key's secret. Its jobs stay."`
}

type createKey struct {
	Name  string `arg:"" help:"Who the key is for."`
	Rate  int    `default:"200" env:"-" help:"Requests a second, on each node."`
	Share int    `default:"1" env:"-" help:"Its weight when keys divide the queue, the workers and a node's limits."`
	Adopt bool   `env:"-" help:"Give it the jobs that were submitted before there were keys."`
}

func (c *createKey) Run(ctx context.Context, where *storage, out io.Writer) error {
	return where.use(ctx, func(db *store.Store) error {
		secret, err := db.CreateKey(ctx, store.Key{Name: c.Name, Rate: c.Rate, Share: c.Share}, c.Adopt)
		if err != nil {
			return err
		}
		return printSecret(out, secret, "The key %q is in %s. Keep its secret: it can't be shown again.", c.Name, where.name())
	})
}

// printSecret keeps the note off the output, so that a script can capture the secret alone.
func printSecret(out io.Writer, secret, note string, args ...any) error {
	fmt.Fprintf(os.Stderr, note+"\n", args...)
	_, err := fmt.Fprintln(out, secret)
	return err
}

type listKeys struct{}

func (listKeys) Run(ctx context.Context, where *storage, out io.Writer) error {
	return where.use(ctx, func(db *store.Store) error {
		keys, err := db.Keys(ctx)
		if err != nil {
			return err
		}
		table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "NAME\tRATE\tSHARE\tCREATED\tSTATE")
		for _, key := range keys {
			state := "active"
			if key.Revoked() {
				state = "revoked"
			}
			fmt.Fprintf(table, "%s\t%d\t%d\t%s\t%s\n", key.Name, key.Rate, key.Share, key.CreatedAt.Format(time.DateOnly), state)
		}
		return table.Flush()
	})
}

type setKey struct {
	Name  string `arg:"" help:"The key."`
	Rate  *int   `env:"-" help:"Requests a second, on each node."`
	Share *int   `env:"-" help:"Its weight when keys divide the queue, the workers and a node's limits."`
}

func (c *setKey) Run(ctx context.Context, where *storage) error {
	if c.Rate == nil && c.Share == nil {
		return errors.New("give --rate, --share or both")
	}
	return where.use(ctx, func(db *store.Store) error {
		return where.naming("key", c.Name, db.SetKeyLimits(ctx, c.Name, c.Rate, c.Share))
	})
}

type rotateKey struct {
	Name    string        `arg:"" help:"The key."`
	Overlap time.Duration `default:"0" env:"-" help:"How long the old secret stays good."`
}

func (c *rotateKey) Run(ctx context.Context, where *storage, out io.Writer) error {
	return where.use(ctx, func(db *store.Store) error {
		secret, err := db.RotateKey(ctx, c.Name, c.Overlap)
		if err != nil {
			return where.naming("key", c.Name, err)
		}
		return printSecret(out, secret, "Keep the new secret of %q: it can't be shown again.", c.Name)
	})
}

type revokeKey struct {
	Name string `arg:"" help:"The key."`
}

func (c *revokeKey) Run(ctx context.Context, where *storage) error {
	return where.use(ctx, func(db *store.Store) error { return where.naming("key", c.Name, db.RevokeKey(ctx, c.Name)) })
}

// naming says what wasn't found, and where it was looked for.
func (s *storage) naming(kind, name string, err error) error {
	if errors.Is(err, store.ErrNotFound) {
		return fmt.Errorf("there is no %s %q in %s", kind, name, s.name())
	}
	return err
}
