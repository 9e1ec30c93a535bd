package check

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// sortieCase is a well-formed sortie: it has an assistant, two stops of the route and known orders.
type sortieCase struct {
	*model.Sortie
	where, stopsAt pointer
	tasks          []task
}

// readSorties places the sorties' orders and keeps the sorties that can be judged further.
func (r *routeCase) readSorties(d *dayPlan) {
	for i := range r.Sorties {
		f := sortieCase{Sortie: &r.Sorties[i], where: r.where.field("sorties").item(i)}
		f.stopsAt = f.where.field("stops")
		r.needTime(&f.Departure, 0, f.where, "departure")
		r.needTime(&f.Arrival, f.Departure, f.where, "arrival")
		f.tasks = r.readStops(f.Stops, f.stopsAt)
		r.placeJobs(d, f.Stops, f.tasks, f.stopsAt)
		sound := false
		if r.vehicle != nil {
			sound = r.checkForm(f)
		}
		if sound {
			r.sortieCases = append(r.sortieCases, f)
		} else {
			forgetSortieFigures(f.Sortie)
		}
	}
	slices.SortStableFunc(r.sortieCases, func(a, b sortieCase) int {
		return cmp.Or(cmp.Compare(a.LaunchStop, b.LaunchStop), cmp.Compare(a.Departure, b.Departure))
	})
}

func forgetSortieFigures(sortie *model.Sortie) {
	sortie.Distance = 0
	forgetLoads(sortie.Stops)
}

// checkForm objects to a sortie that is malformed, and reports whether it is sound.
func (r *routeCase) checkForm(f sortieCase) bool {
	located := func(i int) bool { return i >= 0 && i < len(r.Stops) && r.Stops[i].Type != model.StopBreak }
	stray := slices.IndexFunc(f.tasks, func(t task) bool { return t.order == nil })
	switch assistants := r.vehicle.Assistants; {
	case assistants == nil:
		r.fail(codeSortie, f.where, "vehicle %q carries no assistants", r.Vehicle)
	case f.Assistant < 0 || f.Assistant >= assistants.Units():
		r.fail(codeSortie, f.where.field("assistant"),
			"there is no assistant %d: the vehicle carries %d, numbered from 0", f.Assistant, assistants.Units())
	case !located(f.LaunchStop):
		r.fail(codeSortie, f.where.field("launch_stop"), "the route has no stop %d with a location", f.LaunchStop)
	case !located(f.RecoverStop):
		r.fail(codeSortie, f.where.field("recover_stop"), "the route has no stop %d with a location", f.RecoverStop)
	case f.RecoverStop < f.LaunchStop:
		r.fail(codeSortie, f.where.field("recover_stop"),
			"the sortie is recovered at stop %d, before its launch at stop %d", f.RecoverStop, f.LaunchStop)
	case len(f.Stops) == 0:
		r.fail(codeSortie, f.stopsAt, "the sortie serves no order")
	case stray >= 0:
		r.fail(codeSortie, f.stopsAt.item(stray), "a sortie serves only the problem's orders, not %s",
			describe(&f.Stops[stray]))
	default:
		return true
	}
	return false
}

func (r *routeCase) assistantsUsed() int {
	used := map[int]bool{}
	for _, f := range r.sortieCases {
		used[f.Assistant] = true
	}
	return len(used)
}

// assistant is where one assistant stands after its sorties so far.
type assistant struct {
	sorties              int
	launchStop, backStop int
	backAt               float64
}

// sorties judges the route's sorties and adds their costs.
func (r *routeCase) sorties(costs *model.CostBreakdown) {
	if len(r.sortieCases) == 0 {
		return
	}
	rates := valueOr(r.vehicle.Assistants.Costs, model.Costs{})
	crew := map[int]*assistant{}
	for _, f := range r.sortieCases {
		if crew[f.Assistant] == nil {
			crew[f.Assistant] = &assistant{launchStop: -1, backAt: math.Inf(-1)}
			costs.Assistants += rates.Fixed
		}
		r.launch(f, crew[f.Assistant])
		r.recover(f, crew[f.Assistant])
		r.sortieLoads(f)
		used := r.fly(f)
		costs.Assistants += sum(used.running(rates))
		costs.Lateness += used.latenessCost
	}
}

