package main

import (
	"context"

	"github.com/lastleg/lastleg/internal/formats"
	"github.com/lastleg/lastleg/internal/formats/vroom"
)

// inputFlags say how to read a problem, and where its road times come from.
type inputFlags struct {
	sheetFlags

	providerFlags
	TravelBy string `group:"Road times" placeholder:"NAME" help:"The provider that gives a spreadsheet its road times. With a single provider, it is that one."`
	Estimate bool   `group:"Road times" help:"Let a VROOM request without matrices travel in straight lines."`

	AcceptDoubtful bool `group:"Addresses" help:"Use the best candidate for a doubtful address, with a warning."`

	Customers int `group:"Benchmark files" placeholder:"N" help:"Keep only the first N customers of a Solomon file."`

	vroom vroom.Options
}

// AfterApply reads the providers. Kong calls it.
func (f *inputFlags) AfterApply(con console) error { return f.openProviders(con) }

func (f *inputFlags) readOptions(ctx context.Context, con console) (formats.Options, error) {
	options := formats.Options{Customers: f.Customers, VROOM: f.vroom}
	options.VROOM.Estimate = f.Estimate
	if f.Customers < 0 {
		return options, badInput("--customers can't be negative")
	}
	var err error
	options.Sheet, err = f.sheetOptions(ctx, con)
	options.Sheet.Provider = f.TravelBy
	return options, err
}

// input is a problem with the file that it came from.
type input struct {
	formats.Input
	path string
}

func (f *inputFlags) read(ctx context.Context, con console, path string) (input, error) {
	data, err := readFile(ctx, con, path)
	if err != nil {
		return input{}, err
	}
	return f.parse(ctx, con, path, data)
}

func (f *inputFlags) parse(ctx context.Context, con console, path string, data []byte) (input, error) {
	options, err := f.readOptions(ctx, con)
	if err != nil {
		return input{}, err
	}
	opened, err := formats.Open(path, data, options)
	names := f.providers.Names()
	if err == nil && opened.Format == formats.Spreadsheet && f.TravelBy == "" && f.Map == "" && len(names) == 1 {
		options.Sheet.Provider = names[0] // Any other format would have refused it.
		opened, err = formats.Open(path, data, options)
	}
	if err != nil {
		con.warn(opened.Warnings) // How the columns were understood often explains a fault.
		return input{opened, path}, inFile(path, err)
	}
	in := input{opened, path}
	err = f.prepare(ctx, con, &in)
	return in, err
}

// blame makes an error about the problem point into the file as the user wrote it.
func (in input) blame(err error) error {
	if in.Request != nil {
		err = in.Request.Blame(err)
	}
	return inFile(in.path, err)
}
