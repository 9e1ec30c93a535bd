package route

import "github.com/lastleg/lastleg/solver/internal/instance"

// Retimed returns the vehicle with a description that differs from its own only in prices, times of service and the
// start of its shift.
func (v Vehicle) Retimed(description *instance.Vehicle) Vehicle {
	v.Vehicle = description
	return v
}

// Underway is Retimed for a vehicle that begins exactly at its Earliest, and so can't avoid a wait by beginning later.
// The description may have traded its longest duration for an earlier end of the shift.
func (v Vehicle) Underway(description *instance.Vehicle) Vehicle {
	v.Vehicle, v.pinned = description, true
	v.spanned = description.Rates.Idling() > 0
	v.Timed = v.Timed || v.spanned
	v.Plain = v.Flat && !v.spanned && !v.limited && !v.rich
	return v
}
