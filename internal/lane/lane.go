// Package lane runs the work that a client waits for, such as reading a problem or judging a plan, in child processes
// that are kept warm. It is apart from the queue of solves, so a small request takes a millisecond however long that is.
//
// A process serves one call at a time, and is killed if the call's client leaves, or if it passes its time or memory.
// Tenants share the processes (turn.go), and one that keeps them busy gets them at low priority (pool.go).
package lane

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/lastleg/lastleg/internal/child"
)

// Argument is the one with which the lane runs this program. It must then call Serve.
const Argument = "work-for-parent"

// Config holds a lane's settings.
type Config struct {
	// Processes is how many calls run at once.
	Processes int
	// Memory caps one process, in bytes, and Timeout one call.
	Memory  int64
	Timeout time.Duration
	// Nice is how far below the server's is the priority of a tenant that keeps the lane busy.
	Nice int
	// Setup is given to each process when it starts.
	Setup child.Message
}

// Tenant is who makes a call.
type Tenant struct {
	Name string
	// Processes is how many of its calls may run at once, and Line how many more may wait.
	Processes, Line int
	// Alone says that there is nobody else, for whose sake its priority would be lowered.
	Alone bool
}

// Call is one piece of work.
type Call struct {
	Tenant  Tenant
	Request child.Message
	// MakeRoom hears of the size of what the process is about to send, and may refuse it. That ends the call.
	MakeRoom func(size int64) error
	// Answer replies to a question that the process asks on the way. An error ends the call.
	Answer func(question child.Message) (child.Message, error)
}

// Why a call may fail, beside the errors of its context and its own functions.
var (
	ErrLineFull    = errors.New("too many calls are waiting")
	ErrTimeout     = errors.New("the work took too long")
	ErrOutOfMemory = errors.New("the work took too much memory")
)

// Lane is safe for concurrent use.
type Lane struct {
	config Config

	mutex   sync.Mutex
	tenants map[string]*tenant
	running int
	// turns counts the calls that have been let in.
	turns  int64
	idle   []*process
	closed bool
}

// New starts a lane's first process. When ctx ends, processes are no longer kept once they are idle.
func New(ctx context.Context, config Config) (*Lane, error) {
	l := &Lane{config: config, tenants: map[string]*tenant{}}
	first, err := l.start()
	if err != nil {
		return nil, err
	}
	l.keep(first)
	go l.retireIdle(ctx)
	return l, nil
}

// Load returns how many calls are running, and how many are waiting for a process.
func (l *Lane) Load() (running, waiting int) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for _, t := range l.tenants {
		waiting += len(t.line)
	}
	return l.running, waiting
}

// Do waits for the tenant's turn, and returns the process's reply.
func (l *Lane) Do(ctx context.Context, call Call) (child.Message, error) {
	turn, err := l.awaitTurn(ctx, call.Tenant)
	if err != nil {
		return child.Message{}, err
	}
	defer l.endTurn(turn)
	p, err := l.take(turn.credit <= 0)
	if err != nil {
		return child.Message{}, err
	}
	reply, err := l.supervise(ctx, p, call, turn.credit)
	if err != nil {
		go l.warmUp()
		return child.Message{}, err
	}
	l.keep(p)
	return reply, nil
}
