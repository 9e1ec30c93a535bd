package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
)

// docs/contributing.md says how the examples of the docs are marked and run.

const documentedAddress = "127.0.0.1:8080"

var (
	fencedBlock = regexp.MustCompile("(?ms)^ *```([^\n]*)\n(.*?)^ *```$")
	inlineCode  = regexp.MustCompile("`[^`\n]*`")
	link        = regexp.MustCompile(`\]\(([^)#:\s]+)(?:#[^)]*)?\)`)
	// shownCommand finds our program at the beginning of a line or after a pipe, up to the shell's next operator.
	shownCommand = regexp.MustCompile(`(?m)(?:^|\|) *(?:bin/)?lastleg ((?:"[^"]*"|'[^']*'|[^|;&<>#\n])*)`)
)

func TestDocs(t *testing.T) {
	for _, pattern := range []string{"*.md", "docs/*.md", "examples/*.md", "deploy/*.md"} {
		for _, path := range must(filepath.Glob(filepath.Join(root, pattern))) {
			t.Run(strings.TrimSuffix(filepath.Base(path), ".md"), func(t *testing.T) {
				t.Parallel()
				checkPage(t, path)
			})
		}
	}
}

func checkPage(t *testing.T, path string) {
	text := strings.ReplaceAll(string(must(os.ReadFile(path))), "\r\n", "\n")
	prose := inlineCode.ReplaceAllString(fencedBlock.ReplaceAllString(text, ""), "")
	for _, match := range link.FindAllStringSubmatch(prose, -1) {
		if _, err := os.Stat(filepath.Join(filepath.Dir(path), match[1])); err != nil {
			t.Errorf("a link leads nowhere: %s", match[1])
		}
	}

	var steps []step
	for _, block := range fencedBlock.FindAllStringSubmatch(text, -1) {
		info, body := append(strings.Fields(block[1]), "", "", ""), block[2]
		switch {
		case info[0] == "console":
			steps = append(steps, consoleSteps(body)...)
		case info[0] == "sh":
			checkFlagsExist(t, body)
		case info[1] == "problem":
			lastleg(t, body, append([]string{"solve", "-", "--time-limit=1m"}, brief...)...).expect(t, 0)
		}
		if (info[1] == "problem" || info[1] == "file") && info[2] != "" {
			steps = append(steps, step{command: fmt.Sprintf("cat >%s <<'END OF FILE'\n%sEND OF FILE", info[2], body)})
		}
	}
	if len(steps) > 0 {
		runSteps(t, steps)
	}
}

func checkFlagsExist(t *testing.T, script string) {
	for _, match := range shownCommand.FindAllStringSubmatch(strings.ReplaceAll(script, "\\\n", " "), -1) {
		if traced := must(kong.Trace(must(newParser(&commandLine{})), splitWords(match[1]))); traced.Error != nil {
			t.Errorf("lastleg %s: %v", match[1], traced.Error)
		}
	}
}

// step is a command, with the lines that the page shows of its output.
type step struct {
	command string
	shown   []string
}

func consoleSteps(block string) []step {
	var steps []step
	for line := range strings.Lines(strings.ReplaceAll(block, "\\\n", " ")) {
		if command, ok := strings.CutPrefix(strings.TrimSpace(line), "$ "); ok {
			steps = append(steps, step{command: command})
		} else if len(steps) > 0 && strings.TrimSpace(line) != "" {
			steps[len(steps)-1].shown = append(steps[len(steps)-1].shown, line)
		}
	}
	return steps
}

// runSteps runs a page's commands in one shell, so that files and variables last.
func runSteps(t *testing.T, steps []step) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no shell")
	}
	outputs := t.TempDir()
	var lines strings.Builder
	for i, s := range steps {
		for _, tool := range []string{"curl", "jq"} {
			if _, err := exec.LookPath(tool); err != nil && strings.Contains(s.command, tool+" ") {
				t.Skip(tool + " is not installed")
			}
		}
		fmt.Fprintf(&lines, "{ %s\n} >'%s/%d' 2>&1 || exit\n", s.command, outputs, i)
	}
	script, address := lines.String(), documentedAddress
	if strings.Contains(script, "localhost:8080") {
		t.Fatal("write the server's address as " + documentedAddress)
	} else if strings.Contains(script, documentedAddress) {
		address = startServer(t, "--workers=1")
	}

	shell := exec.CommandContext(t.Context(), "sh", "-c", strings.ReplaceAll(script, documentedAddress, address))
	shell.Dir = scratchCheckout(t)
	shell.Env = append(os.Environ(), "PATH="+programs+string(os.PathListSeparator)+os.Getenv("PATH"))
	shellOutput, shellErr := shell.CombinedOutput()

	for i, s := range steps {
		output, err := os.ReadFile(filepath.Join(outputs, fmt.Sprint(i)))
		if _, next := os.Stat(filepath.Join(outputs, fmt.Sprint(i+1))); err != nil || shellErr != nil && next != nil {
			t.Fatalf("$ %s\n%v\n%s%s", s.command, shellErr, output, shellOutput)
		}
		got := strings.ReplaceAll(singleSpaced(string(output)), address, documentedAddress)
		for _, line := range s.shown {
			pattern := strings.ReplaceAll(regexp.QuoteMeta(singleSpaced(line)), `\.\.\.`, ".*")
			if !regexp.MustCompile(pattern).MatchString(got) {
				t.Errorf("$ %s\nlacks the line\n%sin\n%.3000s", s.command, line, output)
			}
		}
	}
}

// scratchCheckout returns a folder with bin/ and the examples, whose searches are cut short for a server's sake.
func scratchCheckout(t *testing.T) string {
	folder := t.TempDir()
	if err := errors.Join(os.CopyFS(filepath.Join(folder, "examples"), os.DirFS(root+"/examples")), os.Symlink(programs, filepath.Join(folder, "bin"))); err != nil {
		t.Fatal(err)
	}
	for _, path := range must(filepath.Glob(filepath.Join(folder, "examples", "*.json"))) {
		problem := decoded[map[string]any](t, string(must(os.ReadFile(path))))
		options, _ := problem["options"].(map[string]any)
		if options == nil {
			options = map[string]any{}
		}
		options["max_iterations"], problem["options"] = 200, options
		if err := os.WriteFile(path, must(json.Marshal(problem)), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}
