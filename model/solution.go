package model

// Solution is a plan with its costs. In one that was decoded, a time, cost, distance or duration that the document
// leaves out is NaN.
type Solution struct {
	Status  Status  `json:"status" rule:"oneof=optimal|feasible|partial"`
	Variant Variant `json:"variant"`
	// Cost is expected where there is chance.
	Cost          float64       `json:"cost" rule:"nan"`
	CostBreakdown CostBreakdown `json:"cost_breakdown"`
	// LowerBound is there only where it is proved for this very problem.
	LowerBound *float64     `json:"lower_bound,omitempty"`
	Distance   float64      `json:"distance" rule:"nan"`
	Duration   float64      `json:"duration" rule:"nan"`
	Routes     []Route      `json:"routes"`
	Unassigned []Unassigned `json:"unassigned"`

	Crowd         *CrowdOutlook  `json:"crowd,omitempty"`
	Scenarios     []ScenarioPlan `json:"scenarios,omitempty"`
	Estimate      *Estimate      `json:"estimate,omitempty"`
	OperatorSpans []OperatorSpan `json:"operator_spans,omitempty"`

	Baselines []Baseline `json:"baselines,omitempty"`
	Warnings  []Fault    `json:"warnings"`
	Stats     *Stats     `json:"stats,omitempty"`
}

// Status says how good a plan is known to be.
type Status string

// The statuses of a solution.
const (
	StatusOptimal  Status = "optimal"  // proved
	StatusFeasible Status = "feasible" // serves every required job
	StatusPartial  Status = "partial"  // leaves a required job out
)

// Variant is a problem's delivery mode.
type Variant string

// The variants.
const (
	VariantStandard   Variant = "standard"
	VariantCrowd      Variant = "crowd"
	VariantOccasional Variant = "occasional_drivers"
	VariantSameStop   Variant = "same_stop_assistants"
	VariantRendezvous Variant = "rendezvous_assistants"
	VariantAutonomous Variant = "autonomous"
)

// CostBreakdown holds the parts that add up to a solution's cost.
type CostBreakdown struct {
	Fixed    float64 `json:"fixed"`
	Distance float64 `json:"distance"`
	Duration float64 `json:"duration"`
	Driving  float64 `json:"driving"`
	Waiting  float64 `json:"waiting"`
	Lateness float64 `json:"lateness"`
	Penalty  float64 `json:"penalty"`
	Service  float64 `json:"service,omitempty"`
	// Legs comes from the profiles' cost matrices.
	Legs       float64 `json:"legs,omitempty"`
	Assistants float64 `json:"assistants,omitempty"`
	// Drivers is the expected pay of crowd or occasional drivers, and Backup the expected cost of backup vans.
	Drivers float64 `json:"drivers,omitempty"`
	Backup  float64 `json:"backup,omitempty"`
}

// Route is the day of one unit of a vehicle.
type Route struct {
	Vehicle string `json:"vehicle" rule:"required"`
	Unit    int    `json:"unit"`
	// Name is the unit's, or else the vehicle's.
	Name     string  `json:"name,omitempty" rule:"text"`
	Cost     float64 `json:"cost" rule:"nan"`
	Distance float64 `json:"distance" rule:"nan"`
	Duration float64 `json:"duration" rule:"nan"`
	// CrowdRank is s for the route of the s-th crowd driver to turn up, and 0 for other routes.
	CrowdRank int `json:"crowd_rank,omitempty"`
	// FallbackProbability is the chance that nobody takes this crowd route.
	FallbackProbability *float64 `json:"fallback_probability,omitempty"`
	Stops               []Stop   `json:"stops"`
	Sorties             []Sortie `json:"sorties,omitempty"`
}

// Stop is one entry of a timetable. A break has no location.
type Stop struct {
	Type StopType `json:"type" rule:"required,oneof=start|order|pickup|delivery|break|reload|park|end"`
	// ID names the order, shipment or break.
	ID        string  `json:"id,omitempty"`
	Location  string  `json:"location,omitempty"`
	Arrival   float64 `json:"arrival" rule:"nan"`
	Start     float64 `json:"start" rule:"nan"`
	Departure float64 `json:"departure" rule:"nan"`
	// These repeat the three times, to the second, if the problem is written in clock times or timestamps.
	ArrivalTime   string `json:"arrival_time,omitempty"`
	StartTime     string `json:"start_time,omitempty"`
	DepartureTime string `json:"departure_time,omitempty"`
	// Lateness is the seconds by which Start is past the end of the last window.
	Lateness float64 `json:"lateness,omitempty"`
	// Load is what is aboard on leaving.
	Load Load `json:"load,omitempty"`
	// Path lists the edges of the road network driven to get here.
	Path []PathStep `json:"path,omitempty"`
	// Geometry is the shape of the leg that ends here, as [longitude, latitude] pairs.
	Geometry [][2]float64 `json:"geometry,omitempty"`
}

// StopType says what happens at a stop.
type StopType string

// The types of stop.
const (
	StopStart    StopType = "start"
	StopOrder    StopType = "order"
	StopPickup   StopType = "pickup"
	StopDelivery StopType = "delivery"
	StopBreak    StopType = "break"
	StopReload   StopType = "reload"
	StopPark     StopType = "park"
	StopEnd      StopType = "end"
)

// Unassigned is a job that the plan leaves out.
type Unassigned struct {
	ID      string   `json:"id" rule:"required"`
	Reasons []Reason `json:"reasons"`
}

// Reason says why a job is left out.
type Reason struct {
	Code    string `json:"code"`
	Message string `json:"message"`
}

// Baseline is what the same day costs under a simpler policy.
type Baseline struct {
	Name string  `json:"name"`
	Cost float64 `json:"cost"`
	// PlannedCost is what the policy expected to pay.
	PlannedCost float64 `json:"planned_cost"`
	// Unassigned counts the required jobs that it leaves out, as a mean where there is chance. Compare on it first.
	Unassigned float64 `json:"unassigned"`
}

// Stats describe a solve.
type Stats struct {
	Method     Method  `json:"method"`
	Seed       int64   `json:"seed"`
	Threads    int     `json:"threads"`
	Iterations int64   `json:"iterations"`
	Seconds    float64 `json:"seconds"`
	// History is the best plan's cost over time.
	History []Progress `json:"history,omitempty"`
	// Operators gives each operator's record under an adaptive method.
	Operators []OperatorStats `json:"operators,omitempty"`
	// Counts holds a method's own figures by name, such as "nodes" or "served_by_assistants".
	Counts map[string]float64 `json:"counts,omitempty"`
}

// Progress describes the best plan at one moment of a solve.
type Progress struct {
	Seconds    float64 `json:"seconds"`
	Iterations int64   `json:"iterations"`
	Cost       float64 `json:"cost"`
	// Unassigned counts the required jobs left out, as a mean where there is chance.
	Unassigned float64 `json:"unassigned"`
}

// OperatorStats is the record of one removal or insertion operator.
type OperatorStats struct {
	Name string `json:"name"`
	Uses int64  `json:"uses"`
	// Improvements counts the uses that lowered the current cost, and Gain sums by how much.
	Improvements int64   `json:"improvements"`
	Gain         float64 `json:"gain"`
}

// Evaluation is the verdict on a plan. The violations' pointers lead into the solution that was judged.
type Evaluation struct {
	Valid      bool    `json:"valid"`
	Violations []Fault `json:"violations"`
	// Solution is the same plan with its true costs, loads and status.
	Solution *Solution `json:"solution"`
}
