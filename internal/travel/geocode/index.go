// Package geocode finds addresses among those of a map.
//
// Every run of an address's words is tried as the street, with a house number on either side. The words that are left
// should name the town, a postcode or a region. Each reading is charged for its slips and for what it leaves
// unexplained, and the cheapest wins. It is doubtful unless it is a house, explains what was typed, and has no rival.
package geocode

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/travel/mapfile"
	"github.com/lastleg/lastleg/internal/travel/osm"
)

// Index holds a map's addresses, in arrays of plain values. It is read-only and safe to share.
type Index struct {
	Texts mapfile.Texts
	Spots []spot
	Areas []area
	// Streets leads to spots, in the order of their numbers' keys. AreaNames and Postcodes lead to areas.
	Streets, AreaNames, Postcodes lexicon
}

// spot is a house or, without a number, the middle of a street in one town.
type spot struct {
	At                                  osm.Coord
	Street, Number, NumberKey, Postcode mapfile.Text
	// Town is where the map puts it, Tagged is what its own tag says, and Near the closest settlement of any size.
	Town, Tagged, Near areaID
}

// areaID is 0 for none.
type areaID int32

// area is all the places of one name.
type area struct {
	Name mapfile.Text
	// At is the zero value for a region, such as a country, which is too large to tell towns apart.
	At osm.Coord
}

func (a area) isRegion() bool { return a.At == osm.Coord{} }

// Houses counts the addresses.
func (x *Index) Houses() (count int) {
	for _, s := range x.Spots {
		if s.Number != 0 {
			count++
		}
	}
	return count
}

type indexer struct {
	Index
	texts                         mapfile.TextBuilder
	towns                         *townFinder
	areaByName                    map[string]areaID
	streets, areaNames, postcodes map[string][]int32
	streetKeys                    map[string]string
}

// NewIndex indexes an extract's houses, its named roads and its towns.
func NewIndex(extract *osm.Extract) Index {
	x := &indexer{
		Index:      Index{Areas: []area{{}}},
		areaByName: map[string]areaID{},
		streets:    map[string][]int32{},
		areaNames:  map[string][]int32{},
		postcodes:  map[string][]int32{},
		streetKeys: map[string]string{},
	}
	x.towns = newTownFinder(extract, x.area)
	for _, house := range extract.Houses {
		x.addHouse(house)
	}
	x.addStreets(extract)
	x.Texts = x.texts.Texts
	for _, spots := range x.streets {
		slices.SortStableFunc(spots, func(a, b int32) int {
			return slices.Compare(x.Texts.Raw(x.Spots[a].NumberKey), x.Texts.Raw(x.Spots[b].NumberKey))
		})
	}
	x.Streets = newLexicon(x.streets)
	x.AreaNames = newLexicon(x.areaNames)
	x.Postcodes = newLexicon(x.postcodes)
	return x.Index
}

// area returns the area that goes by the first of some names, and lets the others lead to it too.
func (x *indexer) area(names []string, at osm.Coord) areaID {
	id, known := x.areaByName[names[0]]
	if !known {
		id = areaID(len(x.Areas))
		x.areaByName[names[0]] = id
		x.Areas = append(x.Areas, area{Name: x.texts.Add(names[0])})
	}
	x.Areas[id].At = cmp.Or(x.Areas[id].At, at)
	for _, name := range names {
		// A name in two languages is often given as one.
		for part := range strings.SplitSeq(strings.ReplaceAll(name, " - ", "/"), "/") {
			addOnce(x.areaNames, nameKey(part), int32(id))
		}
		addOnce(x.areaNames, nameKey(name), int32(id))
	}
	return id
}

func addOnce(lists map[string][]int32, key string, value int32) {
	if !slices.Contains(lists[key], value) {
		lists[key] = append(lists[key], value)
	}
}

func (x *indexer) addSpot(street string, s spot) {
	key, known := x.streetKeys[street]
	if !known {
		key = nameKey(street)
		x.streetKeys[street] = key
	}
	s.Street = x.texts.Add(street)
	x.streets[key] = append(x.streets[key], int32(len(x.Spots)))
	x.Spots = append(x.Spots, s)
}

func (x *indexer) addHouse(house osm.House) {
	s := spot{At: house.At, Number: x.texts.Add(house.Number), Postcode: x.texts.Add(house.Postcode)}
	s.Town, s.Near = x.towns.at(house.At)
	if house.Town != "" {
		s.Tagged = x.areaByName[house.Town]
		if s.Tagged == 0 || x.Areas[s.Tagged].isRegion() {
			s.Tagged = x.area([]string{house.Town}, house.At)
		}
	}
	s.Town = cmp.Or(s.Town, s.Tagged)
	if house.Postcode != "" {
		addOnce(x.postcodes, postcodeKey(wordsOf(house.Postcode)), int32(s.Town))
	}
	// A building may carry several numbers, as 12-14 or 12;14, and answers to each.
	keys := []string{numberKey(wordsOf(house.Number))}
	for _, number := range strings.FieldsFunc(house.Number, func(r rune) bool { return strings.ContainsRune(";,-+&", r) }) {
		if words := wordsOf(number); len(words) > 0 && words[0].isNumber() && !slices.Contains(keys, numberKey(words)) {
			keys = append(keys, numberKey(words))
		}
	}
	for _, key := range keys {
		if key != "" {
			s.NumberKey = x.texts.Add(key)
			x.addSpot(house.Street, s)
		}
	}
}

// postcodeKey leaves out a country's letters before the digits, as in FL-9490.
func postcodeKey(words []word) string {
	if len(words) == 2 && !words[0].isNumber() && len(words[1].text) >= 4 {
		words = words[1:]
	}
	var key strings.Builder
	for _, w := range words {
		key.WriteString(w.text)
	}
	return key.String()
}

// addStreets gives each name one spot in each town: the middle of its way with the most nodes.
func (x *indexer) addStreets(extract *osm.Extract) {
	type street struct {
		name string
		town areaID
	}
	var order []street
	spots := map[street]spot{}
	nodes := map[street]int{}
	for _, way := range extract.Ways {
		if way.Name == "" || way.NoStopping {
			continue
		}
		middle := len(way.Nodes) / 2
		s := spot{At: extract.Nodes[way.Nodes[middle-1]].Between(extract.Nodes[way.Nodes[middle]].Coord, 0.5)}
		s.Town, s.Near = x.towns.at(s.At)
		key := street{way.Name, s.Town}
		if nodes[key] == 0 {
			order = append(order, key)
		}
		if len(way.Nodes) > nodes[key] {
			nodes[key] = len(way.Nodes)
			spots[key] = s
		}
	}
	for _, key := range order {
		x.addSpot(key.name, spots[key])
	}
}
