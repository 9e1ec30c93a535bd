package model

// RoadNetwork joins the problem's locations. With one, every vehicle drives on it.
type RoadNetwork struct {
	Edges []Edge `json:"edges" rule:"required" limit:"Edges"`
	// RemoteOperators is unlimited when left out.
	RemoteOperators *int `json:"remote_operators,omitempty"`
}

// Edge is a road between two locations.
type Edge struct {
	From   string  `json:"from" rule:"required"`
	To     string  `json:"to" rule:"required"`
	Length float64 `json:"length" rule:"required"`
	// Duration defaults to the length at the profile's speed.
	Duration *float64 `json:"duration,omitempty"`
	// AVEnabled roads need no remote operator.
	AVEnabled bool `json:"av_enabled,omitempty"`
	TwoWay    bool `json:"two_way,omitempty"`
	// The time factors replace an autonomous vehicle's own on this edge.
	MinTimeFactor *float64 `json:"min_time_factor,omitempty" rule:"min=0.001,max=1e6"`
	MaxTimeFactor *float64 `json:"max_time_factor,omitempty" rule:"min=0.001,max=1e6"`
}

// Autonomous makes a vehicle drive itself on enabled roads and need a remote operator on the others.
// Every factor defaults to 1.
type Autonomous struct {
	// The cost factors scale an edge's per_km and per_driving_hour cost, the latter on its normal duration.
	EnabledCostFactor  *float64 `json:"enabled_cost_factor,omitempty"`
	OrdinaryCostFactor *float64 `json:"ordinary_cost_factor,omitempty"`
	// The time factors bound how long it may take over an edge, as multiples of the normal duration.
	MinTimeFactor *float64 `json:"min_time_factor,omitempty" rule:"min=0.001,max=1e6"`
	MaxTimeFactor *float64 `json:"max_time_factor,omitempty" rule:"min=0.001,max=1e6"`
	// WaitAtStops lets it stand at a stop beyond the service time. The default is true.
	WaitAtStops *bool `json:"wait_at_stops,omitempty"`
	// OperatorAtStops keeps an operator through a stop between two ordinary edges.
	OperatorAtStops bool `json:"operator_at_stops,omitempty"`
}

// PathStep is one edge driven, by its index in the network, and when it ends at To.
type PathStep struct {
	Edge    int     `json:"edge" rule:"required"`
	To      string  `json:"to"`
	Arrival float64 `json:"arrival" rule:"nan"`
}

// OperatorSpan is one entry of the roster: Operator, from 0, drives the route with index Route from Start to End.
type OperatorSpan struct {
	Operator int     `json:"operator"`
	Route    int     `json:"route"`
	Start    float64 `json:"start"`
	End      float64 `json:"end"`
}
