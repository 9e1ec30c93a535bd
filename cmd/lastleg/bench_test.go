package main

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

type benchReport struct{ Runs, Instances, Means []map[string]any }

func TestBenchComparesFilesWithTheirReferences(t *testing.T) {
	// Together the two orders cost 12. With room for one at a time they cost 6 + 10 = 16.
	whole, split := saved(t, "whole.json", triangle), saved(t, "split.json", strings.Replace(triangle, `"kg": 10`, `"kg": 5`, 1))
	args := []string{"bench", whole, split, "--max-iterations=50", "--seeds=2", "--parallel=2", "--reference"}

	references := saved(t, "best.csv", "instance,best\nwhole,12\nsplit.json,12.8\n")
	report := decoded[benchReport](t, lastleg(t, "", append(args, references, "--format=json")...).expect(t, 0).stdout)
	all := report.Means[0]
	if len(report.Runs) != 4 || report.Runs[1]["seed"] != 2.0 || math.Abs(all["gap_%"].(float64)-12.5) > 1e-9 || all["worst_gap_%"] != 25.0 || all["reached"] != 2.0 {
		t.Errorf("got %+v", report)
	}
	lastleg(t, "", append(args, references)...).expect(t, 0, "files split 12.80 16.00 25.000", "files all 4 12.40 14.00 12.500")
	lastleg(t, "", append(args, references, "--format=csv", "--filter=^who")...).expect(t, 0, "files,mean of all,2,12.00,12.00,0.000")

	// A shorter plan with more vehicles has no gap.
	fleets := saved(t, "best.csv", "file,best,vehicles\nwhole,12,1\nsplit,20,1\n")
	report = decoded[benchReport](t, lastleg(t, "", append(args, fleets, "--format=json")...).expect(t, 0).stdout)
	if all := report.Means[0]; all["gap_%"] != 0.0 || all["not_compared"] != 2.0 || all["extra_vehicles"] != 0.5 {
		t.Errorf("got %+v", all)
	}

	lastleg(t, "", append(args, saved(t, "best.csv", "instance,best\nwhole,12\n"))...).expect(t, exitBadInput, "0 rows for")
	lastleg(t, "", append(args, saved(t, "best.csv", "instance,best\nwhole,Infinity\n"))...).expect(t, exitBadInput, "row 2, column best")
}

func TestBenchGoesOnAfterAFailedRun(t *testing.T) {
	lastleg(t, "", "bench", saved(t, "broken.json", "{"), saved(t, "whole.json", triangle), "--max-iterations=20").
		expect(t, exitFailed, "files whole 12.00", "broken, seed 1", "1 run failed")
}

func TestBenchSets(t *testing.T) {
	result := lastleg(t, "", "bench", "--data", publicData(t, "benchmarks"), "solomon", "x_more", "shipments",
		"--filter=^(C101|X-n101-k25|lc103)$", "--max-iterations=500", "--time-limit=1m", "--format=json")
	report := decoded[benchReport](t, result.expect(t, 0).stdout)
	if len(report.Instances) != 3 || report.Means[0]["group"] != "C" || report.Instances[2]["extra_vehicles"] == nil {
		t.Fatalf("got %+v", report)
	}
	for _, instance := range report.Instances[:2] {
		if gap := instance["gap_%"].(float64); gap < -1e-6 || gap > 50 {
			t.Errorf("%v has a gap of %v%%", instance["instance"], gap)
		}
	}
}

func TestBenchRealDaysNeedNoFiles(t *testing.T) {
	result := lastleg(t, "", "bench", "--data=", "real", "--filter=-300$", "--max-iterations=50", "--time-limit=1m",
		"--format=json")
	report := decoded[benchReport](t, result.expect(t, 0).stdout)
	if len(report.Instances) != 6 || report.Means[0]["group"] != "300 orders" {
		t.Fatalf("got %+v", report)
	}
	for _, day := range report.Instances {
		if day["cost"] == nil || day["partial"] != nil || day["reference"] != nil {
			t.Errorf("want a whole plan without a reference, got %v", day)
		}
	}
}

func TestBenchPrefersAFoldersOwnRealDays(t *testing.T) {
	folder := t.TempDir()
	err := os.CopyFS(folder, fstest.MapFS{
		"real.csv":           {Data: []byte("day,best\npaid-2-1,9.6\n")},
		"real/paid-2-1.json": {Data: []byte(triangle)},
	})
	if err != nil {
		t.Fatal(err)
	}
	args := []string{"bench", "real", "--max-iterations=50", "--data"}
	lastleg(t, "", append(args, folder)...).expect(t, 0, "real paid-2-1 9.60 12.00 25.000", "real 2 orders")
	lastleg(t, "", append(args, filepath.Join(folder, "missing"))...).expect(t, exitBadInput, "missing")
}
