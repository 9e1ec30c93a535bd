package rendezvous

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/lns"
)

const none = instance.None

var infinity = math.Inf(1)

// maxSmallOrders is the size up to which the search can afford the best timetable of every route that it tries.
const maxSmallOrders = 12

// sortieInstance is a compiled problem, which threads share.
type sortieInstance struct {
	in    *instance.Instance
	crews []assistant.Crew
	// vans are the vehicles that have a unit to send.
	vans      []*van
	timeRules []timeRule
	// parksNear lists each order's nearest parking places.
	parksNear [][]int32
	sorter    *lns.Sorter
	// legCost is the scale of a move.
	legCost               float64
	small, severalWindows bool
}

// van is a vehicle with its assistants.
type van struct {
	*instance.Vehicle
	in   *instance.Instance
	crew *assistant.Crew
	// assistants is the most that a route can use.
	assistants int
	// idling and crewIdling are the prices of a second of waiting.
	idling, crewIdling float64
	// rate is about what a second of the van's driving costs, shared among its assistants.
	rate float64
	// waitsFreely says that its assistants wait for free and without limit.
	waitsFreely bool
	// emptyRoute is there to be scanned and copied.
	emptyRoute route
}

// timeRule is what a node asks of the time at which its service starts.
type timeRule struct {
	open, close, due, lateRate float64
	timed, several             bool
}

func newSortieInstance(in *instance.Instance) *sortieInstance {
	d := &sortieInstance{
		in: in, crews: assistant.Crews(in), sorter: lns.NewSorter(in), small: in.Tasks <= maxSmallOrders,
	}
	for _, node := range in.Nodes {
		t := timeRule{open: node.Open, close: node.Close, due: node.Due, lateRate: node.LateRate}
		t.several = len(node.Windows) > 1
		t.timed = t.several || !math.IsInf(t.open, -1) || !math.IsInf(t.due, 1)
		d.timeRules = append(d.timeRules, t)
		d.severalWindows = d.severalWindows || t.several
	}
	for i := range in.Vehicles {
		if in.Vehicles[i].Count > 0 {
			d.vans = append(d.vans, d.newVan(&in.Vehicles[i], &d.crews[i]))
		}
	}
	sample := d.vans[:min(8, len(d.vans))]
	for _, v := range sample {
		d.legCost += in.LegCost(v.Vehicle) / float64(len(sample))
	}
	d.findParks()
	return d
}

func (d *sortieInstance) newVan(vehicle *instance.Vehicle, crew *assistant.Crew) *van {
	v := &van{
		Vehicle:     vehicle,
		in:          d.in,
		crew:        crew,
		assistants:  min(crew.Count, d.in.Tasks),
		idling:      vehicle.Rates.Idling(),
		crewIdling:  crew.Rates.Idling(),
		waitsFreely: crew.Rates.Idling() == 0 && math.IsInf(crew.MaxWait, 1),
	}
	v.rate = v.drivingRate() / float64(max(1, v.assistants))
	v.emptyRoute.assign(v, nil)
	d.newEvaluator().refresh(&v.emptyRoute)
	return v
}

// drivingRate samples legs between neighbours.
func (v *van) drivingRate() float64 {
	var cost, seconds float64
	for order := 0; order < v.in.Tasks; order += 1 + v.in.Tasks/16 {
		other := v.in.Near[order][min(3, v.in.Tasks-1)]
		if time := v.Travel.At(int32(order), other); time < infinity {
			cost += v.Cost.At(int32(order), other)
			seconds += time
		}
	}
	return cost / max(seconds, 1e-9)
}

// drives reports whether the van may serve an order itself.
func (v *van) drives(order int32) bool { return assistant.VanServes(v.Vehicle, &v.in.Jobs[order]) }

// room returns the van's capacity in one load dimension when this many assistants go out.
func (v *van) room(dim, used int) float64 { return v.crew.Room(v.Vehicle, dim, used) }

func (d *sortieInstance) findParks() {
	const kept = 4
	d.parksNear = make([][]int32, d.in.Tasks)
	carrier := slices.IndexFunc(d.vans, func(v *van) bool { return v.assistants > 0 })
	if carrier < 0 {
		return
	}
	travel := d.vans[carrier].crew.Travel
	for order := range int32(d.in.Tasks) {
		var near []int32
		for _, park := range d.in.Parking {
			at, _ := slices.BinarySearchFunc(near, travel.Raw(park, order), func(other int32, time float64) int {
				return cmp.Compare(travel.Raw(other, order), time)
			})
			if at < kept {
				near = slices.Insert(near[:min(len(near), kept-1)], at, park)
			}
		}
		d.parksNear[order] = near
	}
}

// vanOf returns a vehicle's van, or nil if it has no unit.
func (d *sortieInstance) vanOf(vehicle int) *van {
	at, found := slices.BinarySearchFunc(d.vans, vehicle, func(v *van, wanted int) int { return v.Index - wanted })
	if !found {
		return nil
	}
	return d.vans[at]
}

func (d *sortieInstance) isOrder(node int32) bool { return int(node) < d.in.Tasks }
