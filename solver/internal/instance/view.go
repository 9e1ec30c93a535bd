package instance

// WithVehicles returns the same jobs and places with other descriptions of the vehicles, in the same order.
// It shares all else with the instance, and can make no further tables.
func (in *Instance) WithVehicles(vehicles []Vehicle) *Instance {
	return &Instance{
		Problem:         in.Problem,
		Network:         in.Network,
		Jobs:            in.Jobs,
		Nodes:           in.Nodes,
		Tasks:           in.Tasks,
		Open:            in.Open,
		Parking:         in.Parking,
		Vehicles:        vehicles,
		Loads:           in.Loads,
		Near:            in.Near,
		Slack:           in.Slack,
		DrivingTieBreak: in.DrivingTieBreak,
	}
}
