package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"time"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/formats/sheet"
	"github.com/lastleg/lastleg/internal/render"
	"github.com/lastleg/lastleg/internal/travel/geocode"
	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/internal/travel/roadmap"
	"github.com/lastleg/lastleg/model"
)

// providerFlags say where road times and addresses come from.
type providerFlags struct {
	Map      string   `group:"Road times" env:"LASTLEG_MAP" placeholder:"FILE" help:"${map_help}"`
	Provider []string `group:"Road times" sep:";" env:"LASTLEG_PROVIDER" placeholder:"NAME=KIND:WHERE" help:"${provider_help}"`

	Geocoder       string `group:"Addresses" placeholder:"NAME" help:"The provider that looks addresses up, of several."`
	KnownAddresses string `group:"Addresses" placeholder:"FILE" help:"A sheet with address, lat and lon, whose rows count before any lookup."`

	providers *provider.Set
}

func (f *providerFlags) openProviders(con console) (err error) {
	f.providers, err = provider.Parse(provider.WithMap(f.Map, f.Provider))
	if err != nil {
		return badInput("--map or --provider: %w", err)
	}
	f.providers.Library = newLibrary(con)
	return nil
}

func (f *providerFlags) corrections(ctx context.Context, con console) (provider.Corrections, error) {
	if f.KnownAddresses == "" {
		return nil, nil
	}
	known, err := readAddresses(ctx, con, f.KnownAddresses, sheet.Options{})
	corrections := provider.Corrections{}
	for _, location := range known {
		if location.Lat != nil {
			corrections[geocode.Key(location.Address.String())] = orb.Point{*location.Lon, *location.Lat}
		}
	}
	return corrections, err
}

func readAddresses(ctx context.Context, con console, path string, options sheet.Options) ([]model.Location, error) {
	data, err := readFile(ctx, con, path)
	if err != nil {
		return nil, err
	}
	locations, err := sheet.ReadAddresses(sheet.File{Name: filepath.Base(path), Data: data}, options, model.Limits{})
	return locations, inFile(path, err)
}

// prepare looks a problem's addresses up, and puts it on the map. A VROOM request says for itself how it travels.
func (f *inputFlags) prepare(ctx context.Context, con console, in *input) error {
	if in.Request != nil {
		return nil
	}
	corrections, err := f.corrections(ctx, con)
	if err != nil {
		return err
	}
	options := &in.Problem.Options
	options.AcceptDoubtful = options.AcceptDoubtful || f.AcceptDoubtful
	if f.Geocoder != "" {
		options.Geocoder = f.Geocoder
	}
	in.Warnings, err = f.providers.Prepare(ctx, in.Problem, in.Warnings, model.Limits{}, corrections)
	return in.blame(err)
}

// streets are for a plan's picture. They come even after an interrupt, which only ends the search.
func (f *providerFlags) streets(ctx context.Context, con console) render.Streets {
	return f.providers.Backdrop(context.WithoutCancel(ctx), func(err error) {
		con.say("warning: the picture has no streets: %v", err)
	})
}

// followRoads gives a checked plan the shapes of its legs, if it is to be drawn.
func (f *providerFlags) followRoads(
	ctx context.Context, con console, format string, problem *model.Problem, plan *model.Solution,
) {
	f.providers.FollowRoads(problem)
	if !provider.Needed(problem) || format != "svg" && format != "geojson" {
		return
	}
	if err := f.providers.AddGeometry(ctx, problem, plan); err != nil {
		con.say("warning: the legs' shapes could not be fetched: %v", err)
	}
}

// newLibrary keeps maps in the user's cache. It shows an import's progress as a bar on a terminal, and elsewhere as a
// line every few seconds.
func newLibrary(con console) roadmap.Library {
	bar := newProgressBar(con.err)
	pause := 100 * time.Millisecond
	if bar.width == 0 {
		pause = 5 * time.Second
	}
	shown := time.Now()
	return roadmap.Library{
		Folder: roadmap.DefaultFolder(),
		Notice: func(notice string) { con.say("note: %s", notice) },
		Progress: func(step string, share float64) {
			switch {
			case share >= 1:
				bar.clear()
			case time.Since(shown) < pause:
			case bar.width > 0:
				bar.draw(share, step)
				shown = time.Now()
			default:
				con.say("%s: %.0f%%", step, 100*share)
				shown = time.Now()
			}
		},
	}
}

type importCommand struct {
	Extract string `arg:"" help:"An OpenStreetMap extract, in PBF or XML."`
	Output  string `short:"o" placeholder:"FILE" help:"The map file to write. By default it lies beside the extract, and ends in .llmap."`
}

func (c *importCommand) Run(ctx context.Context, con console) error {
	if c.Output == "" {
		name := c.Extract
		for _, ending := range []string{".gz", ".bz2", ".pbf", ".xml", ".osm"} {
			name = strings.TrimSuffix(name, ending)
		}
		c.Output = name + roadmap.Extension
	}
	if c.Output == standardStream || filepath.Clean(c.Output) == filepath.Clean(c.Extract) {
		return badInput("--output must name a file other than the extract")
	}
	if err := (outputFlag{c.Output}).probe(); err != nil {
		return err
	}
	con.say("Importing %s", c.Extract)
	began := time.Now()
	imported, err := newLibrary(con).Import(ctx, c.Extract, c.Output)
	if failure, ok := errors.AsType[*fs.PathError](err); ctx.Err() != nil || ok && failure.Op == "write" {
		return errors.Join(err, ctx.Err())
	} else if err != nil {
		return inputError{err}
	}
	_, err = fmt.Fprintf(con.out, "Wrote %s in %.1f s: %d roads, %d turn restrictions and %d addresses.\n", c.Output,
		time.Since(began).Seconds(), len(imported.Ways), len(imported.Bans), imported.Geocoder().Houses())
	return err
}
