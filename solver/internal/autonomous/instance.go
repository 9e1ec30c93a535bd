package autonomous

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/reason"
	"github.com/lastleg/lastleg/solver/internal/roadnet"
	"github.com/lastleg/lastleg/solver/internal/roadplan"
	"github.com/lastleg/lastleg/solver/internal/route"
)

const (
	none = instance.None
	// smallTasks is the size up to which a search can afford moves that seldom pay.
	smallTasks = 12
	// Outlooks take a table each, so a day has them only up to this many cells in all.
	maxPricingCells = 8 << 20
)

var infinity = math.Inf(1)

// roadInstance is what all workers know of a problem.
type roadInstance struct {
	network *roadnet.Network
	// in is the relaxation.
	in     *instance.Instance
	sorter *lns.Sorter
	// pricings holds, for each vehicle, itself and then the other views of it by which jobs are inserted.
	pricings [][]*instance.Vehicle
	// fleet lists the vehicles that have units.
	fleet []int
	// legCost is the scale of a move, and secondCost what an autonomous van spends in a typical second.
	legCost, secondCost float64
	small, shipments    bool
	warnings            []model.Fault
}

// plan is a set of valid routes that the operators can serve together. The jobs on none of them are left out.
type plan []plannedRoute

type plannedRoute struct {
	vehicle int
	// stops run from the vehicle's start to its end.
	stops []int32
	// timing is nil for a plain vehicle, whose cost is the relaxation's.
	timing *roadplan.Timing
}

func newRoadInstance(network *roadnet.Network) *roadInstance {
	in := instance.New(network.Relax())
	d := &roadInstance{
		network:   network,
		in:        in,
		sorter:    lns.NewSorter(in),
		small:     in.Tasks <= smallTasks,
		shipments: in.Tasks > len(in.Jobs),
	}
	cellsLeft, sampled := maxPricingCells, 0.0
	for i := range in.Vehicles {
		v := &in.Vehicles[i]
		d.pricings = append(d.pricings, []*instance.Vehicle{v})
		if v.Count == 0 {
			continue
		}
		d.fleet = append(d.fleet, i)
		if sampled < 8 {
			d.legCost += in.LegCost(v)
			sampled++
		}
		cellsLeft -= 2 * len(pricingTolls) * len(in.Nodes) * len(in.Nodes)
		if cellsLeft >= 0 && !d.class(i).AlwaysCheapest() {
			d.pricings[i] = append(d.pricings[i], d.viewsOf(v)...)
		}
	}
	d.legCost /= max(1, sampled)
	return d
}

func (d *roadInstance) class(vehicle int) *roadnet.Class { return d.network.Classes[vehicle] }

// pricingTolls are prices of an operator's second, as multiples of what a second of driving costs.
var pricingTolls = []float64{0, 0.1, 0.3, 0.8}

// viewsOf returns less hopeful views of a vehicle: ones that count the time of its cheapest paths, or price the
// operators that they need.
func (d *roadInstance) viewsOf(v *instance.Vehicle) (views []*instance.Vehicle) {
	in, class := d.in, d.class(v.Index)
	table, pace := d.network.Table(class, roadnet.Cheapest), 1/instance.Or(v.Spec.SpeedFactor, 1)
	seconds := func(matrix model.Matrix, from, to int32) float64 {
		if from == in.Open || to == in.Open {
			return 0
		}
		return matrix[in.Nodes[from].Location][in.Nodes[to].Location] * pace
	}
	unhurried := *v
	unhurried.Travel = in.Tabulate(func(from, to int32) float64 { return seconds(table.Duration, from, to) })
	views = append(views, &unhurried)
	if !class.Shares {
		return views
	}
	timed := *v
	timed.Cost = unhurried.Travel
	d.secondCost = in.LegCost(v) / in.LegCost(&timed)
	for _, toll := range pricingTolls[1:] {
		hasty, slow := *v, unhurried
		hasty.Cost = in.Tabulate(func(from, to int32) float64 {
			return v.Cost.At(from, to) + toll*d.secondCost*seconds(table.Operated, from, to)
		})
		slow.Cost = hasty.Cost
		views = append(views, &hasty, &slow)
	}
	return views
}

