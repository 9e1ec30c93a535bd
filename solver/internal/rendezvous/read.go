package rendezvous

import (
	"cmp"
	"context"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/planio"
)

// read returns the plan of a valid solution's routes.
func (d *sortieInstance) read(routes []model.Route) (p plan) {
	reader := assistant.NewReader(d.in)
	e := d.newEvaluator()
	for _, written := range routes {
		given, known := reader.Read(written)
		if !known {
			continue
		}
		if r := d.routeOf(given); r != nil {
			r.dropIdleParks()
			p = e.admit(p, r)
		}
	}
	return p
}

// routeOf returns the shape of a given route, or nil if its van lacks an assistant that it sends.
func (d *sortieInstance) routeOf(given assistant.GivenRoute) *route {
	r := &route{van: d.vanOf(given.Vehicle)}
	if r.van == nil {
		return nil
	}
	for _, node := range given.Stops {
		r.addStop(node)
	}
	slices.SortStableFunc(given.Sorties, func(a, b assistant.GivenSortie) int {
		return cmp.Or(a.Launch-b.Launch, a.Recover-b.Recover, cmp.Compare(a.Departure, b.Departure))
	})
	aboardFrom := make([]int, r.van.assistants)
	for _, s := range given.Sorties {
		if s.Assistant < 0 || s.Assistant >= len(aboardFrom) || s.Launch < aboardFrom[s.Assistant] {
			return nil
		}
		aboardFrom[s.Assistant] = s.Recover
		r.insertSortie(sortieEnds{int32(s.Assistant), int32(s.Launch), int32(s.Recover)}, none, s.Orders)
	}
	return r
}

// Schedule returns a copy of a solution in which each route without times has its best timetable. A route with sorties
// that no timetable makes valid stays as it is, for the checker to point out.
func Schedule(ctx context.Context, problem *model.Problem, solution *model.Solution) *model.Solution {
	hasSorties := func(r model.Route) bool { return len(r.Sorties) > 0 }
	if !slices.ContainsFunc(solution.Routes, planio.Untimed) || !slices.ContainsFunc(solution.Routes, hasSorties) {
		return planio.Schedule(ctx, problem, solution)
	}
	d := newSortieInstance(instance.New(problem))
	return assistant.Schedule(ctx, d.in, solution, func(given assistant.GivenRoute) (model.Route, bool) {
		r := d.routeOf(given)
		if r == nil {
			return model.Route{}, false
		}
		return d.newEvaluator().write(r)
	})
}
