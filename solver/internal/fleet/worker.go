package fleet

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// Worker is one thread's search: a working solution, and the moves that change it.
type Worker struct {
	*fleet
	*working.Solution[route.Route]
	Eval *route.Evaluator
	Rand *search.Rand

	loop    lns.Loop
	strings lns.Strings
	// attachment is nil without a coupling, and pool unless the routes of good plans are collected.
	attachment Attachment
	pool       *pool
	// empty holds an empty route for each vehicle.
	empty []*route.Route
	// singletonCosts has the least that each job costs on a route of its own: +Inf if it can't have one, and NaN until
	// it is needed.
	singletonCosts []float64
	// indexOf has each task's index in its route, as of the last Keep.
	indexOf []int32
	// maxRoutes stops new routes from opening.
	maxRoutes int
	// best holds the best plan by slot.
	best []working.PlannedRoute

	// adaptations counts the calls of Adapt.
	adaptations int
	overload    overloadControl
	absences    absenceControl
	scratch
}

// scratch belongs to one change.
type scratch struct {
	// gaps has, for each slot that has been cut, the index of the stop after the last cut.
	gaps []int
	// gone marks the stops being cut.
	gone []bool
	// kin, if any, is a job that every ruined route must be able to serve.
	kin *instance.Job
	// wholeAddresses makes a cut take all of a route's stops at each address or none.
	wholeAddresses bool
	// infeasible says that a move has failed halfway, so the change must be undone.
	infeasible bool
	stops      [2][]int32
	neighbourhood
}

func (f *fleet) newWorker() *Worker {
	in := f.in
	w := &Worker{
		fleet:          f,
		Solution:       working.New[route.Route](in),
		Eval:           route.NewEvaluator(in),
		Rand:           search.NewRand(0, 0),
		strings:        f.Strings,
		singletonCosts: slices.Repeat([]float64{math.NaN()}, len(in.Jobs)),
		indexOf:        make([]int32, len(in.Nodes)),
		maxRoutes:      math.MaxInt,
	}
	w.gone = make([]bool, len(in.Nodes))
	w.Servable = func(job int32) bool { return w.singletonCost(job) < infinity }
	w.loop = lns.Loop{
		Mode: w, Solution: &w.Assignment, Sorter: f.sorter, LegCost: f.LegCost, Foresight: f.Foresight, Patient: f.small,
		Usual: make([]float64, len(in.Jobs)), Certain: f.serviceCosts, Avoidable: w.avoidable,
	}
	w.loop.ForceChance = f.Force
	for i := range w.Eval.Vehicles {
		empty := &route.Route{}
		empty.Assign(&w.Eval.Vehicles[i], nil)
		w.Eval.Rebuild(empty)
		w.empty = append(w.empty, empty)
	}
	if f.coupling != nil {
		w.attachment = f.coupling.Attach(w)
	}
	return w
}

// Score adds the prices of overload and absences, and the coupling's surcharge, to the cost.
func (w *Worker) Score() search.Score {
	score := search.Score{Missing: w.Missing, Cost: w.Cost + w.Surcharge}
	if w.AbsencePrices != nil {
		score.Missing = 0
	}
	if w.Overloaded > 0 {
		score.Cost += w.Overload * w.Eval.OverloadPrice
	}
	if w.attachment != nil {
		score.Cost += w.attachment.Surcharge()
	}
	return score
}

// Actual returns the true score, and whether no route is overloaded.
func (w *Worker) Actual() (search.Score, bool) { return w.Totals.Score, w.Overloaded == 0 }

// Change runs one iteration of the loop.
func (w *Worker) Change(rng *search.Rand, limit search.Score) bool {
	w.prepare(rng)
	w.overload.observe(w.Overloaded)
	return w.loop.Change(rng, limit) && (w.Missing == 0 || w.UsedRoutes >= w.absences.minRoutes)
}

