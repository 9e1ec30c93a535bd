package model

import "time"

func valueOr[T any](given *T, fallback T) T {
	if given == nil {
		return fallback
	}
	return *given
}

// Variant returns the delivery mode that the problem describes.
func (p *Problem) Variant() Variant {
	autonomous := false
	for i := range p.Vehicles {
		if a := p.Vehicles[i].Assistants; a != nil && a.Mode == ModeSameStop {
			return VariantSameStop
		} else if a != nil {
			return VariantRendezvous
		}
		autonomous = autonomous || p.Vehicles[i].Autonomous != nil
	}
	switch {
	case p.Crowd != nil:
		return VariantCrowd
	case p.OccasionalDrivers != nil && len(p.OccasionalDrivers.Drivers) > 0:
		return VariantOccasional
	case autonomous:
		return VariantAutonomous
	}
	return VariantStandard
}

// AllVehicles returns the company's vehicles, then the occasional drivers', then the crowd's.
func (p *Problem) AllVehicles() []*Vehicle {
	all := make([]*Vehicle, 0, len(p.Vehicles)+1)
	for i := range p.Vehicles {
		all = append(all, &p.Vehicles[i])
	}
	if p.OccasionalDrivers != nil {
		for i := range p.OccasionalDrivers.Drivers {
			all = append(all, &p.OccasionalDrivers.Drivers[i].Vehicle)
		}
	}
	if p.Crowd != nil {
		all = append(all, &p.Crowd.Vehicle)
	}
	return all
}

// Units returns the vehicle's count.
func (v *Vehicle) Units() int { return valueOr(v.Count, 1) }

// NameOf returns a unit's own name, or else the vehicle's. It is empty if there is neither.
func (v *Vehicle) NameOf(unit int) string {
	if unit >= 0 && unit < len(v.UnitNames) && v.UnitNames[unit] != "" {
		return v.UnitNames[unit]
	}
	return v.Name
}

// Units returns how many assistants each vehicle carries.
func (a *Assistants) Units() int { return valueOr(a.Count, 1) }

// Limit returns the time limit.
func (o Options) Limit() time.Duration {
	return time.Duration(valueOr(o.TimeLimit, 10) * float64(time.Second))
}

// ChosenMethod returns the method, which is MethodSearch unless another is named.
func (o Options) ChosenMethod() Method {
	if o.Method == "" {
		return MethodSearch
	}
	return o.Method
}
