// Package valhallatest runs a real Valhalla for tests, from its makers' npm package.
package valhallatest

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// Start builds tiles from a PBF extract and serves them until the test ends. It returns the server's URL.
func Start(t testing.TB, extract string) string {
	t.Helper()
	_, thisFile, _, _ := runtime.Caller(0)
	home := filepath.Dir(thisFile)
	tool := filepath.Join(home, "node_modules", ".bin", "valhalla")
	if _, err := os.Stat(tool); err != nil {
		t.Skip("Valhalla is not installed: run npm ci in " + home)
	}
	run := func(args ...string) []byte {
		var complaints bytes.Buffer
		command := exec.Command(tool, args...)
		command.Stderr = &complaints
		output, err := command.Output()
		if err != nil {
			t.Fatalf("valhalla %s: %v\n%s%s", args[0], err, output, &complaints)
		}
		return output
	}
	folder := t.TempDir()
	config := filepath.Join(folder, "config.json")
	settings := run("build_config", "--mjolnir-tile-dir", filepath.Join(folder, "tiles"))
	if err := os.WriteFile(config, settings, 0o600); err != nil {
		t.Fatal(err)
	}
	run("build_tiles", "-c", config, extract)

	server := exec.Command("node", filepath.Join(home, "serve.mjs"), config)
	input, _ := server.StdinPipe() // Neither fails before Start.
	output, _ := server.StdoutPipe()
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = input.Close()
		_ = server.Wait()
	})
	for lines := bufio.NewScanner(output); lines.Scan(); {
		if address, found := strings.CutPrefix(lines.Text(), "listening on "); found {
			go func() { _, _ = io.Copy(io.Discard, output) }()
			return address
		}
	}
	t.Fatal("Valhalla didn't start")
	return ""
}
