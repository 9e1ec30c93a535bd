// Package npm fetches the third-party files that a release embeds, for a program that was built without Node. They are
// pinned by their checksums, kept in the user's cache folder, and checked again whenever they are read.
package npm

import (
	"archive/tar"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/lastleg/lastleg/internal/redact"
)

// Package is some of the files of one version of an npm package.
type Package struct {
	Name, Version string
	// Files holds each one's SHA-256 in hex, by its path in the package.
	Files map[string]string
}

// Source says where packages come from. Its tags make it a command's flags.
type Source struct {
	Registry string `default:"https://registry.npmjs.org" env:"NPM_CONFIG_REGISTRY" placeholder:"URL" help:"The npm registry, or a mirror of it."`
	From     string `env:"-" type:"existingdir" placeholder:"DIR" help:"Without a network: a folder of the archives that npm pack writes."`
}

func (p Package) String() string { return p.Name + "@" + p.Version }

func (p Package) pathOf(file string) (string, error) {
	cache, err := os.UserCacheDir()
	return filepath.Join(cache, "lastleg", "npm", p.String(), filepath.FromSlash(file)), err
}

func (p Package) check(file string, content []byte) error {
	sum := sha256.Sum256(content)
	if found := hex.EncodeToString(sum[:]); found != p.Files[file] {
		return fmt.Errorf("%s of %s has the checksum %s, and not the pinned %s", file, p, found, p.Files[file])
	}
	return nil
}

// ReadFile returns an installed file. The error matches fs.ErrNotExist if it hasn't been installed.
func (p Package) ReadFile(file string) ([]byte, error) {
	location, err := p.pathOf(file)
	if err != nil {
		return nil, errors.Join(err, os.ErrNotExist)
	}
	content, err := os.ReadFile(location)
	if err != nil {
		return nil, err
	}
	return content, p.check(file, content)
}

// Installed reports whether all the files are there and sound.
func (p Package) Installed() bool {
	for file := range p.Files {
		if _, err := p.ReadFile(file); err != nil {
			return false
		}
	}
	return true
}

const (
	downloadTimeout = 10 * time.Minute
	// mostUnpacked bounds an archive, which can't be trusted until its files are checked.
	mostUnpacked = 128 << 20
)

// Install fetches the packages that aren't installed yet, and says of each where it is.
func Install(ctx context.Context, source Source, report io.Writer, packages ...Package) error {
	ctx, cancel := context.WithTimeout(ctx, downloadTimeout)
	defer cancel()
	for _, p := range packages {
		folder, err := p.pathOf("")
		if err == nil && !p.Installed() {
			err = p.install(ctx, source)
		}
		if err != nil {
			return fmt.Errorf("install %s: %s", p, redact.Text(err.Error()))
		}
		fmt.Fprintf(report, "%s is in %s\n", p, folder)
	}
	return nil
}

func (p Package) install(ctx context.Context, source Source) error {
	archive, err := p.open(ctx, source)
	if err != nil {
		return err
	}
	defer archive.Close()
	files, err := p.unpack(archive)
	if err != nil {
		return err
	}
	for file, content := range files {
		if err := p.save(file, content); err != nil {
			return err
		}
	}
	return nil
}

func (p Package) open(ctx context.Context, source Source) (io.ReadCloser, error) {
	ending := "-" + p.Version + ".tgz"
	if source.From != "" {
		return os.Open(filepath.Join(source.From, strings.NewReplacer("@", "", "/", "-").Replace(p.Name)+ending))
	}
	address := strings.TrimSuffix(source.Registry, "/") + "/" + p.Name + "/-/" + path.Base(p.Name) + ending
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	if response.StatusCode != http.StatusOK {
		return nil, errors.Join(fmt.Errorf("%s answered %s", address, response.Status), response.Body.Close())
	}
	return response.Body, nil
}

// unpack returns the pinned files, once all of them have been found and checked.
func (p Package) unpack(archive io.Reader) (map[string][]byte, error) {
	unzipped, err := gzip.NewReader(archive)
	if err != nil {
		return nil, fmt.Errorf("read the archive: %w", err)
	}
	entries := tar.NewReader(io.LimitReader(unzipped, mostUnpacked))
	files := map[string][]byte{}
	for len(files) < len(p.Files) {
		entry, err := entries.Next()
		if errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("the archive lacks one of %v", slices.Sorted(maps.Keys(p.Files)))
		} else if err != nil {
			return nil, fmt.Errorf("read the archive: %w", err)
		}
		_, file, _ := strings.Cut(entry.Name, "/")
		if p.Files[file] == "" {
			continue
		}
		files[file], err = io.ReadAll(entries)
		if err != nil {
			return nil, fmt.Errorf("read the archive: %w", err)
		}
		if err := p.check(file, files[file]); err != nil {
			return nil, err
		}
	}
	return files, nil
}

// save needn't be atomic: a file that is cut short fails its check, and is fetched again.
func (p Package) save(file string, content []byte) error {
	location, err := p.pathOf(file)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(location), 0o755); err != nil {
		return err
	}
	return os.WriteFile(location, content, 0o644)
}
