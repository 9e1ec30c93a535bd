//go:build unix

package store_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/store"
)

func TestMain(m *testing.M) { os.Exit(storetest.Run(m)) }

func open(t *testing.T, config store.Config) *store.Store {
	db := must(store.Open(t.Context(), config))
	t.Cleanup(func() { _ = db.Close() })
	return db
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

func TestALaterReleasesDatabaseIsRefused(t *testing.T) {
	storetest.OnEach(t, func(t *testing.T, config store.Config) {
		must(open(t, config).Database().Writer.Exec(`INSERT INTO schema_versions (version_id, is_applied) VALUES (9999, TRUE)`))
		if _, err := store.Open(t.Context(), config); err == nil || !strings.Contains(err.Error(), "schema version 9999") {
			t.Errorf("got %v", err)
		}
	})
}
