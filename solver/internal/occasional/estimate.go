package occasional

import (
	"math"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// estimate is what a first stage comes to on a fresh sample.
type estimate struct {
	model.Estimate
	// missing is the mean number of required orders left out.
	missing float64
}

// estimate plans the recourses of a fresh sample after the plan's first stage. It returns nil where nothing was
// sampled.
func (p *planner) estimate(run *search.Run, found *plan) *estimate {
	if !sampled(p.spec) {
		return nil
	}
	size := sampleSize(p.in.Tasks)
	fresh := independentSample(p.spec, size, search.NewRand(run.Seed, 1<<34))
	tried := p.replan(run, found, fresh)
	w := p.newWorker()
	outcomes := w.outcomes(w.firstStageOf(tried.prefixes), tried.recourses)
	mean := meanOf(outcomes)
	variance := 0.0
	for _, o := range outcomes {
		variance += o.probability * (o.cost - mean.cost) * (o.cost - mean.cost)
	}
	return &estimate{
		model.Estimate{Cost: mean.cost, StandardError: math.Sqrt(variance / float64(size-1))}, mean.missing,
	}
}
