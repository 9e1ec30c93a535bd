package hierarchy

import (
	"math/rand/v2"
	"slices"
	"testing"
)

type arc struct {
	tail, head int32
	cost       Cost
}

// arcList labels each arc with its index.
type arcList struct {
	vertices int
	arcs     []arc
}

func (g arcList) Vertices() int { return g.vertices }

func (g arcList) Arcs(tail int32, visit func(head, label int32, cost Cost)) {
	for i, a := range g.arcs {
		if a.tail == tail {
			visit(a.head, int32(i), a.cost)
		}
	}
}

// randomGraph has many ties, arcs of no weight, loops, parallel arcs and lone vertices.
func randomGraph(random *rand.Rand) arcList {
	g := arcList{vertices: 2 + random.IntN(60)}
	for range random.IntN(3 * g.vertices) {
		cost := Cost{Weight: random.Uint32N(4), Length: random.Uint32N(100)}
		cost.Time[random.IntN(Classes)] = random.Uint32N(100)
		g.arcs = append(g.arcs, arc{random.Int32N(int32(g.vertices)), random.Int32N(int32(g.vertices)), cost})
	}
	return g
}

func lightestByRelaxing(g arcList, sources, targets []Seed) uint32 {
	weights := slices.Repeat([]uint64{unreached}, g.vertices)
	for _, seed := range sources {
		weights[seed.Vertex] = min(weights[seed.Vertex], uint64(seed.Cost.Weight))
	}
	for range g.vertices {
		for _, a := range g.arcs {
			weights[a.head] = min(weights[a.head], weights[a.tail]+uint64(a.cost.Weight))
		}
	}
	lightest := uint64(unreached)
	for _, seed := range targets {
		lightest = min(lightest, weights[seed.Vertex]+uint64(seed.Cost.Weight))
	}
	return uint32(lightest)
}

func TestTablesAndPathsAreTheLightest(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 150 {
		g := randomGraph(random)
		h, _ := Build(t.Context(), g, func(float64) {})
		search := h.NewSearch()
		places := make([][]Seed, 8)
		descents := make([]Descent, len(places))
		for i := range places {
			for range 1 + random.IntN(3) {
				cost := Cost{Weight: random.Uint32N(3), Length: random.Uint32N(9)}
				places[i] = append(places[i], Seed{random.Int32N(int32(g.vertices)), cost})
			}
			descents[i] = search.Descent(places[i])
		}
		buckets := NewBuckets(descents)
		row := make([]Cost, len(places))
		for _, sources := range places {
			search.Row(sources, buckets, row)
			for i, targets := range places {
				if want := lightestByRelaxing(g, sources, targets); row[i].Weight != want {
					t.Fatalf("the table has the weight %d, want %d", row[i].Weight, want)
				}
				if walked := walk(t, g, search, sources, targets); walked != row[i] {
					t.Fatalf("the path costs %v, and the table says %v", walked, row[i])
				}
			}
		}
	}
}

func walk(t *testing.T, g arcList, search *Search, sources, targets []Seed) Cost {
	path, found := search.Path(sources, targets)
	if !found {
		return NoWay
	}
	at := sources[path.Source].Vertex
	cost := sources[path.Source].Cost
	for _, label := range path.Labels {
		if g.arcs[label].tail != at {
			t.Fatalf("the path %v has a gap", path.Labels)
		}
		at = g.arcs[label].head
		cost = cost.Plus(g.arcs[label].cost)
	}
	if at != targets[path.Target].Vertex {
		t.Fatalf("the path %v ends elsewhere", path.Labels)
	}
	return cost.Plus(targets[path.Target].Cost)
}
