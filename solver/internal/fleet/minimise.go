package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// minimiser makes room for the required jobs that are left out, and with that minimises the fleet. Each job counts for
// more the longer it stays out, so that the awkward ones go in and push easier ones out (the absence counters of
// Christiaens and Vanden Berghe).
type minimiser struct {
	*Worker
	counters []float64
	// savesVehicles makes it empty a route whenever every job has a position.
	savesVehicles bool
	// minWanted is the fewest jobs left out since a route was last emptied, and stalled counts the iterations since then.
	minWanted, stalled int
	// allowed sums the counters of the pending jobs that were out before this change, and absent those that are after.
	allowed, absent float64
}

func (f *fleet) newMinimiser(savesVehicles bool) *minimiser {
	jobs := len(f.in.Jobs)
	m := &minimiser{Worker: f.newWorker(), savesVehicles: savesVehicles, minWanted: jobs}
	m.counters = slices.Repeat([]float64{1}, jobs)
	m.loop.Mode = m
	m.loop.Patient = true
	m.loop.ForceChance = 0
	return m
}

// done reports whether every job has its position, or finding them one has gone on for too long, given how close it
// has come.
func (m *minimiser) done() bool {
	if len(m.Wanted.Jobs) == 0 && !m.savesVehicles {
		return true
	}
	patience := 60
	if m.minWanted <= 2 {
		patience = 800 / max(1, m.minWanted)
	}
	return m.stalled > patience*m.in.Tasks
}

func (m *minimiser) Change(rng *search.Rand, limit search.Score) bool {
	m.prepare(rng)
	if m.savesVehicles && len(m.Wanted.Jobs) == 0 && m.UsedRoutes > 1 {
		return m.emptyRoute()
	}
	m.stalled++
	if len(m.Wanted.Jobs) < m.minWanted {
		m.minWanted = len(m.Wanted.Jobs)
		m.stalled = 0
	}
	if _, ok := m.loop.Ruin(rng); !ok {
		return false
	}
	// Only the pending jobs can change the sum of the counters, so it is taken over those alone.
	m.allowed = 0
	m.absent = 0
	for _, job := range m.Queue {
		if m.Wanted.Has(job) {
			m.allowed += m.counters[job]
			m.counters[job] += m.in.Jobs[job].Weight
		}
	}
	if !m.loop.Recreate(rng, search.Worst) || !m.Settle(limit) {
		return false
	}
	return m.Missing < limit.Missing || m.absent < m.allowed || m.absent == m.allowed && m.Score().Less(limit)
}

// Insert counts the jobs that stay out, and stops looking once the change is sure to be refused.
func (m *minimiser) Insert(job int32, bound float64) (float64, bool) {
	if m.absent > m.allowed && m.Missing >= m.Before().Missing {
		return 0, false
	}
	added, found := m.Worker.Insert(job, bound)
	weight := m.in.Jobs[job].Weight
	switch {
	case found:
	case m.Wanted.Has(job):
		m.absent += m.counters[job] - weight
	case weight > 0 && m.Servable(job):
		m.absent += m.counters[job]
	}
	return added, found
}

// emptyRoute leaves out the jobs of one of the shortest routes, and allows no new route in its place.
func (m *minimiser) emptyRoute() bool {
	shortest, minSize := int32(none), infinity
	for slot := range int32(len(m.Routes)) {
		size := float64(len(m.Routes[slot].Stops)) * (1 + m.Rand.Float64())
		if m.mayChangeVehicle(slot) && size < minSize {
			shortest = slot
			minSize = size
		}
	}
	if shortest == none {
		return false
	}
	m.clearRoute(shortest)
	m.leaveOutPending()
	m.repairCoupling()
	m.maxRoutes = m.UsedRoutes
	m.minWanted = len(m.Queue)
	m.stalled = 0
	return m.Feasible()
}

// minimise spends up to a share of the run on serving the jobs that lack room, or on doing with fewer vehicles.
func (f *fleet) minimise(run *search.Run, a annealing, share float64, savesVehicles bool) working.Plan {
	var minimisers []*minimiser
	a.NewWorking = func() search.WorkingSolution[working.Plan] {
		minimisers = append(minimisers, f.newMinimiser(savesVehicles))
		return minimisers[len(minimisers)-1]
	}
	a.Goal = func(search.Score) bool { return slices.ContainsFunc(minimisers, (*minimiser).done) }
	return annealFirst(run, a, share)
}
