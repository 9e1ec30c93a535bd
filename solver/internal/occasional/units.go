package occasional

import (
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// unit is one van or driver.
type unit struct {
	vehicle, number int
	// locked are the stops that its route must begin with.
	locked []int32
}

// addUnits lists as many units of each van as the orders could use, the reserved ones first, and then the drivers.
func (s *stochasticInstance) addUnits() {
	vans := len(s.in.Problem.Vehicles)
	reserved := s.reservedUnits()
	for i, v := range s.in.Vehicles[:vans] {
		units := reserved[v.Spec.ID]
		taken := map[int]bool{}
		for _, u := range units {
			taken[u.number] = true
		}
		for number := 0; len(units) < min(v.Count, s.in.Tasks); number++ {
			if !taken[number] {
				units = append(units, unit{number: number})
			}
		}
		for _, u := range units {
			u.vehicle = i
			s.units = append(s.units, u)
		}
	}
	s.firstDriver = int32(len(s.units))
	for i := vans; i < len(s.in.Vehicles); i++ {
		s.units = append(s.units, unit{vehicle: i})
	}
}

// reservedUnits returns the units that have committed legs or locked stops, by their vehicle's id.
func (s *stochasticInstance) reservedUnits() map[string][]unit {
	reserved := map[string][]unit{}
	for _, given := range s.spec.Committed {
		reserved[given.Vehicle] = append(reserved[given.Vehicle], unit{number: given.Unit})
	}
	tasks := s.in.TaskIndex()
	entries := map[string]int{}
	for _, given := range s.in.Problem.InitialRoutes {
		if given.Locked > 0 {
			u := unit{number: entries[given.Vehicle]}
			for _, stop := range given.Stops[:given.Locked] {
				u.locked = append(u.locked, tasks[stop])
			}
			reserved[given.Vehicle] = append(reserved[given.Vehicle], u)
		}
		entries[given.Vehicle]++
	}
	return reserved
}

// unitOf returns the unit that drives a solution's route, or none.
func (s *stochasticInstance) unitOf(r *model.Route) int32 {
	return int32(slices.IndexFunc(s.units, func(u unit) bool {
		return u.number == r.Unit && s.vehicles[u.vehicle].Spec.ID == r.Vehicle
	}))
}

// comes reports whether a unit is a van, or a driver in a turnout.
func (s *stochasticInstance) comes(u int32, t turnout) bool {
	return u < s.firstDriver || t.has(int(u-s.firstDriver))
}

func (s *stochasticInstance) vehicleOf(u int32) *route.Vehicle {
	return &s.vehicles[s.units[u].vehicle]
}

func (s *stochasticInstance) isDriver(v *instance.Vehicle) bool {
	return v.Index >= len(s.in.Problem.Vehicles)
}
