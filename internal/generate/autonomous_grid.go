package generate

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
)

type gridPoint [2]float64

func (p gridPoint) id() string { return fmt.Sprintf("%v,%v", p[0], p[1]) }

// gridRoad runs along an axis, from low to high, at a level of the other one.
type gridRoad struct {
	axis             int
	level, low, high float64
	enabled          bool
}

func (r gridRoad) holds(p gridPoint) bool {
	return p[1-r.axis] == r.level && r.low <= p[r.axis] && p[r.axis] <= r.high
}

// onRoadGrid returns a problem's orders on the paper's roads, with as many vans with drivers as they may need.
func onRoadGrid(base *model.Problem, cells int) *model.Problem {
	points := map[string]gridPoint{}
	for _, location := range base.Locations {
		points[location.ID] = gridPoint{*location.X, *location.Y}
	}
	places := slices.SortedFunc(maps.Values(points), byPosition)
	roads := gridRoads(places, cells)
	problem := &model.Problem{Name: base.Name, RoadNetwork: &model.RoadNetwork{}}
	nodes := crossings(places, roads)
	for _, node := range nodes {
		problem.Locations = append(problem.Locations, model.Location{ID: node.id(), X: new(node[0]), Y: new(node[1])})
	}
	for _, road := range roads {
		on := slices.DeleteFunc(slices.Clone(nodes), func(p gridPoint) bool { return !road.holds(p) })
		for i := 1; i < len(on); i++ {
			problem.RoadNetwork.Edges = append(problem.RoadNetwork.Edges, model.Edge{
				From:      on[i-1].id(),
				To:        on[i].id(),
				Length:    on[i][road.axis] - on[i-1][road.axis],
				AVEnabled: road.enabled,
				TwoWay:    true,
			})
		}
	}
	for _, order := range base.Orders {
		order.Location = points[order.Location].id()
		problem.Orders = append(problem.Orders, order)
	}
	depot := points[base.Vehicles[0].Start].id()
	problem.Vehicles = []model.Vehicle{{
		ID:       "human",
		Count:    new(len(base.Orders)),
		Start:    depot,
		End:      depot,
		Capacity: base.Vehicles[0].Capacity,
		Costs:    &model.Costs{PerKm: 1000},
	}}
	return problem
}

func byPosition(a, b gridPoint) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) }

// gridRoads lays enabled roads a whole number apart from the lower left corner of the places, and two ordinary ones
// across the cell of each place that lies on none.
func gridRoads(places []gridPoint, cells int) (roads []gridRoad) {
	var lines [2][]float64
	for axis := range lines {
		low := math.Inf(1)
		high := math.Inf(-1)
		for _, p := range places {
			low = min(low, p[axis])
			high = max(high, p[axis])
		}
		for i := range cells + 1 {
			lines[axis] = append(lines[axis], low+float64(i)*max(1, math.Ceil((high-low)/float64(cells))))
		}
	}
	for axis, along := range lines {
		for _, level := range lines[1-axis] {
			roads = append(roads, gridRoad{axis, level, along[0], along[cells], true})
		}
		for _, p := range places {
			next, onLine := slices.BinarySearch(along, p[axis])
			if onLine || slices.Contains(lines[1-axis], p[1-axis]) {
				continue
			}
			if road := (gridRoad{axis, p[1-axis], along[next-1], along[next], false}); !slices.Contains(roads, road) {
				roads = append(roads, road)
			}
		}
	}
	return roads
}

// crossings returns the places and the points where two roads meet, in order.
func crossings(places []gridPoint, roads []gridRoad) []gridPoint {
	nodes := slices.Clone(places)
	for _, across := range roads {
		for _, down := range roads {
			p := (gridPoint{down.level, across.level})
			if across.axis == 0 && down.axis == 1 && across.holds(p) && down.holds(p) {
				nodes = append(nodes, p)
			}
		}
	}
	slices.SortFunc(nodes, byPosition)
	return slices.Compact(nodes)
}
