package store

import (
	"context"
	"database/sql"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"

	"github.com/lastleg/lastleg/internal/database"
)

const (
	changesChannel = "lastleg_jobs"
	// The classes of our advisory locks, which take two numbers.
	migrationLock = "1819043189, 0"
	keyLockClass  = "1819043190"
	// sessionSettings frees the locks of a node that froze inside a transaction.
	sessionSettings = "SET idle_in_transaction_session_timeout = '10s'"
	relistenDelay   = 500 * time.Millisecond
)

func (s *Store) openPostgres(ctx context.Context) error {
	config, err := pgxpool.ParseConfig(s.config.URL)
	if err != nil {
		// The library's message quotes the URL, and misses the password in some mistyped ones.
		return fmt.Errorf("the database URL can't be read: write it as postgres://USER:PASSWORD@HOST:PORT/DATABASE, "+
			"with any of %s in the password percent-encoded", "@ : / ? # %")
	}
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = 10 * time.Second
	}
	if config.ConnConfig.RuntimeParams["application_name"] == "" {
		config.ConnConfig.RuntimeParams["application_name"] = "lastleg"
	}
	connections := max(s.config.Connections, 2)
	s.db.Reader = s.postgresPool(config.ConnConfig, connections/2)
	s.db.Writer = s.postgresPool(config.ConnConfig, connections-connections/2)

	config.MinConns, config.MaxConns = 0, 1
	riverListener, err := pgxpool.NewWithConfig(context.WithoutCancel(ctx), config)
	if err != nil {
		return fmt.Errorf("connect to PostgreSQL: %w", err)
	}
	s.closers = append(s.closers, func() error { riverListener.Close(); return nil })
	s.db.RiverDriver = riverdatabasesql.NewWithPgxListener(s.db.Writer, riverListener)
	s.db.Shared = true
	s.db.Dialect = database.Dialect{
		Now:       "(extract(epoch FROM statement_timestamp()) * 1000)::bigint",
		ForUpdate: " FOR UPDATE",
		Position:  "strpos",
		LockKey:   "SELECT pg_advisory_xact_lock(" + keyLockClass + ", hashtext($1))",
		Notify:    "SELECT pg_notify('" + changesChannel + "', $1)",
	}
	if err := s.migrateInTurn(ctx, config.ConnConfig); err != nil {
		return err
	}
	if s.config.Serving {
		s.disk.reserveOnPostgres(ctx)
		s.untilClosed(ctx, func(ctx context.Context) { s.listen(ctx, config.ConnConfig) })
	}
	return nil
}

func (s *Store) postgresPool(config *pgx.ConnConfig, connections int) *sql.DB {
	pool := stdlib.OpenDB(*config, stdlib.OptionAfterConnect(func(ctx context.Context, conn *pgx.Conn) error {
		_, err := conn.Exec(ctx, sessionSettings)
		return err
	}))
	pool.SetMaxOpenConns(connections)
	pool.SetMaxIdleConns(connections)
	s.closers = append(s.closers, pool.Close)
	return pool
}

// migrateInTurn holds a lock over our migrations and River's, so that nodes may start together.
func (s *Store) migrateInTurn(ctx context.Context, config *pgx.ConnConfig) error {
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return fmt.Errorf("connect to PostgreSQL: %w", err)
	}
	defer conn.Close(context.WithoutCancel(ctx)) // frees the lock
	if _, err := conn.Exec(ctx, "SELECT pg_advisory_lock("+migrationLock+")"); err != nil {
		return fmt.Errorf("wait for the turn to migrate: %w", err)
	}
	return s.migrate(ctx, goose.DialectPostgres)
}

// listen passes the other nodes' changes on to this node's watchers until ctx ends.
func (s *Store) listen(ctx context.Context, config *pgx.ConnConfig) {
	for {
		err := s.listenOnce(ctx, config)
		select {
		case <-ctx.Done():
			return
		case <-time.After(relistenDelay):
			s.config.Logger.Warn("lost the connection that listens for changes; connecting again", "error", err)
		}
	}
}

func (s *Store) listenOnce(ctx context.Context, config *pgx.ConnConfig) error {
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return err
	}
	defer conn.Close(context.WithoutCancel(ctx))
	if _, err := conn.Exec(ctx, "LISTEN "+changesChannel); err != nil {
		return err
	}
	s.db.WakeAll() // for whatever changed while nobody listened
	for {
		notification, err := conn.WaitForNotification(ctx)
		if err != nil {
			return err
		}
		s.db.Wake(notification.Payload)
	}
}
