package geocode

import (
	"bytes"
	"maps"
	"slices"
	"sort"

	"github.com/lastleg/lastleg/internal/travel/mapfile"
)

// lexicon is a sorted list of keys, each with a run of values. Being sorted, it can be walked like a trie.
type lexicon struct {
	Keys   mapfile.Texts
	First  []int32
	Values []int32
}

func newLexicon(values map[string][]int32) lexicon {
	l := lexicon{First: []int32{0}}
	var keys mapfile.TextBuilder
	for _, key := range slices.Sorted(maps.Keys(values)) {
		if key != "" {
			keys.Add(key)
			l.Values = append(l.Values, values[key]...)
			l.First = append(l.First, int32(len(l.Values)))
		}
	}
	l.Keys = keys.Texts
	return l
}

func (l *lexicon) size() int                { return len(l.First) - 1 }
func (l *lexicon) key(entry int) []byte     { return l.Keys.Raw(mapfile.Text(entry + 1)) }
func (l *lexicon) values(entry int) []int32 { return l.Values[l.First[entry]:l.First[entry+1]] }

// match is an entry, and the slips that it takes to have meant it.
type match struct{ entry, slips int }

// allowedSlips grows with a name, since among short ones one slip often gives another.
func allowedSlips(key string) int {
	switch {
	case len(key) < 3:
		return 0
	case len(key) < 9:
		return 1
	}
	return 2
}

// find appends the entries within some slips of a key. A slip is a letter added, dropped, changed, or swapped with the
// next (Damerau's distance). Keys that share a beginning share its rows of the table of distances.
func (l *lexicon) find(matches []match, key string, most int) []match {
	if most == 0 {
		entry, found := sort.Find(l.size(), func(i int) int { return bytes.Compare([]byte(key), l.key(i)) })
		if found {
			matches = append(matches, match{entry, 0})
		}
		return matches
	}
	width := len(key) + 1
	rows := make([]int, width*(width+most+1))
	for i := range width {
		rows[i] = i
	}
	var previous []byte
	for entry := 0; entry < l.size(); {
		candidate := l.key(entry)
		depth := sharedLength(previous, candidate)
		hopeless := false
		for depth < len(candidate) && !hopeless {
			depth++
			hopeless = fillRow(rows, key, candidate[:depth]) > most
		}
		previous = candidate[:depth]
		if hopeless {
			entry = l.after(entry, previous)
			continue
		}
		if slips := rows[depth*width+len(key)]; slips <= most {
			matches = append(matches, match{entry, slips})
		}
		entry++
	}
	return matches
}

// fillRow works out the distances from a prefix to each beginning of the key, and returns the least.
func fillRow(rows []int, key string, prefix []byte) (least int) {
	width := len(key) + 1
	depth := len(prefix)
	row := rows[depth*width : (depth+1)*width]
	above := rows[(depth-1)*width : depth*width]
	letter := prefix[depth-1]
	row[0] = depth
	least = depth
	for i := 1; i < width; i++ {
		distance := above[i-1]
		if key[i-1] != letter {
			distance = 1 + min(above[i-1], above[i], row[i-1])
			if i > 1 && depth > 1 && key[i-2] == letter && key[i-1] == prefix[depth-2] {
				distance = min(distance, 1+rows[(depth-2)*width+i-2])
			}
		}
		row[i] = distance
		least = min(least, distance)
	}
	return least
}

// after returns the next entry that doesn't begin with a prefix. It gallops, since that is mostly near.
func (l *lexicon) after(entry int, prefix []byte) int {
	differs := func(i int) bool { return i >= l.size() || !bytes.HasPrefix(l.key(i), prefix) }
	stride := 1
	for !differs(entry + stride) {
		entry += stride
		stride *= 2
	}
	return entry + sort.Search(stride, func(i int) bool { return differs(entry + i) })
}

func sharedLength(a, b []byte) (length int) {
	for length < min(len(a), len(b)) && a[length] == b[length] {
		length++
	}
	return length
}

// findAny returns the entries that some words may mean, each with its fewest slips.
func (l *lexicon) findAny(words []word, forgiving bool) []match {
	var matches []match
	keys := spellings(words)
	slices.Sort(keys)
	for _, key := range slices.Compact(keys) {
		most := 0
		if forgiving {
			most = allowedSlips(key)
		}
		matches = l.find(matches, key, most)
	}
	slices.SortFunc(matches, func(a, b match) int { return (a.entry-b.entry)*8 + a.slips - b.slips })
	return slices.CompactFunc(matches, func(a, b match) bool { return a.entry == b.entry })
}
