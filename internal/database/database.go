// Package database is what the code of every table shares: an open database's pools, transactions, and signals of
// change between nodes. Package store opens one.
//
// SQLite and PostgreSQL run the same statements, but for the few words of a Dialect.
package database

import (
	"context"
	"database/sql"
	"errors"
	"log/slog"

	"github.com/riverqueue/river/riverdriver"
)

// Errors that callers tell apart.
var (
	ErrNotFound = errors.New("not found")
	ErrFull     = errors.New("the database's disk is full")
)

// DB is safe for concurrent use.
type DB struct {
	// Reads have a pool of their own, so that polls never queue behind writes. Writer is for Write and migrations.
	Reader, Writer *sql.DB
	Dialect
	Disk Disk
	// Shared says that other nodes may be using the database.
	Shared bool
	// RiverDriver and RiverLog are for River's clients.
	RiverDriver riverdriver.Driver[*sql.Tx]
	RiverLog    *slog.Logger

	Watchers
}

// Dialect holds the SQL that differs between the databases. What a database doesn't need is empty.
type Dialect struct {
	// Now is an expression for the time in Unix milliseconds. Leases use it so that the nodes' clocks don't matter.
	Now string
	// ForUpdate ends a SELECT that locks its rows.
	ForUpdate string
	// Position names the function that finds its second text in its first, and gives 0 if it isn't there.
	Position string
	// LockKey serialises the submissions of key $1 until the transaction ends.
	LockKey string
	// Notify tells the other nodes, at the commit, that $1 has changed.
	Notify string
}

// Disk knows how much room the database has.
type Disk interface {
	// Admit returns ErrFull unless there is room for a new job of so many bytes.
	Admit(ctx context.Context, size int64) error
	// CanWork reports whether there is room for results, which there is for a while after new jobs are refused.
	CanWork() bool
	// Explain takes note of a write's error, and wraps it in ErrFull if that is its cause.
	Explain(err error) error
	// Spare gives up some room that was kept for emergencies, and reports whether any was left.
	Spare() bool
}

// Querier is a pool or a transaction.
type Querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// Row is the current row of a query.
type Row interface{ Scan(into ...any) error }

// Collect runs a query and reads every row with scan.
func Collect[T any](ctx context.Context, db Querier, scan func(Row) (T, error), query string, args ...any) ([]T, error) {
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

// ScanText reads a row of one column.
func ScanText(r Row) (text string, err error) {
	err = r.Scan(&text)
	return text, err
}
