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
	// field is the form's field that a column of a simple fleet stands for.
	field string
	synonym
	unit unit
	// slot numbers the windows of an order, and is empty for the first.
	slot string
	// mapped is set where the user said what the column is.
	mapped bool
	// setAside is the role that its heading names, where its cells or a rival ruled that out.
	setAside role
	// question is what the user should settle about it.
	question *question

	// load is what a quantity measures. Its loadName and scale are set once orders and vehicles have been matched.
	load     dimension
	loadName string
	scale    float64
	// counted marks a quantity whose heading speaks of a number of things.
	counted bool
	// needsUnits marks a quantity whose cells have several units, so that a bare number can't be read.
	needsUnits bool
	// inWords marks priorities such as "high".
	inWords bool

	// marks are the decimal marks that the column's own numbers show.
	marks decimalMarks
	// moments remembers the times read so far, since a column has few different ones.
	moments map[cell]moment
	// sound is set once any of its cells has been read.
	sound bool
	// habit is the fault that stands for all the cells that are written in the same unreadable way.
	habit *finding
}

// unused reports whether the column has no bearing on the plan.
func (c *column) unused() bool { return c.role == "" || c.role == roleDate }

// noted reports whether the column goes into an order's notes. Several may then share a role.
func (c *column) noted() bool { return c.unused() || slices.Contains(addressRoles, c.role) }

