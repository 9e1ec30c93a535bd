package mip

import (
	"context"
	"errors"
	"fmt"

	"github.com/tetratelabs/wazero/api"
)

const (
	pageSize = 1 << 16
	// notImplemented is ENOSYS as WASI numbers it.
	notImplemented = 52
)

// hostFunction takes its arguments from the stack and leaves its result in the first place. A panic ends the instance.
type hostFunction func(in *instance, memory api.Memory, stack []uint64)

// hostFunctions stand in for the Emscripten runtime. HiGHS gets clocks and memory, but no files and no environment.
var hostFunctions = map[string]hostFunction{
	"clock_time_get": func(in *instance, memory api.Memory, stack []uint64) {
		memory.WriteUint64Le(uint32(stack[2]), uint64(in.now()))
		stack[0] = 0
	},
	"emscripten_get_now":     milliseconds,
	"emscripten_date_now":    milliseconds,
	"emscripten_resize_heap": resizeHeap,
	"environ_sizes_get": func(_ *instance, memory api.Memory, stack []uint64) {
		memory.WriteUint32Le(uint32(stack[0]), 0)
		memory.WriteUint32Le(uint32(stack[1]), 0)
		stack[0] = 0
	},
	"tzset_js": func(_ *instance, memory api.Memory, stack []uint64) {
		memory.WriteUint32Le(uint32(stack[0]), 0)
		memory.WriteUint32Le(uint32(stack[1]), 0)
		memory.WriteString(uint32(stack[2]), "UTC\x00")
		memory.WriteString(uint32(stack[3]), "UTC\x00")
	},
	"fd_write":                           discardOutput,
	"environ_get":                        returning(0),
	"setitimer_js":                       returning(0),
	"fd_close":                           returning(0),
	"fd_read":                            returning(notImplemented),
	"fd_seek":                            returning(notImplemented),
	"syscall_fcntl64":                    returning(-notImplemented),
	"syscall_ioctl":                      returning(-notImplemented),
	"syscall_openat":                     returning(-notImplemented),
	"emscripten_runtime_keepalive_clear": func(*instance, api.Memory, []uint64) {},
	"cxa_throw":                          fatal("it threw an exception"),
	"abort_js":                           fatal("it aborted"),
	"exit":                               fatal("it exited"),
	"proc_exit":                          fatal("it exited"),
}

type instanceKey struct{}

func (l *library) provideImports(ctx context.Context) error {
	imports := l.module.ImportedFunctions()
	moduleName, _, _ := imports[0].Import()
	builder := l.runtime.NewHostModuleBuilder(moduleName)
	for _, definition := range imports {
		_, short, _ := definition.Import()
		body, known := hostFunctions[l.names.Imports[short]]
		if !known {
			return fmt.Errorf("it imports the unknown function %q (%s)", l.names.Imports[short], short)
		}
		call := api.GoModuleFunc(func(ctx context.Context, caller api.Module, stack []uint64) {
			body(ctx.Value(instanceKey{}).(*instance), caller.Memory(), stack)
		})
		builder.NewFunctionBuilder().WithGoModuleFunction(call, definition.ParamTypes(),
			definition.ResultTypes()).Export(short)
	}
	_, err := builder.Instantiate(ctx)
	return err
}

func milliseconds(in *instance, _ api.Memory, stack []uint64) {
	stack[0] = api.EncodeF64(in.now().Seconds() * 1000)
}

// resizeHeap grows by a quarter at least, since every growth may copy the heap.
func resizeHeap(in *instance, memory api.Memory, stack []uint64) {
	wanted := int64(uint32(stack[0]))
	size := int64(memory.Size())
	if wanted > in.memoryLimit {
		panic(in.outOfMemory())
	}
	grown := min(max(wanted, size+size/4), in.memoryLimit)
	if _, ok := memory.Grow(uint32((grown - size + pageSize - 1) / pageSize)); !ok {
		panic(in.outOfMemory())
	}
	stack[0] = 1
}

// discardOutput reports every byte as written, or the C library would try again for ever.
func discardOutput(_ *instance, memory api.Memory, stack []uint64) {
	var written uint32
	for i := range uint32(stack[2]) {
		length, _ := memory.ReadUint32Le(uint32(stack[1]) + 8*i + 4)
		written += length
	}
	memory.WriteUint32Le(uint32(stack[3]), written)
	stack[0] = 0
}

func returning(code int32) hostFunction {
	return func(_ *instance, _ api.Memory, stack []uint64) { stack[0] = api.EncodeI32(code) }
}

func fatal(cause string) hostFunction {
	return func(*instance, api.Memory, []uint64) { panic(errors.New(cause)) }
}