// floor returns the least that stops can cost a vehicle. Their start and end are taken to be its own.
func (d *roadInstance) floor(v *instance.Vehicle, stops []int32) float64 {
	if len(stops) == 2 {
		return 0
	}
	legs, service, from := 0.0, 0.0, v.Start
	for _, stop := range stops[1 : len(stops)-1] {
		legs += v.Cost.Raw(from, stop)
		service += v.Service[stop]
		from = stop
	}
	return v.Rates.Fixed + (legs+v.Cost.Raw(from, v.End))*v.Cost.Scale + service*v.Rates.Duration
}

// codeNoOperator is the reason of a job for which only an operator is lacking.
const codeNoOperator = "remote_operators"

// verdict is what the last look for a place found out about the jobs that are left out.
type verdict struct {
	// places is as for reason.LeftOut. untimed marks the jobs that have a place in the relaxation, but no timetable.
	places  []float64
	untimed []bool
}

// draft returns a plan as a solution for the checker to complete.
func (d *roadInstance) draft(p plan, left verdict) *model.Solution {
	solution := &model.Solution{Distance: math.NaN(), Duration: math.NaN(), Warnings: d.warnings}
	eval, served, rank := route.NewEvaluator(d.in), make([]bool, len(d.in.Jobs)), map[string]int{}
	counts := map[string]float64{"autonomous_routes": 0, "operator_seconds": 0}
	for _, t := range p {
		var r model.Route
		if v := &eval.Vehicles[t.vehicle]; t.timing == nil {
			r, _ = eval.Timetable(v, t.stops, nil)
			d.network.Expand(d.class(t.vehicle), roadnet.Cheapest, &r)
		} else {
			r = t.timing.Route(d.network, d.in, v.Vehicle, t.stops)
		}
		if t.timing != nil && d.class(t.vehicle).Autonomous {
			counts["autonomous_routes"]++
			for _, hold := range roadplan.HoldsOf(t.timing.Moves) {
				counts["operator_seconds"] += hold.End - hold.Start
			}
		}
		for _, stop := range t.stops {
			if job := d.in.Nodes[stop].Job; job != none {
				served[job] = true
			}
		}
		r.Unit = none
		rank[r.Vehicle] = t.vehicle
		solution.Routes = append(solution.Routes, r)
		solution.Cost += r.Cost
	}
	slices.SortStableFunc(solution.Routes, func(a, b model.Route) int {
		return cmp.Or(rank[a.Vehicle]-rank[b.Vehicle], cmp.Compare(a.Stops[0].Arrival, b.Stops[0].Arrival))
	})
	planio.NumberUnits(solution.Routes)
	var penalties float64
	solution.Unassigned, penalties = reason.LeftOut(eval, served, left.places)
	d.blameOperators(solution.Unassigned, left)
	solution.Cost += penalties
	if d.network.Problem.Variant() == model.VariantAutonomous {
		solution.Stats = &model.Stats{Counts: counts}
	}
	return solution
}

// blameOperators adds a reason to the jobs that more operators might get served.
func (d *roadInstance) blameOperators(unassigned []model.Unassigned, left verdict) {
	operators := d.network.Problem.RoadNetwork.RemoteOperators
	if operators == nil || left.places == nil || len(unassigned) == 0 {
		return
	}
	blamed := map[string]bool{}
	for i := range d.in.Jobs {
		job := &d.in.Jobs[i]
		blamed[job.Spec.ID] = math.IsInf(left.places[i], 1) && (left.untimed[i] || *operators == 0) &&
			slices.ContainsFunc(d.fleet, func(v int) bool { return d.class(v).Shares && d.in.Vehicles[v].Serves(job) })
	}
	for i := range unassigned {
		job := &unassigned[i]
		has := func(code string) bool {
			return slices.ContainsFunc(job.Reasons, func(r model.Reason) bool { return r.Code == code })
		}
		switch {
		case blamed[job.ID] && *operators == 0 && has(reason.Unreachable):
			job.Reasons = append(
				job.Reasons,
				model.Reason{Code: codeNoOperator, Message: "without remote operators, autonomous vehicles keep to enabled roads"},
			)
		case blamed[job.ID] && *operators > 0 && has(reason.NoRoom):
			job.Reasons = append(job.Reasons, model.Reason{
				Code: codeNoOperator,
				Message: "a vehicle has room for it, but no timetable was found " +
					"around the times at which every remote operator is busy",
			})
		}
	}
}
