package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/partition"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

const (
	// maxPartitionedTasks is the size up to which the default time allows several annealing runs.
	maxPartitionedTasks = partition.MaxRows
	// partitionEvery is the share of the budget between two set partitionings.
	partitionEvery = 0.2
)

// partitioner makes a plan of routes from different annealing runs, each of which tends to get some part of the map
// right.
type partitioner struct {
	*fleet
	run   *search.Run
	pools []*pool
	// expected is about how many iterations the search will do. A partitioning may take the time of a fiftieth of them.
	expected float64
	// last is the share of the budget that was spent at the last one.
	last float64
}

func (p *partitioner) recombine(best working.Plan, spent float64) (working.Plan, bool) {
	if spent < p.last+partitionEvery && (spent < 0.95 || p.last >= 0.95) || len(best) < 2 {
		return nil, false
	}
	p.last = spent
	columns := p.columnsFor(best)
	chosen := columns.Improve()
	if chosen == nil {
		return nil, false
	}
	var plan working.Plan
	for _, column := range chosen {
		if r := columns.routes[column]; len(r.Stops) > 0 {
			plan = append(plan, r.Clone())
		}
	}
	if p.coupling != nil {
		p.coupling.Repair(plan)
	}
	return plan, p.shareUnits(plan)
}

// columns is a set partitioning problem with each column's route.
type columns struct {
	*fleet
	partition.Problem
	routes []working.PlannedRoute
	// rowOf has each job's row, or none. rows is the memory of all columns.
	rowOf, rows []int32
}

// columnsFor returns the choice among all pooled routes. The required jobs that the best plan leaves out stay out.
func (p *partitioner) columnsFor(best working.Plan) *columns {
	in := p.in
	c := &columns{fleet: p.fleet, Problem: partition.Problem{Stop: p.run.Expired, Units: make([]int, len(p.types))}}
	for v := range in.Vehicles {
		c.Units[p.typeOf[v]] += min(in.Vehicles[v].Count, len(in.Jobs))
	}
	c.addRows(p.servedBy(best))
	eval, r := route.NewEvaluator(in), route.Route{}
	for _, incumbent := range best {
		r.Assign(&eval.Vehicles[incumbent.Vehicle], incumbent.Stops)
		c.Incumbent = append(c.Incumbent, len(c.routes))
		c.add(incumbent, eval.CostOf(r.Vehicle, r.Stops))
	}
	for i, pool := range p.pools {
		for j := range pool.routes {
			switch seen := &pool.routes[j]; {
			case p.pooledEarlier(i, seen):
			case p.isCoupled(int(seen.vehicle)):
				p.coupling.Columns(eval, pool.planned(seen), c.add)
			default:
				c.add(pool.planned(seen), seen.cost)
			}
		}
	}
	if p.coupling != nil {
		c.routes = p.coupling.Constrain(&c.Problem, c.routes)
	}
	c.Work = int(min(8*p.expected/float64(p.run.Threads), 500*float64(in.Tasks*in.Tasks)))
	return c
}

// servedBy says of each job whether a plan serves it.
func (f *fleet) servedBy(plan working.Plan) []bool {
	served := make([]bool, len(f.in.Jobs))
	for _, r := range plan {
		for _, stop := range r.Stops {
			if job := f.in.Nodes[stop].Job; job != none {
				served[job] = true
			}
		}
	}
	return served
}

// addRows gives a row to each job that is served or optional, and a column that leaves it out to each of the latter.
func (c *columns) addRows(served []bool) {
	c.rowOf = slices.Repeat([]int32{none}, len(served))
	mayBeLocked := len(c.in.Problem.InitialRoutes) > 0
	for i := range c.in.Jobs {
		job := &c.in.Jobs[i]
		if !served[i] && job.Weight > 0 {
			continue
		}
		c.rowOf[i] = int32(c.Rows)
		c.Rows++
		if job.Weight > 0 || served[i] && mayBeLocked {
			continue
		}
		if !served[i] {
			c.Incumbent = append(c.Incumbent, len(c.routes))
		}
		c.Columns = append(c.Columns, partition.Column{Rows: c.rowOf[i : i+1 : i+1], Cost: job.Penalty, Kind: none})
		c.routes = append(c.routes, working.PlannedRoute{})
	}
}

// add makes a route a column, unless it has a job without a row.
func (c *columns) add(r working.PlannedRoute, cost float64) {
	first := len(c.rows)
	for _, stop := range r.Stops {
		job := c.in.Nodes[stop].Job
		if job == none || c.in.Jobs[job].First != stop {
			continue
		}
		if c.rowOf[job] == none {
			return
		}
		c.rows = append(c.rows, c.rowOf[job])
	}
	c.Columns = append(c.Columns, partition.Column{Rows: c.rows[first:], Cost: cost, Kind: c.typeOf[r.Vehicle]})
	c.routes = append(c.routes, r)
}

// pooledEarlier reports whether a pool before this one has the route at no greater cost.
func (p *partitioner) pooledEarlier(index int, r *pooled) bool {
	return slices.ContainsFunc(p.pools[:index], func(earlier *pool) bool {
		at, known := earlier.indexOf[r.key]
		return known && earlier.routes[at].cost <= r.cost
	})
}

// shareUnits gives the routes of each type to vehicles that have units left, and reports whether there were enough.
func (f *fleet) shareUnits(plan working.Plan) bool {
	used := make([]int, len(f.in.Vehicles))
	for _, r := range plan {
		if r.Locked > 0 {
			used[r.Vehicle]++
		}
	}
	for i := range plan {
		r := &plan[i]
		if r.Locked > 0 || f.isCoupled(r.Vehicle) {
			continue
		}
		vehicles := f.types[f.typeOf[r.Vehicle]]
		at := slices.IndexFunc(vehicles, func(v int) bool { return used[v] < f.in.Vehicles[v].Count })
		if at < 0 {
			return false
		}
		r.Vehicle = vehicles[at]
		used[r.Vehicle]++
	}
	return true
}
