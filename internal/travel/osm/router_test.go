package osm

import (
	"math/rand/v2"
	"testing"

	"github.com/paulmach/orb"
)

// city returns a grid of streets about 100 m apart, with a main road every tenth and a fifth of the side streets missing.
func city(random *rand.Rand, side int32) *Map {
	m := &Map{ways: []way{{forward: 50, backward: 50}, {forward: 25, backward: 25}, {forward: 25}, {backward: 25}}}
	for node := range side * side {
		row, column := node/side, node%side
		m.points = append(m.points, orb.Point{(float64(column) + random.Float64()/2) / 1000, (float64(row) + random.Float64()/2) / 1000})
		street := func(to, line int32) {
			if line%10 == 0 {
				m.segments = append(m.segments, segment{from: node, to: to})
			} else if random.IntN(5) > 0 {
				m.segments = append(m.segments, segment{from: node, to: to, way: max(1, random.Int32N(10)-6)})
			}
		}
		if column > 0 {
			street(node-1, row)
		}
		if row > 0 {
			street(node-side, column)
		}
	}
	m.preferThroughRoads()
	m.index = newGrid(m.points, m.segments)
	return m
}

func BenchmarkCityOf100000Junctions1000By1000(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	m, points := city(random, 317), make([]orb.Point, 1000)
	for i := range points {
		points[i] = orb.Point{0.316 * random.Float64(), 0.316 * random.Float64()}
	}
	metres, seconds := make([]float64, len(points)), make([]float64, len(points))
	for b.Loop() {
		table := must(must(m.Router(points, DefaultSnapRadius)).Table(b.Context()))
		row := table.NewRows()
		for from := range points {
			row(from, metres, seconds)
		}
	}
}
