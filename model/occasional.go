package model

// OccasionalDrivers describes people who may appear at RevealTime and deliver on their way home.
type OccasionalDrivers struct {
	RevealTime Time `json:"reveal_time" rule:"required"`
	// PayFactor multiplies the cost of a driver's detour. The default is 1.
	PayFactor *float64 `json:"pay_factor,omitempty"`
	Drivers   []Driver `json:"drivers" limit:"Drivers"`
	// Scenarios says who comes together. Without it, drivers come independently.
	Scenarios []Scenario `json:"scenarios,omitempty" limit:"Scenarios"`
	Goods     Goods      `json:"goods,omitempty" rule:"oneof=interchangeable|parcels"`
	// Committed holds legs begun before RevealTime, which the plan must keep. A reveal sets it.
	Committed []Route `json:"committed,omitempty" rule:"loose"`
}

// Driver is one occasional driver. Probability is needed unless the problem lists scenarios.
type Driver struct {
	Vehicle     Vehicle  `json:"vehicle" rule:"required"`
	Probability *float64 `json:"probability,omitempty" rule:"max=1"`
}

// Scenario is one combination of drivers, named by their vehicles' ids.
type Scenario struct {
	Probability float64  `json:"probability" rule:"required,max=1"`
	Available   []string `json:"available,omitempty" limit:"Drivers"`
}

// Goods says whether a van that has left may serve any order.
type Goods string

// The default is GoodsInterchangeable.
const (
	GoodsInterchangeable Goods = "interchangeable"
	GoodsParcels         Goods = "parcels"
)

// ScenarioPlan is the whole day's plan in one scenario.
type ScenarioPlan struct {
	Probability float64      `json:"probability"`
	Available   []string     `json:"available"`
	Cost        float64      `json:"cost" rule:"nan"`
	Routes      []Route      `json:"routes"`
	Unassigned  []Unassigned `json:"unassigned"`
}

// Estimate is a plan's expected cost on a fresh sample of scenarios.
type Estimate struct {
	Cost          float64 `json:"cost"`
	StandardError float64 `json:"standard_error"`
}

// Turnout says who came: a number of crowd drivers, or the occasional drivers' ids.
type Turnout struct {
	AvailableCount *int `json:"available_count,omitempty"`
	// Available is nil when left out, and empty when nobody came.
	Available []string `json:"available,omitzero" rule:"kept"`
}
