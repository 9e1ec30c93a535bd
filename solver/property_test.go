package solver_test

import (
	"encoding/json"
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
	"github.com/lastleg/lastleg/solver/internal/randomday"
)

var (
	firstDay = flag.Uint64("first-day", 0, "the seed of the first random problem")
	days     = flag.Uint64("days", 100, "how many random problems each property is tried on")
)

func drawDay(t *testing.T, seed uint64, tasks int) *model.Problem {
	t.Helper()
	p := randomday.Recipe{Tasks: tasks}.Draw(seed)
	p.Options = model.Options{MaxIterations: new(int64(6000)), TimeLimit: new(600.0)}
	if _, err := p.Validate(model.DefaultLimits()); err != nil {
		t.Fatalf("day %d is invalid: %v", seed, err)
	}
	return p
}

func eachDay(t *testing.T, share uint64, tasks func(seed uint64) int, try func(seed uint64, p *model.Problem) error) {
	t.Helper()
	for seed := *firstDay; seed < *firstDay+max(1, *days/share); seed++ {
		p := drawDay(t, seed, tasks(seed))
		if err := try(seed, p); err != nil {
			text, _ := json.Marshal(p)
			t.Errorf("day %d: %v\n%s", seed, err, text)
		}
	}
}

func upToSix(seed uint64) int { return 2 + int(seed%5) }

// rankOf reads a checked solution the way the oracle ranks plans.
func rankOf(p *model.Problem, s *model.Solution) rank {
	o, total := newOracle(p), rank{cost: s.Cost}
	for _, job := range o.jobs {
		if job.Penalty == nil && slices.ContainsFunc(s.Unassigned, func(u model.Unassigned) bool { return u.ID == job.ID }) {
			total = total.plus(leftOut(job))
		}
	}
	for _, r := range s.Routes {
		v := p.Vehicles[slices.IndexFunc(p.Vehicles, func(v model.Vehicle) bool { return v.ID == r.Vehicle })]
		stops := slices.DeleteFunc(slices.Clone(r.Stops), func(stop model.Stop) bool { return stop.Type == model.StopBreak })
		for i := 1; i < len(stops); i++ {
			from, _ := o.network.Index(stops[i-1].Location)
			to, _ := o.network.Index(stops[i].Location)
			_, seconds := o.network.Profile(v.Profile).Leg(from, to)
			if v.SpeedFactor != nil {
				seconds /= *v.SpeedFactor
			}
			total.driving += seconds
		}
	}
	return total
}

type mismatch struct{ found, optimum rank }

func (m mismatch) Error() string {
	text, _ := json.Marshal([]any{m.found.priority, m.found.missing, m.found.cost, m.found.driving, "found; the optimum is",
		min(m.optimum.priority, 1e99), m.optimum.missing, min(m.optimum.cost, 1e99), m.optimum.driving})
	return string(text)
}

func matchesOracle(t *testing.T, p *model.Problem) error {
	t.Helper()
	optimum := newOracle(p).optimum()
	solution, err := solver.Solve(t.Context(), p, solver.Settings{})
	if faults := (model.Faults{}); errors.As(err, &faults) && math.IsInf(optimum.priority, 1) {
		return nil
	} else if err != nil {
		return err
	}
	if _, err := json.Marshal(solution); err != nil {
		return err
	}
	if found := rankOf(p, solution); found.less(optimum) || optimum.less(found) {
		return mismatch{found, optimum}
	}
	return nil
}

func TestSearchFindsTheOptimumOfExhaustiveSearch(t *testing.T) {
	eachDay(t, 1, upToSix, func(_ uint64, p *model.Problem) error { return matchesOracle(t, p) })
}

// A random warm start is often invalid, and its locks sometimes can't be kept: then there must be no plan at all.
func TestWarmStartsWithLocksFindTheOptimumOrAreRefused(t *testing.T) {
	eachDay(t, 2, upToSix, func(seed uint64, p *model.Problem) error { return warmStartMatchesOracle(t, seed, p) })
}

// The first needs a reload before its locked stop. On the second, the locked stop's route is invalid without another stop.
// On the third, reloads in a row would be cheaper than waiting.
func TestAwkwardWarmStartsReachTheirOptimum(t *testing.T) {
	for _, seed := range []uint64{3115, 2116, 434} {
		if err := warmStartMatchesOracle(t, seed, drawDay(t, seed, upToSix(seed))); err != nil {
			t.Errorf("day %d: %v", seed, err)
		}
	}
}

func warmStartMatchesOracle(t *testing.T, seed uint64, p *model.Problem) error {
	rng, tasks := rand.New(rand.NewPCG(seed, 1)), newOracle(p).tasks
	if rng.IntN(2) == 0 {
		rng.Shuffle(len(tasks), func(i, j int) { tasks[i], tasks[j] = tasks[j], tasks[i] })
	} else {
		tasks = tasks[len(p.Orders)/2:]
	}
	given := model.InitialRoute{Vehicle: p.Vehicles[0].ID}
	for _, task := range tasks[:1+rng.IntN(len(tasks))] {
		given.Stops = append(given.Stops, task.ref)
	}
	given.Locked = rng.IntN(min(3, len(given.Stops)) + 1)
	p.InitialRoutes = []model.InitialRoute{given}
	return matchesOracle(t, p)
}

func middleSized(seed uint64) int { return 15 + int(seed%40) }

// Larger problems use the filters alone, which the exhaustive scans of small ones would hide.
func TestLargerPlansPassTheCheckAndNeverWorsenAsAWarmStart(t *testing.T) {
	eachDay(t, 3, middleSized, func(_ uint64, p *model.Problem) error {
		for i := range p.Vehicles {
			p.Vehicles[i].Count = new(*p.Vehicles[i].Count * 2)
		}
		p.Options.MaxIterations = new(int64(500))
		first, err := solver.Solve(t.Context(), p, solver.Settings{})
		if err != nil {
			return err
		}
		for _, r := range first.Routes {
			given := model.InitialRoute{Vehicle: r.Vehicle}
			for _, stop := range r.Stops {
				if stop.ID != "" && stop.Type != model.StopBreak {
					given.Stops = append(given.Stops, model.StopRef{Type: stop.Type, ID: stop.ID})
				}
			}
			p.InitialRoutes = append(p.InitialRoutes, given)
		}
		p.Options.MaxIterations = new(int64(0))
		second, err := solver.Solve(t.Context(), p, solver.Settings{})
		if err != nil {
			return err
		}
		if len(second.Warnings) > 0 {
			return model.Faults(second.Warnings)
		}
		if before, after := rankOf(p, first), rankOf(p, second); before.less(after) {
			return mismatch{after, before}
		}
		return nil
	})
}
