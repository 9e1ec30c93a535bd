package geocode

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/lastleg/lastleg/model"
)

// reading is one way of understanding an address.
type reading struct {
	spot *spot
	fit
	precision Precision
	// gap is how far the spot's number is from one that the map lacks.
	gap int
}

const (
	// missingNumberCost lets a house whose street took one slip come before a street without the house. It is then
	// doubtful.
	missingNumberCost = 1.3
	// A reading that costs less than rivalMargin more than the best is its rival.
	rivalMargin = 0.5
	// sameHouseMetres is how far apart the map may put one address, as a door and as a building.
	sameHouseMetres = 50
)

func (r reading) total() float64 {
	if r.precision == House {
		return r.cost
	}
	return r.cost + missingNumberCost
}

// Find looks an address up.
func (x *Index) Find(address model.Address) Result {
	text := address.String()
	words := wordsOf(text)
	q := &query{Index: x, words: words[:min(len(words), mostWords)]}
	readings := q.read()
	if len(readings) == 0 || readings[0].total() >= rivalMargin {
		q = &query{Index: x, words: q.words, forgiving: true}
		readings = q.read()
	}
	// A street that fits far worse than the town alone is no help.
	towns := q.towns()
	if len(readings) == 0 || len(towns) > 0 && readings[0].cost >= wrongTownCost+1 {
		return NewResult(text, append(towns, x.candidates(readings)...), "")
	}

	best := readings[0]
	reason := ""
	if best.mismatch || len(words) > mostWords {
		reason = ReasonMismatch
	}
	for _, other := range readings[1:] {
		margin := rivalMargin
		if other.precision != House {
			margin = -rivalMargin // A street without the house is a rival only if it is what was typed.
		}
		if other.cost < best.cost+margin && other.spot.At.MetresTo(best.spot.At) > sameHouseMetres {
			reason = cmp.Or(reason, ReasonAmbiguous)
		}
	}
	return NewResult(text, x.candidates(readings), reason)
}

// read returns the readings, the best first.
func (q *query) read() (readings []reading) {
	q.findMentions()
	for _, street := range q.spans(longestStreet) {
		numbers := q.numbersBeside(street)
		for _, m := range q.Streets.findAny(q.words[street.begin:street.end], q.mayHaveSlips(street)) {
			begin := len(readings)
			for _, number := range numbers {
				readings = q.appendReadings(readings, q.Streets.values(m.entry), street, number)
			}
			for i := range readings[begin:] {
				readings[begin+i].cost += float64(m.slips)
			}
		}
	}
	slices.SortStableFunc(readings, func(a, b reading) int {
		return cmp.Or(cmp.Compare(a.total(), b.total()), cmp.Compare(a.gap, b.gap))
	})
	return readings
}

// appendReadings adds the houses of a street that have the number, and the street itself in each town that has none.
func (q *query) appendReadings(readings []reading, spots []int32, street span, number houseNumber) []reading {
	used := street.set() | number.set()
	keyOf := func(i int) []byte { return q.Texts.Raw(q.Spots[spots[i]].NumberKey) }
	found := map[areaID]bool{}
	if number.key != "" {
		first := sort.Search(len(spots), func(i int) bool { return bytes.Compare(keyOf(i), []byte(number.key)) >= 0 })
		for i := first; i < len(spots) && string(keyOf(i)) == number.key; i++ {
			s := &q.Spots[spots[i]]
			found[s.Town] = true
			readings = append(readings, reading{spot: s, fit: q.judge(s, street, used), precision: House})
		}
	}

	// The house with the nearest number says better than the street's middle where a missing one is.
	var order []areaID
	nearest := map[areaID]reading{}
	wanted := leadingNumber([]byte(number.key))
	for i, index := range spots {
		s := &q.Spots[index]
		if found[s.Town] {
			continue
		}
		r := reading{spot: s, precision: Street, gap: numberGap(wanted, leadingNumber(keyOf(i)))}
		other, known := nearest[s.Town]
		if !known {
			order = append(order, s.Town)
		}
		if !known || r.gap < other.gap {
			nearest[s.Town] = r
		}
	}
	for _, town := range order {
		r := nearest[town]
		r.fit = q.judge(r.spot, street, used)
		readings = append(readings, r)
	}
	return readings
}

// leadingNumber is 0 for a key that begins with no digit.
func leadingNumber(key []byte) (number int) {
	for _, c := range key {
		if c < '0' || c > '9' || number > math.MaxInt16 {
			break
		}
		number = 10*number + int(c-'0')
	}
	return number
}

// numberGap ranks a spot's number as a stand-in for a wanted one. Either is 0 for none.
func numberGap(wanted, other int) int {
	const streetGap = 20
	switch {
	case other == 0:
		return streetGap
	case wanted == 0:
		return streetGap + other
	}
	return max(wanted-other, other-wanted)
}

// towns returns the towns that the words may name, the best first.
func (q *query) towns() (towns []Candidate) {
	mentions := slices.Clone(q.mentions)
	slices.SortStableFunc(
		mentions,
		func(a, b mention) int { return cmp.Or(a.slips-b.slips, b.end-a.end, a.begin-b.begin) },
	)
	for _, m := range mentions {
		for _, id := range m.areas {
			town := q.Areas[id]
			at := town.At.Point()
			candidate := Candidate{q.Texts.Get(town.Name), at.Lat(), at.Lon(), Town}
			if !town.isRegion() && !slices.Contains(towns, candidate) {
				towns = append(towns, candidate)
			}
		}
	}
	return towns
}

// candidates lists the readings that are worth a look, each place once.
func (x *Index) candidates(readings []reading) (candidates []Candidate) {
	const worthALook = 2
	var listed []reading
	for _, r := range readings {
		if len(listed) == MostCandidates || r.total() > readings[0].total()+worthALook {
			break
		}
		if slices.ContainsFunc(listed, r.repeats) {
			continue
		}
		listed = append(listed, r)
		at := r.spot.At.Point()
		candidates = append(candidates, Candidate{x.label(r), at.Lat(), at.Lon(), r.precision})
	}
	return candidates
}

func (r reading) repeats(earlier reading) bool {
	if r.precision == House {
		return r.spot.At.MetresTo(earlier.spot.At) <= sameHouseMetres && r.spot.Number == earlier.spot.Number
	}
	return r.spot.Street == earlier.spot.Street && r.spot.Town == earlier.spot.Town
}

func (x *Index) label(r reading) string {
	s := r.spot
	address := model.Address{
		Street:   x.Texts.Get(s.Street),
		Postcode: x.Texts.Get(s.Postcode),
		Town:     x.Texts.Get(x.Areas[cmp.Or(s.Tagged, s.Town)].Name),
	}
	if r.precision == House {
		address.HouseNumber = x.Texts.Get(s.Number)
	} else if s.Number != 0 {
		address.HouseNumber = "near " + x.Texts.Get(s.Number)
	}
	return address.String()
}
