package osm

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/osm"
)

// House is an address. Its Town and Postcode are the tags', which most lack.
type House struct {
	Street, Number, Postcode, Town string
	At                             Coord
}

// Settlement is the centre of a city, a village or a part of one.
type Settlement struct {
	// Names has the local name first.
	Names []string
	Kind  string
	At    Coord
}

// SettlementKinds lists the values of the place tag that are read, from the largest.
var SettlementKinds = []string{"city", "town", "village", "suburb", "quarter", "hamlet", "neighbourhood"}

// District is an administrative area. It has no Rings unless the extract holds all of its boundary.
type District struct {
	Names []string
	// Level is the admin_level: 2 for a country, and mostly 8 for a municipality.
	Level int
	Rings [][]Coord
}

// WaterKind says how a Water is drawn.
type WaterKind uint8

// The kinds of water. Those before Coastline are rings, and the others lines.
const (
	Sea WaterKind = iota
	SeaIsland
	Lake
	LakeIsland
	Coastline
	River
	Stream
)

// Water is a shore or a watercourse.
type Water struct {
	Kind WaterKind
	Name string
	Line []Coord
}

// pending holds what has tags but no positions yet.
type pending struct {
	houses []pendingHouse
	// streets gives the houses of a street's relation its name.
	streets   map[element]string
	districts []pendingDistrict
	waters    []pendingWater
}

// element names a node, a way or a relation.
type element struct {
	kind osm.Type
	id   int64
}

type pendingHouse struct {
	House
	element
	// outline is the node or the way that says where it is.
	outline int64
}

type pendingDistrict struct {
	District
	ways []int64
}

type pendingWater struct {
	Water
	ways []int64
}

func (r *reader) noteHouse(of element, outline int64, tags osm.Tags) {
	number := tags.Find("addr:housenumber")
	if number == "" {
		return
	}
	house := House{
		Street:   cmp.Or(tags.Find("addr:street"), tags.Find("addr:place")),
		Number:   number,
		Postcode: tags.Find("addr:postcode"),
		Town:     tags.Find("addr:city"),
	}
	r.houses = append(r.houses, pendingHouse{house, of, outline})
}

func (r *reader) noteStreet(relation *osm.Relation) {
	if r.streets == nil {
		r.streets = map[element]string{}
	}
	for _, member := range relation.Members {
		if member.Role == "house" || member.Role == "address" {
			r.streets[element{member.Type, member.Ref}] = relation.Tags.Find("name")
		}
	}
}

// namesOf returns the names by which senders may know a place.
func namesOf(tags osm.Tags) (names []string) {
	if tags.Find("name") == "" {
		return nil
	}
	for _, key := range []string{
		"name", "alt_name", "short_name", "official_name", "int_name", "name:en", "name:de", "name:fr", "name:it",
		"name:es", "name:nl", "ISO3166-1", "ISO3166-1:alpha2",
	} {
		for name := range strings.SplitSeq(tags.Find(key), ";") {
			if name != "" && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

func (r *reader) noteSettlement(at Coord, tags osm.Tags) {
	kind := tags.Find("place")
	if kind == "" || tags.Find("name") == "" {
		return
	}
	if kind == "country" {
		r.Districts = append(r.Districts, District{Names: namesOf(tags), Level: 2})
	} else if slices.Contains(SettlementKinds, kind) {
		r.Settlements = append(r.Settlements, Settlement{namesOf(tags), kind, at})
	}
}

// noteArea keeps a way or a relation if it is a district or water.
func (r *reader) noteArea(outer, inner []int64, tags osm.Tags) {
	if tags.Find("boundary") == "administrative" && tags.Find("name") != "" {
		if level, err := strconv.Atoi(tags.Find("admin_level")); err == nil {
			district := District{Names: namesOf(tags), Level: level}
			r.districts = append(r.districts, pendingDistrict{district, slices.Concat(outer, inner)})
		}
	}
	water := Water{Name: tags.Find("name")}
	switch waterway := tags.Find("waterway"); {
	case tags.Find("natural") == "coastline":
		water.Kind = Coastline
	case tags.Find("natural") == "water" || tags.Find("landuse") == "reservoir" || waterway == "riverbank":
		water.Kind = Lake
		r.waters = append(r.waters, pendingWater{Water{Kind: LakeIsland}, inner})
	case tags.Find("tunnel") != "":
		return
	case waterway == "river" || waterway == "canal":
		water.Kind = River
	case waterway == "stream":
		water.Kind = Stream
	default:
		return
	}
	r.waters = append(r.waters, pendingWater{water, outer})
}

func (r *reader) placePending() {
	for _, house := range r.houses {
		r.placeHouse(house)
	}
	for _, district := range r.districts {
		if rings, open := r.join(district.ways); len(open) == 0 {
			district.Rings = rings
		}
		r.Districts = append(r.Districts, district.District)
	}
	var coast []int64
	for _, water := range r.waters {
		if water.Kind == Coastline {
			coast = append(coast, water.ways...)
			continue
		}
		lines, open := r.join(water.ways)
		if water.Kind >= Coastline {
			lines = append(lines, open...)
		} else {
			r.addWaters(Water{Kind: Coastline}, open) // A lake that the border cuts keeps its shore.
		}
		r.addWaters(water.Water, lines)
	}
	r.placeCoast(coast)
}

func (r *reader) addWaters(water Water, lines [][]Coord) {
	for _, line := range lines {
		water.Line = line
		r.Waters = append(r.Waters, water)
	}
}

func (r *reader) placeHouse(house pendingHouse) {
	house.Street = cmp.Or(house.Street, r.streets[house.element])
	if house.Street == "" {
		return
	}
	if house.kind == osm.TypeNode {
		house.At = r.Nodes[r.nodeIndex(house.outline)].Coord
	} else if runs := r.runsOf(house.outline); len(runs) > 0 {
		house.At = BoxOf(r.Line(runs[0])).Centre()
	} else {
		return
	}
	r.Houses = append(r.Houses, house.House)
}

// join puts ways end to end, and turns them where it must. It returns the rings that they form, and the lines that
// stay open. Ways that agree on their direction keep it.
func (r *reader) join(ways []int64) (rings, open [][]Coord) {
	var runs [][]int32
	endingAt := map[int32][]int{}
	for _, id := range ways {
		for _, run := range r.runsOf(id) {
			for _, end := range []int32{run[0], run[len(run)-1]} {
				endingAt[end] = append(endingAt[end], len(runs))
			}
			runs = append(runs, run)
		}
	}
	extend := func(chain []int32) []int32 {
		for chain[0] != chain[len(chain)-1] {
			end := chain[len(chain)-1]
			i := slices.IndexFunc(endingAt[end], func(run int) bool { return runs[run] != nil })
			if i < 0 {
				break
			}
			next := runs[endingAt[end][i]]
			runs[endingAt[end][i]] = nil
			if next[0] != end {
				slices.Reverse(next)
			}
			chain = append(chain, next[1:]...)
		}
		return chain
	}
	for i := range runs {
		chain := runs[i]
		if chain == nil {
			continue
		}
		runs[i] = nil
		for range 2 {
			chain = extend(chain)
			slices.Reverse(chain)
		}
		if chain[0] == chain[len(chain)-1] {
			rings = append(rings, r.Line(chain))
		} else {
			open = append(open, r.Line(chain))
		}
	}
	return rings, open
}
