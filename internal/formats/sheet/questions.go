package sheet

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/document"
)

// question is a doubt about a column, with the meaning that it may have.
type question struct {
	guess column
	// misspelt marks a heading that is a slip away from a known one.
	misspelt bool
	// strong marks a column that surely looks like its guess. If that would change the plan, the user must answer.
	strong bool
}

func (q *question) hint() string {
	if q == nil || !q.misspelt {
		return ""
	}
	return fmt.Sprintf(" (did you mean %q?)", cmp.Or(string(q.guess.load), string(q.guess.role)))
}

// askAboutUnused sees to it that no likely load, capacity, window or shift is dropped in silence. The question is a
// fault where the plan would be wrong without the column, and a warning otherwise.
func (r *reader) askAboutUnused(orders, vehicles *table) {
	for _, t := range r.opened {
		for _, c := range t.columns {
			if c.role == "" && !c.mapped && t.filled(c) {
				c.question = t.doubt(c)
			}
		}
		t.doubtPairsOfTimes()
	}
	if orders != nil && vehicles != nil {
		orders.doubtBareNumbers(vehicles)
		vehicles.doubtBareNumbers(orders)
	}
	for _, t := range r.opened {
		other := vehicles
		if t.headings == vehicleHeadings {
			other = orders
		}
		for _, c := range t.where(func(c *column) bool { return c.role == "" && c.question != nil }) {
			r.ask(t, c, c.question.strong && t.wouldMatter(&c.question.guess, other))
		}
	}
}

func (r *reader) ask(t *table, c *column, mustAnswer bool) {
	meaning := c.question.guess.meaningText()
	report := r.warn
	if mustAnswer {
		report = r.fail
	}
	found := report(CodeUnclearColumn, place{t, 0, c}, "is not used, but may be the %s: map it to %q or to %q",
		c.question.guess.role.title(), meaning, Ignore)
	found.fixes = []Fix{
		t.remap("Read it as "+meaning, map[*column]string{c: meaning}),
		t.remap("Ignore it", map[*column]string{c: Ignore}),
	}
}

// wouldMatter reports whether a plan that was made without a column of this meaning would be wrong.
func (t *table) wouldMatter(guess *column, other *table) bool {
	if slices.Contains(clockRoles, guess.role) {
		return !t.hasTimesFor(guess)
	}
	if guess.load == "" || other == nil {
		return false
	}
	return slices.ContainsFunc(other.columns, func(c *column) bool {
		theirs := c.load
		if c.role == "" && c.question != nil && c.question.strong {
			theirs = c.question.guess.load
		} else if !slices.Contains(loadRoles, c.role) || !other.filled(c) {
			return false
		}
		meets := theirs == guess.load || theirs == anyLoad || guess.load == anyLoad
		return theirs != "" && meets && !t.hasLoad(guess.role, theirs)
	})
}

// hasLoad reports whether a column gives this load, other than a count of pieces that stands in for a weight.
func (t *table) hasLoad(of role, load dimension) bool {
	return slices.ContainsFunc(t.all(of), func(c *column) bool {
		return c.load == load && (!c.counted || !load.measured()) && t.filled(c)
	})
}

// hasTimesFor reports whether the end of a window or shift that a guess would give is given already.
func (t *table) hasTimesFor(guess *column) bool {
	start, end, span := t.headings.timeRoles()
	if guess.role == span {
		return len(t.all(start, end, span)) > 0
	}
	return len(t.all(guess.role, span)) > 0
}

func (h *headings) timeRoles() (start, end, span role) {
	if h.load == roleCapacity {
		return roleShiftStart, roleShiftEnd, roleShift
	}
	return roleOpens, roleCloses, roleWindow
}

var (
	// bookkeeping matches the headings of numbers and times that have no bearing on a plan.
	bookkeeping = regexp.MustCompile(`creat|updat|modif|ordered|ordertime|placed|actual|planned|^eta|timestamp|erstellt|` +
		`bestellt|bestellzeit|height|width|length|depth|freight|tare|kerb|curb|hohe|hauteur|leergewicht|` +
		`price|cost|value|amount|preis|prix|precio|prijs|prezzo|preco|betrag|phone|^tel|mobil|zip|floor|year|` +
		`(number|nummer|code)$`)
	weightStems   = regexp.MustCompile(`weight|wght|gewicht|^gew|poids|^pds|peso|payload|nutzlast|tonnage`)
	volumeStems   = regexp.MustCompile(`volum`)
	palletStems   = regexp.MustCompile(`pallet|palett`)
	capacityStems = regexp.MustCompile(`capac|kapaz|load`)
	windowStems   = regexp.MustCompile(`window|slot|deliver|appoint|due|open|clos|earl|late|fenster|liefer|termin|` +
		`creneau|livr|entreg|ventana|franja|horari|venster|lever|consegn|fascia|janela|shift|schicht|turno|arbeit|work`)
	endStems = regexp.MustCompile(`end|clos|late|due|until|max|bis|fin|hasta|eind|fim|(to|by)$`)
)

func isBookkeeping(heading string) bool {
	all := words(heading)
	namesOne := len(all) > 0 && (all[len(all)-1] == "id" || numberHeadings[all[len(all)-1]])
	return namesOne || bookkeeping.MatchString(strings.Join(all, ""))
}

