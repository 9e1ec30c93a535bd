package geocode

import "slices"

// span is the words from begin up to end.
type span struct{ begin, end int }

func (s span) size() int { return s.end - s.begin }

// set returns the words as bits.
func (s span) set() uint64 { return 1<<s.end - 1<<s.begin }

const (
	// mostWords keeps a set of words within one integer. Any more are left unread, which makes a result doubtful.
	mostWords = 40
	// A street's name has at most longestStreet words, and a town's longestTown.
	longestStreet, longestTown = 8, 5
)

// mention is some words that name an area or a postcode.
type mention struct {
	span
	areas    []int32
	slips    int
	postcode string
}

// query is an address, with what its words may mean.
type query struct {
	*Index
	words []word
	// forgiving allows slips.
	forgiving bool
	mentions  []mention
}

// spans returns the runs of up to some words that no comma divides.
func (q *query) spans(longest int) (spans []span) {
	for begin := range q.words {
		for end := begin + 1; end <= min(begin+longest, len(q.words)); end++ {
			if q.words[end-1].part == q.words[begin].part {
				spans = append(spans, span{begin, end})
			}
		}
	}
	return spans
}

// mayHaveSlips reports whether a span is worth the search for near misses. With a number at either end, a slip could
// swallow the house number.
func (q *query) mayHaveSlips(s span) bool {
	return q.forgiving && !q.words[s.begin].isNumber() && !q.words[s.end-1].isNumber()
}

func (q *query) findMentions() {
	for _, s := range q.spans(longestTown) {
		words := q.words[s.begin:s.end]
		for _, m := range q.AreaNames.findAny(words, q.mayHaveSlips(s) && len(words[0].text)+s.size() > 4) {
			q.mentions = append(q.mentions, mention{span: s, areas: q.AreaNames.values(m.entry), slips: m.slips})
		}
		if !slices.ContainsFunc(words, word.isNumber) || s.size() > 1 && len(words[0].text) > 5 {
			continue
		}
		key := postcodeKey(words)
		known := q.Postcodes.find(nil, key, 0)
		if len(known) > 0 {
			q.mentions = append(q.mentions, mention{span: s, areas: q.Postcodes.values(known[0].entry), postcode: key})
		} else if looksLikePostcode(words) {
			q.mentions = append(q.mentions, mention{span: s, postcode: key})
		}
	}
}

// looksLikePostcode accepts four to six digits, perhaps after a country's letters.
func looksLikePostcode(words []word) bool {
	if len(words) == 2 && len(words[0].text) <= 2 && !words[0].isNumber() && words[1].joined {
		words = words[1:]
	}
	return len(words) == 1 && words[0].isNumber() && len(words[0].text) >= 4 && len(words[0].text) <= 6
}

var (
	numberWords  = []string{"no", "nr", "n", "num", "number", "nummer"}
	numberSuffix = []string{"bis", "ter", "quater"}
)

// isHouseNumber accepts 12, 12a, 12 a, 12 bis, 12-14 and 12/3b.
func isHouseNumber(words []word) bool {
	for i, w := range words {
		switch {
		case w.part != words[0].part:
			return false
		case w.isNumber() && (i == 0 || w.joined):
		case i == 0 || w.isNumber() || len(w.text) > 1 && !slices.Contains(numberSuffix, w.text):
			return false
		}
	}
	return true
}

// houseNumber is a way of reading the number. Its span may include a word such as "no".
type houseNumber struct {
	span
	key string
}

// numbersBeside returns the house numbers that may stand after a street or before it, and none at all.
func (q *query) numbersBeside(street span) []houseNumber {
	const longest = 4
	numbers := []houseNumber{{}}
	add := func(s span) {
		if s.begin < 0 || s.end > len(q.words) {
			return
		}
		words := q.words[s.begin:s.end]
		if len(words) > 1 && slices.Contains(numberWords, words[0].text) {
			words = words[1:]
		}
		if isHouseNumber(words) {
			numbers = append(numbers, houseNumber{s, numberKey(words)})
		}
	}
	for size := 1; size <= longest; size++ {
		add(span{street.end, street.end + size})
		add(span{street.begin - size, street.begin})
	}
	return numbers
}

// What a reading is charged, in slips.
const (
	nearbyTownCost    = 0.6
	wrongTownCost     = 3
	wrongPostcodeCost = 1.2
	strayWordCost     = 1.6
	// remarkCost is for a word in another part of an address whose town fits: a name, a floor or a country.
	remarkCost = 0.1
)

// fit is how well the words beside a street and a number suit one spot.
type fit struct {
	cost float64
	// mismatch says that something typed contradicts the spot, or may name a place that the map lacks.
	mismatch bool
}

// judge explains the words that are left by the spot's town, postcode and region, the best mention first.
func (q *query) judge(s *spot, street span, used uint64) (f fit) {
	var townFits, postcodeFits bool
	for {
		best := -1
		var bestCost float64
		var bestGain float64
		for i, m := range q.mentions {
			cost, suits := q.suits(m, s)
			if gain := strayWordCost*float64(m.size()) - cost; suits && m.set()&used == 0 && gain > bestGain {
				best = i
				bestCost = cost
				bestGain = gain
			}
		}
		if best < 0 {
			break
		}
		m := q.mentions[best]
		used |= m.set()
		f.cost += bestCost
		postcodeFits = postcodeFits || m.postcode != ""
		townFits = townFits || m.postcode == "" && q.holds(m, s)
	}

	for _, m := range q.mentions {
		switch {
		case m.set()&used != 0 || m.slips > 0 || m.postcode == "" && townFits:
			continue
		case m.postcode == "":
			f.cost += wrongTownCost
			f.mismatch = true
		case m.areas != nil || s.Postcode != 0:
			f.cost += wrongPostcodeCost
			f.mismatch = f.mismatch || m.areas != nil || !townFits
		default: // The map doesn't know the postcode, so it neither confirms nor contradicts.
			f.mismatch = f.mismatch || !townFits && q.Postcodes.size() > 0
		}
		used |= m.set()
	}
	for i, w := range q.words {
		switch {
		case used>>i&1 == 1:
		case (townFits || postcodeFits) && w.part != q.words[street.begin].part:
			f.cost += remarkCost
		default:
			f.cost += strayWordCost
			f.mismatch = true
		}
	}
	return f
}

// holds reports whether a mention names a town or a settlement of the spot.
func (q *query) holds(m mention, s *spot) bool {
	return slices.ContainsFunc(m.areas, func(id int32) bool {
		return id != 0 && (areaID(id) == s.Town || areaID(id) == s.Tagged || areaID(id) == s.Near)
	})
}

// suits returns the cost of taking a mention to be about a spot, and whether it can be.
func (q *query) suits(m mention, s *spot) (float64, bool) {
	has := func(id areaID) bool { return id != 0 && slices.Contains(m.areas, int32(id)) }
	switch {
	case m.postcode != "":
		return 0, has(s.Town) || s.Postcode != 0 && postcodeKey(wordsOf(q.Texts.Get(s.Postcode))) == m.postcode
	case has(s.Town) || has(s.Tagged):
		return float64(m.slips), true
	case has(s.Near):
		return float64(m.slips) + nearbyTownCost, true
	}
	isRegion := slices.ContainsFunc(m.areas, func(id int32) bool { return q.Areas[id].isRegion() })
	return float64(m.slips) + remarkCost, isRegion
}
