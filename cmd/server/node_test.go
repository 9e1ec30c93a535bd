//go:build unix

package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/store"
)

// asServer makes the test binary run as the server, so that the tests have real processes without a build of their own.
const asServer = "TEST_AS_LASTLEG_SERVER"

// Signals that make a process of the test binary misbehave.
const (
	signalPanic = syscall.SIGUSR1
	signalHoard = syscall.SIGUSR2
)

func TestMain(m *testing.M) {
	if os.Getenv(asServer) == "" {
		os.Exit(storetest.Run(m))
	}
	faults := make(chan os.Signal, 1)
	signal.Notify(faults, signalPanic, signalHoard)
	go func() {
		if <-faults == signalPanic {
			panic("on purpose")
		}
		var hoard [][]byte
		for range 100 {
			hoard = append(hoard, slices.Repeat([]byte{1}, 4<<20))
		}
		<-faults
		panic(len(hoard))
	}()
	main()
}

// patience is how long a test waits for what should happen at once. Only a failing test uses it up.
const patience = 90 * time.Second

func eventually(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !happened(); time.Sleep(25 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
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

func wantText(t *testing.T, what, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("%s lacks %q: %.2000s", what, part, got)
		}
	}
}

// serverCommand passes the storage in the environment, which so gets tested too.
func serverCommand(where store.Config, args ...string) *exec.Cmd {
	command := exec.Command(cmp.Or(*released, must(os.Executable())), args...)
	command.Env = append(os.Environ(), asServer+"=1", "LASTLEG_DATA="+cmp.Or(where.Folder, os.DevNull), "LASTLEG_DATABASE_URL="+where.URL,
		"LASTLEG_LISTEN=127.0.0.1:0", "LASTLEG_WORKERS=1", "LASTLEG_TICK=50ms", "LASTLEG_SOLVER_NICE=0")
	storetest.DieWithParent(command, syscall.SIGKILL)
	return command
}

// admin runs a command that must succeed, and returns its output.
func admin(t *testing.T, where store.Config, args ...string) string {
	t.Helper()
	command := serverCommand(where, args...)
	var complaint strings.Builder
	command.Stderr = &complaint
	output, err := command.Output()
	if err != nil {
		t.Fatalf("server %v: %v\n%s", args, err, &complaint)
	}
	return strings.TrimSpace(string(output))
}

// refused runs a command that must fail, and returns what it said.
func refused(t *testing.T, where store.Config, args ...string) string {
	t.Helper()
	command := serverCommand(where, args...)
	timer := time.AfterFunc(patience, func() { _ = command.Process.Signal(syscall.SIGTERM) })
	defer timer.Stop()
	output, err := command.CombinedOutput()
	if err == nil {
		t.Fatalf("server %v succeeded:\n%s", args, output)
	}
	return string(output)
}

// entry is a line of a node's log.
type entry struct {
	Msg, URL, Status string
	JobID            string `json:"job_id"`
	PID, Attempt     int
	Resumed          bool
	text             string
}

// node is a running server, and a client of it.
type node struct {
	caller
	command *exec.Cmd
	exited  chan struct{}
	mutex   sync.Mutex
	log     []entry
}

func start(t *testing.T, where store.Config, flags ...string) *node {
	t.Helper()
	return launch(t, serverCommand(where, flags...))
}

func launch(t *testing.T, command *exec.Cmd) *node {
	t.Helper()
	n := &node{caller: caller{t: t}, command: command, exited: make(chan struct{})}
	lines := bufio.NewScanner(must(command.StderrPipe()))
	lines.Buffer(nil, 1<<20)
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		defer close(n.exited)
		for lines.Scan() {
			line := entry{text: lines.Text()}
			_ = json.Unmarshal(lines.Bytes(), &line)
			n.mutex.Lock()
			n.log = append(n.log, line)
			n.mutex.Unlock()
		}
		_ = command.Wait()
	}()
	t.Cleanup(func() {
		n.end(syscall.SIGKILL)
		if t.Failed() {
			for _, line := range n.log[max(0, len(n.log)-40):] {
				t.Logf("%d: %.600s", command.Process.Pid, line.text)
			}
		}
	})
	n.url = n.awaitLog("listening", "", 0).URL
	return n
}

// logged returns the lines whose message begins so, about one job or, with "", any.
func (n *node) logged(message, jobID string) []entry {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	return slices.DeleteFunc(slices.Clone(n.log), func(line entry) bool {
		return !strings.HasPrefix(line.Msg, message) || jobID != "" && line.JobID != jobID
	})
}

// awaitLog returns the line that logged will have at an index.
func (n *node) awaitLog(message, jobID string, index int) entry {
	n.t.Helper()
	eventually(n.t, "the log to say "+message, func() bool {
		select {
		case <-n.exited:
			return true
		default:
			return len(n.logged(message, jobID)) > index
		}
	})
	lines := n.logged(message, jobID)
	if len(lines) <= index {
		n.t.Fatalf("the server ended before it said %s", message)
	}
	return lines[index]
}

func (n *node) signal(signal syscall.Signal) { _ = n.command.Process.Signal(signal) }

// end signals the node, and returns its exit code.
func (n *node) end(signal syscall.Signal) int {
	n.signal(signal)
	<-n.exited
	return n.command.ProcessState.ExitCode()
}

// awaitExit returns when a solver has ended. Where nothing reaps orphans, it stays as a zombie.
func awaitExit(t *testing.T, pid int) {
	t.Helper()
	eventually(t, "the solver to end", func() bool {
		state, _ := os.ReadFile("/proc/" + jsonOf(pid) + "/stat")
		return syscall.Kill(pid, 0) != nil || strings.Contains(string(state), ") Z ")
	})
}
