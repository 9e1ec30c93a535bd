package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/lastleg/lastleg/internal/formats"
	"github.com/lastleg/lastleg/internal/formats/sheet"
	"github.com/lastleg/lastleg/model"
)

const standardStream = "-"

// inputFlags say how to read a problem.
type inputFlags struct {
	Vehicles string `group:"Spreadsheets" placeholder:"FILE" help:"The vehicles, unless they are a second sheet of the workbook."`
	Depot    string `group:"Spreadsheets" placeholder:"LAT,LON" help:"Where a simple fleet starts and ends."`
	Vans     *int   `group:"Spreadsheets" placeholder:"N" help:"How many vans a simple fleet has. By default, as many as are needed."`
	Capacity string `group:"Spreadsheets" placeholder:"900" help:"What each van carries: 900, or kg=900,crates=40."`
	Shift    string `group:"Spreadsheets" placeholder:"08:00-16:00" help:"When the vans work."`
	Encoding string `group:"Spreadsheets" placeholder:"NAME" help:"The encoding of text that isn't Unicode, such as windows-1250."`
	TravelBy string `group:"Spreadsheets" placeholder:"NAME" help:"The provider that gives a spreadsheet its road times. With a single --provider, it is that one."`

	Customers int `group:"Benchmark files" placeholder:"N" help:"Keep only the first N customers of a Solomon file."`
}

func (f *inputFlags) readOptions(ctx context.Context, con console) (formats.Options, error) {
	options := formats.Options{Customers: f.Customers, Sheet: sheet.Options{
		Fleet:    sheet.Fleet{Depot: f.Depot, Capacity: f.Capacity, Shift: f.Shift},
		Provider: f.TravelBy,
		Encoding: f.Encoding,
	}}
	if f.Vans != nil {
		if options.Sheet.Fleet.Vans = *f.Vans; *f.Vans < 1 {
			return options, badInput("--vans must be at least 1")
		}
	}
	if f.Vehicles == "" {
		return options, nil
	}
	data, err := readFile(ctx, con, f.Vehicles)
	options.Sheet.Vehicles = &sheet.File{Name: filepath.Base(f.Vehicles), Data: data}
	return options, err
}

func (f *inputFlags) readProblem(ctx context.Context, con console, path string) (*model.Problem, []model.Fault, error) {
	data, err := readFile(ctx, con, path)
	if err != nil {
		return nil, nil, err
	}
	return f.parseProblem(ctx, con, path, data)
}

func (f *inputFlags) parseProblem(ctx context.Context, con console, path string, data []byte) (*model.Problem, []model.Fault, error) {
	options, err := f.readOptions(ctx, con)
	if err != nil {
		return nil, nil, err
	}
	problem, warnings, err := formats.Read(path, data, options)
	if err != nil {
		con.warn(warnings) // How the columns were understood often explains a fault.
	}
	return problem, warnings, inFile(path, err)
}

// inFile puts the file's name before an error about its content.
func inFile(path string, err error) error {
	if err == nil || path == standardStream {
		return err
	}
	return fmt.Errorf("%s: %w", path, err)
}

// readFile reads a file or, for "-", standard input. It gives up when ctx ends, since a pipe may never close.
func readFile(ctx context.Context, con console, path string) ([]byte, error) {
	type result struct {
		data []byte
		err  error
	}
	done := make(chan result, 1)
	go func() {
		data, err := readBounded(con, path, model.DefaultLimits().Bytes)
		done <- result{data, err}
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case read := <-done:
		if read.err != nil {
			return nil, inputError{read.err}
		}
		return read.data, nil
	}
}

func readBounded(con console, path string, limit int64) ([]byte, error) {
	tooLarge := fmt.Errorf("%s is larger than the limit of %d bytes", path, limit)
	stream := con.in
	if path != standardStream {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > limit {
				return nil, tooLarge
			}
			return os.ReadFile(path) // It allocates once.
		}
		stream = file
	}
	data, err := io.ReadAll(io.LimitReader(stream, limit+1))
	if int64(len(data)) > limit {
		return nil, tooLarge
	}
	return data, err
}
