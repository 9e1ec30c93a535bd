//nolint:misspell // words come in several languages
package sheet

import (
	"maps"
	"strings"
)

// dimension is what a unit measures. For a load it is also the name under which orders and vehicles meet.
type dimension string

const (
	duration dimension = "duration"
	length   dimension = "length"
	speed    dimension = "speed"
	weight   dimension = "weight"
	volume   dimension = "volume"
	// anyLoad is a quantity that doesn't say of what, such as "demand".
	anyLoad dimension = "units"
)

// measured reports whether a load comes in units that convert, and isn't counted.
func (d dimension) measured() bool { return d == weight || d == volume }

// unit is so many seconds, metres, km/h, kilograms or litres. The zero unit is none.
type unit struct {
	name      string
	dimension dimension
	size      float64
}

// clockDigits is the unit of times of day that are written 0930 or 9.30.
var clockDigits = unit{name: "hh.mm", dimension: duration}

var units = byWord(map[unit]string{
	{"seconds", duration, 1}:      "s sec secs second seconds sek sekunden secondes segundos seconden secondi",
	{"minutes", duration, 60}:     "min mins minute minutes minuten minutos mn minuti",
	{"hours", duration, 3600}:     "h hr hrs hour hours heures std stunden horas uur uren ore",
	{"metres", length, 1}:         "m metres meters meter metros metri",
	{"km", length, 1000}:          "km kms kilometres kilometers kilometer kilometros chilometri quilometros",
	{"miles", length, 1609.344}:   "mi mile miles",
	{"km/h", speed, 1}:            "kmh kph",
	{"mph", speed, 1.609344}:      "mph",
	{"kg", weight, 1}:             "kg kgs kilo kilos kilogram kilograms kilogramm kilogrammes kilogramos chili quilos",
	{"g", weight, 0.001}:          "g grams gram gramm grammes gramos grammi gramas",
	{"t", weight, 1000}:           "t tonne tonnes tonnen toneladas tonnellate",
	{"lb", weight, 0.45359237}:    "lb lbs pounds",
	{"l", volume, 1}:              "l litre litres liter liters ltr litros litri",
	{"m3", volume, 1000}:          "m3 cbm",
	{"ft3", volume, 28.316846592}: "ft3 cuft",
})

func isUnit(word string) bool { return units[word] != unit{} }

var firmQuantities = byWord(map[dimension]string{
	weight:    "weight wt mass payload poids gewicht peso",
	volume:    "volume vol cube volumen",
	"pallets": "pallet pallets palettes paletten",
	"crates":  "crate crates",
	"boxes":   "box boxes",
	"cartons": "carton cartons",
	"cases":   "cases",
	"parcels": "parcel parcels package packages colis pakete",
	"pieces":  "pieces pcs items",
	"seats":   "seats passengers",
	anyLoad:   "units quantity qty demand load size quantite menge",
})

// firmLoadWords may stand beside a quantity, and some say which way it goes.
var firmLoadWords = byWord(map[role]string{
	roleDelivery: "delivery deliver drop",
	rolePickup:   "pickup pick collect collection",
	roleCapacity: "capacity cap max maximum limit capacite kapazitat capacidad",
	"":           "total gross net order number no of up off vehicle van",
})

var (
	quantities = merged(looseQuantities, firmQuantities)
	loadWords  = merged(looseLoadWords, firmLoadWords)
)

// fillers add nothing to a heading.
var fillers = setOf("in en the eur euro euros usd gbp chf hh mm ss hhmm deg degrees decimal dd wgs84 optional 24h")

// currencies may stand before or after a sum of money.
var currencies = setOf("€ $ £ ¥ ₹ r$ eur euro euros usd gbp chf inr rs brl mxn cad aud nzd zar pln zł zl czk kč kc " +
	"sek nok dkk kr huf ron jpy cny rmb aed sgd")

func byWord[V comparable](lists map[V]string) map[string]V {
	index := map[string]V{}
	for value, words := range lists {
		for word := range strings.FieldsSeq(words) {
			index[word] = value
		}
	}
	return index
}

func setOf(words string) map[string]bool { return byWord(map[bool]string{true: words}) }

func merged[V any](a, b map[string]V) map[string]V {
	both := maps.Clone(a)
	maps.Copy(both, b)
	return both
}
