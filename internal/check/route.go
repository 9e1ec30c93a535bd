package check

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// routeCase is a route under judgement.
type routeCase struct {
	*judgement
	*model.Route
	vehicle *model.Vehicle
	where   pointer
	stopsAt pointer
	// tasks holds what each stop serves.
	tasks []task
	// sortieCases holds the sorties that are well formed, in the order of their launches.
	sortieCases []sortieCase
}

func (j *judgement) newRouteCase(route *model.Route, where pointer) *routeCase {
	r := &routeCase{
		judgement: j, Route: route, vehicle: j.vehicles[route.Vehicle], where: where, stopsAt: where.field("stops"),
	}
	j.untimed = false
	r.tasks = r.readStops(route.Stops, r.stopsAt)
	return r
}

// route judges one route of a day and adds its costs to the day's.
func (j *judgement) route(d *dayPlan, index int) {
	r := j.newRouteCase(&d.routes[index], d.routeAt(index))
	r.placeJobs(d, r.Stops, r.tasks, r.stopsAt)
	r.readSorties(d)
	defer func() {
		d.untimed = d.untimed || j.untimed
		j.untimed = false
	}()
	if !r.drivable() {
		r.rejectUndrivable()
		return
	}
	w := r.drive()
	for _, loadProfile := range w.holds {
		loadProfile.Route = index
		d.holds = append(d.holds, loadProfile)
	}
	r.shape()
	r.limits(&w.usage)
	r.breaksOwed()
	r.shipments()
	r.releases()
	r.loads()

	costs := r.price(d, &w.usage)
	costs.Lateness = w.latenessCost
	r.sorties(&costs)
	j.settle(&r.Cost, sum(costs), r.where, "cost")
	j.settle(&r.Distance, w.distance, r.where, "distance")
	j.settle(&r.Duration, w.duration, r.where, "duration")
	addCosts(&d.costs, costs, 1)
}

// drivable reports whether there is a vehicle and a stop to judge.
func (r *routeCase) drivable() bool { return r.vehicle != nil && len(r.Stops) > 0 }

// rejectUndrivable says what the route lacks, and clears its figures.
func (r *routeCase) rejectUndrivable() {
	if r.vehicle == nil {
		r.fail(codeUnknownID, r.where.field("vehicle"), "the problem has no vehicle %q", r.Vehicle)
	} else {
		r.fail(codeMalformed, r.stopsAt, "the route has no stops; leave an unused vehicle out")
	}
	r.Cost = 0
	r.Distance = 0
	r.Duration = 0
	r.FallbackProbability = nil
	forgetLoads(r.Stops)
	for i := range r.Sorties {
		forgetSortieFigures(&r.Sorties[i])
	}
}

// readStops finds what the stops serve, fills in their locations, and replaces missing times.
func (r *routeCase) readStops(stops []model.Stop, where pointer) []task {
	tasks := make([]task, len(stops))
	var now float64
	for i := range stops {
		stop := &stops[i]
		tasks[i] = r.task(stop)
		if tasks[i].job == nil && stop.Type == model.StopOrder {
			r.fail(codeUnknownID, where.item(i).field("id"), "the problem has no order %q", stop.ID)
		} else if tasks[i].job == nil && servesJob(stop) {
			r.fail(codeUnknownID, where.item(i).field("id"), "the problem has no shipment %q", stop.ID)
		}
		if stop.Location == "" {
			stop.Location = r.impliedLocation(stop, tasks[i])
		}
		for k := range stop.Path {
			if step := &stop.Path[k]; !isTime(step.Arrival) {
				r.needTime(&step.Arrival, now, where.item(i).field("path").item(k), "arrival")
			}
		}
		r.needTime(&stop.Arrival, now, where.item(i), "arrival")
		r.needTime(&stop.Start, stop.Arrival, where.item(i), "start")
		r.needTime(&stop.Departure, stop.Start, where.item(i), "departure")
		now = stop.Departure
	}
	return tasks
}

func (r *routeCase) impliedLocation(stop *model.Stop, t task) string {
	switch {
	case t.visit != nil:
		return t.visit.Location
	case r.vehicle != nil && stop.Type == model.StopStart:
		return r.vehicle.Start
	case r.vehicle != nil && stop.Type == model.StopEnd:
		return r.vehicle.End
	}
	return ""
}

// isTime refuses NaN, and numbers so large that prices of them could overflow.
func isTime(seconds float64) bool { return math.Abs(seconds) < 1e18 }

func (j *judgement) needTime(seconds *float64, substitute float64, owner pointer, field string) {
	if !isTime(*seconds) {
		j.fail(codeMissingTime, owner.field(field), "%s is missing or is not a time", field)
		*seconds = substitute
		j.untimed = true
	}
}

func (r *routeCase) placeJobs(d *dayPlan, stops []model.Stop, tasks []task, where pointer) {
	for i, t := range tasks {
		if t.job != nil && stops[i].Type != model.StopDelivery {
			r.place(d, t.number, where.item(i))
		}
	}
}

