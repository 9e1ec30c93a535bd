package roadmap

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel/hierarchy"
	"github.com/lastleg/lastleg/internal/travel/osm"
)

// Router finds one vehicle's ways on a map. It is safe to share.
type Router struct {
	*routing
	graph *turnGraph
}

// Vehicle returns the smallest vehicle that the router serves.
func (r *Router) Vehicle() Vehicle { return r.graph.vehicle }

// Search holds the memory of one goroutine's questions to a router.
type Search struct {
	*Router
	search *hierarchy.Search
	costs  []hierarchy.Cost
}

// NewSearch prepares for questions.
func (r *Router) NewSearch() *Search { return &Search{Router: r, search: r.Hierarchy.NewSearch()} }

// passage is an anchor as one direction of its link passes it.
type passage struct {
	Anchor
	course Course
	// before and after are the metres of the course on either side.
	before, after float64
}

func (r *Router) passages(place Place) (passages []passage) {
	for _, anchor := range place.Anchors {
		rest := max(0, float64(r.graph.Links[anchor.Link].Metres)-anchor.Along)
		for _, p := range []passage{
			{anchor, courseOf(anchor.Link, 0), anchor.Along, rest},
			{anchor, courseOf(anchor.Link, 1), rest, anchor.Along},
		} {
			if r.graph.open(p.course) {
				passages = append(passages, p)
			}
		}
	}
	return passages
}

// departures returns a seed for each passage: the vehicle may set off in either direction.
func (r *Router) departures(passages []passage) (seeds []hierarchy.Seed) {
	for _, p := range passages {
		cost := r.graph.drivingCost(p.course, p.after)
		// Setting off into a private road counts like turning into it, which matters where a junction offers a choice.
		cost = cost.Plus(r.graph.entryCost(p.course))
		seeds = append(seeds, hierarchy.Seed{Vertex: int32(r.graph.stateAfter(p.course)), Cost: cost})
	}
	return seeds
}

// arrivals returns a seed for each turn onto each passage's course, and the passage of each.
func (r *Router) arrivals(passages []passage) (seeds []hierarchy.Seed, by []passage) {
	for _, p := range passages {
		for _, from := range r.graph.statesAt(r.graph.tail(p.course)) {
			r.graph.turns(from, func(onto Course, _ state, cost hierarchy.Cost) {
				if onto == p.course {
					cost = cost.Plus(r.graph.drivingCost(onto, p.before))
					seeds = append(seeds, hierarchy.Seed{Vertex: int32(from), Cost: cost})
					by = append(by, p)
				}
			})
		}
	}
	return seeds, by
}

// direct returns the cost of going from one passage to another without meeting a junction.
func (r *Router) direct(from, to passage) hierarchy.Cost {
	if from.course != to.course || to.before < from.before {
		return hierarchy.NoWay
	}
	return r.graph.drivingCost(from.course, to.before-from.before).Plus(r.graph.entryCost(from.course))
}

// NeighboursTogether returns an order of some points in which each search finds most of what it reads in the
// processor's cache.
func NeighboursTogether(points []orb.Point) []int {
	indices := make([]int, len(points))
	for i := range indices {
		indices[i] = i
	}
	var order []int
	for _, i := range alongHilbertCurve(indices, func(i *int) osm.Coord { return osm.CoordOf(points[*i]) }) {
		order = append(order, *i)
	}
	return order
}

// Target is a place with the ways to it.
type Target struct {
	at       osm.Coord
	passages []passage
	descent  hierarchy.Descent
}

// Target prepares a place for a table.
func (s *Search) Target(place Place) Target {
	passages := s.passages(place)
	seeds, _ := s.arrivals(passages)
	return Target{place.At, passages, s.search.Descent(seeds)}
}

// Table holds the columns of a table. It is safe to share.
type Table struct {
	buckets *hierarchy.Buckets
	// columns gives each of the buckets' targets its column. There, neighbours are together, and so are their entries.
	columns  []int
	onCourse map[Course][]targetPassage
}

type targetPassage struct {
	target int
	passage
}

