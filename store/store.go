// Package store looks after a Lastleg server's data, on SQLite or PostgreSQL. It opens and migrates the database,
// watches its disk, backs it up, and keeps its API keys and webhook endpoints.
//
// Import it to do from a program what the commands "server keys", "webhooks", "backup" and "restore" do. Jobs are
// reached over HTTP, with package client; their records are in internal/jobstore, whose form may change.
package store

import (
	"context"
	"errors"
	"log/slog"
	"slices"

	"github.com/lastleg/lastleg/internal/database"
)

// ErrNotFound means that no key or webhook has the name or id that was given.
var ErrNotFound = database.ErrNotFound

// Config says where the data lives.
type Config struct {
	// URL names a PostgreSQL database. Without it, the data is a SQLite file in Folder.
	URL    string
	Folder string
	// Connections bounds those to PostgreSQL, beside two that only listen. The least, and the default, is two.
	Connections int
	// Serving is for a server, as against a passing command. It locks a SQLite folder against other servers, listens
	// to the other nodes on PostgreSQL, and watches the disk.
	Serving bool
	Logger  *slog.Logger
}

// Store is safe for concurrent use.
type Store struct {
	db      *database.DB
	disk    *disk
	config  Config
	closers []func() error
}

// Open connects, and brings the schema up to date.
func Open(ctx context.Context, config Config) (*Store, error) {
	if config.Logger == nil {
		config.Logger = slog.New(slog.DiscardHandler)
	}
	db := &database.DB{RiverLog: slog.New(warningsOnly{config.Logger.With("part", "queue").Handler()})}
	s := &Store{db: db, disk: &disk{db: db, log: config.Logger}, config: config}
	db.Disk = s.disk
	open := s.openSQLite
	if config.URL != "" {
		open = s.openPostgres
	}
	if err := open(ctx); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	if config.Serving {
		s.disk.look(ctx)
		s.untilClosed(ctx, s.disk.watch)
	}
	return s, nil
}

// untilClosed runs a chore in the background. Close cancels it, and waits for it.
func (s *Store) untilClosed(ctx context.Context, chore func(context.Context)) {
	ctx, stop := context.WithCancel(context.WithoutCancel(ctx))
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		chore(ctx)
	}()
	s.closers = append(s.closers, func() error {
		stop()
		<-stopped
		return nil
	})
}

// Close ends every connection and frees the data folder.
func (s *Store) Close() error {
	var err error
	for _, closeOne := range slices.Backward(s.closers) {
		err = errors.Join(err, closeOne())
	}
	s.closers = nil
	return err
}

// Database is for Lastleg's own packages. What it returns is internal, and may change in any release.
func (s *Store) Database() *database.DB { return s.db }

type warningsOnly struct{ slog.Handler }

func (h warningsOnly) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && h.Handler.Enabled(ctx, level)
}
