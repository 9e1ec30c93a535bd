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
	types          []vehicleType
	sites          []site
	singletons     [][]singleton
	// near lists each task and then its neighbours by distance, and timely by windows too.
	near, timely [][]id
	// hasMaxDuration says that routes have a longest duration.
	reversible, hasMaxDuration bool
	parameters                 parameters
	sorter                     *lns.Sorter
}

// site is what a task asks of its route. Times count from the start of the first shift.
type site struct {
	demand, open, close, service int32
	// types has a bit for each that may serve it.
	types uint32
}

// minLegUnits is the coarsest that costs may be rounded, as the units in a usual leg.
const minLegUnits = 1 << 13

// NewInstance compiles an instance of required orders, with one vehicle of each type that CostsLegsOnly. It returns nil
// if those don't drive alike, or if the instance has more than one load, lacks stored tables, or has legs too far apart
// in cost for whole numbers, as when one has no way.
func NewInstance(
	in *instance.Instance,
	types []*route.Vehicle,
	timely [][]int32,
	legCost float64,
	sorter *lns.Sorter,
) *Instance {
	d, v := &Instance{
		tasks:  in.Tasks,
		sites:  make([]site, in.Tasks),
		types:  make([]vehicleType, len(types)),
		sorter: sorter,
	}, types[0]
	vehicles, timed, reversible := make([]*instance.Vehicle, len(types)), false, true
	for i, other := range types {
		if !driveAlike(v.Vehicle, other.Vehicle) {
			return nil
		}
		vehicles[i] = other.Vehicle
		timed = timed || other.Timed
		d.hasMaxDuration = d.hasMaxDuration || other.MaxDuration < math.Inf(1)
		reversible = reversible && other.Start == other.End
	}
	if len(types) > maxTypes || in.Loads.Dimensions > 1 || !v.Cost.Stored() || timed && !v.Travel.Stored() ||
		3*in.Tasks+2*maxTypes > math.MaxUint16 {
		return nil
	}
	longest := longestLeg(v.Cost, vehicles, in.Tasks)
	d.costScale = greatest / longest
	if !(legCost*d.costScale >= minLegUnits) || longest == 0 || v.Rates.Fixed > 1000*longest {
		return nil
	}
	d.parameters = untimedParameters
	if timed {
		d.parameters = timedParameters
		seconds := d.addTimes(in, vehicles)
		// One table for both takes half the cache.
		if shared := float64(
			seconds,
		) * v.Travel.Scale / v.Cost.Scale; v.Travel.Shares(v.Cost) && shared <= d.costScale &&
			legCost*shared >= minLegUnits {
			d.costs = d.travel
			d.costScale = shared
		}
	}
	if d.costs == nil {
		d.costs = newTable(v.Cost, vehicles, in.Tasks, scale(d.costScale))
	}
	for i := range d.types {
		d.types[i].depot = id(in.Tasks + i)
	}
	for _, service := range v.Service[:in.Tasks] {
		d.serving += service * v.Rates.Serving()
	}
	d.fixed = int64(v.Rates.Fixed * d.costScale)
	d.legCost = int64(legCost * d.costScale)
	d.reversible = reversible && !timed && v.Cost.Symmetric()
	d.addLoads(in, vehicles)
	d.addSingletons(in, vehicles)
	d.near = narrow(in.Near)
	d.timely = d.near
	if timed {
		d.timely = narrow(timely)
	}
	return d
}

// driveAlike reports whether the same route takes two vehicles as long and costs them as much. Choosing among vehicles
// of different prices needs moves that only the general working solution has.
func driveAlike(a, b *instance.Vehicle) bool {
	return a.Rates == b.Rates && a.Cost == b.Cost && a.Travel == b.Travel && &a.Service[0] == &b.Service[0]
}

func (d *Instance) addTimes(in *instance.Instance, vehicles []*instance.Vehicle) scale {
	v := vehicles[0]
	origin, opens, ends := v.Earliest, v.Earliest, v.Latest
	for _, other := range vehicles {
		origin = min(origin, other.Earliest)
		opens = max(opens, other.Earliest)
		ends = max(ends, other.Latest)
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
		s.open = seconds.up(node.Open - origin)
		s.close = seconds.down(node.Close - origin)
		s.service = seconds.up(v.Service[task])
	}
	for i, v := range vehicles {
		k := &d.types[i]
		k.open = seconds.up(v.Earliest - origin)
		k.close = seconds.down(v.Latest - origin)
		k.longest = seconds.down(v.MaxDuration)
	}
	d.travel = newTable(v.Travel, vehicles, in.Tasks, seconds)
	return seconds
}

func (d *Instance) addLoads(in *instance.Instance, vehicles []*instance.Vehicle) {
	d.meanDemand = 1
	if in.Loads.Dimensions == 0 {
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
		d.types[i].capacity = units.down(v.Capacity[0])
		if v.Capacity[0] >= total {
			d.types[i].capacity = 2 * greatest
		}
	}
	d.meanDemand = max(1, total*float64(units)/float64(in.Tasks))
}
