package route

import (
	"math"
	"slices"
	"testing"

	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/randomday"
)

var richFeatures = []feature.Feature{feature.Breaks, feature.Reloads, feature.Release, feature.SeveralWindows, feature.Lateness, feature.Setup}

// fillRoutes inserts each job of some random days into a growing route of each vehicle, and calls try with the place
// that the scan found and the one that pricing every place finds.
func fillRoutes(t *testing.T, without []feature.Feature, try func(e *Evaluator, r *Route, scanned, best Insertion)) {
	t.Helper()
	inserted := 0
	for seed := range uint64(400) {
		problem := randomday.Recipe{Tasks: 14, Without: without, Metric: true}.Draw(seed)
		for i := range problem.Profiles {
			problem.Profiles[i].Rounding = "" // Rounding would break the triangle inequality.
		}
		e := NewEvaluator(instance.New(problem))
		for i := range e.Vehicles {
			var r Route
			r.Assign(&e.Vehicles[i], nil)
			e.Refresh(&r)
			for j := range e.Instance.Jobs {
				place := func(exhaustive bool) (Insertion, bool) {
					e.Exhaustive = exhaustive
					e.Begin(&e.Instance.Jobs[j], infinity)
					e.Scan(&r, 0)
					return e.Best()
				}
				best, _ := place(true)
				scanned, found := place(false)
				if try(e, &r, scanned, best); !found {
					continue
				}
				before := r.Cost
				e.Insert(&r, scanned)
				fresh := Route{Vehicle: r.Vehicle, Stops: slices.Clone(r.Stops)}
				if valid := e.Refresh(&fresh); !valid || fresh.Overload > 0 || !near(fresh.Cost, r.Cost) || !near(r.Cost, before+scanned.Cost) {
					t.Fatalf("day %d: inserting for %v into a route of %v gives %v, but afresh it is %v, valid %v", seed, scanned.Cost, before, r.Cost, fresh.Cost, valid)
				}
				inserted++
			}
		}
	}
	if inserted < 2000 {
		t.Errorf("only %d jobs found a place", inserted)
	}
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-6 }

func TestConstantTimeChecksFindTheCheapestPlace(t *testing.T) {
	fillRoutes(t, richFeatures, func(_ *Evaluator, r *Route, scanned, best Insertion) {
		if !near(scanned.Cost, best.Cost) {
			t.Fatalf("in %v the scan finds %+v, but %+v is cheapest", r.Stops, scanned, best)
		}
	})
}

func TestOneBreakLeavesAnOrdersCheapestPlaceExact(t *testing.T) {
	tried := 0
	fillRoutes(t, []feature.Feature{feature.Shipments, feature.Reloads, feature.Release, feature.SeveralWindows, feature.Lateness, feature.Setup},
		func(_ *Evaluator, r *Route, scanned, best Insertion) {
			if r.Vehicle.rich || r.Vehicle.rest == nil {
				return
			}
			if tried++; !near(scanned.Cost, best.Cost) {
				t.Fatalf("in %v the scan finds %+v, but %+v is cheapest", r.Stops, scanned, best)
			}
		})
	if tried < 300 {
		t.Errorf("only %d routes had one break", tried)
	}
}

func TestTheLeastCostOnAnotherVehicleIsNeverTooHigh(t *testing.T) {
	tight := 0
	fillRoutes(t, nil, func(e *Evaluator, r *Route, _, _ Insertion) {
		for i := range e.Vehicles {
			v := &e.Vehicles[i]
			cost, valid := e.Price(v, slices.Concat([]int32{v.Start}, r.Inner(), []int32{v.End}))
			if least := r.LeastCostOn(v); valid && least > cost+1e-6 {
				t.Fatalf("%v costs vehicle %d %v, below its bound of %v", r.Stops, i, cost, least)
			} else if valid && v != r.Vehicle && least > 0 && near(least, cost) {
				tight++
			}
		}
	})
	if tight < 100 {
		t.Errorf("the bound was met only %d times", tight)
	}
}

func TestFiltersOfRichRoutesSeldomMissTheCheapestPlace(t *testing.T) {
	tries, misses := 0, 0
	fillRoutes(t, nil, func(_ *Evaluator, _ *Route, scanned, best Insertion) {
		if best.Cost < infinity {
			tries++
		}
		if !near(scanned.Cost, best.Cost) {
			misses++
		}
	})
	if misses*25 > tries {
		t.Errorf("the filters missed the cheapest of %d places %d times", tries, misses)
	}
}

func TestTimetableCostsWhatTheSearchCounted(t *testing.T) {
	fillRoutes(t, nil, func(e *Evaluator, r *Route, _, _ Insertion) {
		if r.Empty() {
			return
		}
		// The search's cost has the tie-break in it.
		if timetable, valid := e.Timetable(r.Vehicle, r.Stops, nil); !valid || math.Abs(timetable.Cost-r.Cost) > 1e-3 {
			t.Fatalf("%v costs %v, but its timetable %v, valid %v", r.Stops, r.Cost, timetable.Cost, valid)
		}
	})
}
