package linked

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// id numbers a link, a site or a route.
type id = uint16

// Day is an instance in whole numbers. Threads share one.
type Day struct {
	tasks int
	// costs and travel are one table when costs are in proportion to time. travel is nil when time doesn't bind.
	costs, travel *table
	costScale     float64
	// fixed is the cost of a route and legCost that of a usual leg, in units. serving is the cost of all services.
	fixed, legCost int64
	serving        float64
	capacity       int32
	meanDemand     float64
	// sites holds each task's needs, and then the depot's.
	sites []site
	// near lists each task and then its neighbours by distance, and timely by windows too.
	near, timely [][]id
	reversible   bool
	pace         pace
	sorter       *search.Sorter
}

// site is what a stop asks of its route. Times count from the start of the shift.
type site struct{ demand, open, close, service int32 }

// leastLegUnits is the coarsest that costs may be rounded, as the units in a usual leg.
const leastLegUnits = 1 << 13

// NewDay compiles an instance of required orders for one Plain vehicle. It returns nil if the instance has more than
// one load, lacks stored tables, or has legs too far apart in cost for whole numbers, as when one has no way.
func NewDay(in *instance.Instance, v *route.Vehicle, legCost float64, sorter *search.Sorter) *Day {
	if !v.Plain || in.Loads.Kinds > 1 || !v.Cost.Stored() || v.Timed && !v.Travel.Stored() || 3*in.Tasks+2 > math.MaxUint16 {
		return nil
	}
	d := &Day{tasks: in.Tasks, sites: make([]site, in.Tasks+1), sorter: sorter}
	longest := longestLeg(v.Cost, v.Vehicle, in.Tasks)
	if d.costScale = greatest / longest; !(legCost*d.costScale >= leastLegUnits) || longest == 0 || v.Rates.Fixed > 1000*longest {
		return nil
	}
	if d.pace = untimedPace; v.Timed {
		d.pace = timedPace
		seconds := d.addTimes(in, v)
		// One table for both takes half the cache.
		if shared := float64(seconds) * v.Travel.Scale / v.Cost.Scale; v.Travel.Shares(v.Cost) && shared <= d.costScale && legCost*shared >= leastLegUnits {
			d.costs, d.costScale = d.travel, shared
		}
	}
	if d.costs == nil {
		d.costs = newTable(v.Cost, v.Vehicle, in.Tasks, scale(d.costScale))
	}
	d.fixed, d.legCost = int64(v.Rates.Fixed*d.costScale), int64(legCost*d.costScale)
	for _, service := range v.Service[:in.Tasks] {
		d.serving += service * v.Rates.Serving()
	}
	d.reversible = !v.Timed && v.Cost.Symmetric() && v.Start == v.End
	d.addLoads(in, v)
	d.near = narrow(in.Near)
	if d.timely = d.near; v.Timed {
		d.timely = narrow(in.TimelyNeighbours(v.Vehicle))
	}
	return d
}

func (d *Day) addTimes(in *instance.Instance, v *route.Vehicle) scale {
	// No route outlasts the last window's opening by more than all services and the longest leg for each.
	horizon, longest := 0.0, longestLeg(v.Travel, v.Vehicle, in.Tasks)
	for _, node := range in.Nodes[:in.Tasks] {
		horizon = max(horizon, node.Open-v.Earliest)
	}
	for _, service := range v.Service[:in.Tasks] {
		horizon += service + longest
	}
	horizon = min(horizon+longest, v.Latest-v.Earliest)
	seconds := decimalScale(horizon)
	for task, node := range in.Nodes[:in.Tasks] {
		s := &d.sites[task]
		s.open, s.close, s.service = seconds.up(node.Open-v.Earliest), seconds.down(node.Close-v.Earliest), seconds.up(v.Service[task])
	}
	d.sites[d.tasks].close, d.travel = seconds.down(v.Latest-v.Earliest), newTable(v.Travel, v.Vehicle, in.Tasks, seconds)
	return seconds
}

func (d *Day) addLoads(in *instance.Instance, v *route.Vehicle) {
	if d.meanDemand = 1; in.Loads.Kinds == 0 {
		return
	}
	total := 0.0
	for _, amount := range in.Loads.Drop {
		total += amount
	}
	units := decimalScale(total)
	for task, amount := range in.Loads.Drop[:in.Tasks] {
		d.sites[task].demand = units.up(amount)
	}
	if d.capacity = units.down(v.Capacity[0]); v.Capacity[0] >= total {
		d.capacity = 2 * greatest
	}
	d.meanDemand = max(1, total*float64(units)/float64(in.Tasks))
}
