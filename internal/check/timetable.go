package check

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/model"
)

// walker follows a vehicle or an assistant from stop to stop, checks the times, and adds up what it uses.
type walker struct {
	*judgement
	usage
	vehicle     *model.Vehicle
	assistant   bool
	profile     *travel.Profile
	speedFactor float64

	// before is the last stop that has a location, and here is that location's index, or -1 if it is unknown.
	before *model.Stop
	here   int
	// freeAt is when that stop and any breaks since are over, and paused is the length of those breaks.
	freeAt, paused float64
	// tookBreak says that there was a break since, even one that takes no time.
	tookBreak bool
	holds     []model.OperatorSpan
}

func (r *routeCase) newWalker() *walker {
	return &walker{
		judgement: r.judgement, vehicle: r.vehicle, profile: r.network.Profile(r.vehicle.Profile),
		speedFactor: valueOr(r.vehicle.SpeedFactor, 1), freeAt: math.Inf(-1),
	}
}

// drive follows the vehicle along the whole route.
func (r *routeCase) drive() *walker {
	w := r.newWalker()
	for i := range r.Stops {
		if stop := &r.Stops[i]; stop.Type == model.StopBreak {
			w.takeBreak(stop, r.stopsAt.item(i))
		} else {
			w.visit(stop, r.tasks[i], r.stopsAt.item(i))
		}
	}
	w.finish(r.Stops[0].Arrival, r.Stops[len(r.Stops)-1].Departure)
	return w
}

func (w *walker) finish(begins, ends float64) {
	w.duration = ends - begins
	w.waiting = w.duration - w.driving - w.service - w.pausing
	if math.Abs(w.waiting) < 1e-9 { // The subtraction's rounding error would show as a cost.
		w.waiting = 0
	}
}

// visit travels to a stop and works there. It returns the time spent waiting at the stop.
func (w *walker) visit(stop *model.Stop, t task, where pointer) (waited float64) {
	there, known := w.network.Index(stop.Location)
	if !known {
		w.fail(codeUnknownID, where.field("location"), "the problem has no location %q", stop.Location)
		there = -1
	}
	onRoads := w.problem.RoadNetwork != nil && !w.assistant
	switch {
	case w.before != nil && onRoads:
		w.followPath(stop, where)
	case len(stop.Path) > 0:
		w.fail(codePath, where.field("path"),
			"%s is not reached over a road network, so it has no path", describe(stop))
	case w.before != nil && known && w.here >= 0:
		w.goStraight(stop, there, where)
	}

	var busy float64
	if t.job != nil {
		w.admit(stop, t, where)
		busy = w.work(stop, t)
		w.service += busy
	} else if stop.Type == model.StopReload {
		busy = w.vehicle.ReloadService
		w.pausing += busy
	}
	w.fitsTimes(stop, busy, where)
	waited = stop.Departure - stop.Arrival - busy
	auto := w.vehicle.Autonomous
	if auto != nil && !w.assistant && w.before != nil && !valueOr(auto.WaitAtStops, true) && waited > slack {
		w.mistimed("wait_at_stops", where, "the vehicle waits %v s at %s, and may not wait at stops",
			waited, describe(stop))
	}
	w.before = stop
	w.here = there
	w.freeAt = stop.Departure
	w.paused = 0
	w.tookBreak = false
	return waited
}

func (w *walker) fitsTimes(stop *model.Stop, length float64, where pointer) {
	if stop.Start < stop.Arrival-slack {
		w.mistimed(codeTiming, where.field("start"), "%s starts at %v, before its arrival at %v",
			describe(stop), moment(stop.Start), moment(stop.Arrival))
	}
	if stop.Departure < stop.Start+length-slack {
		w.mistimed(codeTiming, where.field("departure"), "%s is left at %v, but starts at %v and takes %v s",
			describe(stop), moment(stop.Departure), moment(stop.Start), length)
	}
}

// leg adds the direct way between two locations to the usage. Where there is none, it adds nothing.
func (w *walker) leg(from, to int, where pointer) (duration float64, ok bool) {
	distance, duration := w.profile.Leg(from, to)
	if math.IsInf(duration, 1) {
		w.fail(codeUnreachable, where, "there is no way from %q to %q", w.problem.Locations[from].ID,
			w.problem.Locations[to].ID)
		return 0, false
	}
	duration /= w.speedFactor
	w.distance += distance
	w.pricedDistance += distance
	w.driving += duration
	w.pricedDriving += duration
	w.legCost += w.profile.Cost(from, to)
	return duration, true
}

