package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
)

const root = "../.."

// brief cuts a search short, and makes it repeatable.
var brief = []string{"--max-iterations=200", "--threads=1"}

// programs is a folder in which this test binary goes by the name lastleg, beside the server once that is built.
var programs string

// TestMain lets the test binary stand in for the program, with every search cut short unless UNCUT is set.
func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == "lastleg" {
		if os.Getenv("UNCUT") == "" {
			os.Args = append(os.Args, cuts(os.Args[1:])...)
		}
		main()
	}
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "LASTLEG_") && name != "LASTLEG_TESTDATA" {
			_ = os.Unsetenv(name)
		}
	}
	programs = must(os.MkdirTemp("", "lastleg"))
	defer os.RemoveAll(programs)
	_ = os.Setenv("LASTLEG_MAP_DIR", filepath.Join(programs, "maps")) // and not the user's cache
	if err := os.Symlink(must(os.Executable()), filepath.Join(programs, "lastleg")); err != nil {
		fmt.Println("tests of the program as a process will fail:", err)
	}
	m.Run()
}

func cuts(args []string) []string {
	if len(args) == 0 || !slices.Contains([]string{"solve", "study", "bench"}, args[0]) {
		return nil
	}
	flags := slices.Concat(brief, []string{"--time-limit=2s"})
	if args[0] != "solve" {
		flags = append(flags, "--seeds=1")
	}
	return flags
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

type outcome struct {
	code           int
	stdout, stderr string
}

// lastleg runs the command line in this process.
func lastleg(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	code := run(t.Context(), args, console{in: strings.NewReader(stdin), out: &stdout, err: &stderr})
	return outcome{code, stdout.String(), stderr.String()}
}

// expect fails unless the command ended with this code and its output or errors hold each text, spaces aside.
func (o outcome) expect(t *testing.T, code int, texts ...string) outcome {
	t.Helper()
	if o.code != code {
		t.Fatalf("exit %d, want %d\n%.2000s\n%s", o.code, code, o.stdout, o.stderr)
	}
	for _, text := range texts {
		if !strings.Contains(singleSpaced(o.stdout+" "+o.stderr), singleSpaced(text)) {
			t.Errorf("the output lacks %q:\n%.2000s\n%s", text, o.stdout, o.stderr)
		}
	}
	return o
}

func singleSpaced(text string) string { return strings.Join(strings.Fields(text), " ") }

func decoded[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %.500s", err, text)
	}
	return value
}

func saved(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// publicData returns a path in the folder of public data, or skips the test.
func publicData(t *testing.T, path string) string {
	t.Helper()
	folder := os.Getenv("LASTLEG_TESTDATA")
	if folder == "" {
		t.Skip("LASTLEG_TESTDATA is unset")
	}
	return filepath.Join(folder, path)
}

var buildServer = sync.OnceValues(func() ([]byte, error) {
	return exec.CommandContext(context.Background(), "go", "build", "-o", programs, root+"/cmd/server").CombinedOutput()
})

// startServer runs the real server on loopback until the test ends, and returns its host and port.
func startServer(t *testing.T, flags ...string) string {
	t.Helper()
	if output, err := buildServer(); err != nil {
		t.Fatalf("building the server: %v\n%s", err, output)
	}
	server := exec.CommandContext(t.Context(), filepath.Join(programs, "server"),
		append([]string{"--listen=127.0.0.1:0", "--log-format=json", "--solver-nice=0", "--data=" + t.TempDir()}, flags...)...)
	log := must(server.StderrPipe())
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Wait() }) // The end of the test's context kills it.
	for lines := bufio.NewScanner(log); lines.Scan(); {
		if address := loopbackAddress.FindString(lines.Text()); address != "" {
			go func() { _, _ = io.Copy(io.Discard, log) }()
			return address
		}
		t.Log(lines.Text())
	}
	t.Fatal("the server ended without listening")
	return ""
}

var loopbackAddress = regexp.MustCompile(`127\.0\.0\.1:[1-9]\d*`)
