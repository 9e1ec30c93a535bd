package fleet

import "github.com/lastleg/lastleg/solver/internal/lns"

// Parameters say how boldly a worker changes its solution.
type Parameters struct {
	Strings lns.Strings
	// Timely is the chance that a ruin goes by timely neighbours, and Blink that an insertion overlooks a position.
	Timely, Blink float64
	// Open, Retype, Eliminate, Split and Tails are the chances of those moves.
	Open, Retype, Eliminate, Split, Tails float64
	// Refund is what settling a change may yet save, in legs.
	Refund float64
	// ValidShare is the share of the time that a solution is to be free of overload. At 0 there is never any.
	ValidShare float64
	// Foresight is that of the loop.
	Foresight float64
	// Neighbours is how many of a task's neighbours it is tried beside.
	Neighbours int
	// WholeRoutes has a task tried everywhere in those neighbours' routes.
	WholeRoutes bool
	// Dear is the cost, in legs, from which it is tried in other routes too.
	Dear float64
}

// maxOverloadedJobs is the size up to which overload helps. With more routes, some route is nearly always overloaded.
const maxOverloadedJobs = 350

func (f *fleet) chooseParameters() Parameters {
	p := Parameters{
		Strings: lns.DefaultStrings(), Blink: 0.01, Open: 0.02, Retype: 0.08, Eliminate: 0.005, Tails: 0.3, Refund: 1,
		Foresight: 0.3, Neighbours: 20, WholeRoutes: f.small || f.coupling != nil, Dear: 10,
	}
	// More and shorter strings do better than those of a small problem. A shipment takes its other stop along.
	switch {
	case f.coupling != nil || f.small:
	case f.shipments:
		p.Strings.MeanRemoved = 8
		p.Strings.MaxLength = 5
	default:
		p.Strings.MeanRemoved = 8.5
		p.Strings.MaxLength = 6
		p.Strings.MinStrings = 2
		p.Split = 0.04
	}
	if f.windows {
		p.Timely = 0.85
	}
	if len(f.types) == 1 && !f.windows && len(f.in.Jobs) <= maxOverloadedJobs {
		p.ValidShare = 0.3
	}
	if f.coupling != nil {
		f.coupling.Tune(&p)
	}
	return p
}