// NewTable makes a column of each target.
func NewTable(targets []Target) *Table {
	t := &Table{onCourse: map[Course][]targetPassage{}}
	points := make([]orb.Point, len(targets))
	for column, target := range targets {
		points[column] = target.at.Point()
	}
	t.columns = NeighboursTogether(points)
	descents := make([]hierarchy.Descent, len(targets))
	for i, column := range t.columns {
		descents[i] = targets[column].descent
		for _, p := range targets[column].passages {
			t.onCourse[p.course] = append(t.onCourse[p.course], targetPassage{i, p})
		}
	}
	t.buckets = hierarchy.NewBuckets(descents)
	return t
}

// Row is the legs from one place. Metres and Seconds are in tenths, or +Inf where there is no way. A leg's class is
// that on which most of its time is spent.
type Row struct {
	Metres, Seconds []float64
	Classes         []TrafficClass
}

// Fill fills in the legs from a place to each column.
func (s *Search) Fill(row Row, from Place, table *Table) {
	s.costs = slices.Grow(s.costs[:0], len(row.Metres))[:len(row.Metres)]
	passages := s.passages(from)
	s.search.Row(s.departures(passages), table.buckets, s.costs)
	for _, p := range passages {
		for _, to := range table.onCourse[p.course] {
			if cost := s.direct(p, to.passage); cost.Weight <= s.costs[to.target].Weight {
				s.costs[to.target] = cost
			}
		}
	}
	for target, cost := range s.costs {
		column := table.columns[target]
		var time uint32
		longest := LocalRoad
		for class, part := range cost.Time {
			time += part
			if part > cost.Time[longest] {
				longest = TrafficClass(class)
			}
		}
		row.Classes[column] = longest
		row.Metres[column] = inTenths(cost.Length, lengthAMetre)
		row.Seconds[column] = inTenths(time, timeASecond)
		if cost.Weight == hierarchy.NoWay.Weight {
			row.Metres[column] = math.Inf(1)
			row.Seconds[column] = math.Inf(1)
		}
	}
}

// inTenths rounds, which keeps a stored problem small.
func inTenths(steps, stepsAUnit uint32) float64 {
	return float64((steps+stepsAUnit/20)/(stepsAUnit/10)) / 10
}

// Shape returns the line of the way that a table prices, or nil if there is none.
func (s *Search) Shape(from, to Place) []osm.Coord {
	starts := s.passages(from)
	ends := s.passages(to)
	seeds, endOf := s.arrivals(ends)
	path, found := s.search.Path(s.departures(starts), seeds)
	lightest := hierarchy.NoWay.Weight
	var middle []osm.Coord
	if found {
		lightest = path.Cost.Weight
		start := starts[path.Source]
		end := endOf[path.Target]
		middle = append(middle, s.courseShape(start.course)[s.pointsBefore(start):]...)
		for _, course := range path.Labels {
			middle = append(middle, s.courseShape(Course(course))[1:]...)
		}
		middle = append(middle, s.courseShape(end.course)[:s.pointsBefore(end)]...)
	}
	for _, start := range starts {
		for _, end := range ends {
			if cost := s.direct(start, end); cost != hierarchy.NoWay && cost.Weight <= lightest {
				lightest = cost.Weight
				middle = s.courseShape(start.course)[s.pointsBefore(start):max(s.pointsBefore(start), s.pointsBefore(end))]
			}
		}
	}
	if lightest == hierarchy.NoWay.Weight {
		return nil
	}
	return slices.Compact(slices.Concat([]osm.Coord{from.At}, middle, []osm.Coord{to.At}))
}

func (r *Router) courseShape(c Course) []osm.Coord {
	shape := r.graph.Shape(c.link())
	if c.side() == 1 {
		shape = slices.Clone(shape)
		slices.Reverse(shape)
	}
	return shape
}

// pointsBefore counts the points of a passage's course that come before it.
func (r *Router) pointsBefore(p passage) int {
	if p.course.side() == 0 {
		return p.Segment + 1
	}
	return len(r.graph.Shape(p.Link)) - 1 - p.Segment
}
