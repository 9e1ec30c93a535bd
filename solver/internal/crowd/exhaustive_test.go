package crowd_test

import (
	"context"
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/search"
)

var inf = math.Inf(1)

// outcome ranks plans as the contract does.
func outcome(p *model.Problem, left []model.Unassigned, cost float64) search.Score {
	score := search.Score{Cost: cost}
	for _, order := range p.Orders {
		if order.Penalty == nil && slices.ContainsFunc(left, func(u model.Unassigned) bool { return u.ID == order.ID }) {
			score.Missing += 1 + float64(order.Priority)*instance.PriorityUnit(p)
		}
	}
	return score
}

// sequences returns every sequence of some of the orders, by the set of them.
func sequences(p *model.Problem) map[int][][]model.Stop {
	bySet := map[int][][]model.Stop{}
	var grow func(stops []model.Stop, set int)
	grow = func(stops []model.Stop, set int) {
		bySet[set] = append(bySet[set], slices.Clone(stops))
		for i, order := range p.Orders {
			if nan := math.NaN(); set>>i&1 == 0 {
				grow(append(stops, model.Stop{Type: model.StopOrder, ID: order.ID, Arrival: nan, Start: nan, Departure: nan}), set|1<<i)
			}
		}
	}
	grow(nil, 0)
	delete(bySet, 0)
	return bySet
}

// timetables returns a vehicle's route for each sequence, by set, whether or not it keeps the rules.
func timetables(p *model.Problem, vehicle string) map[int][]model.Route {
	routes, nan := map[int][]model.Route{}, math.NaN()
	var all model.Solution
	var sets []int
	for set, list := range sequences(p) {
		for _, stops := range list {
			all.Routes, sets = append(all.Routes, model.Route{Vehicle: vehicle, Stops: stops, Cost: nan, Distance: nan, Duration: nan}), append(sets, set)
		}
	}
	for i, route := range planio.Schedule(context.Background(), p, &all).Routes {
		route.Unit = 0
		routes[sets[i]] = append(routes[sets[i]], route)
	}
	return routes
}

// cheapest has the checker price each route as a plan of its own, and returns the least cost of each set.
func cheapest(p *model.Problem, routes map[int][]model.Route, rank int) []float64 {
	checker, costs, nan := check.New(p), slices.Repeat([]float64{inf}, 1<<len(p.Orders)), math.NaN()
	for set, list := range routes {
		plan := model.Solution{Cost: nan, Distance: nan, Duration: nan}
		for i, order := range p.Orders {
			if set>>i&1 == 0 {
				plan.Unassigned = append(plan.Unassigned, model.Unassigned{ID: order.ID, Reasons: []model.Reason{{Code: "no_room", Message: strconv.Itoa(i)}}})
			}
		}
		for _, route := range list {
			route.CrowdRank = rank
			plan.Routes = []model.Route{route}
			if verdict := checker.Judge(&plan); verdict.Valid {
				costs[set] = min(costs[set], verdict.Solution.Routes[0].Cost)
			}
		}
	}
	return costs
}

// withOneMore returns the least cost of each set when one more vehicle must drive.
func withOneMore(plans, routes []float64) []float64 {
	next := slices.Repeat([]float64{inf}, len(plans))
	for set := range plans {
		for part := set; part > 0; part = (part - 1) & set {
			next[set] = min(next[set], plans[set&^part]+routes[part])
		}
	}
	return next
}

func lesser(a, b []float64) []float64 {
	least := slices.Clone(a)
	for i := range least {
		least[i] = min(a[i], b[i])
	}
	return least
}

// exhaustive tries every plan of a problem without shipments, reloads, lateness or locks. fallback gives a rank's chance.
func exhaustive(t *testing.T, p *model.Problem, fallback func(rank int) float64) search.Score {
	t.Helper()
	best := slices.Repeat([]float64{inf}, 1<<len(p.Orders))
	best[0] = 0
	for _, vehicle := range p.Vehicles {
		routes := cheapest(p, timetables(p, vehicle.ID), 0)
		for range min(vehicle.Units(), len(p.Orders)) {
			best = lesser(best, withOneMore(best, routes))
		}
	}
	if p.Crowd != nil {
		routes, ranked := timetables(p, p.Crowd.Vehicle.ID), best
		for rank := 1; rank <= len(p.Orders); rank++ {
			// A route costs at this rank what it would at the first, if that had this rank's chance.
			single, crowd := *p, *p.Crowd
			single.Crowd, crowd.Supply = &crowd, model.Supply{Distribution: []float64{fallback(rank), 1 - fallback(rank)}}
			ranked = withOneMore(ranked, cheapest(&single, routes, 1))
			best = lesser(best, ranked)
		}
	}
	optimum := search.Worst
	for set, cost := range best {
		var left []model.Unassigned
		for i, order := range p.Orders {
			if set>>i&1 == 0 {
				left, cost = append(left, model.Unassigned{ID: order.ID}), cost+instance.Or(order.Penalty, 0)
			}
		}
		if score := outcome(p, left, cost); cost < inf && score.Less(optimum) {
			optimum = score
		}
	}
	return optimum
}
