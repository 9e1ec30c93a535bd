package model

// Job holds what orders and shipments have in common. Its fields stand directly in theirs in JSON.
type Job struct {
	// ID is unique across orders and shipments.
	ID   string `json:"id" rule:"required"`
	Name string `json:"name,omitempty" rule:"text"`
	// Notes are the user's own columns. They are carried into the outputs and never affect the plan.
	Notes  map[string]string `json:"notes,omitempty" rule:"text"`
	Skills []string          `json:"skills,omitempty" limit:"Skills"`
	// Vehicles lists the only vehicles that may serve it.
	Vehicles []string `json:"vehicles,omitempty" limit:"Vehicles"`
	// Penalty makes the job optional: it is the price of leaving it out.
	Penalty *float64 `json:"penalty,omitempty"`
	// Priority ranks required jobs: the best plan leaves out the least total priority, and only then the fewest jobs.
	Priority int `json:"priority,omitempty" rule:"max=1e9"`
}

// Visit is the work at one place: an order's, or that at one end of a shipment.
type Visit struct {
	Location string `json:"location,omitempty"`
	// Address stands in place of Location. Looking it up makes a location of it.
	Address *Address `json:"address,omitempty"`
	Service float64  `json:"service,omitempty"`
	// Setup comes before Service, and the windows bound when it begins. It is skipped if the vehicle was already at
	// this location at its stop before.
	Setup float64 `json:"setup,omitempty"`
	// ServiceByType and SetupByType replace Service and Setup for vehicles of a Type.
	ServiceByType map[string]float64 `json:"service_by_type,omitempty"`
	SetupByType   map[string]float64 `json:"setup_by_type,omitempty"`
	// Windows bound when service starts. One must hold; they may overlap and come in any order.
	Windows []Window `json:"windows,omitempty" limit:"Windows"`
	// LateCostPerHour lets service start after the last window's end, at this price.
	LateCostPerHour *float64 `json:"late_cost_per_hour,omitempty"`
}

// Order is a job with one stop.
type Order struct {
	Job
	Visit
	// Delivery is aboard from the trip's beginning, and Pickup until its end.
	Delivery Load `json:"delivery,omitempty" limit:"Loads"`
	Pickup   Load `json:"pickup,omitempty" limit:"Loads"`
	// Release is when the order's trip may leave at the earliest.
	Release  *Time    `json:"release,omitempty"`
	ServedBy ServedBy `json:"served_by,omitempty" rule:"oneof=any|vehicle|assistant"`
	// AssistantService replaces Service when an assistant serves the order.
	AssistantService *float64 `json:"assistant_service,omitempty"`
}

// Shipment is a load that one vehicle picks up and then delivers.
type Shipment struct {
	Job
	Load     Load  `json:"load,omitempty" limit:"Loads"`
	Pickup   Visit `json:"pickup" rule:"required"`
	Delivery Visit `json:"delivery" rule:"required"`
}

// ServedBy says who may serve an order.
type ServedBy string

// The default is ServedByAny.
const (
	ServedByAny       ServedBy = "any"
	ServedByVehicle   ServedBy = "vehicle"
	ServedByAssistant ServedBy = "assistant"
)
