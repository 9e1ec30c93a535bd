package jobs

import (
	"bytes"
	"context"
	"encoding/json"
	"time"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/redact"
	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

// providers are read only for a problem that needs them, so that a missing extract fails no other job.
func (s *solve) providers() (_ *provider.Set, err error) {
	if s.parsed == nil {
		s.parsed, err = provider.ParseIn(s.order.MapFolder, s.order.Providers)
	}
	return s.parsed, err
}

// resolve returns the problem with its providers' travel times: those that an earlier attempt stored, or else fresh
// ones, which it sends to be stored. It adds their warnings to the settings', and has those stored too.
func (s *solve) resolve(ctx context.Context, problem *model.Problem, settings *solver.Settings) (*model.Problem, error) {
	if len(s.order.Resolved) > 0 {
		return s.order.Resolved.Problem()
	}
	if !provider.Needed(problem) {
		return problem, nil
	}
	providers, err := s.providers()
	if err != nil {
		return nil, err
	}
	resolved, warnings, err := providers.Fetch(ctx, problem)
	if err != nil {
		return nil, err
	}
	var document bytes.Buffer
	if err := resolved.WriteJSON(&document); err != nil {
		return nil, err
	}
	update := jobstore.Update{Resolved: jobstore.Pack(document.Bytes())}
	if len(warnings) > 0 {
		settings.Warnings = append(settings.Warnings, warnings...)
		text, _ := json.Marshal(settings.Warnings) // holds only strings
		update.Warnings = jobstore.Pack(text)
	}
	return resolved, s.send(kindNews, update)
}

// addGeometry gives the final plan the shapes of its legs. A plan is worth having without them, so a failure is
// only a warning.
func (s *solve) addGeometry(ctx context.Context, problem *model.Problem, plan *model.Solution) {
	if !problem.Options.Geometry || !provider.Needed(problem) {
		return
	}
	_ = s.send(kindFetching, nil)
	if ctx.Err() != nil { // a stopped job gets its shapes too, if they come soon enough
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), stopPatience-2*time.Second)
		defer cancel()
	}
	providers, err := s.providers()
	if err == nil {
		err = providers.AddGeometry(ctx, problem, plan)
	}
	if err != nil {
		plan.Warnings = append(plan.Warnings, model.Fault{
			Code: CodeNoGeometry, Pointer: "/options/geometry",
			Message: "the legs' shapes could not be fetched: " + redact.Text(err.Error()),
		})
	}
}
