package jobs

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/store"
)

// process is a running child. It keeps only the latest of what the child reports, so a slow database never holds up
// the search.
type process struct {
	command *exec.Cmd
	// stop asks for the best plan now.
	stop func()
	// solving says when the time limit starts to run, and when it stops. Each happens at most once.
	solving chan bool
	// exited closes when the child has gone and all that it said is read.
	exited     chan struct{}
	overMemory atomic.Bool

	mutex   sync.Mutex // guards pending
	pending store.Update

	// These may be read once exited is closed.
	verdict *verdict
	stderr  head
}

// memoryInterval is how often a child's memory is measured against its cap.
const memoryInterval = 50 * time.Millisecond

// input is everything that a child starts from.
type input struct {
	order                             order
	problem, travel, warnings, resume []byte
}

func startProcess(in input, nice int) (*process, error) {
	program, err := ownProgram()
	if err != nil {
		return nil, err
	}
	p := &process{command: exec.Command(program, ChildArgument), solving: make(chan bool, 2), exited: make(chan struct{})}
	p.command.Args[0] = os.Args[0]
	p.command.Stderr = &p.stderr
	p.command.SysProcAttr = childAttributes(nice)
	stdin, err := p.command.StdinPipe()
	if err != nil {
		return nil, err
	}
	stdout, err := p.command.StdoutPipe()
	if err != nil {
		return nil, err
	}

	started := make(chan error)
	go func() {
		// Linux kills the child when the thread that started it ends, so this goroutine keeps that thread.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := p.command.Start()
		started <- err
		if err != nil {
			return
		}
		if err := p.listen(bufio.NewReader(stdout)); err != nil {
			p.kill()
		}
		_ = p.command.Wait() // ProcessState says how it ended
		close(p.exited)
	}()
	if err := <-started; err != nil {
		return nil, fmt.Errorf("start the solver: %w", err)
	}
	lowerPriority(p.command.Process.Pid, nice)
	go p.capMemory(in.order.Memory)

	stopping := make(chan struct{})
	p.stop = sync.OnceFunc(func() { close(stopping) })
	go func() {
		// A write fails only if the child has gone, which its exit will tell.
		_ = writeJSONFrame(stdin, frameOrder, in.order)
		_ = writeFrame(stdin, frameProblem, in.problem)
		_ = writeFrame(stdin, frameTravel, in.travel)
		_ = writeFrame(stdin, frameWarnings, in.warnings)
		_ = writeFrame(stdin, frameResume, in.resume)
		in = input{}
		select {
		case <-stopping:
			_ = writeFrame(stdin, frameStop, nil)
		case <-p.exited:
		}
	}()
	return p, nil
}

func (p *process) kill() { _ = p.command.Process.Kill() }

// listen reads the child's reports until its output ends.
func (p *process) listen(stdout io.Reader) error {
	for {
		kind, body, err := readFrame(stdout)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch kind {
		case frameSolving, frameFetching:
			p.solving <- kind == frameSolving
		case frameProgress:
			progress := new(model.Progress)
			if err = json.Unmarshal(body, progress); err == nil {
				p.keep(store.Update{Progress: progress})
			}
		case framePlan:
			p.keep(store.Update{Documents: store.Documents{store.Plan: body}})
		case frameResolved:
			p.keep(store.Update{Documents: store.Documents{store.Resolved: body}})
		case frameVerdict:
			err = json.Unmarshal(body, &p.verdict)
		default:
			err = fmt.Errorf("unknown frame %q", kind)
		}
		if err != nil {
			return err
		}
	}
}

func (p *process) keep(news store.Update) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.pending.Merge(news)
}

// news returns what the child has reported since the last call.
func (p *process) news() store.Update {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	news := p.pending
	p.pending = store.Update{}
	return news
}

// crash explains an exit without a verdict.
func (p *process) crash(memory int64) *store.Failure {
	firstLine, _, _ := strings.Cut(strings.TrimSpace(p.stderr.String()), "\n")
	if p.overMemory.Load() || p.command.ProcessState.ExitCode() == exitOutOfMemory || strings.Contains(firstLine, "out of memory") {
		return &store.Failure{
			Code:    codeOutOfMemory,
			Message: fmt.Sprintf("the solver ran out of memory (the server's --solver-memory is %d MiB)", memory>>20),
		}
	}
	message := fmt.Sprintf("the solver died (%v)", p.command.ProcessState)
	if firstLine != "" {
		message += ": " + firstLine
	}
	return &store.Failure{Code: codeSolverCrashed, Message: message}
}

// head keeps the beginning of what is written to it, which is where a panic names its cause.
type head struct{ kept bytes.Buffer }

const headSize = 8 << 10

func (h *head) Write(data []byte) (int, error) {
	h.kept.Write(data[:min(len(data), headSize-h.kept.Len())])
	return len(data), nil
}

func (h *head) String() string { return h.kept.String() }
