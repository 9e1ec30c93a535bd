package check_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
)

// referenceScript answers each pair with the reference checker's faults and cost. A plan that it can't read is invalid.
const referenceScript = `
import json, sys
sys.dont_write_bytecode = True
sys.path.insert(0, sys.argv[1])
from check import check
def answer(pair):
    try:
        cost, faults = check(pair["p"], pair["s"])
        return {"cost": cost, "faults": faults}
    except Exception as error:
        return {"faults": [repr(error)]}
json.dump([answer(pair) for pair in json.load(sys.stdin)], sys.stdout)
`

type leaf struct {
	path  string
	value any
}

func leaves(path string, node any) (all []leaf) {
	switch node := node.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(node)) {
			all = append(all, leaves(path+"/"+key, node[key])...)
		}
	case []any:
		for i := range node {
			element := fmt.Sprintf("%s/%d", path, i)
			all = append(append(all, leaf{element, nil}), leaves(element, node[i])...)
		}
	default:
		all = append(all, leaf{path, node})
	}
	return all
}

// randomEdit changes a number, swaps a name for another of its kind, flips a flag or removes an element.
func randomEdit(random *rand.Rand, both pair) string {
	side := []string{"p", "s"}[random.IntN(2)]
	all := leaves(side, both[side])
	target := all[random.IntN(len(all))]
	switch value := target.value.(type) {
	case float64:
		choices := []float64{value + 1, value - 1, value * 2, value / 2, value + 0.02, value + 30, 0}
		return fmt.Sprint(target.path, "=", choices[random.IntN(len(choices))])
	case bool:
		return fmt.Sprint(target.path, "=", !value)
	case string:
		alike := slices.DeleteFunc(all, func(l leaf) bool {
			return filepath.Base(l.path) != filepath.Base(target.path)
		})
		return target.path + "=@" + alike[random.IntN(len(alike))].path
	}
	return target.path
}

// beyondReference reports whether a violation concerns something that the reference doesn't read.
func beyondReference(both pair, f model.Fault) bool {
	if strings.HasPrefix(f.Message, "break ") && f.Code == "timing" {
		return true
	}
	_, hasScenarios := both["s"].(map[string]any)["scenarios"]
	return f.Code == "roster" || f.Code == "crowd_rank" && strings.Contains(f.Message, "no rank") ||
		strings.Contains(f.Pointer, "/sorties/") && strings.HasSuffix(f.Pointer, "/distance") ||
		f.Code == "path" && strings.Contains(f.Message, "has no path") ||
		hasScenarios && f.Code == "unknown_id" && strings.Contains(f.Pointer, "/available/")
}

func TestAgreesWithTheReferenceChecker(t *testing.T) {
	folder := os.Getenv("LASTLEG_TESTDATA")
	if folder == "" {
		t.Skip("LASTLEG_TESTDATA is unset")
	}
	type trial struct {
		name       string
		evaluation *model.Evaluation
	}
	var trials []trial
	var pairs []pair
	random := rand.New(rand.NewPCG(1, 1))
	for _, example := range examples {
		for i := range 150 {
			both := load(example)
			name := example
			for range 1 + i%2 {
				edit := randomEdit(random, both)
				both.edit(edit)
				name += " " + edit
			}
			problem, solution, err := both.decode()
			if err != nil {
				continue
			}
			evaluation := check.Judge(problem, solution)
			trials = append(trials, trial{name, evaluation})
			pairs = append(pairs, both)
			// With its figures put right, a plan is judged on the rules alone, and the reference checks those figures.
			corrected := pair{"p": both["p"], "s": parse(must(json.Marshal(evaluation.Solution)))}
			trials = append(trials, trial{name + ", corrected", check.Judge(problem, evaluation.Solution)})
			pairs = append(pairs, corrected)
		}
	}

	command := exec.CommandContext(t.Context(), "python3", "-c", referenceScript, filepath.Join(folder, "tools"))
	command.Stdin = bytes.NewReader(must(json.Marshal(pairs)))
	command.Stderr = os.Stderr
	var answers []struct {
		Cost   float64
		Faults []string
	}
	must(0, json.Unmarshal(must(command.Output()), &answers))
	valid := 0
	for i, trial := range trials {
		violations := slices.DeleteFunc(trial.evaluation.Violations, func(f model.Fault) bool {
			return beyondReference(pairs[i], f)
		})
		switch answer := answers[i]; {
		case (len(violations) == 0) != (len(answer.Faults) == 0):
			t.Errorf("%s: we find %q, and the reference %q", trial.name, violations, answer.Faults)
		case len(violations) > 0:
		case math.Abs(answer.Cost-trial.evaluation.Solution.Cost) > 1e-6:
			t.Errorf("%s: the cost is %v, and %v by the reference", trial.name,
				trial.evaluation.Solution.Cost, answer.Cost)
		default:
			valid++
		}
	}
	t.Logf("%d plans, of which %d are valid", len(trials), valid)
	if valid < len(trials)/10 || valid > len(trials)*9/10 {
		t.Errorf("%d of %d plans are valid, which tests too little of one side", valid, len(trials))
	}
}
