package npm_test

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/internal/npm"
)

// archiveOfHiGHS packs the files that npm has installed, with something added to each.
func archiveOfHiGHS(t *testing.T, added string) []byte {
	var archive bytes.Buffer
	zipped := gzip.NewWriter(&archive)
	entries := tar.NewWriter(zipped)
	for file := range npm.HiGHS.Files {
		content, err := os.ReadFile("../../node_modules/highs/" + file)
		if err != nil {
			t.Skip("run npm ci first: ", err)
		}
		content = append(content, added...)
		_ = entries.WriteHeader(&tar.Header{Name: "package/" + file, Size: int64(len(content))})
		_, _ = entries.Write(content)
	}
	if err := errors.Join(entries.Close(), zipped.Close()); err != nil {
		t.Fatal(err)
	}
	return archive.Bytes()
}

func TestOnlyThePinnedFilesAreInstalledAndRead(t *testing.T) {
	cache := t.TempDir()
	for _, variable := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(variable, cache)
	}
	sound := archiveOfHiGHS(t, "")
	name := "highs-" + npm.HiGHS.Version + ".tgz"
	archives := map[string][]byte{"/sound": sound, "/changed": archiveOfHiGHS(t, "\n"), "/cut": sound[:len(sound)/2]}
	registry := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		archive := archives[strings.TrimSuffix(r.URL.Path, "/highs/-/"+name)]
		if archive == nil {
			w.WriteHeader(http.StatusNotFound)
		}
		_, _ = w.Write(archive)
	}))
	defer registry.Close()
	mirror := strings.Replace(registry.URL, "://", "://user:hunter2@", 1)

	for path, complaint := range map[string]string{"/changed": "not the pinned", "/cut": "read the archive", "/none": "404"} {
		err := npm.Install(t.Context(), npm.Source{Registry: mirror + path}, io.Discard, npm.HiGHS)
		if err == nil || !strings.Contains(err.Error(), complaint) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: got %v", path, err)
		}
		if _, err := npm.HiGHS.ReadFile(npm.HiGHSModule); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("%s: afterwards got %v", path, err)
		}
	}

	var report strings.Builder
	if err := npm.Install(t.Context(), npm.Source{Registry: mirror + "/sound/"}, &report, npm.HiGHS); err != nil || !npm.HiGHS.Installed() {
		t.Fatalf("not installed: %v", err)
	}
	_, folder, _ := strings.Cut(strings.TrimSpace(report.String()), " is in ")
	err := errors.Join(os.Truncate(filepath.Join(folder, npm.HiGHSModule), 100), os.WriteFile(filepath.Join(cache, name), sound, 0o600))
	if err != nil || npm.HiGHS.Installed() {
		t.Fatalf("a damaged file counts as installed: %v", err)
	}
	if err := npm.Install(t.Context(), npm.Source{From: cache}, io.Discard, npm.HiGHS); err != nil || !npm.HiGHS.Installed() {
		t.Errorf("not mended from a folder: %v", err)
	}
}