// prepare sets up the evaluator for one iteration.
func (w *Worker) prepare(rng *search.Rand) {
	w.Rand = rng
	w.infeasible = false
	w.Eval.Rand = rng
	w.Eval.Blink = w.Blink
	if w.small {
		// Greedy insertion alone reaches few of a small problem's plans. Pricing every position gets dear quickly.
		w.Eval.Blink = 0.4 * rng.Float64() * rng.Float64()
		w.Eval.Exhaustive = rng.Chance(min(0.1, 20/math.Pow(float64(w.in.Tasks), 3)))
	}
}

// Feasible reports whether the change so far keeps every rule but capacity.
func (w *Worker) Feasible() bool { return !w.infeasible && w.Infeasible == 0 }

// avoidable returns what further stops could save in the routes that have changed.
func (w *Worker) avoidable() (sum float64) {
	for _, slot := range w.Touched {
		if w.Summaries[slot].Used {
			sum += w.Routes[slot].Avoidable()
		}
	}
	return sum
}

// Keep makes the change final.
func (w *Worker) Keep() {
	for _, slot := range w.Touched {
		if !w.Summaries[slot].Used {
			continue
		}
		for index, stop := range w.Routes[slot].Stops {
			w.indexOf[stop] = int32(index)
		}
		if w.pool != nil && w.Cost != w.Before().Cost {
			w.collect(w.Routes[slot])
		}
	}
	w.Solution.Keep()
}

// Adapt steers the prices that the search sets for itself.
func (w *Worker) Adapt(progress float64) {
	w.adaptations++
	if w.AbsencePrices != nil {
		w.adaptAbsences(progress)
	} else if w.adaptations%64 == 0 {
		w.Recount()
	}
	if w.attachment != nil && !w.small {
		w.attachment.Adapt(progress)
	}
	w.adaptOverload(progress)
}

// commit counts a slot's route in its new form.
func (w *Worker) commit(slot int32) {
	r := w.Routes[slot]
	if r.Empty() {
		w.Commit(slot, working.Summary{})
		return
	}
	w.Commit(slot, working.Summary{Used: true, Vehicle: int32(r.Vehicle.Index), Cost: r.Cost, Overload: r.Overload})
}

// apply makes a change to a slot's route, whose new jobs it claims.
func (w *Worker) apply(slot int32, c route.Change) {
	old, fresh := w.Edit(slot)
	w.Eval.Apply(fresh, old, c)
	w.Claim(slot, c.Nodes)
	w.commit(slot)
}

// replace gives a slot another vehicle and stops, which mustn't be those of its route.
func (w *Worker) replace(slot int32, v *route.Vehicle, inner []int32) {
	locked := 0
	if w.Summaries[slot].Used {
		locked = w.Routes[slot].Locked
	}
	w.write(slot, v, inner, locked)
}

func (w *Worker) write(slot int32, v *route.Vehicle, inner []int32, locked int) {
	_, fresh := w.Edit(slot)
	fresh.Locked = locked
	fresh.Assign(v, inner)
	w.Eval.Rebuild(fresh)
	w.Claim(slot, inner)
	w.commit(slot)
}

// Reassign gives a slot's route to another vehicle.
func (w *Worker) Reassign(slot int32, vehicle int) {
	w.replace(slot, &w.Eval.Vehicles[vehicle], w.innerOf(w.Routes[slot]))
}

// innerOf returns a copy of a route's inner stops, in scratch space.
func (w *Worker) innerOf(r *route.Route) []int32 {
	w.stops[0] = append(w.stops[0][:0], r.Inner()...)
	return w.stops[0]
}

// spareVehicle returns the first vehicle of a type that has a unit left, or none.
func (w *Worker) spareVehicle(vehicleType int) int {
	for _, v := range w.types[vehicleType] {
		if w.UnitsUsed[v] < w.in.Vehicles[v].Count {
			return v
		}
	}
	return none
}

// someSpareVehicle is spareVehicle for a random type.
func (w *Worker) someSpareVehicle() int { return w.spareVehicle(w.Rand.IntN(len(w.types))) }

// someTouched returns a slot that has changed. Its route may be empty.
func (w *Worker) someTouched() int32 { return w.Touched[w.Rand.IntN(len(w.Touched))] }
