//go:build unix

package storetest

import (
	"errors"
	"fmt"
	"sync"
	"testing"

	"github.com/lastleg/lastleg/store"
)

var shared struct {
	once   sync.Once
	server *Postgres
	err    error
}

// Run runs a package's tests, and then stops the server that they shared. It is for TestMain.
func Run(m *testing.M) int {
	code := m.Run()
	if shared.server != nil {
		shared.server.Close()
	} else if shared.err != nil {
		fmt.Println("The tests on PostgreSQL didn't run:", shared.err)
	}
	return code
}

// Shared returns the package's server, which it starts on first use. Without PostgreSQL it skips the test.
func Shared(t testing.TB) *Postgres {
	t.Helper()
	shared.once.Do(func() { shared.server, shared.err = StartPostgres(false) })
	if errors.Is(shared.err, ErrNotInstalled) {
		t.Skip(shared.err)
	} else if shared.err != nil {
		t.Fatal(shared.err)
	}
	return shared.server
}

// SQLite returns an empty data folder, with a name that a URL would have to escape.
func SQLite(t testing.TB) store.Config { return store.Config{Folder: t.TempDir() + "/my data #1?"} }

// PostgreSQL returns an empty database on the shared server.
func PostgreSQL(t testing.TB) store.Config {
	t.Helper()
	url, err := Shared(t).NewDatabase()
	if err != nil {
		t.Fatal(err)
	}
	return store.Config{URL: url, Connections: 8}
}

// OnEach runs a test on an empty database of each kind.
func OnEach(t *testing.T, test func(*testing.T, store.Config)) {
	t.Run("SQLite", func(t *testing.T) { test(t, SQLite(t)) })
	t.Run("PostgreSQL", func(t *testing.T) { test(t, PostgreSQL(t)) })
}
