package generate

import (
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/lastleg/lastleg/internal/travel/roads"
	"github.com/lastleg/lastleg/model"
)

// scatter returns a depot at the edge of a town, and then the town's addresses. Most lie in districts of uneven size,
// and the town grows with their number.
func scatter(addresses int, random *rand.Rand) []model.Location {
	radius := 6000 + 180*math.Sqrt(float64(addresses))
	wholeTown := district{spread: radius / 2}
	draw := func(d district) (east, north float64) {
		return d.east + d.spread*random.NormFloat64(), d.north + d.spread*random.NormFloat64()
	}
	districts := make([]district, 6+addresses/80)
	for i := range districts {
		east, north := draw(wholeTown)
		districts[i] = district{east: east, north: north, spread: 300 + 1500*random.Float64()}
	}
	at := func(id string, east, north float64) model.Location {
		return model.Location{ID: id, X: new(math.Round(east)), Y: new(math.Round(north))}
	}
	locations := []model.Location{at("depot", 0.6*radius, -0.4*radius)}
	for i := range addresses {
		home := wholeTown
		if random.Float64() < 0.85 {
			home = oneOf(random, districts...)
		}
		east, north := draw(home)
		locations = append(locations, at(strconv.Itoa(1001+i), east, north))
	}
	return locations
}

const (
	// maxMatrixOrders keeps a problem with two matrices to about 100 MB of JSON.
	maxMatrixOrders = 3000

	// The street plan has gridBlocks blocks a side. Every avenueEvery-th street is an avenue, and so are the outermost.
	gridBlocks, avenueEvery = 96, 6
	// A river runs north of the street riverBank, and only every bridgeEvery-th street crosses it.
	riverBank, bridgeEvery = 51, 24
	// The speeds are in metres a second.
	avenueSpeed, sideStreetSpeed = 50 / 3.6, 25 / 3.6
)

// streetPlan is a square grid of two-way avenues and of side streets whose one direction alternates. Every street from
// west to east joins the outermost avenues, so each junction can reach every other.
type streetPlan struct {
	west, south, block float64
	arcs               []roads.Arc
	// seconds and metres are by edge.
	seconds, metres []float64
}

func junction(column, row int) int { return row*(gridBlocks+1) + column }

// newStreetPlan lays the grid over some locations.
func newStreetPlan(locations []model.Location) *streetPlan {
	s := &streetPlan{west: math.Inf(1), south: math.Inf(1)}
	for _, location := range locations {
		s.west = min(s.west, *location.X)
		s.south = min(s.south, *location.Y)
	}
	side := 1.0
	for _, location := range locations {
		side = max(side, *location.X-s.west, *location.Y-s.south)
	}
	s.block = side / gridBlocks
	for street := range gridBlocks + 1 {
		for along := range gridBlocks {
			s.addBlock(street, junction(along, street), junction(along+1, street))
			if along != riverBank || street%bridgeEvery == 0 {
				s.addBlock(street, junction(street, along), junction(street, along+1))
			}
		}
	}
	return s
}

func (s *streetPlan) addBlock(street, from, to int) {
	edge := int32(len(s.seconds))
	isAvenue := street%avenueEvery == 0
	if isAvenue || street%2 == 0 {
		s.arcs = append(s.arcs, roads.Arc{From: int32(from), To: int32(to), Edge: edge})
	}
	if isAvenue || street%2 == 1 {
		s.arcs = append(s.arcs, roads.Arc{From: int32(to), To: int32(from), Edge: edge})
	}
	speed := sideStreetSpeed
	if isAvenue {
		speed = avenueSpeed
	}
	// Whole numbers add up exactly, so the matrix of durations keeps the triangle inequality.
	s.seconds = append(s.seconds, math.Ceil(s.block/speed))
	s.metres = append(s.metres, math.Ceil(s.block))
}

// access returns the junction nearest to a location, and the metres of the lane that leads to it.
func (s *streetPlan) access(location model.Location) (nearest int, metres float64) {
	east := (*location.X - s.west) / s.block
	north := (*location.Y - s.south) / s.block
	column := math.Round(east)
	row := math.Round(north)
	return junction(int(column), int(row)), math.Round(s.block * math.Hypot(east-column, north-row))
}

// streetProfile returns the durations and the distances of the quickest paths between locations over a street plan.
func streetProfile(id string, locations []model.Location) model.Profile {
	plan := newStreetPlan(locations)
	graph := roads.FromArcs(junction(gridBlocks, gridBlocks)+1, plan.arcs)
	search := graph.Weigh(func(edge int) float64 { return plan.seconds[edge] }).NewSearch()
	junctions := make([]int, len(locations))
	laneMetres := make([]float64, len(locations))
	laneSeconds := make([]float64, len(locations))
	for i, location := range locations {
		junctions[i], laneMetres[i] = plan.access(location)
		laneSeconds[i] = math.Ceil(laneMetres[i] / sideStreetSpeed)
	}
	profile := model.Profile{ID: id}
	pathMetres := make([]float64, graph.Nodes())
	for from := range locations {
		search.Run(junctions[from], junctions)
		search.Sum(plan.metres, pathMetres)
		durations := make([]float64, len(locations))
		distances := make([]float64, len(locations))
		for to := range locations {
			if to != from {
				durations[to] = laneSeconds[from] + search.Cost(junctions[to]) + laneSeconds[to]
				distances[to] = laneMetres[from] + pathMetres[junctions[to]] + laneMetres[to]
			}
		}
		profile.Durations = append(profile.Durations, durations)
		profile.Distances = append(profile.Distances, distances)
	}
	return profile
}
