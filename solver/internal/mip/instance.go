package mip

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
)

// ErrMemory means that a model outgrew its memory limit. The model is of no further use.
var ErrMemory = errors.New("HiGHS ran out of memory")

// errOverdue ends an instance that goes on working after it was told to stop.
var errOverdue = errors.New("HiGHS was ended because it did not stop in time")

const (
	// endlessLimit is HiGHS's own time limit. It passes only when instance.now jumps.
	endlessLimit = 1e6 * time.Second
	// stoppingGrace is how long HiGHS may take to wind up. Some of its steps read the clock without heeding it.
	stoppingGrace = 2 * time.Second
	// maxJumps keeps the clock within the range of a time.Duration.
	maxJumps = 4000
)

// instance is one running copy of HiGHS with one solver object in it. After its first failure every call does nothing.
type instance struct {
	module      api.Module
	names       map[string]string
	functions   map[string]api.Function
	callContext context.Context
	solver      uint64
	temporaries []uint64
	memoryLimit int64
	err         error

	created   time.Time
	run       context.Context // of the solve under way, else nil
	stoppedAt time.Time       // when that solve was seen to be due, else zero
	jumps     int
}

func newInstance(memoryLimit int64) (*instance, error) {
	compiled, err := sharedLibrary()
	if err != nil {
		return nil, err
	}
	in := &instance{
		names:       compiled.names.Exports,
		functions:   map[string]api.Function{},
		memoryLimit: memoryLimit,
		created:     time.Now(),
	}
	in.callContext = context.WithValue(context.Background(), instanceKey{}, in)
	config := wazero.NewModuleConfig().WithName("").WithStartFunctions(compiled.names.Initializer)
	in.module, err = compiled.runtime.InstantiateModule(in.callContext, compiled.module, config)
	if err != nil {
		return nil, fmt.Errorf("starting HiGHS: %w", err)
	}
	in.solver = uint64(uint32(in.call("Highs_create")))
	return in, nil
}

func (in *instance) close() {
	in.fail(errors.New("the model is closed"))
	_ = in.module.Close(in.callContext) // It holds no files, so closing can't fail.
}

func (in *instance) fail(err error) {
	if in.err == nil {
		in.err = err
	}
}

func (in *instance) outOfMemory() error {
	return fmt.Errorf("%w: the model needs more than its limit of %d MB", ErrMemory, in.memoryLimit>>20)
}

// now is the clock that HiGHS sees. HiGHS reads it thousands of times a second, so a solve is stopped by moving it past
// the time limit.
func (in *instance) now() time.Duration {
	now := time.Now()
	if in.run != nil && in.stoppedAt.IsZero() && Due(in.run) {
		in.stoppedAt = now
	}
	if in.stoppedAt.IsZero() {
		return now.Sub(in.created)
	}
	if in.run != nil && now.Sub(in.stoppedAt) > stoppingGrace {
		panic(errOverdue)
	}
	// One jump is not enough: it may come before HiGHS has started the timer that it goes by.
	in.jumps = min(in.jumps+1, maxJumps)
	return now.Sub(in.created) + time.Duration(in.jumps)*2*endlessLimit
}

// Due reports whether ctx is cancelled or past its deadline. It doesn't wait for the context's timer, which can't fire
// while WebAssembly holds the only thread.
func Due(ctx context.Context) bool {
	deadline, bounded := ctx.Deadline()
	return ctx.Err() != nil || bounded && !time.Now().Before(deadline)
}

// call runs an exported function and returns its result, if it has one.
func (in *instance) call(name string, arguments ...uint64) uint64 {
	if in.err != nil {
		return 0
	}
	function, known := in.functions[name]
	if !known {
		function = in.module.ExportedFunction(in.names[name])
		if function == nil {
			in.fail(fmt.Errorf("HiGHS has no function %s", name))
			return 0
		}
		in.functions[name] = function
	}
	results, err := function.Call(in.callContext, arguments...)
	switch {
	case errors.Is(err, ErrMemory):
		in.fail(in.outOfMemory())
	case errors.Is(err, errOverdue):
		in.fail(errOverdue)
	case err != nil:
		in.fail(fmt.Errorf("HiGHS failed in %s: %w", name, err))
	case len(results) > 0:
		return results[0]
	}
	return 0
}

// try calls a method of the solver object, and reports whether it returned a status other than an error.
func (in *instance) try(name string, arguments ...uint64) bool {
	return int32(in.call(name, append([]uint64{in.solver}, arguments...)...)) >= 0 && in.err == nil
}

// do is try for a call that only a faulty model can make fail.
func (in *instance) do(name string, arguments ...uint64) {
	if !in.try(name, arguments...) {
		in.fail(fmt.Errorf("HiGHS refused the arguments of %s", name))
	}
}

// allocate returns the address of a block that lasts until release, and its bytes, which last until the next call.
func (in *instance) allocate(size int) (address uint64, bytes []byte) {
	if int64(size) < in.memoryLimit {
		address = uint64(uint32(in.call("malloc", uint64(max(size, 8)))))
	}
	if address == 0 {
		in.fail(in.outOfMemory())
		return 0, make([]byte, size)
	}
	in.temporaries = append(in.temporaries, address)
	return address, in.read(address, size)
}

func (in *instance) release() {
	for _, address := range in.temporaries {
		in.call("free", address)
	}
	in.temporaries = in.temporaries[:0]
}

func (in *instance) read(address uint64, size int) []byte {
	if in.err != nil {
		return make([]byte, size)
	}
	bytes, _ := in.module.Memory().Read(uint32(address), uint32(size))
	return bytes
}

func (in *instance) putFloats(values []float64) uint64 {
	address, bytes := in.allocate(8 * len(values))
	for i, value := range values {
		binary.LittleEndian.PutUint64(bytes[8*i:], math.Float64bits(value))
	}
	return address
}

func (in *instance) putInts(values []int) uint64 {
	address, bytes := in.allocate(4 * len(values))
	for i, value := range values {
		binary.LittleEndian.PutUint32(bytes[4*i:], uint32(value))
	}
	return address
}

func (in *instance) putString(text string) uint64 {
	address, bytes := in.allocate(len(text) + 1)
	copy(bytes, text+"\x00")
	return address
}

func (in *instance) getFloats(address uint64, count int) []float64 {
	values := make([]float64, count)
	bytes := in.read(address, 8*count)
	for i := range values {
		values[i] = math.Float64frombits(binary.LittleEndian.Uint64(bytes[8*i:]))
	}
	return values
}

// info returns the bytes of a figure of the last solve, or nil if HiGHS has none. kind is "Int", "Int64" or "Double".
func (in *instance) info(kind, name string) []byte {
	address, _ := in.allocate(8)
	if int32(in.call("Highs_get"+kind+"InfoValue", in.solver, in.putString(name), address)) != 0 {
		return nil
	}
	return in.read(address, 8)
}

// count returns a whole figure of the last solve, or -1 if there is none.
func (in *instance) count(kind, name string) int {
	bytes := in.info(kind, name)
	if bytes == nil {
		return -1
	}
	return int(int32(binary.LittleEndian.Uint32(bytes)))
}
