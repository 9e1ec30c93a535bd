package api

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"mime"
	"mime/multipart"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/lastleg/lastleg/internal/formats"
	"github.com/lastleg/lastleg/internal/formats/sheet"
	"github.com/lastleg/lastleg/internal/formats/vroom"
	"github.com/lastleg/lastleg/model"
)

// formBoundary reports whether the body is a multipart form.
func formBoundary(r *http.Request) (boundary string, isForm bool) {
	mediaType, parameters, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	return parameters["boundary"], mediaType == "multipart/form-data"
}

// form is what a multipart request says: a file in any input format, and what the command line takes as flags.
type form struct {
	orders *sheet.File
	sheet  sheet.Options
	// changes are made to the problem once it has been read.
	changes []func(*model.Problem)
}

// formField takes one field in.
type formField = func(*form, sheet.File) error

// formFields has each field that a problem's form may have.
var formFields = map[string]formField{
	"orders":   func(f *form, file sheet.File) error { f.orders = &file; return nil },
	"vehicles": func(f *form, file sheet.File) error { f.sheet.Vehicles = &file; return nil },
	"depot":    sheetField(asText, func(o *sheet.Options, v string) { o.Fleet.Depot = v }),
	"vans":     sheetField(asCount, func(o *sheet.Options, v int) { o.Fleet.Vans = v }),
	"capacity": sheetField(asText, func(o *sheet.Options, v string) { o.Fleet.Capacity = v }),
	"shift":    sheetField(asText, func(o *sheet.Options, v string) { o.Fleet.Shift = v }),
	"provider": sheetField(asText, func(o *sheet.Options, v string) { o.Provider = v }),
	"encoding": sheetField(asText, func(o *sheet.Options, v string) { o.Encoding = v }),

	"name":           problemField(asText, func(p *model.Problem, v string) { p.Name = v }),
	"metadata":       problemField(asLabels, func(p *model.Problem, v map[string]string) { p.Metadata = v }),
	"time_limit":     problemField(asSeconds, func(p *model.Problem, v float64) { p.Options.TimeLimit = &v }),
	"max_iterations": problemField(asWhole, func(p *model.Problem, v int64) { p.Options.MaxIterations = &v }),
	"seed":           problemField(asWhole, func(p *model.Problem, v int64) { p.Options.Seed = &v }),
	"threads":        problemField(asCount, func(p *model.Problem, v int) { p.Options.Threads = &v }),
	"method":         problemField(asText, func(p *model.Problem, v string) { p.Options.Method = model.Method(v) }),
	"compare":        problemField(asSwitch, func(p *model.Problem, v bool) { p.Options.Compare = v }),
	"geometry":       problemField(asSwitch, func(p *model.Problem, v bool) { p.Options.Geometry = v }),

	"geocoder":        problemField(asText, func(p *model.Problem, v string) { p.Options.Geocoder = v }),
	"accept_doubtful": problemField(asSwitch, func(p *model.Problem, v bool) { p.Options.AcceptDoubtful = v }),
}

func sheetField[T any](parse func(string) (T, error), set func(*sheet.Options, T)) func(*form, sheet.File) error {
	return func(f *form, part sheet.File) error {
		value, err := parse(strings.TrimSpace(string(part.Data)))
		set(&f.sheet, value)
		return err
	}
}

func problemField[T any](parse func(string) (T, error), set func(*model.Problem, T)) func(*form, sheet.File) error {
	return func(f *form, part sheet.File) error {
		value, err := parse(strings.TrimSpace(string(part.Data)))
		f.changes = append(f.changes, func(problem *model.Problem) { set(problem, value) })
		return err
	}
}

func asText(text string) (string, error) { return strings.ToValidUTF8(text, "\ufffd"), nil }

func asLabels(text string) (labels map[string]string, err error) {
	err = json.Unmarshal([]byte(text), &labels)
	return labels, needs(err == nil, `a JSON object of texts, such as {"depot": "north"}`)
}

func asWhole(text string) (int64, error) {
	number, err := strconv.ParseInt(text, 10, 64)
	return number, needs(err == nil, "a whole number")
}

func asCount(text string) (int, error) {
	number, err := strconv.Atoi(text)
	return number, needs(err == nil && number > 0, "a whole number above 0")
}

func asSeconds(text string) (float64, error) {
	number, err := strconv.ParseFloat(text, 64)
	return number, needs(err == nil && number > 0 && !math.IsInf(number, 0), "a number of seconds, such as 2.5")
}

func asSwitch(text string) (bool, error) {
	on, err := strconv.ParseBool(text)
	return on || text == "on", needs(err == nil || text == "on", "true or false") // a browser's checkbox sends "on"
}

func needs(met bool, what string) error {
	if met {
		return nil
	}
	return errors.New("it must be " + what)
}

func (b *workbench) readForm(body []byte, boundary string) (*model.Problem, []model.Fault, error) {
	f, err := parseForm(multipart.NewReader(bytes.NewReader(body), boundary), formFields)
	if err != nil {
		return nil, nil, err
	}
	options := formats.Options{Limits: b.Limits, Sheet: f.sheet, VROOM: vroom.Options{Estimate: b.VROOM.Estimate}}
	problem, warnings, err := formats.Read(f.orders.Name, f.orders.Data, options)
	if err != nil || len(f.changes) == 0 {
		return problem, warnings, err
	}
	for _, change := range f.changes {
		change(problem)
	}
	_, err = problem.Validate(b.Limits)
	return problem, warnings, err
}

// maxFormParts is room for every field, and for as many mistakes.
const maxFormParts = 64

func parseForm(parts *multipart.Reader, fields map[string]formField) (*form, error) {
	var f form
	var faults model.Faults
	fault := func(code, format string, args ...any) {
		faults = append(faults, model.Fault{Code: code, Message: fmt.Sprintf(format, args...)})
	}
	seen := map[string]bool{}
	for count := 0; ; count++ {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF means that the form was cut short
			break
		}
		var data []byte
		if err == nil {
			data, err = io.ReadAll(part)
		}
		if err != nil {
			return nil, refuse(http.StatusBadRequest, model.CodeUnreadable, "the multipart form can't be read: %v", err)
		}
		if count == maxFormParts {
			return nil, refuse(http.StatusRequestEntityTooLarge, model.CodeTooLarge, "the form has more than the limit of %d parts", maxFormParts)
		}
		name := part.FormName()
		switch take := fields[name]; {
		case take == nil:
			fault(model.CodeUnknownField, "unknown form field %.80q: the fields are %s", name, strings.Join(slices.Sorted(maps.Keys(fields)), ", "))
		case seen[name]:
			fault(model.CodeRepeatedKey, "the form field %s is given more than once", name)
		case len(data) == 0 && part.FileName() == "": // a browser sends the inputs that were left blank
		default:
			if err := take(&f, sheet.File{Name: part.FileName(), Data: data}); err != nil {
				fault(model.CodeInvalidValue, "the form field %s can't be %.80q: %v", name, data, err)
			}
		}
		seen[name] = true
	}
	if f.orders == nil {
		fault(model.CodeRequired, "the form needs a file in the field orders")
	}
	if len(faults) > 0 {
		return nil, faults
	}
	return &f, nil
}
