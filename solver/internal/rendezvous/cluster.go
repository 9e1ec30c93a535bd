package rendezvous

import (
	"cmp"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/segment"
)

// clusterer turns a tour into a route with sorties, by the paper's greedy rule.
type clusterer struct {
	// roles says what has become of each stop of the tour.
	roles    []clusterRole
	sequence []int32
	pairs    []pair
	calls    []call
}

type clusterRole uint8

const (
	free clusterRole = iota
	// pinned stops stay the van's, because a sortie begins or ends there.
	pinned
	// leading stops are the first of a sortie, and following ones the rest.
	leading
	following
)

type pair struct {
	first    int
	distance float64
}

// cluster leaves the route of a tour in g.r, and returns its cost. Beginning with the closest pair of consecutive
// orders, it grows a cluster by its neighbours in the tour until an assistant's capacity or range is reached, and then
// one for each further assistant. The clusters leave the stop before them and rejoin at the one after. They are kept if
// that is cheaper than driving. Where the route as a whole is then worse than the plain tour, that is used.
func (g *genetic) cluster(v *van, orders []int32) float64 {
	g.r.assign(v, orders)
	plain := g.fitness()
	if v.assistants == 0 {
		return plain
	}
	needsRoom := g.r.violations&overloaded != 0
	g.sequence = append(append(append(g.sequence[:0], v.Start), orders...), v.End)
	g.roles = slices.Grow(g.roles[:0], len(g.sequence))[:len(g.sequence)]
	g.pairs = g.pairs[:0]
	clear(g.roles)
	g.roles[0] = pinned
	g.roles[len(g.sequence)-1] = pinned
	for i := 1; i <= len(orders); i++ {
		g.pairs = append(g.pairs, pair{i, v.crew.Travel.Raw(g.sequence[i], g.sequence[i+1])})
	}
	slices.SortFunc(g.pairs, func(a, b pair) int {
		return cmp.Or(cmp.Compare(a.distance, b.distance), a.first-b.first)
	})
	first, last := g.r.anchors()
	for _, p := range g.pairs {
		if g.roles[p.first] == free && p.first > int(first) {
			g.grow(v, p.first, int(last))
		}
	}
	g.assemble(v, needsRoom)
	if cost := g.fitness(); cost < plain {
		return cost
	}
	g.r.assign(v, orders)
	return g.fitness()
}

func (g *genetic) fitness() float64 {
	g.evaluate(&g.r)
	switch g.r.violations {
	case 0:
		return g.r.price()
	case overloaded:
		return g.r.cost + g.missingCost
	}
	return g.r.cost + 2*g.missingCost
}

// grow makes clusters of the free stops from first on, and keeps them up to the one after which they save most.
func (g *genetic) grow(v *van, first, lastAnchor int) {
	launch := g.sequence[first-1]
	var starts []int
	kept := 0
	keptEnd := 0
	maxSaving := 0.0
	for end := first; len(starts) < v.assistants; {
		begin := end
		for end < lastAnchor && g.roles[end] == free && g.sortieOf(v, launch, begin, end+1, end+1).valid {
			end++
		}
		if end == begin {
			break
		}
		starts = append(starts, begin)
		if saving := g.saving(v, starts, end); saving > maxSaving {
			kept = len(starts)
			keptEnd = end
			maxSaving = saving
		}
	}
	if kept == 0 {
		return
	}
	for at := first; at < keptEnd; at++ {
		g.roles[at] = following
	}
	for _, at := range starts[:kept] {
		g.roles[at] = leading
	}
	g.roles[first-1] = pinned
	g.roles[keptEnd] = pinned
}

// sortieOf measures the sortie through the tour's stops from begin up to end, and on to its stop of index recovery.
func (g *genetic) sortieOf(v *van, launch int32, begin, end, recovery int) measures {
	g.calls = g.calls[:0]
	for _, order := range g.sequence[begin:end] {
		g.calls = append(g.calls, call{node: order})
	}
	return g.measureCalls(v.crew, launch, g.calls, g.sequence[recovery])
}

// saving compares clusters that begin at starts and are recovered at end with driving to their orders, windows aside.
func (g *genetic) saving(v *van, starts []int, end int) (saving float64) {
	launch := g.sequence[starts[0]-1]
	recovery := g.sequence[end]
	for at := starts[0]; at <= end; at++ {
		saving += v.Cost.At(g.sequence[at-1], g.sequence[at]) + v.Rates.Serving()*v.Service[g.sequence[at-1]]
	}
	saving -= v.Cost.At(launch, recovery) + v.Rates.Serving()*v.Service[launch]
	arrives := v.Service[launch] + v.Travel.At(launch, recovery)
	leaves := arrives + v.Service[recovery]
	wait := 0.0
	for i, begin := range starts {
		last := end
		if i+1 < len(starts) {
			last = starts[i+1]
		}
		m := g.sortieOf(v, launch, begin, last, end)
		idle := segment.Max(0, arrives-v.Service[launch]-m.busy)
		if !m.valid || idle > float64(last-begin+1)*v.crew.MaxWait {
			return 0
		}
		saving -= m.cost + v.crewIdling*idle
		wait = segment.Max(wait, v.crew.LaunchTime+m.busy+v.crew.RecoveryTime-leaves)
	}
	return saving - v.idling*wait
}

// assemble builds the route from the roles. Assistants take turns if their extra capacity is needed or their sorties
// are limited, and otherwise the first that is aboard goes.
func (g *genetic) assemble(v *van, needsRoom bool) {
	r := &g.r
	turn := 0
	r.reset(v)
	for at := 0; at < len(g.sequence); {
		end := at + 1
		for end < len(g.sequence) && g.roles[end] == following {
			end++
		}
		if g.roles[at] != leading {
			r.addStop(g.sequence[at])
			if !needsRoom && v.crew.MaxSorties >= len(g.sequence) {
				turn = 0
			}
		} else if turn < v.assistants*min(v.crew.MaxSorties, len(g.sequence)) {
			r.insertSortie(sortieEnds{int32(turn % v.assistants), r.last(), r.last() + 1}, none, g.sequence[at:end])
			turn++
		} else {
			for _, order := range g.sequence[at:end] {
				r.addStop(order)
			}
		}
		at = end
	}
}
