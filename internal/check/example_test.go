package check_test

import (
	"encoding/json"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
)

var examples = []string{
	"standard", "rich", "crowd", "occasional_drivers", "same_stop_assistants", "rendezvous_assistants", "autonomous",
}

// pair is a problem and a solution as plain JSON values, under the keys "p" and "s".
type pair map[string]any

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parse(text []byte) (value any) {
	must(0, json.Unmarshal(text, &value))
	return value
}

// load reads an example and applies edits such as `p/orders/0/service=5`. One without a value removes its target, the
// index "-" appends, and a value such as `@s/routes` is copied from there.
func load(example string, edits ...string) pair {
	both := pair{
		"p": parse(must(os.ReadFile("testdata/" + example + ".problem.json"))),
		"s": parse(must(os.ReadFile("testdata/" + example + ".solution.json"))),
	}
	for _, edit := range edits {
		both.edit(edit)
	}
	return both
}

func (p pair) edit(edit string) {
	path, text, _ := strings.Cut(edit, "=")
	var value any
	if source, copied := strings.CutPrefix(text, "@"); copied {
		value = parse(must(json.Marshal(p.get(source))))
	} else if text != "" {
		value = parse([]byte(text))
	}
	set(map[string]any(p), strings.Split(path, "/"), value)
}

func (p pair) get(path string) any {
	var node any = map[string]any(p)
	for key := range strings.SplitSeq(path, "/") {
		if list, ok := node.([]any); ok {
			node = list[must(strconv.Atoi(key))]
		} else {
			node = node.(map[string]any)[key]
		}
	}
	return node
}

func set(node any, path []string, value any) any {
	if len(path) == 0 {
		return value
	}
	list, isList := node.([]any)
	switch {
	case !isList:
		object := node.(map[string]any)
		object[path[0]] = set(object[path[0]], path[1:], value)
		if object[path[0]] == nil {
			delete(object, path[0])
		}
		return object
	case path[0] == "-":
		return append(list, value)
	}
	i := must(strconv.Atoi(path[0]))
	list[i] = set(list[i], path[1:], value)
	if list[i] == nil {
		return slices.Delete(list, i, i+1)
	}
	return list
}

func (p pair) decode() (*model.Problem, *model.Solution, error) {
	problem, _, err := model.ReadProblem(must(json.Marshal(p["p"])), model.Limits{})
	if err != nil {
		return nil, nil, err
	}
	solution, err := model.ReadSolution(must(json.Marshal(p["s"])), model.Limits{})
	return problem, solution, err
}

func (p pair) judge(t *testing.T) *model.Evaluation {
	t.Helper()
	problem, solution, err := p.decode()
	if err != nil {
		t.Fatal(err)
	}
	return check.Judge(problem, solution)
}

func (p pair) valid(t *testing.T) *model.Solution {
	t.Helper()
	evaluation := p.judge(t)
	if !evaluation.Valid {
		t.Fatal(model.Faults(evaluation.Violations))
	}
	return evaluation.Solution
}
