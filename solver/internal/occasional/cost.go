package occasional

import "github.com/lastleg/lastleg/solver/internal/working"

// outcome is what a scenario comes to in the solution's terms: without the tie-break, and with no weight for priority.
type outcome struct {
	probability, cost float64
	// missing counts the required orders left out.
	missing float64
}

func (s *scenarioSolution) outcome() outcome {
	o := outcome{probability: s.probability}
	for _, u := range s.available {
		o.cost += s.trueCost(u)
	}
	for order, job := range s.in.Jobs {
		switch {
		case s.SlotOf[order] != working.Unassigned:
		case job.Weight > 0:
			o.missing++
		default:
			o.cost += job.Penalty
		}
	}
	return o
}

// trueCost returns the cost of a unit's route without the tie-break.
func (s *scenarioSolution) trueCost(u int32) float64 {
	r := s.route(u)
	if r.Empty() {
		return 0
	}
	tieBreak := s.tieBreak(r.Vehicle.Vehicle) * sumOverLegs(r.Vehicle.Travel, r.Stops)
	if u >= s.firstDriver {
		return s.payOf(r, r.Cost-tieBreak)
	}
	return s.Summaries[u].Cost - tieBreak
}

// outcomes prices recourses that follow a first stage.
func (w *worker) outcomes(stage *firstStage, recourses []recourse) []outcome {
	outcomes := make([]outcome, len(recourses))
	s := w.newSolution()
	for i := range recourses {
		s.load(stage, &recourses[i])
		outcomes[i] = s.outcome()
	}
	return outcomes
}

// expected returns a plan's mean outcome.
func (s *stochasticInstance) expected(p *plan) outcome {
	w := s.newWorker()
	return meanOf(w.outcomes(w.firstStageOf(p.prefixes), p.recourses))
}

func meanOf(outcomes []outcome) (mean outcome) {
	for _, o := range outcomes {
		mean.cost += o.probability * o.cost
		mean.missing += o.probability * o.missing
	}
	return mean
}
