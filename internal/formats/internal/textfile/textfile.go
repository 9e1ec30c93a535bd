// Package textfile reads benchmark files a line at a time, and reports faults by their line.
package textfile

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/internal/formats/internal/origin"
	"github.com/lastleg/lastleg/model"
)

// Line is one that isn't blank, without the space around it. Number counts from 1.
type Line struct {
	Number int
	Text   string
}

// Words returns the line's words, up to one more than a number that the caller expects.
func (l Line) Words(expected int) (words []string) {
	for word := range strings.FieldsSeq(l.Text) {
		if words = append(words, word); len(words) > expected {
			break
		}
	}
	return words
}

// Numeric reports whether the line begins like a number.
func (l Line) Numeric() bool {
	return l.Text != "" && strings.IndexByte("0123456789+-.", l.Text[0]) >= 0
}

// File is a text being read.
type File struct {
	Limits model.Limits

	rest    string
	line    int
	report  document.Report
	origins origin.Map[int]
}

// New returns a file at its beginning.
func New(text string, limits model.Limits) *File {
	limits = limits.OrDefaults()
	return &File{Limits: limits, rest: text, report: document.Report{Most: limits.Faults}, origins: origin.Map[int]{}}
}

// Next returns the next line. There is none at the end, or once no more faults can be listed.
func (f *File) Next() (line Line, found bool) {
	for f.rest != "" && !f.report.Closed() {
		end := strings.IndexAny(f.rest, "\r\n")
		if end < 0 {
			end = len(f.rest)
		}
		text := strings.TrimSpace(strings.TrimSuffix(f.rest[:end], "\x1a")) // old DOS files end in Ctrl-Z
		f.rest = strings.TrimPrefix(strings.TrimPrefix(f.rest[end:], "\r"), "\n")
		if f.line++; text != "" {
			return Line{f.line, text}, true
		}
	}
	return Line{Number: f.line}, false
}

// Lines yields the remaining lines.
func (f *File) Lines() iter.Seq[Line] {
	return func(yield func(Line) bool) {
		for line, found := f.Next(); found && yield(line); line, found = f.Next() {
		}
	}
}

// Expect returns the next line, and reports a file that ends before it.
func (f *File) Expect(what string) Line {
	line, found := f.Next()
	if !found {
		f.Stop(model.CodeUnreadable, line.Number, "the file ends before %s", what)
	}
	return line
}

// ExpectEnd reports a file that goes on.
func (f *File) ExpectEnd(after string) {
	if line, found := f.Next(); found {
		f.Fail(line.Number, "the file goes on after %s", after)
	}
}

func onLine(line int, format string, args []any) string {
	if line == 0 {
		return fmt.Sprintf(format, args...)
	}
	return fmt.Sprintf("line %d: ", line) + fmt.Sprintf(format, args...)
}

// Fail reports a fault on a line, or in the whole file for line 0.
func (f *File) Fail(line int, format string, args ...any) {
	f.report.Add(model.CodeInvalidValue, "", "%s", onLine(line, format, args))
}

// Refuse reports something that the format allows, but that would have to be ignored.
func (f *File) Refuse(line int, format string, args ...any) {
	f.report.Add(model.CodeUnsupported, "", "%s", onLine(line, format, args))
}

// Stop reports a fault after which reading on is pointless.
func (f *File) Stop(code string, line int, format string, args ...any) {
	f.report.Close(code, "", "%s", onLine(line, format, args))
}

// Failed reports whether there is any fault.
func (f *File) Failed() bool { return len(f.report.Faults) > 0 }

// Number reads one word. After a fault it returns 0.
func (f *File) Number(line int, word string) float64 {
	value, err := strconv.ParseFloat(word, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) || strings.ContainsAny(word, "xX_") {
		f.Fail(line, "%.40q is not a number", word)
		return 0
	}
	return value
}

// Row reads a line of one number for each column. After a fault it returns zeros.
func (f *File) Row(line Line, columns ...string) []float64 {
	row, words := make([]float64, len(columns)), line.Words(len(columns))
	if len(words) != len(columns) {
		f.Fail(line.Number, "expected %s, but found %.80q", strings.Join(columns, ", "), line.Text)
		return row
	}
	for i, word := range words {
		row[i] = f.Number(line.Number, word)
	}
	return row
}

// Count returns a whole number that isn't negative. Past a limit it stops the reading and returns 0.
func (f *File) Count(line int, what string, value float64, limit int) int {
	switch {
	case value < 0 || value != math.Trunc(value):
		f.Fail(line, "%s must be a whole number, not %s", what, document.Number(value))
	case value > float64(limit):
		f.Stop(model.CodeTooLarge, line, "%s is %s, over the limit of %d", what, document.Number(value), limit)
	default:
		return int(value)
	}
	return 0
}

// Mark records the line that the value at a pointer came from.
func (f *File) Mark(line int, pointer string, args ...any) {
	f.origins[fmt.Sprintf(pointer, args...)] = line
}

// Finish returns the faults found so far or, if there are none, the validated problem. The error is model.Faults.
func (f *File) Finish(problem *model.Problem) (*model.Problem, []model.Fault, error) {
	var faults model.Faults
	for _, fault := range f.report.Faults {
		faults = append(faults, model.Fault(fault))
	}
	if faults != nil {
		return nil, nil, faults
	}
	warnings, err := problem.Validate(f.Limits)
	if errors.As(err, &faults) {
		return nil, f.placed(warnings), model.Faults(f.placed(faults))
	}
	return problem, f.placed(warnings), nil
}

func (f *File) placed(faults []model.Fault) []model.Fault {
	for i, fault := range faults {
		if line, _, found := f.origins.Find(fault.Pointer); found {
			faults[i] = model.Fault{Code: fault.Code, Message: onLine(line, "%s", []any{fault})}
		}
	}
	return faults
}