// doubt returns what an unused column may be, or nil.
func (t *table) doubt(c *column) *question {
	if c.setAside != "" {
		return t.doubtSetAside(c)
	}
	name := folded(c.heading)
	if t.headings.understand(c.heading, nil).role != "" || isBookkeeping(c.heading) {
		return nil
	}
	return cmp.Or(t.doubtSpelling(c), t.doubtLoad(c, name), t.doubtTimes(c, name))
}

// doubtSetAside asks about a heading that is known, but whose cells couldn't be used.
func (t *table) doubtSetAside(c *column) *question {
	guess := *c
	guess.role = c.setAside
	switch {
	case c.loose && guess.role != rolePriority && !t.fits(&guess), c.load == anyLoad:
		return nil
	case guess.role == roleWindow, guess.load != "":
		return &question{guess: guess, strong: !c.loose}
	case guess.role == rolePriority, slices.Contains(clockRoles, guess.role):
		return &question{guess: guess}
	}
	return nil
}

// doubtSpelling finds the known heading that an unknown one may be a slip for.
func (t *table) doubtSpelling(c *column) *question {
	const shortest, mostEdits = 5, 2
	all := words(c.heading)
	name := strings.Join(slices.DeleteFunc(slices.Clone(all), isUnit), "")
	if len(name) < shortest {
		return nil
	}
	known := slices.Concat(slices.Collect(maps.Keys(t.headings.synonyms)), slices.Collect(maps.Keys(quantities)))
	if t.headings.load == roleCapacity {
		known = append(known, "capacity", "kapazitat", "capacite", "capacidad")
	}
	known = slices.DeleteFunc(known, func(word string) bool { return max(len(word)-len(name), len(name)-len(word)) > mostEdits })
	slices.Sort(known)
	nearest, near := document.Nearest(name, known)
	if !near {
		return nil
	}
	unitWords := slices.DeleteFunc(all, func(word string) bool { return !isUnit(word) })
	guess := t.headings.understand(nearest+" "+strings.Join(unitWords, " "), nil)
	guess.index = c.index
	guess.loose = true
	taken := guess.load == "" && t.find(guess.role) != nil || guess.load != "" && t.hasLoad(guess.role, guess.load)
	if guess.noted() || taken || !t.fits(&guess) {
		return nil
	}
	return &question{guess: guess, misspelt: true, strong: true}
}

// doubtLoad finds a load by a part of the heading, or by the units in the cells.
func (t *table) doubtLoad(c *column, name string) *question {
	if !t.mostly(c, isNumber) {
		return nil
	}
	guess := column{synonym: synonym{role: t.headings.load}}
	_, suffix, _ := parseNumber(t.values(c)[0], decimalPoint)
	for _, word := range append(words(c.heading), suffix) {
		// A lone letter in a heading is seldom a unit.
		if units[word].dimension.measured() && (len(word) > 1 || word == suffix) {
			guess.unit = units[word]
		}
		if loadWords[word] == rolePickup && guess.role == roleDelivery {
			guess.role = rolePickup
		}
	}
	switch {
	case guess.unit != unit{}:
		guess.load = guess.unit.dimension
	case weightStems.MatchString(name):
		guess.load = weight
	case volumeStems.MatchString(name):
		guess.load = volume
	case palletStems.MatchString(name):
		guess.load = "pallets"
	case capacityStems.MatchString(name):
		guess.load = anyLoad
	}
	if guess.load == "" || t.hasLoad(guess.role, guess.load) {
		return nil
	}
	return &question{guess: guess, strong: true}
}

// doubtTimes finds a window or a shift by cells that are times.
func (t *table) doubtTimes(c *column, name string) *question {
	start, end, span := t.headings.timeRoles()
	var guess column
	switch {
	case t.mostly(c, isClockSpan):
		guess.role = span
	case !t.mostly(c, isTimeOfDay):
		return nil
	case endStems.MatchString(name) || t.find(start) != nil:
		guess.role = end
	default:
		guess.role = start
	}
	if t.hasTimesFor(&guess) {
		return nil
	}
	return &question{guess: guess, strong: guess.role == span || windowStems.MatchString(name) || t.hasOtherEnd(&guess)}
}

// doubtPairsOfTimes takes two neighbouring columns of times, in whatever language, for a start and an end.
func (t *table) doubtPairsOfTimes() {
	start, end, _ := t.headings.timeRoles()
	isTime := func(c *column) bool {
		return c.question != nil && (c.question.guess.role == start || c.question.guess.role == end)
	}
	for i := 1; i < len(t.columns); i++ {
		if left, right := t.columns[i-1], t.columns[i]; isTime(left) && isTime(right) {
			left.question = &question{guess: column{synonym: synonym{role: start}}, strong: true}
			right.question = &question{guess: column{synonym: synonym{role: end}}, strong: true}
			i++
		}
	}
}

// doubtBareNumbers asks about every column of numbers, where the other sheet has a load and this one has none.
func (t *table) doubtBareNumbers(other *table) {
	theirs := other.all(loadRoles...)
	if t.fromOptions || len(theirs) == 0 || len(t.all(loadRoles...)) > 0 {
		return
	}
	for _, c := range t.columns {
		open := c.role == "" && !c.mapped && c.question == nil && t.headings.understand(c.heading, nil).role == ""
		if open && !isBookkeeping(c.heading) && t.mostly(c, isNumber) {
			guess := column{synonym: synonym{role: t.headings.load}, load: theirs[0].load, unit: theirs[0].unit}
			c.question = &question{guess: guess}
		}
	}
}
