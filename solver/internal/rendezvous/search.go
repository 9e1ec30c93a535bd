package rendezvous

import (
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// Search plans a problem by annealing. resume is nil, or a valid plan to go on from.
func Search(run *search.Run, problem *model.Problem, resume *model.Solution) (*model.Solution, error) {
	d := newSortieInstance(instance.New(problem))
	best, err := d.search(run, resume)
	if err != nil {
		return nil, err
	}
	return d.finish(run, best), nil
}

func (d *sortieInstance) search(whole *search.Run, resume *model.Solution) (plan, error) {
	const mildHeat, maxHeat = 0.5, 8
	if len(d.vans) == 0 || d.in.Tasks == 0 {
		return nil, nil
	}
	run := new(*whole) // Its iterations get spent.
	trial := assistant.Trial[plan]{
		VansOnly:  assistant.VansOnly(d.in),
		FromPlain: d.fromPlain,
		Complete:  func(p plan) (plan, search.Score) { return d.complete(run, p) },
		Draft:     d.draftUnfinished,
	}
	if resume != nil {
		trial.Consider(d.read(resume.Routes))
	}
	if d.small {
		_, err := trial.PlanVans(run, assistant.TrialShare)
		if err != nil {
			return nil, err
		}
		return d.annealAndPolish(run, trial.Best, 1), nil
	}
	var trialIterations int64
	pays, err := trial.Run(run, func(part *search.Run, start plan) plan {
		before := part.Iterations()
		best := d.anneal(part, start, assistant.TrialShare, mildHeat)
		trialIterations = part.Iterations() - before
		return best
	})
	if err != nil {
		return nil, err
	}
	heat := mildHeat
	if pays {
		// Sorties hold a route in its shape, so changing that takes great heat, and many iterations to cool from it.
		iterationsAnOrder := float64(trialIterations) / assistant.TrialShare / float64(run.Threads*d.in.Tasks)
		heat = max(mildHeat, min(iterationsAnOrder/30, maxHeat, float64(d.in.Tasks)/maxSmallOrders))
	}
	return d.annealAndPolish(run, trial.Best, heat), nil
}

// fromPlain returns the routes of a plan without sorties.
func (d *sortieInstance) fromPlain(plain working.Plan) (p plan) {
	e := d.newEvaluator()
	for _, planned := range plain {
		r := &route{}
		r.assign(d.vanOf(planned.Vehicle), planned.Stops)
		p = e.admit(p, r)
	}
	return p
}

// admit adds a route to a plan if it is valid.
func (e *evaluator) admit(p plan, r *route) plan {
	e.evaluate(r)
	e.optimiseTimes(r, infinity)
	if r.violations != 0 || r.empty() {
		return p
	}
	return append(p, r)
}

// anneal spends a run, or a share of the effort after which more is pointless. heat is in legs.
func (d *sortieInstance) anneal(run *search.Run, start plan, share, heat float64) plan {
	round, enough := search.Effort(d.in.Tasks)
	// A plan with sorties repays more restarts than one without, as far as ten orders still get a prompt answer.
	restarts := min(8, max(2.5, 2*float64(d.in.Tasks)-17))
	best, _ := search.Anneal(run, search.Annealing[plan]{
		Start:      start,
		NewWorking: func() search.WorkingSolution[plan] { return d.newMode() },
		Draft:      d.draftUnfinished,
		Hot:        heat * d.legCost,
		Cold:       0.02 * d.legCost,
		Round:      round,
		Enough:     int64(share * restarts * float64(enough)),
	})
	return best
}

// annealAndPolish ends with a cool search around the best plan, which a hot one may have only passed by.
func (d *sortieInstance) annealAndPolish(run *search.Run, start plan, heat float64) plan {
	const polishHeat = 0.08
	share := min(0.25, 2/float64(d.in.Tasks))
	best := d.anneal(run.Spend(1-share), start, 1-share, heat)
	return d.anneal(run, best, share, polishHeat)
}

func (d *sortieInstance) load(p plan) *mode {
	m := d.newMode()
	m.Load(p)
	return m
}

// complete inserts the orders that a plan leaves out, where that makes it better.
func (d *sortieInstance) complete(run *search.Run, p plan) (plan, search.Score) {
	m := d.load(p)
	m.fill(run)
	return m.Current(), m.Score()
}

// finish gives the orders that are left out a last try, and writes the plan out.
func (d *sortieInstance) finish(run *search.Run, p plan) *model.Solution {
	m := d.load(p)
	insertionCosts := m.fill(run)
	return d.draft(m.Current(), insertionCosts)
}
