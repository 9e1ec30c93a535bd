package roadmap

import (
	"cmp"
	"math"

	"github.com/lastleg/lastleg/internal/travel/osm"
)

// Vehicle is who travels. The zero value is a small car.
type Vehicle struct {
	Mode osm.Mode
	// Size counts only for a car. A measure that is left out is a small car's.
	Size osm.Size
}

var smallCar = osm.Size{osm.Height: 1.5, osm.Width: 1.7, osm.Length: 3.5, osm.Weight: 1}

// classOf returns the smallest vehicle to which the map's rules say the same, so that similar ones share a hierarchy.
func (r *Roads) classOf(vehicle Vehicle) Vehicle {
	class := Vehicle{Mode: vehicle.Mode}
	if vehicle.Mode != osm.Car {
		return class
	}
	for measure := range vehicle.Size {
		vehicle.Size[measure] = cmp.Or(vehicle.Size[measure], smallCar[measure])
	}
	exceed := func(limit osm.Size) {
		for measure, most := range limit {
			if most > 0 && vehicle.Size[measure] > most {
				class.Size[measure] = max(class.Size[measure], math.Nextafter32(most, math.MaxFloat32))
			}
		}
	}
	for _, limit := range r.Limits {
		exceed(limit)
	}
	for _, b := range r.Bans {
		if (b.Binds&osm.CarDrivers == 0) != (b.Binds&osm.LorryDrivers == 0) {
			exceed(osm.Size{osm.Weight: osm.HeavyTonnes})
		}
	}
	return class
}

func (v Vehicle) drivers() osm.Drivers {
	switch {
	case v.Mode == osm.Bicycle:
		return osm.Cyclists
	case v.Mode == osm.Foot:
		return 0
	case v.Size[osm.Weight] > osm.HeavyTonnes:
		return osm.LorryDrivers
	}
	return osm.CarDrivers
}

// AccessTo says whether the vehicle may use a road, along it or against it.
func (v Vehicle) AccessTo(road *osm.Road, side int) osm.Access {
	access := road.Access[v.Mode][side]
	switch {
	case v.Mode != osm.Car && access == osm.Destination:
		return osm.Public
	case !v.Size.Exceeds(road.Limit):
		return access
	case road.LimitsSpareCallers:
		return max(access, osm.Destination)
	}
	return osm.Closed
}

// AccessPast says whether the vehicle may pass a junction.
func (v Vehicle) AccessPast(control *osm.Control) osm.Access {
	if v.Size.Exceeds(control.Limit) {
		return osm.Closed
	}
	return control.Access[v.Mode]
}
