package rendezvous

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/fleet"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// Search plans a problem by annealing. resume is nil, or a valid plan to go on from.
func Search(run *search.Run, problem *model.Problem, resume *model.Solution) (*model.Solution, error) {
	d := newDay(instance.New(problem))
	best, err := d.search(run, resume)
	if err != nil {
		return nil, err
	}
	return d.finish(run, best), nil
}

func (d *day) search(whole *search.Run, resume *model.Solution) (plan, error) {
	if len(d.vans) == 0 || d.in.Tasks == 0 {
		return nil, nil
	}
	run, vansOnly := new(*whole), assistant.VansOnly(d.in)
	var start plan
	var err error
	if resume != nil {
		start = d.read(resume.Routes)
	} else if start, err = d.planVans(run.Spend(0.05), vansOnly, nil); err != nil {
		return nil, err
	}
	start = d.complete(run, start)
	if d.small {
		return d.annealAndPolish(run, start, 1), nil
	}
	// A short trial shows whether assistants pay at all. If not, the standard search makes better use of the time.
	const trialShare, mild, hottest = 0.05, 0.5, 8
	before := run.Iterations()
	trial := d.anneal(run.Spend(trialShare), start, trialShare, mild)
	if trial.flies() {
		// Sorties hold a route in its shape, so changing that takes great heat, and many iterations to cool from it.
		iterationsAnOrder := float64(run.Iterations()-before) / trialShare / float64(run.Threads*d.in.Tasks)
		return d.annealAndPolish(run, trial, max(mild, min(iterationsAnOrder/30, hottest, float64(d.in.Tasks)/smallOrders))), nil
	}
	if start, err = d.planVans(run.Spend(0.9), vansOnly, trial); err != nil {
		return nil, err
	}
	if d.scoreOf(trial).Less(d.scoreOf(start)) {
		start = trial
	}
	return d.anneal(run, start, trialShare, mild), nil
}

func (p plan) flies() bool {
	return slices.ContainsFunc(p, func(r *route) bool { return len(r.sorties) > 0 })
}

func (d *day) scoreOf(p plan) search.Score {
	c := d.newChain()
	c.Load(p)
	return c.score
}

// planVans runs the standard search, from a plan without sorties if one is given.
func (d *day) planVans(run *search.Run, vansOnly *instance.Instance, start plan) (plan, error) {
	var options fleet.Options
	for _, r := range start {
		options.Start = append(options.Start, working.PlannedRoute{Vehicle: r.van.Index, Stops: r.orders(d, nil)})
	}
	result, err := fleet.Solve(run, vansOnly, options, func(result planio.Result) *model.Solution { return d.draft(d.fromTours(result.Plan), nil) })
	return d.fromTours(result.Plan), err
}

func (d *day) fromTours(tours working.Plan) (p plan) {
	e := &evaluator{day: d}
	for _, tour := range tours {
		r := &route{}
		r.assign(d.vanOf(tour.Vehicle), tour.Stops)
		p = e.admit(p, r)
	}
	return p
}

func (d *day) vanOf(vehicle int) *van {
	at, _ := slices.BinarySearchFunc(d.vans, vehicle, func(v *van, wanted int) int { return v.Index - wanted })
	return d.vans[at]
}

// admit adds a route to a plan if it is valid.
func (e *evaluator) admit(p plan, r *route) plan {
	e.evaluate(r)
	if e.perfect(r, infinity); r.flaws != 0 || r.empty() {
		return p
	}
	return append(p, r)
}

// anneal spends a run, or a share of the effort after which more is pointless. heat is in legs.
func (d *day) anneal(run *search.Run, start plan, share, heat float64) plan {
	a := search.Annealing[plan]{
		Start: start, Hot: heat * d.legCost, Cold: 0.02 * d.legCost,
		NewWorking: func() search.WorkingSolution[plan] { return d.newChain() },
		Draft:      func(p plan) *model.Solution { return d.draft(p, nil) },
	}
	a.Round, a.Enough = search.Effort(d.in.Tasks)
	// A plan with sorties repays more restarts than one without, as far as ten orders still get a prompt answer.
	a.Enough = int64(share * float64(a.Enough) * min(8, max(2.5, 2*float64(d.in.Tasks)-17)))
	best, _ := search.Anneal(run, a)
	return best
}

// annealAndPolish ends with a cool search around the best plan, which a hot one may have only passed by.
func (d *day) annealAndPolish(run *search.Run, start plan, heat float64) plan {
	share := min(0.25, 2/float64(d.in.Tasks))
	return d.anneal(run, d.anneal(run.Spend(1-share), start, 1-share, heat), share, 0.08)
}

// complete inserts the orders that a plan leaves out, where that makes it better.
func (d *day) complete(run *search.Run, p plan) plan {
	c := d.newChain()
	c.Load(p)
	c.fill(run)
	return c.current()
}

// fill tries every order that is left out in every route, until none goes in. It returns what the cheapest place would
// cost for each that stays out: +Inf without one, and NaN if time ran out first.
func (c *chain) fill(run *search.Run) []float64 {
	const tries = 24
	places := slices.Repeat([]float64{math.NaN()}, c.in.Tasks)
	c.rng, c.blink, c.byVan, c.byAssistant, c.patiently = search.NewRand(run.Seed, 1<<32), 0, true, true, true
	patient := run.Grace()
	for again := true; again; {
		again = false
		for order := range int32(c.in.Tasks) {
			if c.slotOf[order] != none {
				continue
			}
			if patient.Expired() {
				return places
			}
			before := c.score
			if places[order] = infinity; len(c.vans) > 0 && c.insert([]int32{order}, infinity, tries) {
				if c.score.Less(before) {
					c.Keep()
					again = true
					continue
				}
				places[order] = c.score.Cost - before.Cost + c.in.Jobs[order].Penalty
			}
			c.Undo()
		}
	}
	return places
}

// finish gives the orders that are left out a last try, and writes the plan out.
func (d *day) finish(run *search.Run, p plan) *model.Solution {
	c := d.newChain()
	c.Load(p)
	places := c.fill(run)
	return d.draft(c.current(), places)
}
