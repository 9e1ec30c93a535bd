package instance

// CostTable returns the price of each leg on a profile at these rates, with its cell in a cost matrix and without the
// tie-break. Call it before any search runs on the instance.
func (in *Instance) CostTable(profile string, rates Rates) Table {
	b := blend{profile: in.Network.Profile(profile), distance: rates.Distance, duration: rates.Duration + rates.Driving}
	if b.profile.HasCosts() {
		b.cost = 1
	}
	return in.table(b, true)
}
