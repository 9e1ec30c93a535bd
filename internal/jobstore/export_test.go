package jobstore

import "github.com/lastleg/lastleg/internal/database"

// Query returns the statement behind a listing.
func (f Filter) Query(dialect database.Dialect) (string, []any, error) { return f.query(dialect) }
