package occasional

import (
	"slices"

	"github.com/lastleg/lastleg/model"
)

// turnout has a byte for each driver, which is 1 if they come.
type turnout string

func turnoutOf(drivers int, comes func(driver int) bool) turnout {
	flags := make([]byte, drivers)
	for driver := range flags {
		if comes(driver) {
			flags[driver] = 1
		}
	}
	return turnout(flags)
}

func turnoutNamed(spec *model.OccasionalDrivers, ids []string) turnout {
	return turnoutOf(len(spec.Drivers), func(driver int) bool {
		return slices.Contains(ids, spec.Drivers[driver].Vehicle.ID)
	})
}

func nobody(spec *model.OccasionalDrivers) turnout { return turnoutNamed(spec, nil) }

func everybody(spec *model.OccasionalDrivers) turnout {
	return turnoutOf(len(spec.Drivers), func(int) bool { return true })
}

// likeliest returns the turnout of only the likeliest driver, and the first of equals.
func likeliest(spec *model.OccasionalDrivers) turnout {
	chance := chances(spec)
	maxChance := slices.Max(chance)
	first := slices.IndexFunc(chance, func(c float64) bool { return c > maxChance-1e-12 })
	return turnoutOf(len(chance), func(driver int) bool { return driver == first })
}

func (t turnout) has(driver int) bool { return t[driver] == 1 }

func (t turnout) size() (drivers int) {
	for _, flag := range []byte(t) {
		drivers += int(flag)
	}
	return drivers
}

// distanceFrom says how ill a plan for another turnout suits this one. A driver who is gone upsets more than a new one.
func (t turnout) distanceFrom(other turnout) (distance int) {
	for driver := range len(t) {
		if other[driver] > t[driver] {
			distance += 3
		} else if other[driver] < t[driver] {
			distance += 2
		}
	}
	return distance
}

func (t turnout) ids(spec *model.OccasionalDrivers) []string {
	ids := []string{}
	for driver := range spec.Drivers {
		if t.has(driver) {
			ids = append(ids, spec.Drivers[driver].Vehicle.ID)
		}
	}
	return ids
}
