package main

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/lastleg/lastleg/model"
)

func TestExamplesSolve(t *testing.T) {
	for _, path := range must(filepath.Glob(root + "/examples/*.json")) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			result := lastleg(t, "", append([]string{"solve", path, "--time-limit=1m"}, brief...)...).expect(t, 0)
			plan := saved(t, "plan.json", result.stdout)
			if solution := decoded[model.Solution](t, result.stdout); solution.Cost <= 0 {
				t.Errorf("the plan costs %v", solution.Cost)
			}
			lastleg(t, "", "check", path, plan, "--format=svg").expect(t, 0, "</svg>")
		})
	}
}

func TestExampleStudiesRun(t *testing.T) {
	t.Chdir(root)
	for _, path := range must(filepath.Glob("examples/studies/*.study")) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			lastleg(t, "", "study", "@"+path, "--seeds=1", "--max-iterations=20", "--time-limit=1m", "--format=svg").expect(t, 0, "<circle")
		})
	}
}

func TestTheCityExampleIsTheRecipes(t *testing.T) {
	got := decoded[map[string]any](t, string(must(os.ReadFile(root+"/examples/city.json"))))
	want := decoded[map[string]any](t, lastleg(t, "", "generate", "city").expect(t, 0).stdout)
	if !reflect.DeepEqual(got, want) {
		t.Error("examples/city.json is out of date: run lastleg generate city -o examples/city.json")
	}
}
