// Package store keeps jobs, their documents, API keys and webhook endpoints on SQLite or PostgreSQL.
//
// Both databases run the same statements; sqlite.go and postgres.go hold what differs. A job's row is the truth about
// it. River's row is only a ticket that brings a worker to it, written in the same transaction: the worker then
// claims the job, holds it under a lease, and every write of its own is fenced by the number of that claim.
package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver"
	"modernc.org/sqlite"
	sqlitelib "modernc.org/sqlite/lib"
)

// Errors that callers tell apart.
var (
	ErrNotFound  = errors.New("not found")
	ErrQueueFull = errors.New("the queue is full")
	// ErrKeyReused means that an idempotency key came before with another request.
	ErrKeyReused = errors.New("the idempotency key belongs to another request")
	// ErrNotHeld means that a job is gone, finished or in another worker's hands.
	ErrNotHeld = errors.New("the job is not held by this worker")
)

// Config says where the data lives.
type Config struct {
	// URL names a PostgreSQL database. Without it, the data is a SQLite file in Folder.
	URL    string
	Folder string
	// Connections bounds those to PostgreSQL, beside two that only listen. The least, and the default, is two.
	Connections int
	// Serving is for a server, as against a passing command. It locks a SQLite folder against other servers, and
	// listens to the other nodes on PostgreSQL.
	Serving bool
	// OnFinish hears of each job that this process finishes, after the commit.
	OnFinish func(*Job)
	Logger   *slog.Logger
}

// Store is safe for concurrent use.
type Store struct {
	// Reads have a pool of their own, so that polls never queue behind writes.
	reader, writer *sql.DB
	dialect        dialect
	driver         riverdriver.Driver[*sql.Tx]
	queue          *river.Client[*sql.Tx]
	announcer      *announcer
	watchers       watchers
	config         Config
	closers        []func() error
}

// dialect holds the SQL that differs between the databases. What a database doesn't need is empty.
type dialect struct {
	// now is an expression for the time in Unix milliseconds. Leases use it so that the nodes' clocks don't matter.
	now string
	// forUpdate ends a SELECT that locks its rows.
	forUpdate string
	// lockKey serialises the submissions of key $1 until the transaction ends.
	lockKey string
	// notify tells the other nodes, at the commit, that job $1 has changed.
	notify string
}

// Open connects, and brings the schema up to date.
func Open(ctx context.Context, config Config) (*Store, error) {
	if config.Logger == nil {
		config.Logger = slog.New(slog.DiscardHandler)
	}
	s := &Store{config: config}
	open := s.openSQLite
	if config.URL != "" {
		open = s.openPostgres
	}
	err := open(ctx)
	if err == nil {
		s.queue, err = newInserter(s.driver, config.Logger)
	}
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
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

// Driver is for the River client that works this store's tickets.
func (s *Store) Driver() riverdriver.Driver[*sql.Tx] { return s.driver }

// Shared reports whether other nodes may be using the database.
func (s *Store) Shared() bool { return s.config.URL != "" }

// Ping reports whether the database answers.
func (s *Store) Ping(ctx context.Context) error {
	var found bool
	return s.reader.QueryRowContext(ctx, `SELECT EXISTS (SELECT 1 FROM api_keys)`).Scan(&found)
}

// transactionTimeout leaves room for the largest document on a slow disk.
const transactionTimeout = 2 * time.Minute

// transaction remembers what to announce once it has committed.
type transaction struct {
	*sql.Tx
	changed  []string
	finished []*Job
	// queues are those of River's that have new work.
	queues []string
}

// write runs change in one transaction. The caller going away doesn't interrupt it, which would leave the commit in
// doubt and cost the pool a connection.
func (s *Store) write(ctx context.Context, change func(context.Context, *transaction) error) error {
	conn, err := s.writer.Conn(ctx)
	if err != nil {
		return fmt.Errorf("connect to the database: %w", err)
	}
	defer conn.Close()
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), transactionTimeout)
	defer cancel()

	tx := &transaction{}
	if tx.Tx, err = conn.BeginTx(ctx, nil); err != nil {
		return fmt.Errorf("begin a transaction: %w", err)
	}
	defer func() { _ = tx.Rollback() }()
	if err := change(ctx, tx); err != nil {
		return err
	}
	for _, id := range tx.changed {
		if err := tx.execIfAny(ctx, s.dialect.notify, id); err != nil {
			return err
		}
	}
	if err := tx.Commit(); err != nil {
		return fmt.Errorf("commit: %w", err)
	}
	for _, job := range tx.finished {
		if s.config.OnFinish != nil {
			s.config.OnFinish(job)
		}
	}
	for _, queue := range tx.queues {
		s.announcer.announce(queue)
	}
	for _, id := range tx.changed {
		s.watchers.wake(id)
	}
	return nil
}

func (tx *transaction) execIfAny(ctx context.Context, statement string, args ...any) error {
	if statement == "" {
		return nil
	}
	_, err := tx.ExecContext(ctx, statement, args...)
	return err
}

// changeSome runs a statement, and returns ErrNotFound if it touched no row.
func (s *Store) changeSome(ctx context.Context, statement string, args ...any) error {
	result, err := s.writer.ExecContext(ctx, statement, args...)
	if err != nil {
		return err
	}
	if rows, err := result.RowsAffected(); err != nil || rows > 0 {
		return err
	}
	return ErrNotFound
}

// querier is a pool or a transaction.
type querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
}

// row is the current row of a query.
type row interface{ Scan(into ...any) error }

// collect runs a query and reads every row with scan.
func collect[T any](ctx context.Context, db querier, scan func(row) (T, error), query string, args ...any) ([]T, error) {
	rows, err := db.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var all []T
	for rows.Next() {
		one, err := scan(rows)
		if err != nil {
			return nil, err
		}
		all = append(all, one)
	}
	return all, rows.Err()
}

func scanText(r row) (text string, err error) {
	err = r.Scan(&text)
	return text, err
}

// IsFull reports whether an error means that the database's disk has no room.
func IsFull(err error) bool {
	if failure, ok := errors.AsType[*sqlite.Error](err); ok {
		return failure.Code() == sqlitelib.SQLITE_FULL
	}
	failure, ok := errors.AsType[*pgconn.PgError](err)
	return ok && failure.Code == "53100" // disk_full
}
