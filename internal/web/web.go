// Package web serves the page for planning: plain ES modules that use only the public API.
//
// The page is at /, and its files are under /page/. Leaflet is among them only if `npm run assets` ran before the
// build; without it the map stands still, and says why.
package web

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"sync"
	"time"

	"github.com/lastleg/lastleg/internal/formats/sheet"
)

//go:embed static
var static embed.FS

// contentTypes doesn't come from the system, whose own list can give scripts a type that browsers refuse.
var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".json": "application/json",
	".svg":  "image/svg+xml",
	".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

// Config holds the operator's choices.
type Config struct {
	// Tiles is the map's background. The zero value leaves it plain.
	Tiles Tiles
	// Attribution is the text that credits the tiles.
	Attribution string
}

// New returns the handler of / and of everything under /page/.
func New(config Config) http.Handler {
	policy := strings.Join([]string{
		"default-src 'none'", "script-src 'self'", "style-src 'self'", "connect-src 'self'",
		strings.TrimSpace("img-src 'self' data: " + config.Tiles.origin),
		"base-uri 'none'", "form-action 'none'", "frame-ancestors 'none'",
		"require-trusted-types-for 'script'", "trusted-types default",
	}, "; ")
	// A node that nobody browses never reads the examples.
	load := sync.OnceValues(func() (map[string][]byte, error) { return gather(config) })

	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", policy)
		w.Header().Set("Referrer-Policy", "strict-origin")
		files, err := load()
		if err != nil {
			http.Error(w, "The page can't be put together: "+err.Error(), http.StatusInternalServerError)
			return
		}
		body, found := files[r.URL.Path]
		if !found {
			http.Error(w, "There is nothing here. The page is at /, and /docs lists the API's routes.", http.StatusNotFound)
			return
		}
		extension := path.Ext(r.URL.Path)
		if r.URL.Path == "/" {
			extension = ".html"
		}
		w.Header().Set("Content-Type", contentTypes[extension])
		w.Header().Set("Cache-Control", "no-cache")
		w.Header().Set("ETag", fmt.Sprintf(`"%.12x"`, sha256.Sum256(body)))
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(body))
	})
}

// settings is what the page reads before it shows anything.
type settings struct {
	Tiles       string    `json:"tiles"`
	Attribution string    `json:"attribution"`
	Leaflet     bool      `json:"leaflet"`
	Examples    []example `json:"examples"`
}

// gather returns every file by its path.
func gather(config Config) (map[string][]byte, error) {
	files := map[string][]byte{}
	err := fs.WalkDir(static, "static", func(name string, _ fs.DirEntry, err error) error {
		if err == nil && contentTypes[path.Ext(name)] != "" {
			files["/page"+strings.TrimPrefix(name, "static")], err = static.ReadFile(name)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	files["/"] = files["/page/index.html"]
	delete(files, "/page/index.html")

	var template bytes.Buffer
	if err := sheet.WriteTemplate(&template); err != nil {
		return nil, err
	}
	files["/page/template.xlsx"] = template.Bytes()

	examples, err := readExamples()
	if err != nil {
		return nil, err
	}
	for _, example := range examples {
		files["/page/examples/"+example.File] = example.data
	}
	files["/page/settings.json"], err = json.Marshal(settings{
		Tiles: config.Tiles.template, Attribution: config.Attribution,
		Leaflet: files["/page/third-party/leaflet.js"] != nil, Examples: examples,
	})
	return files, err
}
