package model

// Assistants are the robots, drones or walkers that a vehicle carries.
type Assistants struct {
	Mode AssistantMode `json:"mode" rule:"required,oneof=same_stop|rendezvous"`
	// Count defaults to 1.
	Count *int `json:"count,omitempty"`
	// Profile defaults to the vehicle's.
	Profile string `json:"profile,omitempty"`
	// Capacity is for one sortie, and reads as a vehicle's.
	Capacity Load `json:"capacity,omitempty" limit:"Loads"`
	// ExtraCapacity is what each assistant that a route uses adds to the van's capacity.
	ExtraCapacity Load `json:"extra_capacity,omitempty" limit:"Loads"`
	// Radius bounds the distance from the launch to every order of a sortie.
	Radius *float64 `json:"radius,omitempty"`
	// Range and MaxStops bound one sortie's distance and its number of orders.
	Range    *float64 `json:"range,omitempty"`
	MaxStops *int     `json:"max_stops,omitempty"`
	// MaxSorties is for one assistant on one route.
	MaxSorties *int `json:"max_sorties,omitempty"`
	// MaxWait bounds any one wait of an assistant: at an order, or for the vehicle.
	MaxWait      *float64 `json:"max_wait,omitempty"`
	LaunchTime   float64  `json:"launch_time,omitempty"`
	RecoveryTime float64  `json:"recovery_time,omitempty"`
	// DepotLaunch lets sorties begin or end at the route's start and end.
	DepotLaunch bool `json:"depot_launch,omitempty"`
	// Costs apply over each sortie, and Fixed once for each assistant that a route uses. Left out, assistants are free.
	Costs *Costs `json:"costs,omitempty"`
	// Capital is what one assistant costs to buy. It never affects the plan.
	Capital float64 `json:"capital,omitempty"`
}

// AssistantMode says where an assistant rejoins its van.
type AssistantMode string

// The modes of assistants.
const (
	ModeSameStop   AssistantMode = "same_stop"
	ModeRendezvous AssistantMode = "rendezvous"
)

// Sortie is one outing of an assistant. LaunchStop and RecoverStop index the route's stops.
type Sortie struct {
	Assistant   int     `json:"assistant"`
	LaunchStop  int     `json:"launch_stop" rule:"required"`
	RecoverStop int     `json:"recover_stop" rule:"required"`
	Departure   float64 `json:"departure" rule:"nan"`
	Arrival     float64 `json:"arrival" rule:"nan"`
	Distance    float64 `json:"distance" rule:"nan"`
	Stops       []Stop  `json:"stops"`
}
