package osm

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/paulmach/osm"
)

// Size is a vehicle's measures, or the most that a road allows: metres, and tonnes for the weight. 0 is unstated.
type Size [4]float32

// The measures of a Size.
const (
	Height = iota
	Width
	Length
	Weight
)

// HeavyTonnes is the weight above which a vehicle is a heavy goods vehicle.
const HeavyTonnes = 3.5

// Exceeds reports whether a vehicle is too large for a limit.
func (s Size) Exceeds(limit Size) bool {
	for measure, most := range limit {
		if most > 0 && s[measure] > most {
			return true
		}
	}
	return false
}

// readLimits returns the largest vehicle that may pass, and whether a larger one may still call there.
func readLimits(tags osm.Tags) (limit Size, spareCallers bool) {
	least := func(measure int, value float32) {
		if value > 0 && (limit[measure] == 0 || value < limit[measure]) {
			limit[measure] = value
		}
	}
	for _, tag := range tags {
		switch tag.Key {
		case "maxheight", "maxheight:physical", "maxheight:forward", "maxheight:backward":
			least(Height, readMetres(tag.Value))
		case "maxwidth", "maxwidth:physical":
			least(Width, readMetres(tag.Value))
		case "maxlength":
			least(Length, readMetres(tag.Value))
		case "maxweight", "maxweight:hgv", "maxweightrating", "maxweightrating:hgv", "maxweight:forward",
			"maxweight:backward":
			least(Weight, readTonnes(tag.Value))
		}
	}
	condition := cmp.Or(tags.Find("maxweight:conditional"), tags.Find("maxweightrating:conditional"))
	spareCallers = strings.Contains(condition, "destination") || strings.Contains(condition, "delivery")
	if access, stated := readAccess(tags.Find("hgv")); stated && access != Public {
		spareCallers = access != Closed && (spareCallers || limit[Weight] == 0)
		least(Weight, HeavyTonnes)
	}
	physical := limit[Height] > 0 || limit[Width] > 0 || limit[Length] > 0
	return limit, spareCallers && !physical
}

var (
	amountPattern = regexp.MustCompile(`^(?:\w+:zone:?)?(\d+(?:[.,]\d+)?) ?([a-z/]*)$`)
	feetPattern   = regexp.MustCompile(`^(\d+) ?' ?(?:(\d+(?:\.\d+)?) ?(?:"|'')?)?$`)

	speedUnits  = map[string]float64{"": 1, "km/h": 1, "kmh": 1, "kph": 1, "mph": 1.609344}
	lengthUnits = map[string]float64{"": 1, "m": 1, "cm": 0.01, "ft": metresAFoot}
	weightUnits = map[string]float64{"": 1, "t": 1, "kg": 0.001, "st": 0.907185, "lt": 1.016047, "lbs": 0.000453592}
)

const metresAFoot = 0.3048

// readAmount reads the first of a tag's values. It returns 0 for one that is no number with one of the units.
func readAmount(value string, units map[string]float64) float32 {
	first, _, _ := strings.Cut(value, ";")
	match := amountPattern.FindStringSubmatch(strings.TrimSpace(first))
	if match == nil {
		return 0
	}
	amount, _ := strconv.ParseFloat(strings.Replace(match[1], ",", ".", 1), 64)
	return float32(amount * units[match[2]])
}

// readSpeed returns a maxspeed in km/h, or 0 for one that names no speed, such as "none" or "FR:rural".
func readSpeed(value string) float32 {
	switch value {
	case "":
		return 0
	case "walk":
		return walkingKmh
	}
	if kmh := readAmount(value, speedUnits); kmh >= 1 && kmh <= 200 {
		return kmh
	}
	return 0
}

func readMetres(value string) float32 {
	match := feetPattern.FindStringSubmatch(value)
	if match == nil {
		return readAmount(value, lengthUnits)
	}
	feet, _ := strconv.ParseFloat(match[1], 64)
	inches, _ := strconv.ParseFloat(match[2], 64) // none are 0
	return float32((feet + inches/12) * metresAFoot)
}

func readTonnes(value string) float32 { return readAmount(strings.ToLower(value), weightUnits) }
