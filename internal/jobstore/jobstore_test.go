//go:build unix

package jobstore_test

import (
	"errors"
	"os"
	"testing"
	"time"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/store"
)

func TestMain(m *testing.M) { os.Exit(storetest.Run(m)) }

// fixture is a store whose helpers fail the test on any error.
type fixture struct {
	*jobstore.Store
	data *store.Store
	t    *testing.T
}

func open(t *testing.T, config store.Config) fixture {
	t.Helper()
	db, err := store.Open(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = db.Close() })
	return fixture{must(jobstore.New(db.Database(), func(*jobstore.Job) {})), db, t}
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

func owner(key string) jobstore.Owner { return jobstore.Owner{Key: key, Room: 1000, Share: 1} }

func named(name string) jobstore.Submission {
	return must(jobstore.NewSubmission(&model.Problem{Name: name}, nil, ""))
}

func (f fixture) submit(owner jobstore.Owner, sub jobstore.Submission) *jobstore.Job {
	f.t.Helper()
	job, _, err := f.Submit(f.t.Context(), owner, sub)
	wantError(f.t, "submit", err, nil)
	return job
}

// queued submits a job without a key or a name.
func (f fixture) queued() *jobstore.Job { return f.submit(owner(""), named("")) }

func (f fixture) claim(id string, length time.Duration) jobstore.Lease {
	f.t.Helper()
	_, lease, err := f.Claim(f.t.Context(), id, length)
	wantError(f.t, "claim", err, nil)
	return lease
}

func (f fixture) running(length time.Duration) jobstore.Lease { return f.claim(f.queued().ID, length) }

func (f fixture) reread(id string) *jobstore.Job { return must(f.Job(f.t.Context(), "", id)) }

func (f fixture) document(id string, kind jobstore.Kind) string {
	return string(must(must(f.Document(f.t.Context(), id, kind)).Unpack()))
}

func (f fixture) count(from string) (rows int) {
	f.t.Helper()
	wantError(f.t, "count", f.data.Database().Writer.QueryRow(`SELECT count(*) FROM `+from).Scan(&rows), nil)
	return rows
}

// texts runs a query of one column.
func (f fixture) texts(query string, args ...any) (all []string) {
	rows := must(f.data.Database().Writer.Query(query, args...))
	defer rows.Close()
	for rows.Next() {
		var text string
		wantError(f.t, "scan", rows.Scan(&text), nil)
		all = append(all, text)
	}
	wantError(f.t, "rows", rows.Err(), nil)
	return all
}

func plan(text string) jobstore.Update {
	return jobstore.Update{
		Progress: &model.Progress{Seconds: 1.5, Cost: 42}, Plan: jobstore.Pack([]byte(text)), Summary: &jobstore.PlanSummary{Cost: 43},
	}
}
