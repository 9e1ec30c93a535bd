package api

import (
	"context"
	"net/http"

	"github.com/lastleg/lastleg/internal/child"
	"github.com/lastleg/lastleg/internal/formats/vroom"
	"github.com/lastleg/lastleg/internal/jobs"
	"github.com/lastleg/lastleg/internal/lane"
	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/model"
)

// RunChild must be called first in main, because the service runs its own program again for all heavy work. In such a
// process it does that work and reports true; the program must then exit.
func RunChild(args []string) (wasChild bool, err error) {
	switch {
	case len(args) != 2:
		return false, nil
	case args[1] == jobs.ChildArgument:
		return true, jobs.RunChild()
	case args[1] == lane.Argument:
		return true, lane.Serve(newWorkbench)
	}
	return false, nil
}

// workSettings is the part of the Config that tasks need.
type workSettings struct {
	Limits        model.Limits
	VROOM         vroom.Options
	ProviderSpecs []string
	MapFolder     string
}

// workbench is what a task has at hand in its process. It lasts from one task to the next, whoever they are for.
type workbench struct {
	workSettings
	parent *lane.Parent
	parsed *provider.Set
}

func (s *server) startLane(ctx context.Context) error {
	setup, err := child.NewMessage("setup", workSettings{
		Limits:        s.Limits,
		VROOM:         vroom.Options{Estimate: s.VROOMEstimate, Geometry: s.VROOMGeometry, Overridable: true},
		ProviderSpecs: s.Providers,
		MapFolder:     s.MapFolder,
	})
	if err != nil {
		return err
	}
	s.lane, err = lane.New(ctx, lane.Config{
		Processes: s.CheckWorkers, Memory: s.CheckMemory, Timeout: s.CheckTimeout, Nice: s.BusyNice, Setup: setup,
	})
	return err
}

func newWorkbench(parent *lane.Parent) (lane.Handler, error) {
	b := &workbench{parent: parent}
	handle := func(request child.Message) child.Message { return tasks[request.Kind](b, request) }
	return handle, parent.Setup.Decode(&b.workSettings)
}

// providers are read only when they are needed, so that a missing extract fails no other request.
func (b *workbench) providers() (_ *provider.Set, err error) {
	if b.parsed == nil {
		b.parsed, err = provider.ParseIn(b.MapFolder, b.ProviderSpecs)
	}
	if err != nil {
		return nil, refuse(http.StatusBadGateway, jobs.CodeTravelFailed, "the providers can't be used: %v", err).because(err)
	}
	return b.parsed, nil
}

// resolve fetches a problem's road times.
func (b *workbench) resolve(ctx context.Context, problem *model.Problem) (*model.Problem, error) {
	if !provider.Needed(problem) {
		return problem, nil
	}
	providers, err := b.providers()
	if err != nil {
		return nil, err
	}
	return providers.Resolve(ctx, problem)
}
