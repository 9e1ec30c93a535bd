package roadmap

import (
	"context"
	"slices"

	"github.com/lastleg/lastleg/internal/travel/hierarchy"
	"github.com/lastleg/lastleg/internal/travel/osm"
	"github.com/lastleg/lastleg/internal/travel/roads"
)

// state is a vertex of a turnGraph: standing at a junction, with as much of the way there as matters for going on. The
// first states are the courses just driven, the next the junctions where that doesn't matter, and the last the runs of
// a banMatcher.
type state int32

// turnGraph is the roads as one vehicle may use them. An arc is a turn and the course after it, which labels it.
type turnGraph struct {
	*Roads
	vehicle  Vehicle
	leftHand bool
	bans     *banMatcher
}

func newTurnGraph(c *contents, vehicle Vehicle) *turnGraph {
	g := &turnGraph{Roads: &c.Roads, vehicle: vehicle, leftHand: c.About[0].LeftHandTraffic}
	firstRun := len(c.Exits)
	if vehicle.Mode != osm.Car {
		firstRun += len(c.Junctions) - 1
	}
	g.bans = newBanMatcher(g.Roads, vehicle.drivers(), state(firstRun))
	return g
}

func (g *turnGraph) Vertices() int { return int(g.bans.firstRun) + len(g.bans.runs) }

func (g *turnGraph) access(c Course) osm.Access { return g.vehicle.AccessTo(&g.way(c).Road, c.side()) }
func (g *turnGraph) open(c Course) bool         { return g.access(c) != osm.Closed }

// noCourse stands for the way in where it doesn't matter.
const noCourse Course = -1

// stateAfter returns the state of one who has come by a course, and is under no ban that began earlier. Turns cost a
// walker or a cyclist nothing, so their states are mostly the junctions, which makes the graph far smaller.
func (g *turnGraph) stateAfter(c Course) state {
	if g.vehicle.Mode == osm.Car || g.bans.watched[c] {
		return state(c)
	}
	if g.access(c) != osm.Public || g.vehicle.AccessPast(g.Control(g.head(c))) != osm.Public {
		return state(c)
	}
	return state(len(g.Exits)) + state(g.head(c))
}

// position returns a state's junction, and the course that led there.
func (g *turnGraph) position(s state) (junction int32, came Course) {
	switch {
	case s >= g.bans.firstRun:
		came = g.bans.runs[s-g.bans.firstRun].last
	case int(s) >= len(g.Exits):
		return int32(s) - int32(len(g.Exits)), noCourse
	default:
		came = Course(s)
	}
	return g.head(came), came
}

// statesAt returns all the states at a junction.
func (g *turnGraph) statesAt(junction int32) []state {
	states := slices.Clone(g.bans.runsAt[junction])
	for _, exit := range g.exits(junction) {
		if s := g.stateAfter(exit.reversed()); g.open(exit.reversed()) && !slices.Contains(states, s) {
			states = append(states, s)
		}
	}
	return states
}

// turns visits the courses that may be taken from a state, each with the state after it and the cost of the turn
// alone. One may turn round only where no road that is as open leads on.
func (g *turnGraph) turns(from state, visit func(onto Course, next state, cost hierarchy.Cost)) {
	junction, came := g.position(from)
	if came == noCourse {
		for _, exit := range g.exits(junction) {
			if g.open(exit) {
				visit(exit, g.stateAfter(exit), g.entryCost(exit))
			}
		}
		return
	}
	if !g.open(came) || from == state(came) && g.stateAfter(came) != from {
		return
	}
	take := func(exit Course) bool {
		next, allowed := g.bans.after(from, exit)
		if !allowed || !g.open(exit) {
			return false
		}
		if next == state(exit) {
			next = g.stateAfter(exit)
		}
		visit(exit, next, g.turnCost(came, exit))
		return true
	}
	wayOn := false
	if g.vehicle.AccessPast(g.Control(junction)) != osm.Closed {
		for _, exit := range g.exits(junction) {
			if exit != came.reversed() && take(exit) && g.access(exit) <= g.access(came) {
				wayOn = true
			}
		}
	}
	if !wayOn {
		take(came.reversed())
	}
}

func (g *turnGraph) Arcs(tail int32, visit func(head, label int32, cost hierarchy.Cost)) {
	g.turns(state(tail), func(onto Course, next state, cost hierarchy.Cost) {
		visit(int32(next), int32(onto), cost.Plus(g.drivingCost(onto, float64(g.Links[onto.link()].Metres))))
	})
}

// routing is what is worked out once for a vehicle.
type routing struct {
	Hierarchy hierarchy.Hierarchy
	// Through marks the links from which one can get away and come back. A yard behind a barrier, or a one-way street
	// that the extract's border cuts, is often the nearest road and leads nowhere.
	Through []bool
}

func (g *turnGraph) contract(ctx context.Context, progress Progress) (routing, error) {
	report := progress.of("Building the hierarchy")
	report(0)
	through := g.throughLinks()
	h, err := hierarchy.Build(ctx, g, report)
	if err != nil {
		return routing{}, err
	}
	return routing{*h, through}, nil
}

// smallestRealIsland is the number of states from which a part of the map is a network in its own right.
const smallestRealIsland = 500

func (g *turnGraph) throughLinks() []bool {
	var arcs []roads.Arc
	for tail := range int32(g.Vertices()) {
		g.turns(state(tail), func(onto Course, next state, _ hierarchy.Cost) {
			arcs = append(arcs, roads.Arc{From: tail, To: int32(next), Edge: onto.link()})
		})
	}
	graph := roads.FromArcs(g.Vertices(), arcs)
	component, sizes := graph.Components()
	enough := min(smallestRealIsland, slices.Max(sizes))
	through := make([]bool, len(g.Links))
	for tail := range graph.Nodes() {
		for _, arc := range graph.Out(tail) {
			if component[tail] == component[arc.To] && sizes[component[tail]] >= enough {
				through[arc.Edge] = true
			}
		}
	}
	return through
}
