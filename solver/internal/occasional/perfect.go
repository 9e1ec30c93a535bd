package occasional

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	// A perfect-information solution drives a route backward, or stays as it is to be cut elsewhere, or else is ruined
	// and recreated.
	reverseChance, recutChance = 0.02, 0.15
	// perfectMargin is how much dearer it may get on average, in legs, since the other scenarios may gain by that.
	perfectMargin = 0.5
	// A route is cut after its last stop that was in a prefix, or anywhere, or else as late as can be.
	sameCutChance, anyCutChance = 0.55, 0.2
	// retimeChance is how often a prefix begins when is best for the perfect-information solution alone.
	retimeChance = 0.3
)

// changeWithPerfectInformation copies a scenario's whole routes into t.perfect and, most times, changes them there.
// It reports whether the result is promising.
func (t *twoStageSolution) changeWithPerfectInformation(lead *scenarioSolution, seed int32, margin float64) bool {
	// A route driven backward trades its prefix for its tail.
	backward := int32(none)
	if u := lead.SlotOf[seed]; u >= 0 && u < t.firstDriver && t.rng.Chance(reverseChance) {
		backward = u
	}
	if !t.copyToPerfect(lead, backward) {
		return false
	}
	if backward != none || t.rng.Chance(recutChance) {
		return true
	}
	limit := t.perfect.Score()
	limit.Cost += margin - t.legCost*perfectMargin*math.Log(1-t.rng.Float64())
	if t.small && t.rng.Chance(0.3) {
		limit = search.Worst
	}
	if !t.perfect.changeAround(seed, 1+meanRemoved*t.rng.Float64(), limit) {
		t.perfect.Undo()
		return false
	}
	t.perfect.Keep()
	return true
}

// copyToPerfect reverses one unit's route, unless that is none, and reports whether every route could be copied whole.
func (t *twoStageSolution) copyToPerfect(lead *scenarioSolution, backward int32) bool {
	if t.perfect == nil {
		t.perfect = t.newSolution()
		t.perfect.load(t.perfectInformation(), &recourse{scenario: lead.scenario})
	}
	s := t.perfect
	s.setScenario(lead.scenario)
	s.install(func(u int32) []int32 {
		stops := lead.route(u).Inner()
		if u == backward {
			stops = slices.Clone(stops)
			slices.Reverse(stops)
		}
		return stops
	})
	s.leaveOutPending()
	s.Keep()
	return s.LeftOut <= lead.LeftOut && s.Infeasible == 0
}

// replacePrefixes cuts new prefixes from the routes that differ in t.perfect, and from the seed's. It reports whether
// each has one, and any of them is new.
func (t *twoStageSolution) replacePrefixes(lead *scenarioSolution, seed int32) bool {
	for u := range t.firstDriver {
		stops := t.perfect.route(u).Inner()
		if slices.Equal(stops, lead.route(u).Inner()) && lead.SlotOf[seed] != u {
			continue
		}
		p := t.drawPrefix(u, stops)
		if p == nil {
			return false
		}
		if old := t.stage.prefixes[u]; !p.equals(&old.prefix) {
			t.replaced = append(t.replaced, replacement{u, old, p})
		}
	}
	for _, r := range t.replaced {
		t.stage.set(r.unit, r.fresh)
	}
	return len(t.replaced) > 0
}

// drawPrefix chooses how much of a route is committed, such that the rest of it can follow. It returns nil if it finds
// no such prefix.
func (t *twoStageSolution) drawPrefix(u int32, stops []int32) *prefixRoute {
	v := t.vehicleOf(u)
	if len(stops) == 0 {
		return t.staying[v.Index]
	}
	begins := t.earliestBeginning(v, stops)
	if (v.Rates.Idling() > 0 || v.MaxDuration < infinity) && t.rng.Chance(retimeChance) {
		begins = t.bestBeginning(v, stops)
	}
	legs := t.legsBeforeReveal(v, stops, begins)
	finishesEarly := legs > len(stops)
	minLength := len(t.units[u].locked)
	maxLength := max(minLength, min(legs, len(stops)))
	length := t.drawLength(stops, minLength, maxLength)
	if length > 0 && (t.parcels || finishesEarly && length == len(stops) && t.rng.Chance(0.3)) {
		return t.routeOf(t.eval, u, t.closedPrefix(v, stops))
	}
	for ; length <= maxLength && (length == 0 || !t.parcels); length++ {
		p := t.staying[v.Index]
		if length > 0 {
			p = t.routeOf(t.eval, u, t.waitingPrefix(v, stops[:length], begins))
		}
		if p != nil && (length == len(stops) && p.cost < infinity || t.allows(p, stops)) {
			return p
		}
	}
	if t.parcels || finishesEarly {
		return t.routeOf(t.eval, u, t.closedPrefix(v, stops))
	}
	return nil
}

func (t *twoStageSolution) drawLength(stops []int32, minLength, maxLength int) int {
	length := maxLength
	switch draw := t.rng.Float64(); {
	case draw < sameCutChance:
		for length > minLength && t.stage.owner[stops[length-1]] == none {
			length--
		}
	case draw < sameCutChance+anyCutChance:
		length = minLength + t.rng.IntN(maxLength-minLength+1)
	}
	return length
}
