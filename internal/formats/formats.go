// Package formats reads a problem in any input format, which it tells by content. Each format has its own package.
package formats

import (
	"bytes"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/internal/formats/cardiff"
	"github.com/lastleg/lastleg/internal/formats/lilim"
	"github.com/lastleg/lastleg/internal/formats/sheet"
	"github.com/lastleg/lastleg/internal/formats/solomon"
	"github.com/lastleg/lastleg/internal/formats/tspd"
	"github.com/lastleg/lastleg/internal/formats/vrplib"
	"github.com/lastleg/lastleg/model"
)

// Options steer Read. One that the file's format can't honour is a fault.
type Options struct {
	Limits model.Limits
	// Customers keeps only the first so many of a Solomon file. Zero keeps all.
	Customers int
	// Sheet gives a spreadsheet of orders its vehicles.
	Sheet sheet.Options
}

// Format is a kind of input.
type Format string

// The formats.
const (
	Problem     Format = "a problem in JSON"
	Spreadsheet Format = "a spreadsheet"
	VRPLIB      Format = "a VRPLIB file"
	Solomon     Format = "a Solomon file"
	LiLim       Format = "a Li and Lim file"
	Cardiff     Format = "a Cardiff file"
	TSPD        Format = "a TSP-D file"
	unknown     Format = ""
)

// headBytes is how much of a file its format shows in.
const headBytes = 1 << 15

// jsonBeginning also takes JSON under a comment, so that its reader can say what is wrong.
var jsonBeginning = regexp.MustCompile(`^(?s:\s|//.*?\n|/\*.*?\*/|` + "```[a-z]*" + `)*(\{|\[\s*[\[{"\]\d])`)

func detect(data []byte) Format {
	text := bytes.TrimSpace(data)
	switch head := string(text[:min(len(text), headBytes)]); {
	case sheet.IsWorkbook(data):
		return Spreadsheet
	case jsonBeginning.MatchString(head):
		return Problem
	case solomon.Detect(head):
		return Solomon
	case vrplib.Detect(head):
		return VRPLIB
	case lilim.Detect(head):
		return LiLim
	case cardiff.Detect(head):
		return Cardiff
	case tspd.Detect(head):
		return TSPD
	case sheet.Detect(head):
		return Spreadsheet
	}
	return unknown
}

// Read returns the validated problem in a file, which may be gzipped. The name, which may be empty, is for messages
// and names a problem that isn't JSON. The error is model.Faults. Warnings are returned with an error too.
func Read(name string, data []byte, options Options) (problem *model.Problem, warnings []model.Fault, err error) {
	if name = filepath.Base(name); name == "-" || name == "." {
		name = ""
	}
	limits, report := options.Limits.OrDefaults(), &document.Report{Most: 1}
	if data = document.Unzip(data, limits.Bytes, report); report.Closed() {
		return nil, nil, model.Faults{model.Fault(report.Faults[0])}
	}
	if !sheet.IsWorkbook(data) {
		data = document.UTF8(data)
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return nil, nil, model.Faults{{Code: model.CodeUnreadable, Message: "the document is empty"}}
	}
	format := detect(data)
	if format == unknown && options.Sheet != (sheet.Options{}) {
		format = Spreadsheet
	}
	if err := options.suit(format); err != nil {
		return nil, nil, err
	}
	switch format {
	case Problem:
		return model.ReadProblem(data, limits)
	case Spreadsheet:
		problem, warnings, err = sheet.Read(sheet.File{Name: name, Data: data}, options.Sheet, limits)
	case Solomon:
		problem, warnings, err = solomon.Read(string(data), options.Customers, limits)
	case VRPLIB:
		problem, warnings, err = vrplib.Read(string(data), limits)
	case LiLim:
		problem, warnings, err = lilim.Read(string(data), limits)
	case Cardiff:
		problem, warnings, err = cardiff.Read(string(data), limits)
	case TSPD:
		problem, warnings, err = tspd.Read(string(data), limits)
	}
	if err == nil && name != "" {
		name = strings.TrimSuffix(name, ".gz")
		problem.Name = strings.ToValidUTF8(strings.TrimSuffix(name, filepath.Ext(name)), "?")
	}
	return problem, warnings, err
}

func (o Options) suit(format Format) error {
	refuse := func(code, message string) error { return model.Faults{{Code: code, Message: message}} }
	switch {
	case format == unknown:
		return refuse(model.CodeUnreadable, "the format is not recognised: it is not JSON, a spreadsheet with a header such as id, lat, lon, "+
			"or a VRPLIB, Solomon, Li and Lim, Cardiff or TSP-D file")
	case o.Customers != 0 && format != Solomon:
		return refuse(model.CodeUnsupported, "a number of customers applies only to a Solomon file, and this is "+string(format))
	case o.Sheet != sheet.Options{} && format != Spreadsheet:
		return refuse(model.CodeUnsupported, "a file of vehicles, a simple fleet, a provider for it and an encoding apply only to a spreadsheet, and this is "+string(format))
	}
	return nil
}