var (
	camelCase = regexp.MustCompile(`(\p{Ll}{2})(\p{Lu})|(\p{L}{3})(\d)\b`)
	phrases   = strings.NewReplacer("km/h", " kmh ", "ß", "ss", "cu ft", "cuft", "cubic metres", "m3",
		"cubic meters", "m3", "charge utile", "chargeutile", "carga util", "cargautil", "km/u", " kmh ")
	namesClockDigits = regexp.MustCompile(`(?i)hh[.:]?mm`)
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
	plain = phrases.Replace(strings.ToLower(camelCase.ReplaceAllString(plain, "$1$3 $2$4")))
	split := strings.FieldsFunc(plain, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
	return slices.DeleteFunc(split, func(word string) bool { return fillers[word] })
}

// folded is a text without its case, accents, spaces and punctuation.
func folded(text string) string { return strings.Join(words(text), "") }

// unitDimensions gives the roles whose heading may name a unit.
var unitDimensions = map[role]dimension{
	roleService: duration, roleMaxDuration: duration, roleBreakDuration: duration,
	roleOpens: duration, roleCloses: duration, roleWindow: duration, roleRelease: duration,
	roleShiftStart: duration, roleShiftEnd: duration, roleShift: duration,
	roleBreakOpens: duration, roleBreakCloses: duration,
	roleMaxDistance: length, roleX: length, roleY: length, roleSpeed: speed,
}

var moneyRoles = []role{roleFixedCost, roleCostPerKm, roleCostPerMile, roleCostPerHour, roleLateCost, rolePenalty}

// understand reads a heading. Loads that the fleet names, beyond the usual ones, count as quantities too.
func (h *headings) understand(heading string, fleetLoads []dimension) column {
	all := words(heading)
	c := h.understandWords(all, fleetLoads)
	if c.role == "" {
		c = h.understandLoosely(all)
	}
	if slices.Contains(clockRoles, c.role) && c.unit == (unit{}) && namesClockDigits.MatchString(heading) {
		c.unit = clockDigits
	}
	c.heading = heading
	return c
}

// understandLoosely tries again without a currency, or without the links between the words.
func (h *headings) understandLoosely(all []string) column {
	priced := slices.DeleteFunc(slices.Clone(all), func(word string) bool { return currencies[word] || word == "r" })
	if len(priced) < len(all) {
		if c := h.understandLoosely(priced); slices.Contains(moneyRoles, c.role) {
			return c
		}
	}
	var bare []string
	for i, word := range all {
		if inner := i > 0 && i < len(all)-1; !inner || !links[word] {
			bare = append(bare, word)
		}
	}
	c := h.understandWords(bare, nil)
	c.loose = true
	return c
}

func (h *headings) understandWords(all []string, fleetLoads []dimension) column {
	var c column
	if c.synonym = h.lookUp(strings.Join(all, "")); c.role != "" {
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
	known := h.lookUp(name)
	if name == "max" && h.load == roleCapacity { // as in "max km" and "max hours"
		known.role = map[dimension]role{length: roleMaxDistance, duration: roleMaxDuration}[c.unit.dimension]
	}
	if c.unit.name == "metres" && unitDimensions[known.role] == duration {
		c.unit = units["min"]
	}
	numbered := slices.Contains([]role{roleOpens, roleCloses, roleWindow, roleAddress}, known.role)
	unitFits := c.unit == unit{} || c.unit.dimension == unitDimensions[known.role]
	if known.role != "" && unitFits && (c.slot == "" || numbered) {
		c.synonym = known
		c.slot = strings.TrimPrefix(c.slot, "1")
		return c
	}
	if c.slot != "" || !h.understandLoad(&c, rest, fleetLoads) {
		return column{}
	}
	return c
}

func (h *headings) understandLoad(c *column, words []string, fleetLoads []dimension) bool {
	var direction role
	var named dimension
	var others []string
	for _, word := range words {
		way, isLoadWord := loadWords[word]
		quantity, isQuantity := quantities[word]
		_, isFirmLoadWord := firmLoadWords[word]
		// A load of the user's own keeps its name, even if that is a word of some language.
		isOwn := !isFirmLoadWord && firmQuantities[word] == "" && h.mayOwn(dimension(word), words, fleetLoads)
		switch {
		case grossWords[word] && h.load == roleCapacity:
			return false
		case !isLoadWord && !isQuantity, isOwn && !isLoadWord && !quantity.measured():
			others = append(others, word)
			continue
		case !isQuantity:
		case named == "" || named == anyLoad:
			named = quantity
		case quantity != anyLoad && quantity != named:
			return false
		}
		direction = cmp.Or(way, direction)
		c.loose = c.loose || !isFirmLoadWord && firmQuantities[word] == ""
		c.counted = c.counted || countWords[word]
	}
	switch own := dimension(strings.Join(others, "_")); {
	case c.unit.dimension.measured():
		if own != "" || named != "" && named != anyLoad && named != c.unit.dimension {
			return false
		}
		c.load = c.unit.dimension
	case c.unit != unit{}:
		return false
	case own != "":
		if !h.mayOwn(own, words, fleetLoads) || named != "" && named != anyLoad {
			return false
		}
		c.load = own
	case named == "" && !slices.ContainsFunc(words, isLoadByItself), namesOne(words):
		return false
	default:
		c.load = cmp.Or(named, anyLoad)
	}
	c.counted = c.counted && c.load == anyLoad
	c.role = cmp.Or(direction, h.load)
	return c.role == h.load || c.role == rolePickup && h.load == roleDelivery
}

// mayOwn reports whether a word can be a load of the user's own: one that the fleet declares as "capacity totes".
func (h *headings) mayOwn(own dimension, words []string, fleetLoads []dimension) bool {
	return h.load == roleCapacity && slices.Contains(words, "capacity") || slices.Contains(fleetLoads, own)
}

// namesOne tells "parcel no" and "numéro de colis", which name a thing, from headings that count things.
func namesOne(words []string) bool {
	isNumber := func(word string) bool { return word == "no" || word == "number" || word == "numero" || word == "n" }
	last := words[len(words)-1]
	numbered := words[0] == "numero" || words[0] == "n"
	return isNumber(last) || numbered && (last == "colis" || last == "palette" || last == "pallet")
}

func isLoadByItself(word string) bool {
	return word == "delivery" || word == "pickup" || strings.HasPrefix(word, "capaci") || strings.Contains(word, "kapazit")
}
