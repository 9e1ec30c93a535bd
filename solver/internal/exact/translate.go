package exact

import (
	"math"
	"reflect"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/branchprice"
	"github.com/lastleg/lastleg/solver/internal/instance"
)

// limitMargin forgives rounding error in a sum of legs, as the search does.
const limitMargin = 1e-6

// translation is an instance as branch-and-price sees it. Its orders are the instance's tasks.
type translation struct {
	in      *instance.Instance
	ranks   *Ranks
	problem branchprice.Problem
	// owners lists, by fleet and class, the vehicles that make up the class. The crowd's fleet is last, and has none.
	owners [][][]*instance.Vehicle
}

func translate(in *instance.Instance, ranks *Ranks) *translation {
	t := &translation{in: in, ranks: ranks}
	for task := range int32(in.Tasks) {
		t.problem.Orders = append(t.problem.Orders, t.order(task))
	}
	for i := range in.Vehicles {
		if v := &in.Vehicles[i]; v.Count > 0 && !slices.Contains(ranks.Vehicles, i) {
			t.addVehicle(v)
		}
	}
	if len(ranks.Fallbacks) > 0 {
		t.addCrowd()
	}
	return t
}

func (t *translation) order(task int32) branchprice.Order {
	node := &t.in.Nodes[task]
	loads := &t.in.Loads
	job := &t.in.Jobs[node.Job]
	order := branchprice.Order{
		Weight: int(job.Weight), Penalty: job.Penalty, Load: slices.Clone(loads.Of(loads.Drop, task)),
	}
	// A load is only delivered or only picked up, so a route is fullest at one of its ends.
	for dimension, amount := range loads.Of(loads.Gain, task) {
		order.Load[dimension] += amount
	}
	for _, window := range node.Windows {
		order.Windows = append(order.Windows, branchprice.Window{Start: window.Open, End: window.Close + t.in.Slack})
	}
	return order
}

// addVehicle joins vehicles that differ only in name or fixed cost, since interchangeable fleets would stall the
// branching.
func (t *translation) addVehicle(v *instance.Vehicle) {
	fleet := t.fleet(v)
	f := slices.IndexFunc(t.problem.Fleets, func(other branchprice.Fleet) bool {
		other.Classes = nil
		return reflect.DeepEqual(fleet, other)
	})
	if f < 0 {
		f = len(t.owners)
		t.problem.Fleets = append(t.problem.Fleets, fleet)
		t.owners = append(t.owners, nil)
	}
	classes := &t.problem.Fleets[f].Classes
	c := slices.IndexFunc(*classes, func(class branchprice.Class) bool { return class.Fixed == v.Rates.Fixed })
	if c < 0 {
		c = len(*classes)
		*classes = append(*classes, branchprice.Class{Fixed: v.Rates.Fixed})
		t.owners[f] = append(t.owners[f], nil)
	}
	(*classes)[c].Count += min(v.Count, t.in.Tasks)
	t.owners[f][c] = append(t.owners[f][c], v)
}

// addCrowd makes each rank a class, whose share of the extra cost of a backup van is its chance of falling back.
func (t *translation) addCrowd() {
	driver := &t.in.Vehicles[t.ranks.Driver]
	backup := &t.in.Vehicles[t.ranks.Backup]
	fallbacks := t.ranks.Fallbacks
	fleet := t.fleet(driver)
	fleet.Ranked = true
	fleet.Extra = t.matrix(driver, func(from, to int32) float64 {
		return finite(t.legCost(backup, from, to)) - finite(t.legCost(driver, from, to))
	})
	for rank, chance := range fallbacks {
		class := branchprice.Class{
			Count: 1, Fixed: (1-chance)*driver.Rates.Fixed + chance*backup.Rates.Fixed, ExtraShare: chance,
		}
		fleet.Classes = append(fleet.Classes, class)
		if chance == fallbacks[len(fallbacks)-1] {
			fleet.Classes[rank].Count = len(fallbacks) - rank
			break
		}
	}
	t.problem.Fleets = append(t.problem.Fleets, fleet)
}

func (t *translation) fleet(v *instance.Vehicle) branchprice.Fleet {
	in := t.in
	fleet := branchprice.Fleet{
		Shift: branchprice.Window{Start: v.Earliest, End: v.Latest + in.Slack}, Capacity: v.Capacity,
	}
	fleet.Time = t.matrix(v, func(from, to int32) float64 { return finite(v.Service[from] + v.Travel.At(from, to)) })
	fleet.Cost = t.matrix(v, func(from, to int32) float64 {
		if job := in.Nodes[to].Job; job != instance.None && !v.Serves(&in.Jobs[job]) {
			return math.Inf(1)
		}
		return t.legCost(v, from, to)
	})
	limit := func(bound float64, use func(from, to int32) float64) {
		if !math.IsInf(bound, 1) {
			fleet.Limits = append(fleet.Limits, branchprice.Limit{
				Max: bound + limitMargin,
				Use: t.matrix(v, func(from, to int32) float64 { return finite(use(from, to)) }),
			})
		}
	}
	limit(v.MaxDistance, v.Distance.At)
	limit(v.MaxDriving, v.Travel.At)
	if !math.IsInf(v.MaxDuration, 1) {
		fleet.Limits = append(fleet.Limits, branchprice.Limit{Max: v.MaxDuration + in.Slack, Use: fleet.Time})
	}
	if v.MaxStops < in.Tasks {
		limit(float64(v.MaxStops), func(_, to int32) float64 {
			if to == v.End {
				return 0
			}
			return 1
		})
	}
	return fleet
}

// finite stands 0 in for the measures of a leg with no way, which its cost forbids.
func finite(measure float64) float64 {
	if math.IsInf(measure, 1) {
		return 0
	}
	return measure
}

func (t *translation) matrix(v *instance.Vehicle, measure func(from, to int32) float64) []float64 {
	depot := int32(t.in.Tasks)
	nodeOr := func(vertex, end int32) int32 {
		if vertex == depot {
			return end
		}
		return vertex
	}
	cells := make([]float64, 0, (depot+1)*(depot+1))
	for from := range depot + 1 {
		for to := range depot + 1 {
			cells = append(cells, measure(nodeOr(from, v.Start), nodeOr(to, v.End)))
		}
	}
	return cells
}

// legCost prices a leg and the work at its end, without the tie-break on driving and the rounding error that taking
// it out leaves.
func (t *translation) legCost(v *instance.Vehicle, from, to int32) float64 {
	cost := v.Cost.At(from, to)
	if math.IsInf(cost, 1) {
		return cost
	}
	tieBreak := t.in.DrivingTieBreak * v.Travel.At(from, to)
	cost -= tieBreak
	if cost < 1e-9*tieBreak {
		cost = 0
	}
	return cost + v.Rates.Serving()*v.Service[to]
}
