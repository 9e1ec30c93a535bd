package occasional

import (
	"math"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// sampleSize is the number of turnouts in a sample. Large problems get fewer, so that each still gets some search.
func sampleSize(orders int) int { return min(max(5000/max(1, orders), 16), 128) }

// outlook is what a morning comes to on a fresh sample.
type outlook struct {
	model.Estimate
	// missing is the mean number of required orders left out.
	missing float64
}

// estimate plans the afternoons of a fresh sample after the plan's morning. It returns nil where nothing was sampled.
func (p *planner) estimate(run *search.Run, found *plan) *outlook {
	if !sampled(p.spec) {
		return nil
	}
	size := sampleSize(p.in.Tasks)
	var fresh []scenario
	for _, t := range draw(p.spec, size, search.NewRand(run.Seed, 1<<34)) {
		fresh = append(fresh, scenario{t, 1 / float64(size)})
	}
	tried := p.replan(run, found.morning, merged(fresh), found.afternoons)
	bills := p.bills(p.lineupOf(p.newWorkshop(), tried.morning), tried.afternoons)
	mean, variance := meanOf(bills), 0.0
	for _, b := range bills {
		variance += b.probability * (b.cost - mean.cost) * (b.cost - mean.cost)
	}
	return &outlook{model.Estimate{Cost: mean.cost, StandardError: math.Sqrt(variance / float64(size-1))}, mean.missing}
}
