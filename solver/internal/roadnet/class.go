package roadnet

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
)

// Aim is what a path is best at.
type Aim int

// Quickest and Shortest stand for the cheapest path where no rule can make a vehicle leave it.
const (
	Cheapest Aim = iota
	Quickest
	Shortest
	aims
)

// Class is all about a vehicle that bears on its choice of roads.
type Class struct {
	traits
	meanSpeed  meanSpeed
	aims       [aims]weighting
	weightings []weighting
}

type traits struct {
	driver
	// Shares is true of an autonomous vehicle that competes for a limited number of operators.
	Shares bool
	// Waits and HoldsAtStops are wait_at_stops and operator_at_stops.
	Waits, HoldsAtStops bool

	hasDeadline, limitsDistance           bool
	speedFactor                           float64
	perMetre, perDrivingSecond, perSecond float64
}

// maxCheapestWeightings is how many a fleet may have before those of vans with drivers are rounded to share their
// paths.
const maxCheapestWeightings = 8

func (n *Network) addClasses() {
	p := n.Problem
	profiles := travel.New(&model.Problem{Locations: p.Locations[:1], Profiles: p.Profiles})
	known := map[traits]*Class{}
	speeds := map[driver]meanSpeed{}
	cheapest := map[weighting]bool{}
	deadlines := hasDeadlines(p)
	for _, v := range p.AllVehicles() {
		t := newTraits(v, newDriver(v, profiles.Profile(v.Profile).Speed(), p.RoadNetwork.RemoteOperators))
		t.Shares = t.Autonomous && p.RoadNetwork.RemoteOperators != nil
		t.hasDeadline = deadlines || v.Shift.End != nil || v.MaxDuration != nil || v.MaxDriving != nil ||
			len(v.Breaks) > 0
		if known[t] == nil {
			if _, measured := speeds[t.driver]; !measured {
				speeds[t.driver] = t.meanSpeedOn(p.RoadNetwork.Edges)
			}
			known[t] = &Class{traits: t, meanSpeed: speeds[t.driver]}
			n.Rounded = len(cheapest) >= maxCheapestWeightings
			known[t].aim(n.Rounded)
			cheapest[known[t].aims[Cheapest]] = true
		}
		n.Classes = append(n.Classes, known[t])
	}
}

func newTraits(v *model.Vehicle, d driver) traits {
	rates := instance.RatesOf(CostsOf(v))
	a := instance.Or(v.Autonomous, model.Autonomous{})
	return traits{
		driver: d, Waits: instance.Or(a.WaitAtStops, true), HoldsAtStops: a.OperatorAtStops,
		limitsDistance: v.MaxDistance != nil, speedFactor: instance.Or(v.SpeedFactor, 1),
		perMetre: rates.Distance, perDrivingSecond: rates.Driving, perSecond: rates.Duration,
	}
}

// CostsOf returns a vehicle's costs, or the default ones.
func CostsOf(v *model.Vehicle) model.Costs {
	return instance.Or(v.Costs, model.Costs{PerDrivingHour: 3600})
}

func hasDeadlines(p *model.Problem) bool {
	closes := func(visit *model.Visit) bool {
		return slices.ContainsFunc(visit.Windows, func(w model.Window) bool { return w.End != nil })
	}
	return slices.ContainsFunc(p.Orders, func(o model.Order) bool { return closes(&o.Visit) }) ||
		slices.ContainsFunc(p.Shipments, func(s model.Shipment) bool {
			return closes(&s.Pickup) || closes(&s.Delivery)
		})
}

// priced returns the weighting of what an edge costs, with each second of it at this further price.
func (c *Class) priced(perSecond float64) weighting {
	return weighting{
		driver:       c.driver,
		pricedMetre:  c.perMetre,
		pricedSecond: c.perDrivingSecond / c.speedFactor,
		second:       perSecond / c.speedFactor,
	}
}

func (c *Class) aim(roughly bool) {
	cheapest := c.priced(c.perSecond)
	perSecond := cheapest.second + cheapest.pricedSecond
	if roughly && !c.Autonomous && perSecond > 0 && c.perMetre > 0 {
		cheapest = weighting{
			driver: c.driver, second: 1, metre: math.Exp2(math.Round(math.Log2(c.perMetre / perSecond))),
		}
	}
	cheapest = cheapest.normalised(c.meanSpeed)
	c.aims = [aims]weighting{cheapest, cheapest, cheapest}
	if c.hasDeadline {
		c.aims[Quickest] = weighting{driver: c.driver, second: 1}.normalised(c.meanSpeed)
	}
	if c.limitsDistance {
		c.aims[Shortest] = weighting{driver: c.driver, metre: 1}.normalised(c.meanSpeed)
	}
}

// chooseWeightings returns the weightings whose paths are the ways of a leg: fewer where each needs a network thinned.
func (c *Class) chooseWeightings(few bool) (weightings []weighting) {
	add := func(l weighting) {
		if !slices.Contains(weightings, l) {
			weightings = append(weightings, l)
		}
	}
	for _, l := range c.aims {
		add(l)
	}
	sparing := func(operated float64) weighting {
		l := c.aims[Cheapest]
		l.operated = operated
		return l
	}
	if c.Shares && !c.stranded {
		add(sparing(4))
		if !few {
			add(sparing(0.7))
			add(sparing(1000))
		}
	}
	if c.aims[Quickest] != c.aims[Cheapest] && !few {
		hasty := c.aims[Cheapest]
		hasty.second++
		add(hasty.normalised(c.meanSpeed))
	}
	return weightings
}

// Plain reports whether the vehicle has a driver and always takes its cheapest path.
func (c *Class) AlwaysCheapest() bool {
	return !c.Autonomous && c.aims[Quickest] == c.aims[Cheapest] && c.aims[Shortest] == c.aims[Cheapest]
}

// Torn reports whether the vehicle has a limit on distance that may call for another path than its quickest.
func (c *Class) LimitNeedsOtherPaths() bool {
	return c.limitsDistance && c.aims[Shortest] != c.aims[Quickest]
}

// Drive is one edge for one vehicle.
type Drive struct {
	Run
	// Charge is its price by distance and by driving time, without that of the route's duration.
	Charge, Length float64
}

// Drive returns how the vehicle drives an edge.
func (c *Class) Drive(edge *model.Edge) Drive {
	p := c.pass(edge)
	return Drive{
		Run:    Run{p.minTime / c.speedFactor, p.maxTime / c.speedFactor, p.ordinary},
		Charge: p.costFactor * (c.perMetre*p.length + c.perDrivingSecond*p.normal/c.speedFactor), Length: p.length,
	}
}
