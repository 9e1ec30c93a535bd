package linked

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// id numbers a link, a site or a route.
type id = uint16

// Instance is an instance in whole numbers. Threads share one.
type Instance struct {
	tasks int
	// costs and travel are one table when costs are in proportion to time. travel is nil when time doesn't bind.
	costs, travel *table
	costScale     float64
	// fixed is the cost of a route and legCost that of a usual leg, in units. serving is the cost of all services.
	fixed, legCost int64
	serving        float64
	meanDemand     float64
	kinds          []kind
	sites          []site
	solos          [][]solo
	// near lists each task and then its neighbours by distance, and timely by windows too.
	near, timely [][]id
	// spanned routes have a longest duration.
	reversible, spanned bool
	pace                pace
	sorter              *lns.Sorter
}

// site is what a task asks of its route. Times count from the start of the first shift.
type site struct {
	demand, open, close, service int32
	// kinds has a bit for each that may serve it.
	kinds uint32
}

// leastLegUnits is the coarsest that costs may be rounded, as the units in a usual leg.
const leastLegUnits = 1 << 13

// NewInstance compiles an instance of required orders, with one vehicle of each kind that CostsLegsOnly. It returns nil if those don't drive
// alike, or if the instance has more than one load, lacks stored tables, or has legs too far apart
// in cost for whole numbers, as when one has no way.
func NewInstance(in *instance.Instance, kinds []*route.Vehicle, timely [][]int32, legCost float64, sorter *lns.Sorter) *Instance {
	d, v := &Instance{tasks: in.Tasks, sites: make([]site, in.Tasks), kinds: make([]kind, len(kinds)), sorter: sorter}, kinds[0]
	vehicles, timed, reversible := make([]*instance.Vehicle, len(kinds)), false, true
	for i, other := range kinds {
		if !driveAlike(v.Vehicle, other.Vehicle) {
			return nil
		}
		vehicles[i], timed, d.spanned = other.Vehicle, timed || other.Timed, d.spanned || other.MaxDuration < math.Inf(1)
		reversible = reversible && other.Start == other.End
	}
	if len(kinds) > mostKinds || in.Loads.Dimensions > 1 || !v.Cost.Stored() || timed && !v.Travel.Stored() || 3*in.Tasks+2*mostKinds > math.MaxUint16 {
		return nil
	}
	longest := longestLeg(v.Cost, vehicles, in.Tasks)
	if d.costScale = greatest / longest; !(legCost*d.costScale >= leastLegUnits) || longest == 0 || v.Rates.Fixed > 1000*longest {
		return nil
	}
	if d.pace = untimedPace; timed {
		d.pace = timedPace
		seconds := d.addTimes(in, vehicles)
		// One table for both takes half the cache.
		if shared := float64(seconds) * v.Travel.Scale / v.Cost.Scale; v.Travel.Shares(v.Cost) && shared <= d.costScale && legCost*shared >= leastLegUnits {
			d.costs, d.costScale = d.travel, shared
		}
	}
	if d.costs == nil {
		d.costs = newTable(v.Cost, vehicles, in.Tasks, scale(d.costScale))
	}
	for i := range d.kinds {
		d.kinds[i].depot = id(in.Tasks + i)
	}
	for _, service := range v.Service[:in.Tasks] {
		d.serving += service * v.Rates.Serving()
	}
	d.fixed, d.legCost, d.reversible = int64(v.Rates.Fixed*d.costScale), int64(legCost*d.costScale), reversible && !timed && v.Cost.Symmetric()
	d.addLoads(in, vehicles)
	d.addSolos(in, vehicles)
	d.near = narrow(in.Near)
	if d.timely = d.near; timed {
		d.timely = narrow(timely)
	}
	return d
}

// driveAlike reports whether the same route takes two vehicles as long and costs them as much. Choosing among vehicles of
// different prices needs moves that only the general chain has.
func driveAlike(a, b *instance.Vehicle) bool {
	return a.Rates == b.Rates && a.Cost == b.Cost && a.Travel == b.Travel && &a.Service[0] == &b.Service[0]
}

func (d *Instance) addTimes(in *instance.Instance, vehicles []*instance.Vehicle) scale {
	v := vehicles[0]
	origin, opens, ends := v.Earliest, v.Earliest, v.Latest
	for _, other := range vehicles {
		origin, opens, ends = min(origin, other.Earliest), max(opens, other.Earliest), max(ends, other.Latest)
	}
	for _, node := range in.Nodes[:in.Tasks] {
		opens = max(opens, node.Open)
	}
	// No route outlasts the last opening by more than all services and the longest leg for each.
	longest := longestLeg(v.Travel, vehicles, in.Tasks)
	horizon := opens - origin + longest
	for _, service := range v.Service[:in.Tasks] {
		horizon += service + longest
	}
	seconds := decimalScale(min(horizon, ends-origin))
	for task, node := range in.Nodes[:in.Tasks] {
		s := &d.sites[task]
		s.open, s.close, s.service = seconds.up(node.Open-origin), seconds.down(node.Close-origin), seconds.up(v.Service[task])
	}
	for i, v := range vehicles {
		k := &d.kinds[i]
		k.open, k.close, k.longest = seconds.up(v.Earliest-origin), seconds.down(v.Latest-origin), seconds.down(v.MaxDuration)
	}
	d.travel = newTable(v.Travel, vehicles, in.Tasks, seconds)
	return seconds
}

func (d *Instance) addLoads(in *instance.Instance, vehicles []*instance.Vehicle) {
	if d.meanDemand = 1; in.Loads.Dimensions == 0 {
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
	for i, v := range vehicles {
		if d.kinds[i].capacity = units.down(v.Capacity[0]); v.Capacity[0] >= total {
			d.kinds[i].capacity = 2 * greatest
		}
	}
	d.meanDemand = max(1, total*float64(units)/float64(in.Tasks))
}
