package render

import (
	"cmp"
	"fmt"
	"math"

	"github.com/lastleg/lastleg/model"
)

// unit is one van, car or bike of a vehicle.
type unit struct {
	vehicle string
	number  int
}

func unitOf(r *model.Route) unit { return unit{r.Vehicle, r.Unit} }

// driver is how a unit appears in every output.
type driver struct{ name, colour string }

// driversOf names and colours each unit that has a route in any scenario. The colour follows from the unit's place in
// the fleet, so it stays as the plan changes.
func driversOf(problem *model.Problem, solution *model.Solution) map[unit]driver {
	vehicles, firstUnit := map[string]*model.Vehicle{}, map[string]int{}
	units := 0
	for _, vehicle := range problem.AllVehicles() {
		vehicles[vehicle.ID] = vehicle
		firstUnit[vehicle.ID] = units
		units += vehicle.Units()
	}
	drivers, plainNames := map[unit]driver{}, map[unit]string{}
	bearers := map[string]int{}
	add := func(routes []model.Route) {
		for i := range routes {
			r := &routes[i]
			key := unitOf(r)
			if _, known := drivers[key]; known {
				continue
			}
			vehicle := cmp.Or(vehicles[r.Vehicle], &model.Vehicle{})
			suffix := ""
			if r.CrowdRank > 0 || vehicle.Units() > 1 {
				suffix = fmt.Sprint(" ", r.Unit+1)
			}
			name := vehicle.NameOf(r.Unit)
			if name == vehicle.Name {
				name = cmp.Or(name, r.Vehicle) + suffix
			}
			drivers[key] = driver{name, colourOf(firstUnit[r.Vehicle] + r.Unit)}
			plainNames[key] = r.Vehicle + suffix
			bearers[name]++
		}
	}
	add(solution.Routes)
	for _, scenario := range solution.Scenarios {
		add(scenario.Routes)
	}
	for key, d := range drivers {
		if bearers[d.name] > 1 && d.name != plainNames[key] {
			drivers[key] = driver{d.name + " (" + plainNames[key] + ")", d.colour}
		}
	}
	return drivers
}

// palette reads on white and on black, and leaves red for what is wrong.
var palette = []string{
	"#2f6df0", "#ea7317", "#12a06b", "#9b51e0", "#e0458b", "#0aa2c0",
	"#a67c00", "#5856b8", "#6aa312", "#b4552d", "#c53fc9", "#52788f",
}

// colourOf goes on beyond the palette by golden steps round the hues, so that neighbours in the fleet differ most.
func colourOf(place int) string {
	if place >= 0 && place < len(palette) {
		return palette[place]
	}
	const firstHue, hues, saturation = 20, 310, 0.65
	_, turn := math.Modf(math.Abs(float64(place)) * math.Phi)
	hue := firstHue + hues*turn
	lightness := 0.36 + 0.07*float64(place%3)
	channel := func(offset float64) int {
		k := math.Mod(offset+hue/30, 12)
		return int(255 * (lightness - saturation*min(lightness, 1-lightness)*max(-1, min(k-3, 9-k, 1))))
	}
	return fmt.Sprintf("#%02x%02x%02x", channel(0), channel(8), channel(4))
}

// colours gives each driver's colour by name.
func (p *plan) colours() map[string]string {
	colours := map[string]string{}
	for _, d := range p.drivers {
		colours[d.name] = d.colour
	}
	return colours
}
