package crowd

const (
	// An annealing run has a penalty with penaltyChance, of up to maxPenalty times a van's fixed cost, until penaltyEnds
	// of it is done.
	penaltyChance = 0.6
	maxPenalty    = 3
	penaltyEnds   = 0.5
)

// fixedCostPenalty makes the company's vans dearer for a while. The crowd's cars are small and cheap, so a plan that
// does with one van fewer differs in many routes, and is seldom reached at the true prices.
type fixedCostPenalty struct {
	factor float64
	// lastProgress shows when a new annealing run begins.
	lastProgress float64
}

func (r *ranker) Adapt(progress float64) {
	if progress > penaltyEnds {
		r.factor = 0
	} else if progress < r.lastProgress && r.w.Rand.Chance(penaltyChance) {
		r.factor = maxPenalty * r.w.Rand.Float64()
	}
	r.lastProgress = progress
}

func (r *ranker) Surcharge() (fixed float64) {
	if r.factor == 0 {
		return 0
	}
	for v, routes := range r.w.UnitsUsed {
		if r.tierOf[v] == none {
			fixed += float64(routes) * r.in.Vehicles[v].Rates.Fixed
		}
	}
	return r.factor * fixed
}
