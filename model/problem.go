package model

// Problem is one day's fleet and jobs.
type Problem struct {
	Name          string         `json:"name,omitempty" rule:"text"`
	Locations     []Location     `json:"locations" rule:"required" limit:"Locations"`
	Profiles      []Profile      `json:"profiles,omitempty" limit:"Profiles"`
	Vehicles      []Vehicle      `json:"vehicles,omitempty" limit:"Vehicles"`
	Orders        []Order        `json:"orders,omitempty" limit:"Jobs"`
	Shipments     []Shipment     `json:"shipments,omitempty" limit:"Jobs"`
	InitialRoutes []InitialRoute `json:"initial_routes,omitempty" limit:"Jobs"`
	Options       Options        `json:"options,omitzero"`

	// Metadata holds the caller's own labels, by which the service finds the job. It never affects the plan.
	Metadata map[string]string `json:"metadata,omitempty" rule:"text"`

	Crowd             *Crowd             `json:"crowd,omitempty"`
	OccasionalDrivers *OccasionalDrivers `json:"occasional_drivers,omitempty"`
	RoadNetwork       *RoadNetwork       `json:"road_network,omitempty"`
	// Parking lists locations where a van may stop only to launch or recover assistants.
	Parking []string `json:"parking,omitempty" limit:"Locations"`
}

// Location is a place, given by latitude and longitude, by an address, by x and y, or by its id alone.
type Location struct {
	ID   string   `json:"id" rule:"required"`
	Name string   `json:"name,omitempty" rule:"text"`
	Lat  *float64 `json:"lat,omitempty" rule:"signed"`
	Lon  *float64 `json:"lon,omitempty" rule:"signed"`
	X    *float64 `json:"x,omitempty" rule:"signed"`
	Y    *float64 `json:"y,omitempty" rule:"signed"`
	// Address is looked up if there are no coordinates. Beside them it only says where to go.
	Address *Address `json:"address,omitempty"`
}

// Profile says how one kind of vehicle travels.
type Profile struct {
	ID        string `json:"id" rule:"required"`
	Distances Matrix `json:"distances,omitempty" limit:"MatrixSide"`
	Durations Matrix `json:"durations,omitempty" limit:"MatrixSide"`
	// Costs prices each leg, on top of the vehicle's rates. With it, a vehicle that gives no costs has no default rate.
	Costs Matrix `json:"costs,omitempty" limit:"MatrixSide"`
	// Provider names a routing server that the operator configured.
	Provider     string   `json:"provider,omitempty"`
	DetourFactor *float64 `json:"detour_factor,omitempty" rule:"min=0.001,max=1e6"`
	Rounding     Rounding `json:"rounding,omitempty" rule:"oneof=none|nearest|down_0.1"`
	SpeedKmh     *float64 `json:"speed_kmh,omitempty" rule:"min=0.001,max=1e9"`

	// HeightM, WidthM, LengthM and WeightT give the provider the vehicle's size, in metres and tonnes, loaded.
	HeightM *float64 `json:"height_m,omitempty" rule:"min=0.1,max=10"`
	WidthM  *float64 `json:"width_m,omitempty" rule:"min=0.1,max=10"`
	LengthM *float64 `json:"length_m,omitempty" rule:"min=0.1,max=50"`
	WeightT *float64 `json:"weight_t,omitempty" rule:"min=0.01,max=100"`
	// SnapRadius replaces the provider's own bound on how many metres a location may lie from a road.
	SnapRadius *float64 `json:"snap_radius,omitempty" rule:"min=1,max=35000"`
}

// Rounding applies to straight-line distances.
type Rounding string

// The roundings of a profile.
const (
	RoundingNone      Rounding = "none"
	RoundingNearest   Rounding = "nearest"
	RoundingDownTenth Rounding = "down_0.1"
)

// InitialRoute is the warm start of one unit. Its first Locked stops stay first, in order, on that vehicle.
type InitialRoute struct {
	Vehicle string    `json:"vehicle" rule:"required"`
	Stops   []StopRef `json:"stops,omitempty"`
	Locked  int       `json:"locked,omitempty"`
}

// StopRef names an order, or one end of a shipment.
type StopRef struct {
	Type StopType `json:"type" rule:"required,oneof=order|pickup|delivery"`
	ID   string   `json:"id" rule:"required"`
}

// Options steer one solve.
type Options struct {
	// TimeLimit is in seconds, from reading the problem to returning the plan. The default is 10.
	TimeLimit *float64 `json:"time_limit,omitempty" rule:"min=0.001"`
	// MaxIterations makes the search follow iterations alone, and so repeatable; TimeLimit is then only a cut-off.
	MaxIterations *int64 `json:"max_iterations,omitempty" rule:"loose,min=0"`
	// Seed defaults to 1.
	Seed *int64 `json:"seed,omitempty" rule:"loose"`
	// Threads defaults to 1.
	Threads *int   `json:"threads,omitempty" rule:"min=1"`
	Method  Method `json:"method,omitempty" rule:"oneof=search|exact|alns|genetic|two_phase"`
	// Compare adds the variant's baselines, which share one more TimeLimit.
	Compare bool `json:"compare,omitempty"`
	// Geometry asks the profiles' providers for the shape of every leg.
	Geometry bool `json:"geometry,omitempty"`
	// Geocoder names the provider that looks addresses up, where the operator configured several.
	Geocoder string `json:"geocoder,omitempty"`
	// AcceptDoubtful takes the best candidate for a doubtful address, with a warning in place of a fault.
	AcceptDoubtful bool `json:"accept_doubtful,omitempty"`
}

// Method is an algorithm.
type Method string

// The methods. Each variant accepts some of them.
const (
	MethodSearch   Method = "search"
	MethodExact    Method = "exact"
	MethodALNS     Method = "alns"
	MethodGenetic  Method = "genetic"
	MethodTwoPhase Method = "two_phase"
)
