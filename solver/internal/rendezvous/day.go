package rendezvous

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/search"
)

const none = instance.None

var infinity = math.Inf(1)

// day is a compiled problem. It has no shipments, so an order's job and node have one number. Threads share it.
type day struct {
	in *instance.Instance
	// vans are the vehicles that have a unit to send.
	vans  []*van
	terms []terms
	// parksNear lists each order's nearest parking places.
	parksNear [][]int32
	sorter    *lns.Sorter
	// legCost is the scale of a move.
	legCost float64
	// small problems can afford the best timetable of every route that the search tries.
	small, severalWindows bool
}

const smallOrders = 12

// van is a vehicle with its assistants.
type van struct {
	*instance.Vehicle
	crew *assistant.Crew
	// index is its place in day.vans.
	index int
	// assistants is the most that a route can use.
	assistants int
	// idling and crewIdling are the prices of a second of waiting.
	idling, crewIdling float64
	// rate is about what a second of the van's driving costs, shared among its assistants.
	rate float64
	// patient assistants wait for free and without limit.
	patient bool
}

// terms are what a node asks of the time at which its service starts.
type terms struct {
	open, close, due, lateRate float64
	timed, several             bool
}

func newDay(in *instance.Instance) *day {
	d := &day{in: in, sorter: lns.NewSorter(in), small: in.Tasks <= smallOrders}
	crews := assistant.Crews(in)
	for i := range in.Vehicles {
		if v, crew := &in.Vehicles[i], &crews[i]; v.Count > 0 {
			d.vans = append(d.vans, &van{
				Vehicle: v, crew: crew, index: len(d.vans), assistants: min(crew.Count, in.Tasks),
				idling: v.Rates.Idling(), crewIdling: crew.Rates.Idling(),
				patient: crew.Rates.Idling() == 0 && math.IsInf(crew.MaxWait, 1),
			})
		}
	}
	for _, v := range d.vans {
		v.rate = v.drivingRate(in) / float64(max(1, v.assistants))
	}
	for _, node := range in.Nodes {
		t := terms{open: node.Open, close: node.Close, due: node.Due, lateRate: node.LateRate, several: len(node.Windows) > 1}
		t.timed = t.several || !math.IsInf(t.open, -1) || !math.IsInf(t.due, 1)
		d.terms, d.severalWindows = append(d.terms, t), d.severalWindows || t.several
	}
	sample := d.vans[:min(8, len(d.vans))]
	for _, v := range sample {
		d.legCost += in.LegCost(v.Vehicle) / float64(len(sample))
	}
	d.findParks()
	return d
}

// drivingRate samples legs between neighbours.
func (v *van) drivingRate(in *instance.Instance) float64 {
	var cost, seconds float64
	for order := 0; order < in.Tasks; order += 1 + in.Tasks/16 {
		other := in.Near[order][min(3, in.Tasks-1)]
		if time := v.Travel.At(int32(order), other); time < infinity {
			cost, seconds = cost+v.Cost.At(int32(order), other), seconds+time
		}
	}
	return cost / max(seconds, 1e-9)
}

func (d *day) findParks() {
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

func (d *day) isOrder(node int32) bool { return int(node) < d.in.Tasks }

// drives reports whether the van may serve an order itself.
func (d *day) drives(v *van, order int32) bool {
	return assistant.VanServes(v.Vehicle, &d.in.Jobs[order])
}

// leftOut is what leaving an order out adds to a score.
func (d *day) leftOut(order int32) search.Score {
	job := &d.in.Jobs[order]
	return search.Score{Missing: job.Weight, Cost: job.Penalty}
}
