package osm

import (
	"math"
	"slices"
)

// placeCoast draws the sea. The map has only coastlines, so those that the border cuts are closed round the extract's
// box. A gap in one would flood the land, and then only the lines are kept.
func (r *reader) placeCoast(ways []int64) {
	islands, shores := r.join(ways)
	r.addWaters(Water{Kind: SeaIsland}, islands)
	r.addWaters(Water{Kind: Coastline}, slices.Concat(islands, shores))
	if len(islands)+len(shores) == 0 {
		return
	}
	box := Box{r.Nodes[r.Ways[0].Nodes[0]].Coord, r.Nodes[r.Ways[0].Nodes[0]].Coord}
	for _, way := range r.Ways {
		box = box.Union(BoxOf(r.Line(way.Nodes)))
	}
	for _, line := range slices.Concat(islands, shores) {
		box = box.Union(BoxOf(line))
	}
	seas := closeShores(box, shores)
	if len(shores) == 0 {
		seas = [][]Coord{append(box.corners(), box.corners()[0])}
	}

	const sampleSize, mostFlooded = 200, 0.05
	var sampled, flooded float64
	for i := 0; i < len(r.Ways); i += 1 + len(r.Ways)/sampleSize {
		at := r.Nodes[r.Ways[i].Nodes[0]].Coord
		sampled++
		if Encloses(seas, at) && !Encloses(islands, at) {
			flooded++
		}
	}
	if flooded <= mostFlooded*sampled {
		r.addWaters(Water{Kind: Sea}, seas)
	}
}

// corners goes clockwise from the north-west.
func (b Box) corners() []Coord {
	return []Coord{{b.Min.Lon, b.Max.Lat}, b.Max, {b.Max.Lon, b.Min.Lat}, b.Min}
}

// onBorder returns the nearest position on the box's border, and how far round that is, in sides, from the first
// corner.
func (b Box) onBorder(c Coord) (Coord, float64) {
	corners := b.corners()
	var nearest Coord
	var round float64
	least := math.Inf(1)
	for side, from := range corners {
		to := corners[(side+1)%len(corners)]
		on := BoxOf([]Coord{from, to}).Nearest(c)
		if metres := c.MetresTo(on); metres < least {
			least = metres
			nearest = on
			round = float64(side) + from.MetresTo(on)/(from.MetresTo(to)+1)
		}
	}
	return nearest, round
}

// closeShores follows each shore, and from its end the border clockwise to the next one, with the water on the right,
// as coastlines are drawn.
func closeShores(box Box, shores [][]Coord) (seas [][]Coord) {
	const sides = 4
	used := make([]bool, len(shores))
	for first := range shores {
		var sea []Coord
		for shore := first; !used[shore]; {
			used[shore] = true
			entry, _ := box.onBorder(shores[shore][0])
			exit, leftAt := box.onBorder(shores[shore][len(shores[shore])-1])
			sea = append(append(append(sea, entry), shores[shore]...), exit)
			gap := math.Inf(1)
			for next := range shores {
				_, entersAt := box.onBorder(shores[next][0])
				if ahead := math.Mod(entersAt-leftAt+sides, sides); ahead < gap {
					gap = ahead
					shore = next
				}
			}
			for corner := int(leftAt) + 1; float64(corner) <= leftAt+gap; corner++ {
				sea = append(sea, box.corners()[corner%sides])
			}
		}
		if sea != nil {
			seas = append(seas, append(sea, sea[0]))
		}
	}
	return seas
}

// Encloses reports whether a position lies inside an odd number of rings.
func Encloses(rings [][]Coord, c Coord) (inside bool) {
	for _, ring := range rings {
		for i := 1; i < len(ring); i++ {
			if CrossesEastOf(ring[i-1], ring[i], c) {
				inside = !inside
			}
		}
	}
	return inside
}

// CrossesEastOf reports whether the segment from a to b crosses the parallel of c to its east.
func CrossesEastOf(a, b, c Coord) bool {
	if (a.Lat > c.Lat) == (b.Lat > c.Lat) {
		return false
	}
	return a.Between(b, (float64(c.Lat)-float64(a.Lat))/(float64(b.Lat)-float64(a.Lat))).Lon > c.Lon
}
