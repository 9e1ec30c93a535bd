package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"runtime/pprof"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/lastleg/lastleg/internal/generate"
	"github.com/lastleg/lastleg/internal/render"
	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/model"
)

const (
	exitFailed      = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

type commandLine struct {
	Solve    solveCommand    `cmd:"" help:"Plan routes for a problem in any input format."`
	Check    checkCommand    `cmd:"" help:"Judge a plan from scratch: its true costs, or every rule that it breaks."`
	Convert  convertCommand  `cmd:"" help:"Turn any input format into a problem in JSON."`
	Columns  columnsCommand  `cmd:"" help:"Show how each column of a spreadsheet is read."`
	Import   importCommand   `cmd:"" help:"Turn an OpenStreetMap extract into a map file."`
	Geocode  geocodeCommand  `cmd:"" help:"Look a sheet's addresses up."`
	Template templateCommand `cmd:"" help:"Write a spreadsheet to type a day into."`
	Generate generateCommand `cmd:"" help:"Make a problem from a recipe."`
	Study    studyCommand    `cmd:"" help:"Ask what if: vary one or two settings and compare the plans."`
	Bench    benchCommand    `cmd:"" help:"Solve benchmark instances and compare with their reference values."`
	Install  installCommand  `cmd:"" help:"Fetch HiGHS, which the exact methods need and a plain go install leaves out."`

	Version    kong.VersionFlag `help:"Print the version."`
	CPUProfile string           `hidden:"" placeholder:"FILE" help:"Write a CPU profile."`
}

// inputError marks an error that the user's files or flags caused.
type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

func badInput(format string, args ...any) error { return inputError{fmt.Errorf(format, args...)} }

// run carries out one command and returns its exit code.
func run(ctx context.Context, args []string, con console) int {
	err := execute(ctx, args, con)
	switch {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		con.say("lastleg: interrupted")
		return exitInterrupted
	}
	con.complain(err)
	if errors.As(err, new(inputError)) || errors.As(err, new(model.Faults)) {
		return exitBadInput
	}
	return exitFailed
}

func newParser(line *commandLine, options ...kong.Option) (*kong.Kong, error) {
	line.Generate.Plugins = generate.Commands()
	return kong.New(line, append(options,
		kong.Name("lastleg"),
		kong.Description("Plans last-mile delivery routes."),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, NoExpandSubcommands: true}),
		kong.WithHyphenPrefixedParameters(true),
		kong.Vars{"version": "lastleg " + buildVersion(), "plan_formats": strings.Join(render.Formats, ", "), "provider_help": provider.Help, "map_help": provider.MapHelp},
	)...)
}

func execute(ctx context.Context, args []string, con console) error {
	var line commandLine
	answered := false // by --help or --version
	parser, err := newParser(&line, kong.Writers(con.out, con.err), kong.Exit(func(int) { answered = true }),
		kong.BindTo(ctx, (*context.Context)(nil)), kong.Bind(con))
	if err != nil {
		return err
	}
	if len(args) == 0 {
		args = []string{"--help"}
	}
	if args[0] == "study" {
		if args, err = expandStudyFiles(ctx, con, args); err != nil {
			return err
		}
	}
	command, err := parser.Parse(args)
	if answered {
		return nil
	} else if err != nil {
		return badInput("%w (see --help)", err)
	}
	if line.CPUProfile != "" {
		return profile(line.CPUProfile, func() error { return command.Run() })
	}
	return command.Run()
}

// version is set by the linker in a release.
var version string

func buildVersion() string {
	if build, ok := debug.ReadBuildInfo(); ok && version == "" {
		return build.Main.Version
	}
	return version
}

func profile(path string, work func() error) (err error) {
	file, err := os.Create(path)
	if err != nil {
		return inputError{err}
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	if err := pprof.StartCPUProfile(file); err != nil {
		return err
	}
	defer pprof.StopCPUProfile()
	return work()
}
