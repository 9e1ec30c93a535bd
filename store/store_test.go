//go:build unix

package store_test

import (
	"errors"
	"os"
	"testing"
	"time"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/store"
	"github.com/lastleg/lastleg/store/storetest"
)

func TestMain(m *testing.M) { os.Exit(storetest.Run(m)) }

// fixture is a store whose helpers fail the test on any error.
type fixture struct {
	*store.Store
	t *testing.T
}

func open(t *testing.T, config store.Config) fixture {
	t.Helper()
	db, err := store.Open(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = db.Close() })
	return fixture{db, t}
}

func onEach(t *testing.T, test func(*testing.T, fixture)) {
	storetest.OnEach(t, func(t *testing.T, config store.Config) { test(t, open(t, config)) })
}

// must is for calls that fail only if the test is already lost.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func want[T comparable](t *testing.T, what string, got, wanted T) {
	t.Helper()
	if got != wanted {
		t.Errorf("%s: got %v, want %v", what, got, wanted)
	}
}

func wantError(t *testing.T, what string, got, wanted error) {
	t.Helper()
	if !errors.Is(got, wanted) {
		t.Fatalf("%s: got error %v, want %v", what, got, wanted)
	}
}

func submission(key, name string) store.Submission {
	return store.Submission{
		Key: key, Name: name, Variant: model.VariantStandard, Method: model.MethodSearch, Orders: 3, Budget: 10 * time.Second,
		Documents: store.Documents{store.Problem: []byte(`{"problem":1}`)}, Room: 1000, Share: 1,
	}
}

func (f fixture) submit(sub store.Submission) *store.Job {
	f.t.Helper()
	job, _, err := f.Submit(f.t.Context(), sub)
	wantError(f.t, "submit", err, nil)
	return job
}

// running submits a job and claims it.
func (f fixture) running(key string, lease time.Duration) *store.Job {
	return must(f.Claim(f.t.Context(), f.submit(submission(key, "")).ID, lease))
}

func (f fixture) reread(job *store.Job) *store.Job {
	return must(f.Job(f.t.Context(), job.Key, job.ID))
}

func (f fixture) document(job *store.Job, kind store.Kind) string {
	return string(must(f.Document(f.t.Context(), job, kind)))
}

func (f fixture) count(from string) (rows int) {
	f.t.Helper()
	wantError(f.t, "count", f.Writer().QueryRow(`SELECT count(*) FROM `+from).Scan(&rows), nil)
	return rows
}

// texts runs a query of one column.
func (f fixture) texts(query string, args ...any) (all []string) {
	rows := must(f.Writer().Query(query, args...))
	defer rows.Close()
	for rows.Next() {
		var text string
		wantError(f.t, "scan", rows.Scan(&text), nil)
		all = append(all, text)
	}
	wantError(f.t, "rows", rows.Err(), nil)
	return all
}

func plan(text string) store.Update {
	return store.Update{Progress: &model.Progress{Seconds: 1.5, Cost: 42}, Documents: store.Documents{store.Plan: []byte(text)}}
}
