package instance

import (
	"math"
	"slices"
	"sync"

	"github.com/lastleg/lastleg/internal/travel"
)

const (
	// MaxStoredNodes is the size up to which tables are stored. Beyond it they are computed on demand.
	MaxStoredNodes = 2000
	// storedCells is the room that all of an instance's tables share, unless four tables need more: 64 MB.
	storedCells = 8 << 20
)

type gridCache struct {
	sync.Mutex
	byBlend   map[blend]*grid
	locations []int32
	cellsLeft int
}

func (in *Instance) openGrids() {
	cache, n := &in.grids, len(in.Nodes)
	cache.byBlend = map[blend]*grid{}
	if n <= MaxStoredNodes {
		cache.cellsLeft = max(storedCells, 4*n*n)
	}
	for _, node := range in.Nodes {
		cache.locations = append(cache.locations, node.Location)
	}
}

// connect gives each vehicle its tables.
func (in *Instance) connect() {
	in.openGrids()
	for i := range in.Vehicles {
		v := &in.Vehicles[i]
		profile, pace := in.Network.Profile(v.Spec.Profile), 1/Or(v.Spec.SpeedFactor, 1)
		cost := blend{
			profile:  profile,
			distance: v.Rates.Distance,
			duration: (v.Rates.Duration + v.Rates.Driving + in.DrivingTieBreak) * pace,
		}
		if profile.HasCosts() {
			cost.cost = 1
		}
		v.Cost = in.table(cost, true)
		v.Travel = in.table(blend{profile: profile, duration: pace}, true)
		v.Distance = in.table(blend{profile: profile, distance: 1}, !math.IsInf(v.MaxDistance, 1))
	}
}

// Table returns the table of perMetre × distance + perSecond × duration on a profile, stored if there is room.
// Call it before any search runs on the instance.
func (in *Instance) Table(profile string, perMetre, perSecond float64) Table {
	return in.table(blend{profile: in.Network.Profile(profile), distance: perMetre, duration: perSecond}, true)
}

func (in *Instance) table(b blend, store bool) Table {
	cache := &in.grids
	cache.Lock()
	defer cache.Unlock()
	if b.profile.DurationFollowsDistance() {
		b.distance += b.duration / b.profile.Speed()
		b.duration = 0
	}
	scale := max(b.distance, b.duration, b.cost)
	if scale == 0 {
		scale = 1
	}
	b.distance /= scale
	b.duration /= scale
	b.cost /= scale
	g := cache.byBlend[b]
	if g == nil {
		g = &grid{size: len(in.Nodes), blend: b, locations: cache.locations, symmetric: b.profile.Geometric()}
		cache.byBlend[b] = g
	}
	if store && !g.Stored() && cache.cellsLeft >= g.size*g.size {
		cache.cellsLeft -= g.store(g.compute)
	}
	return Table{g, scale}
}

// drivingTieBreak prices a typical leg at a ten-millionth of the smallest price in the problem.
func (in *Instance) drivingTieBreak() float64 {
	metres, seconds := in.typicalLeg(in.mainProfile())
	smallest := math.Inf(1)
	consider := func(prices ...float64) {
		for _, price := range prices {
			if price > 0 {
				smallest = min(smallest, price)
			}
		}
	}
	for i := range in.Vehicles {
		r := &in.Vehicles[i].Rates
		consider(r.Fixed, r.Distance*metres, r.Duration*seconds, r.Driving*seconds, r.Waiting*seconds, r.Service*seconds)
		if profile := in.Network.Profile(in.Vehicles[i].Spec.Profile); profile.HasCosts() {
			consider(in.medianNearLeg(profile.Cost))
		}
	}
	for i := range in.Jobs {
		consider(in.Jobs[i].Penalty, in.Nodes[in.Jobs[i].First].LateRate*seconds)
	}
	if math.IsInf(smallest, 1) {
		smallest = 1
	}
	return 1e-7 * smallest / seconds
}

func (in *Instance) typicalLeg(profile *travel.Profile) (metres, seconds float64) {
	metres = in.medianNearLeg(func(from, to int) float64 { distance, _ := profile.Leg(from, to); return distance })
	seconds = in.medianNearLeg(func(from, to int) float64 { _, duration := profile.Leg(from, to); return duration })
	return metres, seconds
}

// medianNearLeg samples legs between neighbours. It returns 1 when none has a length.
func (in *Instance) medianNearLeg(measure func(from, to int) float64) float64 {
	var legs []float64
	for task := 0; task < in.Tasks; task += 1 + in.Tasks/32 {
		for _, other := range in.Near[task][:min(8, len(in.Near[task]))] {
			if leg := measure(int(in.Nodes[task].Location), int(in.Nodes[other].Location)); leg > 0 && !math.IsInf(leg, 1) {
				legs = append(legs, leg)
			}
		}
	}
	if len(legs) == 0 {
		return 1
	}
	slices.Sort(legs)
	return legs[len(legs)/2]
}

// mainProfile is the one by which tasks count as near each other.
func (in *Instance) mainProfile() *travel.Profile {
	if all := in.Problem.AllVehicles(); len(all) > 0 {
		return in.Network.Profile(all[0].Profile)
	}
	return in.Network.Profile("")
}

// LegCost returns the mean cost of reaching a task's five nearest neighbours with this vehicle. It is the scale of the
// search's moves, and so the unit of its temperature.
func (in *Instance) LegCost(v *Vehicle) float64 {
	var legs []float64
	for task := 0; task < in.Tasks; task += 1 + in.Tasks/1000 {
		found := 0
		for _, other := range in.Near[task] {
			if leg := v.Cost.At(int32(task), other); leg > 0 && !math.IsInf(leg, 1) {
				legs = append(legs, leg)
				found++
				if found == 5 {
					break
				}
			}
		}
	}
	if len(legs) == 0 {
		return in.DrivingTieBreak
	}
	// Huge cells that stand for roads to avoid, and stray locations, must not set the scale.
	slices.Sort(legs)
	sum, most := 0.0, 20*legs[len(legs)/8]
	for _, leg := range legs {
		sum += min(leg, most)
	}
	return sum / float64(len(legs))
}
