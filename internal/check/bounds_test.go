package check_test

import (
	"context"
	"errors"
	"strconv"
	"testing"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
)

// expiring is a context that ends after it has been asked a number of times.
type expiring struct {
	context.Context
	left int
}

func (e *expiring) Err() error {
	e.left--
	if e.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestAJudgementThatIsStoppedAnywhereGivesNoVerdict(t *testing.T) {
	for _, name := range examples {
		problem, solution, err := load(name).decode()
		if err != nil {
			t.Fatal(err)
		}
		checker := check.New(problem)
		whole := &expiring{t.Context(), 1000}
		if verdict, err := checker.JudgeContext(whole, solution); err != nil || !verdict.Valid {
			t.Fatalf("%s: got %v, %v", name, verdict, err)
		}
		asked := 1000 - whole.left
		if asked <= len(solution.Routes) {
			t.Errorf("%s: the context was asked %d times for %d routes", name, asked, len(solution.Routes))
		}
		for left := range asked {
			verdict, err := checker.JudgeContext(&expiring{t.Context(), left}, solution)
			if verdict != nil || !errors.Is(err, context.Canceled) {
				t.Errorf("%s, stopped after %d: got %v, %v", name, left, verdict, err)
			}
		}
	}
}

func TestManyEmptyScenariosGiveAVerdictOfBoundedSize(t *testing.T) {
	problem := oneLegDay(nil)
	for i := range 1000 {
		order := problem.Orders[0]
		order.ID = strconv.Itoa(i)
		problem.Orders = append(problem.Orders, order)
	}
	driver := model.Driver{Vehicle: model.Vehicle{ID: "driver", Start: "depot", End: "door"}, Probability: new(0.5)}
	problem.OccasionalDrivers = &model.OccasionalDrivers{Drivers: []model.Driver{driver}}
	verdict := check.Judge(problem, &model.Solution{Scenarios: make([]model.ScenarioPlan, 10_000)})
	if count := len(verdict.Violations); verdict.Valid || count > 102_000 {
		t.Errorf("got %d violations, where judging every scenario would give ten million", count)
	}
}
