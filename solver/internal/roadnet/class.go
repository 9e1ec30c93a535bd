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
	pace   pace
	aims   [aims]lens
	lenses []lens
}

type traits struct {
	driver
	// Shares is true of an autonomous vehicle that competes for a limited number of operators.
	Shares bool
	// Waits and HoldsAtStops are wait_at_stops and operator_at_stops.
	Waits, HoldsAtStops bool

	hurries, limitsDistance               bool
	speedFactor                           float64
	perMetre, perDrivingSecond, perSecond float64
}

// mostCheapestLenses is how many a fleet may have before those of vans with drivers are rounded to share their paths.
const mostCheapestLenses = 8

func (n *Network) addClasses() {
	p := n.Problem
	profiles := travel.New(&model.Problem{Locations: p.Locations[:1], Profiles: p.Profiles})
	known := map[traits]*Class{}
	paces := map[driver]pace{}
	cheapest := map[lens]bool{}
	deadlines := hasDeadlines(p)
	for _, v := range p.AllVehicles() {
		t := newTraits(v, newDriver(v, profiles.Profile(v.Profile).Speed(), p.RoadNetwork.RemoteOperators))
		t.Shares = t.Autonomous && p.RoadNetwork.RemoteOperators != nil
		t.hurries = deadlines || v.Shift.End != nil || v.MaxDuration != nil || v.MaxDriving != nil || len(v.Breaks) > 0
		if known[t] == nil {
			if _, measured := paces[t.driver]; !measured {
				paces[t.driver] = t.paceOn(p.RoadNetwork.Edges)
			}
			known[t] = &Class{traits: t, pace: paces[t.driver]}
			n.Rounded = len(cheapest) >= mostCheapestLenses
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

// priced returns the lens of what an edge costs, with each second of it at this further price.
func (c *Class) priced(perSecond float64) lens {
	return lens{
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
		cheapest = lens{driver: c.driver, second: 1, metre: math.Exp2(math.Round(math.Log2(c.perMetre / perSecond)))}
	}
	cheapest = cheapest.normalised(c.pace)
	c.aims = [aims]lens{cheapest, cheapest, cheapest}
	if c.hurries {
		c.aims[Quickest] = lens{driver: c.driver, second: 1}.normalised(c.pace)
	}
	if c.limitsDistance {
		c.aims[Shortest] = lens{driver: c.driver, metre: 1}.normalised(c.pace)
	}
}

// chooseLenses returns the lenses whose paths are the ways of a leg: fewer where each needs a network thinned.
func (c *Class) chooseLenses(few bool) (lenses []lens) {
	add := func(l lens) {
		if !slices.Contains(lenses, l) {
			lenses = append(lenses, l)
		}
	}
	for _, l := range c.aims {
		add(l)
	}
	sparing := func(operated float64) lens { l := c.aims[Cheapest]; l.operated = operated; return l }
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
		add(hasty.normalised(c.pace))
	}
	return lenses
}

// Plain reports whether the vehicle has a driver and always takes its cheapest path.
func (c *Class) Plain() bool {
	return !c.Autonomous && c.aims[Quickest] == c.aims[Cheapest] && c.aims[Shortest] == c.aims[Cheapest]
}

// Torn reports whether the vehicle has a limit on distance that may call for another path than its quickest.
func (c *Class) Torn() bool { return c.limitsDistance && c.aims[Shortest] != c.aims[Quickest] }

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
		Run:    Run{p.least / c.speedFactor, p.most / c.speedFactor, p.ordinary},
		Charge: p.costFactor * (c.perMetre*p.length + c.perDrivingSecond*p.normal/c.speedFactor), Length: p.length,
	}
}
