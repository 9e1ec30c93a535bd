package geocode_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel/geocode"
	"github.com/lastleg/lastleg/internal/travel/maptest"
	"github.com/lastleg/lastleg/internal/travel/osm"
	"github.com/lastleg/lastleg/model"
)

func read(t testing.TB, path string) (*osm.Extract, geocode.Index) {
	extract, err := osm.Read(t.Context(), path, func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	return extract, geocode.NewIndex(extract)
}

func TestAddressesInTheValley(t *testing.T) {
	_, index := read(t, "../testdata/valley.osm")
	const mill = "house Mühleweg 4, Oberdorf"
	for text, want := range map[string]string{
		"Mühleweg 4":                    mill,
		"4 MUEHLEWEG":                   mill,
		"Muhlewg 4":                     mill,
		"Mühelweg Nr. 4, Oberdrof":      mill,
		"Bakery, Mühle-Weg 4, Oberdorf": mill,
		"7, av. de l'Eglise":            "house Avenue de l'Église 7, Unterdorf",
		"Landstr. 4":                    "house Landstrasse 2-4, Unterdorf",
		"Kirchgasse 1, Oberdorf":        "house Kirchgasse 1, 9002 Oberdorf",
		"Kirchgasse 1, 9001":            "house Kirchgasse 1, 9001 Unterdorf",
		"Kirchgasse 1":                  "house Kirchgasse 1, 9001 Unterdorf: " + geocode.ReasonAmbiguous,
		"Mühleweg 4, Unterdorf":         mill + ": " + geocode.ReasonMismatch,
		"Mühleweg 4, Hamburg":           mill + ": " + geocode.ReasonMismatch,
		"Mühleweg 6":                    "street Mühleweg near 4, Oberdorf: " + geocode.ReasonStreet,
		"Mühleweg 4b":                   "street Mühleweg near 4, Oberdorf: " + geocode.ReasonStreet,
		"Abbey Road 3, Oberdorf":        "town Oberdorf: " + geocode.ReasonTown,
		"Abbey Road 3":                  "none: " + geocode.ReasonUnknown,
		strings.Repeat("1 ü-٣, ", 70):   "none: " + geocode.ReasonUnknown,

		// The nearest centre is Oberdorf's, but the boundary says otherwise.
		"Landstraße 12 A": "house Landstrasse 12a, Unterdorf",
	} {
		result := index.Find(model.Address{Line: text})
		got := string(result.Precision)
		if len(result.Candidates) > 0 {
			got += " " + result.Candidates[0].Address
		}
		if result.Doubtful {
			got += ": " + result.Reason
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

// slips each mistype a street and a number, or leave them as they are if they can't.
var slips = map[string]func(street, number string, random *rand.Rand) string{
	"abbreviation": func(street, number string, _ *rand.Rand) string {
		short := strings.NewReplacer("strasse", "str.", "straße", "str.", "Strasse", "Str.", "Straße", "Str.",
			"platz", "pl.", "gasse", "g.", "Sankt", "St.")
		return short.Replace(street) + " " + number
	},
	"no accents": func(street, number string, _ *rand.Rand) string {
		return strings.NewReplacer("ä", "a", "ö", "o", "ü", "u", "Ä", "A", "Ö", "O", "Ü", "U", "ß", "ss").Replace(street) +
			" " + number
	},
	"number first": func(street, number string, _ *rand.Rand) string { return number + " " + street },
	"typo": func(street, number string, random *rand.Rand) string {
		letters := []rune(street)
		i := random.IntN(len(letters) - 1)
		other := 'a' + rune(random.IntN(26))
		switch kind := random.IntN(4); {
		case !unicode.IsLetter(letters[i]):
		case kind == 0:
			letters[i] = other
		case kind == 1:
			letters = slices.Insert(letters, i, other)
		case kind == 2:
			letters = slices.Delete(letters, i, i+1)
		default:
			letters[i], letters[i+1] = letters[i+1], letters[i]
		}
		return string(letters) + " " + number
	},
}

// uniqueHouses returns those whose street and number no other has.
func uniqueHouses(extract *osm.Extract) []osm.House {
	keyOf := func(house osm.House) string { return strings.ToLower(house.Street + " " + house.Number) }
	counts := map[string]int{}
	for _, house := range extract.Houses {
		counts[keyOf(house)]++
	}
	return slices.DeleteFunc(slices.Clone(extract.Houses), func(house osm.House) bool { return counts[keyOf(house)] > 1 })
}

func TestLiechtensteinsAddressesAreFoundThroughSlips(t *testing.T) {
	extract, index := read(t, maptest.Public(t, "liechtenstein"))
	for name, slip := range slips {
		random := rand.New(rand.NewPCG(1, 1))
		var typed, near, sure, astray float64
		for _, house := range uniqueHouses(extract) {
			text := slip(house.Street, house.Number, random)
			if text == house.Street+" "+house.Number {
				continue
			}
			typed++
			result := index.Find(model.Address{Line: text})
			isNear := result.Lat != nil && osm.CoordOf(orb.Point{*result.Lon, *result.Lat}).MetresTo(house.At) <= 30
			if isNear {
				near++
			}
			if isNear && !result.Doubtful {
				sure++
			} else if !result.Doubtful {
				astray++
				t.Logf("%s is taken for %v", text, result.Candidates[0])
			}
		}
		report := fmt.Sprintf("%s: of %v, %.1f%% are within 30 m, %.1f%% with no doubt, and %.2f%% elsewhere with none",
			name, typed, 100*near/typed, 100*sure/typed, 100*astray/typed)
		t.Log(report)
		if !(near >= 0.97*typed && astray < 0.005*typed) {
			t.Error("that is too few found, or too many astray")
		}
	}
}

func BenchmarkThousandAddressesWithTypos(b *testing.B) {
	extract, index := read(b, maptest.Public(b, "liechtenstein"))
	random := rand.New(rand.NewPCG(1, 1))
	for b.Loop() {
		for _, house := range extract.Houses[:1000] {
			index.Find(model.Address{Line: slips["typo"](house.Street, house.Number, random)})
		}
	}
}
