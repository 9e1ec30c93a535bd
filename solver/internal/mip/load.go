package mip

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"time"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/experimental"
)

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
	binary, names, err := readFiles()
	if err != nil {
		return nil, fmt.Errorf("reading HiGHS: %w", err)
	}
	compiled := &library{names: names}
	ctx := experimental.WithCompilationWorkers(context.Background(), runtime.GOMAXPROCS(0))
	compiled.runtime = wazero.NewRuntimeWithConfig(ctx, config)
	compiled.module, err = compiled.runtime.CompileModule(ctx, binary)
	if err == nil {
		err = compiled.provideImports(ctx)
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("compiling HiGHS: %w", err), compiled.runtime.Close(ctx))
	}
	return compiled, nil
}
