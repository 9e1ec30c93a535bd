// Command notices prints the licences of everything that is built into the programs, which those licences ask a release
// to carry. Run it at the top of the repository, after npm ci. It fails if it finds no licence for some part.
package main

import (
	_ "embed" // for Swagger UI's licence
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// swaggerUI is kept here because the Go module that embeds Swagger UI leaves its licence out.
//
//go:embed swagger-ui.txt
var swaggerUI string

// parts holds, by each part's name, the folders in which its licences may be.
type parts map[string][]string

func main() {
	platform := flag.String("platform", "", "OS/ARCH, if the programs are for another than this")
	flag.Parse()
	if err := run(os.Stdout, *platform); err != nil {
		fmt.Fprintln(os.Stderr, "notices:", err)
		os.Exit(1)
	}
}

func run(out io.Writer, platform string) error {
	all := parts{}
	if err := all.addGo(platform); err != nil {
		return err
	}
	if err := all.addNPM(); err != nil {
		return err
	}
	heading := func(name string) { fmt.Fprintf(out, "%s\n%s\n\n", strings.Repeat("=", 100), name) }
	for _, name := range slices.Sorted(maps.Keys(all)) {
		texts, err := licencesIn(all[name])
		if err != nil {
			return err
		}
		if len(texts) == 0 {
			return fmt.Errorf("%s has no licence file", name)
		}
		heading(name)
		fmt.Fprintln(out, strings.Join(texts, "\n"))
	}
	heading("Swagger UI")
	_, err := io.WriteString(out, swaggerUI)
	return err
}

// addGo adds Go itself and every module that the programs import, down to the folders of the packages in use.
func (all parts) addGo(platform string) error {
	const format = `{{if .Standard}}Go	{{.Root}}	{{.Root}}{{else if not .Module.Main}}` +
		`{{.Module.Path}} {{.Module.Version}}	{{.Module.Dir}}	{{.Dir}}{{end}}`
	list := exec.Command("go", "list", "-deps", "-f", format, "./cmd/...")
	list.Stderr = os.Stderr
	if system, processor, given := strings.Cut(platform, "/"); given {
		list.Env = append(os.Environ(), "GOOS="+system, "GOARCH="+processor)
	}
	lines, err := list.Output()
	if err != nil {
		return fmt.Errorf("go list: %w", err)
	}
	for line := range strings.Lines(string(lines)) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		if len(fields) != 3 {
			continue
		}
		name, root := fields[0], fields[1]
		for folder := fields[2]; len(folder) >= len(root); folder = filepath.Dir(folder) {
			all[name] = append(all[name], folder)
		}
	}
	return nil
}

// addNPM adds the packages whose files are embedded, which are those that aren't only for development.
func (all parts) addNPM() error {
	text, err := os.ReadFile("package.json")
	if err != nil {
		return err
	}
	var manifest struct{ Dependencies map[string]string }
	if err := json.Unmarshal(text, &manifest); err != nil {
		return fmt.Errorf("package.json: %w", err)
	}
	for name, version := range manifest.Dependencies {
		all[name+" "+version] = []string{filepath.Join("node_modules", name)}
	}
	return nil
}

var licenceFile = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)|[-_.]licen[cs]e$`)

// licencesIn returns each different text once.
func licencesIn(folders []string) (texts []string, err error) {
	slices.Sort(folders)
	for _, folder := range slices.Compact(folders) {
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if entry.IsDir() || !licenceFile.MatchString(entry.Name()) || filepath.Ext(entry.Name()) == ".go" {
				continue
			}
			text, err := os.ReadFile(filepath.Join(folder, entry.Name()))
			if err != nil {
				return nil, err
			}
			if !slices.Contains(texts, string(text)) {
				texts = append(texts, string(text))
			}
		}
	}
	return texts, nil
}
