// Package child runs this same program again, under a cap on its memory, and exchanges messages with it. Whatever a
// user's input can make slow or large runs so, and can cost no more than that process.
package child

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// The exit codes of a child, beside 2 for a panic.
const (
	exitOrphaned    = 3
	exitOutOfMemory = 4
)

// memoryInterval is how often a child's memory is measured against its cap.
const memoryInterval = 50 * time.Millisecond

// Options say how to start a child.
type Options struct {
	// Argument is the only one that the child gets, and tells it what it is for.
	Argument string
	// Nice is how far below the server's its priority is.
	Nice int
	// HeadStart is how long it keeps the server's priority first, so that short work isn't held up by long.
	HeadStart time.Duration
	// Memory caps it, in bytes.
	Memory int64
}

// Process is a running child. Its parent must Close it.
type Process struct {
	// In and Out carry messages to and from it. Once it has gone, they fail.
	In  io.Writer
	Out io.Reader
	// Exited closes when it has gone.
	Exited <-chan struct{}

	command    *exec.Cmd
	stdout     *os.File
	stderr     head
	overMemory atomic.Bool
	// nice is how far its priority has been lowered.
	nice     int
	lowering sync.Mutex
}

// Start starts a child.
func Start(options Options) (*Process, error) {
	program, err := ownProgram()
	if err != nil {
		return nil, err
	}
	// The pipe is ours, since Wait would close the command's own before the child's last words are read.
	stdout, childsEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childsEnd.Close()
	exited := make(chan struct{})
	p := &Process{Out: bufio.NewReader(stdout), Exited: exited, command: exec.Command(program, options.Argument), stdout: stdout}
	p.command.Args[0] = os.Args[0]
	p.command.Stdout = childsEnd
	p.command.Stderr = &p.stderr
	p.command.SysProcAttr = childAttributes(options.Nice)
	p.In, err = p.command.StdinPipe()
	if err == nil {
		err = p.launch(exited)
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("start a child process: %w", err), stdout.Close())
	}
	if options.HeadStart > 0 {
		p.Lower(0)
		time.AfterFunc(options.HeadStart, func() { p.Lower(options.Nice) })
	} else {
		p.Lower(options.Nice)
	}
	go p.capMemory(options.Memory)
	return p, nil
}

func (p *Process) launch(exited chan<- struct{}) error {
	started := make(chan error)
	go func() {
		// Linux kills the child when the thread that started it ends, so this goroutine keeps that thread.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := p.command.Start()
		started <- err
		if err == nil {
			_ = p.command.Wait() // ProcessState says how it ended
			close(exited)
		}
	}()
	return <-started
}

// ID returns the process's number.
func (p *Process) ID() int { return p.command.Process.Pid }

// Lower sets the priority so far below the server's. It can't be raised again, and on Windows stays as it began.
func (p *Process) Lower(nice int) {
	p.lowering.Lock()
	defer p.lowering.Unlock()
	select {
	case <-p.Exited: // Its number may be another's by now.
	default:
		p.nice = max(p.nice, nice)
		lowerPriority(p.ID(), p.nice)
	}
}

// Kill ends the child at once. What it had sent can still be read.
func (p *Process) Kill() { _ = p.command.Process.Kill() }

// Close kills the child, and returns when it has gone.
func (p *Process) Close() {
	p.Kill()
	<-p.Exited
	_ = p.stdout.Close()
}

// Death is how a child ended.
type Death struct {
	OutOfMemory bool
	// Cause is the exit status and the first line of Stderr, which is the beginning of what the child printed.
	Cause, Stderr string
}

// Death may be called once the child has exited.
func (p *Process) Death() Death {
	death := Death{Cause: p.command.ProcessState.String(), Stderr: p.stderr.kept.String()}
	firstLine, _, _ := strings.Cut(strings.TrimSpace(death.Stderr), "\n")
	if firstLine != "" {
		death.Cause += ": " + firstLine
	}
	death.OutOfMemory = p.overMemory.Load() || p.command.ProcessState.ExitCode() == exitOutOfMemory ||
		strings.Contains(firstLine, "out of memory")
	return death
}

// head keeps the beginning of what is written to it, which is where a panic names its cause.
type head struct{ kept bytes.Buffer }

const headSize = 8 << 10

func (h *head) Write(data []byte) (int, error) {
	h.kept.Write(data[:min(len(data), headSize-h.kept.Len())])
	return len(data), nil
}

// Connect is the child's side: it returns the parent's messages, and where to send its own. The process ends as soon
// as its input does, which means that the parent is dead.
func Connect() (in <-chan Message, out io.Writer) {
	out = os.Stdout
	os.Stdout = os.Stderr // whatever a library prints must not be taken for a message
	messages := make(chan Message, 1)
	go func() {
		stdin := bufio.NewReader(os.Stdin)
		for {
			message, err := Receive(stdin, nil)
			if err != nil {
				os.Exit(exitOrphaned)
			}
			messages <- message
		}
	}()
	return messages, out
}

// KeepWithin tells the child its cap. The collector works harder as that nears, so that only live data can pass it.
func KeepWithin(memory int64) {
	debug.SetMemoryLimit(memory / 10 * 8)
	capOwnMemory(memory)
}
