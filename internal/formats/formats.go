// Package formats reads a problem in any input format, which it tells by content.
package formats

import (
	"bytes"
	"path/filepath"
	"strings"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/internal/formats/cardiff"
	"github.com/lastleg/lastleg/internal/formats/lilim"
	"github.com/lastleg/lastleg/internal/formats/solomon"
	"github.com/lastleg/lastleg/internal/formats/tspd"
	"github.com/lastleg/lastleg/internal/formats/vrplib"
	"github.com/lastleg/lastleg/model"
)

// Options steer Read.
type Options struct {
	Limits model.Limits
	// Customers keeps only the first so many of a Solomon file. Zero keeps all.
	Customers int
}

// Read returns the validated problem in a file. The name, which may be empty, only names a problem that has no name
// of its own. The error is model.Faults.
func Read(name string, data []byte, options Options) (problem *model.Problem, warnings []model.Fault, err error) {
	report := &document.Report{Most: 1}
	if data = document.UTF8(document.Unzip(data, options.Limits.OrDefaults().Bytes, report)); report.Closed() {
		return nil, nil, model.Faults{model.Fault(report.Faults[0])}
	}
	switch head := string(data[:min(len(data), 1<<13)]); {
	case bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")):
		return model.ReadProblem(data, options.Limits)
	case solomon.Detect(head):
		problem, warnings, err = solomon.Read(string(data), options.Customers, options.Limits)
	case vrplib.Detect(head):
		problem, warnings, err = vrplib.Read(string(data), options.Limits)
	case lilim.Detect(head):
		problem, warnings, err = lilim.Read(string(data), options.Limits)
	case cardiff.Detect(head):
		problem, warnings, err = cardiff.Read(string(data), options.Limits)
	case tspd.Detect(head):
		problem, warnings, err = tspd.Read(string(data), options.Limits)
	default:
		return model.ReadProblem(data, options.Limits)
	}
	if err == nil && name != "" && name != "-" {
		problem.Name = strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))
	}
	return problem, warnings, err
}
