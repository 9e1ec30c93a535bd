package route

// Joins reports whether, as far as the clock shows, the stops of head before one index can be followed by those of
// tail from another.
func (e *Evaluator) Joins(head *Route, before int, tail *Route, from int) bool {
	if !head.Vehicle.Timed || !tail.Vehicle.Timed {
		return true
	}
	return head.clock[before-1].departure+head.Vehicle.Travel.At(head.Stops[before-1], tail.Stops[from]) <= tail.clock[from].latest
}

// LoadOf writes into load what a flat route carries for these stops.
func (e *Evaluator) LoadOf(load []float64, stops []int32) []float64 {
	kinds := e.loads.Dimensions
	load = resize(load, kinds)
	for kind := range load {
		amount, drops := 0.0, e.loads.Drop[kind:]
		for _, stop := range stops {
			amount += drops[int(stop)*kinds]
		}
		load[kind] = amount
	}
	return load
}
