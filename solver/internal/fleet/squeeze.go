package fleet

import (
	"github.com/lastleg/lastleg/solver/internal/search"
)

// squeezer makes room for the required jobs that are left out. Each counts for more the longer it stays out, so that
// the awkward ones go in and push easier ones out (the absence counters of Christiaens and Vanden Berghe).
type squeezer struct {
	*chain
	absences []float64
	// savesVehicles makes it empty a route whenever every job has a place.
	savesVehicles bool
	// fewest is the fewest jobs left out since a route was last emptied, and stalled counts the iterations since it fell.
	fewest, stalled int
}

// done reports whether every job has its place, or finding them one has gone on for too long, given how close it has come.
func (s *squeezer) done() bool {
	if len(s.left.jobs) == 0 && !s.savesVehicles {
		return true
	}
	patience := 60
	if s.fewest <= 2 {
		patience = 800 / max(1, s.fewest)
	}
	return s.stalled > patience*s.in.Tasks
}

func (f *fleet) newSqueezer(savesVehicles bool) *squeezer {
	s := &squeezer{chain: f.newChain(), absences: make([]float64, len(f.in.Jobs)), savesVehicles: savesVehicles, fewest: len(f.in.Jobs)}
	for job := range s.absences {
		s.absences[job] = 1
	}
	return s
}

func (s *squeezer) Change(rng *search.Rand, limit search.Score) bool {
	if s.savesVehicles && len(s.left.jobs) == 0 && s.routeCount > 1 {
		return s.emptyRoute(rng)
	}
	if s.stalled++; len(s.left.jobs) < s.fewest {
		s.fewest, s.stalled = len(s.left.jobs), 0
	}
	s.prepare(rng)
	s.ruin()
	s.sorter.Sort(rng, s.pending)
	placed, _ := s.mutate()
	// Only the pending jobs can change the sum of absences, so it is counted over those alone.
	allowed, absent := 0.0, 0.0
	for _, job := range s.pending {
		if s.left.place[job] > 0 {
			allowed += s.absences[job]
			s.absences[job] += s.in.Jobs[job].Weight
		}
	}
	for _, index := range s.pending[placed:] {
		job, bound := &s.in.Jobs[index], infinity
		if s.spoiled || absent > allowed && s.missing >= limit.Missing {
			return false
		}
		if job.Weight == 0 {
			bound = job.Penalty
		}
		if place, found := s.cheapestPlace(index, bound); found {
			s.insert(job, place)
			continue
		}
		if s.leaveOut(job, 1); s.left.place[index] > 0 {
			absent += s.absences[index] - job.Weight
		} else if job.Weight > 0 && s.aloneCost(index) < infinity {
			absent += s.absences[index]
		}
	}
	if s.spoiled {
		return false
	}
	s.settle(limit)
	return !s.spoiled && (s.missing < limit.Missing || absent < allowed || absent == allowed && s.Score().Less(limit))
}

// emptyRoute leaves out the jobs of one of the shortest routes, and allows no new route in its place.
func (s *squeezer) emptyRoute(rng *search.Rand) bool {
	s.prepare(rng)
	shortest, least := int32(none), infinity
	for k, r := range s.routes {
		if size := float64(len(r.Stops)) * (1 + rng.Float64()); !r.Empty() && r.Locked == 0 && size < least {
			shortest, least = int32(k), size
		}
	}
	if shortest == none {
		return false
	}
	s.clearRoute(shortest)
	for _, job := range s.pending {
		s.leaveOut(&s.in.Jobs[job], 1)
	}
	s.closeLadder()
	s.mostRoutes, s.fewest, s.stalled = s.routeCount, len(s.pending), 0
	return !s.spoiled
}
