package solver_test

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/randomday"
)

// The oracle tries every plan of a small problem whose times are whole numbers. It follows the contract word for word
// and shares nothing with the search.

type rank struct{ priority, missing, cost, driving float64 }

var impossible = rank{priority: math.Inf(1), cost: math.Inf(1)}

func (a rank) plus(b rank) rank {
	return rank{a.priority + b.priority, a.missing + b.missing, a.cost + b.cost, a.driving + b.driving}
}

func (a rank) less(b rank) bool {
	for _, pair := range [][2]float64{{a.priority, b.priority}, {a.missing, b.missing}, {a.cost, b.cost}, {a.driving, b.driving}} {
		if math.Abs(pair[0]-pair[1]) > 1e-6 {
			return pair[0] < pair[1]
		}
	}
	return false
}

type oracleStop struct {
	ref   model.StopRef
	job   int
	spec  *model.Job
	visit *model.Visit
	order *model.Order
	load  model.Load
}

type oracle struct {
	problem *model.Problem
	network *travel.Network
	tasks   []oracleStop
	jobs    []*model.Job
	listed  map[string]bool
}

func newOracle(p *model.Problem) *oracle {
	o := &oracle{problem: p, network: travel.New(p), listed: map[string]bool{}}
	add := func(kind model.StopType, job *model.Job, visit *model.Visit, order *model.Order, load model.Load) {
		if kind != model.StopDelivery {
			o.jobs = append(o.jobs, job)
		}
		o.tasks = append(o.tasks, oracleStop{model.StopRef{Type: kind, ID: job.ID}, len(o.jobs) - 1, job, visit, order, load})
	}
	for i := range p.Orders {
		add(model.StopOrder, &p.Orders[i].Job, &p.Orders[i].Visit, &p.Orders[i], nil)
	}
	for i := range p.Shipments {
		s := &p.Shipments[i]
		add(model.StopPickup, &s.Job, &s.Pickup, nil, s.Load)
		add(model.StopDelivery, &s.Job, &s.Delivery, nil, s.Load)
	}
	for _, v := range p.Vehicles {
		for name := range v.Capacity {
			o.listed[name] = true
		}
	}
	return o
}

func (o *oracle) optimum() rank {
	best := make([]rank, 1<<len(o.jobs))
	for set := 1; set < len(best); set++ {
		best[set] = impossible
	}
	for i := range o.problem.Vehicles {
		v := &o.problem.Vehicles[i]
		var locks [][]model.StopRef
		for _, given := range o.problem.InitialRoutes {
			if given.Vehicle == v.ID && given.Locked > 0 {
				locks = append(locks, given.Stops[:given.Locked])
			}
		}
		for _, lock := range locks {
			best = combine(best, o.routes(v, lock))
		}
		free := o.routes(v, nil)
		for range v.Units() - len(locks) {
			best = combine(best, free)
		}
	}
	optimum := impossible
	for set, total := range best {
		for j, job := range o.jobs {
			if set&(1<<j) == 0 {
				total = total.plus(leftOut(job))
			}
		}
		if total.less(optimum) {
			optimum = total
		}
	}
	return optimum
}

func leftOut(job *model.Job) rank {
	if job.Penalty != nil {
		return rank{cost: *job.Penalty}
	}
	return rank{priority: float64(job.Priority), missing: 1}
}

func combine(plans, routes []rank) []rank {
	both := make([]rank, len(plans))
	for set := range both {
		both[set] = plans[set].plus(routes[0])
		for part := set; part > 0; part = (part - 1) & set {
			if total := plans[set^part].plus(routes[part]); total.less(both[set]) {
				both[set] = total
			}
		}
	}
	return both
}

