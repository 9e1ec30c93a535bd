package jobs

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"sync"
	"time"

	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
	"github.com/lastleg/lastleg/store"
)

// ChildArgument is the first argument with which a worker runs this program. It must then call RunChild.
const ChildArgument = "solve-for-parent"

// The exit codes of a child, beside 2 for a panic.
const (
	exitOrphaned    = 3
	exitOutOfMemory = 4
)

// RunChild solves the one job that arrives on standard input.
func RunChild() error {
	c := &child{out: os.Stdout}
	os.Stdout = os.Stderr // whatever a library prints must not be taken for a frame

	in := bufio.NewReader(os.Stdin)
	documents := map[frameKind][]byte{}
	for range []frameKind{frameOrder, frameProblem, frameTravel, frameWarnings, frameResume} {
		kind, body, err := readFrame(in)
		if err != nil {
			return fmt.Errorf("read the job: %w", err)
		}
		documents[kind] = body
	}
	if err := json.Unmarshal(documents[frameOrder], &c.order); err != nil {
		return fmt.Errorf("read the job: %w", err)
	}
	// The collector works harder as the cap nears, so that only live data can pass it.
	debug.SetMemoryLimit(c.order.Memory / 10 * 8)
	capOwnMemory(c.order.Memory)

	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	go func() {
		for {
			if _, _, err := readFrame(in); err != nil {
				os.Exit(exitOrphaned)
			}
			stop()
		}
	}()

	err := c.solve(ctx, documents)
	end := verdict{Interrupted: ctx.Err() != nil}
	if err != nil && !errors.Is(err, context.Canceled) {
		end.Failure = failureOf(err)
	}
	return c.send(frameVerdict, end)
}

type child struct {
	order order
	mutex sync.Mutex // guards out
	out   io.Writer
}

func (c *child) send(kind frameKind, value any) error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return writeJSONFrame(c.out, kind, value)
}

func (c *child) solve(ctx context.Context, documents map[frameKind][]byte) error {
	submitted, err := DecodeProblem(documents[frameProblem])
	if err != nil {
		return err
	}
	reading := max(0, time.Since(c.order.Began))
	problem, err := c.resolve(ctx, submitted, documents[frameTravel])
	if err != nil {
		return err
	}
	// Whatever was spent before, a tenth of the limit is left in which to take the stored plan up.
	spent := min(c.order.Spent, problem.Options.Limit()/10*9)
	// A lost report is no reason to stop: the last plan is sent again, and a dead parent ends this process.
	settings := solver.Settings{
		Began:        time.Now().Add(-reading - spent),
		PlanInterval: c.order.PlanInterval,
		OnProgress:   func(progress model.Progress) { _ = c.send(frameProgress, progress) },
		OnPlan:       func(plan *model.Solution) { _ = c.send(framePlan, plan) },
	}
	if warnings := documents[frameWarnings]; len(warnings) > 0 {
		if err := json.Unmarshal(warnings, &settings.Warnings); err != nil {
			return fmt.Errorf("read the stored warnings: %w", err)
		}
	}
	if plan := documents[frameResume]; len(plan) > 0 {
		if settings.Resume, err = DecodePlan(plan); err != nil {
			return err
		}
	}
	clear(documents)

	if err := c.send(frameSolving, nil); err != nil {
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
	c.addGeometry(ctx, submitted, plan)
	return errors.Join(c.send(framePlan, plan), c.send(frameProgress, progress))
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

func failureOf(err error) *store.Failure {
	if broken, ok := errors.AsType[*solver.CheckError](err); ok {
		return &store.Failure{
			Code: codeFailedCheck, Errors: broken.Violations,
			Message: "the solver made a plan that breaks a rule, so it is withheld; this is a fault in Lastleg",
		}
	}
	if faults, ok := errors.AsType[model.Faults](err); ok {
		return &store.Failure{Code: CodeInvalidProblem, Message: "the problem can't be planned: " + faults[0].String(), Errors: faults}
	}
	if errors.As(err, new(*provider.Error)) {
		return &store.Failure{Code: CodeTravelFailed, Message: err.Error()}
	}
	return &store.Failure{Code: codeSolverError, Message: err.Error()}
}
