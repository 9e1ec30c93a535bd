package occasional

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	// copyChance is how often the other scenarios take the lead's vans as they are, rather than repair their own.
	copyChance = 0.3
	// polishGain is what polishing may win back, and scenarioSpread how far one scenario may stray from the mean, both
	// in legs.
	polishGain, scenarioSpread = 0.7, 2
	polishRounds               = 3
)

// changeFirstStage replans a part of a lead scenario with perfect information, takes the prefixes from that, and
// repairs the other scenarios. margin is by how much the mean cost may rise.
func (t *twoStageSolution) changeFirstStage(limit search.Score, margin float64) bool {
	first := t.drawLead()
	lead := t.solutions[first]
	seed := int32(t.rng.IntN(t.in.Tasks))
	if t.stage.owner[seed] == none {
		seed = int32(t.rng.IntN(t.in.Tasks)) // A second draw favours the prefixes.
	}
	if !t.changeWithPerfectInformation(lead, seed, margin) || !t.replacePrefixes(lead, seed) {
		return false
	}
	t.touched = append(t.touched, lead)
	lead.install(func(u int32) []int32 { return t.perfect.route(u).Inner() })
	lead.recreateGreedily()
	if lead.Infeasible > 0 || !t.repairOthers(first, seed, limit, margin) {
		return false
	}
	for round := 1; round <= polishRounds && !t.Score().Less(limit); round++ {
		score := t.Score()
		if score.Missing == limit.Missing && score.Cost > limit.Cost+t.legCost*polishGain/float64(round) {
			return false
		}
		for _, s := range t.solutions {
			s.polish(seed)
		}
	}
	return t.Score().Less(limit)
}

// drawLead draws a scenario, mostly by its probability.
func (t *twoStageSolution) drawLead() int {
	if t.rng.Chance(0.8) {
		left := t.rng.Float64()
		for i, s := range t.solutions {
			left -= s.probability
			if left < 0 {
				return i
			}
		}
	}
	return t.rng.IntN(len(t.solutions))
}

// repairOthers suits all scenarios but the lead to the new first stage. Most changes are bad in most scenarios, so it
// gives up if the first few say so.
func (t *twoStageSolution) repairOthers(lead int, seed int32, limit search.Score, margin float64) bool {
	count := len(t.solutions)
	stride := strideThrough(count)
	copying := t.rng.Chance(copyChance)
	var added, weight float64
	for i := 1; i < count; i++ {
		s := t.solutions[(lead+i*stride)%count]
		t.touched = append(t.touched, s)
		if copying {
			s.borrow(t.solutions[lead], false)
		} else {
			t.keepOwnTails(s, t.solutions[lead])
		}
		s.repairNear(seed)
		added += s.probability * (s.Cost - s.Before().Cost)
		weight += s.probability
		tolerated := margin + t.legCost*(polishGain+scenarioSpread/math.Sqrt(float64(i)))
		tooDear := i > 1 && added > weight*tolerated
		if s.Infeasible > 0 || limit.Missing == 0 && (s.Missing > 0 || tooDear) {
			return false
		}
	}
	return true
}

// strideThrough returns a step that visits each of this many scenarios, which are in order of their turnout, so that
// the first few differ.
func strideThrough(count int) int {
	for _, stride := range [...]int{5, 7, 11} {
		if count%stride != 0 {
			return stride
		}
	}
	return 1
}

// keepOwnTails puts a scenario's tails after the new prefixes. An order that has left a prefix stays on its van only if
// it does so in the lead scenario.
func (t *twoStageSolution) keepOwnTails(s, lead *scenarioSolution) {
	s.install(func(u int32) []int32 {
		i := slices.IndexFunc(t.replaced, func(r replacement) bool { return r.unit == u })
		if i < 0 {
			return s.tail(u)
		}
		t.wanted = t.wanted[:0]
		for _, order := range t.replaced[i].old.stops {
			if lead.SlotOf[order] == u {
				t.wanted = append(t.wanted, order)
			}
		}
		t.wanted = append(t.wanted, s.tail(u)...)
		return t.wanted
	})
}

// repairNear inserts the pending orders, and tries a little harder if that strands a unit or loses a required order.
func (s *scenarioSolution) repairNear(seed int32) {
	s.loop.Retry(s.rng, seed)
	s.recreateGreedily()
	for tries := 0; tries < 3 && (s.Infeasible > 0 || s.Missing > s.Before().Missing); tries++ {
		s.polish(seed)
	}
}

// polish tries one step that makes the solution better, near an order.
func (s *scenarioSolution) polish(seed int32) {
	limit := s.Score()
	if s.Infeasible > 0 {
		limit = search.Worst
	}
	near := s.in.Near[seed]
	step := s.beginStep()
	if !s.changeAround(near[s.rng.IntN(min(len(near), 20))], meanRemoved, limit) {
		s.Rollback(step)
	}
}
