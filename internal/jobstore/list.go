package jobstore

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/lastleg/lastleg/internal/database"
	"github.com/lastleg/lastleg/model"
)

// Filter selects a page of one key's jobs. A field that is left empty matches all.
type Filter struct {
	Key     string
	Status  Status
	Variant model.Variant
	// Name is a part of the name, in any letter case and with or without accents.
	Name string
	// Metadata must all be among the job's, exactly.
	Metadata map[string]string
	// CreatedFrom is inclusive, and CreatedBefore is not.
	CreatedFrom, CreatedBefore time.Time
	// Cursor is the one that came with the page before.
	Cursor string
	Limit  int
}

// List returns jobs, newest first, and the cursor of the next page if there is one.
func (s *Store) List(ctx context.Context, filter Filter) (jobs []*Job, next string, err error) {
	query, args, err := filter.query(s.db.Dialect)
	if err != nil {
		return nil, "", err
	}
	jobs, err = database.Collect(ctx, s.db.Reader, scanJob, query, args...)
	if err != nil || len(jobs) <= filter.Limit {
		return jobs, "", err
	}
	last := jobs[filter.Limit-1]
	return jobs[:filter.Limit], fmt.Sprintf("%d_%s", last.CreatedAt.UnixMilli(), last.ID), nil
}

func (f Filter) query(dialect database.Dialect) (query string, args []any, err error) {
	parameter := func(value any) string {
		args = append(args, value)
		return "$" + strconv.Itoa(len(args))
	}
	query = `SELECT ` + jobColumns + ` FROM jobs WHERE key_name = ` + parameter(f.Key)
	if f.Status != "" {
		query += ` AND status = ` + parameter(string(f.Status))
	}
	if f.Variant != "" {
		query += ` AND variant = ` + parameter(string(f.Variant))
	}
	if f.Name != "" {
		query += ` AND ` + dialect.Position + `(folded_name, ` + parameter(fold(f.Name)) + `) > 0`
	}
	for name, value := range f.Metadata {
		query += ` AND id IN (SELECT job_id FROM job_labels WHERE label = ` + parameter(labelOf(name, value)) + `)`
	}
	if !f.CreatedFrom.IsZero() {
		query += ` AND created_at >= ` + parameter(millisecondsUp(f.CreatedFrom))
	}
	if !f.CreatedBefore.IsZero() {
		query += ` AND created_at < ` + parameter(millisecondsUp(f.CreatedBefore))
	}
	if f.Cursor != "" {
		digits, id, _ := strings.Cut(f.Cursor, "_")
		created, err := strconv.ParseInt(digits, 10, 64)
		if err != nil || uuid.Validate(id) != nil {
			return "", nil, ErrBadCursor
		}
		query += ` AND (created_at, id) < (` + parameter(created) + `, ` + parameter(id) + `)`
	}
	query += ` ORDER BY created_at DESC, id DESC LIMIT ` + parameter(f.Limit+1)
	return query, args, nil
}

// millisecondsUp returns the first time that the database can hold which isn't before t.
func millisecondsUp(t time.Time) int64 { return t.Add(time.Millisecond - 1).UnixMilli() }
