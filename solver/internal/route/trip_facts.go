package route

// Aboard returns the load of each kind on leaving each of the stops, in the memory of into.
func (e *Evaluator) Aboard(stops []int32, into []float64) []float64 { return e.loadsAlong(stops, into) }

// Release returns when the vehicle may leave the start or reload at this index of the stops.
func (e *Evaluator) Release(stops []int32, opener int) float64 {
	return tripRelease(e.Instance, stops, opener)
}
