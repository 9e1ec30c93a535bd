package main

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/model"
)

// awkwardCase is a problem with the right answer: the pointers of its errors, or its best plan's figures.
type awkwardCase struct {
	About   string
	Problem json.RawMessage
	Errors  []string
	Cost    float64
	// Unassigned gives a reason's code for each job left out, or "" for any.
	Unassigned map[string]string
	Warning    *string
}

func TestCases(t *testing.T) {
	files := must(filepath.Glob("testdata/*.cases.json"))
	if len(files) == 0 {
		t.Fatal("there are no cases")
	}
	for _, file := range files {
		for _, c := range decoded[[]awkwardCase](t, string(must(os.ReadFile(file)))) {
			t.Run(c.About, c.run)
		}
	}
}

func (c awkwardCase) run(t *testing.T) {
	result := lastleg(t, string(c.Problem), "solve", "-", "--max-iterations=3000", "--threads=1", "--time-limit=1m")
	if c.Errors != nil {
		result.expect(t, exitBadInput, c.Errors...)
		return
	}
	solution := decoded[model.Solution](t, result.expect(t, 0).stdout)
	if math.Abs(solution.Cost-c.Cost) > 0.01+1e-6*math.Abs(c.Cost) {
		t.Errorf("cost %v, want %v", solution.Cost, c.Cost)
	}
	if len(solution.Unassigned) != len(c.Unassigned) {
		t.Errorf("left out %v, want %v", solution.Unassigned, c.Unassigned)
	}
	for _, job := range solution.Unassigned {
		code, wanted := c.Unassigned[job.ID]
		if !wanted || code != "" && !slices.ContainsFunc(job.Reasons, func(r model.Reason) bool { return r.Code == code }) {
			t.Errorf("left out %v, want %v", job, c.Unassigned)
		}
	}
	if c.Warning != nil && !slices.ContainsFunc(solution.Warnings, func(w model.Fault) bool { return strings.HasPrefix(w.Pointer, *c.Warning) }) {
		t.Errorf("warnings %v, want one at %s", solution.Warnings, *c.Warning)
	}
	lastleg(t, string(c.Problem), "check", "-", saved(t, "plan.json", result.stdout)).expect(t, 0)
}
