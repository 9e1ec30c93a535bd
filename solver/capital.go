package solver

import (
	"maps"

	"github.com/lastleg/lastleg/model"
)

// withCapital returns a solution's counts and, if any vehicle or assistant has a capital, that of the units it uses.
func withCapital(counts map[string]float64, problem *model.Problem, solution *model.Solution) map[string]float64 {
	priced := map[string]*model.Vehicle{}
	for _, v := range problem.AllVehicles() {
		if v.Capital > 0 || v.Assistants != nil && v.Assistants.Capital > 0 {
			priced[v.ID] = v
		}
	}
	if len(priced) == 0 {
		return counts
	}
	type unit struct {
		vehicle           string
		number, assistant int
	}
	capital := 0.0
	seen := map[unit]bool{}
	add := func(u unit, price float64) {
		if !seen[u] {
			capital += price
			seen[u] = true
		}
	}
	days := [][]model.Route{solution.Routes}
	for _, scenario := range solution.Scenarios {
		days = append(days, scenario.Routes)
	}
	for _, routes := range days {
		for _, r := range routes {
			if v := priced[r.Vehicle]; v != nil {
				add(unit{r.Vehicle, r.Unit + r.CrowdRank, -1}, v.Capital)
				for _, sortie := range r.Sorties {
					add(unit{r.Vehicle, r.Unit, sortie.Assistant}, v.Assistants.Capital)
				}
			}
		}
	}
	all := map[string]float64{"capital": capital}
	maps.Copy(all, counts)
	return all
}
