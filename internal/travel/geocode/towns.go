package geocode

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/internal/travel/osm"
)

// townFinder says which town a position is in: by the municipality's boundary, or else by the nearest town's centre.
type townFinder struct {
	// bands lists the municipalities by the bands of latitude that they touch, each with its edges there.
	bands       map[int32][]*bandOfTown
	settlements map[[2]int32][]settlement
}

type bandOfTown struct {
	town  areaID
	level int
	box   osm.Box
	edges [][2]osm.Coord
}

type settlement struct {
	area   areaID
	at     osm.Coord
	isTown bool
}

const (
	bandUnits = 0.005 * osm.UnitsADegree
	// cellUnits also bounds how far a settlement's name reaches: into the cells around its own.
	cellUnits = 0.1 * osm.UnitsADegree

	// A municipality has an admin_level from highestTown to lowestTown. Above are regions, and below its parts.
	highestTown, lowestTown = 6, 8
)

func stepOf(units int32, size float64) int32 { return int32(math.Floor(float64(units) / size)) }

// newTownFinder gives each named place an area. Centres come first, since they say best where a town is.
func newTownFinder(extract *osm.Extract, area func(names []string, at osm.Coord) areaID) *townFinder {
	f := &townFinder{bands: map[int32][]*bandOfTown{}, settlements: map[[2]int32][]settlement{}}
	largestFirst := slices.Clone(extract.Settlements)
	size := func(s osm.Settlement) int { return slices.Index(osm.SettlementKinds, s.Kind) }
	slices.SortStableFunc(largestFirst, func(a, b osm.Settlement) int { return size(a) - size(b) })
	centres := map[string]bool{}
	for _, s := range largestFirst {
		isTown := size(s) <= slices.Index(osm.SettlementKinds, "village")
		cell := [2]int32{stepOf(s.At.Lon, cellUnits), stepOf(s.At.Lat, cellUnits)}
		f.settlements[cell] = append(f.settlements[cell], settlement{area(s.Names, s.At), s.At, isTown})
		centres[s.Names[0]] = centres[s.Names[0]] || isTown
	}
	for _, district := range extract.Districts {
		// Above the usual level, only a district that bears a town's name is that town, as a city state is.
		isTown := district.Level == lowestTown || district.Level < lowestTown && centres[district.Names[0]]
		if !isTown || len(district.Rings) == 0 || district.Level < highestTown {
			area(district.Names, osm.Coord{})
			continue
		}
		f.addTown(area(district.Names, osm.BoxOf(district.Rings[0]).Centre()), district)
	}
	return f
}

func (f *townFinder) addTown(town areaID, district osm.District) {
	bands := map[int32]*bandOfTown{}
	box := osm.BoxOf(slices.Concat(district.Rings...))
	for _, ring := range district.Rings {
		for i := 1; i < len(ring); i++ {
			edge := osm.BoxOf(ring[i-1 : i+1])
			for band := stepOf(edge.Min.Lat, bandUnits); band <= stepOf(edge.Max.Lat, bandUnits); band++ {
				if bands[band] == nil {
					bands[band] = &bandOfTown{town: town, level: district.Level, box: box}
					f.bands[band] = append(f.bands[band], bands[band])
				}
				bands[band].edges = append(bands[band].edges, [2]osm.Coord{ring[i-1], ring[i]})
			}
		}
	}
}

func (b *bandOfTown) holds(at osm.Coord) (inside bool) {
	if b.box.Nearest(at) != at {
		return false
	}
	for _, edge := range b.edges {
		if osm.CrossesEastOf(edge[0], edge[1], at) {
			inside = !inside
		}
	}
	return inside
}

// at returns the town of a position, and the nearest settlement of any size.
func (f *townFinder) at(at osm.Coord) (town, near areaID) {
	level := 0
	for _, band := range f.bands[stepOf(at.Lat, bandUnits)] {
		if band.level > level && band.holds(at) {
			town = band.town
			level = band.level
		}
	}
	var nearestTown areaID
	toTown := math.Inf(1)
	toAny := math.Inf(1)
	shrink := at.Shrink()
	for k := range int32(9) {
		cell := [2]int32{stepOf(at.Lon, cellUnits) + k%3 - 1, stepOf(at.Lat, cellUnits) + k/3 - 1}
		for _, s := range f.settlements[cell] {
			east, north := at.Towards(s.at, shrink)
			squared := east*east + north*north
			if squared < toAny {
				toAny = squared
				near = s.area
			}
			if s.isTown && squared < toTown {
				toTown = squared
				nearestTown = s.area
			}
		}
	}
	return cmp.Or(town, nearestTown), near
}
