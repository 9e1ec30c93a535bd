package fleet

const (
	// The first and the least price of leaving a job out, in usual legs.
	firstAbsencePrice = 30
	leastAbsencePrice = 3
	// At each adaptation a job's price rises by absenceRise if it is out, and otherwise falls by absenceFall.
	absenceRise = 0.3
	absenceFall = 0.02
	// absencePatience is how many adaptations a plan may stay incomplete before it goes back.
	absencePatience = 40
)

// absences lets a plan that has as few routes as it can leave required jobs out for a while, each at its own price.
// Such plans are otherwise far apart, since nearly every ruin has only one repair.
type absences struct {
	// absencePrices is nil unless that is allowed.
	absencePrices []float64
	// fewestRoutes keeps a plan from saving a vehicle by leaving its jobs out.
	fewestRoutes int
	// complete is the last plan seen without absences, so many adaptations ago.
	complete      Plan
	sinceComplete int
}

// allowAbsences is for a complete plan with this many routes.
func (c *chain) allowAbsences(routes int) {
	c.absencePrices, c.fewestRoutes = make([]float64, len(c.in.Jobs)), routes
	for job := range c.absencePrices {
		c.absencePrices[job] = firstAbsencePrice * c.legCost
	}
}

// adaptAbsences presses the jobs that are out back in, and toward the end of a cooling lets no more go.
func (c *chain) adaptAbsences(cooled float64) {
	for job, price := range c.absencePrices {
		if c.routeOf[c.in.Jobs[job].First] == none {
			price *= 1 + absenceRise
		} else if cooled < settleFrom {
			price *= 1 - absenceFall
		}
		c.absencePrices[job] = min(max(price, leastAbsencePrice*c.legCost), 1e9*c.legCost)
	}
	if c.sinceComplete++; c.missing == 0 {
		c.complete, c.sinceComplete = c.snapshot(), 0
	} else if c.sinceComplete > absencePatience {
		c.Load(c.complete)
	}
	c.recount()
}
