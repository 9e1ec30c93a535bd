package autonomous_test

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/mip"
	"github.com/lastleg/lastleg/solver/internal/roadplan"
)

var (
	firstDay = flag.Uint64("first-day", 0, "the seed of the first random problem")
	days     = flag.Uint64("days", 60, "how many random problems each property is tried on")
)

func eachDay(t *testing.T, share uint64, draw func(seed uint64) *model.Problem, try func(p *model.Problem) error) {
	t.Helper()
	for seed := *firstDay; seed < *firstDay+max(1, *days/share); seed++ {
		p := draw(seed)
		if _, err := p.Validate(model.DefaultLimits()); err != nil {
			t.Fatalf("day %d is invalid: %v", seed, err)
		}
		if err := try(p); err != nil {
			text, _ := json.Marshal(p)
			t.Errorf("day %d: %v\n%s", seed, err, text)
		}
	}
}

// solve runs a method for a number of iterations. The solver checks its own plan.
func solve(t *testing.T, p *model.Problem, method model.Method, iterations int64) (*model.Solution, error) {
	t.Helper()
	if err := mip.Available(); err != nil && method != model.MethodSearch {
		t.Skip(err)
	}
	p.Options.Method, p.Options.MaxIterations, p.Options.TimeLimit = method, &iterations, new(600.0)
	return solver.Solve(t.Context(), p, solver.Settings{})
}

// usualTinyIterations is what the search gives a tiny day when the options leave it open.
const usualTinyIterations = 9000

func agrees(p *model.Problem, s *model.Solution) error {
	missing, cost := exhaustive(p)
	if left := int(instance.CountRequired(p, s.Unassigned)); left != missing || math.Abs(s.Cost-cost) > 1e-4 {
		return fmt.Errorf("the plan leaves out %d and costs %v; the best leaves out %d and costs %v", left, s.Cost, missing, cost)
	}
	return nil
}

func TestSearchAgreesWithExhaustiveSearch(t *testing.T) {
	eachDay(t, 1, tinyDay, func(p *model.Problem) error {
		s, err := solve(t, p, model.MethodSearch, usualTinyIterations)
		if err != nil {
			return err
		}
		return agrees(p, s)
	})
}

// With no iterations the search leaves the work to the program, whose plan can be beaten only by one with a loop.
func TestExactAgreesWithExhaustiveSearch(t *testing.T) {
	complete, proved := 0, 0
	eachDay(t, 3, tinyDay, func(p *model.Problem) error {
		s, err := solve(t, p, model.MethodExact, 0)
		if err != nil {
			return err
		}
		if missing, cost := exhaustive(p); missing == 0 {
			if complete++; s.LowerBound != nil && *s.LowerBound > cost+1e-4 {
				return fmt.Errorf("the bound of %v is above the best cost of %v", *s.LowerBound, cost)
			}
		}
		if s.Status == model.StatusOptimal {
			proved++
		} else if s, err = solve(t, p, model.MethodExact, usualTinyIterations); err != nil {
			return err
		}
		return agrees(p, s)
	})
	if t.Logf("proved %d of %d", proved, complete); 4*proved < 3*complete {
		t.Error("too few plans were proved")
	}
}

func someTasks(seed uint64) int { return []int{3, 6, 14, 25, 55}[seed%5] }

func TestRichDaysPassTheCheckAndEvaluateFromTheirOrder(t *testing.T) {
	draw := func(seed uint64) *model.Problem { return richDay(seed, someTasks(seed), seed%3 > 0) }
	eachDay(t, 1, draw, func(p *model.Problem) error {
		s, err := solve(t, p, model.MethodSearch, 200)
		if err != nil || len(s.Routes) == 0 {
			return err
		}
		// One route loses its times and paths, and must get ones as good around the operators that the others hold.
		edited, last := &model.Solution{Cost: math.NaN(), Distance: math.NaN(), Duration: math.NaN(), Unassigned: s.Unassigned}, len(s.Routes)-1
		edited.Routes = append(slices.Clone(s.Routes[:last]), orderOnly(s.Routes[last]))
		verdict, err := solver.Evaluate(t.Context(), p, edited)
		switch {
		case err != nil:
			return err
		case !verdict.Valid:
			return model.Faults(verdict.Violations)
		case verdict.Solution.Cost > s.Cost+1e-3:
			return fmt.Errorf("from its order alone the plan costs %v, not %v", verdict.Solution.Cost, s.Cost)
		}
		return nil
	})
}

