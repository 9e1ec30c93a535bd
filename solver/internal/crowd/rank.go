package crowd

import (
	"cmp"
	"slices"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
)

// withSupply returns the same problem under another supply.
func withSupply(p *model.Problem, supply model.Supply) *model.Problem {
	changed, crowd := *p, *p.Crowd
	changed.Crowd = &crowd
	crowd.Supply = supply
	return &changed
}

// rankByLoss ranks a solution's crowd routes by what they lose in falling back, on the timetables that they have.
func rankByLoss(p *model.Problem, solution *model.Solution) {
	var crowd []int
	for i := range solution.Routes {
		if r := &solution.Routes[i]; r.Vehicle == p.Crowd.Vehicle.ID {
			crowd = append(crowd, i)
			r.CrowdRank = len(crowd)
		}
	}
	pricedWith := func(drivers int) []model.Route {
		return check.WithoutPaths(withSupply(p, certain(drivers))).Judge(unpriced(solution)).Solution.Routes
	}
	driven, hired := pricedWith(len(crowd)), pricedWith(0)
	slices.SortStableFunc(
		crowd,
		func(a, b int) int { return cmp.Compare(hired[b].Cost-driven[b].Cost, hired[a].Cost-driven[a].Cost) },
	)
	for rank, i := range crowd {
		solution.Routes[i].CrowdRank = rank + 1
	}
}
