// Package hierarchy finds the lightest paths of a road graph by a contraction hierarchy.
//
// Build removes the vertices one after another, least important first, and adds a shortcut wherever a lightest path ran
// through the one removed (Geisberger, Sanders, Schultes and Delling, "Contraction Hierarchies: Faster and Simpler
// Hierarchical Routing in Road Networks"). Every lightest path then first climbs in that order and then descends, so a
// search from each end visits only a few hundred vertices.
//
// A table leaves each target's search in buckets at the vertices that it reached, and each source's search reads them
// (Knopp, Sanders, Schultes, Schulz and Wagner, "Computing Many-to-Many Shortest Paths Using Highway Hierarchies").
package hierarchy

// Classes is the number of road classes that a Cost tells apart.
const Classes = 3

// Cost is what a path comes to. Paths are chosen by Weight alone.
type Cost struct {
	Weight uint32
	Length uint32
	// Time is split by the class of road on which it is spent.
	Time [Classes]uint32
}

// Plus joins two paths.
func (c Cost) Plus(other Cost) Cost {
	c.Weight += other.Weight
	c.Length += other.Length
	for class, time := range other.Time {
		c.Time[class] += time
	}
	return c
}

// Graph is what Build contracts. Searches are quickest if vertices that lie close have close numbers.
type Graph interface {
	Vertices() int
	// Arcs visits the arcs that leave a vertex, in the same way each time. A label isn't negative; Path returns them.
	Arcs(tail int32, visit func(head, label int32, cost Cost))
}

// Hierarchy is read-only, and holds only arrays of plain values. Within it a vertex goes by its rank.
type Hierarchy struct {
	// Rank is each vertex's place in an order in which all arcs of Up lead forward, or -1 if it has no arcs.
	Rank []int32
	// Up holds at each vertex the arcs that leave it for a higher one, and Down those that reach it from a higher one.
	Up, Down Arcs
}

// Arcs lists arcs by their lower end. A search reads only Steps, which are therefore apart from Details.
type Arcs struct {
	First   []int32
	Steps   []Step
	Details []Detail
}

// Step is an arc's higher end and its weight.
type Step struct {
	Higher int32
	Weight uint32
}

// Detail is the rest of an arc.
type Detail struct {
	// Middle is the vertex that a shortcut passes over. For an arc of the graph it is the complement of its label.
	Middle int32
	Length uint32
	Time   [Classes]uint32
}

func (a *Arcs) steps(lower int32) []Step { return a.Steps[a.First[lower]:a.First[lower+1]] }

func (a *Arcs) cost(arc int32) Cost {
	return Cost{a.Steps[arc].Weight, a.Details[arc].Length, a.Details[arc].Time}
}

// find returns the arc between two vertices, which must have one.
func (a *Arcs) find(lower, higher int32) int32 {
	arc := a.First[lower]
	for a.Steps[arc].Higher != higher {
		arc++
	}
	return arc
}

// Seed is a vertex at which a path may begin or end, with the cost of getting onto it or off it.
type Seed struct {
	Vertex int32
	Cost   Cost
}
