package render

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// The types of entry that aren't stops of the solution.
const (
	entryLaunch     = "launch"
	entryRecover    = "recover"
	entryUnassigned = "unassigned"
)

// tolerance is in seconds. Times may have been rounded.
const tolerance = 1e-3

// entry is one row of a timetable: a stop, one end of a sortie, or a job that is left out.
type entry struct {
	model.Stop
	task     task
	kind     string
	scenario int
	route    route // the zero route for a job that is left out
	// sequence indexes the route's stops, and is -1 for other entries.
	sequence int
	// sortie and assistant count from 1.
	sortie, assistant int
	// setupEnds and workEnds part the time from Start to Departure into setup, work and waiting.
	setupEnds, workEnds float64
	// late is the seconds by which Start is past the last window.
	late float64
	// loads is what to take aboard at a start or a reload.
	loads model.Load
	// spare lists the orders to take aboard that only some other scenario delivers from this vehicle.
	spare []string
	// remote lists the operators who drive on the way here.
	remote []model.OperatorSpan
	// reason and why say why a job is left out, with and without the codes.
	reason, why string
}

// number is the stop's in every output, or 0 for an entry that isn't one of the vehicle's own stops.
func (e *entry) number() int { return e.sequence + 1 }

// reached is when the entry's vehicle or assistant gets there, or for a launch when it leaves.
func (e *entry) reached() float64 {
	if math.IsNaN(e.Arrival) {
		return e.Departure
	}
	return e.Arrival
}

// entries returns a route's stops and those of its sorties, in the order of time.
func (p *plan) entries(r route) []entry {
	own := p.ownEntries(r)
	if len(r.Sorties) == 0 {
		return own
	}
	// Where times are equal, an assistant rejoins before a stop's row, and one leaves after it.
	before, after := make([][]entry, len(own)), make([][]entry, len(own))
	for s, sortie := range r.Sorties {
		trip := p.sortieEntries(r, s)
		if sortie.RecoverStop != sortie.LaunchStop {
			before[sortie.RecoverStop] = append(before[sortie.RecoverStop], trip[len(trip)-1])
			trip = trip[:len(trip)-1]
		}
		after[sortie.LaunchStop] = append(after[sortie.LaunchStop], trip...)
	}
	var entries []entry
	for i := range own {
		entries = append(entries, before[i]...)
		entries = append(entries, own[i])
		entries = append(entries, after[i]...)
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(a.reached(), b.reached()) })
	return entries
}

// ownEntries returns the stops that the vehicle itself makes.
func (p *plan) ownEntries(r route) []entry {
	entries := make([]entry, len(r.Stops))
	at := ""
	for i, stop := range r.Stops {
		e := entry{Stop: stop, task: p.taskAt(stop), kind: string(stop.Type), scenario: r.scenario, route: r, sequence: i}
		for _, span := range r.spans {
			if i > 0 && span.Start < stop.Arrival && span.End > r.Stops[i-1].Departure && stop.Type != model.StopBreak {
				e.remote = append(e.remote, span)
			}
		}
		e.timeWork(stop.Location != at)
		at = cmp.Or(stop.Location, at)
		entries[i] = e
	}
	p.addLoading(r, entries)
	return entries
}

// sortieEntries returns a sortie's launch, its visits and its recovery.
func (p *plan) sortieEntries(r route, s int) []entry {
	sortie := r.Sorties[s]
	ofSortie := func(kind string, stop model.Stop) entry {
		return entry{
			Stop: stop, task: p.taskAt(stop), kind: kind, scenario: r.scenario, route: r,
			sequence: -1, sortie: s + 1, assistant: sortie.Assistant + 1,
		}
	}
	at := r.Stops[sortie.LaunchStop].Location
	entries := []entry{ofSortie(entryLaunch, untimed(at, math.NaN(), sortie.Departure))}
	for _, stop := range sortie.Stops {
		e := ofSortie(string(stop.Type), stop)
		e.timeWork(stop.Location != at)
		at = stop.Location
		entries = append(entries, e)
	}
	return append(entries, ofSortie(entryRecover, untimed(r.Stops[sortie.RecoverStop].Location, sortie.Arrival, math.NaN())))
}

func untimed(location string, arrival, departure float64) model.Stop {
	return model.Stop{Location: location, Arrival: arrival, Start: math.NaN(), Departure: departure}
}

// timeWork tells the work at a stop from the waiting after it, as for a robot or for news of drivers.
func (e *entry) timeWork(moved bool) {
	var setup, work float64
	visit, vehicle := e.task.visit, e.route.vehicle
	switch {
	case e.Type == model.StopBreak:
		work = e.Departure - e.Start
	case e.Type == model.StopReload:
		work = vehicle.ReloadService
	case e.assistant > 0 && e.task.assistantService != nil:
		work = *e.task.assistantService
	default:
		work = forType(visit.ServiceByType, vehicle.Type, visit.Service)
	}
	if moved {
		setup = forType(visit.SetupByType, vehicle.Type, visit.Setup)
	}
	e.setupEnds = min(e.Start+setup, e.Departure)
	e.workEnds = min(e.setupEnds+work, e.Departure)

	// Plans that an earlier release stored don't give their lateness.
	closes := math.Inf(-1)
	for _, window := range visit.Windows {
		_, end := window.Bounds()
		closes = max(closes, end)
	}
	if len(visit.Windows) > 0 && e.Start > closes+tolerance {
		e.late = e.Start - closes
	}
}

func forType(byType map[string]float64, vehicleType string, usual float64) float64 {
	if seconds, given := byType[vehicleType]; given {
		return seconds
	}
	return usual
}

// leftOut returns an entry for each stop of the jobs that a day leaves out.
func (p *plan) leftOut(d day) []entry {
	var entries []entry
	for _, job := range d.unassigned {
		for _, stop := range p.stopsOf(job.ID) {
			stop.Arrival = math.NaN()
			stop.Start = math.NaN()
			stop.Departure = math.NaN()
			entries = append(entries, entry{
				Stop: stop, task: p.taskAt(stop), kind: entryUnassigned, scenario: d.scenario,
				route: route{Route: &model.Route{}}, sequence: -1, reason: reasonText(job), why: explanation(job),
			})
		}
	}
	return entries
}
