package roadnet

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/internal/travel/roads"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// Run is a stretch of a way that is all ordinary, for an autonomous vehicle, or all not. It takes from Least to Most
// seconds.
type Run struct {
	MinTime, MaxTime float64
	Ordinary         bool
}

// Way is one path of a leg, for one class. That from a place to itself has no arcs and no runs.
type Way struct {
	Arcs []roads.Arc
	Runs []Run
	// Charge is the price by distance and by driving time. Cost adds that of the route's duration, at the highest
	// speed.
	Charge, Cost float64
	// Operated is the part of Least, the shortest time, that needs an operator.
	Distance, MinTime, Operated float64
}

// NewWay returns the way that a vehicle makes of these arcs.
func (n *Network) NewWay(c *Class, arcs []roads.Arc) Way {
	w := Way{Arcs: arcs}
	for _, arc := range arcs {
		d := c.Drive(&n.Problem.RoadNetwork.Edges[arc.Edge])
		if len(w.Runs) == 0 || w.Runs[len(w.Runs)-1].Ordinary != d.Ordinary {
			w.Runs = append(w.Runs, Run{Ordinary: d.Ordinary})
		}
		run := &w.Runs[len(w.Runs)-1]
		run.MinTime += d.MinTime
		run.MaxTime += d.MaxTime
		w.Charge += d.Charge
		w.Distance += d.Length
		w.MinTime += d.MinTime
		if d.Ordinary {
			w.Operated += d.MinTime
		}
	}
	w.Cost = w.Charge + c.perSecond*w.MinTime
	return w
}

// Way returns the way between two places that the table of this aim measures, and whether there is one.
func (n *Network) Way(c *Class, aim Aim, from, to int) (Way, bool) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	arcs, found := n.searchGraphs[c.aims[aim]].path(from, to)
	return n.NewWay(c, arcs), found
}

type legKey struct {
	class    *Class
	from, to int
}

// Ways returns the ways between two places that are worth choosing among, the cheapest first. They are found when first
// asked for. Callers must not change them.
func (n *Network) Ways(c *Class, from, to int) []Way {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	key := legKey{c, from, to}
	ways, known := n.ways[key]
	if !known {
		ways = n.findWays(c, from, to)
		n.ways[key] = ways
	}
	return ways
}

func (n *Network) findWays(c *Class, from, to int) (ways []Way) {
	var paths [][]roads.Arc
	for _, l := range c.weightings {
		arcs, found := n.searchGraphs[l].path(from, to)
		if !found {
			return nil
		}
		paths = append(paths, arcs)
	}
	for _, arcs := range append(paths, n.cheapWalks(c, from, to)...) {
		w := n.NewWay(c, arcs)
		if !slices.ContainsFunc(ways, func(other Way) bool { return c.dominates(&other, &w) }) {
			ways = slices.DeleteFunc(ways, func(other Way) bool { return c.dominates(&w, &other) })
			ways = append(ways, w)
		}
	}
	slices.SortStableFunc(ways, func(a, b Way) int { return cmp.Compare(a.Cost, b.Cost) })
	return ways
}

// timingMatters reports whether it matters just when the vehicle is where, so that a slower or dearer way may be of
// use.
func (c *Class) timingMatters() bool { return c.Shares && (!c.stranded || c.HoldsAtStops) || !c.Waits }

// dominates reports whether one way makes another needless.
func (c *Class) dominates(w, other *Way) bool {
	const margin = 1 + 1e-12
	if w.Charge > other.Charge*margin || w.MinTime > other.MinTime*margin ||
		c.limitsDistance && w.Distance > other.Distance*margin {
		return false
	}
	return !c.timingMatters() || slices.EqualFunc(w.Runs, other.Runs, func(a, b Run) bool {
		return a.Ordinary == b.Ordinary && math.Abs(a.MinTime-b.MinTime)+math.Abs(a.MaxTime-b.MaxTime) < 1e-9
	})
}

// Path writes a way out, given when it begins and when each of its runs ends. A run's spare time is spread over its
// edges in proportion to what each can take. Without the ends it is driven at the highest speed.
func (n *Network) Path(c *Class, w *Way, begins float64, runEnds []float64) []model.PathStep {
	var path []model.PathStep
	now := begins
	run := -1
	slowness := 0.0
	for _, arc := range w.Arcs {
		d := c.Drive(&n.Problem.RoadNetwork.Edges[arc.Edge])
		if run < 0 || w.Runs[run].Ordinary != d.Ordinary {
			run++
			slowness = 0
			if r := w.Runs[run]; r.MaxTime > r.MinTime && runEnds != nil {
				slowness = min(max(0, runEnds[run]-now-r.MinTime)/(r.MaxTime-r.MinTime), 1)
			}
		}
		now += d.MinTime + slowness*(d.MaxTime-d.MinTime)
		path = append(path, model.PathStep{
			Edge: int(arc.Edge), To: n.Problem.Locations[arc.To].ID, Arrival: route.Tidy(now),
		})
	}
	return path
}

// Expand gives each leg of a route that was timed on Reduce(aim) its path. A leg without a way gets none.
func (n *Network) Expand(c *Class, aim Aim, r *model.Route) {
	from := -1
	leaves := 0.0
	for i := range r.Stops {
		stop := &r.Stops[i]
		if to, isPlace := n.place[stop.Location]; isPlace {
			if from >= 0 {
				w, _ := n.Way(c, aim, from, to)
				stop.Path = n.Path(c, &w, leaves, nil)
			}
			from = to
		}
		leaves = stop.Departure
	}
}
