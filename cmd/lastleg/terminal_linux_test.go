package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

// openTerminal returns both ends of a pseudo-terminal.
func openTerminal(t *testing.T) (screen, program *os.File) {
	t.Helper()
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Skip("there are no pseudo-terminals:", err)
	}
	t.Cleanup(func() { screen.Close() })
	if err := unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0); err != nil {
		t.Fatal(err)
	}
	number := must(unix.IoctlGetInt(int(screen.Fd()), unix.TIOCGPTN))
	return screen, must(os.OpenFile(fmt.Sprintf("/dev/pts/%d", number), os.O_RDWR|unix.O_NOCTTY, 0))
}

func TestCtrlCOnATerminalPrintsTheBestPlanAsATable(t *testing.T) {
	screen, terminal := openTerminal(t)
	command := exec.CommandContext(t.Context(), filepath.Join(programs, "lastleg"), "solve", root+"/examples/city.json", "--time-limit=2m", "--threads=1")
	command.Env, command.Stdout, command.Stderr = append(os.Environ(), "UNCUT=1"), terminal, terminal
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	terminal.Close()

	shown := bufio.NewReader(screen)
	for frame := ""; !strings.Contains(frame, "Ctrl-C keeps this plan"); {
		var err error
		if frame, err = shown.ReadString('\r'); err != nil {
			t.Fatalf("no progress bar before %q: %v", frame, err)
		}
	}
	if err := command.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	rest, _ := io.ReadAll(shown) // A terminal's end reads as an error.
	_ = command.Wait()
	outcome{code: command.ProcessState.ExitCode(), stdout: string(rest)}.expect(t, 0, "Stopped early", "Routes driver stops", "standard plan")
}
