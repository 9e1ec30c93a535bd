// Package addressbook keeps each API key's corrections of addresses in the database.
package addressbook

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/database"
	"github.com/lastleg/lastleg/internal/travel/geocode"
)

// MostEntries bounds one book.
const MostEntries = 200_000

// ErrFull refuses entries beyond MostEntries.
var ErrFull = errors.New("the address book is full")

// Entry says where an address is.
type Entry struct {
	Address string  `json:"address"`
	Lat     float64 `json:"lat"`
	Lon     float64 `json:"lon"`
	// Digest is the address's.
	Digest string `json:"digest,omitempty"`
}

// Digest names an address, however it is capitalised, accented or punctuated.
func Digest(address string) string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte(geocode.Key(address))))
}

// Book is one API key's corrections.
type Book struct {
	DB  *database.DB
	Key string
}

// batch is how many entries one statement handles.
const batch = 200

// Put adds all of some entries or none. Each replaces any earlier one with its digest.
func (b Book) Put(ctx context.Context, entries []Entry) error {
	const bytesAnEntry = 400
	if err := b.DB.Disk.Admit(ctx, int64(len(entries))*bytesAnEntry); err != nil {
		return err
	}
	return b.DB.Write(ctx, func(ctx context.Context, tx *database.Tx) error {
		if err := tx.ExecIfAny(ctx, b.DB.LockKey, b.Key); err != nil {
			return err
		}
		for some := range slices.Chunk(lastOfEach(entries), batch) {
			if err := b.upsert(ctx, tx, some); err != nil {
				return err
			}
		}
		var count int
		err := tx.QueryRowContext(ctx, `SELECT count(*) FROM corrections WHERE key_name = $1`, b.Key).Scan(&count)
		if err == nil && count > MostEntries {
			return ErrFull
		}
		return err
	})
}

// lastOfEach is needed because PostgreSQL won't change one row twice in a statement.
func lastOfEach(entries []Entry) (last []Entry) {
	seen := map[string]bool{}
	for _, entry := range slices.Backward(entries) {
		if !seen[entry.Digest] {
			seen[entry.Digest] = true
			last = append(last, entry)
		}
	}
	return last
}

func (b Book) upsert(ctx context.Context, tx *database.Tx, entries []Entry) error {
	args := []any{b.Key}
	var rows []string
	for _, entry := range entries {
		n := len(args)
		rows = append(rows, fmt.Sprintf("($1, $%d, $%d, $%d, $%d)", n+1, n+2, n+3, n+4))
		args = append(args, entry.Digest, entry.Address, entry.Lat, entry.Lon)
	}
	_, err := tx.ExecContext(ctx, `
		INSERT INTO corrections (key_name, digest, address, lat, lon) VALUES `+strings.Join(rows, ", ")+`
		ON CONFLICT (key_name, digest) DO UPDATE SET address = excluded.address, lat = excluded.lat, lon = excluded.lon`,
		args...)
	return err
}

// Find returns the entries that have any of some digests.
func (b Book) Find(ctx context.Context, digests []string) (found []Entry, err error) {
	for some := range slices.Chunk(digests, batch) {
		args := []any{b.Key}
		var places []string
		for _, digest := range some {
			args = append(args, digest)
			places = append(places, fmt.Sprint("$", len(args)))
		}
		entries, err := b.query(ctx, `digest IN (`+strings.Join(places, ", ")+`)`, args...)
		if err != nil {
			return nil, err
		}
		found = append(found, entries...)
	}
	return found, nil
}

// List returns up to limit entries, in the order of their addresses, from the first after a given one.
func (b Book) List(ctx context.Context, after string, limit int) ([]Entry, error) {
	return b.query(ctx, `address > $2 ORDER BY address LIMIT $3`, b.Key, after, limit)
}

func (b Book) query(ctx context.Context, condition string, args ...any) ([]Entry, error) {
	scan := func(row database.Row) (entry Entry, err error) {
		err = row.Scan(&entry.Address, &entry.Lat, &entry.Lon)
		return entry, err
	}
	query := `SELECT address, lat, lon FROM corrections WHERE key_name = $1 AND ` + condition
	return database.Collect(ctx, b.DB.Reader, scan, query, args...)
}

// Remove forgets an address. The error is database.ErrNotFound if the book lacks it.
func (b Book) Remove(ctx context.Context, address string) error {
	return b.DB.ChangeSome(ctx, `DELETE FROM corrections WHERE key_name = $1 AND digest = $2`, b.Key, Digest(address))
}
