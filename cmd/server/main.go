// Command server runs the Lastleg service, and manages its keys, webhooks and backups.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/lastleg/lastleg/api"
	"github.com/lastleg/lastleg/internal/redact"
)

// version is set by the linker in a release.
var version string

func main() {
	if wasChild, err := api.RunChild(os.Args); wasChild {
		exitOn(err, 1)
		return
	}
	command, err := parse(os.Args[1:], os.Stdout)
	exitOn(err, 2)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // the first signal asks for a clean stop; a second one ends the program
	command.BindTo(ctx, (*context.Context)(nil))
	exitOn(command.Run(), 1)
}

func exitOn(err error, code int) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "server:", redact.Text(err.Error()))
		os.Exit(code)
	}
}

type commands struct {
	Storage storage          `embed:""`
	Version kong.VersionFlag `env:"-" help:"Print the version."`

	Serve       serveCommand       `cmd:"" default:"withargs" help:"Run the service. This is the default command; the others are keys, webhooks, backup, restore, install and healthcheck."`
	Keys        keysCommand        `cmd:"" help:"Manage API keys."`
	Webhooks    webhooksCommand    `cmd:"" help:"Manage the endpoints that hear of finished jobs."`
	Backup      backupCommand      `cmd:"" help:"Copy the SQLite database to a file, even while the server runs."`
	Restore     restoreCommand     `cmd:"" help:"Make a backup the database of an empty data folder."`
	Install     installCommand     `cmd:"" help:"Fetch HiGHS, which the exact methods need and a plain go install leaves out."`
	Healthcheck healthcheckCommand `cmd:"" help:"Exit 0 if the server at --listen is ready, and 1 if not."`
}

func parse(args []string, out io.Writer) (*kong.Context, error) {
	var all commands
	parser, err := kong.New(&all,
		kong.Name("server"), kong.DefaultEnvars("LASTLEG"), kong.Writers(out, os.Stderr),
		kong.Vars{"version": buildVersion()}, defaults(),
		kong.Bind(&all.Storage), kong.BindTo(out, (*io.Writer)(nil)))
	if err != nil {
		return nil, err
	}
	// Whoever asks for help without a command wants the service's flags.
	if slices.Equal(args, []string{"--help"}) || slices.Equal(args, []string{"-h"}) {
		args = []string{"serve", "--help"}
	}
	return parser.Parse(args)
}

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return info.Main.Version
	}
	return version
}
