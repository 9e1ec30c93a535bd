//go:build unix

package main

import (
	"context"
	"database/sql"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/lastleg/lastleg/internal/storetest"
)

// database is an empty one for nodes to share, with a connection of our own for seeding and auditing it.
type database struct {
	flag string
	*sql.DB
	// folder is SQLite's, and disk is set if the data lies on a small one.
	folder string
	disk   *storetest.SmallDisk
}

func (t *trial) newDatabase() (database, error) {
	if t.postgres != nil {
		url, err := t.postgres.NewDatabase()
		if err != nil {
			return database{}, err
		}
		return t.connect(database{flag: "--database-url=" + url}, "pgx", url)
	}
	folder, err := os.MkdirTemp("", "lastleg-load-")
	if err != nil {
		return database{}, err
	}
	t.cleanups = append(t.cleanups, func() { _ = os.RemoveAll(folder) })
	file := filepath.Join(folder, "lastleg.db") + "?_pragma=busy_timeout(30000)"
	return t.connect(database{flag: "--data=" + folder, folder: folder}, "sqlite", file)
}

func (t *trial) connect(db database, driver, address string) (_ database, err error) {
	db.DB, err = sql.Open(driver, address)
	if err == nil {
		db.SetMaxIdleConns(0) // so that a killed server's journal is recovered as it would be without us
		t.cleanups = append(t.cleanups, func() { _ = db.Close() })
	}
	return db, err
}

// runServer runs one of a server's passing commands, and returns what it printed.
func (db database) runServer(ctx context.Context, program string, args ...string) (string, error) {
	output, err := exec.CommandContext(ctx, program, append(args, db.flag)...).Output()
	if err != nil {
		return "", fmt.Errorf("%s %v: %w", program, args, err)
	}
	return strings.TrimSpace(string(output)), nil
}

// The database itself notes every worker's write that leaves a job finished, so no kill can hide a second one.
const (
	auditSQLite = `CREATE TABLE finishes (id TEXT);
		CREATE TRIGGER audit AFTER UPDATE OF status, lease_until ON jobs
		WHEN new.finished_at IS NOT NULL OR old.finished_at IS NOT NULL
		BEGIN INSERT INTO finishes VALUES (new.id); END`
	auditPostgres = `CREATE TABLE finishes (id TEXT);
		CREATE FUNCTION audit() RETURNS trigger LANGUAGE plpgsql
		AS 'BEGIN INSERT INTO finishes VALUES (new.id); RETURN NULL; END';
		CREATE TRIGGER audit AFTER UPDATE OF status, lease_until ON jobs FOR EACH ROW
		WHEN (new.finished_at IS NOT NULL OR old.finished_at IS NOT NULL) EXECUTE FUNCTION audit()`
)

func (t *trial) startAudit(ctx context.Context, db database) error {
	audit := auditSQLite
	if t.postgres != nil {
		audit = auditPostgres
	}
	_, err := db.ExecContext(ctx, audit)
	return err
}

// succeededOnce counts those of the jobs that have succeeded, and which the audit saw finish exactly once.
func (db database) succeededOnce(ctx context.Context, ids []string) (count int, err error) {
	for _, id := range ids {
		var finishes int
		row := db.QueryRowContext(ctx,
			`SELECT count(*) FROM finishes JOIN jobs USING (id) WHERE id = $1 AND status = 'succeeded'`, id)
		if err := row.Scan(&finishes); err != nil {
			return 0, err
		}
		if finishes == 1 {
			count++
		}
	}
	return count, nil
}
