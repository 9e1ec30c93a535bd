package store

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"github.com/lastleg/lastleg/model"
)

// ErrBadCursor means that a cursor is not one that List gave out.
var ErrBadCursor = errors.New("the cursor is not one that a listing gave")

// Filter selects a page of one key's jobs. An empty Status or Variant matches all.
type Filter struct {
	Key     string
	Status  Status
	Variant model.Variant
	// Cursor is the one that came with the page before.
	Cursor string
	Limit  int
}

// List returns jobs, newest first, and the cursor of the next page if there is one.
func (s *Store) List(ctx context.Context, filter Filter) (jobs []*Job, next string, err error) {
	query, args, err := filter.query()
	if err != nil {
		return nil, "", err
	}
	if jobs, err = collect(ctx, s.reader, scanJob, query, args...); err != nil || len(jobs) <= filter.Limit {
		return jobs, "", err
	}
	last := jobs[filter.Limit-1]
	return jobs[:filter.Limit], fmt.Sprintf("%d_%s", last.CreatedAt.UnixMilli(), last.ID), nil
}

func (f Filter) query() (query string, args []any, err error) {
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
