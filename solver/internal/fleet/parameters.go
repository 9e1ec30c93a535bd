package fleet

import "github.com/lastleg/lastleg/solver/internal/lns"

// Parameters say how boldly a worker changes its solution.
type Parameters struct {
	Strings lns.Strings
	// Timely is the chance that a ruin goes by timely neighbours, and Blink that an insertion overlooks a position.
	Timely, Blink float64
	// Open, Retype, Eliminate, Split, Tails and Trips are the chances of those moves.
	Open, Retype, Eliminate, Split, Tails, Trips float64
	// Refund is what settling a change may yet save, in legs.
	Refund float64
	// OverloadedShare is the share of the routes that is to be overloaded. At 0 none ever is.
	OverloadedShare float64
	// LinkedValidShare is the share of the time that linked routes are all to be free of overload. At 0 they always are.
	LinkedValidShare float64
	// Foresight and Force are the loop's Foresight and ForceChance.
	Foresight, Force float64
	// Neighbours is how many of a task's neighbours it is tried beside.
	Neighbours int
	// WholeRoutes has a task tried everywhere in those neighbours' routes.
	WholeRoutes bool
	// Dear is the cost, in legs, from which it is tried in other routes too.
	Dear float64
}

// maxLinkedOverloadJobs is the size up to which overload helps linked routes.
const maxLinkedOverloadJobs = 350

func (f *fleet) chooseParameters() Parameters {
	p := Parameters{
		Strings:         lns.DefaultStrings(),
		Blink:           0.01,
		Open:            0.02,
		Retype:          0.08,
		Eliminate:       0.005,
		Tails:           0.3,
		Trips:           0.25,
		Refund:          1,
		OverloadedShare: 0.12,
		Foresight:       0.3,
		Neighbours:      20,
		WholeRoutes:     f.small || f.coupling != nil,
		Dear:            10,
	}
	if f.optional {
		p.Force = 0.15
	}
	if f.windows {
		p.Timely = 0.85
	}
	if len(f.types) == 1 && !f.windows && len(f.in.Jobs) <= maxLinkedOverloadJobs {
		p.LinkedValidShare = 0.3
	}
	switch {
	case f.coupling != nil:
		p.OverloadedShare = 0
		f.coupling.Tune(&p)
	case !f.small:
		f.tuneForManyJobs(&p)
	}
	p.Neighbours = int(float64(p.Neighbours) * min(3, f.tasksPerAddress))
	return p
}

// tuneForManyJobs asks for more and shorter strings than a small problem's, and gives up on a repair sooner.
func (f *fleet) tuneForManyJobs(p *Parameters) {
	p.Strings.MeanRemoved = 8
	p.Open = 0.01
	p.Foresight = 0.5
	p.Dear = 6
	p.Force *= 4
	if f.shipments { // Each stop that is removed takes its shipment's other stop along.
		p.Strings.MaxLength = 4
		p.Neighbours = 32
		return
	}
	p.Strings.MaxLength = 6
	p.Strings.MinStrings = 2
	p.Split = 0.04
	if !f.windows {
		p.OverloadedShare = 0.05
		p.Foresight = 0.25
	}
	if !f.windows && f.priced { // Packing the loads into the right vehicles is then the difficulty.
		p.Strings.MeanRemoved = 6.5
		p.Retype = 0.2
		p.Open = 0.03
	}
	if f.reloads {
		p.Strings.MeanRemoved = 6
		p.OverloadedShare = 0.2
		p.Tails = 0.15
	}
}