// routes returns the best route of one unit for each set of jobs.
func (o *oracle) routes(v *model.Vehicle, lock []model.StopRef) []rank {
	best := make([]rank, 1<<len(o.jobs))
	for set := range best {
		if set > 0 || len(lock) > 0 {
			best[set] = impossible
		}
	}
	var grow func(stops []oracleStop, done, started, open int)
	grow = func(stops []oracleStop, done, started, open int) {
		atTask := len(stops) > 0 && stops[len(stops)-1].spec != nil
		if (atTask || done > 0 && v.End != "") && open == 0 && done >= len(lock) {
			if total := o.newTrial(v, stops).price(best[started]); total.less(best[started]) {
				best[started] = total
			}
		}
		full := v.MaxStops != nil && done == *v.MaxStops // A reload may still be a shortcut home.
		for _, task := range o.tasks {
			bit, nowOpen := 1<<task.job, open
			if full || done < len(lock) && task.ref != lock[done] || !maySend(v, task.spec) {
				continue
			}
			if task.ref.Type != model.StopOrder {
				nowOpen ^= bit
			}
			if task.ref.Type == model.StopDelivery && open&bit != 0 || task.ref.Type != model.StopDelivery && started&bit == 0 {
				grow(append(stops, task), done+1, started|bit, nowOpen)
			}
		}
		for _, place := range v.ReloadLocations {
			if atTask || len(stops) == 0 && v.Start != "" {
				grow(append(stops, oracleStop{visit: &model.Visit{Location: place, Service: v.ReloadService}}), done, started, open)
			}
		}
	}
	grow(nil, 0, 0, 0)
	return best
}

func maySend(v *model.Vehicle, job *model.Job) bool {
	lacks := func(skill string) bool { return !slices.Contains(v.Skills, skill) }
	return !slices.ContainsFunc(job.Skills, lacks) && (len(job.Vehicles) == 0 || slices.Contains(job.Vehicles, v.ID))
}

// trial is one route, with its start and end where it has them.
type trial struct {
	*oracle
	v             *model.Vehicle
	stops         []oracleStop
	rates         model.Costs
	driving, work []float64
	aboard        []model.Load
	release       []float64
}

func (o *oracle) newTrial(v *model.Vehicle, inner []oracleStop) *trial {
	t := &trial{oracle: o, v: v, stops: slices.Clone(inner)}
	if v.Start != "" {
		t.stops = slices.Insert(t.stops, 0, oracleStop{visit: &model.Visit{Location: v.Start}})
	}
	if v.End != "" {
		t.stops = append(t.stops, oracleStop{visit: &model.Visit{Location: v.End}})
	}
	if v.Costs != nil {
		t.rates = *v.Costs
	} else if !o.network.Profile(v.Profile).HasCosts() {
		t.rates.PerDrivingHour = 3600
	}
	return t
}

func limit(given *float64) float64 {
	if given == nil {
		return math.Inf(1)
	}
	return *given
}

func byType(times map[string]float64, vehicleType string, fallback float64) float64 {
	if time, ok := times[vehicleType]; ok {
		return time
	}
	return fallback
}

func (t *trial) price(toBeat rank) rank {
	total, distance, busy := rank{cost: t.rates.Fixed}, 0.0, 0.0
	t.driving, t.work = make([]float64, len(t.stops)), make([]float64, len(t.stops))
	for i, stop := range t.stops {
		t.work[i] = byType(stop.visit.ServiceByType, t.v.Type, stop.visit.Service)
		if i == 0 || t.stops[i-1].visit.Location != stop.visit.Location {
			t.work[i] += stop.visit.Setup
		}
		if busy += t.work[i]; stop.spec != nil {
			total.cost += t.work[i] * t.rates.PerServiceHour / 3600
		}
		if i > 0 {
			from, _ := t.network.Index(t.stops[i-1].visit.Location)
			to, _ := t.network.Index(stop.visit.Location)
			metres, seconds := t.network.Profile(t.v.Profile).Leg(from, to)
			if t.v.SpeedFactor != nil {
				seconds /= *t.v.SpeedFactor
			}
			t.driving[i], distance, total.driving = seconds, distance+metres, total.driving+seconds
			total.cost += t.network.Profile(t.v.Profile).Cost(from, to)
		}
	}
	if math.IsInf(distance, 1) || distance > limit(t.v.MaxDistance) || total.driving > limit(t.v.MaxDriving) {
		return impossible
	}
	busy += total.driving
	total.cost += distance*t.rates.PerKm/1000 + (total.driving*t.rates.PerDrivingHour+busy*t.rates.PerHour)/3600
	if !total.less(toBeat) || !t.carries() {
		return impossible
	}
	earliest, _ := t.v.Shift.Bounds()
	timing := math.Inf(1)
	for begins := max(0, earliest); begins < randomday.Horizon && timing > 0; begins++ {
		cost, inTime := t.serve(0, begins, begins, busy, 0)
		if timing = min(timing, cost); !inTime || t.v.MaxDuration == nil && t.rates.PerHour+t.rates.PerWaitingHour == 0 {
			break
		}
	}
	if total.cost += timing; math.IsInf(timing, 1) {
		return impossible
	}
	return total
}

