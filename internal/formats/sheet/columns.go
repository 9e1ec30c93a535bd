package sheet

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// column is one heading, as it was understood. Without a role it is unused.
type column struct {
	index   int
	heading string
	synonym
	unit unit
	// slot numbers the windows of an order, and is empty for the first.
	slot string
	// load is what a quantity measures. Its loadName and scale are set once orders and vehicles have been matched.
	load     dimension
	loadName string
	scale    float64
	// marks are the decimal marks that the column's own numbers show.
	marks decimalMarks
	// moments remembers the times read so far, since a column has few different ones.
	moments map[cell]moment
	// unitMissed is set once the lack of a unit has been reported.
	unitMissed bool
}

var (
	camelCase    = regexp.MustCompile(`(\p{Ll}{2})(\p{Lu})|(\p{L}{3})(\d)\b`)
	compoundUnit = strings.NewReplacer("km/h", " kmh ", "ß", "ss", "cu ft", "cuft", "cubic metres", "m3", "cubic meters", "m3")
)

// words splits a heading into lower-case words without accents.
func words(heading string) []string {
	if len(heading) > 200 {
		return nil
	}
	plain := strings.Map(func(c rune) rune {
		if unicode.Is(unicode.Mn, c) {
			return -1
		}
		return c
	}, norm.NFKD.String(heading))
	plain = compoundUnit.Replace(strings.ToLower(camelCase.ReplaceAllString(plain, "$1$3 $2$4")))
	split := strings.FieldsFunc(plain, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
	return slices.DeleteFunc(split, func(word string) bool { return fillers[word] })
}

// unitDimensions gives the roles whose heading may name a unit.
var unitDimensions = map[role]dimension{
	roleService: duration, roleMaxDuration: duration, roleBreakDuration: duration,
	roleOpens: duration, roleCloses: duration, roleRelease: duration, roleShiftStart: duration, roleShiftEnd: duration,
	roleBreakOpens: duration, roleBreakCloses: duration,
	roleMaxDistance: length, roleX: length, roleY: length, roleSpeed: speed,
}

// understand reads a heading. Loads that the fleet names, beyond the usual ones, count as quantities too.
func (h *headings) understand(heading string, fleetLoads []dimension) column {
	c, all := column{heading: heading}, words(heading)
	if known, found := h.synonyms[strings.Join(all, "")]; found {
		c.synonym = known
		return c
	}
	var rest []string
	for _, word := range all {
		if u, isUnit := units[word]; isUnit && (c.unit == unit{} || c.unit == u) {
			c.unit = u
		} else if len(word) == 1 && word[0] >= '1' && word[0] <= '9' {
			c.slot = word
		} else {
			rest = append(rest, word)
		}
	}
	name := strings.Join(rest, "")
	known := h.synonyms[name]
	if name == "max" && h.load == roleCapacity { // as in "max km" and "max hours"
		known.role = map[dimension]role{length: roleMaxDistance, duration: roleMaxDuration}[c.unit.dimension]
	}
	if c.unit.name == "metres" && unitDimensions[known.role] == duration {
		c.unit = units["min"]
	}
	numbered := known.role == roleOpens || known.role == roleCloses || known.role == roleWindow || known.role == roleAddress
	if known.role != "" && (c.unit == unit{} || c.unit.dimension == unitDimensions[known.role]) && (c.slot == "" || numbered) {
		c.synonym, c.slot = known, strings.TrimPrefix(c.slot, "1")
		return c
	}
	if c.slot != "" || !h.understandLoad(&c, rest, fleetLoads) {
		return column{heading: heading}
	}
	return c
}

func (h *headings) understandLoad(c *column, words []string, fleetLoads []dimension) bool {
	var direction role
	var named dimension
	var others []string
	for _, word := range words {
		if way, found := loadWords[word]; found {
			direction = cmp.Or(way, direction)
		} else if quantity, found := quantities[word]; !found {
			others = append(others, word)
		} else if named == "" || named == anyLoad {
			named = quantity
		} else if quantity != anyLoad && quantity != named {
			return false
		}
	}
	switch own := dimension(strings.Join(others, "_")); {
	case c.unit.dimension == weight || c.unit.dimension == volume:
		if own != "" || named != "" && named != anyLoad && named != c.unit.dimension {
			return false
		}
		c.load = c.unit.dimension
	case c.unit != unit{}:
		return false
	case own != "":
		declared := h.load == roleCapacity && slices.Contains(words, "capacity")
		if !declared && !slices.Contains(fleetLoads, own) || named != "" && named != anyLoad {
			return false
		}
		c.load = own
	case named == "" && !slices.ContainsFunc(words, isLoadByItself):
		return false
	case words[len(words)-1] == "no" || words[len(words)-1] == "number":
		return false // "parcel no" names one, and doesn't count them
	default:
		c.load = cmp.Or(named, anyLoad)
	}
	c.role = cmp.Or(direction, h.load)
	return c.role == h.load || c.role == rolePickup && h.load == roleDelivery
}

func isLoadByItself(word string) bool {
	return word == "delivery" || word == "pickup" || strings.HasPrefix(word, "capaci") || word == "kapazitat"
}