func (r *routeCase) launch(f sortieCase, who *assistant) {
	spec := r.vehicle.Assistants
	stop := &r.Stops[f.LaunchStop]
	for _, i := range slices.Compact([]int{f.LaunchStop, f.RecoverStop}) {
		if end := &r.Stops[i]; !spec.DepotLaunch && (end.Type == model.StopStart || end.Type == model.StopEnd) {
			r.fail("depot_launch", f.where, "the sortie uses %s, which needs depot_launch", describe(end))
		}
	}
	switch ready := max(stop.Arrival, who.backAt) + spec.LaunchTime; {
	case who.backStop > f.LaunchStop:
		r.fail(codeSortie, f.where.field("launch_stop"),
			"assistant %d is launched at stop %d but is away until stop %d", f.Assistant, f.LaunchStop, who.backStop)
	case f.Departure < ready-slack:
		r.mistimed(codeSortie, f.where.field("departure"), "assistant %d leaves at %v but isn't ready until %v",
			f.Assistant, moment(f.Departure), moment(ready))
	case f.Departure > stop.Departure+slack:
		r.mistimed(codeSortie, f.where.field("departure"),
			"assistant %d leaves at %v, after the vehicle has left at %v",
			f.Assistant, moment(f.Departure), moment(stop.Departure))
	}
	switch {
	case spec.Mode != model.ModeSameStop:
	case f.RecoverStop != f.LaunchStop:
		r.fail(codeSortie, f.where.field("recover_stop"), "a same-stop sortie from stop %d is recovered at stop %d",
			f.LaunchStop, f.RecoverStop)
	case len(f.Stops) > 1:
		r.fail(codeSortie, f.stopsAt, "a same-stop sortie serves one order, not %d", len(f.Stops))
	case who.launchStop == f.LaunchStop:
		r.fail(codeSortie, f.where, "assistant %d goes out a second time at stop %d", f.Assistant, f.LaunchStop)
	}
	who.sorties++
	who.launchStop = f.LaunchStop
	r.withinCount("max_sorties", spec.MaxSorties, who.sorties, f.where, "the assistant's number of sorties")
	r.withinCount("max_stops", spec.MaxStops, len(f.Stops), f.where, "the sortie's number of orders")
}

func (r *routeCase) recover(f sortieCase, who *assistant) {
	stop := &r.Stops[f.RecoverStop]
	who.backStop = f.RecoverStop
	who.backAt = max(f.Arrival, stop.Arrival) + r.vehicle.Assistants.RecoveryTime
	if who.backAt > stop.Departure+slack {
		r.mistimed(codeSortie, r.stopsAt.item(f.RecoverStop).field("departure"),
			"the vehicle leaves at %v, before assistant %d is back aboard at %v",
			moment(stop.Departure), f.Assistant, moment(who.backAt))
	}
}

// fly follows a sortie from its launch until it meets the vehicle again.
func (r *routeCase) fly(f sortieCase) usage {
	spec := r.vehicle.Assistants
	launch := &r.Stops[f.LaunchStop]
	recovery := &r.Stops[f.RecoverStop]
	w := r.newWalker()
	w.assistant = true
	w.speedFactor = 1
	w.profile = r.network.Profile(cmp.Or(spec.Profile, r.vehicle.Profile))
	pass := func(stop *model.Stop, time float64) {
		w.visit(&model.Stop{
			Type: model.StopPark, Location: stop.Location, Arrival: time, Start: time, Departure: time,
		}, task{}, f.where)
	}
	pass(launch, f.Departure)
	origin := w.here
	for k := range f.Stops {
		waited := w.visit(&f.Stops[k], f.tasks[k], f.stopsAt.item(k))
		if !r.untimed {
			r.within("max_wait", spec.MaxWait, waited, f.stopsAt.item(k), "the assistant's wait")
		}
		if spec.Radius != nil && origin >= 0 && w.here >= 0 {
			reach, _ := w.profile.Leg(origin, w.here)
			r.within("radius", spec.Radius, reach, f.stopsAt.item(k), "the distance from the launch")
		}
	}
	pass(recovery, f.Arrival)
	met := max(f.Arrival, recovery.Arrival)
	w.finish(f.Departure, met)
	if !r.untimed {
		r.within("max_wait", spec.MaxWait, met-f.Arrival, f.where, "the assistant's wait for the vehicle")
	}
	r.within("range", spec.Range, w.distance, f.where, "the sortie's distance")
	r.settle(&f.Distance, w.distance, f.where, "distance")
	return w.usage
}

func (r *routeCase) sortieLoads(f sortieCase) {
	h := r.newLoadProfile("the assistant", r.vehicle.Assistants.Capacity, f.tasks)
	h.moveDeliveries(f.tasks, on)
	h.fits(f.where, "at the launch")
	for k := range f.Stops {
		h.moveDeliveries(f.tasks[k:k+1], off)
		h.movePickups(f.tasks[k:k+1], on)
		h.fits(f.stopsAt.item(k), "on leaving")
		h.settleLoad(&f.Stops[k], f.stopsAt.item(k))
	}
}
