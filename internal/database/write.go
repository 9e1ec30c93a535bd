package database

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"
)

// transactionTimeout leaves room for the largest document on a slow disk.
const transactionTimeout = 2 * time.Minute

// Tx is a transaction that remembers what to announce once it has committed.
type Tx struct {
	*sql.Tx
	changed   []string
	committed []func()
}

// Signal has the watchers of a topic woken at the commit, on every node.
func (tx *Tx) Signal(topic string) { tx.changed = append(tx.changed, topic) }

// OnCommit has a function called after the commit, before any watcher is woken.
func (tx *Tx) OnCommit(call func()) { tx.committed = append(tx.committed, call) }

// ExecIfAny runs a statement of the dialect's, which may be empty.
func (tx *Tx) ExecIfAny(ctx context.Context, statement string, args ...any) error {
	if statement == "" {
		return nil
	}
	_, err := tx.ExecContext(ctx, statement, args...)
	return err
}

// Write runs change in one transaction. The caller going away doesn't interrupt it, which would leave the commit in
// doubt and cost the pool a connection.
func (db *DB) Write(ctx context.Context, change func(context.Context, *Tx) error) error {
	return db.Disk.Explain(db.write(ctx, change))
}

// WriteUrgently is Write for a change that must succeed on a full disk, such as a deletion. It may run change again.
func (db *DB) WriteUrgently(ctx context.Context, change func(context.Context, *Tx) error) error {
	for {
		err := db.Write(ctx, change)
		if !errors.Is(err, ErrFull) || !db.Disk.Spare() {
			return err
		}
	}
}

func (db *DB) write(ctx context.Context, change func(context.Context, *Tx) error) error {
	conn, err := db.Writer.Conn(ctx)
	if err != nil {
		return fmt.Errorf("connect to the database: %w", err)
	}
	defer conn.Close()
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), transactionTimeout)
	defer cancel()

	tx := &Tx{}
	tx.Tx, err = conn.BeginTx(ctx, nil)
	if err != nil {
		return fmt.Errorf("begin a transaction: %w", err)
	}
	defer func() { _ = tx.Rollback() }()
	if err := change(ctx, tx); err != nil {
		return err
	}
	for _, topic := range tx.changed {
		if err := tx.ExecIfAny(ctx, db.Notify, topic); err != nil {
			return err
		}
	}
	if err := tx.Commit(); err != nil {
		return fmt.Errorf("commit: %w", err)
	}
	for _, call := range tx.committed {
		call()
	}
	for _, topic := range tx.changed {
		db.Wake(topic)
	}
	return nil
}

// ChangeSome runs one statement, and returns ErrNotFound if it touched no row.
func (db *DB) ChangeSome(ctx context.Context, statement string, args ...any) error {
	return db.Write(ctx, func(ctx context.Context, tx *Tx) error {
		result, err := tx.ExecContext(ctx, statement, args...)
		if err != nil {
			return err
		}
		rows, err := result.RowsAffected()
		if err == nil && rows == 0 {
			return ErrNotFound
		}
		return err
	})
}
