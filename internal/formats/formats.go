// Package formats reads a problem in any input format, which it tells by content. Each format has its own package.
package formats

import (
	"bytes"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/internal/formats/cardiff"
	"github.com/lastleg/lastleg/internal/formats/cordeau"
	"github.com/lastleg/lastleg/internal/formats/lilim"
	"github.com/lastleg/lastleg/internal/formats/sheet"
	"github.com/lastleg/lastleg/internal/formats/solomon"
	"github.com/lastleg/lastleg/internal/formats/tspd"
	"github.com/lastleg/lastleg/internal/formats/vroom"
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
	VROOM vroom.Options
}

// Format is a kind of input.
type Format string

// The formats.
const (
	Problem     Format = "a problem in JSON"
	VROOM       Format = "a VROOM request"
	Spreadsheet Format = "a spreadsheet"
	VRPLIB      Format = "a VRPLIB file"
	Solomon     Format = "a Solomon file"
	LiLim       Format = "a Li and Lim file"
	Cordeau     Format = "a Cordeau file"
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
	case vroom.Detect(data):
		return VROOM
	case jsonBeginning.MatchString(head):
		return Problem
	case solomon.Detect(head):
		return Solomon
	case vrplib.Detect(head):
		return VRPLIB
	case lilim.Detect(head):
		return LiLim
	case cordeau.Detect(head):
		return Cordeau
	case cardiff.Detect(head):
		return Cardiff
	case tspd.Detect(head):
		return TSPD
	case sheet.Detect(head):
		return Spreadsheet
	}
	return unknown
}

// Input is a file that was read.
type Input struct {
	Format   Format
	Problem  *model.Problem
	Warnings []model.Fault
	// Request is set for a VROOM request, and writes its reply.
	Request *vroom.Request
}

// Read returns the validated problem in a file. See Open.
func Read(name string, data []byte, options Options) (problem *model.Problem, warnings []model.Fault, err error) {
	input, err := Open(name, data, options)
	return input.Problem, input.Warnings, err
}

// Open reads and validates a file, which may be gzipped. The name, which may be empty, is for messages and names a
// problem that isn't JSON. The error is model.Faults; with it, the input still has its format and warnings.
func Open(name string, data []byte, options Options) (input Input, err error) {
	if name = filepath.Base(name); name == "-" || name == "." {
		name = ""
	}
	options.Limits = options.Limits.OrDefaults()
	report := &document.Report{Most: 1}
	if data = document.Unzip(data, options.Limits.Bytes, report); report.Closed() {
		return input, model.Faults{model.Fault(report.Faults[0])}
	}
	if !sheet.IsWorkbook(data) {
		data = document.UTF8(data)
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return input, model.Faults{{Code: model.CodeUnreadable, Message: "the document is empty"}}
	}
	if input.Format = detect(data); input.Format == unknown && options.Sheet != (sheet.Options{}) {
		input.Format = Spreadsheet
	}
	if err = options.suit(input.Format); err == nil {
		err = input.read(name, data, options)
	}
	if err == nil && name != "" && input.Format != Problem {
		name = strings.TrimSuffix(name, ".gz")
		input.Problem.Name = strings.ToValidUTF8(strings.TrimSuffix(name, filepath.Ext(name)), "?")
	}
	return input, err
}

func (in *Input) read(name string, data []byte, options Options) (err error) {
	switch limits := options.Limits; in.Format {
	case Problem:
		in.Problem, in.Warnings, err = model.ReadProblem(data, limits)
	case VROOM:
		if in.Request, err = vroom.Read(data, options.VROOM, limits); err == nil {
			in.Problem, in.Warnings = in.Request.Problem, in.Request.Warnings
		}
	case Spreadsheet:
		in.Problem, in.Warnings, err = sheet.Read(sheet.File{Name: name, Data: data}, options.Sheet, limits)
	case Solomon:
		in.Problem, in.Warnings, err = solomon.Read(string(data), options.Customers, limits)
	case VRPLIB:
		in.Problem, in.Warnings, err = vrplib.Read(string(data), limits)
	case LiLim:
		in.Problem, in.Warnings, err = lilim.Read(string(data), limits)
	case Cordeau:
		in.Problem, in.Warnings, err = cordeau.Read(string(data), limits)
	case Cardiff:
		in.Problem, in.Warnings, err = cardiff.Read(string(data), limits)
	case TSPD:
		in.Problem, in.Warnings, err = tspd.Read(string(data), limits)
	}
	return err
}

func (o Options) suit(format Format) error {
	refuse := func(code, message string) error { return model.Faults{{Code: code, Message: message}} }
	switch {
	case format == unknown:
		return refuse(model.CodeUnreadable, "the format is not recognised: it is not JSON, a spreadsheet with a header such as id, lat, lon, "+
			"or a VRPLIB, Solomon, Li and Lim, Cordeau, Cardiff or TSP-D file")
	case o.Customers != 0 && format != Solomon:
		return refuse(model.CodeUnsupported, "a number of customers applies only to a Solomon file, and this is "+string(format))
	case o.VROOM != vroom.Options{} && format != VROOM:
		return refuse(model.CodeUnsupported, "VROOM's options apply only to its requests, and this is "+string(format))
	case o.Sheet != sheet.Options{} && format != Spreadsheet:
		return refuse(model.CodeUnsupported, "a file of vehicles, a simple fleet, a provider for it and an encoding apply only to a spreadsheet, and this is "+string(format))
	}
	return nil
}
