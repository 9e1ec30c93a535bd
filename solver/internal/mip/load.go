package mip

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"time"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/experimental"
)

//go:embed all:assets
var assets embed.FS

const (
	binaryFile = "assets/highs.wasm"
	namesFile  = "assets/names.json"
)

// ErrUnavailable means that the program was built without HiGHS.
var ErrUnavailable = errors.New("this method needs the HiGHS solver, which a plain `go install` or `go build` leaves " +
	"out: clone the repository and run `make build`, which fetches it with npm, or use the method \"search\"")

// Available returns ErrUnavailable if the program was built without HiGHS. It compiles nothing.
func Available() error { return availableIn(assets) }

func availableIn(files fs.FS) error {
	for _, name := range []string{binaryFile, namesFile} {
		if _, err := fs.Stat(files, name); err != nil {
			return ErrUnavailable
		}
	}
	return nil
}

// Load compiles HiGHS, once a process, and returns how long this call waited for that: time that is not to be counted
// against a time limit. The machine code is kept in the user's cache folder, if there is one, for later processes.
func Load() (time.Duration, error) {
	began := time.Now()
	_, err := sharedLibrary()
	return time.Since(began), err
}

// library is HiGHS compiled, from which instances are made.
type library struct {
	runtime wazero.Runtime
	module  wazero.CompiledModule
	names   nameTable
}

// nameTable undoes the minifying of the module's names. assets.mjs writes it.
type nameTable struct {
	Initializer string            `json:"initializer"`
	Exports     map[string]string `json:"exports"`
	Imports     map[string]string `json:"imports"`
}

var sharedLibrary = sync.OnceValues(func() (*library, error) {
	if err := Available(); err != nil {
		return nil, err
	}
	// The cache only saves time, so one that is unwritable or damaged is passed over.
	if cache, err := openCache(); err == nil {
		if compiled, err := compile(wazero.NewRuntimeConfig().WithCompilationCache(cache)); err == nil {
			return compiled, nil
		}
	}
	return compile(wazero.NewRuntimeConfig())
})

func openCache() (wazero.CompilationCache, error) {
	folder, err := os.UserCacheDir()
	if err != nil {
		return nil, err
	}
	return wazero.NewCompilationCacheWithDir(filepath.Join(folder, "lastleg"))
}

// compile leaves out WithCloseOnContextDone, which slows the simplex several times over: see instance.now instead.
func compile(config wazero.RuntimeConfig) (*library, error) {
	binary, binaryErr := assets.ReadFile(binaryFile)
	table, tableErr := assets.ReadFile(namesFile)
	compiled := &library{}
	if err := errors.Join(binaryErr, tableErr, json.Unmarshal(table, &compiled.names)); err != nil {
		return nil, fmt.Errorf("reading HiGHS: %w", err)
	}
	ctx := experimental.WithCompilationWorkers(context.Background(), runtime.GOMAXPROCS(0))
	compiled.runtime = wazero.NewRuntimeWithConfig(ctx, config)
	var err error
	if compiled.module, err = compiled.runtime.CompileModule(ctx, binary); err == nil {
		err = compiled.provideImports(ctx)
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("compiling HiGHS: %w", err), compiled.runtime.Close(ctx))
	}
	return compiled, nil
}
