package check

import (
	"fmt"
	"math"

	"github.com/lastleg/lastleg/model"
)

// Legs are compared to a hundredth of a second, and one that begins that close to the reveal begins after it.
const legPrecision = 0.01

// leg is the decision to head for a stop at some time.
type leg struct {
	to     *model.Stop
	begins float64
}

func (l leg) String() string {
	return fmt.Sprintf("heads for %s at %s", describe(l.to), decimal(l.begins))
}

func roundLegTime(time float64) float64 { return math.Round(time*100) / 100 }

func (l leg) equals(other leg) bool {
	return l.to.Type == other.to.Type && l.to.ID == other.to.ID && l.to.Location == other.to.Location &&
		(near(l.begins, other.begins) || roundLegTime(l.begins) == roundLegTime(other.begins))
}

// commitments holds the legs that a plan's routes begin before some time.
type commitments struct {
	units []unit
	route map[unit]int
	legs  map[unit][]leg
}

// legsBefore counts an open route's first stop as a leg that begins on arrival.
func legsBefore(routes []model.Route, time float64) commitments {
	c := commitments{route: map[unit]int{}, legs: map[unit][]leg{}}
	for i := range routes {
		u := unitOf(&routes[i])
		stops := routes[i].Stops
		if _, repeated := c.route[u]; !repeated {
			c.units = append(c.units, u)
			c.route[u] = i
		}
		for k := range stops {
			begins := stops[0].Arrival
			if k > 0 {
				begins = stops[k-1].Departure
			}
			if stops[k].Type != model.StopStart && roundLegTime(begins) < time-legPrecision {
				c.legs[u] = append(c.legs[u], leg{&stops[k], begins})
			}
		}
	}
	return c
}

func (c *Checker) begunLegs(routes []model.Route) commitments {
	return legsBefore(routes, c.problem.OccasionalDrivers.RevealTime.Seconds)
}

// sameLegs objects to the first difference of each unit. The legs given are those of the plan at where.
func (j *judgement) sameLegs(given, wanted commitments, where pointer, source string) {
	routes := where.field("routes")
	compare := func(u unit, where pointer) {
		a := given.legs[u]
		b := wanted.legs[u]
		k := 0
		for k < len(a) && k < len(b) && a[k].equals(b[k]) {
			k++
		}
		if k < max(len(a), len(b)) {
			j.mistimed(codeCommitted, where, "before the reveal, unit %d of vehicle %q %s here, but %s in %s",
				u.number, u.vehicle, legOrNone(a, k), legOrNone(b, k), source)
		}
	}
	for _, u := range given.units {
		compare(u, routes.item(given.route[u]))
	}
	for _, u := range wanted.units {
		if _, compared := given.route[u]; !compared {
			compare(u, routes)
		}
	}
}

func legOrNone(legs []leg, index int) string {
	if index < len(legs) {
		return legs[index].String()
	}
	return fmt.Sprintf("begins only %d legs", len(legs))
}

// committedLegs checks that, once it is known who came, the time before the reveal stays as it was.
func (j *judgement) committedLegs(d *dayPlan) {
	if spec := j.problem.OccasionalDrivers; spec != nil && len(spec.Committed) > 0 {
		j.sameLegs(j.begunLegs(d.routes), j.begunLegs(spec.Committed), d.where, "the problem's committed legs")
	}
}
