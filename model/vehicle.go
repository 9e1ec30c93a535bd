package model

// Vehicle describes Count identical units.
type Vehicle struct {
	ID string `json:"id" rule:"required"`
	// Name is for people. UnitNames replace it for the first units, with a driver's name or a number plate.
	Name      string   `json:"name,omitempty" rule:"text"`
	UnitNames []string `json:"unit_names,omitempty" rule:"text"`
	// Count defaults to 1.
	Count *int `json:"count,omitempty" rule:"max=1e9"`
	// Type selects a visit's ServiceByType and SetupByType.
	Type string `json:"type,omitempty"`
	// Profile defaults to the first.
	Profile string `json:"profile,omitempty"`
	// SpeedFactor divides the profile's durations. The default is 1.
	SpeedFactor *float64 `json:"speed_factor,omitempty" rule:"min=0.001,max=1e6"`
	// Start and End are location ids. Left out, the route begins at its first stop or ends at its last.
	Start string `json:"start,omitempty"`
	End   string `json:"end,omitempty"`
	// Shift bounds the route's beginning, from 0 by default, and its finish.
	Shift Window `json:"shift,omitzero"`
	// Capacity is unlimited when left out. If given, it has no room for a load that it omits and another vehicle lists.
	Capacity Load     `json:"capacity,omitempty" limit:"Loads"`
	Skills   []string `json:"skills,omitempty" limit:"Skills"`
	// Costs replaces the whole default, under which cost equals seconds driven.
	Costs *Costs `json:"costs,omitempty"`
	// Capital is what one unit costs to buy. It never affects the plan.
	Capital float64 `json:"capital,omitempty"`

	MaxDuration *float64 `json:"max_duration,omitempty"`
	MaxDistance *float64 `json:"max_distance,omitempty"`
	// MaxDriving bounds the seconds driven, without service, waiting or breaks.
	MaxDriving *float64 `json:"max_driving,omitempty"`
	// MaxStops counts orders, pickups and deliveries.
	MaxStops *int `json:"max_stops,omitempty"`

	Breaks          []Break  `json:"breaks,omitempty" limit:"Breaks"`
	ReloadLocations []string `json:"reload_locations,omitempty" limit:"Locations"`
	ReloadService   float64  `json:"reload_service,omitempty"`

	Assistants *Assistants `json:"assistants,omitempty"`
	Autonomous *Autonomous `json:"autonomous,omitempty" rule:"kept"`
}

// Load holds amounts by name, such as {"kg": 900, "crates": 40}.
type Load map[string]float64

// Costs are rates that add up.
type Costs struct {
	// Fixed is always written, so that costs of all zeros don't read back as left out.
	Fixed float64 `json:"fixed"`
	PerKm float64 `json:"per_km,omitempty"`
	// PerHour prices the route's whole duration.
	PerHour        float64 `json:"per_hour,omitempty"`
	PerDrivingHour float64 `json:"per_driving_hour,omitempty"`
	PerWaitingHour float64 `json:"per_waiting_hour,omitempty"`
	// PerServiceHour prices setup and service at orders, pickups and deliveries.
	PerServiceHour float64 `json:"per_service_hour,omitempty"`
}

// Break is a rest taken anywhere between two stops. Unless Always, it is owed only if its last window closes
// no earlier than the shift starts and before the route finishes.
type Break struct {
	ID       string  `json:"id" rule:"required"`
	Duration float64 `json:"duration" rule:"required"`
	// Window bounds when the break starts. Windows gives several in its place, of which one must hold.
	Window  Window   `json:"window,omitzero"`
	Windows []Window `json:"windows,omitempty" limit:"Windows"`
	Always  bool     `json:"always,omitempty"`
	// MaxLoad bounds what may be aboard during the break, for the loads that it lists.
	MaxLoad Load `json:"max_load,omitempty" limit:"Loads"`
}
