package store

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// Backup copies a folder's SQLite database, as it stands at one moment, to a new file. A server may be using it.
func Backup(ctx context.Context, folder, file string) error {
	return copyDatabase(ctx, filepath.Join(folder, databaseFile), file)
}

// Restore makes a backup the database of a folder that has none.
func Restore(ctx context.Context, file, folder string) error {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return fmt.Errorf("make the data folder: %w", err)
	}
	unlock, err := lockFolder(ctx, folder)
	if err != nil {
		return err
	}
	target := filepath.Join(folder, databaseFile)
	// A journal left by another database would be played into this one.
	for _, path := range []string{target, target + "-wal"} {
		if _, err := os.Stat(path); err == nil {
			return errors.Join(fmt.Errorf("%s is in the way: restore into an empty folder", path), unlock())
		}
	}
	return errors.Join(copyDatabase(ctx, file, target), unlock())
}

// copyDatabase checks the source, and gives the copy its name only once it is whole and on disk.
func copyDatabase(ctx context.Context, source, target string) error {
	if _, err := os.Stat(source); err != nil {
		return fmt.Errorf("find the database: %w", err)
	}
	if _, err := os.Stat(target); err == nil {
		return fmt.Errorf("%s already exists", target)
	}
	db, err := sqlitePool(source, 1)
	if err != nil {
		return err
	}
	defer db.Close()
	var verdict string
	if err := db.QueryRowContext(ctx, `SELECT quick_check FROM pragma_quick_check, schema_versions LIMIT 1`).Scan(&verdict); err != nil {
		return fmt.Errorf("%s is not a sound Lastleg database: %w", source, err)
	}
	if verdict != "ok" {
		return fmt.Errorf("%s is damaged: %s", source, verdict)
	}

	partial, err := os.CreateTemp(filepath.Dir(target), filepath.Base(target)+".partial-*")
	if err != nil {
		return err
	}
	defer os.Remove(partial.Name())
	_, err = db.ExecContext(ctx, `VACUUM INTO $1`, partial.Name())
	if err := errors.Join(err, partial.Sync(), partial.Close()); err != nil {
		return fmt.Errorf("copy the database: %w", err)
	}
	return os.Rename(partial.Name(), target)
}
