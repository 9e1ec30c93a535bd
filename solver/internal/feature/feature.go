package feature

// Feature is something that a problem may use and a method may be unable to honour. Its value is how a message names
// it. What every method honours, such as capacities and one window a visit, is no feature.
type Feature string

// The features of jobs.
const (
	Shipments      Feature = "shipments"
	Pickups        Feature = "an order's pickup"
	Release        Feature = "release times"
	SeveralWindows Feature = "several windows"
	Lateness       Feature = "priced lateness"
	Setup          Feature = "setup times"
	ServiceByType  Feature = "service times by type"
	Skills         Feature = "skills"
	Pinning        Feature = "a job pinned to vehicles"
	Penalties      Feature = "optional jobs"
	Priority       Feature = "priorities"
	AssistantOnly  Feature = "an order that only an assistant may serve"
)

// The features of vehicles.
const (
	OpenRoutes   Feature = "a route without a start or an end"
	Breaks       Feature = "breaks"
	Reloads      Feature = "reloads"
	SpeedFactor  Feature = "a speed factor"
	MaxDuration  Feature = "a longest duration"
	MaxDistance  Feature = "a longest distance"
	MaxDriving   Feature = "a limit on driving"
	MaxStops     Feature = "a limit on stops"
	DurationCost Feature = "a price on a route's duration"
	WaitingCost  Feature = "a price on waiting"
	ServiceCost  Feature = "a price on service"
)

// The features of a whole problem.
const (
	InitialRoutes Feature = "initial routes"
	Locks         Feature = "locked stops"
	CostMatrices  Feature = "a cost matrix"
	RoadNetwork   Feature = "a road network"
	Parking       Feature = "parking places"
)

// The features that choose a mode.
const (
	Crowd             Feature = "crowd drivers"
	OccasionalDrivers Feature = "occasional drivers"
	Assistants        Feature = "assistants"
	Autonomous        Feature = "autonomous vehicles"
)

// all lists every feature, in the manual's order.
var all = []Feature{
	Shipments, Pickups, Release, SeveralWindows, Lateness, Setup, ServiceByType, Skills, Pinning, Penalties, Priority,
	AssistantOnly,
	OpenRoutes, Breaks, Reloads, SpeedFactor, MaxDuration, MaxDistance, MaxDriving, MaxStops,
	DurationCost, WaitingCost, ServiceCost,
	InitialRoutes, Locks, CostMatrices, RoadNetwork, Parking,
	Crowd, OccasionalDrivers, Assistants, Autonomous,
}
