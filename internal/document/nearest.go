package document

import (
	"slices"
	"strings"
)

// longestCompared bounds the quadratic work of comparing two names.
const longestCompared = 48

// otherNames maps what other planners call a field, folded, to the fields that it may mean here.
var otherNames = map[string][]string{
	"latitude": {"lat"}, "longitude": {"lon"}, "lng": {"lon"}, "long": {"lon"},
	"jobs": {"orders"}, "customers": {"orders"}, "stops": {"orders"}, "fleet": {"vehicles"},
	"demand": {"delivery", "load"}, "amount": {"delivery", "load"}, "weight": {"delivery", "load"}, "load": {"delivery"},
	"timewindow": {"windows", "shift"}, "timewindows": {"windows", "shift"}, "duration": {"service"},
	"depot": {"start"}, "prize": {"penalty"}, "matrix": {"profiles", "durations"}, "matrices": {"profiles"},
	"from": {"start"}, "to": {"end"}, "earliest": {"start"}, "latest": {"end"}, "description": {"name"},
	"timeout": {"time_limit"}, "maxtasks": {"max_stops"}, "maxtraveltime": {"max_driving"},
}

func fold(name string) string {
	return strings.Map(func(c rune) rune {
		if c == '_' || c == '-' || c == ' ' {
			return -1
		}
		return c
	}, strings.ToLower(name[:min(len(name), longestCompared)]))
}

// NearestField returns the known field that is most like an unknown one, and whether it is close enough to be what
// was meant.
func NearestField(unknown string, known []string) (nearest string, near bool) {
	folded := fold(unknown)
	for _, name := range otherNames[folded] {
		if slices.Contains(known, name) {
			return name, true
		}
	}
	nearest, near = Nearest(unknown, known)
	if near {
		return nearest, true
	}
	// A longer or shorter form of a name, as service_time is of service.
	longest := 0
	for _, name := range known {
		short, long := fold(name), folded
		if len(short) > len(long) {
			short, long = long, short
		}
		if len(short) > max(longest, 3) && strings.Contains(long, short) {
			nearest, longest = name, len(short)
		}
	}
	return nearest, longest > 0
}

// Nearest returns the known name that is fewest edits away, and whether the difference looks like a slip.
func Nearest(unknown string, known []string) (nearest string, near bool) {
	folded, fewest := fold(unknown), 2*longestCompared
	for _, name := range known {
		if edits := editDistance(folded, fold(name)); edits < fewest || nearest == "" {
			nearest, fewest = name, edits
		}
	}
	return nearest, nearest != "" && fewest <= min(len(folded)/3, 3)
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b string) int {
	twoBack, previous, current := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range current {
		current[j] = j
	}
	for i := 1; i <= len(a); i++ {
		twoBack, previous, current = previous, current, twoBack
		current[0] = i
		for j := 1; j <= len(b); j++ {
			replaced := previous[j-1]
			if a[i-1] != b[j-1] {
				replaced++
			}
			current[j] = min(replaced, previous[j]+1, current[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				current[j] = min(current[j], twoBack[j-2]+1)
			}
		}
	}
	return current[len(b)]
}
