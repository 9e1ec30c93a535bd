package mip

import (
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"regexp"

	"github.com/lastleg/lastleg/internal/npm"
)

//go:embed all:assets
var assets embed.FS

const (
	binaryFile = "assets/highs.wasm"
	namesFile  = "assets/names.json"
)

// ErrUnavailable means that the program was built without HiGHS, and that it hasn't been installed since.
var ErrUnavailable = errors.New("this method needs the HiGHS solver, which a plain `go install` leaves out: get it " +
	"once with `lastleg install` (on a server, `server install`), build with `make build`, or use the method \"search\"")

// Available returns ErrUnavailable if there is no HiGHS. It compiles nothing.
func Available() error { return availableIn(assets) }

func availableIn(embedded fs.FS) error {
	if !holdsHiGHS(embedded) && !npm.HiGHS.Installed() {
		return ErrUnavailable
	}
	return nil
}

func holdsHiGHS(embedded fs.FS) bool {
	_, binaryErr := fs.Stat(embedded, binaryFile)
	_, namesErr := fs.Stat(embedded, namesFile)
	return binaryErr == nil && namesErr == nil
}

// nameTable undoes the minifying of the module's names.
type nameTable struct {
	Initializer string `json:"initializer"`
	// Exports leads from the C name to the minified one, and Imports the other way.
	Exports map[string]string `json:"exports"`
	Imports map[string]string `json:"imports"`
}

// readFiles returns the module and its names: those that assets.mjs has embedded, or else the installed ones.
func readFiles() (binary []byte, names nameTable, err error) {
	if holdsHiGHS(assets) {
		binary, binaryErr := assets.ReadFile(binaryFile)
		table, tableErr := assets.ReadFile(namesFile)
		err = errors.Join(binaryErr, tableErr, json.Unmarshal(table, &names))
		return binary, names, err
	}
	binary, binaryErr := npm.HiGHS.ReadFile(npm.HiGHSModule)
	loader, loaderErr := npm.HiGHS.ReadFile(npm.HiGHSLoader)
	names, err = namesIn(string(loader))
	return binary, names, errors.Join(binaryErr, loaderErr, err)
}

// namesIn reads the names from the package's loader, as assets.mjs does.
func namesIn(loader string) (names nameTable, err error) {
	find := func(pattern string) string {
		match := regexp.MustCompile(pattern).FindStringSubmatch(loader)
		if match == nil {
			err = fmt.Errorf("highs.js has nothing that matches %s", pattern)
			return ""
		}
		return match[1]
	}
	pairs := func(pattern, text string) map[string]string {
		found := map[string]string{}
		for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
			found[match[1]] = match[2]
		}
		return found
	}
	names.Initializer = find(`function initRuntime\(\)\{[^}]*?wasmExports\["([^"]+)"\]\(\)`)
	exported := find(`function assignWasmExports\(wasmExports\)\{([^}]*)\}`)
	names.Exports = pairs(`Module\["_(\w+)"\]=wasmExports\["([^"]+)"\]`, exported)
	names.Imports = pairs(`([\w$]+):_*(\w+)`, find(`var wasmImports=\{([^}]*)\}`))
	return names, err
}
