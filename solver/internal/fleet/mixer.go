package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/partition"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	// mostMixedJobs is the size up to which the default time allows several coolings.
	mostMixedJobs = 260
	// mixEvery is the share of the budget between mixes.
	mixEvery = 0.2
)

// mixer makes a plan of routes from different coolings, each of which tends to get some part of the map right.
type mixer struct {
	*fleet
	run   *search.Run
	pools []*pool
	// expected is about how many iterations the search will do. A mix may take the time of a fiftieth of them.
	expected float64
	// last is the share of the budget that was spent at the last mix.
	last float64
}

func (m *mixer) recombine(best Plan, spent float64) (Plan, bool) {
	if spent < m.last+mixEvery && (spent < 0.95 || m.last >= 0.95) || len(best) < 2 {
		return nil, false
	}
	m.last = spent
	problem, tours := m.problemOf(best)
	chosen := problem.Improve()
	if chosen == nil {
		return nil, false
	}
	var plan Plan
	for _, column := range chosen {
		if tour := tours[column]; len(tour.Stops) > 0 {
			plan = append(plan, Tour{Vehicle: tour.Vehicle, Stops: slices.Clone(tour.Stops), Locked: tour.Locked})
		}
	}
	m.closeGaps(plan)
	return plan, m.shareUnits(plan)
}

// problemOf returns the choice among all pooled routes, and each column's route. The required jobs that the best plan
// leaves out stay out.
func (m *mixer) problemOf(best Plan) (*partition.Problem, []Tour) {
	in, problem := m.in, &partition.Problem{Stop: m.run.Expired, Units: make([]int, len(m.kinds))}
	for v := range in.Vehicles {
		problem.Units[m.kindOf[v]] += min(in.Vehicles[v].Count, len(in.Jobs))
	}
	served, rowOf := make([]bool, len(in.Jobs)), make([]int32, len(in.Jobs))
	for _, tour := range best {
		for _, stop := range tour.Stops {
			if job := in.Nodes[stop].Job; job != none {
				served[job] = true
			}
		}
	}
	var tours []Tour
	var rows []int32
	add := func(tour Tour, cost float64, incumbent bool) {
		first := len(rows)
		for _, stop := range tour.Stops {
			if job := in.Nodes[stop].Job; job != none && in.Jobs[job].First == stop {
				if rowOf[job] == none {
					return
				}
				rows = append(rows, rowOf[job])
			}
		}
		if incumbent {
			problem.Incumbent = append(problem.Incumbent, len(tours))
		}
		problem.Columns, tours = append(problem.Columns, partition.Column{Rows: rows[first:], Cost: cost, Kind: m.kindOf[tour.Vehicle]}), append(tours, tour)
	}
	for job := range in.Jobs {
		if rowOf[job] = none; served[job] || in.Jobs[job].Weight == 0 {
			rowOf[job], problem.Rows = int32(problem.Rows), problem.Rows+1
		}
		if in.Jobs[job].Weight == 0 && len(in.Problem.InitialRoutes) == 0 || in.Jobs[job].Weight == 0 && !served[job] {
			add(Tour{Stops: []int32{in.Jobs[job].First}}, in.Jobs[job].Penalty, !served[job])
			problem.Columns[len(tours)-1].Kind, tours[len(tours)-1].Stops = none, nil
		}
	}
	eval, r := route.NewEvaluator(in), route.Route{}
	for _, tour := range best {
		r.Assign(&eval.Vehicles[tour.Vehicle], tour.Stops)
		eval.Refresh(&r)
		add(tour, r.Cost, true)
	}
	for i, p := range m.pools {
		for j := range p.routes {
			switch seen := &p.routes[j]; {
			case m.pooledEarlier(i, seen):
			case m.onLadder(int(seen.vehicle)):
				m.onNearbyRungs(eval, p.tour(seen), func(tour Tour, cost float64) { add(tour, cost, false) })
			default:
				add(p.tour(seen), seen.cost, false)
			}
		}
	}
	if len(m.ladder) > 0 {
		tours = m.limitRungs(problem, tours)
	}
	problem.Work = int(min(8*m.expected/float64(m.run.Threads), 500*float64(in.Tasks*in.Tasks)))
	return problem, tours
}

// pooledEarlier reports whether a pool before this one has the route at no greater cost.
func (m *mixer) pooledEarlier(index int, r *pooled) bool {
	return slices.ContainsFunc(m.pools[:index], func(p *pool) bool {
		at, known := p.indexOf[r.key]
		return known && p.routes[at].cost <= r.cost
	})
}

// shareUnits gives the routes of each kind to vehicles that have units left, and reports whether there were enough.
func (m *mixer) shareUnits(plan Plan) bool {
	used := make([]int, len(m.in.Vehicles))
	for _, tour := range plan {
		if tour.Locked > 0 {
			used[tour.Vehicle]++
		}
	}
	for i := range plan {
		if plan[i].Locked > 0 || m.onLadder(plan[i].Vehicle) {
			continue
		}
		kind := m.kinds[m.kindOf[plan[i].Vehicle]]
		at := slices.IndexFunc(kind, func(v int) bool { return used[v] < m.in.Vehicles[v].Count })
		if at < 0 {
			return false
		}
		plan[i].Vehicle, used[kind[at]] = kind[at], used[kind[at]]+1
	}
	return true
}