// carries works out each stop's load and each trip's release, and reports whether the loads fit.
func (t *trial) carries() bool {
	t.aboard, t.release = make([]model.Load, len(t.stops)), make([]float64, len(t.stops))
	orders, shipments := model.Load{}, model.Load{}
	add := func(to, load model.Load, sign float64) {
		for name, amount := range load {
			to[name] += sign * amount
		}
	}
	fits := func(i int) bool {
		t.aboard[i] = model.Load{}
		add(t.aboard[i], orders, 1)
		add(t.aboard[i], shipments, 1)
		for name, amount := range t.aboard[i] {
			if len(t.v.Capacity) > 0 && t.listed[name] && amount > t.v.Capacity[name] {
				return false
			}
		}
		return true
	}
	for i, stop := range t.stops {
		if i == 0 || stop.spec == nil {
			clear(orders)
			for j := i; j < len(t.stops) && (j == i || t.stops[j].spec != nil); j++ {
				if order := t.stops[j].order; order != nil {
					if add(orders, order.Delivery, 1); order.Release != nil {
						t.release[i] = max(t.release[i], order.Release.Seconds)
					}
				}
			}
			if !fits(i) {
				return false
			}
		}
		switch stop.ref.Type {
		case model.StopOrder:
			add(orders, stop.order.Delivery, -1)
			add(orders, stop.order.Pickup, 1)
		case model.StopPickup:
			add(shipments, stop.load, 1)
		default:
			add(shipments, stop.load, -1)
		}
		if !fits(i) {
			return false
		}
	}
	return true
}

func breakWindows(rest model.Break) []model.Window {
	if len(rest.Windows) > 0 {
		return rest.Windows
	}
	return []model.Window{rest.Window}
}

// serve returns the least cost of waiting, breaks and lateness from the arrival at a stop on, and whether any
// timetable keeps the rules but for the longest duration.
func (t *trial) serve(i int, arrival, begins, busy float64, taken int) (cost float64, inTime bool) {
	stop, start, due := t.stops[i], math.Inf(1), math.Inf(-1)
	if stop.spec != nil {
		arrival = max(arrival, t.release[i])
	}
	for _, window := range stop.visit.Windows {
		opens, closes := window.Bounds()
		if due = max(due, closes); arrival <= closes {
			start = min(start, max(arrival, opens))
		}
	}
	late := 0.0
	if len(stop.visit.Windows) == 0 {
		start = arrival
	} else if arrival > due && stop.visit.LateCostPerHour != nil {
		start, late = arrival, (arrival-due)**stop.visit.LateCostPerHour/3600
	} else if arrival > due {
		return start, false
	}
	leaves := max(start+t.work[i], t.release[i])
	if i == len(t.stops)-1 {
		cost, inTime = t.finish(leaves, begins, busy, taken)
	} else {
		cost, inTime = t.drive(i+1, leaves, leaves+t.driving[i+1], begins, busy, taken)
	}
	return cost + late, inTime
}

func (t *trial) drive(i int, free, arrival, begins, busy float64, taken int) (cost float64, inTime bool) {
	cost, inTime = t.serve(i, max(arrival, free), begins, busy, taken)
	for b, rest := range t.v.Breaks {
		allowed := taken&(1<<b) == 0
		for name, most := range rest.MaxLoad {
			allowed = allowed && t.aboard[i-1][name] <= most
		}
		for _, window := range breakWindows(rest) {
			if opens, closes := window.Bounds(); allowed && free <= closes {
				rested, ok := t.drive(i, max(free, opens)+rest.Duration, arrival+rest.Duration, begins, busy+rest.Duration, taken|1<<b)
				cost, inTime = min(cost, rested+rest.Duration*t.rates.PerHour/3600), inTime || ok
			}
		}
	}
	return cost, inTime
}

func (t *trial) finish(finishes, begins, busy float64, taken int) (cost float64, inTime bool) {
	earliest, latest := t.v.Shift.Bounds()
	inTime = finishes <= latest
	for b, rest := range t.v.Breaks {
		closes := math.Inf(-1)
		for _, window := range breakWindows(rest) {
			closes = max(closes, window.End.Seconds)
		}
		owed := rest.Always || max(0, earliest) <= closes && closes < finishes
		inTime = inTime && (!owed || taken&(1<<b) != 0)
	}
	if !inTime || finishes-begins > limit(t.v.MaxDuration) {
		return math.Inf(1), inTime
	}
	return (finishes - begins - busy) * (t.rates.PerHour + t.rates.PerWaitingHour) / 3600, true
}
