package crowd

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// Reveal returns the problem of the day once its supply is certain and the vans have left on their routes.
func Reveal(p *model.Problem, solution *model.Solution, turnout model.Turnout) (*model.Problem, error) {
	most := model.DefaultLimits().CrowdSupply
	switch count := turnout.AvailableCount; {
	case count == nil:
		return nil, model.Faults{
			{
				Code:    model.CodeRequired,
				Pointer: "/available_count",
				Message: "is required: crowd drivers are counted, not named",
			},
		}
	case *count < 0 || *count > most:
		return nil, model.Faults{
			{Code: model.CodeOutOfRange, Pointer: "/available_count", Message: fmt.Sprintf("must be from 0 to %d", most)},
		}
	}
	revealed := withSupply(p, certain(*turnout.AvailableCount))
	revealed.Crowd.Planned = solution.Routes
	revealed.InitialRoutes = slices.DeleteFunc(
		slices.Clone(p.InitialRoutes),
		func(r model.InitialRoute) bool { return r.Locked == 0 },
	)
	if len(solution.Routes) == 0 {
		revealed.Vehicles = grounded(p.Vehicles) // With no planned route, nothing else says that it is too late for them.
	}
	return revealed, nil
}

func grounded(vehicles []model.Vehicle) []model.Vehicle {
	vehicles = slices.Clone(vehicles)
	for i := range vehicles {
		vehicles[i].Count = new(0)
	}
	return vehicles
}

func jobsOn(routes []model.Route) map[string]bool {
	served := map[string]bool{}
	for _, r := range routes {
		for _, stop := range r.Stops {
			if servesJob(stop) {
				served[stop.ID] = true
			}
		}
	}
	return served
}

// asPlanned prices the planned routes, unchanged, under the problem's supply: the recourse of the paper.
func asPlanned(p *model.Problem) (*model.Solution, model.Faults) {
	planned, served := unpriced(&model.Solution{Routes: p.Crowd.Planned}), jobsOn(p.Crowd.Planned)
	for job := range jobsOf(p) {
		if !served[job.ID] {
			reasons := []model.Reason{{Code: "not_planned", Message: "the plan has it on no route"}}
			planned.Unassigned = append(planned.Unassigned, model.Unassigned{ID: job.ID, Reasons: reasons})
		}
	}
	verdict := check.WithoutPaths(p).Judge(planned)
	for i, fault := range verdict.Violations {
		rest, onRoute := strings.CutPrefix(fault.Pointer, "/routes")
		if !onRoute {
			rest = ""
		}
		verdict.Violations[i].Pointer = "/crowd/planned" + rest
	}
	return verdict.Solution, verdict.Violations
}

// solveRevealed plans the jobs that no van has taken, from the planned crowd routes, so that it can only improve on
// them.
func solveRevealed(run *search.Run, p *model.Problem, start []model.Route) (*model.Solution, error) {
	planned, faults := asPlanned(p)
	if len(faults) > 0 {
		return nil, faults
	}
	isVan := func(r model.Route) bool { return r.CrowdRank == 0 }
	vans := slices.DeleteFunc(slices.Clone(planned.Routes), func(r model.Route) bool { return !isVan(r) })
	vanCost := 0.0
	for _, r := range vans {
		vanCost += r.Cost
	}
	if start == nil {
		start = planned.Routes
	}
	rest := *run
	rest.Watcher = func(score search.Score, draft func() *model.Solution) {
		score.Cost += vanCost
		run.Offer(score, draft)
	}
	return solve(
		&rest,
		leftToCrowd(p, jobsOn(vans)),
		slices.DeleteFunc(slices.Clone(start), isVan),
		func(solution *model.Solution) *model.Solution {
			solution.Routes = slices.Concat(vans, solution.Routes)
			solution.Cost += vanCost
			solution.Crowd = nil
			return solution
		},
	)
}

// leftToCrowd returns the problem without the company's vehicles and the jobs that they took.
func leftToCrowd(p *model.Problem, taken map[string]bool) *model.Problem {
	rest := *p
	rest.Vehicles = grounded(p.Vehicles)
	rest.Orders = slices.DeleteFunc(slices.Clone(p.Orders), func(o model.Order) bool { return taken[o.ID] })
	rest.Shipments = slices.DeleteFunc(slices.Clone(p.Shipments), func(s model.Shipment) bool { return taken[s.ID] })
	rest.InitialRoutes = nil
	for _, r := range p.InitialRoutes {
		if r.Vehicle == p.Crowd.Vehicle.ID && r.Locked > 0 {
			rest.InitialRoutes = append(
				rest.InitialRoutes,
				model.InitialRoute{Vehicle: r.Vehicle, Stops: r.Stops[:r.Locked], Locked: r.Locked},
			)
		}
	}
	return &rest
}
