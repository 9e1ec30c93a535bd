package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver/riversqlite"
	_ "modernc.org/sqlite" // registers the driver

	"github.com/lastleg/lastleg/internal/database"
)

const (
	databaseFile = "lastleg.db"
	lockFile     = "lastleg.lock"
	// lockPatience lets a server that was just killed finish dying.
	lockPatience  = time.Second
	sqliteReaders = 4
)

func (s *Store) openSQLite(ctx context.Context) error {
	folder := s.config.Folder
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return fmt.Errorf("make the data folder: %w", err)
	}
	if s.config.Serving {
		unlock, err := lockFolder(ctx, folder)
		if err != nil {
			return err
		}
		s.closers = append(s.closers, unlock)
	}
	path := filepath.Join(folder, databaseFile)
	s.disk.volume = newVolume(s.db, folder)
	s.disk.volume.makeRoomToOpen()
	if err := createDatabase(ctx, path); err != nil && !errors.Is(err, os.ErrExist) {
		return fmt.Errorf("create the database: %w", err)
	}

	// FULL makes an accepted job outlast a power cut. One writer is all that SQLite has, so it is all that we open.
	var err error
	s.db.Writer, err = sqlitePool(path, 1, "journal_mode(WAL)", "synchronous(FULL)", "foreign_keys(ON)",
		"journal_size_limit(67108864)", fmt.Sprintf("wal_autocheckpoint(%d)", s.disk.volume.journalPages()))
	if err != nil {
		return err
	}
	s.closers = append(s.closers, s.db.Writer.Close)
	if s.db.Reader, err = sqlitePool(path, sqliteReaders, "query_only(ON)"); err != nil {
		return err
	}
	s.closers = append(s.closers, s.db.Reader.Close)
	s.db.RiverDriver = riversqlite.New(s.db.Writer)
	s.db.Dialect = database.Dialect{Now: "CAST(unixepoch('subsec') * 1000 AS INTEGER)", Position: "instr"}
	if err := s.migrate(ctx, goose.DialectSQLite3); err != nil {
		return fmt.Errorf("open %s: %w", path, err)
	}
	return nil
}

// createDatabase makes a new, empty one for its owner alone. SQLite gives its journal the same mode.
func createDatabase(ctx context.Context, path string) error {
	file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if err != nil {
		return err
	}
	if err := file.Close(); err != nil {
		return err
	}
	pool, err := sqlitePool(path, 1)
	if err != nil {
		return err
	}
	// Only an empty database can be made able to shrink.
	_, err = pool.ExecContext(ctx, `PRAGMA auto_vacuum = INCREMENTAL`)
	return errors.Join(err, pool.Close())
}

func lockFolder(ctx context.Context, folder string) (unlock func() error, err error) {
	ctx, cancel := context.WithTimeout(ctx, lockPatience)
	defer cancel()
	lock := flock.New(filepath.Join(folder, lockFile))
	switch _, err := lock.TryLockContext(ctx, 20*time.Millisecond); {
	case errors.Is(err, context.DeadlineExceeded):
		return nil, fmt.Errorf("another server is using the data folder %s: give each its own --data, "+
			"or let them share PostgreSQL with --database-url", folder)
	case err != nil:
		return nil, fmt.Errorf("lock the data folder: %w", err)
	}
	return lock.Unlock, nil
}

func sqlitePool(path string, connections int, pragmas ...string) (*sql.DB, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	query := url.Values{"_txlock": {"immediate"}, "_pragma": append([]string{"busy_timeout(30000)"}, pragmas...)}
	// As a URL, a path may hold any character. One that begins with a drive letter needs a slash before it.
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: query.Encode()}
	pool, err := sql.Open("sqlite", address.String())
	if err != nil {
		return nil, err
	}
	pool.SetMaxOpenConns(connections)
	pool.SetMaxIdleConns(connections)
	return pool, nil
}
