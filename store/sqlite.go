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
	if err := createPrivate(path); err != nil && !errors.Is(err, os.ErrExist) {
		return fmt.Errorf("create the database: %w", err)
	}

	// FULL makes an accepted job outlast a power cut. One writer is all that SQLite has, so it is all that we open.
	var err error
	if s.writer, err = sqlitePool(path, 1, "journal_mode(WAL)", "synchronous(FULL)", "foreign_keys(ON)",
		"journal_size_limit(67108864)"); err != nil {
		return err
	}
	s.closers = append(s.closers, s.writer.Close)
	if s.reader, err = sqlitePool(path, sqliteReaders, "query_only(ON)"); err != nil {
		return err
	}
	s.closers = append(s.closers, s.reader.Close)
	s.announcer = &announcer{riversqlite.New(s.writer), make(chan string, announcementRoom)}
	s.driver = s.announcer
	s.dialect = dialect{now: "CAST(unixepoch('subsec') * 1000 AS INTEGER)"}
	if err := s.migrate(ctx, goose.DialectSQLite3); err != nil {
		return fmt.Errorf("open %s: %w", path, err)
	}
	return nil
}

// createPrivate makes a new, empty file for its owner alone. SQLite gives its journal the same mode.
func createPrivate(path string) error {
	file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if err != nil {
		return err
	}
	return file.Close()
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
