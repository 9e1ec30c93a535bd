package geocode

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// word is a run of letters or of digits, folded so that the ways of typing it compare equal.
type word struct {
	text string
	// part counts the commas and line ends before it.
	part int
	// joined says that it follows the word before with no space: directly, or after a hyphen or a slash.
	joined bool
}

func (w word) isNumber() bool { return w.text[0] >= '0' && w.text[0] <= '9' }

var (
	// spelledOut replaces the letters that are not a plain one with an accent.
	spelledOut = strings.NewReplacer(
		"ß", "ss", "æ", "ae", "œ", "oe", "ø", "o", "ł", "l", "đ", "d", "ð", "d", "þ", "th", "ı", "i", "º", " ", "°", " ")
	// An umlaut is typed with an e after it or as the plain vowel.
	umlauts = strings.NewReplacer("ae", "a", "oe", "o", "ue", "u")
)

func wordsOf(text string) (words []word) {
	var current []rune
	var part int
	var joined bool
	end := func() {
		if len(current) > 0 {
			words = append(words, word{string(current), part, joined})
			joined = true
		}
		current = current[:0]
	}
	for _, r := range norm.NFKD.String(spelledOut.Replace(strings.ToLower(text))) {
		switch {
		case unicode.Is(unicode.Mn, r):
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			if len(current) > 0 && unicode.IsDigit(r) != unicode.IsDigit(current[0]) {
				end()
			}
			current = append(current, r)
		case r == ',' || r == ';' || r == '\n':
			end()
			part++
			joined = false
		default:
			end()
			joined = joined && (r == '-' || r == '/' || r == '–')
		}
	}
	end()
	return words
}

// Key returns an address in the form in which two that differ only in case, accents and punctuation are equal.
// Stored corrections are found by it, so it must not change.
func Key(address string) string {
	var texts []string
	for _, w := range wordsOf(address) {
		texts = append(texts, w.text)
	}
	return strings.Join(texts, " ")
}

// abbreviations gives what a word may stand for, the likeliest first. Saints go the other way, since a map spells them
// in either.
var abbreviations = map[string][]string{
	"saint": {"st"}, "sankt": {"st"}, "sint": {"st"}, "sainte": {"ste"},
	"st": {"st", "street", "strasse"}, "str": {"strasse", "straat", "street"},
	"rd": {"road"}, "ave": {"avenue"}, "av": {"avenue", "avenida"}, "avda": {"avenida"}, "ln": {"lane"},
	"dr": {"dr", "drive", "doktor", "docteur"}, "ct": {"court"}, "sq": {"square"}, "cres": {"crescent"},
	"ter": {"terrace"}, "terr": {"terrace"}, "hwy": {"highway"}, "pkwy": {"parkway"}, "cl": {"close", "calle"},
	"gdns": {"gardens"}, "cir": {"circle"}, "mt": {"mount", "mont"},
	"bd": {"boulevard"}, "bld": {"boulevard"}, "blvd": {"boulevard"}, "bvd": {"boulevard"}, "boul": {"boulevard"},
	"pl": {"place", "platz", "plaza", "plein"}, "r": {"rue", "rua"}, "ch": {"chemin"}, "chem": {"chemin"},
	"rte": {"route"}, "imp": {"impasse"}, "all": {"allee"}, "fbg": {"faubourg"}, "pte": {"porte"}, "qu": {"quai"},
	"prom": {"promenade"}, "esc": {"escalier"}, "pce": {"prince", "place"}, "pcesse": {"princesse"},
	"v": {"via", "von"}, "vle": {"viale"}, "pza": {"piazza", "plaza"}, "cso": {"corso"}, "c": {"calle", "carrer"},
	"ul": {"ulica"}, "g": {"gasse"}, "prof": {"professor"},
	"n": {"north"}, "s": {"south", "san"}, "e": {"east"}, "w": {"west", "weg"},
	"ne": {"northeast"}, "nw": {"northwest"}, "se": {"southeast"}, "sw": {"southwest"},
}

// endings are the abbreviations that are written onto a name, as in Landstr.
var endings = [][2]string{
	{"str", "strasse"}, {"str", "straat"}, {"pl", "platz"}, {"g", "gasse"}, {"w", "weg"}, {"wg", "weg"}, {"ln", "laan"},
}

// nameKey returns the form in which the map's names are indexed: without spaces, and with what is surely short for
// something written out.
func nameKey(name string) string {
	var key strings.Builder
	words := wordsOf(name)
	for i, w := range words {
		switch long := abbreviations[w.text]; {
		case w.text == "st" && i == len(words)-1 && i > 0:
			key.WriteString("street")
		case long != nil && len(w.text) > 1 && w.text != "all":
			key.WriteString(long[0])
		case strings.HasSuffix(w.text, "str"):
			key.WriteString(w.text + "asse")
		default:
			key.WriteString(w.text)
		}
	}
	return umlauts.Replace(key.String())
}

// spellings returns the keys that some typed words may stand for.
func spellings(words []word) []string {
	const most = 12
	keys := []string{""}
	for i, w := range words {
		forms := append([]string{w.text}, abbreviations[w.text]...)
		for _, ending := range endings {
			stem, found := strings.CutSuffix(w.text, ending[0])
			if found && len(stem) > 1 && (i == len(words)-1 || len(ending[0]) > 1) {
				forms = append(forms, stem+ending[1])
			}
		}
		var longer []string
		for _, form := range forms {
			for _, key := range keys {
				longer = append(longer, key+form)
			}
		}
		keys = longer[:min(len(longer), most)]
	}
	for i, key := range keys {
		keys[i] = umlauts.Replace(key)
	}
	return keys
}

// numberKey returns the form in which house numbers compare: 12a for "12 A", and 12-14 for "12/14".
func numberKey(words []word) string {
	var key strings.Builder
	for i, w := range words {
		if i > 0 && w.isNumber() && words[i-1].isNumber() {
			key.WriteByte('-')
		}
		key.WriteString(w.text)
	}
	return key.String()
}
