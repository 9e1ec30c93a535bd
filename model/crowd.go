package model

// Crowd describes drivers whose number is unknown when the routes are planned.
type Crowd struct {
	// Vehicle is what a crowd driver brings. It has no count.
	Vehicle Vehicle `json:"vehicle" rule:"required"`
	// BackupVehicle names the van that drives a crowd route that nobody takes.
	BackupVehicle string `json:"backup_vehicle" rule:"required"`
	// BackupFactor multiplies that van's cost. The default is 1.
	BackupFactor *float64 `json:"backup_factor,omitempty"`
	Supply       Supply   `json:"supply" rule:"required"`
	// Planned holds the routes planned before the supply was known. A reveal sets it: the vans' routes stay as they
	// are, and the crowd's routes are the plan to beat.
	Planned []Route `json:"planned,omitempty" rule:"loose"`
}

// Supply is the number of drivers who turn up, in one of three forms.
type Supply struct {
	// Each of Pool drivers comes with Probability.
	Pool        *int     `json:"pool,omitempty"`
	Probability *float64 `json:"probability,omitempty" rule:"max=1"`
	// Distribution gives P(0), P(1), and so on.
	Distribution []float64 `json:"distribution,omitempty" rule:"max=1" limit:"CrowdSupply"`
	// History lists the drivers seen on past days.
	History []int `json:"history,omitempty"`
}

// CrowdOutlook says what the uncertain supply means for a plan.
type CrowdOutlook struct {
	// MostPayingRoutes is the most crowd routes that can pay, where such a bound holds.
	MostPayingRoutes *int `json:"most_paying_routes,omitempty"`
	// CostDistribution gives the day's cost by the number of drivers. The last entry covers all greater numbers too.
	CostDistribution []CostOutcome `json:"cost_distribution"`
}

// CostOutcome is the day's cost when AvailableCount drivers come.
type CostOutcome struct {
	AvailableCount int     `json:"available_count"`
	Probability    float64 `json:"probability"`
	Cost           float64 `json:"cost"`
}