func (w *walker) goStraight(stop *model.Stop, there int, where pointer) {
	driving, ok := w.leg(w.here, there, where)
	earliest := max(w.before.Departure+driving+w.paused, w.freeAt)
	if w.breaksAtStops {
		earliest = w.freeAt + driving
	}
	switch {
	case !ok:
	case w.tookBreak && stop.Arrival < earliest-slack:
		w.mistimed(codeTiming, where.field("arrival"),
			"%s is reached at %v, but %v s of travel and the break last until %v",
			describe(stop), moment(stop.Arrival), driving, moment(earliest))
	case !w.tookBreak && !near(stop.Arrival, earliest):
		w.mistimed(codeTiming, where.field("arrival"),
			"%s is reached at %v, but leaving at %v with %v s of travel gives %v",
			describe(stop), moment(stop.Arrival), moment(w.before.Departure), driving, moment(earliest))
	}
}

// work returns the seconds of setup and service.
func (w *walker) work(stop *model.Stop, t task) float64 {
	setup := t.visit.Setup
	service := t.visit.Service
	if seconds, ok := t.visit.SetupByType[w.vehicle.Type]; ok {
		setup = seconds
	}
	if seconds, ok := t.visit.ServiceByType[w.vehicle.Type]; ok {
		service = seconds
	}
	if w.before != nil && w.before.Location == stop.Location {
		setup = 0
	}
	if w.assistant {
		service = valueOr(t.order.AssistantService, service)
	}
	return setup + service
}

// admit checks that the job may be served here, now and by this vehicle.
func (w *walker) admit(stop *model.Stop, t task, where pointer) {
	if stop.Location != t.visit.Location {
		w.fail(codeWrongLocation, where.field("location"), "%s is at %q, not %q", describe(stop),
			t.visit.Location, stop.Location)
	}
	w.skilled(w.vehicle, stop, t, where)
	if len(t.job.Vehicles) > 0 && !slices.Contains(t.job.Vehicles, w.vehicle.ID) {
		w.fail(codePinned, where, "%s may be served only by %q, not by %q", describe(stop),
			t.job.Vehicles, w.vehicle.ID)
	}
	if order := t.order; order != nil {
		if order.Release != nil && stop.Start < order.Release.Seconds-slack {
			w.mistimed(codeRelease, where.field("start"), "%s starts at %v, before its release at %v",
				describe(stop), moment(stop.Start), moment(order.Release.Seconds))
		}
		if order.ServedBy == model.ServedByVehicle && w.assistant ||
			order.ServedBy == model.ServedByAssistant && !w.assistant {
			w.fail(codeServedBy, where, "%s must be served by the %s", describe(stop), order.ServedBy)
		}
	}
	switch open, closes, opensNext := openAt(t.visit.Windows, stop.Start); {
	case open:
	case stop.Start < closes:
		w.mistimed(codeTimeWindow, where.field("start"), "%s starts at %v, %v s before a window opens at %v",
			describe(stop), moment(stop.Start), opensNext-stop.Start, moment(opensNext))
	case t.visit.LateCostPerHour == nil:
		w.mistimed(codeTimeWindow, where.field("start"), "%s starts at %v, %v s after its last window closes at %v",
			describe(stop), moment(stop.Start), stop.Start-closes, moment(closes))
	default:
		w.latenessCost += (stop.Start - closes) * *t.visit.LateCostPerHour / secondsAnHour
	}
}

func (j *judgement) skilled(vehicle *model.Vehicle, stop *model.Stop, t task, where pointer) {
	for _, skill := range t.job.Skills {
		if !slices.Contains(vehicle.Skills, skill) {
			j.fail(codeSkills, where, "%s needs the skill %q, which vehicle %q lacks", describe(stop),
				skill, vehicle.ID)
		}
	}
}

// openAt reports whether one of the windows, if there are any, holds a time; when the last one closes; and when the
// next one opens.
func openAt(windows []model.Window, time float64) (open bool, closes, opensNext float64) {
	open = len(windows) == 0
	closes = math.Inf(-1)
	opensNext = math.Inf(1)
	for _, window := range windows {
		start, end := window.Bounds()
		open = open || start-slack <= time && time <= end+slack
		closes = max(closes, end)
		if start > time {
			opensNext = min(opensNext, start)
		}
	}
	return open, closes, opensNext
}
