package store

import "database/sql"

// Writer lets tests see what the store keeps to itself.
func (s *Store) Writer() *sql.DB { return s.writer }

// Query returns the statement behind a listing.
func (f Filter) Query() (string, []any, error) { return f.query() }
