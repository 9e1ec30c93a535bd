package jobs

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime"
	"sync"
	"time"

	"github.com/lastleg/lastleg/internal/child"
	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/redact"
	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

// ChildArgument is the first argument with which a worker runs this program. It must then call RunChild.
const ChildArgument = "solve-for-parent"

// RunChild solves the one job that arrives on standard input.
func RunChild() error {
	in, out := child.Connect()
	s := &solve{out: out}
	if err := (<-in).Decode(&s.order); err != nil {
		return err
	}
	child.KeepWithin(s.order.Memory)
	if s.order.Cores > 0 {
		runtime.GOMAXPROCS(s.order.Cores)
	}
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	go func() {
		<-in
		stop()
	}()

	err := s.run(ctx)
	end := verdict{Interrupted: ctx.Err() != nil}
	if err != nil && !errors.Is(err, context.Canceled) {
		end.Failure = failureOf(err)
	}
	return s.send(kindVerdict, end)
}

// solve is one job, in the solver's own process.
type solve struct {
	order order
	mutex sync.Mutex // guards out
	out   io.Writer
	// parsed is kept, so that a map is opened once.
	parsed *provider.Set
}

func (s *solve) send(kind string, value any) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return child.Send(s.out, kind, value)
}

// sendPlan sends a plan, and with it the progress if that isn't nil.
func (s *solve) sendPlan(problem *model.Problem, plan *model.Solution, progress *model.Progress) error {
	document, err := json.Marshal(plan)
	if err != nil {
		return err
	}
	summary := &jobstore.PlanSummary{Cost: plan.Cost, Unassigned: progressOf(problem, plan).Unassigned}
	return s.send(kindNews, jobstore.Update{Plan: jobstore.Pack(document), Summary: summary, Progress: progress})
}

func (s *solve) run(ctx context.Context) error {
	submitted, err := s.order.Problem.Problem()
	if err != nil {
		return err
	}
	settings, err := s.storedSettings()
	if err != nil {
		return err
	}
	reading := max(0, time.Since(s.order.Began))
	problem, err := s.resolve(ctx, submitted, &settings)
	if err != nil {
		return err
	}
	// Whatever was spent before, a tenth of the limit is left in which to take the stored plan up.
	spent := min(s.order.Spent, problem.Options.Limit()/10*9)
	settings.Began = time.Now().Add(-reading - spent)
	// A lost report is no reason to stop: the last plan is sent again, and a dead parent ends this process.
	settings.OnProgress = func(progress model.Progress) { _ = s.send(kindNews, jobstore.Update{Progress: &progress}) }
	settings.OnPlan = func(plan *model.Solution) { _ = s.sendPlan(problem, plan, nil) }

	if err := s.send(kindSolving, nil); err != nil {
		return err
	}
	plan, err := solver.Solve(ctx, problem, settings)
	if err != nil {
		return err
	}
	progress := progressOf(problem, plan)
	if ctx.Err() != nil && settings.Resume != nil && worse(progress, progressOf(problem, settings.Resume)) {
		return nil // stopped before it had got back to the stored plan, which stands
	}
	s.addGeometry(ctx, submitted, plan)
	return s.sendPlan(problem, plan, &progress)
}

// storedSettings returns the settings that come from the job's documents.
func (s *solve) storedSettings() (settings solver.Settings, err error) {
	settings.PlanInterval = s.order.PlanInterval
	if len(s.order.Warnings) > 0 {
		warnings, err := s.order.Warnings.Unpack()
		if err := errors.Join(err, json.Unmarshal(warnings, &settings.Warnings)); err != nil {
			return settings, fmt.Errorf("read the stored warnings: %w", err)
		}
	}
	if len(s.order.Resume) > 0 {
		settings.Resume, err = s.order.Resume.Plan()
	}
	return settings, err
}

// progressOf sums a plan up as the search would have.
func progressOf(problem *model.Problem, plan *model.Solution) model.Progress {
	progress := model.Progress{Cost: plan.Cost}
	if plan.Stats != nil {
		progress.Seconds, progress.Iterations = plan.Stats.Seconds, plan.Stats.Iterations
	}
	optional := map[string]bool{}
	for i := range problem.Orders {
		optional[problem.Orders[i].ID] = problem.Orders[i].Penalty != nil
	}
	for i := range problem.Shipments {
		optional[problem.Shipments[i].ID] = problem.Shipments[i].Penalty != nil
	}
	days := plan.Scenarios
	if len(days) == 0 {
		days = []model.ScenarioPlan{{Probability: 1, Unassigned: plan.Unassigned}}
	}
	for _, day := range days {
		for _, left := range day.Unassigned {
			if !optional[left.ID] {
				progress.Unassigned += day.Probability
			}
		}
	}
	return progress
}

func worse(a, b model.Progress) bool {
	return a.Unassigned > b.Unassigned || a.Unassigned == b.Unassigned && a.Cost > b.Cost
}

func failureOf(err error) *jobstore.Failure {
	if broken, ok := errors.AsType[*solver.CheckError](err); ok {
		return &jobstore.Failure{
			Code: codeFailedCheck, Errors: broken.Violations,
			Message: "the solver made a plan that breaks a rule, so it is withheld; this is a fault in Lastleg",
		}
	}
	if faults, ok := errors.AsType[model.Faults](err); ok {
		return &jobstore.Failure{Code: CodeInvalidProblem, Message: "the problem can't be planned: " + faults[0].String(), Errors: faults}
	}
	if errors.As(err, new(*provider.Error)) {
		return &jobstore.Failure{Code: CodeTravelFailed, Message: redact.Text(err.Error())}
	}
	return &jobstore.Failure{Code: codeSolverError, Message: redact.Text(err.Error())}
}
