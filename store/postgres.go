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
		return fmt.Errorf("read the database URL: %w", err)
	}
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = 10 * time.Second
	}
	if config.ConnConfig.RuntimeParams["application_name"] == "" {
		config.ConnConfig.RuntimeParams["application_name"] = "lastleg"
	}
	connections := max(s.config.Connections, 2)
	s.reader = s.postgresPool(config.ConnConfig, connections/2)
	s.writer = s.postgresPool(config.ConnConfig, connections-connections/2)

	config.MinConns, config.MaxConns = 0, 1
	riverListener, err := pgxpool.NewWithConfig(context.WithoutCancel(ctx), config)
	if err != nil {
		return fmt.Errorf("connect to PostgreSQL: %w", err)
	}
	s.closers = append(s.closers, func() error { riverListener.Close(); return nil })
	s.driver = riverdatabasesql.NewWithPgxListener(s.writer, riverListener)
	s.dialect = dialect{
		now:       "(extract(epoch FROM statement_timestamp()) * 1000)::bigint",
		forUpdate: " FOR UPDATE",
		lockKey:   "SELECT pg_advisory_xact_lock(" + keyLockClass + ", hashtext($1))",
		notify:    "SELECT pg_notify('" + changesChannel + "', $1)",
	}
	if err := s.migrateInTurn(ctx, config.ConnConfig); err != nil {
		return err
	}
	if s.config.Serving {
		listening, stop := context.WithCancel(context.WithoutCancel(ctx))
		stopped := make(chan struct{})
		go func() {
			defer close(stopped)
			s.listen(listening, config.ConnConfig)
		}()
		s.closers = append(s.closers, func() error { stop(); <-stopped; return nil })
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
	s.watchers.wakeAll() // for whatever changed while nobody listened
	for {
		notification, err := conn.WaitForNotification(ctx)
		if err != nil {
			return err
		}
		s.watchers.wake(notification.Payload)
	}
}