// shape checks that each type of stop is where it may be.
func (r *routeCase) shape() {
	last := len(r.Stops) - 1
	r.terminal(0, model.StopStart, r.vehicle.Start)
	r.terminal(last, model.StopEnd, r.vehicle.End)
	for i := range r.Stops {
		stop := &r.Stops[i]
		where := r.stopsAt.item(i)
		switch stop.Type {
		case model.StopOrder, model.StopPickup, model.StopDelivery, model.StopBreak:
		case model.StopStart, model.StopEnd:
			if stop.Type == model.StopStart && i > 0 || stop.Type == model.StopEnd && i < last {
				r.fail(codeMalformed, where, "%s is stop %d of %d", describe(stop), i+1, last+1)
			}
		case model.StopReload:
			if !slices.Contains(r.vehicle.ReloadLocations, stop.Location) {
				r.fail(codeWrongLocation, where.field("location"), "vehicle %q may not reload at %q",
					r.Vehicle, stop.Location)
			}
		case model.StopPark:
			if !r.parking[stop.Location] {
				r.fail(codeWrongLocation, where.field("location"), "%q is not listed under parking", stop.Location)
			}
		default:
			r.fail(codeMalformed, where.field("type"), "%q is not a type of stop", stop.Type)
		}
	}
}

func (r *routeCase) terminal(index int, end model.StopType, location string) {
	stop := &r.Stops[index]
	where := r.stopsAt.item(index)
	switch {
	case location != "" && stop.Type != end:
		r.fail(codeMalformed, where, "the route must have its %s at %q here, not %s", end, location, describe(stop))
	case location != "" && stop.Location != location:
		r.fail(codeWrongLocation, where.field("location"), "vehicle %q has its %s at %q, not %q", r.Vehicle, end,
			location, stop.Location)
	case location == "" && stop.Type == end:
		r.fail(codeMalformed, where, "vehicle %q has no %s location, so its route has no %[2]s stop", r.Vehicle, end)
	case location == "" && stop.Type == model.StopBreak:
		r.fail(codeBreak, where, "%s must come between two stops", describe(stop))
	}
}

func (r *routeCase) shift() (earliest, latest float64) {
	earliest, latest = r.vehicle.Shift.Bounds()
	if r.vehicle.Shift.Start == nil {
		earliest = 0
	}
	return earliest, latest
}

func (r *routeCase) limits(used *usage) {
	last := len(r.Stops) - 1
	earliest, latest := r.shift()
	if begins := r.Stops[0].Arrival; begins < earliest-slack {
		r.mistimed(codeShift, r.stopsAt.item(0).field("arrival"),
			"the route begins at %v, before the shift starts at %v",
			moment(begins), moment(earliest))
	}
	if finishes := r.Stops[last].Departure; finishes > latest+slack {
		r.mistimed(codeShift, r.stopsAt.item(last).field("departure"),
			"the route finishes at %v, after the shift ends at %v",
			moment(finishes), moment(latest))
	}
	jobs := 0
	for i := range r.Stops {
		if servesJob(&r.Stops[i]) {
			jobs++
		}
	}
	if !r.untimed {
		r.within("max_duration", r.vehicle.MaxDuration, used.duration, r.where, "the route's duration")
		r.within("max_driving", r.vehicle.MaxDriving, used.driving, r.where, "the route's driving time")
	}
	r.within("max_distance", r.vehicle.MaxDistance, used.distance, r.where, "the route's distance")
	r.withinCount("max_stops", r.vehicle.MaxStops, jobs, r.where, "the number of jobs' stops")
}

// shipments checks that each shipment on the route is picked up and then delivered.
func (r *routeCase) shipments() {
	aboard := map[*model.Shipment]bool{}
	for i, t := range r.tasks {
		if t.shipment == nil {
			continue
		}
		pickup := r.Stops[i].Type == model.StopPickup
		if !pickup && !aboard[t.shipment] {
			r.fail(codeShipment, r.stopsAt.item(i), "shipment %q is delivered while it isn't aboard", t.job.ID)
		}
		aboard[t.shipment] = pickup
	}
	for i, t := range r.tasks {
		if t.shipment != nil && r.Stops[i].Type == model.StopPickup && aboard[t.shipment] {
			r.fail(codeShipment, r.stopsAt.item(i),
				"shipment %q is picked up and not delivered later on this route", t.job.ID)
		}
	}
}

// price returns the route's costs without lateness and assistants.
func (r *routeCase) price(d *dayPlan, used *usage) model.CostBreakdown {
	if r.isCrowd(r.Vehicle) {
		return r.priceCrowdRoute(d, used)
	}
	r.FallbackProbability = nil
	if r.drivers[r.Vehicle] {
		return model.CostBreakdown{Drivers: r.driverPay(used)}
	}
	return r.ownCosts(r.vehicle, used)
}

func (c *Checker) ownCosts(vehicle *model.Vehicle, used *usage) model.CostBreakdown {
	rates := c.rates(vehicle)
	costs := used.running(rates)
	costs.Fixed = rates.Fixed
	return costs
}
