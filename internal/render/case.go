package render

import (
	"fmt"
	"math"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
)

// Case picks one way in which a day with uncertain drivers may go. The zero Case is the plan as a whole.
type Case struct {
	// Scenario counts the occasional drivers' scenarios from 1. Morning is the time before it is known who comes.
	Scenario *int `json:"scenario,omitempty"`
	// AvailableCount is how many crowd drivers come.
	AvailableCount *int `json:"available_count,omitempty"`
}

// Morning is the scenario of the legs that begin before it is known who comes.
const Morning = 0

func (c Case) check(problem *model.Problem, solution *model.Solution) error {
	refuse := func(format string, args ...any) error {
		return model.Faults{{Code: model.CodeInvalidValue, Message: fmt.Sprintf(format, args...)}}
	}
	scenarios := len(solution.Scenarios)
	switch {
	case c.Scenario != nil && scenarios == 0:
		return refuse("a scenario applies only to a plan with occasional drivers")
	case c.Scenario != nil && (*c.Scenario < Morning || *c.Scenario > scenarios):
		return refuse("the scenario must be from 1 to %d, or 0 for the morning", scenarios)
	case c.AvailableCount != nil && problem.Crowd == nil:
		return refuse("a count of available drivers applies only to a plan with a crowd")
	case c.AvailableCount != nil && *c.AvailableCount < 0:
		return refuse("the count of available drivers can't be negative")
	}
	return nil
}

// likeliestCase is the day to show where only one can be shown.
func likeliestCase(solution *model.Solution) (c Case) {
	best := -1.0
	for i, scenario := range solution.Scenarios {
		if scenario.Probability > best {
			best = scenario.Probability
			c.Scenario = new(i + 1)
		}
	}
	if solution.Crowd == nil {
		return c
	}
	for _, outcome := range solution.Crowd.CostDistribution {
		if outcome.Probability > best {
			best = outcome.Probability
			c.AvailableCount = new(outcome.AvailableCount)
		}
	}
	return c
}

// realise returns the plan as a plain day on which the case has come about, with that day's own costs.
func (c Case) realise(problem *model.Problem, solution *model.Solution) *model.Solution {
	certain := *problem
	day := model.Solution{
		Cost: math.NaN(), Distance: math.NaN(), Duration: math.NaN(),
		Routes: solution.Routes, Unassigned: solution.Unassigned,
	}
	switch {
	case c.AvailableCount != nil:
		crowd := *problem.Crowd
		crowd.Supply = model.Supply{History: []int{*c.AvailableCount}}
		certain.Crowd = &crowd
	case c.Scenario == nil:
		return solution
	case *c.Scenario == Morning:
		morning := *solution
		morning.Scenarios = nil
		return &morning
	default:
		scenario := solution.Scenarios[*c.Scenario-1]
		scenario.Probability = 1
		drivers := *problem.OccasionalDrivers
		drivers.Scenarios = []model.Scenario{{Probability: 1, Available: scenario.Available}}
		certain.OccasionalDrivers = &drivers
		day.Scenarios = []model.ScenarioPlan{scenario}
	}
	// The plan was judged when it was made. Here the checker only prices it.
	priced := check.Judge(&certain, &day).Solution
	if len(priced.Scenarios) > 0 {
		priced.Routes = priced.Scenarios[0].Routes
		priced.Unassigned = priced.Scenarios[0].Unassigned
		priced.Scenarios = nil
		priced.Distance = 0
		for _, r := range priced.Routes {
			priced.Distance += r.Distance
		}
	}
	priced.Crowd = nil
	priced.Warnings = solution.Warnings
	priced.Stats = solution.Stats
	return priced
}

func (p *plan) isMorning() bool { return p.shown.Scenario != nil && *p.shown.Scenario == Morning }

// caseTitle says which way the day goes. It is empty for the plan as a whole.
func (p *plan) caseTitle() string {
	switch {
	case p.isMorning():
		return "Before it is known who comes"
	case p.shown.Scenario != nil:
		return p.scenarioTitle(*p.shown.Scenario)
	case p.shown.AvailableCount != nil:
		return "With " + counted(*p.shown.AvailableCount, "crowd driver")
	}
	return ""
}

// shortfall says in how many scenarios required jobs are left out, or is empty if in none.
func (p *plan) shortfall() string {
	count, chance := 0, 0.0
	for _, scenario := range p.whole.Scenarios {
		if p.required(scenario.Unassigned) > 0 {
			count++
			chance += scenario.Probability
		}
	}
	if count == 0 {
		return ""
	}
	return fmt.Sprintf("in %d of %s (chance %s%%)", count, counted(len(p.whole.Scenarios), "scenario"), percent(chance).Text)
}

// required counts the jobs that have no price for being left out.
func (p *plan) required(jobs []model.Unassigned) (count int) {
	for _, job := range jobs {
		if p.taskAt(p.stopsOf(job.ID)[0]).Penalty == nil {
			count++
		}
	}
	return count
}

// verdict says whether required jobs are left out, on the day shown or on another that may come about.
func (p *plan) verdict() string {
	here, elsewhere := p.required(p.days[0].unassigned), p.shortfall()
	switch {
	case here == 1:
		return "1 required order is left out"
	case here > 1:
		return fmt.Sprintf("%d required orders are left out", here)
	case elsewhere == "":
		return ""
	case p.shown.Scenario == nil || p.isMorning():
		return "Required orders are left out " + elsewhere
	}
	return "Every required order is served in this scenario, but some are left out " + elsewhere
}