func orderOnly(r model.Route) model.Route {
	nan := math.NaN()
	bare := model.Route{Vehicle: r.Vehicle, Unit: r.Unit, Cost: nan, Distance: nan, Duration: nan}
	for _, stop := range r.Stops {
		bare.Stops = append(bare.Stops, model.Stop{Type: stop.Type, ID: stop.ID, Location: stop.Location, Arrival: nan, Start: nan, Departure: nan})
	}
	return bare
}

func TestSearchIsNoWorseThanTwoPhaseOrDriversAlone(t *testing.T) {
	draw := func(seed uint64) *model.Problem { return richDay(seed, 5+int(seed%12), true) }
	eachDay(t, 4, draw, func(p *model.Problem) error {
		heuristic, err := solve(t, p, model.MethodTwoPhase, 1000)
		if err != nil {
			return err
		}
		p.Options.Compare = true
		s, err := solve(t, p, model.MethodSearch, 1000)
		if err != nil {
			return err
		}
		alone, left := s.Baselines[0], instance.CountRequired(p, s.Unassigned)
		hasPriorities := feature.Uses(p, feature.Priority)
		if roadplan.Better(p, s, heuristic) != s || !hasPriorities && (alone.Unassigned < left || alone.Unassigned == left && alone.Cost < s.Cost-1e-4) {
			return fmt.Errorf("the search gives %v, two_phase %v, and drivers alone %v", roadplan.Score(p, s), roadplan.Score(p, heuristic), alone)
		}
		return nil
	})
}

func TestExactBoundsHoldOnRichDays(t *testing.T) {
	draw := func(seed uint64) *model.Problem {
		return richDay(seed, 2, true, feature.Shipments, feature.Breaks, feature.Reloads, feature.SeveralWindows, feature.Lateness, feature.Setup)
	}
	eachDay(t, 4, draw, func(p *model.Problem) error {
		exact, err := solve(t, p, model.MethodExact, 0)
		if err != nil {
			return err
		}
		s, err := solve(t, p, model.MethodSearch, 500)
		if err == nil && exact.LowerBound != nil && s.Status != model.StatusPartial && s.Cost < *exact.LowerBound-1e-4 {
			return fmt.Errorf("the search finds %v, below the bound of %v", s.Cost, *exact.LowerBound)
		}
		return err
	})
}

func TestPlansPassTheReferenceChecker(t *testing.T) {
	folder := os.Getenv("LASTLEG_TESTDATA")
	if _, err := exec.LookPath("python3"); folder == "" || err != nil {
		t.Skip("it needs LASTLEG_TESTDATA and python3")
	}
	draw := func(seed uint64) *model.Problem {
		// The reference checker knows none of these.
		return richDay(seed, someTasks(seed), seed%4 > 0, feature.SpeedFactor, feature.Setup, feature.ServiceByType, feature.ServiceCost, feature.SeveralWindows)
	}
	eachDay(t, 4, draw, func(p *model.Problem) error {
		s, err := solve(t, p, model.MethodSearch, 100)
		if err != nil {
			return err
		}
		arguments := []string{filepath.Join(folder, "tools", "check.py")}
		for _, document := range []any{p, s} {
			text, _ := json.Marshal(document)
			arguments = append(arguments, filepath.Join(t.TempDir(), "document.json"))
			if err := os.WriteFile(arguments[len(arguments)-1], text, 0o600); err != nil {
				return err
			}
		}
		if output, err := exec.CommandContext(t.Context(), "python3", arguments...).CombinedOutput(); err != nil {
			return errors.New(string(output))
		}
		return nil
	})
}
